"""What the first measured-hold files leave out: [measured_with], and the severity of their warnings."""

import re
import tomllib
from collections.abc import Iterable
from typing import Any

from pydantic import ValidationError

from ....extractor.hold.structure import Override
from .ship_file import MeasuringTables

# Their warnings state no severity. These are the codes which said that W may be too high.
PROMINENT = (
    "no-openings",
    "no-openings-in-girders",
    "few-openings",
    "deleted-elements",
    "thin-patch",
    "implausible-thickness",
    "implausible-figure",
    "cut-short",
    "cad-opening-lost",
    "cad-plate-lost",
    "cad-solid-lost",
    "cad-stiffeners-assumed",
    "direct-calculation",
    "no-hopper",
    "two-decks",
    "not-steel",
    "override-differs",
    "hold-not-closed",
)
_ARRAYS = {"[[opening]]": "opening", "[[member]]": "member", "[[hold]]": "hold"}


def recovered_tables(overrides: Iterable[Override]) -> MeasuringTables:
    """From the [[override]] lines. One that cannot be read back is left out, and so matches nothing."""
    content: dict[str, Any] = {"model": {}}
    for override in overrides:
        added = _with(content, override)
        try:
            MeasuringTables.model_validate(added)
        except ValidationError:
            continue
        content = added
    return MeasuringTables.model_validate(content)


def _with(content: dict[str, Any], override: Override) -> dict[str, Any]:
    model, text = dict(content["model"]), override.description
    if key := _ARRAYS.get(override.setting):
        return content | {key: [*content.get(key, ()), _table(text)]}
    if override.setting == "[[model.plate]]":
        model["plate"] = [*model.get("plate", ()), _table(text)]
    elif override.setting == "[model.yield_mpa]":
        model["yield_mpa"] = dict(re.findall(r"(.+?) = ([\d.]+)(?:, |$)", text))
    elif override.setting == "[model]":
        key, _, value = text.partition(" = ")
        model[key] = value
    return content | {"model": model}


def _table(description: str) -> dict[str, Any] | None:
    """The settings stand before a colon, and the members that they reached after it."""
    for settings in (description, description.rpartition(": ")[0]):
        try:
            return tomllib.loads(f"table = {{ {settings} }}")["table"]
        except (tomllib.TOMLDecodeError, RecursionError):
            continue
    return None
