"""The plates of one panel: their shapes, with the openings cut."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ....model import Floats
from ..geometry import GAP_M, areas, enclosed, polygons_of
from ..parts import Parts
from . import bounds
from .curves import loops, trace
from .document import Document, Element, Unreadable, child, children, describe, kind
from .holes import openings_of, outlines
from .sheets import Flat, Hole, Sheet, joined, sheet_within
from .surfaces import Surface, Surfaces

_EXPORT_AGAIN = "Correct it in the CAD system, or export with explicit contours."
_UPRIGHT = 0.7  # plating whose normal has a smaller z may be a floor or a girder


@dataclass(frozen=True)
class Plate:
    """`whole_m2` is its area before inserts and openings are taken out."""

    element: Element
    sheet: Sheet
    whole_m2: float = 0.0


class PlateBuilder:
    """Builds plates, and tells `parts` of whatever it cannot build."""

    def __init__(self, document: Document, parts: Parts) -> None:
        self._document, self._parts = document, parts
        self._surfaces = Surfaces(document)

    def build(self, panel: Element | None, members: list[Element]) -> list[Plate]:
        """The plates and brackets of a panel, or one that stands alone."""
        plates, bare = [], []
        for member in members:
            try:
                sheet = self._own_sheet(member)
                if sheet is None and (panel is None or kind(member) == "Bracket"):
                    sheet = self._limited_sheet(member)
                if sheet is None:
                    bare.append(member)
                else:
                    plates.append(Plate(member, sheet))
            except Unreadable as error:
                self._lose_plate(member, error)
        if panel is not None and bare:
            try:
                plates += self._share_out(panel, bare, [plate.sheet for plate in plates])
            except Unreadable as error:
                for member in bare:
                    self._lose_plate(member, error)
        plates = [replace(plate, whole_m2=_area(plate.sheet)) for plate in plates]
        _make_room_for_inserts([plate.sheet for plate in plates if kind(plate.element) == "Plate"])
        for plate in plates:
            self._cut(plate.element, [plate.sheet])
        if panel is not None and plates:
            self._cut(panel, [plate.sheet for plate in plates])
        return plates

    def _surface(self, part: Element) -> Surface:
        """The part's surface if it can be read: a contour can do without."""
        try:
            return self._surfaces.under(part)
        except Unreadable:
            return Surface()

    def _own_sheet(self, part: Element) -> Sheet | None:
        """Several contours are the pieces of one outline, the two ends of a tube, or plates side by side."""
        contours = children(part, "OuterContour")
        try:
            pieces = [found for contour in contours if (found := loops(self._document, contour))]
        except Unreadable:
            pieces = [loops(self._document, *contours)]
        return joined(pieces, self._surface(part), lambda: self._ribs(part)) if any(pieces) else None

    def _ribs(self, part: Element) -> list[Floats]:
        """The traces of the stiffeners on a part's panel."""
        found, panel = [], next(part.iterancestors("{*}Panel"), part)
        for stiffener in panel.iterfind("{*}StiffenedBy/{*}Stiffener"):
            with suppress(Unreadable):
                found += trace(self._document, stiffener)
        return found

    def _limited_sheet(self, part: Element) -> Sheet:
        document = self._document
        if (arms := child(part, "BracketParameters")) is not None:
            root = document.point(arms, "Origin")
            toes = [
                root + document.size(arms, f"ArmLength{a}") * document.direction(arms, f"{a}Direction")
                for a in "UV"
            ]
            return sheet_within([np.array([root, *toes, root])], Surface())
        surface = self._surfaces.under(part)
        if surface.plane:
            lines = bounds.limits(document, self._surfaces, part, surface.plane)
            return Flat(surface.plane, bounds.enclosed_by(lines))
        raise Unreadable("it has no OuterContour and is not plane")

    def _share_out(self, panel: Element, bare: list[Element], taken: list[Sheet]) -> list[Plate]:
        """Divide what is left of a panel among its plates that have no contour."""
        whole = self._own_sheet(panel) or self._limited_sheet(panel)
        if not isinstance(whole, Flat):
            if taken:
                raise Unreadable("it has no OuterContour and is not plane")
            return [Plate(self._thinnest(panel, bare), whole)]
        plane, rest = whole.plane, whole.region
        for sheet in taken:
            if isinstance(sheet, Flat) and plane.holds(sheet.plane.origin, GAP_M):
                rest -= sheet.seen_in(plane)
        if len(bare) == 1:
            return [Plate(bare[0], Flat(plane, rest))]
        cells = bounds.cells([rest.boundary, *bounds.seams(self._document, panel, plane)])
        cells = cells[shapely.contains(rest, shapely.point_on_surface(cells))]
        claims = np.array([self._claims(member, cells, whole) for member in bare]).reshape(len(bare), -1)
        # A claim holds where a plate fits one cell, and that cell no other plate.
        sure = claims & (claims.sum(axis=0) == 1) & (claims.sum(axis=1, keepdims=True) == 1)
        plates = [
            Plate(bare[row], Flat(plane, cells[cell].simplify(1e-5))) for row, cell in np.argwhere(sure)
        ]
        if not sure.any(axis=0).all():
            unplaced = [member for member, row in zip(bare, sure, strict=True) if not row.any()]
            left = shapely.union_all(cells[~sure.any(axis=0)])
            plates.append(Plate(self._thinnest(panel, unplaced or bare), Flat(plane, left)))
        return plates

    def _claims(self, plate: Element, cells: np.ndarray, whole: Flat) -> list[bool]:
        """The cells a plate could be: the one at its centre of gravity, else those its limits touch."""
        try:
            for mass in children(plate, "PhysicalProperties", "MassProperties"):
                given = children(mass, "CenterOfGravity", "MouldedCenterOfGravity", "PhysicalCenterOfGravity")
                centre = np.array(self._document.coordinates(given[0]) if given else 0)
                if centre.any():
                    return list(shapely.contains_xy(cells, *whole.plane.flatten(centre)))
            lines = bounds.limits(self._document, self._surfaces, plate, whole.plane)
        except Unreadable:
            lines = []
        return [bool(lines) and bool(shapely.dwithin(cell, lines, GAP_M).all()) for cell in cells]

    def _thinnest(self, panel: Element, plates: list[Element]) -> Element:
        if len(plates) > 1:
            self._parts.note(
                "ocx-plates-merged",
                "The thinnest stands for all. Export with plate contours to use each one's thickness.",
                f"{len(plates)} plates of {describe(panel)} have no contours and cannot be placed",
            )
        return min(plates, key=lambda plate: self._document.optional(plate, "PlateMaterial/Thickness") or 0)

    def _lose_plate(self, member: Element, error: Unreadable) -> None:
        what = f"{describe(member)} is left out: {error}"
        if kind(member) == "Bracket":
            self._parts.skipped["bracket"] += 1
            self._parts.note("ocx-part-skipped", _EXPORT_AGAIN, what)
        else:
            self._parts.lose("plate", _EXPORT_AGAIN, what, self._whereabouts(member))

    def _whereabouts(self, plate: Element) -> Floats | None:
        points = plate.iterfind("{*}OuterContour//{*}*")
        try:
            found = [
                self._document.coordinates(at) for at in points if kind(at).endswith(("Point", "Point3D"))
            ]
        except Unreadable:
            return None
        return np.array(found) if found else None

    def _cut(self, owner: Element, sheets: list[Sheet]) -> None:
        for opening in openings_of(owner):
            what = f"{describe(opening)} of {describe(owner)} is not cut"
            try:
                holes = [Hole.of(outline) for outline in outlines(self._document, opening)]
                if kind(opening) == "OuterContour":
                    holes = [hole for hole in holes if not _is_outline(hole, sheets)]
                    if not holes:
                        continue
                missed = [hole for hole in holes if not _cut_through(hole, sheets)]
                if len(missed) == len(holes) and not _beside(holes[0], sheets):
                    raise Unreadable("it does not lie on the plating")
            except Unreadable as error:
                self._lose_opening(f"{what}: {error}", sheets)
                continue
            if len(missed) == len(holes) and not _already_open(holes[0], sheets):
                self._parts.skipped["opening outside its plating"] += 1
                advice = "Check in the CAD system that it is meant to lie there."
                self._parts.note("ocx-opening-outside", advice, f"{what}: it lies beyond the plating's edge")

    def _lose_opening(self, what: str, sheets: list[Sheet]) -> None:
        if all(isinstance(sheet, Flat) and abs(sheet.plane.normal[2]) > _UPRIGHT for sheet in sheets):
            self._parts.skipped["opening"] += 1
            self._parts.note("cad-opening-lost", _EXPORT_AGAIN, what)
        else:
            corners = np.concatenate([sheet.triangles().reshape(-1, 3) for sheet in sheets])
            self._parts.lose("opening", _EXPORT_AGAIN, what, corners if len(corners) else None)


