"""The net model and the rule's load cases as a Nastran deck, in the model's own units, axes and ids."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from pyNastran.bdf.field_writer_16 import print_card_16

from ....calc.messages import HoldcheckError, Notice
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.supports import used_nodes
from ....extractor.model import Floats, Ints
from ....version import VERSION
from ...hatch.elements import beam_offsets, shear_factor, shell_offsets
from ...hatch.load_cases import LoadCase
from ...hatch.solver import unsupported_features

DECK_NAME = "load_cases.bdf"
SUPPORT_SET = 9000  # case n has the load set 9000 + n, clear of the sets that a model usually brings
HIGHEST_ID = 99_999_999
Card = list[Any]


def deck_text(cover: Cover, cases: Sequence[LoadCase]) -> str:
    """Subcase n is load case n. A model that is not held whole is left for the user to include."""
    whole = not unsupported_features(cover)
    supported = whole or cover.supports.origin != "model"
    lines = [f"$ Hatch cover load cases, written by holdcheck {VERSION}", "SOL 101", "CEND", "ECHO = NONE"]
    lines += [f"{name}(PLOT) = ALL" for name in ("DISPLACEMENT", "SPCFORCES", "STRESS")]
    lines.append(f"SPC = {SUPPORT_SET}" if supported else "$ Select the model's supports here: SPC = n")
    for number, case in enumerate(cases, 1):
        label = " ".join(re.findall(r"[A-Za-z0-9]+", case.name))[:50]
        lines += [f"$ Case {number}: {ascii(case.name)}", f"SUBCASE {number}", f"  LABEL = {number} {label}"]
        lines.append(f"  LOAD = {SUPPORT_SET + number}")
    lines += ["BEGIN BULK", "PARAM,POST,-1"]
    if not whole:
        lines.append("$ The model is not written: INCLUDE its bulk data here, with net scantlings.")
    writer = _Cards(cover)
    cards = [*writer.grids(), *writer.shells(), *writer.beams()] if whole else []
    cards += [*writer.links(whole), *(writer.supports() if supported else ())]
    cards += [
        card for number, case in enumerate(cases, 1) for card in writer.loads(SUPPORT_SET + number, case)
    ]
    return "\n".join(lines) + "\n" + "".join(map(print_card_16, cards)) + "ENDDATA\n"


def deck_notices(cover: Cover) -> list[Notice]:
    if not (features := unsupported_features(cover)):
        return []
    text = f"{DECK_NAME} leaves out the model, which has {features}."
    return [Notice("deck-without-model", f"{text} Include your own bulk data in it, with net scantlings.")]


class _Cards:
    def __init__(self, cover: Cover) -> None:
        self.cover, self.mesh, model = cover, cover.mesh, cover.model
        self.mm, self.mpa = cover.mesh.mm_per_unit, cover.elasticity.stress_mpa
        self.node_ids, self.beam_ids = model.node_ids, model.beam_ids
        # Some formats number beams and shells separately.
        if np.isin(model.beam_ids, model.shell_ids).any():
            self.beam_ids = model.shell_ids.max() + 1 + np.arange(len(model.beam_ids))
        for name, ids in (("node", self.node_ids), ("element", np.append(model.shell_ids, self.beam_ids))):
            if len(np.unique(ids)) < len(ids) or not 0 < ids.min() <= ids.max() < HIGHEST_ID - 10_000:
                raise HoldcheckError(
                    f"{model.name}: its {name} ids do not fit a Nastran deck. Renumber them."
                )

    def _vector(self, vector: Floats, unit: float = 1.0) -> list[Any]:
        """From the ship's axes to the model's."""
        return (vector @ self.mesh.axes / unit + 0.0).tolist()

    def _components(self, marked: Ints) -> int:
        order = np.abs(self.mesh.axes).argmax(axis=1) + 1
        return int("".join(map(str, sorted(np.append(order, order + 3)[marked]))))

    def grids(self) -> Iterator[Card]:
        cover, used = self.cover, used_nodes(self.mesh, self.cover.supports.links)
        for number, point in zip(self.node_ids[used].tolist(), cover.model.nodes[used].tolist(), strict=True):
            yield ["GRID", number, None, *point]
        for group in np.union1d(cover.model.shell_group, cover.model.beam_group).astype(int).tolist():
            modulus = float(cover.elasticity.modulus[group]) / self.mpa
            yield ["MAT1", group + 1, modulus, None, float(cover.elasticity.poisson[group])]

    def shells(self) -> Iterator[Card]:
        cover, mesh = self.cover, self.mesh
        pairs = np.column_stack([cover.model.shell_group, cover.net.thickness / self.mm])
        kinds, kind = np.unique(pairs, axis=0, return_inverse=True)
        for number, (group, t) in enumerate(kinds.tolist(), 1):
            yield ["PSHELL", number, int(group) + 1, t, int(group) + 1, None, int(group) + 1]
        columns = (
            cover.model.shell_ids,
            kind.ravel() + 1,
            self.node_ids[mesh.shells],
            shell_offsets(cover) / self.mm,
        )
        for number, pid, nodes, offset in zip(*(column.tolist() for column in columns), strict=True):
            name, corners = ("CTRIA3", nodes[:3]) if nodes[2] == nodes[3] else ("CQUAD4", nodes)
            yield [name, number, pid, *corners, None, offset or None]

    def beams(self) -> Iterator[Card]:
        cover, mechanics, first = self.cover, self.cover.model.mechanics, len(self.mesh.shells) + 1
        for kind, index in zip(*np.unique(cover.beam_kind, return_index=True), strict=True):
            beam, head = cover.beams[kind], [first + int(kind), int(cover.model.beam_group[index]) + 1]
            area, section, k = (beam.section.area or 0.0) / self.mm**2, beam.section, shear_factor(beam)
            i1, i2, J, i12 = (
                (v or 0.0) / self.mm**4 for v in (section.i1, section.i2, section.torsion, section.i12)
            )
            yield (
                ["PROD", *head, area, J]
                if beam.is_rod
                else ["PBAR", *head, area, i1, i2, J, *[None] * 10, k, k, i12]
            )
        offsets = self._vector(beam_offsets(cover), self.mm)
        for i, nodes in enumerate(self.node_ids[self.mesh.beams].tolist()):
            head = [int(self.beam_ids[i]), first + int(cover.beam_kind[i]), *nodes]
            if cover.beam(i).is_rod or mechanics is None:
                yield ["CROD", *head]
            else:
                v = mechanics.beam_orientation[i].tolist()
                yield ["CBAR", *head, *v, None, None, None, *offsets[i][0], *offsets[i][1]]

    def links(self, whole: bool) -> Iterator[Card]:
        for number, link in enumerate(self.cover.supports.links):
            if whole or link.is_hinge:
                master, slaves = int(self.node_ids[link.master]), self.node_ids[link.slaves].tolist()
                yield [
                    "RBE2",
                    HIGHEST_ID - number,
                    master,
                    self._components(np.flatnonzero(link.dofs)),
                    *slaves,
                ]

    def supports(self) -> Iterator[Card]:
        fixed = self.cover.supports.fixed
        for node in np.flatnonzero(fixed.any(axis=1)):
            yield [
                "SPC1",
                SUPPORT_SET,
                self._components(np.flatnonzero(fixed[node])),
                int(self.node_ids[node]),
            ]

    def loads(self, sid: int, case: LoadCase) -> Iterator[Card]:
        """A PLOAD4 with a direction acts on the true area, so a sloping plate gets less than its plan."""
        pressure = case.pressure(self.cover) * np.abs(self.mesh.normal[:, 2]) / 1000 / self.mpa
        down = self._vector(-np.eye(3)[2])
        for shell in np.flatnonzero(pressure):
            yield [
                "PLOAD4",
                sid,
                int(self.cover.model.shell_ids[shell]),
                float(pressure[shell]),
                *[None] * 5,
                0,
                *down,
            ]
        for node, force in case.forces.items():
            if force.any():
                in_model = self._vector(1000 * force, self.mpa * self.mm**2)
                yield ["FORCE", sid, int(self.node_ids[node]), 0, 1.0, *in_model]
