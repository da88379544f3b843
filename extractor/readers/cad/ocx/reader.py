"""An OCX file as the neutral model, in metres and N/mm²."""

from itertools import count

import numpy as np
from shapely.errors import GEOSException

from ....model import BeamSection, Floats, Group, Model
from ...source import Source
from ..geometry import areas
from ..parts import Parts
from . import catalogue, vocabulary
from .curves import polylines, trace
from .document import Document, Element, Unreadable, attribute, child, children, describe, kind, name_of
from .plates import Plate, PlateBuilder, members_of
from .sheets import Curved, Flat
from .units import AREA

THICKNESS_RANGE_M = (0.001, 0.2)
_TRACE_OFFSET_M = 0.1  # a trace this near a flat plate is on its face, and is moved to the moulded plane
_TRACE_WARP_M = 0.005  # a trace that leaves its plane by more is not on that plate
_AREA_RATIO = 1.02  # a plate this much larger or smaller than the file says has lost an opening or a piece
_IN_MM2 = 1e5  # a stated area so many times too large is in mm², as PROSTEP writes it under the name of m²
_NOT_READ = ("Pillar", "Compartment", "PhysicalSpace", "Equipment")


def read(source: Source) -> Model:
    """Plates as triangles on their moulded surfaces with the openings cut, and stiffeners as their traces."""
    return _Reader(source).model()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.document, self.parts = Document(source), Parts(source)
        self.materials = catalogue.materials(self.document)
        self.material_rows = {element: row for row, element in enumerate(self.materials)}
        self.builder = PlateBuilder(self.document, self.parts)
        self.ids = count(1)

    def model(self) -> Model:
        document, vessel = self.document, self.document.vessel
        traced = []
        for part in vessel.iter("{*}Panel", "{*}Plate", "{*}Bracket"):
            if kind(part) == "Panel":
                members = members_of(part)
                if not members:
                    self._skip_panel(part)
                traced.append((part, self._add_plates(part, members)))
            elif kind(part.getparent()) != "ComposedOf":
                traced.append((part, self._add_plates(None, [part])))
        plates_of = dict(traced)
        for stiffener in vessel.iter("{*}Stiffener", "{*}EdgeReinforcement"):
            owners = [each for each in stiffener.iterancestors() if each in plates_of]
            self._add_stiffener(stiffener, plates_of[owners[0]] if owners else [])
        self._count_the_rest()
        vocabulary.note_unknown(document, self.parts)
        return self.parts.model(
            "OCX",
            materials=tuple(self.materials.values()),
            frames=catalogue.frames(document),
            **catalogue.particulars(document, self.parts),
        )

    def _skip_panel(self, panel: Element) -> None:
        self.parts.skipped["panel without plates"] += 1
        if not attribute(panel, "functionType").upper().startswith("VIRTUAL"):
            advice = "If it is steel, give it its plates in the CAD system and export again."
            self.parts.note("ocx-panel-empty", advice, f"{describe(panel)} has no plates and is left out")

    def _group(self, part: Element, material: str, section: BeamSection | None = None) -> Group:
        reference, row = child(part, material), None
        try:
            row = None if reference is None else self.material_rows.get(self.document.target(reference))
        except Unreadable:
            self.parts.skipped["reference to a missing material"] += 1
        if reference is not None and row is None and kind(part) == "Plate":
            advice = "Export it with its material, or give yield_mpa under [[model.plate]]."
            self.parts.note(
                "missing-material", advice, f"the material of {describe(part)} is not in the catalogue"
            )
        names = [attribute(part, "id"), *(name_of(panel) for panel in part.iterancestors("{*}Panel"))]
        aliases = tuple(name for name in dict.fromkeys(names) if name and name != name_of(part))
        return Group(next(self.ids), name_of(part), row, aliases, section=section)

    def _add_plates(self, panel: Element | None, members: list[Element]) -> list[Plate]:
        try:
            plates = self.builder.build(panel, members)
            shapes = [plate.sheet.triangles() for plate in plates]
        except (GEOSException, np.linalg.LinAlgError) as error:
            what = f"{describe(members[0] if panel is None else panel)} has tangled contours ({error})"
            self.parts.lose("plate", "Correct it in the CAD system.", what, None)
            return []
        for plate, triangles in zip(plates, shapes, strict=True):
            if not len(triangles):
                self.parts.skipped["plate without area"] += 1
                what = f"{describe(plate.element)} has no area left, and is left out"
                self.parts.note("ocx-part-skipped", "Check its contour and openings in the CAD system.", what)
                continue
            group = self._group(plate.element, "PlateMaterial")
            self.parts.add_plate(group, triangles, self._thickness(plate.element))
            self._check_shape(plate, triangles)
        return plates

    def _thickness(self, plate: Element) -> float:
        stated = self.document.optional(plate, "PlateMaterial/Thickness")
        if extra := self.document.optional(plate, "PlateMaterial/VoluntaryThicknessAddition"):
            advice = "It is not deducted. If it is not to count, give the rest as thickness_mm under [[model.plate]]."
            what = f"{describe(plate)} has a voluntary addition of {extra * 1e3:g} mm"
            self.parts.note("ocx-voluntary-addition", advice, what)
        if stated and THICKNESS_RANGE_M[0] <= stated <= THICKNESS_RANGE_M[1]:
            return round(stated, 9)
        self.parts.note(
            "ocx-thickness-missing",
            "If it is part of a floor or girder, give thickness_mm under [[model.plate]].",
            f"{describe(plate)} has " + (f"a thickness of {stated * 1e3:g} mm" if stated else "no thickness"),
        )
        return np.nan

    def _check_shape(self, plate: Plate, triangles: Floats) -> None:
        if isinstance(plate.sheet, Curved) and plate.sheet.guessed:
            advice = (
                "It is faired through its edges and stiffeners. Check it in `holdcheck inspect`'s drawing."
            )
            what = f"{describe(plate.element)} is curved, and no surface in the file fits it"
            self.parts.note("ocx-plate-faired", advice, what)
        stated, built = self.document.optional(plate.element, "NetArea", AREA), float(areas(triangles).sum())
        in_mm2 = bool(stated and stated > _IN_MM2 * plate.whole_m2)
        if stated and in_mm2:
            stated /= 1e6
        if stated and 0 < stated * _AREA_RATIO < built:
            advice = "The export may lack an opening: check, and give it under [[opening]]."
            what = f"{describe(plate.element)} measures {built:.3f} m², but its NetArea is {stated:.3f} m²"
            self.parts.note("ocx-area-differs", advice, what)
        # Some exporters state the area with the openings in it. PROSTEP's is that of the rectangle round the plate.
        if stated and not in_mm2 and max(built, plate.whole_m2) * _AREA_RATIO < stated:
            advice = "A piece of it may be lost. Check it in `holdcheck inspect`'s drawing."
            what = f"{describe(plate.element)} measures {built:.3f} m², but its NetArea is {stated:.3f} m²"
            self.parts.note("ocx-area-short", advice, what)

    def _add_stiffener(self, stiffener: Element, plates: list[Plate]) -> None:
        try:
            lines = trace(self.document, stiffener)
            edges = map(self.document.target, children(stiffener, "EdgeCurveRef"))
            lines = lines or [line for edge in edges for line in polylines(self.document, edge)]
            if not lines:
                raise Unreadable("it has no TraceLine")
        except Unreadable as error:
            if kind(stiffener) == "EdgeReinforcement":  # it follows a free edge, and bounds no panel
                self.parts.skipped["edge reinforcement"] += 1
                return
            self.parts.skipped["stiffener"] += 1
            advice = "Without it the panels beside it count as one, which lowers their buckling stress."
            self.parts.note("ocx-part-skipped", advice, f"{describe(stiffener)} is left out: {error}")
            return
        planes = [plate.sheet.plane for plate in plates if isinstance(plate.sheet, Flat)]
        points = np.concatenate(lines)
        plane = min(planes, key=lambda each: np.abs(each.height(points)).max(), default=None)
        if plane and plane.holds(points, _TRACE_OFFSET_M) and np.ptp(plane.height(points)) < _TRACE_WARP_M:
            lines = [plane.lift(plane.flatten(line)) for line in lines]
        section = catalogue.section(self.document, stiffener)
        self.parts.add_trace(self._group(stiffener, "MaterialRef", section=section), lines)

    def _count_the_rest(self) -> None:
        root = self.document.root
        self.parts.skipped.update(kind(each) for each in root.iter(*("{*}" + name for name in _NOT_READ)))
        if slots := sum(1 for _ in root.iter("{*}SlotParameters")):
            self.parts.skipped["slot without a contour"] = slots
            advice = "Where one without a collar weakens a floor's end, give it under [[opening]]."
            what = f"{slots} slots for stiffeners are given by parameters alone and are not cut"
            self.parts.note("ocx-slots-not-cut", advice, what)