def members_of(panel: Element) -> list[Element]:
    """A panel's plates and brackets. One with none is virtual: it only limits others."""
    return [each for parts in children(panel, "ComposedOf") for each in children(parts, "Plate", "Bracket")]


def _area(sheet: Sheet) -> float:
    return sheet.region.area if isinstance(sheet, Flat) else float(areas(sheet.facets).sum())


def _make_room_for_inserts(sheets: list[Sheet]) -> None:
    """Take each insert plate out of the plate round it, whose contour NAPA does not interrupt."""
    flats = [sheet for sheet in sheets if isinstance(sheet, Flat) and not sheet.region.is_empty]
    if len(flats) < 2:
        return
    regions = np.array([sheet.seen_in(flats[0].plane) for sheet in flats])
    outer, inner = shapely.STRtree(regions).query(regions, predicate="intersects")
    smaller = shapely.area(regions[inner]) < shapely.area(regions[outer]) / 2
    for row, other in zip(outer[smaller], inner[smaller], strict=True):
        host, insert = flats[row], flats[other]
        within = shapely.area(regions[row] & regions[other]) > shapely.area(regions[other]) / 2
        if within and host.plane.holds(insert.plane.lift(shapely.get_coordinates(insert.region))):
            host.region -= insert.seen_in(host.plane)


