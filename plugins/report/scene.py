"""The double bottom as data for the page's 3-D view.

It is drawn from panels and plates, so its size does not grow with the mesh. Lengths are in m, on ship axes.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
import shapely
from matplotlib.colors import to_hex

from ...calc.flooded_hold import HoldResult
from ...calc.shear import CutResult
from ...extractor.cuts import bay_panels
from ...extractor.roles import ROLE_NAMES, Role
from ...extractor.segments import polygons
from ...extractor.structure import HoldStructure, Member
from ...extractor.tolerances import NOISE
from ...extractor.web import Panel, Plate, Web
from ..assessment import Assessment
from ..plots.style import PALE, ROLE_COLOURS, SEQUENTIAL
from .document import id_ranges, printable
from .ends import End, describe_opening, ends_of, part_key

_LOSS_BANDS = 6
_MOST_THICKNESSES = 16
Json = dict[str, Any]


@dataclass(frozen=True)
class _Piece:
    """One plate within one panel, with the values by which it is coloured."""

    part: int
    rings: list[list[list[float]]]
    role: Role
    thickness_mm: float
    lost_kN: float | None


def scene_of(result: Assessment) -> Json:
    """For each hold: its `parts` (panels, with their facts), the `pieces` that draw them, and colour `modes`."""
    structures = result.structure.holds if result.structure else ()
    return {"holds": [_hold(index, result.holds[index], found) for index, found in enumerate(structures)]}


def _hold(index: int, hold: HoldResult, structure: HoldStructure) -> Json:
    parts: list[Json] = []
    pieces: list[_Piece] = []
    ends, cuts, labels = list(ends_of(hold)), [], []
    for member in structure.members:
        web = member.web
        own = [end for end in ends if (end.kind, end.member.name) == (web.member, member.name)]
        for panel, end, cells in _cells(member, own):
            lost = (
                end.critical.lost_kN if end and end.critical and panel.name in end.critical.panels else None
            )
            largest = max((shape for shape, _ in cells), key=shapely.area)
            spot = shapely.get_coordinates(shapely.maximum_inscribed_circle(largest, 0.02))[0]
            pieces += [
                _Piece(len(parts), _rings(web, shape), _role(member), plate.thickness_mm, lost)
                for shape, plate in cells
            ]
            parts.append(
                {
                    "key": part_key(index, panel.name) if panel.name else "",
                    "member": part_key(index, member.name),
                    "title": printable(f"Panel {panel.name}" if panel.name else f"A panel of {member.name}"),
                    "facts": list(_facts(member, panel, [plate for _, plate in cells], end)),
                    "floor": web.member == "floor",
                    "spot": _rounded([web.point(*spot)])[0],
                    "rings": _rings(web, panel.shape),
                }
            )
        cuts += [line for end in own for cut in end.cuts.values() for line in _cut_lines(web, cut)]
        if member.status == "counted":
            u = web.field.bounds[2 if web.member == "floor" else 0]
            labels.append([printable(member.name), _rounded([web.point(u, web.field.bounds[3])])[0]])
    modes, shades = zip(_by_role(pieces), _by_thickness(pieces), _by_loss(pieces), strict=True)
    return {
        "name": hold.name,
        "parts": parts,
        "pieces": [[piece.part, piece.rings, *shade] for piece, *shade in zip(pieces, *shades, strict=True)],
        "modes": modes,
        "cuts": cuts,
        "labels": labels,
    }


def _cells(
    member: Member, ends: Sequence[End]
) -> Iterator[tuple[Panel, End | None, list[tuple[Any, Plate]]]]:
    """Each panel, the end in whose outer bay it lies, and its plating. A web that does not count is one panel."""
    web = member.web
    named = [
        (p, end) for end in ends if end.side in member.bays for p in bay_panels(web, member.bays[end.side])
    ]
    taken = {id(panel.shape) for panel, _ in named}
    whole = (Panel(shape, math.nan) for shape in polygons(web.field))
    rest = [
        (p, None) for p in (web.panels if member.status == "counted" else whole) if id(p.shape) not in taken
    ]
    plates = np.array([plate.shape for plate in web.plates], dtype=object)
    tree = shapely.STRtree(plates)
    for panel, end in [*named, *rest]:
        near = tree.query(panel.shape)
        cells = [
            (shape, web.plates[row])
            for row, overlap in zip(near, shapely.intersection(plates[near], panel.shape), strict=True)
            for shape in polygons(overlap)
            if shape.area > NOISE * shape.length
        ]
        if cells:
            yield panel, end, cells


def _rounded(points: Any) -> list[list[float]]:
    return np.round(points, 3).tolist()


def _rings(web: Web, shape: Any) -> list[list[list[float]]]:
    """The outline, then the holes, each closed."""
    rings = []
    for ring in shapely.get_rings(shapely.get_parts(shapely.simplify(shape, 2 * NOISE))):
        u, z = shapely.get_coordinates(ring).T
        offset = np.interp(u, *web.path.T)
        rings.append(_rounded(np.column_stack((offset, u, z) if web.member == "floor" else (u, offset, z))))
    return rings


def _cut_lines(web: Web, cut: CutResult) -> Iterator[list[list[float]]]:
    for strip in cut.strips:
        if cut.position_m is not None and strip.z_m is not None:
            heights = (strip.z_m, strip.z_m + strip.height_mm / 1000)
            yield _rounded([web.point(cut.position_m, z) for z in heights])


def _role(member: Member) -> Role:
    counted = Role.FLOOR if member.web.member == "floor" else Role.GIRDER
    return {"counted": counted, "support": Role.SUPPORT, "not counted": Role.NOT_COUNTED}[member.status]


def _facts(
    member: Member, panel: Panel, plates: Sequence[Plate], end: End | None
) -> Iterator[tuple[str, str]]:
    """Labels are symbols; values are plain text."""
    if end:
        yield "Member", printable(f"{end.kind} {end.member.name}, outer bay at the {end.side} end")
    elif member.status == "counted":
        yield "In the rule", printable("; ".join(filter(None, ("no: outside the outer bays", member.reason))))
    else:
        yield "Not counted", printable(member.reason)
    steels = (f"{p.thickness_mm:.4g} mm, {p.yield_mpa:.0f} N/mm²" for p in plates if p.thickness_mm > 0)
    yield "t, σ_F", "; ".join(dict.fromkeys(steels)) or "not given"
    if panel.spacing_mm > 0:
        yield "s", f"{panel.spacing_mm:.0f} mm"
    if end:
        yield from _cut_facts(end, panel)
    yield "Elements", id_ranges(member.web.elements.ids_at(panel.shape))


def _cut_facts(end: End, panel: Panel) -> Iterator[tuple[str, str]]:
    for symbol, cut in end.cuts.items():
        if any(strip.panel == panel.name for strip in cut.strips):
            yield symbol, f"{cut.strength_kN:.1f} kN at {end.position(cut.position_m)}, η = {cut.eta:.3g}"
            yield symbol.replace("S", "A").replace("1", "").replace("2", ",h"), f"{cut.area_mm2:.0f} mm²"
            yield "τ_a", f"{cut.tau_a_mpa:.1f} N/mm² ({', '.join(sorted({s.limit for s in cut.strips}))})"
            if cut.opening:
                yield "Opening", describe_opening(cut.opening)
            yield "On the cut", id_ranges(i for strip in cut.strips for i in strip.element_ids)
    if (critical := end.critical) and panel.name in critical.panels:
        yield "Critical", f"rank {critical.rank}: {critical.lost_kN:.0f} kN lost; {critical.cause}"


def _mode(name: str, legend: Sequence[tuple[str, str]]) -> Json:
    return {"name": name, "legend": legend}


def _ramp(name: str, count: int, start: float = 0.0) -> list[str]:
    return [to_hex(colour) for colour in matplotlib.colormaps[name](np.linspace(start, 1, count))]


def _by_role(pieces: Sequence[_Piece]) -> tuple[Json, list[int]]:
    """A colour mode, and each piece's line in its legend."""
    roles = sorted({piece.role for piece in pieces})
    legend = [(ROLE_COLOURS[role], ROLE_NAMES[role]) for role in roles]
    return _mode("role", legend), [roles.index(piece.role) for piece in pieces]


