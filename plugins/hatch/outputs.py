"""Everything that a check of a cover writes."""

from collections.abc import Sequence
from pathlib import Path

from ..files import refuse_overwriting, write_text
from ..result_file import write_json
from .analysis import Progress
from .deck import DECK_NAME, deck_text
from .result import CoverResult


def write_outputs(
    result: CoverResult,
    folder: Path,
    *,
    plots: bool = True,
    deck: bool = True,
    inputs: Sequence[Path] = (),
    progress: Progress = lambda _: None,
) -> None:
    """result.json; with `plots`, the plots and both reports; with `deck`, the Nastran deck."""
    refuse_overwriting([folder / "result.json", *[folder / DECK_NAME] * deck], inputs)
    write_json(folder / "result.json", result.to_dict())
    if deck:
        progress("Writing the Nastran deck")
        write_text(folder / DECK_NAME, deck_text(result._analysis.site.cover, result._analysis.loading.cases))
