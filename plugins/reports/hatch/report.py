"""A cover's report, as a document that the HTML and PDF writers set."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ....calc.hatch.checks import Check
from ....calc.hatch.scantlings import allowable_stress
from ...plots.picture import Picture
from ...results.hatch import CoverResult, GirderResult
from ..document import (
    Block,
    Document,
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
    title_entries,
)
from .front import first_page, governing
from .wording import (
    RANKING_HEADINGS,
    figure,
    figures,
    margin,
    marked,
    position,
    ranking_cells,
    subject,
    usage,
    verdict_line,
)

MOST_RANKS = 20
_TONES: dict[str, Tone] = {"pass": "pass", "fail": "fail", "incomplete": "warn", "not made": "warn"}
_UNITS = Symbols(
    "Each check is worked where it is nearest to its limit. Pressures are in kN/m², forces in kN, stresses in "
    "N/mm², thicknesses in mm and the fittings' areas in mm²; spacings s and spans l in m. In buckling "
    "all lengths are in mm, and compression is positive; but a stiffener's I is in cm⁴, its Z "
    "in cm³ and its moments are in kNm."
)


def describe(result: CoverResult, pictures: Sequence[Picture]) -> Document:
    """The verdict and every check first; then warnings, pictures, loads and each check's working."""
    workings = [
        Table(("Check", f"{c.title}: {marked(c.clause, c.unverified)}"), list(_working(c)))
        for c in result.checks
        if c.worst
    ]
    sections = [
        Section("Checks", list(_checks(result)), new_page=True),
        Section(
            "Assumptions and warnings",
            [Notices(result.warnings) if result.warnings else Paragraph("None.")],
        ),
        Section(
            "Pictures", [Figure(picture.caption, picture.png, picture.svg) for picture in pictures], True
        ),
        Section("Recognised structure", list(_structure(result))),
        Section("Critical members", [_ranking(result)]),
        Section("Loads and reactions", list(_loads(result))),
        Section("Working of each check", [Paragraph(_UNITS, "muted"), *workings]),
    ]
    if result.renewal:
        sections.append(Section("Steel renewal", [_renewal(result)]))
    verdict = Verdict(_TONES[result.verdict], verdict_line(result), governing(result))
    ship = result.particulars
    return Document(
        "Hatch cover check",
        subject(result),
        verdict,
        list(first_page(result)),
        sections,
        result.program_version,
        result.inputs,
        title_block=title_entries(result.title_block, ship.imo_number, ship.hull_number),
    )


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
            cells = (check.title, marked(check.clause, check.unverified), *numbers, outcome)
            rows.append(Row(cells, "fail" if check.failed else ""))
    headings = ("Check", "Clause", "Demand", "Capacity", "Unit", "Used", "Margin", "Result")
    yield Table(
        headings, rows, (2, 3, 5, 6), "Checks made. The margin is the share of the capacity left over."
    )
    if any(check.unverified for check in result.checks):
        yield Paragraph(
            "(u): unverified for UR S21A. Its text was not seen, and UR S21 Rev.6 stands in.", "muted"
        )
    missing = [Row((c.title, marked(c.clause, c.unverified), c.reason), "warn") for c in result.not_made]
    yield Table(("Check", "Clause", "What it needs"), missing, caption="Checks not made, wholly or in part.")
    counts = [
        Row((each.kind, str(each.members), str(each.not_checked)), "warn" if each.not_checked else "")
        for each in result.coverage
    ]
    headings = ("Kind of member", "Found", "With a check not made")
    yield Table(headings, counts, (1, 2), "Every element is part of one of these members.")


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
    girders: dict[tuple[str, ...], list[GirderResult]] = {}
    for girder in result.girders:
        flanges = "; ".join(f"{b:g} x {t:g}" for b, t in girder.net_flanges_mm) or "none"
        webs = f"{figure(girder.depth_mm)} x {' or '.join(map(figure, girder.net_web_mm))}"
        kind = "skirt" if girder.skirt else "inner"
        girders.setdefault((kind, webs, flanges, f"{girder.span_m:.2f}"), []).append(girder)
    rows = []
    for (_, *sizes), alike in girders.items():
        sides = ", ".join(dict.fromkeys(girder.skirt for girder in alike if girder.skirt))
        rows.append(Row((id_ranges([girder.id for girder in alike]), sides, *sizes)))
    headings = ("Girders", "Skirt", "Net web (mm)", "Net flange (mm)", "Span (m)")
    yield Table(headings, rows, (4,), "Primary members. The pictures show where each one lies.")
    kinds = Counter(
        (s.role, s.net_profile or "not known", f"{s.span_m:.2f}", f"{s.spacing_m:.3f}", str(s.fixed_ends))
        for s in result.stiffeners
    )
    headings = ("Stiffener", "Net profile (mm)", "Span (m)", "Spacing (m)", "Clamped ends", "Spans")
    yield Table(headings, [Row((*kind, str(n))) for kind, n in kinds.items()], (2, 3, 4, 5), "Stiffeners.")


def _ranking(result: CoverResult) -> Table:
    evaluation = result._analysis.evaluation
    rows = [
        Row(
            (str(number), *ranking_cells(rank), id_ranges(evaluation.site.cover.ids_of(rank.members[0]), 3)),
            "fail" if rank.item.fails else "",
        )
        for number, rank in enumerate(evaluation.ranks[:MOST_RANKS], 1)
    ]
    caption = "Like members share a row, which names the worst. A least dimension counts only where it fails."
    return Table(("Rank", *RANKING_HEADINGS, "Elements"), rows, (0, 2, 3, 4), caption)


def _loads(result: CoverResult) -> Iterator[Block]:
    values = [
        Row(
            (
                load.title,
                Symbols(f"{load.symbol}: {load.formula}"),
                Symbols(figures(load.values)),
                f"{figure(load.value)} {load.unit}",
                marked(load.clause, load.unverified),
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
