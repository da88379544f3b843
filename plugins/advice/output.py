"""Advice in files and at the terminal."""

from collections.abc import Sequence
from pathlib import Path

from ..cli.terminal import print_notices, print_table, say
from ..jobs.reinforce import Advice
from ..outputs.replacing import write_together
from ..results.json_text import json_bytes
from ..results.wording import tonnes

PICTURES = ("advice.png", "advice.svg")
_LOUD = ("access-closed", "society-decision", "breadth-reduced")


def write_advice(
    advice: Advice, folder: Path, *, plots: bool = True, inputs: Sequence[Path] = ()
) -> list[Path]:
    """Write advice.json, and the sheet as advice.png and advice.svg. Other files in the folder are left alone."""
    files = {"advice.json": json_bytes(advice.to_dict())}
    if plots:
        from ..plots.hold.advice import advice_sheet
        from ..plots.style import house_style, render

        with house_style():
            files.update(zip(PICTURES, render(advice_sheet(advice)), strict=True))
    return write_together(Path(folder), files, inputs)


def print_advice(advice: Advice) -> None:
    """The verdict, the work, W before and after for every cargo, and the warnings."""
    say(
        f"{advice.ship.name or 'Unnamed ship'}, {advice.hold.lower()}, {advice.cargo}: {advice.ship.edition.title}"
    )
    say(advice.statement, "bold red" if advice.status == "out of reach" else "bold")
    if advice.changes:
        rows = []
        for detail in advice.details:
            heading = str(detail.number), detail.ends, str(len(detail.sites))
            for change in detail.changes:
                rows.append((*heading, change.panel, change.description, f"{change.steel_kg:.1f}"))
                heading = "", "", ""
        say()
        print_table(("Detail", "At", "Ends", "Panel (first end)", "Work", "kg an end"), rows, (0, 2, 5))
        before, after = advice.before, advice.after
        rows = [
            (old.name, tonnes(old.W_t), tonnes(new.W_t), new.governs)
            for old, new in zip(before.cargoes, after.cargoes, strict=True)
        ]
        say()
        print_table(("Cargo", "W before, t", "W after, t", "Governed by"), rows, (1, 2))
        say(
            f"\nZ goes from {before.Z_kN_m2:.1f} ({before.governs}) to {after.Z_kN_m2:.1f} kN/m² ({after.governs}). "
            f"No choice among these measures needs less than {advice.least_steel_t:.3f} t."
        )
    print_notices(advice.warnings, _LOUD)
