"""Everything that an assessment writes."""

from collections.abc import Callable, Sequence
from pathlib import Path

from .assessment import Assessment
from .files import refuse_overwriting
from .result_file import write_json


def write_outputs(
    result: Assessment,
    folder: Path,
    *,
    plots: bool = True,
    reports: bool = True,
    inputs: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
) -> None:
    """Write result.json."""
    refuse_overwriting([folder / "result.json"], inputs)
    write_json(folder / "result.json", result.to_dict())
