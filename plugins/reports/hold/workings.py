"""Each formula of a hold, with its numbers put in."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....calc.hold.capacity import FloorResult
from ....calc.hold.evaluation import HoldResult
from ....calc.hold.loading import CargoResult
from ....calc.hold.measured import VolumeCurve
from ....calc.hold.rules import Rule
from ....calc.hold.shear import CutResult
from ....calc.steps import Step, Working, least, number
from ...results.hold_likeness import grouped
from ...results.wording import name_ends, tonnes
from ..document import Block, Formulas, Paragraph, Row, Section, Symbols, Table, id_ranges
from .ends import ends_of, part_key

_STRIP = re.compile(r"(.*) \(strip (\d+)\)")
_VOLUME_COLUMNS = 5


def floor_spacing(x_next: float, x_prev: float) -> float:
    """S_i in m, from the x of a floor's two neighbours; a hold end is a neighbour."""
    return (x_next - x_prev) / 2


def interpolated_volume(V_a: float, V_b: float, h_a: float, h_b: float, h1: float) -> float:
    """V in m³, between two points of the volume table."""
    return V_a + (V_b - V_a) * (least(h1, h_b) - h_a) / (h_b - h_a)


def volume_segment(volume: VolumeCurve, h1: float) -> int:
    """The index of the point of the table that is next above h1, or of its last."""
    return min(bisect_right(volume.heights_m, h1), len(volume.heights_m) - 1)


def shear_strengths(hold: HoldResult, *others: HoldResult) -> Section:
    """Cuts with the same numbers share one working, in whichever of the holds they lie."""
    shared: dict[tuple[str, ...], tuple[str, CutResult, dict[str, list[tuple[str, str]]]]] = {}
    for own in (hold, *others):
        for end in ends_of(own):
            for symbol, cut in end.cuts.items():
                key = (symbol, *(step.numbers for step in _cut_steps(cut)))
                _, _, users = shared.setdefault(key, (symbol, cut, {}))
                users.setdefault(own.name, []).append((end.member.name, end.side))
    blocks: list[Block] = []
    for symbol, cut, users in sorted(shared.values(), key=lambda entry: entry[0]):
        place = "at the support" if symbol.endswith("1") else "through the opening"
        blocks.append(Formulas(_cut_steps(cut), f"{_users(users, bool(others))}: {place}"))
    return Section("Working: shear strengths", blocks)


def _users(users: dict[str, list[tuple[str, str]]], name_holds: bool) -> str:
    holds: dict[str, list[str]] = {}
    for hold, ends in users.items():
        holds.setdefault(name_ends(ends), []).append(hold)
    return "; ".join(
        f"{ends} of {', '.join(names).lower()}" if name_holds else ends for ends, names in holds.items()
    )


def _cut_steps(cut: CutResult) -> list[Step]:
    """The steps, with those of like strips told once, and the numbers of the mean stress put in."""
    strips: dict[Step, list[int]] = {}
    rest = []
    for step in cut.steps:
        if found := _STRIP.fullmatch(step.symbol):
            strips.setdefault(replace(step, symbol=found[1], value=float(f"{step.value:.9g}")), []).append(
                int(found[2])
            )
        elif step.numbers:
            rest.append(step)
        elif len({number(strip.tau_a_mpa) for strip in cut.strips}) > 1:
            terms = [
                f"{number(s.height_mm)} × {number(s.t_net_mm)} × {number(s.tau_a_mpa)}" for s in cut.strips
            ]
            numbers = f"({' + '.join(terms)}) / {number(cut.area_mm2)}"
            rest.append(
                replace(step, symbol="τ_a, mean", formula=step.formula.split(": ")[-1], numbers=numbers)
            )
    return [
        step
        if len(found) == len(cut.strips)
        else replace(step, symbol=f"{step.symbol} (strip {id_ranges(found)})")
        for step, found in strips.items()
    ] + rest


