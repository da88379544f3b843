"""The names, layers and colours in a STEP file (ISO 10303-21). Its geometry is left to OpenCASCADE."""

import re
from collections import defaultdict
from collections.abc import Iterable

from .....calc.messages import HoldcheckError
from ...source import Source, label
from .labels import Face, hex_colour, real_names

_STRING = rb"'[^']*+(?:''[^']*+)*+'"
_COMMENT = re.compile(rb"(%s)|/\*(?s:.*?)(?:\*/|\Z)" % _STRING)
_STATEMENT = re.compile(rb"\s*+(?:#(\d{1,15})\s*+=\s*+)?+((\w*+)(?:[^;']++|'[^']*+')*+);")
_REFERENCE = re.compile(rb"%s|#(\d{1,15})" % _STRING)
_NUMBER = re.compile(rb"[-+]?\d+\.?\d*(?:[eE][-+]?\d+)?")
_ESCAPE = re.compile(rb"\\X2\\((?:[0-9A-F]{4})+)\\X0\\|\\X\\([0-9A-F]{2})")
_SHAPE = re.compile(r"(?!CONTEXT_DEPENDENT)\w*SHAPE_REPRESENTATION")

FACES = {"ADVANCED_FACE", "FACE_SURFACE"}
_SHELLS = {
    "OPEN_SHELL",
    "CLOSED_SHELL",
    "ORIENTED_OPEN_SHELL",
    "ORIENTED_CLOSED_SHELL",
    "ORIENTED_FACE",
    "CONNECTED_FACE_SET",
}
SETS = {"GEOMETRIC_SET", "GEOMETRIC_CURVE_SET"}
MODELS = {"SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL"}
_STYLED = {"STYLED_ITEM", "OVER_RIDING_STYLED_ITEM", "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM"}
_LAYER = "PRESENTATION_LAYER_ASSIGNMENT"
_PRODUCT_CHAIN = ("PRODUCT_DEFINITION", "PRODUCT_DEFINITION_SHAPE", "PRODUCT_DEFINITION_FORMATION")
_OTHER_FILES = {"DOCUMENT_FILE", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"}
_COLOURS = {
    "black": "#000000",
    "red": "#ff0000",
    "green": "#00ff00",
    "blue": "#0000ff",
    "yellow": "#ffff00",
    "magenta": "#ff00ff",
    "cyan": "#00ffff",
    "white": "#ffffff",
}
_MAX_NESTING = 64


class StepFile:
    """The entities by number, and the links that give faces their names."""

    def __init__(self, source: Source) -> None:
        self.header: list[bytes] = []
        self.records: dict[int, bytes] = {}
        self.by_kind: dict[str, list[int]] = defaultdict(list)
        self.kinds: dict[int, str] = {}
        self._parse(source)
        self.shapes = self.of_kind(filter(_SHAPE.fullmatch, self.by_kind))
        self._holders = self._find_holders()
        self._styled = {n: self._styled_item(n) for n in self.of_kind(_STYLED)}
        self._colours = {
            item: self._colour(n) for n, item in sorted(self._styled.items(), key=self._overrides)
        }
        self._layers = defaultdict(list)
        for layer in self.of_kind([_LAYER]):
            for item in self._meant(layer):
                self._layers[item].append(layer)
        self._hidden = {item for n in self.of_kind(["INVISIBILITY"]) for item in self._meant(n)}

    def _parse(self, source: Source) -> None:
        text, place, ended = source.text(), 0, False
        if b"/*" in text:
            text = _COMMENT.sub(lambda match: match[1] or b" ", text)
        while not ended and (match := _STATEMENT.match(text, place)):
            place, ended = match.end(), match[2].startswith(b"END-ISO-10303-21")
            if match[1]:
                number, kind = int(match[1]), match[3].decode().upper()
                self.records[number], self.kinds[number] = match[2], kind
                self.by_kind[kind].append(number)
            elif not self.records:
                self.header.append(match[2] + b";\n")
        if not self.header or not self.header[0].startswith(b"ISO-10303-21"):
            raise HoldcheckError(
                f"{source.path}: not a STEP file. Export the model as STEP AP203, 214 or 242."
            )
        if not ended:
            raise HoldcheckError(
                f"{source.path}: cut short: END-ISO-10303-21 is missing. Export or copy it again."
            )
        if self.of_kind(_OTHER_FILES):
            raise HoldcheckError(f"{source.path}: refers to other files. Export the assembly as one file.")
        if missing := set(map(int, filter(None, _REFERENCE.findall(text, 0, place)))) - self.records.keys():
            raise HoldcheckError(f"{source.path}: #{min(missing)} is used but not defined. Export it again.")

    def of_kind(self, kinds: Iterable[str]) -> list[int]:
        return sorted(number for kind in kinds for number in self.by_kind.get(kind, ()))

    def kind(self, number: int) -> str:
        """The entity's type; for a complex one, all of them."""
        simple = self.kinds[number]
        return simple or b" ".join(re.findall(rb"([A-Z_\d]+)\s*\(", self.records[number])).decode()

    def references(self, number: int) -> list[int]:
        return [int(digits) for digits in _REFERENCE.findall(self.records[number]) if digits]

    def strings(self, number: int) -> list[str]:
        return [_decoded(text) for text in re.findall(_STRING, self.records[number])[:2]]

    def is_face(self, number: int) -> bool:
        kind = self.kind(number)
        return kind in FACES or bool(re.search(r"SURFACE( |$|_WITH_KNOTS)", kind))

    def leaves(self, number: int) -> list[int]:
        """The faces, curves and other items in a representation, a surface model or a set."""
        found, level, seen = [], [number], set()
        while level:
            level = [
                n for n in dict.fromkeys(n for up in level for n in self.references(up)) if n not in seen
            ]
            seen.update(level)
            holds = [self.kinds[n] in (*_SHELLS, *SETS, *MODELS) for n in level]
            found += [n for n, opens in zip(level, holds, strict=True) if not opens]
            level = [n for n, opens in zip(level, holds, strict=True) if opens]
        return found

    def _find_holders(self) -> dict[int, list[int]]:
        """For each entity, the next ones on the way up from a face to its products."""
        holders = defaultdict(list)
        for holder in (*self.of_kind([*_SHELLS, *SETS, *MODELS]), *self.shapes):
            for item in self.references(holder):
                holders[item].append(holder)
        for kind in [kind for kind in self.by_kind if kind.startswith(_PRODUCT_CHAIN)]:
            for number in self.by_kind[kind]:
                holders[number] += self.references(number)[:1]
        for link in self.of_kind(["SHAPE_DEFINITION_REPRESENTATION", "NEXT_ASSEMBLY_USAGE_OCCURRENCE"]):
            if len(pair := self.references(link)) == 2:
                holders[pair[1]].append(pair[0])
        defined = {
            n for link in self.of_kind(["SHAPE_DEFINITION_REPRESENTATION"]) for n in self.references(link)
        }
        for link in self.of_kind(["SHAPE_REPRESENTATION_RELATIONSHIP"]):
            if len(pair := sorted(self.references(link), key=defined.__contains__)) == 2:
                holders[pair[0]].append(pair[1])
        return holders

    def upwards(self, number: int) -> list[int]:
        """An item and all that holds it, nearest first."""
        found, level = {number: None}, [number]
        for _ in range(_MAX_NESTING):
            level = [up for n in level for up in self._holders.get(n, ()) if up not in found]
            found.update(dict.fromkeys(level))
            if not level:
                break
        return list(found)

    def _names(self, chain: list[int]) -> tuple[str, ...]:
        named = [n for n in chain if not self.kinds[n].startswith(_PRODUCT_CHAIN)]
        return real_names(
            name for n in named for name in self.strings(n)[: 2 if self.kinds[n] == "PRODUCT" else 1][::-1]
        )

    def near_names(self, curve: int) -> tuple[str, ...]:
        """The names and layers of a curve, its set and its own part, but not of the assemblies above."""
        chain = self.upwards(curve)
        products = [n for n in chain if self.kinds[n] == "PRODUCT"]
        chain = [n for n in chain if n not in products[1:]]
        return self._names([*chain, *(layer for n in chain for layer in self._layers.get(n, ()))])

    def face(self, number: int) -> Face:
        chain = self.upwards(number)
        layers = [layer for n in chain for layer in self._layers.get(n, ())]
        return Face(
            id=number,
            names=self._names(chain),
            layers=tuple(dict.fromkeys(name for layer in layers for name in self.strings(layer)[:1] if name)),
            colour=next((self._colours[n] for n in chain if self._colours.get(n)), ""),
            loops=len(self.references(number)) - 1 if self.kinds[number] in FACES else 0,
            hidden=not self._hidden.isdisjoint([*chain, *layers]),
        )

    def _overrides(self, styled: tuple[int, int]) -> bool:
        return self.kinds[styled[0]] != "STYLED_ITEM"

    def _styled_item(self, number: int) -> int:
        """What a styled item styles: the first thing after its list of styles."""
        return next((n for n in self.references(number) if "STYLE" not in self.kinds[n]), number)

    def _meant(self, number: int) -> list[int]:
        return [self._styled.get(n, n) for n in self.references(number)]

    def _colour(self, styled: int) -> str:
        level = [n for n in self.references(styled) if "STYLE_" in self.kinds[n]]
        for _ in range(10):  # a surface's colour lies seven links down
            for n in level:
                if self.kinds[n] == "DRAUGHTING_PRE_DEFINED_COLOUR":
                    return _COLOURS.get("".join(self.strings(n)).lower(), "")
                if self.kinds[n] == "COLOUR_RGB":
                    return hex_colour(map(float, _NUMBER.findall(self.records[n].rpartition(b"'")[2])[:3]))
            level = [
                m for m in {m: 0 for n in level for m in self.references(n)} if self.kinds[m] != "CURVE_STYLE"
            ]
        return ""


def _decoded(quoted: bytes) -> str:
    def letters(match: re.Match[bytes]) -> bytes:
        return bytes.fromhex((match[1] or b"00" + match[2]).decode()).decode("utf-16-be", "replace").encode()

    text = quoted[1:-1].replace(b"''", b"'").replace(b"\r", b"").replace(b"\n", b"")
    return label(_ESCAPE.sub(letters, text).replace(b"\\\\", b"\\"))
