"""A cover's report, as a document that the HTML and PDF writers set."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ....calc.hatch.checks import Check
from ....calc.hatch.scantlings import allowable_stress
from ...plots.picture import Picture
from ...results.hatch import CoverResult, Member
from ..document import (
    Block,
    Document,
    Facts,
    Figure,
    Notices,
    Paragraph,
    Row,
    Section,
    Symbols,
    Table,
    Tone,
    Verdict,
    id_ranges,
)
from .wording import (
    PROMINENT,
    RANKING_HEADINGS,
    deflection_line,
    figure,
    figures,
    margin,
    position,
    ranking_cells,
    subject,
    usage,
    verdict_line,
)

MOST_STIFFENERS = 10
_TONES: dict[str, Tone] = {"pass": "pass", "fail": "fail", "incomplete": "warn", "not made": "warn"}
_UNITS = Symbols(
    "Each check is worked where it is nearest to its limit. Pressures are in kN/m², forces in kN, stresses in "
    "N/mm², thicknesses in mm and the fittings' areas in mm²; spacings s and spans l in m. In buckling "
    "all lengths are in mm, and compression is positive."
)


def describe(result: CoverResult, pictures: Sequence[Picture]) -> Document:
    """The verdict and every check first; then warnings, pictures, loads and each check's working."""
    ranked = [
        _ranking("Panel", result.critical_panels),
        _ranking(
            "Stiffener", sorted(result.stiffeners, key=lambda s: -(s.utilisation or 0))[:MOST_STIFFENERS]
        ),
    ]
    workings = [
        Table(("Check", f"{c.title}: {_clause(c.clause, c.unverified)}"), list(_working(c)))
        for c in result.checks
    ]
    sections = [
        Section("Checks", list(_checks(result))),
        Section(
            "Assumptions and warnings",
            [Notices(result.warnings, PROMINENT) if result.warnings else Paragraph("None.")],
        ),
        Section(
            "Pictures", [Figure(picture.caption, picture.png, picture.svg) for picture in pictures], True
        ),
        Section("Recognised structure", list(_structure(result))),
        Section("Critical panels and stiffeners", ranked),
        Section("Loads and reactions", list(_loads(result))),
        Section("Working of each check", [Paragraph(_UNITS, "muted"), *workings]),
        *[Section("Steel renewal", [_renewal(result)])] * bool(result.renewal),
    ]
    verdict = Verdict(_TONES[result.verdict], verdict_line(result), _governing(result))
    return Document(
        "Hatch cover check",
        subject(result),
        verdict,
        [_facts(result)],
        sections,
        result.program_version,
        result.inputs,
    )


def _governing(result: CoverResult) -> str:
    strength = [
        check for check in result.checks if not check.key.startswith("mesh_") or check.status == "fail"
    ]
    check = max(strength, key=lambda check: check.utilisation or 0)
    where = f": {check.worst.where}" if check.worst and check.worst.where else ""
    return f"The greatest utilisation is {usage(check.utilisation)}, in “{check.title}”{where}."


def _facts(result: CoverResult) -> Facts:
    cover, model = result.cover, result.model
    size = f"{cover.length_m:.2f} m long, {cover.breadth_m:.2f} m wide and {cover.depth_m:.2f} m deep"
    leaves = f", in {cover.leaves} leaves" * (cover.leaves > 1)
    basis = (
        "gross; the corrosion additions are deducted" if model.thickness == "gross" else "net, as modelled"
    )
    return Facts(
        [
            ("Rule", f"{result.edition}; Type-{result.ship_type} ship. Buckling to IACS UR S35."),
            ("Cover", f"{cover.skin} skin{leaves}, {size}; {cover.mass_t:.1f} t"),
            ("Model", f"{model.name}: {model.shells} shells and {model.beams} beams, in {model.units}"),
            (
                "Axes",
                f"{model.forward} is forward and {model.up} up. Positions here are x forward, y to port, z up.",
            ),
            ("Thickness", basis),
            ("Solution", f"{model.solver}, with the supports of the {model.supports_from}"),
            ("Weather load", Symbols(f"p_H = {figure(cover.p_H_kN_m2)} kN/m² on {cover.area_m2:.1f} m²")),
            ("Deflection", Symbols(f"{deflection_line(result)}, with l_g = {cover.primary_span_m:.2f} m")),
        ]
    )


def _clause(clause: str, unverified: bool) -> str:
    return clause + " (u)" * unverified


def _checks(result: CoverResult) -> Iterator[Block]:
    rows = []
    for check in result.checks:
        if item := check.worst:
            numbers = (
                figure(item.demand),
                figure(item.capacity),
                check.unit,
                usage(check.utilisation),
                margin(check),
            )
            outcome = f"FAILS: {check.failed} of {check.checked}" if check.failed else "passes"
            cells = (check.title, _clause(check.clause, check.unverified), *numbers, outcome)
            rows.append(Row(cells, "fail" if check.failed else ""))
    headings = ("Check", "Clause", "Demand", "Capacity", "Unit", "Used", "Margin", "Result")
    yield Table(
        headings, rows, (2, 3, 5, 6), "Checks made. The margin is the share of the capacity left over."
    )
    if any(check.unverified for check in result.checks):
        yield Paragraph(
            "(u): unverified for UR S21A. Its text was not seen, and UR S21 Rev.6 stands in.", "muted"
        )
    missing = [Row((c.title, _clause(c.clause, c.unverified), c.reason), "warn") for c in result.not_made]
    yield Table(("Check", "Clause", "What it needs"), missing, caption="Checks not made, wholly or in part.")


