"""The names, levels and colours in an IGES file. Its geometry is left to OpenCASCADE."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from .....calc.messages import HoldcheckError
from ...source import Source, label
from .labels import Face, Labelled, hex_colour, real_names, stiffener_curves
from .marks import END, marker

_TRIMMED = {143, 144, 510}
_SURFACES = {108, 114, 118, 120, 122, 128, 140}
_CURVES = {100, 102, 104, 106, 110, 112, 126, 130}
_COMPOSITE, _MATRIX, _SPLINE_SURFACE, _SOLID, _SUBFIGURE = 102, 124, 128, 186, 308
_GROUP, _PROPERTY, _INSTANCE, _OTHER_FILE, _SHELL_FACE, _SHELL = 402, 406, 408, 416, 510, 514
# Points, directions, boundaries and solids' topology; then notes and dimensions; then definitions and structure.
_NO_PLATING = {0, 116, 123, _MATRIX, 125, 132, 141, 142, _SOLID, 502, 504, 508, _SHELL}
_NO_PLATING |= {*range(200, 300), *range(300, 400), _GROUP, 404, _PROPERTY, _INSTANCE, 410, 422}
_ORDERED = 15  # the form of a group that keeps its order
_COLOURS = ("", "#000000", "#ff0000", "#00ff00", "#0000ff", "#ffff00", "#ff00ff", "#00ffff", "#ffffff")
_HOLLERITH = re.compile(rb" *(\d{1,6})H")
_DATA_COLUMNS = 64  # of each line of parameters
_MAX_NESTING = 64


@dataclass(frozen=True)
class _Entity:
    """Two lines of the directory, and the text of the parameters."""

    directory: bytes  # 144 columns: both lines without their sequence numbers
    text: bytes
    delimiters: bytes

    def field(self, number: int) -> int:
        """Fields are counted from 1, nine to a line."""
        return _whole(self.directory[8 * number - 8 : 8 * number])

    @cached_property
    def type(self) -> int:
        return self.field(1)

    @property
    def form(self) -> int:
        return self.field(14)

    @property
    def hidden(self) -> bool:
        return self.field(9) // 10**6 == 1

    @property
    def free(self) -> bool:
        """Not a physical part of another entity."""
        return self.field(9) // 10**4 % 100 in (0, 2)

    @cached_property
    def parameters(self) -> list[bytes]:
        """Counted from 1, as in the standard: the type comes first."""
        found, place, delimiter = [], 0, re.compile(b"[%s]" % re.escape(self.delimiters))
        while True:
            string = _HOLLERITH.match(self.text, place)
            after = string.end() + int(string[1]) if string else place
            if not (end := delimiter.search(self.text, after)):
                return found
            found.append(self.text[string.end() : after] if string else self.text[place : end.start()])
            if end[0] == self.delimiters[1:]:
                return found
            place = end.end()

    def value(self, number: int) -> bytes:
        return self.parameters[number] if number < len(self.parameters) else b""

    def listed(self, number: int) -> list[int]:
        """The integers that follow the count at parameter `number`."""
        return [_whole(each) for each in self.parameters[number + 1 :][: _whole(self.value(number))]]


def labelled(source: Source) -> Labelled:
    """The file's faces, and the copies of it that the kernel is given."""
    iges = _Iges(source)
    entities = iges.entities
    faces = [n for n, each in entities.items() if each.type in _TRIMMED or iges.stands_alone(n, _SURFACES)]
    curves = {n for n in entities if iges.stands_alone(n, _CURVES)}
    stiffeners, named = stiffener_curves({n: iges.names(n) + iges.layers(n) for n in curves})
    others = {each.type for each in entities.values()} - _TRIMMED - _SURFACES - _CURVES - _NO_PLATING
    return Labelled(
        format="IGES",
        suffix=".iges",
        faces=[iges.face(face) for face in faces],
        marked=iges.marked(faces),
        stiffeners=iges.with_only(stiffeners) if stiffeners else None,
        stiffeners_named=named,
        curves=len(curves),
        unknown=tuple(
            f"entity type {each.type}" for n, each in entities.items() if iges.stands_alone(n, others)
        ),
    )


