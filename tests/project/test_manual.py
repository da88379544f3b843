"""The manual keeps up with the source: its warnings, the keys of the ship file, and its own links."""

import ast
import re
from typing import get_args

from pydantic import BaseModel

from holdcheck.plugins.inputs.hold.ship_file import ShipFile

from support.manual import PAGES, ROOT

# Codes also stand in tables, so every word with a hyphen in a module that warns is taken for one, but for these.
NOT_CODES = re.compile(r"utf-.*|latin-1|shift-jis|.*-opening|least-(steel|work)|built-in|ship-side")
WARNS = re.compile(r"\b(?:Notice|Doubt)\b|\.(?:notice|note|fault|warn)\(")
FIRST_ARGUMENT = re.compile(r'(?:\bNotice|\.notice|\.fault|\.warn)\(\s*"([a-z0-9-]+)"')


def codes_in_the_source():
    codes = set()
    for path in (
        path for folder in ("calc", "extractor", "plugins") for path in (ROOT / folder).rglob("*.py")
    ):
        source = path.read_text("utf-8")
        if WARNS.search(source):
            texts = [node.value for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)]
            codes |= {text for text in texts if re.fullmatch(r"[a-z]+(-[a-z0-9]+)+", str(text))}
            codes |= set(FIRST_ARGUMENT.findall(source))
    return {code for code in codes if not NOT_CODES.fullmatch(code)}


def test_the_page_of_warnings_has_every_code_of_the_source_and_no_other():
    rows = re.findall(
        r"^\| `([\w-]+)` \| (.+?) \| .+ \| .+ \|$", (ROOT / "docs/warnings.md").read_text("utf-8"), re.M
    )
    assert {code for code, _ in rows} == codes_in_the_source()
    severities = {word for _, severity in rows for word in re.split(r", | or ", severity)}
    assert severities == {"high", "low", "note", "priced", "stops"}


def keys_of(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from keys_of(field.annotation)
    for argument in get_args(annotation):
        yield from keys_of(argument)


def test_the_page_of_the_ship_file_has_every_key():
    prose = re.sub(r"```.*?```", "", (ROOT / "docs/ship-file.md").read_text("utf-8"), flags=re.DOTALL)
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", prose))))
    keys = set(keys_of(ShipFile))
    assert {"height_mm", "ignore_rows", "gussets"} < keys
    assert keys - named == set()


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    for page in (*PAGES, ROOT / "CONTRIBUTING.md"):
        for target, anchor in re.findall(
            r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', page.read_text("utf-8")
        ):
            found = page.parent / target if target else page
            assert found.exists(), (page.name, target)
            assert not anchor or anchor in anchors(found), (page.name, target, anchor)


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
