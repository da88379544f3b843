"""Which files of a folder holdcheck wrote, so that it never removes or overwrites any other."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .swap import LOG, checksum, is_inside, spare_name

# Names and checksums: of the files of the run that wrote result.json, and of exports, advice and drawings.
LEDGER, EXTRAS = ".holdcheck-files.json", ".holdcheck-extras.json"


def listed(folder: Path, ledger: str) -> dict[str, str]:
    """The files of a ledger that still exist, with the checksums that they were written with."""
    return {
        name: written
        for name, written in json_table(folder / ledger).items()
        if name not in (LEDGER, EXTRAS) and is_inside(folder, name) and (folder / name).is_file()
    }


def ledger_file(checksums: Mapping[str, str]) -> bytes:
    return json.dumps(checksums, indent=1).encode()


def json_table(source: Path | bytes) -> dict[str, Any]:
    """The content of a JSON file, or nothing if it is missing, damaged or no table."""
    try:
        content = json.loads(source.read_bytes() if isinstance(source, Path) else source)
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def is_result(content: Mapping[str, Any]) -> bool:
    """A result or advice in JSON names its program, so written alone it needs no ledger."""
    return "program_version" in content and "schema_version" in content


def making_way(folder: Path, names: Mapping[str, bytes | None]) -> dict[str, str | None]:
    """Where each file of these names goes: None if it is ours and unchanged, or else a spare name.

    `names` gives the content that is to take each one's place, if any.
    """
    ledgers = [listed(folder, LEDGER), listed(folder, EXTRAS)]
    found: dict[str, str | None] = {}
    for name, new in names.items():
        path = folder / name
        if not path.is_file():
            continue
        data, written = path.read_bytes(), [ledger[name] for ledger in ledgers if name in ledger]
        ours = (
            checksum(data) in written if written else name.endswith(".json") and is_result(json_table(data))
        )
        found[name] = None if ours or data == new or name in (LEDGER, EXTRAS) else spare_name(folder, name)
    return found


def report_kept(folder: Path, moved: Mapping[str, str | None]) -> None:
    """Tell of the files that `making_way` gave a spare name."""
    for name, spare in moved.items():
        if spare:
            LOG.info(
                f"{folder / name} was your own file, or had been changed. It is kept as {folder / spare}."
            )
