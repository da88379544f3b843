"""The rule's load cases, as pressure on the top plating and forces at nodes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Literal, Protocol

import numpy as np

from ..arrays import Floats, Ints
from ..messages import HoldcheckError
from . import cargo
from .edition import LoadKind
from .measured import MeasuredCover
from .members import Role, place
from .particulars import PointLoad, Stack
from .site import Site
from .weather import G

Source = Literal["weather", "cargo", "point", "containers"]
FOOT_LENGTH_M = {20: 5.853, 40: 11.985, 45: 13.509}  # between the centres of corner fittings, ISO 668
OVER_EDGE_MM = 150.0  # a foot this far beyond the top plating still stands on it
EVEN_PRESSURE = 1.002  # a pressure that nowhere exceeds this much of its mid-length value is even
MAX_CASES, MAX_POINTS = 300, 5000
MAX_NODE_CASES = 20_000_000  # each takes about 300 bytes


@dataclass(frozen=True)
class LoadCase:
    """`pressures` act downwards on the plan of each leaf, in kN/m². `forces` are in kN, by node row.

    `graded` replaces the pressures by one for each shell.
    """

    name: str
    kind: LoadKind
    source: Source
    pressures: tuple[float, ...] = ()
    forces: dict[int, Floats] = field(default_factory=dict)
    partial: bool = False
    cargo_t: float = 0.0
    graded: Floats | None = None

    @property
    def is_concentrated(self) -> bool:
        return self.source in ("point", "containers")

    @property
    def is_lashed(self) -> bool:
        """Whether anti-lifting devices hold the cover down. In the other cases its pads only push."""
        return self.source == "containers"

    def pressure(self, leaves: Sequence[Ints], role: Ints) -> Floats:
        """Per shell, in kN/m², from the shells of each leaf and the role of each shell."""
        if self.graded is not None:
            return self.graded
        pressure = np.zeros(len(role))
        for leaf, value in zip(leaves, self.pressures, strict=False):
            pressure[leaf] = value
        return pressure * (role == Role.TOP)


@dataclass(frozen=True)
class Foot:
    """A place on the top plating, as the nodes round it and their shares of a force there."""

    x_mm: float
    y_mm: float
    nodes: Ints
    shares: Floats
    on_bare_plate: Floats | None = None  # where it stands, if no stiffener or web is below


class Nodes(Protocol):
    """Tells which nodes of the model take a force."""

    def foot(self, x_mm: float, y_mm: float) -> Foot | None:
        """None off the top plating."""
        ...

    def nearest_node(self, point: Floats) -> tuple[int, Floats]:
        """Its row and its position."""
        ...


@dataclass(frozen=True)
class PlacedStack:
    """A stack with the feet that stand on the cover. Positions are in the cover's mm."""

    stowage: str
    size_ft: int
    x_mm: float
    y_mm: float
    mass_t: float
    h_m: float
    b: float
    length_m: float
    a_v: float
    forces: cargo.CornerForces
    feet: tuple[Foot, ...]

    @property
    def shared(self) -> bool:
        return len(self.feet) < 4


@dataclass(frozen=True)
class Loading:
    cases: tuple[LoadCase, ...]
    stacks: tuple[PlacedStack, ...]
    on_bare_plate: tuple[Floats, ...]  # where feet and point loads have no stiffener or web below


