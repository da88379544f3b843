"""An OCX file as XML: safe parsing, references, and values in SI units."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from .....calc.messages import HoldcheckError
from ....model import Floats
from ...labels import decoded
from ...source import Source, label
from ..geometry import unit
from ..parts import MAX_COORDINATE_M
from .units import LENGTH, Dimension, from_usual_id, unit_table

MAX_BYTES = 2**30  # the parsed tree takes about six times the file's size
_VECTOR_RANGE = (1e-9, 1e9)  # a direction outside it is rounding noise or a damaged number
Element = Any


class Unreadable(Exception):
    """A part of the file that cannot be built. The text says why, for the user."""


def kind(element: Element) -> str:
    """The element's name without its namespace, which changes with the schema's version."""
    return element.tag.rpartition("}")[2]


def child(element: Element, name: str) -> Element | None:
    return next(element.iterchildren("{*}" + name), None)


def children(element: Element | None, *names: str) -> list[Element]:
    return [] if element is None else list(element.iterchildren(*("{*}" + name for name in names)))


def needed(element: Element, name: str) -> Element:
    found = child(element, name)
    if found is None:
        raise Unreadable(f"{kind(element)} has no {name}")
    return found


def attribute(element: Element, name: str) -> str:
    """An attribute, with or without a namespace; empty if there is none."""
    value = element.get(name)
    if value is None:
        value = next((value for key, value in element.items() if key.endswith("}" + name)), "")
    return value.strip()


def name_of(element: Element) -> str:
    return label((attribute(element, "name") or attribute(element, "id")).encode())


def describe(element: Element) -> str:
    """How a message points at an element."""
    return " ".join(filter(None, [kind(element), name_of(element), f"(line {element.sourceline})"]))


def numbers(text: str, count: int | None = None) -> list[float]:
    """The finite numbers in a list such as "1 0 0"."""
    try:
        values = [float(word) for word in text.split()]
    except ValueError:
        values = []
    if not values or not math.isfinite(sum(values)) or count not in (None, len(values)):
        wanted = {None: "a list of numbers", 1: "a number"}.get(count, f"{count} numbers")
        raise Unreadable(f"'{label(text[:40].encode())}' stands where {wanted} should")
    return values


class Document:
    """A parsed file."""

    def __init__(self, source: Source) -> None:
        root = _parse(source)
        vessel = child(root, "Vessel")
        if kind(root) != "ocxXML" or vessel is None:
            raise HoldcheckError(f"{source.path}: XML, but no OCX vessel. Export the model as OCX (.3docx).")
        self.root: Element = root
        self.vessel: Element = vessel
        self._units = unit_table(root)
        self._by_id = self._index("id", str.strip)

    def target(self, reference: Element) -> Element:
        """What a reference points at: by its local id, else by its GUID."""
        local, guid = attribute(reference, "localRef"), _plain(attribute(reference, "GUIDRef"))
        found = self._by_id.get(local.removeprefix("#")) or self._by_guid.get(guid, [])
        if len(found) > 1:  # ids should be unique, and are not always
            wanted = attribute(reference, "refType").rpartition(":")[2]
            found = [each for each in found if kind(each) == wanted] or found
            found = [each for each in found if each in self._by_guid.get(guid, [])] or found
        if not found or (len(found) > 1 and len({etree.tostring(each) for each in found}) > 1):
            state = "stands for several things" if found else "is not in the file"
            name = label((local or guid).encode())
            raise Unreadable(f"{kind(reference)} points at '{name}', which {state}")
        return found[0]

    @cached_property
    def _by_guid(self) -> dict[str, list[Element]]:
        return self._index("GUIDRef", _plain)

    def _index(self, name: str, key: Callable[[str], str]) -> dict[str, list[Element]]:
        """The elements that an attribute identifies. References carry it too, and are left out."""
        found = defaultdict(list)
        for value in self.root.xpath(f"//@*[local-name() = '{name}']"):
            owner = value.getparent()
            if key(value) and not kind(owner).endswith(("Ref", "Ptr", "PlateMaterial")):
                found[key(value)].append(owner)
        return dict(found)

    def quantity(self, element: Element, dimension: Dimension = LENGTH) -> float:
        value = numbers(attribute(element, "numericvalue"), 1)[0] * self._factor(element, dimension)
        return _within_reach(value) if dimension == LENGTH else value

    def size(self, parent: Element, name: str) -> float:
        """A length that must be there, and be above zero."""
        value = self.quantity(needed(parent, name))
        if value <= 0:
            raise Unreadable(f"the {name} of {kind(parent)} is {value:g}")
        return value

    def optional(self, parent: Element | None, path: str, dimension: Dimension = LENGTH) -> float | None:
        """A quantity at a path like "A/B", if it is there and makes sense. Exporters write NaN for none."""
        element = None if parent is None else parent.find("{*}" + path.replace("/", "/{*}"))
        try:
            return None if element is None else self.quantity(element, dimension)
        except Unreadable:
            return None

    def coordinates(self, element: Element) -> list[float]:
        """A point in either form: one attribute (schema 3), or the elements X, Y and Z (2.8)."""
        if text := attribute(element, "coordinates"):
            factor = self._factor(element, LENGTH)
            return [_within_reach(value * factor) for value in numbers(text, 3)]
        if (inner := child(element, "Point3D")) is not None:
            return self.coordinates(inner)
        return [self.quantity(needed(element, axis)) for axis in "XYZ"]

    def point(self, parent: Element, *names: str) -> Floats:
        """The point of the first name that is there. Schemas and exporters call the same one differently."""
        name = next((name for name in names if child(parent, name) is not None), names[0])
        return np.array(self.coordinates(needed(parent, name)))

    def direction(self, parent: Element, name: str) -> Floats:
        element = needed(parent, name)
        element = next(element.iterchildren("{*}Vector3D"), element)
        text = attribute(element, "direction") or " ".join(attribute(element, axis) for axis in "xyz")
        vector = np.array(numbers(text, 3))
        if not _VECTOR_RANGE[0] < np.abs(vector).max() < _VECTOR_RANGE[1]:
            raise Unreadable(f"the {name} of {kind(parent)} has no direction")
        return unit(vector)

    def _factor(self, element: Element, dimension: Dimension) -> float:
        name = attribute(element, "unit").removeprefix("#")
        if name not in self._units:
            self._units[name] = from_usual_id(name)
        found = self._units[name]
        if found is None or found[1] != dimension:
            raise Unreadable(f"the unit '{label(name.encode())}' is unknown, or wrong for {kind(element)}")
        return found[0]


def _within_reach(length_m: float) -> float:
    if abs(length_m) > MAX_COORDINATE_M:
        raise Unreadable(f"a length of {length_m:g} m is beyond any ship")
    return length_m


def _plain(guid: str) -> str:
    return re.sub(r"[^0-9a-z]", "", guid.lower())


def _parse(source: Source) -> Element:
    if len(source.data) > MAX_BYTES:
        raise HoldcheckError(
            f"{source.path}: over the limit of {MAX_BYTES >> 20} MB for OCX. Export the cargo holds alone."
        )
    data = source.text().lstrip()
    if not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data = _legacy_text(data).encode()
    # Without huge_tree, libxml2 refuses nesting beyond 256 levels and single values beyond 10 MB.
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
        collect_ids=False,
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise HoldcheckError(
            f"{source.path}, line {error.lineno}: damaged or cut short XML "
            f"({label(error.msg.encode())}). Export or copy the file again."
        ) from error
    if root.getroottree().docinfo.doctype:
        raise HoldcheckError(f"{source.path}: has a DOCTYPE, which OCX does not use. Export the file again.")
    return root


def _legacy_text(data: bytes) -> str:
    """In the encoding that the file declares, if it declares one that can be true."""
    declared = re.match(rb"<\?xml[^>]{0,80}encoding=[\"'](?!(?i:utf))([\w-]{1,20})", data)
    try:
        if declared and b"<".decode(declared[1].decode()) == "<":
            return data.decode(declared[1].decode(), errors="replace")
    except (LookupError, UnicodeError):
        pass
    return decoded(data)
