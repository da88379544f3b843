"""What an input file defines: parts and instances with their nodes, elements, sets and sections."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from ...model import Floats, Ints
from .. import limits
from ..assembly import Report, Rows, note_cut
from ..number_blocks import columns, whole
from ..source import label
from . import placing
from .elements import LINKS, WITHOUT_STIFFNESS, Block, count_elements, read_block
from .keywords import Keyword, name_key
from .placing import Placing
from .sections import SECTIONS, Materials
from .vocabulary import MAKE_OR_MOVE

_NAMES = re.compile(rb'[A-Za-z_"]|\.\d')
_ENTRY = 50  # what one list of ids counts for against the limits, beside its length

Members = list[tuple[str, Ints]]  # an instance's name, blank for the part itself, and ids


@dataclass
class Set:
    """`shown` is false for the sets that a pre-processor makes for itself."""

    name: str
    shown: bool
    members: Members = field(default_factory=list)


@dataclass
class Part:
    """A part, an instance, or what stands outside both. Sets are keyed by "NSET" or "ELSET" and name.

    `key` is what members of outer sets call it. `normals` holds the node ids and normals of *NODE lines.
    """

    name: str = ""
    key: str = ""
    position: Placing = field(default_factory=Placing)
    nodes: list[Rows] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    sets: dict[tuple[str, str], Set] = field(default_factory=dict)
    sections: list[Keyword] = field(default_factory=list)
    nodal_thickness: list[tuple[Ints, float]] = field(default_factory=list)
    distributions: dict[str, Keyword] = field(default_factory=dict)
    normals: list[tuple[Ints, Floats]] = field(default_factory=list)
    element_normals: list[tuple[Ints, Floats]] = field(default_factory=list)
    changes: list[tuple[Ints, Keyword]] = field(default_factory=list)

    @property
    def size(self) -> int:
        """Nodes, elements and members of sets."""
        members = sum(_ENTRY + len(ids) for found in self.sets.values() for _, ids in found.members)
        return members + sum(map(len, self.nodes)) + sum(len(block.rows) for block in self.blocks)

    def absorb(self, other: "Part") -> "Part":
        """Add all that another holds."""
        for name in (
            "nodes",
            "blocks",
            "sections",
            "nodal_thickness",
            "normals",
            "element_normals",
            "changes",
        ):
            getattr(self, name).extend(getattr(other, name))
        self.distributions |= other.distributions
        for key, found in other.sets.items():
            self.sets.setdefault(key, Set(found.name, found.shown)).members += found.members
        return self


@dataclass
class Contents:
    """Takes in keywords. `root` holds what stands outside parts and instances."""

    report: Report
    root: Part = field(default_factory=Part)
    instances: dict[str, Part] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)
    materials: Materials = field(default_factory=Materials)
    boundaries: list[Keyword] = field(default_factory=list)
    other_elements: Counter[str] = field(default_factory=Counter)
    _open: list[tuple[str, Part]] = field(default_factory=list)
    _system: Placing = field(default_factory=Placing)
    _members: int = 0
    _placed: int = 0
    _assembly: str = ""

    @property
    def _part(self) -> Part:
        return self._open[-1][1] if self._open else self.root

    def take(self, keyword: Keyword) -> None:
        """Take in the next keyword."""
        name = keyword.name
        if name in MAKE_OR_MOVE:
            raise keyword.error("makes or moves nodes or elements, and is not applied. Write them out.")
        if name in ("PART", "INSTANCE", "ASSEMBLY"):
            self._begin(keyword)
        elif name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            self._open, self._system = self._open[:-1], Placing()
        elif name == "SYSTEM":
            self._system = placing.nodal_system(keyword)
        elif name == "NODE":
            self._nodes(keyword)
        elif name == "ELEMENT":
            self._elements(keyword)
        elif name == "NSET" and keyword.get("ELSET"):
            self._add_to_set(keyword, name, self._nodes_of_elements(keyword))
        elif name in ("NSET", "ELSET"):
            self._add_to_set(keyword, name, self._listed(keyword))
        elif name in SECTIONS:
            self._part.sections.append(keyword)
        elif name == "BEAMSECTIONOFFSET" and self._part.sections:
            self._part.sections[-1].options.append(keyword)
        elif name == "DISTRIBUTION":
            self._part.distributions[keyword.key("NAME")] = keyword
        elif name == "NORMAL":
            self._normals(keyword)
        elif name == "MODELCHANGE":
            self._model_change(keyword)
        elif name == "NODALTHICKNESS":
            self._nodal_thickness(keyword)
        elif name == "BOUNDARY":
            self.boundaries.append(keyword)
        elif not self.materials.take(keyword) and name != "HEADING":
            self.report.skip(f"*{name}", place=keyword.place)

    def finish(self, place: int) -> list[Part]:
        """The parts that the model is made of. `place` is the last keyword's."""
        if self._open:
            note_cut(self.report, place, f"*END {self._open[-1][0]}")
        if self.instances or not self.parts:
            return [*self.instances.values(), self.root]
        if len(self.parts) > 1:
            raise self.report.error(
                place, "no *INSTANCE says where the parts stand. Export the assembly too."
            )
        # Without instances nothing sets the part apart from what stands round it, as in CalculiX.
        (part,) = self.parts.values()
        self.root = Part().absorb(part).absorb(self.root)
        return [self.root]

    def members(self, kind: str, key: str, scope: Part | None = None) -> Members | None:
        """The members of a set, or the one that a number names. Either may follow an instance's name."""
        scope = scope or self._part
        scopes = [scope, *self.parts.values()] if scope is self.root and not self.instances else [scope]
        sets = [part.sets[kind, key] for part in scopes if (kind, key) in part.sets]
        if sets:
            return [member for found in sets for member in found.members]
        if key.isascii() and key.isdigit() and len(key) <= limits.MAX_ID_DIGITS:
            return [("", np.array([int(key)]))]
        owner, _, rest = key.partition(".")
        if scope is self.root and owner in self.instances:
            return _owned(self.members(kind, rest, self.instances[owner]) or [], owner) or None
        return (
            self.members(kind, rest, scope)
            if scope is self.root and owner == self._assembly and rest
            else None
        )

    def named(self, kind: str, name: bytes, place: int, scope: Part | None = None) -> Members:
        """As `members`, for a name on a data line that must be defined."""
        found = self.members(kind, name_key(name), scope)
        if found is None:
            text = f"the set {label(name)!r} is not defined before this line. Define it first."
            raise self.report.error(place, text)
        return found

    def _begin(self, keyword: Keyword) -> None:
        part = self.root
        if keyword.name == "ASSEMBLY":
            self._assembly = name_key(keyword.parameters.get("NAME", b""))
        else:
            known = self.parts if keyword.name == "PART" else self.instances
            part = Part(keyword.need("NAME")) if keyword.name == "PART" else self._instance(keyword)
            if known.setdefault(keyword.key("NAME"), part) is not part:
                raise keyword.error(f"{part.name} is defined twice. Rename one.")
        self._open.append((keyword.name, part))
        self._system = Placing()

    def _instance(self, keyword: Keyword) -> Part:
        part = self.parts.get(name_key(keyword.parameters.get("PART", b"")))
        if part is None:
            raise keyword.error(f"uses {keyword.get('PART')!r}, which is not defined. Include that part.")
        self._placed += part.size + _ENTRY * len(part.sections)
        if self._placed > limits.MAX_PLACED_ENTITIES or len(self.instances) >= limits.MAX_INSTANCES:
            raise keyword.error(
                f"takes the model over {limits.MAX_INSTANCES} instances or {limits.MAX_PLACED_ENTITIES} "
                "nodes, elements and set members. Export the cargo holds alone."
            )
        return Part(keyword.need("NAME"), keyword.key("NAME"), placing.instance_position(keyword)).absorb(
            part
        )

    def _nodes(self, keyword: Keyword) -> None:
        values, counts, places = keyword.numbers()
        table = columns(values, counts, 4)
        points = self._system.apply(placing.rectangular(np.nan_to_num(table[:, 1:]), keyword))
        self._part.nodes.append(Rows.of(whole(table[:, 0], places, self.report), points, places))
        if counts.max(initial=0) > 4:
            normals = np.nan_to_num(columns(values, counts, 7)[:, 4:])
            if (self._system.axes != np.eye(3)).any():
                normals[normals.any(1)] = np.nan  # which system they are meant in is not known
            self._part.normals.append((self._part.nodes[-1].ids, normals))
        if keyword.get("NSET"):
            self._add_to_set(keyword, "NSET", [("", self._part.nodes[-1].ids)])

    def _elements(self, keyword: Keyword) -> None:
        kind, block = keyword.key("TYPE"), read_block(keyword)
        if block:
            self._part.blocks.append(block)
        elif WITHOUT_STIFFNESS.match(kind) or LINKS.match(kind):
            self.report.skip(kind, count_elements(keyword))
        else:
            self.other_elements[kind] += count_elements(keyword)
        if keyword.get("ELSET"):
            self._add_to_set(keyword, "ELSET", [("", block.rows.ids if block else np.zeros(0, np.int64))])

    def _owner(self, key: str) -> Part:
        return self.instances[key] if key else self._part

    def _instance_of(self, keyword: Keyword) -> str:
        key = name_key(keyword.parameters.get("INSTANCE", b""))
        if key and key not in self.instances:
            raise keyword.error(
                f"uses the instance {keyword.get('INSTANCE')!r}, which is not defined. Add it."
            )
        return key

    def _nodes_of_elements(self, keyword: Keyword) -> Members:
        instance, found = self._instance_of(keyword), []
        elements = self.named("ELSET", keyword.parameters["ELSET"], keyword.place, self._owner(instance))
        for owner in dict.fromkeys(owner for owner, _ in elements):
            ids = np.concatenate([ids for name, ids in elements if name == owner])
            part = self._owner(owner or instance)
            parts = [part, *self.parts.values()] if part is self.root and not self.instances else [part]
            for block in (block for part in parts for block in part.blocks):
                found.append((owner or instance, np.unique(block.nodes[np.isin(block.rows.ids, ids)])))
        return found

    def _listed(self, keyword: Keyword) -> Members:
        instance = self._instance_of(keyword)
        if "GENERATE" in keyword.parameters:
            values, counts, places = keyword.numbers()
            table = columns(values, counts, 3).copy()
            table[:, 2] = np.where(table[:, 2] > 0, table[:, 2], 1)
            ranges = [
                range(first, last + 1, step)
                for first, last, step in whole(table, places, self.report).tolist()
            ]
            self._check_room(keyword, sum(map(len, ranges)))
            return [(instance, np.arange(ids.start, ids.stop, ids.step)) for ids in ranges]
        if not any(_NAMES.search(text, start, stop) for text, start, stop, _ in keyword.data):
            values = keyword.numbers()[0]
            return [(instance, whole(values[~np.isnan(values)], keyword.place, self.report))]
        members: Members = []
        for place, words in keyword.lines():
            for name in filter(None, words):
                members += _owned(self.named(keyword.name, name, place, self._owner(instance)), instance)
                self._check_room(keyword, _ENTRY * len(members))
        return members

    def _add_to_set(self, keyword: Keyword, kind: str, members: Members) -> None:
        name, count = keyword.need(kind), sum(len(ids) + _ENTRY for _, ids in members)
        self._check_room(keyword, count)
        self._members += count
        shown = "INTERNAL" not in keyword.parameters
        self._part.sets.setdefault((kind, keyword.key(kind)), Set(name, shown)).members += members

    def _check_room(self, keyword: Keyword, count: int) -> None:
        if self._members + count > limits.MAX_GENERATED_IDS:
            raise keyword.error(f"takes the sets over {limits.MAX_GENERATED_IDS} members. Check its ranges.")

    def _nodal_thickness(self, keyword: Keyword) -> None:
        if "GENERATE" in keyword.parameters:
            raise keyword.error("with GENERATE is not applied. List the thickness of each node.")
        for place, words in keyword.lines():
            thickness = keyword.real(place, words, 1) or np.nan
            for part, ids in self._line_members(keyword, "NSET", words[0], place):
                part.nodal_thickness.append((ids, thickness))

    def _normals(self, keyword: Keyword) -> None:
        if keyword.get("TYPE").upper().startswith("C"):  # of a contact surface
            return
        for place, words in keyword.lines():
            normal = np.array([keyword.real(place, words, index) or 0.0 for index in (2, 3, 4)])
            for part, ids in self._line_members(keyword, "ELSET", words[0], place):
                part.element_normals.append(
                    (ids, normal if part is self._part else normal @ part.position.axes.T)
                )

    def _model_change(self, keyword: Keyword) -> None:
        if keyword.get("TYPE").upper().startswith("C"):  # of a contact pair
            return
        for place, words in keyword.lines():
            for name in filter(None, words):
                for part, ids in self._line_members(keyword, "ELSET", name, place):
                    part.changes.append((ids, keyword))

    def _line_members(self, keyword: Keyword, kind: str, name: bytes, place: int) -> list[tuple[Part, Ints]]:
        """What a data line names, by the part that holds it, and counted against the limit."""
        members = self.named(kind, name, place)
        count = sum(len(ids) for _, ids in members)
        self._check_room(keyword, count)
        self._members += count
        return [(self._owner(owner), ids) for owner, ids in members]


def _owned(members: Members, instance: str) -> Members:
    """The members of an instance's own set, as the assembly names them."""
    return [(owner or instance, ids) for owner, ids in members]