def make_load_cases(site: Site, nodes: Nodes) -> Loading:
    """Weather first; then distributed cargo, point loads and each stowage of containers."""
    file, deck = site.given, _TopPlating(site.cover, nodes)
    if sum(len(t.x_m) * len(t.y_m) for t in (*file.stack, *file.point_load)) > MAX_POINTS:
        raise HoldcheckError(
            f"The cover file places over {MAX_POINTS} stacks and point loads. Is it one cover?"
        )
    if site.cover.mirrors and (file.stack or file.hull_force):
        raise HoldcheckError(
            f"{site.cover.name}: is cut at a plane of symmetry, but the loads of [[stack]] and "
            "[[hull_force]] are not symmetric. Model the whole cover."
        )
    static = file.ship.edition.rule == "S21" if file.cargo.static_cases is None else file.cargo.static_cases
    cases = [*_pressure_cases(site, static), *_point_cases(site, deck, static)]
    stacks = [stack for i, table in enumerate(file.stack, 1) for stack in _place(site, deck, table, i)]
    stowages = {
        name: [s for s in stacks if s.stowage == name] for name in dict.fromkeys(s.stowage for s in stacks)
    }
    for name, stowed in stowages.items():
        _refuse_overlaps(name, stowed)
        cases += _container_cases(site, name, [[stack] for stack in stowed], static)
    if file.cargo.mixed_stowage:
        cases += _container_cases(site, "mixed stowage", _mixed(stacks), static)
    for pattern in file.pattern:
        for y in pattern.empty_y_m:
            if not any(abs(stack.y_mm / 1000 - y) < cargo.SAME_ROW_M for stack in stacks):
                raise HoldcheckError(f"[[pattern]] {pattern.name!r}: no stack stands at y = {y:g} m.")
    cases += list(_with_hull_forces(site, nodes, cases))
    if len(cases) > (most := min(MAX_CASES, MAX_NODE_CASES // site.cover.nodes)):
        raise HoldcheckError(
            f"The cover file makes {len(cases)} load cases; {most} is the limit for this model. Check the "
            "stowages in separate runs."
        )
    return Loading(tuple(cases), tuple(stacks), tuple(deck.on_bare_plate))


def _pressure_cases(site: Site, static: bool) -> Iterator[LoadCase]:
    """Each leaf takes the pressure at its own mid-length."""
    cover, middles = site.cover, [leaf.middle_x for leaf in site.cover.leaves]
    weather = LoadCase("weather", "weather", "weather", tuple(map(site.p_H, middles)))
    yield from _even_and_graded(cover, weather, site.p_H)
    if p_C := site.given.cargo.pressure_kN_m2:
        mass = p_C * float(cover.shells.loaded_area.sum()) / 1e6 / G
        moving = LoadCase(
            "distributed cargo", "dynamic", "cargo", tuple(map(site.p_L, middles)), cargo_t=mass
        )
        yield from _even_and_graded(cover, moving, site.p_L)
        if static:
            yield LoadCase("distributed cargo, static", "static", "cargo", (p_C,) * len(middles))


def _even_and_graded(
    cover: MeasuredCover, even: LoadCase, at: Callable[[float], float]
) -> Iterator[LoadCase]:
    """The rule takes x at each member's middle, so a girder near the ship's end gets more than the mean."""
    yield even
    stations, station = np.unique(np.round(cover.shells.centre[:, 0]), return_inverse=True)
    graded = np.array([at(x) for x in stations.tolist()])[station] * (cover.shells.role == Role.TOP)
    if (
        graded > EVEN_PRESSURE * even.pressure([leaf.shells for leaf in cover.leaves], cover.shells.role)
    ).any():
        yield replace(even, name=f"{even.name}, varying with x", graded=graded)


class _TopPlating:
    """Places feet, and remembers those that stand on bare plating."""

    def __init__(self, cover: MeasuredCover, nodes: Nodes) -> None:
        self.cover, self.nodes = cover, nodes
        self.on_bare_plate: list[Floats] = []

    def foot(self, x_mm: float, y_mm: float) -> Foot | None:
        foot = self.nodes.foot(x_mm, y_mm)
        if foot and foot.on_bare_plate is not None:
            self.on_bare_plate.append(foot.on_bare_plate)
        return foot

    def missed(self, what: str, cure: str = "") -> HoldcheckError:
        (x_0, y_0), (x_1, y_1) = self.cover.bounds / 1000
        return HoldcheckError(
            f"{what} is off the top plating, which reaches from x = {x_0:.2f} to {x_1:.2f} m and from "
            f"y = {y_0:.2f} to {y_1:.2f} m in the model's own coordinates. Correct the position{cure}."
        )


def _add(forces: dict[int, Floats], foot: Foot, down: float, to_port: float = 0.0) -> None:
    for node, share in zip(foot.nodes.tolist(), foot.shares, strict=True):
        forces[node] = forces.get(node, 0) + share * np.array([0, to_port, -down])


def _point_cases(site: Site, deck: _TopPlating, static: bool) -> Iterator[LoadCase]:
    for name in dict.fromkeys(load.name for load in site.given.point_load):
        at_rest, moving, mass = {}, {}, 0.0
        for load in (load for load in site.given.point_load if load.name == name):
            for x, y in _with_images(site.cover, load):
                foot = deck.foot(1000 * x, 1000 * y)
                if foot is None:
                    raise deck.missed(f"[[point_load]] {name!r} at x = {x:g}, y = {y:g} m")
                _add(at_rest, foot, load.force_kN)
                _add(moving, foot, cargo.dynamic_load(load.force_kN, site.a_v(foot.x_mm)))
                mass += load.force_kN / G
        yield LoadCase(name, "dynamic", "point", forces=moving, cargo_t=mass)
        if static:
            yield LoadCase(f"{name}, static", "static", "point", forces=at_rest)


def _with_images(cover: MeasuredCover, load: PointLoad) -> list[tuple[float, float]]:
    """The places of a point load. On a model that was cut at a plane of symmetry, each has its image.

    A load on the plane is its own image, as the constraints mean, unless its force is said to be the full one.
    """
    places = [list(load.x_m), list(load.y_m)]
    for mirror in cover.mirrors:
        own = places[mirror.axis]
        on_plane = [value for value in own if mirror.has_image(value, [value])]
        own += [mirror.image(value) for value in own if not mirror.has_image(value, own)]
        if load.centreline_force != "full":
            own += on_plane
    return list(product(places[0], places[1]))


def _place(site: Site, deck: _TopPlating, table: Stack, number: int) -> Iterator[PlacedStack]:
    mass, h_m = table.mass_t or sum(table.tiers_t), table.centre_height_m
    if h_m is None:
        heights = [table.foot_height_m + (i + 0.5) * table.tier_height_m for i in range(len(table.tiers_t))]
        h_m = cargo.stack_centre_height(table.tiers_t, heights)
    length, width = table.foot_length_m or FOOT_LENGTH_M[table.size_ft], table.foot_width_m
    for x, y in product(table.x_m, table.y_m):
        corners = product((x - length / 2, x + length / 2), (y - width / 2, y + width / 2))
        feet = tuple(filter(None, (deck.foot(1000 * cx, 1000 * cy) for cx, cy in corners)))
        if not feet or (len(feet) < 4 and not table.shared):
            what = f"[[stack]] no. {number}: a foot of the stack at x = {x:g}, y = {y:g} m"
            raise deck.missed(what, ", or set shared = true if it stands on stanchions or the next cover")
        a_v, stowage = site.a_v(1000 * x), table.stowage or f"{table.size_ft} ft"
        forces = cargo.corner_forces(mass, h_m, width, a_v)
        yield PlacedStack(
            stowage, table.size_ft, 1000 * x, 1000 * y, mass, h_m, width, length, a_v, forces, feet
        )


def _refuse_overlaps(name: str, stacks: list[PlacedStack]) -> None:
    centres = np.array([(stack.x_mm, stack.y_mm) for stack in stacks])
    close = np.triu(np.linalg.norm(centres[:, None] - centres, axis=2) < 1000 * cargo.SAME_ROW_M, 1)
    if close.any():
        x, y = centres[np.argwhere(close)[0, 0]] / 1000
        raise HoldcheckError(
            f"[[stack]]: two stacks of the stowage {name!r} stand at x = {x:g}, y = {y:g} m. Remove one, or "
            "give it a stowage of its own."
        )


def _mixed(stacks: list[PlacedStack]) -> list[list[PlacedStack]]:
    """Each long stack with the inner feet of the 20' stacks in its place: the rule's limits, all at once."""
    units = []
    for long in (stack for stack in stacks if stack.size_ft > 20):
        half = 500 * long.length_m
        inner = [
            replace(
                short, feet=tuple(f for f in short.feet if cargo.is_mid_foot(f.x_mm - long.x_mm, 2 * half))
            )
            for short in stacks
            if short.size_ft == 20
            and abs(short.y_mm - long.y_mm) < 1000 * cargo.SAME_ROW_M
            and abs(short.x_mm - long.x_mm) < half
        ]
        units.append([long, *inner])
    if not any(len(unit) > 1 for unit in units):
        raise HoldcheckError("mixed_stowage needs 20 ft and 40 ft [[stack]] tables for the same places.")
    return units


def _container_cases(
    site: Site, name: str, units: list[list[PlacedStack]], static: bool
) -> Iterator[LoadCase]:
    """A unit is the stacks that are loaded or left empty together."""
    y = [unit[0].y_mm / 1000 for unit in units]
    patterns = cargo.stowage_patterns(y, [unit[0].shared for unit in units])
    for extra in site.given.pattern:
        kept = (
            i for i in range(len(y)) if all(abs(y[i] - row) >= cargo.SAME_ROW_M for row in extra.empty_y_m)
        )
        if (loaded := frozenset(kept)) and loaded not in patterns.values():
            patterns[f"pattern {extra.name}"] = loaded
    motions = {
        "upright": 0,
        "heeled to port": 1,
        "heeled to starboard": -1,
        **({"static": 0} if static else {}),
    }
    for (pattern, loaded), (motion, low_side) in product(patterns.items(), motions.items()):
        forces: dict[int, Floats] = {}
        stacks = [stack for i in sorted(loaded) for stack in units[i]]
        for stack, foot in ((each, foot) for each in stacks for foot in each.feet):
            if not low_side:
                _add(forces, foot, stack.forces.P / (1 + stack.a_v if motion == "static" else 1))
            elif (foot.y_mm - stack.y_mm) * low_side > 0:
                _add(forces, foot, stack.forces.B_z, low_side * stack.forces.B_y)
            else:
                _add(forces, foot, stack.forces.A_z)
        kind: LoadKind = "static" if motion == "static" else "dynamic"
        mass = sum(stack.mass_t * len(stack.feet) / 4 for stack in stacks)
        # Emptying the shared stacks is meant to find the greatest load on the supports, so it gets no relief.
        partial = pattern not in ("full", "shared stacks empty")
        yield LoadCase(f"{name}, {pattern}, {motion}", kind, "containers", (), forces, partial, mass)


def _with_hull_forces(site: Site, nodes: Nodes, cases: list[LoadCase]) -> Iterator[LoadCase]:
    """Each case again. The forces come and go with the hull's bending, and must not relieve the cover."""
    pushes = {}
    for number, force in enumerate(site.given.hull_force, 1):
        point = np.array([force.x_m, force.y_m, force.z_m]) * 1000.0
        node, found = nodes.nearest_node(point)
        if np.linalg.norm(found - point) > 2 * OVER_EDGE_MM:
            raise HoldcheckError(
                f"[[hull_force]] no. {number}: no node at {place(point)}. The nearest is at {place(found)}."
            )
        pushes[node] = pushes.get(node, 0) + np.array([0, force.force_kN, 0])
    for case in cases if pushes else ():
        forces = case.forces | {node: case.forces.get(node, 0) + push for node, push in pushes.items()}
        yield replace(case, name=f"{case.name}, with hull forces", forces=forces)