def _by_thickness(pieces: Sequence[_Piece]) -> tuple[Json, list[int]]:
    values = np.round([piece.thickness_mm for piece in pieces], 1)
    known = np.unique(values[values > 0])
    bands = np.array_split(known, min(len(known), _MOST_THICKNESSES))
    names = [" to ".join(dict.fromkeys(f"{t:g}" for t in band[[0, -1]])) + " mm" for band in bands]
    legend = [*zip(_ramp(SEQUENTIAL, len(bands), 0.1), names, strict=True)]
    lines = np.where(values > 0, np.searchsorted([band[-1] for band in bands], values), len(bands))
    return _mode(
        "gross thickness", legend + [(PALE, "not given")] * int(lines.max() == len(bands))
    ), lines.tolist()


def _by_loss(pieces: Sequence[_Piece]) -> tuple[Json, list[int]]:
    greatest = max(piece.lost_kN or 0 for piece in pieces)
    step = 50 * max(math.ceil(greatest / _LOSS_BANDS / 50), 1)
    count = max(math.ceil(greatest / step), 1)
    names = [f"{step * band} to {step * (band + 1)} kN" for band in range(count)]
    legend = [*zip(_ramp("YlOrRd", count, 0.15), names, strict=True), (PALE, "not a critical panel")]
    lines = [count if p.lost_kN is None else min(int(p.lost_kN / step), count - 1) for p in pieces]
    return _mode("lost capacity", legend), lines
