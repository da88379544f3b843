"""What an input file defines: parts and instances with their nodes, elements, sets and sections."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from ...model import Ints
from .. import limits
from ..assembly import Report, Rows, four_corners, note_cut
from ..number_blocks import columns, whole
from ..source import label
from . import placing
from .keywords import Keyword
from .placing import Placing
from .sections import SECTIONS, Materials

_SHELL = re.compile(r"(?:S|STRI|M3D|CPS|CPE)([34689])[A-Z5]*")
_LINE = re.compile(r"(?:B|PIPE)[23]([123])[A-Z]*|T[23]D([23])[A-Z]*|FRAME[23]D")
_NO_STRUCTURE = re.compile(r"MASS|ROTARYI|DASHPOT|SPRING|CONN|DCOUP|RB?[23]D|SFM|GAP|JOINT")
_MAKE_OR_MOVE = (
    "NGEN",
    "NFILL",
    "NCOPY",
    "NMAP",
    "ELGEN",
    "ELCOPY",
    "IMPERFECTION",
    "IMPORT",
    "SYMMETRICMODELGENERATION",
    "PARAMETERSHAPEVARIATION",
)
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
    """A part, an instance, or what stands outside both. Sets are keyed by "NSET" or "ELSET" and name."""

    name: str = ""
    position: Placing = field(default_factory=Placing)
    nodes: list[Rows] = field(default_factory=list)
    shells: list[Rows] = field(default_factory=list)
    beams: list[Rows] = field(default_factory=list)
    sets: dict[tuple[str, str], Set] = field(default_factory=dict)
    sections: list[Keyword] = field(default_factory=list)
    nodal_thickness: list[tuple[Ints, float]] = field(default_factory=list)

    @property
    def size(self) -> int:
        """Nodes, elements and members of sets."""
        members = sum(_ENTRY + len(ids) for found in self.sets.values() for _, ids in found.members)
        return members + sum(len(rows) for rows in (*self.nodes, *self.shells, *self.beams))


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

    @property
    def _part(self) -> Part:
        return self._open[-1][1] if self._open else self.root

    def take(self, keyword: Keyword) -> None:
        """Take in the next keyword."""
        name = keyword.name
        if name in _MAKE_OR_MOVE:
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
        elif name in ("NSET", "ELSET"):
            self._add_to_set(keyword, name, self._listed(keyword))
        elif name in SECTIONS:
            self._part.sections.append(keyword)
        elif name == "NODALTHICKNESS":
            self._nodal_thickness(keyword)
        elif name == "BOUNDARY":
            self.boundaries.append(keyword)
        elif not self.materials.take(keyword) and name != "HEADING":
            self.report.skip(f"*{name}")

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
        return [*self.parts.values(), self.root]

    def members(self, kind: str, name: str, instance: str = "") -> Members | None:
        """The members of a set, or the one that a number names. Either may follow an instance's name."""
        key = name.upper().replace('"', "")
        found = (self.instances.get(instance) or self._part).sets.get((kind, key))
        if found:
            return [(owner or instance, ids) for owner, ids in found.members]
        if key.isascii() and key.isdigit() and len(key) < 16:
            return [(instance, np.array([int(key)]))]
        owner, _, rest = key.partition(".")
        return self.members(kind, rest, owner) if not instance and owner in self.instances else None

    def _begin(self, keyword: Keyword) -> None:
        part = self.root
        if keyword.name != "ASSEMBLY":
            known = self.parts if keyword.name == "PART" else self.instances
            part = Part(keyword.need("NAME")) if keyword.name == "PART" else self._instance(keyword)
            if known.setdefault(part.name.upper(), part) is not part:
                raise keyword.error(f"{part.name} is defined twice. Rename one.")
        self._open.append((keyword.name, part))
        self._system = Placing()

    def _instance(self, keyword: Keyword) -> Part:
        part = self.parts.get(keyword.get("PART").upper())
        if part is None:
            raise keyword.error(f"uses {keyword.get('PART')!r}, which is not defined. Include that part.")
        self._placed += part.size + _ENTRY * len(part.sections)
        if self._placed > limits.MAX_PLACED_ENTITIES or len(self.instances) >= limits.MAX_INSTANCES:
            raise keyword.error(
                f"takes the model over {limits.MAX_INSTANCES} instances or {limits.MAX_PLACED_ENTITIES} "
                "nodes, elements and set members. Export the cargo holds alone."
            )
        return Part(
            keyword.need("NAME"),
            placing.instance_position(keyword),
            list(part.nodes),
            list(part.shells),
            list(part.beams),
            {key: Set(found.name, found.shown, list(found.members)) for key, found in part.sets.items()},
            list(part.sections),
            list(part.nodal_thickness),
        )

    def _nodes(self, keyword: Keyword) -> None:
        values, counts, places = keyword.numbers()
        table = columns(values, counts, 4)
        points = self._system.apply(placing.rectangular(np.nan_to_num(table[:, 1:]), keyword))
        self._part.nodes.append(Rows.of(whole(table[:, 0], places, self.report), points, places))
        if keyword.get("NSET"):
            self._add_to_set(keyword, "NSET", [("", self._part.nodes[-1].ids)])

    def _elements(self, keyword: Keyword) -> None:
        kind = keyword.need("TYPE").upper()
        shell, line = _SHELL.fullmatch(kind), _LINE.fullmatch(kind)
        if shell:
            count = int(shell[1])
            table, places, _ = self._records(keyword, count)
            corners = four_corners(table[:, 1 : 5 if count % 3 or count == 9 else 4])
            plain = count <= 4 and kind[0] == "S"
            self._part.shells.append(Rows.of(table[:, 0], corners, places, plain=plain))
        elif line:
            count = 3 if line[1] == "2" or line[2] == "3" else 2
            table, places, longer = self._records(keyword, count)
            self._part.beams.append(
                Rows.of(table[:, 0], table[:, [1, count]], places, plain=count == 2 and not longer)
            )
        else:
            self._skip_elements(keyword, kind)
            table = np.zeros((0, 1), np.int64)
        if keyword.get("ELSET"):
            self._add_to_set(keyword, "ELSET", [("", table[:, 0].copy())])

    def _skip_elements(self, keyword: Keyword, kind: str) -> None:
        blocks = [text[start:stop].strip() for text, start, stop, _ in keyword.data]
        run_on = sum(block.count(b",\n") + block.count(b",\r\n") + block.count(b", \n") for block in blocks)
        count = sum(block.count(b"\n") + 1 for block in blocks if block) - run_on
        if _NO_STRUCTURE.match(kind):
            self.report.skip(kind, count)
        else:
            self.other_elements[kind] += count

    def _records(self, keyword: Keyword, nodes: int) -> tuple[Ints, Ints, bool]:
        """Each element's id and nodes, its place, and whether any has more. One may span lines."""
        values, counts, places = keyword.numbers()
        width = nodes + 1
        if len(counts) and counts.min() < width and len(values) % width == 0:
            ends = np.cumsum(counts)
            if (ends % width == 0).sum() * width == len(values):
                places, counts = places[(ends - counts) % width == 0], np.full(len(values) // width, width)
        # Only a beam may have a node more, for its orientation.
        wrong = (counts < width) | (counts > width + (keyword.get("TYPE")[0] in "BbPpFf"))
        for line in np.flatnonzero(wrong):
            if (
                counts[line] < width
                or not np.isnan(values[counts[:line].sum() + width :][: counts[line] - width]).all()
            ):
                text = f"{keyword.get('TYPE')} has {nodes} nodes, but this line gives {counts[line] - 1}."
                raise self.report.error(int(places[line]), f"{text} Correct it, or export the model again.")
        return (
            whole(columns(values, counts, width), places, self.report),
            places,
            bool((counts > width).any()),
        )

    def _listed(self, keyword: Keyword) -> Members:
        instance = keyword.get("INSTANCE").upper()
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
            for name in map(label, filter(None, words)):
                members += self._named(keyword.name, name, place, instance)
                self._check_room(keyword, _ENTRY * len(members))
        return members

    def _named(self, kind: str, name: str, place: int, instance: str = "") -> Members:
        found = self.members(kind, name, instance)
        if found is None:
            raise self.report.error(
                place, f"the set {name!r} is not defined before this line. Define it first."
            )
        return found

    def _add_to_set(self, keyword: Keyword, kind: str, members: Members) -> None:
        name, count = keyword.need(kind), sum(len(ids) + _ENTRY for _, ids in members)
        self._check_room(keyword, count)
        self._members += count
        shown = "INTERNAL" not in keyword.parameters
        self._part.sets.setdefault((kind, name.upper()), Set(name, shown)).members += members

    def _check_room(self, keyword: Keyword, count: int) -> None:
        if self._members + count > limits.MAX_GENERATED_IDS:
            raise keyword.error(f"takes the sets over {limits.MAX_GENERATED_IDS} members. Check its ranges.")

    def _nodal_thickness(self, keyword: Keyword) -> None:
        if "GENERATE" in keyword.parameters:
            raise keyword.error("with GENERATE is not applied. List the thickness of each node.")
        for place, words in keyword.lines():
            thickness = keyword.real(place, words, 1) or np.nan
            for _, ids in self._named("NSET", label(words[0]), place):
                self._check_room(keyword, len(ids))
                self._members += len(ids)
                self._part.nodal_thickness.append((ids, thickness))
