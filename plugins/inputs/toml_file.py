"""TOML files that users type, checked against a table class, with one clear error."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from ...calc.messages import HoldcheckError, Notice
from ...extractor.model import InputFile
from .text_file import decode, read_small

T = TypeVar("T", bound=BaseModel)
_Place = tuple[int | str, ...]
_COMMA_NUMBER = re.compile(r"""=\s*["']?([-+]?\d[\d.]{0,20}(?:,\d{1,20}){1,4}(?:\.\d+)?)(?![\d\s]*=)""")
_WIDE_SIGNS = "＝，［］｛｝＂＃．\u3000"


@dataclass(frozen=True)
class Loaded(Generic[T]):
    """A checked file, with its checksum and what was assumed in reading it."""

    content: T
    inputs: tuple[InputFile, ...] = ()
    notices: tuple[Notice, ...] = ()


def load_toml(path: Path, table: type[T]) -> Loaded[T]:
    """Read and check a file, in any encoding that Windows editors save."""
    data, checksum = read_small(path)
    text, notices = decode(data, path.name)
    content = parse_toml(text, str(path))
    if not content:
        empty = f"{path.name} has no settings, so every default is used. Check that it was saved whole."
        notices += (Notice("empty-file", empty),)
    return Loaded(check(content, table, str(path), text), (checksum,), notices)


def parse_toml(text: str, name: str) -> dict[str, Any]:
    """The file's tables, or an error that quotes the line."""
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise HoldcheckError(f"{name}: brackets nest too deeply. Is it the right file?") from error
    except ValueError as error:
        found = re.search(r"at line (\d+)", str(error))
        lines = text.split("\n")
        number = min(int(found[1]), len(lines)) if found else len(lines)
        line = lines[number - 1].strip()
        if comma := _COMMA_NUMBER.search(line):
            cause = _comma_advice(comma[1], _is_in_tonnes(line[: comma.start()], lines[: number - 1]))
        elif line.startswith("```"):
            cause = "it was pasted with the text around it. Delete the lines that start with ```."
        elif set(line) & set("“”„‘’"):
            cause = 'it has typographic quotes. Use straight ones (").'
        elif wide := [sign for sign in re.sub(r'"[^"]*"|#.*', "", line) if sign in _WIDE_SIGNS]:
            cause = f"it has the full-width sign {wide[0]!r}. Type it with an English keyboard layout."
        elif re.match(r"""[^"'=#]*[^\x00-\x7f][^"'=#]*=""", line):
            cause = "a key with other than English letters needs double quotes around it."
        else:
            cause = f"{error}. Write key = value, with text in double quotes and numbers without units."
        raise HoldcheckError(f"{name}, line {number}: cannot read {line[:80]!r}: {cause}") from error


def check(content: Mapping[str, Any], table: type[T], name: str, text: str = "") -> T:
    """Check parsed content. `text` serves only to find the line of an error."""
    try:
        return table.model_validate(_fold_case(content, table))
    except ValidationError as error:
        # A misspelt key also makes the right one go missing; the misspelling is the cause.
        first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
        place, value = first["loc"], first["input"]
        if first["type"] == "extra_forbidden":
            cause = _unknown_key(table, place)
        elif first["type"] == "missing":
            cause = "this key is needed. Add it."
        elif isinstance(value, str) and not value.strip():
            cause = "it is empty. Give it a value."
        elif isinstance(value, str) and _COMMA_NUMBER.fullmatch(f"={value.strip()}"):
            cause = _comma_advice(value.strip(), _names_tonnes(place))
        elif first["type"] == "tuple_type" and isinstance(value, dict):
            cause = f"this table can repeat, so it needs double brackets: [[{place[-1]}]]."
        else:
            given = "" if isinstance(value, dict | list) else f", but it is {str(value)[:40]!r}"
            cause = f"{first['msg'].removeprefix('Value error, ').rstrip('.')}{given}."
        raise HoldcheckError(f"{name}{_line_of(text, place)}: {_where(place)}: {cause}") from error


