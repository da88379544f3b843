"""Imports run one way, and a subject keeps out of another subject's internals."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAYERS = ("calc", "extractor", "plugins")
SUBJECTS = {"hold", "bulkhead", "hatch"}
# A hull has holds and a bulkhead closes one, so both take the hold's plain data.
HOLD_DATA = {
    "calc.hold.corrosion",
    "calc.hold.equations",
    "calc.hold.measured",
    "calc.hold.rules",
    "extractor.hold.structure",
}
WRITES_THE_SAMPLE = ("plugins", "cli", "commands", "sample"), ("test_models", "hold", "sample_hold")


def imports(path):
    """The project's modules that a file imports, each as a tuple of names below the root."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = (*package[: len(package) - node.level + 1], *(node.module or "").split("."))
            module = tuple(filter(None, module))
            for name in node.names:
                is_module = ROOT.joinpath(*module, f"{name.name}.py").exists()
                yield (*module, name.name) if is_module else module


def pairs(layer):
    for path in (ROOT / layer).rglob("*.py"):
        for module in imports(path):
            yield path.relative_to(ROOT).with_suffix("").parts, module


def subject(module):
    return next((word for name in module for word in name.split("_")[:1] if word in SUBJECTS), None)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    above = {*LAYERS[LAYERS.index(layer) + 1 :], "test_models"}
    upward = [(source, module) for source, module in pairs(layer) if module and module[0] in above]
    assert [pair for pair in upward if pair != WRITES_THE_SAMPLE] == []


def may_import(source, module):
    own, other = subject(source), subject(module)
    if other in (None, own):
        return True
    if source[:2] == ("extractor", "hull"):
        return module[0] == "calc" and ".".join(module) in HOLD_DATA
    if own is None:
        # What all subjects share knows none of them. The jobs, commands and outputs put subjects together.
        return source[0] == "plugins" and source[1] in ("jobs", "cli", "outputs")
    if (own, other) == ("bulkhead", "hold"):
        return source[0] == "plugins" or ".".join(module) in HOLD_DATA
    return (own, other) == ("hold", "bulkhead") and source[0] == "plugins"


@pytest.mark.parametrize("layer", LAYERS)
def test_subjects_keep_to_themselves(layer):
    assert sorted({(".".join(s), ".".join(m)) for s, m in pairs(layer) if not may_import(s, m)}) == []


def test_what_users_type_is_read_without_the_jobs():
    inputs = [(source, module) for source, module in pairs("plugins") if source[1] == "inputs"]
    assert [pair for pair in inputs if pair[1][:2] in (("plugins", "jobs"), ("plugins", "cli"))] == []
