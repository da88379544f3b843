"""Import paths of version 1. stored/names-1.txt has each module of that release with its public names."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from holdcheck import aliases

ROWS = [line.split() for line in (Path(__file__).parents[1] / "stored/names-1.txt").read_text().splitlines()]
RELEASED = {path: names for path, *names in ROWS}


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_module_still_has_its_names(path):
    module = import_module(f"holdcheck.{path}")
    assert [name for name in RELEASED[path] if not hasattr(module, name)] == []


def test_the_table_has_released_paths_only():
    assert set(aliases.MOVED) <= set(RELEASED)


def test_a_module_that_moved_is_the_same_module():
    from holdcheck.calc import equations as released
    from holdcheck.calc.hold import equations

    assert released is equations


def test_a_released_path_runs_as_a_script(tmp_path):
    subprocess.run([sys.executable, "-m", "holdcheck.test_models.cover_example", tmp_path], check=True)
    assert (tmp_path / "cover.toml").exists()


def test_an_unknown_path_or_name_fails_as_usual():
    with pytest.raises(ModuleNotFoundError):
        import_module("holdcheck.calc.nothing")
    assert not hasattr(import_module("holdcheck.plugins.files"), "nothing")
