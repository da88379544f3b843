"""The generator's front door: a design as parts, as a model, and as the ship file that goes with it."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from ...extractor.model import Model
from .assembly import GRADES, assemble
from .bulkheads import bulkheads
from .design import Design
from .double_bottom import centreline, double_bottom
from .fittings import fitted
from .habits import ModelledLayout, modelled
from .hull import wing
from .layout import SAME_M, Layout
from .meshing import mesh_parts
from .parts import Part, Plate, Trace
from .practice import Practice
from .relief import Relief

PANAMAX = Design()
COARSE = Practice()
CARGOES = (
    {"name": "iron ore", "density_t_m3": 3.0, "permeability": 0.3},
    {"name": "cement", "density_t_m3": 1.3, "permeability": 0.3},
    {"name": "steel coils", "kind": "steel"},
)


def _parts(layout: Layout, sides: tuple[int, ...]) -> list[Part]:
    builders = (double_bottom, wing, bulkheads)
    parts = [part for side in sides for make in builders for part in make(layout, side)]
    return fitted(layout, [*centreline(layout), *parts], sides)


def structure(design: Design) -> tuple[list[Plate], list[Trace]]:
    """The whole ship as a CAD model holds it: gross plates with true openings, and stiffener traces."""
    layout = Layout(design)
    if Relief(layout).seams:
        raise ValueError("Ramps, steps, camber and bent knuckles are built in meshes only. Use `build`.")
    parts = _parts(layout, (1, -1))
    return [p for p in parts if isinstance(p, Plate)], [p for p in parts if isinstance(p, Trace)]


def build(design: Design = PANAMAX, practice: Practice = COARSE) -> Model:
    """The FE model. Each group is named for its role, so that a test can find any element."""
    layout = ModelledLayout(design, practice)
    pieces = mesh_parts(layout, modelled(layout, _parts(layout, practice.sides), practice), practice)
    if (relief := Relief(layout)).seams:
        pieces = [replace(piece, nodes=relief.raised(piece.nodes)) for piece in pieces]
    return assemble(pieces, practice)


def ship_file(design: Design = PANAMAX, practice: Practice = COARSE) -> dict[str, Any]:
    """The tables of the ship file: only what the model cannot show."""
    layout = Layout(design)
    model: dict[str, Any] = {}
    if practice.grades_known:
        model["yield_mpa"] = {str(i): stress for i, stress in enumerate(GRADES, 1)}
    if practice.deducted_mm:
        model["thickness_deducted_mm"] = practice.deducted_mm
    if practice.extent != "full" and practice.centreline_known:
        model["centreline_thickness"] = "half" if practice.halve_centreline else "full"
    if practice.forward.startswith("-"):
        model["forward"] = practice.forward
    holds = [
        {"number": number, "x_m": _model_x((hold[0] + hold[-1]) / 2, practice)}
        for number, hold in enumerate(layout.holds[::-1], design.foremost_number)
    ]
    tables = {
        "ship": {key: getattr(design, key) for key in ("rule", "deadweight_t", "freeboard_type")},
        "model": model,
        "hold": holds,
        "cargo": [dict(cargo) for cargo in CARGOES],
    }
    if practice.openings == "ship file" or practice.manholes_given:
        tables["opening"] = opening_tables(design, practice)
    if practice.smeared:
        tables["member"] = _s1_tables(layout, practice)
    return tables


def _s1_tables(layout: Layout, practice: Practice) -> list[dict[str, Any]]:
    """s1 of every floor, from the drawings."""
    tables = []
    for x in (x for hold in layout.holds for x in hold[1:-1]):
        gaps = [layout.knuckle(x) - y for y in layout.longitudinals_at(x) + layout.girders_at(x)]
        s1 = min(gap for gap in gaps if gap > SAME_M)
        tables.append({"member": "floor", "x_m": [_model_x(x, practice)], "s1_m": round(s1, 4)})
    return tables


def _model_x(x: float, practice: Practice) -> float:
    return round(x + practice.shift_m[0], 4)


def opening_tables(design: Design, practice: Practice = COARSE) -> list[dict[str, Any]]:
    """Every manhole of the complete holds as [[opening]] tables."""
    layout, places = Layout(design), defaultdict(list)
    for web in (*layout.floors.values(), *layout.girders.values()):
        for hole in web.manholes:
            x, y = (web.at_m, hole.u_m) if web.member == "floor" else (hole.u_m, web.at_m)
            if any(hold[0] < x < hold[-1] for hold in layout.holds):
                y = y if web.member == "floor" else layout.girder_y(y, x)
                places[web.member, y, hole.width_mm, hole.height_mm, hole.z_m, hole.shape].append(x)
    return [
        {"member": member, "y_m": [abs(y)], "x_m": [_model_x(x, practice) for x in xs]}
        | {"width_mm": width, "height_mm": height, "z_m": z, "shape": shape}
        | ({"side": "port" if y > 0 else "starboard"} if y else {})
        for (member, y, width, height, z, shape), xs in places.items()
    ]