def capacity(hold: HoldResult, index: int, rule: Rule) -> Section:
    """The loaded breadths, the sums and Z, and the water levels."""
    stations = [hold.x_aft_m, *(floor.x_m for floor in hold.floors), hold.x_fwd_m]
    cells = [_breadth_cells(floor, stations[i], stations[i + 2]) for i, floor in enumerate(hold.floors)]
    rows = [
        Row((", ".join(row[0] for row in like), *like[0][1:]), key=part_key(index, like[0][0]))
        for like in grouped(
            cells, lambda one, other: one[2:] == other[2:] and _value(one[1]) == _value(other[1])
        )
    ]
    headings = ("Floor", "S_i, m", "B_DB, m", "s1, m", "B_DB − s1, m", "B_DB,h, m", "B_DB,i, m")
    note = (
        "S_i is half the distance between a floor's neighbours, and is worked for the first floor of a row. "
        "A hold end is a neighbour. Each end, port and then "
        "starboard, gives its half of B_DB,i: the opening's distance from the centreline where S_f2 governs, "
        "else (B_DB − s1) / 2."
    )
    first_sum = next(i for i, step in enumerate(hold.steps) if step.symbol == "C_h")
    return Section(
        "Working: capacity and flooding",
        [
            Table(
                list(map(Symbols, headings)), rows, range(1, 7), f"Loaded breadths ({rule.clause('loading')})"
            ),
            Paragraph(Symbols(note), "muted"),
            Formulas(
                hold.steps[first_sum:], Symbols(f"Capacity of the double bottom: {hold.governs} governs")
            ),
            Formulas(hold.steps[:first_sum], "Water levels"),
        ],
    )


def _value(sum_: str) -> str:
    return sum_.rpartition("= ")[2]


def _breadth_cells(floor: FloorResult, x_prev: float, x_next: float) -> tuple[str, ...]:
    ends = list(floor.ends.values())
    attached = [end.half_breadth_m for end in ends if end]
    loose = (floor.B_DB_i_m - sum(attached)) / max(2 - len(attached), 1)
    halves = " + ".join(f"{end.half_breadth_m if end else loose:.3f}" for end in ends)
    return (
        floor.name,
        f"({x_next:.3f} − {x_prev:.3f}) / 2 = {floor.spacing_m:.3f}",
        f"{floor.B_DB_m:.3f}",
        " / ".join(dict.fromkeys(f"{end.s1_m:.3f}" for end in ends if end)) or "–",
        f"{floor.B_DB_e_m:.3f}",
        "–" if floor.B_DB_h_m is None else f"{floor.B_DB_h_m:.3f}",
        f"{halves} = {floor.B_DB_i_m:.3f}",
    )


def loading(hold: HoldResult) -> Section:
    """From Z to W for each cargo, and the volume table."""
    blocks: list[Block] = []
    for cargo in hold.cargoes:
        caption = f"{cargo.name}: W = {tonnes(cargo.W_t)} t ({cargo.governs})"
        blocks.append(
            Formulas(
                [*_cargo_values(cargo), *_cargo_steps(cargo, hold.volume)], caption, " ".join(cargo.notes)
            )
        )
    return Section("Working: allowable loading", [*blocks, _volume_table(hold.volume)])


def _cargo_values(cargo: CargoResult) -> list[Step]:
    clause, kind = cargo.steps[0].clause, "steel products" if cargo.kind == "steel" else "bulk cargo"
    return [
        Step(
            "ρ_c",
            cargo.density_t_m3,
            "t/m³",
            clause,
            f"{kind}: perm = {cargo.permeability:g}, F = {cargo.F:g}",
        )
    ]


def _cargo_steps(cargo: CargoResult, volume: VolumeCurve) -> Iterator[Step]:
    for step in cargo.steps:
        if step.symbol == "V" and not cargo.hold_full:
            upper, working = volume_segment(volume, cargo.h1_m), Working()
            (h_a, h_b), (V_a, V_b) = (
                row[upper - 1 : upper + 1] for row in (volume.heights_m, volume.volumes_m3)
            )
            points = {"V_a": V_a, "V_b": V_b, "h_a": h_a, "h_b": h_b}
            working.work(step.symbol, step.unit, step.clause, interpolated_volume, h1=cargo.h1_m, **points)
            yield replace(working.steps[0], value=step.value)
        elif step.unit == "t":
            yield replace(step, value=math.floor(10 * step.value) / 10)
        else:
            yield step


def _volume_table(volume: VolumeCurve) -> Table:
    points: Sequence[tuple[str, str]] = [
        (f"{h:.3f}", f"{V:.1f}") for h, V in zip(volume.heights_m, volume.volumes_m3, strict=True)
    ]
    length = max(-(-len(points) // _VOLUME_COLUMNS), min(len(points), 4))
    count = -(-len(points) // length)
    padded = [*points, *[("", "")] * (length * count - len(points))]
    rows = [Row([cell for point in padded[row::length] for cell in point]) for row in range(length)]
    caption = "Hold volume up to a height above the inner bottom, straight between the points"
    return Table(("h, m", "V, m³") * count, rows, range(2 * count), caption, strong=range(0, 2 * count, 2))
