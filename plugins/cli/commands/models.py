"""holdcheck inspect, init and extract: looking at a model, and the files that go with it."""

from pathlib import Path
from typing import Annotated

import typer

from ....calc.messages import HoldcheckError
from .options import DEFAULT_OUT, Encoding, ModelPath, ShipPath

Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


def inspect(
    model: ModelPath,
    ship: ShipPath = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", metavar="DIR", help=f"Draw the double bottom there. CAD models: {DEFAULT_OUT}."
        ),
    ] = None,
    no_plots: Annotated[bool, typer.Option("--no-plots", help="Draw nothing.")] = False,
    encoding: Encoding = None,
) -> None:
    """Say what was read and recognised in a model."""
    from ....extractor.encoding import reading
    from ...jobs import inspect as inspection
    from ...results.json_text import json_text
    from ..summaries.inspection import print_inspection
    from ..terminal import progress, say

    with progress() as report, reading(encoding, [model, ship]):
        found = inspection.inspect(model, ship, progress=report)
        out = out or (DEFAULT_OUT if found.model.is_cad and not as_json else None)
        drawn = out and not no_plots and found.survey and found.double_bottom
        if drawn and out and found.survey:
            from ...outputs.replacing import write_together
            from ...plots.hold.survey import draw_survey
            from ...plots.picture import picture_files

            report("Drawing")
            write_together(
                out, picture_files(draw_survey(found.survey.hull, found.survey.members), "inspect")
            )
    if as_json:
        typer.echo(json_text(found.to_dict(), ascii_only=True))
    else:
        print_inspection(found)
        if drawn and out:
            say(f"Drawn in {out / 'inspect'}")


def init(
    model: ModelPath,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path(
        "ship.toml"
    ),
    force: Force = False,
    encoding: Encoding = None,
) -> None:
    """Write a commented ship file with the holds and materials found."""
    from ....extractor.encoding import reading
    from ...jobs import inspect as inspection
    from ...outputs.replacing import refuse_overwriting_included, write_text
    from ...outputs.ship_template import ship_template
    from ..terminal import progress, say

    out = _new_file(out, "ship.toml", force, [model])
    with progress() as report, reading(encoding, [model]):
        found = inspection.inspect(model, progress=report)
    if not found.survey:
        raise HoldcheckError(found.refusal)
    refuse_overwriting_included(out, found.inputs)
    write_text(out, ship_template(found))
    say(f"Written to {out}. Fill it in, then run: holdcheck assess {model} --ship {out}")


def extract(
    model: ModelPath,
    ship: ShipPath = None,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path(
        "holds.toml"
    ),
    force: Force = False,
    encoding: Encoding = None,
) -> None:
    """Write the measured holds as a file that can be edited, and assessed in place of the model."""
    from ...jobs.assess import assess
    from ...outputs.measured_file import measured_text
    from ...outputs.replacing import refuse_overwriting_included, write_text
    from ..terminal import print_notices, progress, say

    out = _new_file(out, "holds.toml", force, [path for path in (model, ship) if path])
    with progress() as report:
        result = assess(model, ship, progress=report, encoding=encoding)
    refuse_overwriting_included(out, result.inputs)
    write_text(out, measured_text(result))
    print_notices(result.warnings)
    say(f"{', '.join(hold.name for hold in result.holds)}: written to {out}")


def _new_file(out: Path, name: str, force: bool, inputs: list[Path]) -> Path:
    """These files are made to be edited, so one that exists may hold someone's work."""
    from ...outputs.replacing import refuse_overwriting

    out = out / name if out.is_dir() else out
    refuse_overwriting([out], inputs)
    if out.exists() and not force:
        raise HoldcheckError(
            f"{out}: exists, and may have been edited. Choose another --out, or add --force."
        )
    return out
