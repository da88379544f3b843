"""A solver's mesh and its load cases as a Nastran deck, in the model's own units, axes and ids."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ...calc.arrays import Floats, Ints, Mask
from ...calc.fe.connections import GROUND
from ...calc.fe.constraints import tie_terms
from ...calc.fe.mesh import Mesh
from ...calc.fe.shells import flatten
from ...calc.messages import HoldcheckError
from ...extractor.fe.building import Frame
from ...version import VERSION

SUPPORT_SET = 9000  # case n has the load set 9000 + n, clear of the sets that a model usually brings
HIGHEST_ID = 99_999_999
OWN_IDS = 1_000_000  # below the highest id, kept for the links and springs that are numbered here
FIELD, FIELDS_IN_A_LINE = 16, 4  # Nastran's large format
LABEL_LENGTH = 50
NO_COMPONENT = 1e-9  # of a spring's direction
Card = list[Any]


@dataclass(frozen=True)
class DeckCase:
    """`pressure` (m,) acts downwards on the plan area of each shell, in N/mm². `forces` (n, 3) are in N."""

    name: str
    pressure: Floats
    forces: Floats | None = None


def deck_text(
    title: str,
    mesh: Mesh,
    frame: Frame,
    cases: Sequence[DeckCase],
    *,
    include_note: str = "",
    with_supports: bool = True,
) -> str:
    """Subcase n is case n. Pads and gaps are written as linear, so they carry tension too.

    With an `include_note`, the grids, shells and beams are left out for the user to include, and the note
    says how. The mesh's links and springs are always written: take out those that the user's own deck brings.
    """
    writer = _Cards(mesh, frame)
    cards = [] if include_note else [*writer.grids(), *writer.shells(), *writer.beams()]
    cards += [*writer.links(), *writer.ties(), *writer.springs()]
    cards += writer.supports() if with_supports else ()
    lines = [f"$ {title}, written by holdcheck {VERSION}", "SOL 101", "CEND", "ECHO = NONE"]
    lines += [f"{name}(PLOT) = ALL" for name in ("DISPLACEMENT", "SPCFORCES", "STRESS")]
    lines.append(f"SPC = {SUPPORT_SET}" if with_supports else "$ Select the model's supports here: SPC = n")
    if any(card[0] == "MPC" for card in cards):
        lines.append(f"MPC = {SUPPORT_SET}")
    for number, case in enumerate(cases, 1):
        label = " ".join(re.findall(r"[A-Za-z0-9]+", case.name))[:LABEL_LENGTH]
        lines += [f"$ Case {number}: {ascii(case.name)}", f"SUBCASE {number}", f"  LABEL = {number} {label}"]
        lines.append(f"  LOAD = {SUPPORT_SET + number}")
        cards += writer.loads(SUPPORT_SET + number, case)
    lines += ["BEGIN BULK", "PARAM,POST,-1"]
    if include_note:
        lines.append(f"$ The model is not written: {include_note}")
    return "\n".join([*lines, *map(_card_text, cards), "ENDDATA\n"])


def _card_text(card: Card) -> str:
    name, *values = card
    while values[-1] is None:
        values.pop()
    fields = [_field_text(value).rjust(FIELD) for value in values]
    lines = ["".join(fields[at : at + FIELDS_IN_A_LINE]) for at in range(0, len(fields), FIELDS_IN_A_LINE)]
    if len(lines) % 2:  # large lines come in pairs
        lines.append("")
    return "\n".join((f"{'*' if at else name + '*':8}{line}").rstrip() for at, line in enumerate(lines))


def _field_text(value: Any) -> str:
    """A real number needs its point. Nine digits fit into a field with any exponent."""
    if not isinstance(value, float):
        return "" if value is None else str(value)
    digits, mark, exponent = f"{value + 0.0:.9G}".partition("E")
    return f"{digits if '.' in digits else digits + '.'}{mark}{exponent}"


class _Cards:
    def __init__(self, mesh: Mesh, frame: Frame) -> None:
        self.mesh, self.frame, self.mm = mesh, frame, frame.mm_per_unit
        self.node_ids, self.beam_ids = mesh.node_ids, mesh.beams.ids
        self.spare_ids = count(HIGHEST_ID, -1)
        # Some formats number beams and shells separately.
        if len(np.setdiff1d(self.beam_ids, mesh.shells.ids)) < len(self.beam_ids):
            self.beam_ids = mesh.shells.ids.max() + 1 + np.arange(len(mesh.beams))
        for name, ids in (("node", self.node_ids), ("element", np.append(mesh.shells.ids, self.beam_ids))):
            if len(np.unique(ids)) < len(ids) or not 0 < ids.min() <= ids.max() < HIGHEST_ID - OWN_IDS:
                raise HoldcheckError(f"{mesh.name}: its {name} ids do not fit a Nastran deck. Renumber them.")
        steels = [np.column_stack([kind.modulus, kind.poisson]) for kind in (mesh.shells, mesh.beams)]
        self.materials, numbers = _kinds(np.vstack(steels))
        self.shell_material, self.beam_material = np.split(numbers, [len(mesh.shells)])

    def grids(self) -> Iterator[Card]:
        used = self.mesh.used_nodes()
        points = self.mesh.nodes[used] @ self.frame.axes / self.mm + self.frame.origin
        for number, point in zip(self.node_ids[used].tolist(), points.tolist(), strict=True):
            yield ["GRID", number, None, *point]
        for number, (modulus, poisson) in enumerate(self.materials, 1):
            yield ["MAT1", number, modulus / self.frame.mpa_per_unit, None, poisson]

    def shells(self) -> Iterator[Card]:
        shells = self.mesh.shells
        kinds, kind = _kinds(
            np.column_stack([self.shell_material, shells.thickness / self.mm, shells.bending])
        )
        for number, (material, t, bending) in enumerate(kinds, 1):
            plate = [int(material), None if bending == 1 else bending, int(material)] if bending else []
            yield ["PSHELL", number, int(material), t, *plate]
        columns = (shells.ids, kind, self.node_ids[shells.nodes], shells.offset / self.mm)
        for number, pid, nodes, offset in zip(*(column.tolist() for column in columns), strict=True):
            name, corners = ("CTRIA3", nodes[:3]) if nodes[2] == nodes[3] else ("CQUAD4", nodes)
            yield [name, number, pid, *corners, None, offset or None]

    def beams(self) -> Iterator[Card]:
        beams, first = self.mesh.beams, len(self.mesh.shells)
        moments = np.column_stack([beams.i1, beams.i2, beams.torsion, beams.i12]) / self.mm**4
        table = np.column_stack([self.beam_material, beams.area / self.mm**2, moments, beams.shear_factor])
        kinds, kind = _kinds(table)
        for number, (material, area, i1, i2, J, i12, k) in enumerate(kinds, first + 1):
            if i1 or i2:
                yield ["PBAR", number, int(material), area, i1, i2, J, *[None] * 10, k, k, i12]
            else:
                yield ["PROD", number, int(material), area, J]
        heads = np.column_stack([self.beam_ids, first + kind, self.node_ids[beams.nodes]]).tolist()
        vectors = (beams.orientation @ self.frame.axes).tolist()
        offsets = (beams.offsets @ self.frame.axes / self.mm).reshape(-1, 6).tolist()
        for head, is_rod, vector, offset, pins in zip(
            heads, beams.is_rod, vectors, offsets, beams.pins, strict=True
        ):
            if is_rod:
                yield ["CROD", *head]
            else:
                released = (_digits(np.flatnonzero(end)) or None for end in (pins[:6], pins[6:]))
                yield ["CBAR", *head, *vector, None, *released, *offset]

    def links(self) -> Iterator[Card]:
        for link in self.mesh.links:
            master, slaves = int(self.node_ids[link.master]), self.node_ids[link.slaves].tolist()
            yield ["RBE2", next(self.spare_ids), master, self._components(link.dofs), *slaves]
        for average in self.mesh.averages:
            card = ["RBE3", next(self.spare_ids), None, int(self.node_ids[average.node])]
            card.append(self._components(average.dofs))
            for weight in np.unique(average.weights).tolist():
                card += [weight, 123, *self.node_ids[average.others[average.weights == weight]].tolist()]
            yield card

    def springs(self) -> Iterator[Card]:
        """A spring that joins more than one freedom at each end acts on a scalar point, tied to its stretch."""
        springs, axes = self.mesh.springs, self.frame.axes
        directions = (springs.directions.reshape(-1, 2, 2, 3) @ axes / [[1], [self.mm]]).reshape(-1, 2, 6)
        directions = directions * [[-1], [1]] * (springs.nodes != GROUND)[:, :, None]
        rates = springs.stiffness * self.mm / self.frame.newtons_per_unit
        for nodes, both, rate in zip(
            self.node_ids[springs.nodes].tolist(), directions, rates.tolist(), strict=True
        ):
            ends, freedoms = np.nonzero(np.abs(both) > NO_COMPONENT * np.abs(both).max())
            factors = both[ends, freedoms].tolist()
            points = [(nodes[end], int(freedom) + 1) for end, freedom in zip(ends, freedoms, strict=True)]
            number = next(self.spare_ids)
            if len(points) == 1 or (ends.tolist() == [0, 1] and np.isclose(factors[0], -factors[1])):
                yield ["CELAS2", number, rate * factors[0] ** 2, *points[0], *(points[1:] or [()])[0]]
                continue
            terms = [
                (number, 0, -1.0),
                *((*point, factor) for point, factor in zip(points, factors, strict=True)),
            ]
            yield from (["SPOINT", number], _equation(terms), ["CELAS2", number, rate, number, 0])

    def ties(self) -> Iterator[Card]:
        """One equation for each freedom. The frame's axes must lie along the model's."""
        ties, order = self.mesh.ties, self.frame.freedom_order
        signs = np.tile(np.sign(self.frame.axes[range(3), order[:3]]), 2)
        scale = signs * np.repeat([self.mm, 1.0], 3)  # the mesh's freedom, for a unit of the model's
        factors = tie_terms(self.mesh) * scale / scale[:, None, None]
        for tie, freedom in np.argwhere(ties.dofs).tolist():
            own, hosts = factors[tie, freedom], self.node_ids[ties.hosts[tie]].tolist()
            terms = [(int(self.node_ids[ties.nodes[tie]]), int(order[freedom]) + 1, -1.0)]
            for host, source in np.argwhere(np.abs(own) > NO_COMPONENT).tolist():
                terms.append((hosts[host], int(order[source]) + 1, float(own[host, source])))
            yield _equation(terms)

    def supports(self) -> Iterator[Card]:
        fixed = self.mesh.fixed & self.mesh.used_nodes()[:, None]
        for node in np.flatnonzero(fixed.any(axis=1)):
            yield ["SPC1", SUPPORT_SET, self._components(fixed[node]), int(self.node_ids[node])]

    def loads(self, sid: int, case: DeckCase) -> Iterator[Card]:
        """A PLOAD4 with a direction acts on the true area, so a sloping plate gets less than its plan."""
        pressed = self.mesh.shells.take(case.pressure != 0)
        level = np.abs(flatten(self.mesh.nodes, pressed).axes[:, 2, 2])
        pressures = case.pressure[case.pressure != 0] * level / self.frame.mpa_per_unit
        down = (-self.frame.axes[2]).tolist()
        for number, pressure in zip(pressed.ids.tolist(), pressures.tolist(), strict=True):
            yield ["PLOAD4", sid, number, pressure, *[None] * 5, 0, *down]
        if case.forces is not None:
            for node in np.flatnonzero(case.forces.any(axis=1)):
                force = case.forces[node] @ self.frame.axes / self.frame.newtons_per_unit
                yield ["FORCE", sid, int(self.node_ids[node]), 0, 1.0, *force.tolist()]

    def _components(self, marked: Mask) -> int:
        return _digits(self.frame.freedom_order[marked])


def _equation(terms: Sequence[tuple[int, int, float]]) -> Card:
    """An MPC from grid, component and factor. Its first freedom depends on the others."""
    card: Card = ["MPC", SUPPORT_SET]
    for at, term in enumerate(terms):
        card += [*term, None, None] if at % 2 else term
    return card


def _digits(freedoms: Ints) -> int:
    """Nastran's list of components, from freedoms that are counted from 0."""
    return int("".join(map(str, np.sort(freedoms) + 1)) or 0)


def _kinds(table: np.ndarray) -> tuple[list[list[float]], Ints]:
    """The distinct rows, and the number of each row's kind, from 1."""
    kinds, kind = np.unique(table, axis=0, return_inverse=True)
    return kinds.tolist(), kind.ravel() + 1