def _cut_through(hole: Hole, sheets: list[Sheet]) -> bool:
    """Cut the plating that the opening meets first, over any seams. False if it meets none."""
    distances = [sheet.distance(hole) for sheet in sheets]
    within = min(distances) + float(np.ptp(hole.outline, axis=0).max())
    for sheet, distance in zip(sheets, distances, strict=True):
        if distance < within:
            sheet.cut(hole, within)
    return bool(np.isfinite(within))


def _is_outline(hole: Hole, sheets: list[Sheet]) -> bool:
    """Whether a contour listed as a cut goes round all the plating, and so only repeats its edge."""
    inside = enclosed(hole.plane.flatten(hole.outline)).buffer(GAP_M)
    corners = np.concatenate([sheet.triangles().reshape(-1, 3) for sheet in sheets])
    return bool(shapely.contains_xy(inside, hole.plane.flatten(corners)).all())


def _beside(hole: Hole, sheets: list[Sheet]) -> bool:
    """Whether an opening that cuts nothing lies in the plane of the plating, so that it was read rightly."""
    return any(isinstance(sheet, Flat) and sheet.plane.holds(hole.outline, GAP_M) for sheet in sheets)


def _already_open(hole: Hole, sheets: list[Sheet]) -> bool:
    """Whether an opening that cuts nothing is surrounded by plating: the plates' contours hold it too."""
    regions = [sheet.seen_in(hole.plane) for sheet in sheets if isinstance(sheet, Flat)]
    plating, _ = polygons_of([shapely.union_all(shapely.buffer(regions, GAP_M))])
    filled = shapely.polygons(shapely.get_exterior_ring(plating))
    return bool(shapely.contains_xy(filled, 0, 0).any())
