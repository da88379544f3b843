"""What a solver needs beside the mesh: beam axes, offsets, restraints, springs and links."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....calc.fe.connections import Springs
from ....calc.messages import HoldcheckError
from ...model import Floats, Ints, Mask, Mechanics
from .. import limits, number_columns
from ..assembly import LISTED_IDS, Index, Rows
from . import connections
from .bulk import Bulk
from .cards import Card
from .connections import Connections, RigidLink, marked
from .properties import Properties
from .systems import Systems, by_system
from .tables import BARS, BLANK, ELEMENTS, offset_frames

CARDS = ("SPC", "SPC1", "SPCADD", "RBE2", "BAROR", "BEAMOR", *connections.CARDS)
# Skipped cards that carry stiffness or restraint: all elements but masses and dampers, and all links.
_STIFF = re.compile(
    r"C(?!ONM|MASS|DAMP|VISC|ORD|SET|AERO|HBDY|ONV|REEP|AMPB|SSCHD).*|R(B|ROD|SPLINE|SSCON|TRPLT|JOINT).*|MPC|GENEL|SPCD|SUPORT1?|DMIG|BCTSET|BGSET|BCTABLE"
)
_SELECTION = re.compile(rb"(?im)^[ \t]{0,80}SPC[ \t]{0,80}=[ \t]{0,80}(\d{1,18})")
_SQUARE = 1e-6  # a restraint this near a basic direction lies along it, but for rounding
_MEMBRANE = "PSHELL without bending stiffness"
_OWN_BENDING = "PSHELL with a bending stiffness of its own"


def selected_sets(control: bytes) -> set[int]:
    """The restraint sets that the case control asks for."""
    return {int(found) for found in _SELECTION.findall(control)}


def with_bar_defaults(beams: Rows, bulk: Bulk) -> Rows:
    """Fill blank fields from BAROR and BEAMOR."""
    for name in BARS:
        for card in bulk.named(f"{name[1:]}OR")[:1]:
            mine = beams["card"] == ELEMENTS.index(name)
            aimless = mine & np.isnan(beams["vector"]).all(1)
            frames = offset_frames(number_columns.column_of([card.word(7).encode()]))
            beams = beams.with_columns(
                pid=np.where(mine & (beams["pid"] == BLANK), card.integer(1, BLANK), beams["pid"]),
                vector=np.where(
                    aimless[:, None], [card.real(at) or 0.0 for at in (4, 5, 6)], beams["vector"]
                ),
                to_node=np.where(
                    aimless, card.word(4).isdigit() and not card.word(5) + card.word(6), beams["to_node"]
                ),
                frames=np.where(mine & (beams["frames"] == 0), frames, beams["frames"]),
            )
    return beams


@dataclass
class MechanicsReader:
    """`nodes` are in the basic system. Nothing here refuses a deck: a hold needs none of it."""

    bulk: Bulk
    nodes: Rows
    index: Index
    systems: Systems
    _unsupported: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _ranged: int = 0

    def read(self, shells: Rows, beams: Rows, properties: Properties, selected: set[int]) -> Mechanics:
        """From connected elements."""
        for feature, groups in properties.unsupported.items():
            if feature not in (_MEMBRANE, _OWN_BENDING):
                for rows in (shells, beams):
                    self._flag(feature, rows.ids[np.isin(rows["group"], groups)])
        for name in ("CQUAD8", "CTRIA6", "CQUAD", "CSHEAR"):
            self._flag(name, shells.ids[shells["card"] == ELEMENTS.index(name)])
        worded = np.isinf(shells["offset"])
        self._flag("ZOFFS given as a word", shells.ids[worded])
        offsets = np.where(worded, 0.0, shells["offset"]) if worded.any() else shells["offset"]
        with np.errstate(all="ignore"):
            orientation, beam_offsets = self._beam_axes(beams)
        try:
            fixed = self._fixed(selected)
        except HoldcheckError as error:
            fixed = np.zeros((len(self.nodes), 6), bool)
            self._unsupported[f"unreadable restraint ({error})"] = []
        joins = Connections(self.bulk, self.nodes, self.index, self.systems, self._flag)
        try:
            links, averages = (*self._links(joins), *joins.bars()), tuple(joins.averages())
            springs, bending = joins.springs(), self._bending(shells, properties)
        except HoldcheckError as error:
            links, averages, springs, bending = (), (), Springs(), None
            self._unsupported[f"unreadable card ({error})"] = []
        unsupported = {name: tuple(ids[:LISTED_IDS]) for name, ids in self._unsupported.items()}
        report = self.bulk.report
        for name in filter(_STIFF.fullmatch, report.skipped):
            place = report.first_places.get(name)
            unsupported[f"{name} at {report.where(place)}" if place else name] = ()
        more = {"springs": springs, "averages": averages, "shell_bending": bending, "beam_pins": _pins(beams)}
        return Mechanics(orientation, beam_offsets, offsets, fixed, links, unsupported, **more)

    def _bending(self, shells: Rows, properties: Properties) -> Floats | None:
        """Per shell, its PSHELL's 12 I / T³; None if all are solid plates."""
        unusual = [
            group for name in (_MEMBRANE, _OWN_BENDING) for group in properties.unsupported.get(name, ())
        ]
        if not unusual:
            return None
        cards = {card.integer(0): card for card in self.bulk.named("PSHELL")}
        ratios, unheld = np.ones(len(properties.groups)), []
        for group in unusual:
            card = cards[properties.groups[group].id or 0]
            if card.integer(3, 0) <= 0:
                ratios[group] = 0.0
            elif (
                card.integer(3) == card.integer(1, 0) and not card.integer(10, 0) and (card.real(4) or 1) > 0
            ):
                ratios[group] = card.real(4) or 1.0
            else:
                unheld.append(group)
        self._flag(_OWN_BENDING, shells.ids[np.isin(shells["group"], unheld)])
        return ratios[shells["group"]]

    def _flag(self, feature: str, ids: Any) -> None:
        if len(ids):
            self._unsupported[feature] += map(int, ids[:LISTED_IDS])

    def _local_axes(self, nodes: Ints, used: Mask) -> list[tuple[Ints, Floats]]:
        """Rows of `nodes` that have a displacement system, and its directions there."""
        found = []
        for cid, rows in by_system(np.where(used, self.nodes["cd"][nodes], 0)):
            try:
                found.append((rows, self.systems.axes(cid, self.nodes.values[nodes[rows]])))
            except HoldcheckError:
                self._flag("undefined displacement system", self.nodes.ids[nodes[rows]])
        return found

    def _to_basic(self, vectors: Floats, nodes: Ints, local: Mask) -> None:
        for rows, axes in self._local_axes(nodes, local & vectors.any(1)):
            vectors[rows] = np.einsum("ni,nij->nj", vectors[rows], axes)

    def _beam_axes(self, beams: Rows) -> tuple[Floats, Floats]:
        positions, frames = self.nodes.values, beams["frames"]
        is_bar = np.isin(beams["card"], [ELEMENTS.index(name) for name in BARS])
        vectors = np.where(is_bar[:, None] & ~np.isnan(beams["vector"]), beams["vector"], 0.0)
        aimed = np.flatnonzero(beams["to_node"])
        targets = self.index.rows(np.minimum(vectors[aimed, 0], 2.0**62))
        vectors[aimed] = (positions[targets] - positions[beams.values[aimed, 0]]) * (targets >= 0)[:, None]
        self._to_basic(vectors, beams.values[:, 0], ~beams["to_node"] & (frames & 1 == 0))
        along = positions[beams.values[:, 1]] - positions[beams.values[:, 0]]
        across = np.cross(along, vectors)
        self._flag("beam without orientation", beams.ids[is_bar & ~across.any(1)])
        if not beams["offsets"].any():
            return vectors, np.zeros((len(beams), 2, 3))
        offsets = beams["offsets"].reshape(-1, 2, 3).copy()
        for end, bit in enumerate((2, 4)):
            own = frames & bit != 0
            self._to_basic(offsets[:, end], beams.values[:, end], ~own)
            axes = np.stack([along[own], np.cross(across[own], along[own]), across[own]], axis=1)
            axes = np.nan_to_num(axes / np.linalg.norm(axes, axis=2, keepdims=True))
            offsets[own, end] = np.einsum("ni,nij->nj", offsets[own, end], axes)
        return vectors, offsets

    def _fixed(self, selected: set[int]) -> Mask:
        fixed = np.zeros((len(self.nodes), 6), bool)
        permanent = np.flatnonzero(self.nodes["ps"])
        for code in np.unique(self.nodes["ps"][permanent]):
            fixed[permanent[self.nodes["ps"][permanent] == code]] |= marked(str(code))
        held: dict[str, list[int]] = defaultdict(list)
        for card in self._restraints(selected):
            if card.name == "SPC1":
                held[card.word(1)] += self._node_ids(card, range(2, len(card.fields)))
                continue
            for at in (1, 4):
                held[card.word(at + 1)] += self._node_ids(card, range(at, at + 1))
                if card.real(at + 2):
                    self._flag("SPC with an enforced displacement", [card.integer(at)])
        for code, ids in held.items():
            rows = self.index.rows(ids)
            fixed[rows[rows >= 0]] |= marked(code)
        return self._in_basic(fixed) if self.nodes["cd"].any() else fixed

    def _in_basic(self, fixed: Mask) -> Mask:
        """A restraint in a turned system is held if it amounts to whole directions of the basic one."""
        nodes = np.flatnonzero(fixed.any(1))
        for rows, axes in self._local_axes(nodes, np.ones(len(nodes), bool)):
            share = (fixed[nodes[rows]].reshape(-1, 2, 3) @ axes**2).reshape(-1, 6)
            skew = (np.abs(share - share.round()) > _SQUARE).any(1)
            self._flag("restraint in a skew direction", self.nodes.ids[nodes[rows[skew]]])
            fixed[nodes[rows]] = share.round() > 0
        return fixed

    def _restraints(self, selected: set[int]) -> list[Card]:
        """The cards of the set that the case control selects, or of the only set that there is."""
        cards = self.bulk.named("SPC", "SPC1")
        unions: dict[int, set[int]] = defaultdict(set)
        for card in self.bulk.named("SPCADD"):
            unions[card.integer(0)] |= {card.integer(at, 0) for at in range(1, len(card.fields))}
        sets = selected or ({card.integer(0) for card in cards} - set().union(*unions.values())) | set(unions)
        if len(sets) > 1:
            self._flag("several SPC sets", sorted(sets))
        wanted = {member for first in sorted(sets)[:1] for member in (first, *unions[first])}
        return [card for card in cards if card.integer(0) in wanted]

    def _node_ids(self, card: Card, fields: range) -> list[int]:
        """The ids in some fields. THRU is matched against the grids, so that its size costs nothing."""
        given = [at for at in fields if at < len(card.fields) and card.fields[at]]
        ids = [card.integer(at) for at in given if card.fields[at] != b"THRU"]
        for before, at, after in zip(given, given[1:], given[2:], strict=False):
            if card.fields[at] == b"THRU":
                first, last = np.searchsorted(self.nodes.ids, [card.integer(before), card.integer(after)])
                ids += self.nodes.ids[first:last].tolist()
                self._ranged += max(last - first, 0)
                if self._ranged > limits.MAX_THRU_IDS:
                    raise card.error(f"takes the THRU ranges over {limits.MAX_THRU_IDS} grids. Merge them.")
        return ids

    def _links(self, joins: Connections) -> tuple[RigidLink, ...]:
        links = []
        for card in self.bulk.named("RBE2"):
            ends = (
                at
                for at in range(3, len(card.fields))
                if b"." in card.fields[at] and number_columns.number(card.fields[at]) is not None
            )
            slaves = range(3, next(ends, len(card.fields)))  # a real number is the thermal coefficient
            rows = self.index.rows([card.integer(1), *self._node_ids(card, slaves)])
            dofs = marked(card.word(2))
            if rows.min() < 0 or not joins.in_basic(dofs, rows[1:].tolist()):
                self._flag("RBE2", [card.integer(0)])
            else:
                code = "".join(map(str, np.flatnonzero(dofs) + 1))
                links.append((int(rows[0]), code, tuple(dict.fromkeys(rows[1:].tolist()))))
        return tuple(links)


def _pins(beams: Rows) -> Mask | None:
    if not beams["pins"].any():
        return None
    codes, which = np.unique(beams["pins"].ravel(), return_inverse=True)
    return np.array([marked(str(code)) for code in codes])[which].reshape(-1, 12)
