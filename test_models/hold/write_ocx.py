"""Generated plates and stiffeners as OCX. The file holds what holdcheck reads, and is not schema-complete."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any, Literal

import numpy as np
from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ...extractor.model import Floats
from .assembly import GRADES
from .design import Design, Opening
from .edges import opening_edges, outline_edges
from .layout import Layout
from .parts import Plate, Trace

_NAMESPACE = "https://3docx.org/fileadmin//ocx_schema//V{}//OCX_Schema.xsd"
_UNITSML = "{urn:oasis:names:tc:unitsml:schema:xsd:UnitsMLSchema_lite-0.9.18}"
_UNITS = {"Um": ("", "meter"), "Umm": ("m", "meter"), "UMPa": ("M", "pascal"), "UKg": ("k", "gram")}


def write_ocx(
    path: Path,
    plates: Sequence[Plate],
    traces: Sequence[Trace] = (),
    design: Design | None = None,
    schema: Literal["2.8.6", "3.1.0"] = "3.1.0",
    openings: Literal["catalogue", "contour"] = "catalogue",
) -> Path:
    """One panel to a plate, with positions in m and sizes in mm. A design adds its particulars and frames."""
    writer = _Writer(schema, openings == "catalogue")
    if design:
        writer.particulars(design)
    for plate in plates:
        writer.panel(plate)
    for trace in traces:
        writer.stiffener(trace)
    etree.ElementTree(writer.root).write(path, encoding="utf-8", xml_declaration=True, pretty_print=True)
    return path


class _Writer:
    def __init__(self, schema: str, catalogue: bool) -> None:
        self._namespace, self._old = _NAMESPACE.format(schema.replace(".", "")), schema < "3"
        self._by_catalogue, self._ids = catalogue, count(1)
        self.root = etree.Element(
            f"{{{self._namespace}}}ocxXML", schemaVersion=schema, nsmap={"ocx": self._namespace}
        )
        self._vessel = self._named(self.root, "Vessel", "Generated bulk carrier")
        classes = self._named(self.root, "ClassCatalogue", "Catalogues")
        materials = self._named(classes, "MaterialCatalogue", "Steels")
        self._bars = self._named(classes, "XSectionCatalogue", "Bars")
        self._shapes = self._named(classes, "HoleShapeCatalogue", "Openings")
        self._steels = {stress: self._named(materials, "Material", name) for stress, name in GRADES.items()}
        for stress, steel in self._steels.items():
            self._value(steel, "YoungsModulus", 206_000, "UMPa")
            self._value(steel, "YieldStress", stress, "UMPa")
        units = etree.SubElement(etree.SubElement(self.root, _UNITSML + "UnitsML"), _UNITSML + "UnitSet")
        for name, (prefix, root) in _UNITS.items():
            unit = etree.SubElement(
                units, _UNITSML + "Unit", {"{http://www.w3.org/XML/1998/namespace}id": name}
            )
            roots = etree.SubElement(unit, _UNITSML + "RootUnits")
            etree.SubElement(
                roots, _UNITSML + "EnumeratedRootUnit", {"prefix": prefix} if prefix else {}, unit=root
            )

    def particulars(self, design: Design) -> None:
        self._value(
            self._add(self._vessel, "ClassificationData/PrincipalParticulars"),
            "MouldedDepth",
            design.depth_m,
            "Um",
        )
        self._value(self._add(self._vessel, "TonnageData"), "DeadWeight", design.deadweight_t * 1000, "UKg")
        system, layout = self._named(self._vessel, "CoordinateSystem", "Ship axes"), Layout(design)
        planes = self._add(system, "FrameTables/XRefPlanes" if self._old else "XRefPlanes")
        for number, x in enumerate(sorted({*layout.stations, *layout.frames}), 100):
            self._value(self._named(planes, "RefPlane", f"FR{number}"), "ReferenceLocation", x, "Um")

    def panel(self, plate: Plate) -> None:
        panel = self._named(self._vessel, "Panel", plate.role)
        origin, u, v = plate.lift(np.array([[0, 0], [1, 0], [0, 1]]))
        axes = np.array([u - origin, v - origin])
        plane = self._named(self._add(panel, "UnboundedGeometry"), "Plane3D", "")
        self._point(plane, "Origin", np.array(plate.outline[0]))
        self._direction(plane, "Normal", np.cross(*axes))
        part = self._named(self._add(panel, "ComposedOf"), "Plate", f"{plate.role} {panel.get('id')}")
        self._curves(self._add(part, "OuterContour"), outline_edges(plate))
        steel = self._refer(part, "PlateMaterial", self._steels[round(plate.plating.yield_mpa)])
        self._value(steel, "Thickness", plate.plating.thickness_mm)
        cuts = self._add(panel, "CutBy") if plate.openings else None
        for opening in plate.openings:
            # On a skewed plate the opening is stretched, and no catalogue shape fits.
            if self._by_catalogue and np.allclose(axes @ axes.T, np.eye(2)):
                self._place(cuts, opening, plate.lift(np.array([[opening.u_m, opening.z_m]]))[0], axes)
            else:
                self._curves(self._add(cuts, "InnerContour"), opening_edges(plate, opening))

    def stiffener(self, trace: Trace) -> None:
        bar = self._named(self._bars, "BarSection", "")
        flat = self._add(bar, "FlatBar")
        self._value(flat, "Height", 1000 * float(np.linalg.norm(trace.web)))
        self._value(flat, "Width", trace.plating.thickness_mm)
        part = self._named(self._vessel, "Stiffener", trace.role)
        self._curves(self._add(part, "TraceLine/CompositeCurve3D"), [np.array([trace.start, trace.end])])
        self._refer(part, "MaterialRef", self._steels[round(trace.plating.yield_mpa)])
        self._refer(part, "SectionRef", bar)

    def _place(self, cuts: Any, opening: Opening, centre: Floats, axes: Floats) -> None:
        hole = self._named(self._shapes, "Hole2D", f"{opening.width_mm:g} x {opening.height_mm:g}")
        shape = self._add(hole, "SymmetricalHole" if opening.shape == "oval" else "RectangularHole")
        self._value(shape, "Height", opening.height_mm)
        self._value(shape, "Width", opening.width_mm)
        if opening.shape == "rectangle":
            self._value(shape, "FilletRadius", 0)
        placed = self._named(cuts, "Hole2DContour", "")
        self._refer(placed, "HoleRef", hole)
        frame = self._add(placed, "Transformation")
        self._point(frame, "Origin", centre)
        self._direction(frame, "PrimaryAxis", axes[0])
        self._direction(frame, "SecondaryAxis", axes[1])

    def _curves(self, parent: Any, edges: list[Floats]) -> None:
        for edge in edges:
            curve = self._named(parent, "Line3D" if len(edge) == 2 else "CircumArc3D", "")
            names = ("Start", "End") if len(edge) == 2 else ("Start", "Intermediate", "End")
            for name, point in zip(names, edge, strict=True):
                self._point(curve, f"{name}Point", point)

    def _point(self, parent: Any, tag: str, point: Floats) -> None:
        if self._old:
            element = self._add(parent, tag)
            for axis, value in zip("XYZ", point, strict=True):
                self._value(element, axis, value, "Um")
        else:
            self._add(parent, tag, coordinates=" ".join(map(_text, point)), unit="Um")

    def _direction(self, parent: Any, tag: str, vector: Floats) -> None:
        words = [_text(value) for value in vector / np.linalg.norm(vector)]
        self._add(
            parent,
            tag,
            **(dict(zip("xyz", words, strict=True)) if self._old else {"direction": " ".join(words)}),
        )

    def _value(self, parent: Any, tag: str, value: float, unit: str = "Umm") -> None:
        self._add(parent, tag, numericvalue=_text(value), unit=unit)

    def _refer(self, parent: Any, tag: str, target: Any) -> Any:
        return self._add(parent, tag, localRef=target.get("id"))

    def _named(self, parent: Any, tag: str, name: str) -> Any:
        return self._add(parent, tag, id=f"id{next(self._ids)}", **({"name": name} if name else {}))

    def _add(self, parent: Any, path: str, **attributes: str) -> Any:
        """The elements along a path like "A/B". The last gets the attributes."""
        for tag in path.split("/"):
            parent = etree.SubElement(parent, f"{{{self._namespace}}}{tag}")
        parent.attrib.update(attributes)
        return parent


def _text(value: float) -> str:
    return f"{round(float(value), 8):.12g}"