class _Iges:
    def __init__(self, source: Source) -> None:
        sections: dict[bytes, list[bytes]] = defaultdict(list)
        for line in source.text().splitlines():
            sections[line[72:73]].append(line[:72])
        self.head = {letter: sections[letter] for letter in (b"S", b"G")}
        directory, data = sections[b"D"], sections[b"P"]
        if not sections[b"G"]:
            raise HoldcheckError(
                f"{source.path}: not an IGES file of 80-column text. Export the model again."
            )
        totals = re.findall(rb"[DP] *(\d+)", b"".join(sections[b"T"]))
        if [int(total) for total in totals] != [len(directory), len(data)] or len(directory) % 2:
            raise HoldcheckError(f"{source.path}: cut short, or lines are missing. Export or copy it again.")
        chosen = re.match(rb"(?:1H(.))?.(?:1H(.))?", sections[b"G"][0]) or {1: None, 2: None}
        self.delimiters = (chosen[1] or b",") + (chosen[2] or b";")
        self.entities: dict[int, _Entity] = {}
        for row in range(0, len(directory), 2):
            lines = directory[row] + directory[row + 1]
            first, count = _whole(lines[8:16]), _whole(lines[96:104])
            text = b"".join(line[:_DATA_COLUMNS] for line in data[first - 1 : first - 1 + count])
            self.entities[row + 1] = _Entity(lines, text, self.delimiters)
        if sum(len(each.text) for each in self.entities.values()) > _DATA_COLUMNS * len(data):
            raise HoldcheckError(f"{source.path}: its directory is damaged. Export the model again.")
        if any(each.type == _OTHER_FILE for each in self.entities.values()):
            raise HoldcheckError(f"{source.path}: refers to other files. Export the assembly as one file.")
        self._link()

    def _link(self) -> None:
        self._holders, self._level_names, self._bases = defaultdict(list), {}, set()
        for number, entity in self.entities.items():
            if entity.type == _SUBFIGURE or (entity.type == _GROUP and entity.form in (1, 7, 14, 15)):
                for member in entity.listed(3 if entity.type == _SUBFIGURE else 1):
                    self._holders[member].append(number)
            elif entity.type in _TRIMMED:
                self._bases.add(_whole(entity.value(2 if entity.type == 143 else 1)))
            elif (entity.type, entity.form) == (_PROPERTY, 3):
                self._level_names[_whole(entity.value(2))] = label(entity.value(3))

    def stands_alone(self, number: int, types: set[int]) -> bool:
        entity = self.entities[number]
        in_subfigure = any(self.entities[up].type == _SUBFIGURE for up in self._holders.get(number, ()))
        return entity.type in types and (entity.free or in_subfigure) and number not in self._bases

    def _upwards(self, number: int) -> list[_Entity]:
        found = [number]
        for each in found:  # grows while it is walked
            found += [up for up in self._holders.get(each, ()) if up not in found][
                : _MAX_NESTING - len(found)
            ]
        return [self.entities[each] for each in found]

    def _own_names(self, entity: _Entity) -> list[str]:
        names = [label(entity.value(2))] if entity.type == _SUBFIGURE else []
        # Pointers to properties end the parameters, after their count.
        tail = [_whole(each) for each in entity.parameters[-9:]]
        for count in range(1, len(tail) - 1):
            pointed = [self.entities.get(pointer) for pointer in tail[-count:]]
            if tail[-count - 1] == count and all(each and each.type == _PROPERTY for each in pointed):
                names += [label(each.value(2)) for each in pointed if each and each.form == 15]
        return [*names, label(entity.directory[128:136])]

    def names(self, number: int) -> tuple[str, ...]:
        return real_names(name for entity in self._upwards(number) for name in self._own_names(entity))

    def layers(self, number: int) -> tuple[str, ...]:
        levels = []
        for entity in self._upwards(number):
            several = self.entities.get(-entity.field(5))
            levels += several.listed(1) if several else [entity.field(5)]
        named = [name for level in levels if level for name in (self._level_names.get(level, ""), str(level))]
        return real_names(named)

    def _colour(self, entity: _Entity) -> str:
        number = entity.field(12)
        if defined := self.entities.get(-number):
            return hex_colour(_real(defined.value(n)) / 100 for n in (1, 2, 3))
        return _COLOURS[number] if 0 <= number < len(_COLOURS) else ""

    def face(self, number: int) -> Face:
        entity = self.entities[number]
        loops = {143: _whole(entity.value(3)), 144: _whole(entity.value(3)) + 1, 510: _whole(entity.value(2))}
        return Face(
            id=number,
            names=self.names(number),
            layers=self.layers(number),
            colour=next(filter(None, map(self._colour, self._upwards(number))), ""),
            loops=loops.get(entity.type, 0),
            hidden=entity.hidden,
        )

    def marked(self, faces: list[int]) -> bytes:
        """Each face moves to the end, and a group of it and its markers takes its place."""
        records = {n: (each.directory, each.text) for n, each in self.entities.items()}

        def add(record: tuple[bytes, bytes]) -> int:
            records[2 * len(records) + 1] = record
            return 2 * len(records) - 1

        if not any(each.type == _SOLID for each in self.entities.values()):
            for number, entity in self.entities.items():
                if entity.type == _SHELL:  # it lists each face with its sense
                    count = _whole(entity.value(1))
                    records[number] = self._group([_whole(each) for each in entity.parameters[2::2][:count]])
        elif any(self.entities[face].type == _SHELL_FACE for face in faces):
            return self._written(records)
        for number, face in enumerate(faces, 1):
            records[face] = self._group(
                [add(self._marker(number)), add(records[face]), add(self._marker(END))]
            )
        return self._written(records)

    def _group(self, members: list[int]) -> tuple[bytes, bytes]:
        directory, text = self._new(_GROUP, *map(str, [len(members), *members]))
        return _with_field(directory, 14, _ORDERED), text

    def _marker(self, number: int) -> tuple[bytes, bytes]:
        """A B-spline surface of degree one: counts and flags, knots, weights, points and ranges."""
        a, b, c, d = marker(number)
        points = [f"{value:.15f}" for value in (*a, *b, *d, *c)]
        knots = ["0.", "0.", "1.", "1."]
        return self._new(_SPLINE_SURFACE, *"111100100", *knots * 2, *["1."] * 4, *points, *["0.", "1."] * 2)

    def with_only(self, curves: set[int]) -> bytes:
        """The file with these curves where they were, and null entities for all other geometry."""
        pieces = {
            n
            for each in curves
            if self.entities[each].type == _COMPOSITE
            for n in self.entities[each].listed(1)
        }
        records = {}
        for number, entity in self.entities.items():
            kept = number in curves or number in pieces or entity.type in (_MATRIX, _SUBFIGURE, _INSTANCE)
            records[number] = (entity.directory, entity.text) if kept else self._new(0)
        return self._written(records)

    def _new(self, type: int, *values: str) -> tuple[bytes, bytes]:
        directory = b"%8d%56s%8s%8d%64s" % (type, b"0".rjust(8) * 7, b"00000000", type, b"")
        words = [each.encode() + self.delimiters[:1] for each in (str(type), *values)]
        words[-1] = words[-1][:-1] + self.delimiters[1:]
        return directory, b"".join(word.rjust(32) for word in words)  # so that none is split between lines

    def _written(self, records: dict[int, tuple[bytes, bytes]]) -> bytes:
        directory, data = [], []
        for number, (entry, text) in records.items():
            lines = [b"%-64s%8d" % (text[at : at + 64], number) for at in range(0, len(text), 64)]
            entry = _with_field(_with_field(entry, 2, len(data) + 1), 13, len(lines))
            directory += [entry[:72], entry[72:]]
            data += lines
        sections = {**self.head, b"D": directory, b"P": data}
        sections[b"T"] = [b"".join(b"%s%7d" % (letter, len(lines)) for letter, lines in sections.items())]
        return b"".join(
            b"%-72s%s%07d\n" % (line, letter, row)
            for letter, lines in sections.items()
            for row, line in enumerate(lines, 1)
        )


def _with_field(directory: bytes, number: int, value: int) -> bytes:
    return directory[: 8 * number - 8] + b"%8d" % value + directory[8 * number :]


def _whole(text: bytes) -> int:
    """An integer; a blank, or anything else, is the default of 0."""
    return int(text) if re.fullmatch(rb" *[-+]?\d{1,12} *", text) else 0


def _real(text: bytes) -> float:
    try:
        return float(text.upper().replace(b"D", b"E"))
    except ValueError:
        return 0.0
