"""Hatch covers and coamings to UR S21A and UR S21, from an FE model and a cover file."""

from pathlib import Path
from typing import Any

from ...calc.messages import Notice
from ..exports.hatch.load_deck import deck_notices, deck_text
from ..hatch.analysis import CoverSource, Progress, analyse, prepare
from ..hatch.summarise import summarise
from ..outputs.replacing import refuse_overwriting, write_text
from ..results.hatch import CoverResult

__all__ = ["CoverResult", "check_cover", "write_load_deck"]


def check_cover(
    model: Any,
    cover: CoverSource,
    *,
    results: str | Path | None = None,
    gaugings: str | Path | None = None,
    progress: Progress | None = None,
) -> CoverResult:
    """Check a hatch cover. Nothing is printed or written; input that cannot be checked raises HoldcheckError.

    `model` is a file, or a model in memory as `assess` takes it. `cover` is the cover file, or its tables as
    a dictionary. `results` is a Nastran .op2 file to use instead of solving, and `gaugings` a CSV or xlsx
    table of gauged thicknesses.
    """
    tell = progress or (lambda _: None)
    op2, table = (None if path is None else Path(path) for path in (results, gaugings))
    return summarise(analyse(prepare(model, cover, tell), op2, table, tell))


def write_load_deck(
    model: Any, cover: CoverSource, path: str | Path, *, progress: Progress | None = None
) -> tuple[Notice, ...]:
    """Write the net model and the rule's load cases as a Nastran deck, without solving. Returns warnings."""
    job = prepare(model, cover, progress or (lambda _: None))
    refuse_overwriting(
        [Path(path)], [Path(given) for given in (model, cover) if isinstance(given, str | Path)]
    )
    write_text(Path(path), deck_text(job.site.cover, job.loading.cases))
    return (*job.notices, *deck_notices(job.site.cover))
