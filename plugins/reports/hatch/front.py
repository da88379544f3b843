"""The first page of a cover's report: what was checked, and what the verdict leaves out."""

from collections.abc import Iterator

from ...results.hatch import CoverResult, ShipSummary
from ..document import Block, Facts, Paragraph, Symbols
from .wording import deflection_line, figure, usage

MOST_NAMED = 8  # checks; the table of checks has the rest


def governing(result: CoverResult) -> str:
    """The line under the verdict. A mesh that is only just fine enough is no weakness of the cover."""
    strength = [
        check for check in result.checks if not check.key.startswith("mesh_") or check.status == "fail"
    ]
    check = max(strength, key=lambda check: check.utilisation or 0)
    where = f": {check.worst.where}" if check.worst and check.worst.where else ""
    if check.worst and not check.worst.capacity:
        return f"The worst failure is in “{check.title}”{where}."
    return f"The greatest utilisation is {usage(check.utilisation)}, in “{check.title}”{where}."


def first_page(result: CoverResult) -> Iterator[Block]:
    if result.failed:
        yield Paragraph(f"Failed: {_titles([check.title for check in result.failed])}.", "fail")
    if result.not_made:
        yield Paragraph(
            f"Not made, wholly or in part: {_titles([c.title for c in result.not_made])}.", "warn"
        )
    if doubts := sum(notice.severity == "high" for notice in result.warnings):
        yield Paragraph(
            f"The result may be too favourable. Read the red warnings in section 2 ({doubts} in all).", "warn"
        )
    excluded = "; ".join(
        f"{each.subject[0].lower()}{each.subject[1:]} ({each.clause})" for each in result.never_checked
    )
    yield Paragraph(
        f"The verdict leaves out these demands of UR S21 Rev.6, which this program never checks: {excluded}.",
        "muted",
    )
    yield Facts([*_ship(result.particulars), *_cover(result)])


def _titles(titles: list[str]) -> str:
    distinct = [title[0].lower() + title[1:] for title in dict.fromkeys(titles)]
    rest = f"; and {len(distinct) - MOST_NAMED} more" if len(distinct) > MOST_NAMED else ""
    return "; ".join(distinct[:MOST_NAMED]) + rest


def _ship(ship: ShipSummary) -> Iterator[tuple[str, str]]:
    """What was not given is left out here, and is named among the assumptions."""
    kind = {"1": "Type-1", "2": "Type-2"}.get(ship.type or "", ship.type)
    facts = (
        kind,
        f"L = {ship.length_m:g} m",
        f"L_LL = {ship.load_line_length_m:g} m",
        ship.block_coefficient and f"C_B = {ship.block_coefficient:g}",
        ship.speed_kn and f"v_0 = {ship.speed_kn:g} kn",
        ship.freeboard_type and f"freeboard type {ship.freeboard_type}",
    )
    yield "Ship", Symbols("; ".join(str(fact) for fact in facts if fact))
    place = [f"position {ship.position}", f"mid-length {ship.x_m:g} m from the aft end"]
    if ship.hatch_number:
        place.insert(0, f"hatch No. {ship.hatch_number}")
    if ship.above_load_line_m is not None:
        place.append(f"underside {ship.above_load_line_m:g} m above the summer load line")
    yield "Place", "; ".join(place)


def _cover(result: CoverResult) -> Iterator[tuple[str, str]]:
    cover, model = result.cover, result.model
    size = f"{cover.length_m:.2f} m long, {cover.breadth_m:.2f} m wide and {cover.depth_m:.2f} m deep"
    leaves = f", in {cover.leaves} leaves" if cover.leaves > 1 else ""
    mirrored = f"; mirrored at {' and '.join(model.mirrored_at)}" if model.mirrored_at else ""
    members, left = (
        sum(getattr(kind, key) for kind in result.coverage) for key in ("members", "not_checked")
    )
    yield "Rule", f"{result.edition}; Type-{result.ship_type} ship. Buckling to IACS UR S35."
    yield "Cover", f"{cover.skin} skin{leaves}, {size}; {cover.mass_t:.1f} t"
    yield "Model", f"{model.name}: {model.shells} shells and {model.beams} beams, in {model.units}{mirrored}"
    yield (
        "Axes",
        f"{model.forward} is forward and {model.up} up. Positions here are x forward, y to port, z up.",
    )
    yield (
        "Thickness",
        "gross; the corrosion additions are deducted" if model.thickness == "gross" else "net, as modelled",
    )
    yield "Solution", f"{model.solver}, with the supports of the {model.supports_from}"
    yield "Coverage", f"{members - left} of {members} members have every check that the rule asks of them"
    yield "Weather load", Symbols(f"p_H = {figure(cover.p_H_kN_m2)} kN/m² on {cover.area_m2:.1f} m²")
    yield "Deflection", Symbols(f"{deflection_line(result)}, with l_g = {cover.primary_span_m:.2f} m")
