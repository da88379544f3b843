"""The report's section on the direct calculation."""

from ....calc.hold.direct import HoldDirect
from ....calc.hold.evaluation import HoldResult
from ...results.hold_limits import WHY_DIRECT_DIFFERS, first_yield
from ...results.wording import END_NAMES
from ..document import Facts, Paragraph, Row, Section, Table, id_ranges
from .ends import ends_of, part_key

# The ends that a reader should see at once.
_FOREMOST = 4


def direct_section(hold: HoldResult, direct: HoldDirect, index: int) -> Section:
    """Each end's force against its strength, the most loaded first. `index` is the hold's place in the result."""
    panels = {(end.member.name, end.side): end.critical.panel for end in ends_of(hold) if end.critical}
    rows = []
    for end in direct.ends:
        panel = panels.get((end.name, end.end), "")
        figures = (f"{end.loaded_area_m2:.2f}", f"{end.shear_force_kN:.0f}", f"{end.strength_kN:.0f}")
        cells = (str(end.rank), f"{end.name} {END_NAMES[end.end]}", panel or "–", *figures)
        more = (f"{end.utilisation:.2f}", id_ranges(end.element_ids, most=3))
        rows.append(Row((*cells, *more), "strong" if end.rank <= _FOREMOST else "", part_key(index, panel)))
    headings = (
        "Rank",
        "End",
        "Weakest panel",
        "Loaded area\nm²",
        "Force at Z\nkN",
        "Strength\nkN",
        "Utilisation",
    )
    balance = "not known" if direct.imbalance is None else f"to {abs(direct.imbalance):.1e} of the load"
    facts = [
        ("Load", f"a uniform pressure on {direct.pressed_area_m2:.1f} m² of inner bottom"),
        ("Solved by", direct.solver),
        ("Reactions balance", balance),
        ("Elements at the supports", f"about {direct.element_size_mm:.0f} mm"),
    ]
    return Section(
        "Direct calculation: which end yields first",
        [
            Paragraph(first_yield(hold), "strong"),
            Paragraph(WHY_DIRECT_DIFFERS),
            Facts(facts),
            Table((*headings, "Elements"), rows, (0, 3, 4, 5, 6), strong=(6,)),
            Paragraph("The loaded area is the end's shear force per unit of pressure.", "muted"),
        ],
    )
