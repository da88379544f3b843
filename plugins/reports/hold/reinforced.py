"""What the report of a ship as reinforced has beyond that of the ship as she is: its mark, and the measures."""

from dataclasses import replace

from ...results.hold_advice import ReinforcedAssessment, Reinforcement
from ...results.wording import END_NAMES
from ..document import Block, Document, Figure, Paragraph, Row, Section, Table, id_ranges

_MEASURES = "Reinforcement"
# A longer list of element ids would not fit beside the work; result.json has them all.
_MOST_RANGES = 3


def with_measures(
    document: Document, result: ReinforcedAssessment, drawing: tuple[bytes, bytes] | None = None
) -> Document:
    """The report, marked as reinforced on its first page. `drawing` is the last advice's sheet, as PNG and SVG."""
    totals = " ".join(f"{one.hold}: {one.work.text}." for one in result.reinforcement)
    mark = f"This calculation holds only once the work in section 1 is done. {totals}"
    blocks: list[Block] = [
        Paragraph(
            "Thicknesses are gross. An insert has the grade of the plate that it replaces. The panels are named here "
            "as they are before the work. Where a new stiffener divides one, the calculation numbers that bay anew."
        ),
        *map(_table, result.reinforcement),
    ]
    if drawing:
        blocks.append(Figure("The ends that change, and each kind of work.", *drawing))
    # The front page refers to the first section for the warnings, so the measures go into it.
    first, *others = document.sections
    first = replace(
        first,
        title=f"{_MEASURES}, {first.title[0].lower()}{first.title[1:]}",
        blocks=[Section(_MEASURES, blocks), Section(first.title, first.blocks)],
    )
    return replace(
        document,
        summary=[Paragraph(mark, "warn"), *document.summary],
        sections=[first, *others],
    )


def _table(reinforcement: Reinforcement) -> Table:
    """Every piece of work at every end."""
    numbers = {
        (site.result.name, site.end): one.number for one in reinforcement.details for site in one.sites
    }
    rows = []
    for change in reinforcement.changes:
        place = f"{change.name} {END_NAMES[change.end]}", change.panel, str(numbers[change.name, change.end])
        amounts = f"{change.plate_kg:.0f}", f"{change.weld_m:.1f}", f"{change.steel_kg:.0f}"
        rows.append(
            Row((*place, change.specification, *amounts, id_ranges(change.element_ids, _MOST_RANGES)))
        )
    work = reinforcement.work
    amounts = f"{1000 * work.plate_t:.0f}", f"{work.weld_m:.1f}", f"{1000 * work.steel_t:.0f}"
    rows.append(Row(("In all", "", "", "", *amounts, ""), "strong"))
    headings = ("End", "Panel", "Detail", "Work", "New plate\nkg", "Weld\nm", "Gained\nkg", "Elements")
    return Table(headings, rows, (2, 4, 5, 6), f"{reinforcement.hold}: the work")