def quoted(text: str) -> str:
    """Text as a TOML string that reads back unchanged."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda found: f"\\u{ord(found[0]):04x}", escaped) + '"'


def comment(text: str) -> str:
    """Text as a comment, which no character in it can end."""
    return "# " + re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029]+", " ", text)


def _where(place: _Place) -> str:
    return " ".join(f"no. {part + 1}" if isinstance(part, int) else part for part in place) or "file"


def _names_tonnes(place: _Place) -> bool:
    """Whether a value is a load of a hold or a ship. Other masses, such as a container's, may well be 30.480 t."""
    names = {str(part).lower() for part in place}
    return bool(names & {"design_mass_t", "deadweight_t"}) or {"condition", "mass_t"} <= names


def _is_in_tonnes(before: str, lines_above: list[str]) -> bool:
    """Whether a value is a mass, from its line up to the value or else from its table's header."""
    header = next((line for line in reversed(lines_above) if line.lstrip().startswith("[")), "")
    return _names_tonnes(tuple(re.findall(r"\w+", f"{header} {before}")))


def _comma_advice(number: str, tonnes: bool) -> str:
    """The advice must never turn ten thousand tonnes into ten."""
    whole, decimal = number.replace(",", ""), number.replace(".", "").replace(",", ".")
    if not re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", number):
        return f"{number} has a decimal comma. Write {decimal}, and no thousands separators."
    if tonnes or "." in number or number.count(",") > 1:
        return f"{number} has a comma between its thousands. Write {whole}."
    return f"{number} has a comma. Write {whole} if it separates thousands, or {decimal} if it is a decimal sign."


def _inner_table(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_inner_table, get_args(annotation))), None)


def _fold_case(content: Any, table: type[BaseModel] | None) -> Any:
    """Keys and choices that are spelt in another case read like the documented ones."""
    if isinstance(content, list) and table:
        return [_fold_case(item, table) for item in content]
    if not isinstance(content, Mapping) or table is None:
        return content
    known = {key.lower(): key for key in table.model_fields}
    folded = {}
    for key, value in content.items():
        name = known.get(str(key).lower(), str(key))
        if name != key and (name in content or name in folded):
            name = key
        field = table.model_fields.get(name)
        annotation = field.annotation if field else None
        folded[name] = _fold_case(_as_choice(value, annotation), _inner_table(annotation))
    return folded


def _as_choice(value: Any, annotation: Any) -> Any:
    """The choice that a text stands for: also in full-width letters, or as a number in quotes."""
    if not isinstance(value, str):
        return value
    plain = unicodedata.normalize("NFKC", value).strip().casefold()
    return next((choice for choice in _choices(annotation) if str(choice).casefold() == plain), value)


def _choices(annotation: Any) -> tuple[Any, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for inner in get_args(annotation) for choice in _choices(inner))


def _unknown_key(table: type[BaseModel], place: _Place) -> str:
    for part in place[:-1]:
        if isinstance(part, str) and part in table.model_fields:
            table = _inner_table(table.model_fields[part].annotation) or table
    known = list(table.model_fields)
    nearest = difflib.get_close_matches(str(place[-1]), known, n=1, cutoff=0)[0]
    return f"unknown key. The nearest known one is {nearest!r}; this table takes {', '.join(known)}."


def _line_of(text: str, place: _Place) -> str:
    """Follow the error's path down the file: each name is the next header or key that spells it."""
    lines, at, found = text.split("\n"), 0, None
    for i, part in enumerate(place):
        if isinstance(part, int):
            continue
        name = re.escape(part)
        header = re.compile(rf"\s*\[+(\w+\.)*{name}[\].]", re.IGNORECASE)
        key = re.compile(rf'\s*"?{name}"?\s*=', re.IGNORECASE)
        hits = [n for n in range(at, len(lines)) if header.match(lines[n])]
        following = place[i + 1] if i + 1 < len(place) else None
        if hits and isinstance(following, int):
            hits = [n for n in hits if re.search(rf"{name}\]\]", lines[n], re.IGNORECASE)][following:]
        hits = hits or [n for n in range(at, len(lines)) if key.match(lines[n])]
        if hits:
            at = found = hits[0]
    return "" if found is None else f", line {found + 1}"
