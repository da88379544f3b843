"""Run the examples of a page of the manual in this process, in the current folder, as its reader would."""

import os
import re
import runpy
import shlex
import sys
import tomllib
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

from typer.testing import CliRunner

import holdcheck
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.inputs.hold.ship_file import load_ship

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAMPLE = ROOT / "test_models/sample"
# Installing is the part of .ci/run, benchmarks and sweeps take minutes, and Nastran is not at hand.
NOT_RUN = re.compile(
    r"python3 -m venv |python benchmarks/|.*python -m sweeps|nastran |holdcheck .* --results "
)
DRAWING_COMMANDS = ("assess", "reinforce", "hatch", "sample")


def blocks(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def one_line(text):
    return " ".join(text.split())


def typed_hold():
    return next(text for language, text in blocks(ROOT / "docs/without-a-mesh.md") if language == "toml")


@dataclass
class Reader:
    """`printed` has what each command printed. Plots are left out for speed, unless `draws` is set.

    Parts of a ship file are tried on the sample. With `has_sample` false, only their keys and values are checked.
    """

    has_sample: bool = True
    draws: bool = False
    printed: list[str] = field(default_factory=list)

    def follow(self, language, text):
        if language in ("sh", "python", "toml", "csv"):
            getattr(self, language)(text)
        else:
            assert language or not text.startswith("holdcheck "), f"mark this block as sh: {text}"

    def sh(self, text):
        for line in text.splitlines():
            if NOT_RUN.match(line):
                continue
            match shlex.split(line, comments=True):
                case ["holdcheck", "init", *words]:
                    self.holdcheck("init", *words, "--force")
                case ["holdcheck", *words]:
                    self.holdcheck(*words)
                case ["cd", folder]:
                    os.chdir(folder)
                case ["python", "-m", module, *words]:
                    with patch.object(sys, "argv", [module, *words]), patch.dict(sys.modules):
                        sys.modules.pop(module, None)
                        runpy.run_module(module, run_name="__main__")
                case _:
                    raise AssertionError(f"not a command that can be tested: {line}")

    def holdcheck(self, *words):
        if words[0] in DRAWING_COMMANDS and not self.draws:
            words = (*words, "--no-plots")
        done = CliRunner().invoke(app, words, catch_exceptions=False, env={"COLUMNS": "120"})
        assert done.exit_code == 0, (words, done.output)
        self.printed.append(one_line(done.output))

    def python(self, text):
        if "pyNastran" not in text or find_spec("pyNastran"):
            exec(text, {})

    def toml(self, text):
        """A first line `# ship.toml` or `# add to ship.toml` names the file. Any other example must be accepted."""
        content = tomllib.loads(text)
        if named := re.match(r"# (add to )?(\w+\.toml)\n", text):
            with open(named[2], "a" if named[1] else "w", encoding="utf-8") as file:
                file.write(text)
        elif "project" in content:
            assert "holdcheck.readers" in content["project"]["entry-points"]
        elif "format" in content:
            Path("typed.toml").write_text(text, "utf-8")
            self.holdcheck("assess", "typed.toml")
        elif "in a measured-hold file" in text:
            self.toml(typed_hold() + text)
        elif "cover" in content or "support" in content:
            _check_cover(content)
        elif self.has_sample:
            _assess_the_sample(content)
        else:
            load_ship(content)

    def csv(self, text):
        table = Path("table.csv").resolve()
        table.write_text(text, "utf-8")
        if "element" in text:
            _check_cover({}, gaugings=table)
        elif "gauged_mm" in text:
            _assess_the_sample({"bulkhead": [{"gaugings": str(table)}]})
        else:
            typed = Path("typed.toml")
            typed.write_text(typed_hold(), "utf-8")
            assert holdcheck.assess(typed, conditions=table).conditions


def _assess_the_sample(ship):
    result = holdcheck.assess(SAMPLE / "hold.bdf", ship)
    assert "unused-setting" not in {warning.code for warning in result.warnings}


def _check_cover(tables, **options):
    least = {"ship": {"length_m": 180}, "cover": {"x_m": 90}}
    assert holdcheck.check_cover("cover.bdf", least | tables, **options).load_cases