def _structure(result: CoverResult) -> Iterator[Table]:
    parts = [
        Row(
            (
                p.role,
                *map(figure, (p.net_thickness_mm, p.corrosion_mm, p.yield_mpa)),
                id_ranges(p.element_ids, 4),
            )
        )
        for p in result.parts
    ]
    headings = ("Part", "Net (mm)", Symbols("t_c (mm)"), Symbols("σ_F (N/mm²)"), "Elements")
    yield Table(headings, parts, (1, 2, 3), "Shells, with the thickness and yield stress that are checked.")
    girders = [
        Row((str(g.id), g.skirt or "", position(g.position_m), figure(g.depth_mm), f"{g.span_m:.2f}"))
        for g in result.girders
    ]
    yield Table(
        ("Girder", "Skirt", "x, y, z (m)", "Depth (mm)", "Span (m)"), girders, (3, 4), "Primary members."
    )
    kinds = Counter(
        (s.role, s.net_profile or "not known", f"{s.span_m:.2f}", f"{s.spacing_m:.3f}", str(s.fixed_ends))
        for s in result.stiffeners
    )
    headings = ("Stiffener", "Net profile (mm)", "Span (m)", "Spacing (m)", "Clamped ends", "Spans")
    yield Table(headings, [Row((*kind, str(n))) for kind, n in kinds.items()], (2, 3, 4, 5), "Stiffeners.")


def _ranking(kind: str, members: Sequence[Member]) -> Table:
    rows = [
        Row(
            (str(rank), *ranking_cells(member), id_ranges(member.element_ids, 3)),
            "fail" if member.fails else "",
        )
        for rank, member in enumerate(members, 1)
    ]
    return Table(("Rank", kind, *RANKING_HEADINGS, "Elements"), rows, (0, 2, 3))


def _loads(result: CoverResult) -> Iterator[Block]:
    values = [
        Row(
            (
                load.title,
                Symbols(f"{load.symbol}: {load.formula}"),
                Symbols(figures(load.values)),
                f"{figure(load.value)} {load.unit}",
                _clause(load.clause, load.unverified),
            )
        )
        for load in result.loads
    ]
    yield Table(("Design value", "Formula", "With", "Value", "Clause"), values, (3,))
    cases = [
        Row(
            (str(case.number), case.name, f"{allowable_stress(1.0, case.kind):.2f}", f"{case.load_kN:.1f}")
            + (
                "" if case.reaction_kN is None else f"{case.reaction_kN:.1f}",
                f"{case.stress_mpa:.1f}",
                f"{case.deflection_mm:.1f}",
            )
        )
        for case in result.load_cases
    ]
    headings = (
        "No.",
        "Load case",
        Symbols("σ_a / σ_F"),
        "Load (kN)",
        "Reaction (kN)",
        "Stress (N/mm²)",
        "Deflection (mm)",
    )
    yield Table(headings, cases, (0, 2, 3, 4, 5, 6), "Vertical totals, and the greatest values anywhere.")
    supports = [
        Row(
            (
                str(support.id),
                position(support.position_m),
                *(f"{f:.1f}" for f in (forces[0], max(forces), min(forces))),
            )
        )
        for support in result.supports
        if (forces := support.forces_kN)
    ]
    headings = ("Support", "x, y, z (m)", "Weather (kN)", "Greatest (kN)", "Least (kN)")
    yield Table(
        headings,
        supports,
        (0, 2, 3, 4),
        "Upward forces of the supports. A negative one holds the cover down.",
    )


def _working(check: Check) -> Iterator[Row]:
    if not (item := check.worst):
        return
    unit, sign = f" {check.unit}".rstrip(), ">" if check.failed else "≤"
    yield Row(("Rule", Symbols(check.formula.replace("²", "^2"))))
    if item.values:
        yield Row(("With", Symbols(figures(item.values))))
    named = len(item.element_ids) == 1 and item.where.startswith(("element", "beam"))
    elements = f"elements {id_ranges(item.element_ids, 6)}" if item.element_ids and not named else ""
    if place := "; ".join(filter(None, (item.where, item.case, elements))):
        yield Row(("At", place))
    outcome = f"demand {figure(item.demand)}{unit} {sign} capacity {figure(item.capacity)}{unit}"
    yield Row(("Result", f"{outcome}; margin {margin(check) or 'none'}"), "fail" if check.failed else "")


def _renewal(result: CoverResult) -> Table:
    tones: dict[str, Tone] = {"renew": "fail", "sound": ""}
    rows = [
        Row(
            (
                r.name,
                r.part,
                *map(figure, (r.net_mm, r.corrosion_mm, r.renew_below_mm, r.watch_below_mm, r.gauged_mm)),
                r.action,
            ),
            tones.get(r.action, "warn"),
        )
        for r in result.renewal
    ]
    headings = ("Place", "Part", "Net", Symbols("t_c"), "Renew below", "Watch below", "Gauged", "Action")
    return Table(headings, rows, (2, 3, 4, 5, 6), "Thicknesses in mm.")
