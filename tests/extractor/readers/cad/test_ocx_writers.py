"""Schema 3.2, the habits of exporters, and what is not known."""

from math import gamma, pi

import numpy as np
import pytest

from support.cad_files import (
    FLOOR,
    arc,
    area,
    circle,
    codes,
    direction,
    inner_extent,
    line,
    ocx,
    panel,
    placed,
    plate,
    point,
    polygon,
    read_text,
    tag,
    value,
)

DIAMETERS = value("MajorDiameter", 0.8) + value("MinorDiameter", 0.6)
SECTION = [(0, 0), (4, 0), (7, 4), (9, 4)]  # y and z of a plate with two knuckles: 4 + 5 + 2 m of girth
KNUCKLED = polygon([(0, *at) for at in SECTION] + [(3, *at) for at in SECTION[::-1]])
KNUCKLES = "".join(line((0, *at), (3, *at)) for at in SECTION[1:3])
FACES = "".join(
    polygon([(0, *a), (0, *b), (3, *b), (3, *a)]) for a, b in zip(SECTION, SECTION[1:], strict=False)
)
RINGS = [circle((x, 0, 0), 1) for x in (0, 2)]
ARCS = "".join(arc((x, 0.5, 0), (x, 0, z), (x, -0.5, 0)) for x in (0, 2) for z in (0.5, -0.5))
SEAMS = [line((0, y, 0), (2, y, 0)) for y in (0.5, -0.5)]
CYLINDER = tag(
    "UnboundedGeometry/Cylinder3D",
    point("Origin", (0, 0, 0)) + direction("Axis", (1, 0, 0)) + value("Radius", 0.5) + value("Height", 2),
)


def read(tmp_path, text):
    return read_text(tmp_path, "a.3docx", text)


def contour(curves):
    return tag("OuterContour", curves)


def moved(corners, by):
    return polygon([tuple(corner) for corner in np.add(corners, by)])


@pytest.mark.parametrize(
    ("shape", "size"),
    [
        (tag("Ellipse", DIAMETERS), pi * 0.12),
        (tag('SuperElliptical exponent="2.5"', DIAMETERS), 0.48 * gamma(1.4) ** 2 / gamma(1.8)),
        (tag("Contour", circle((0, 0, 0), 0.8, (0, 0, 1)).replace("Center", "Origin")), pi * 0.16),
    ],
)
def test_hole_shapes(tmp_path, shape, size):
    model = read(tmp_path, ocx(panel(more=placed()), shape))
    low, high = inner_extent(model)
    assert (12 - area(model), high[1] - low[1]) == pytest.approx((size, 0.8), rel=0.005)


def test_steel_planes_and_references_of_schema_3_2(tmp_path):
    def plane(at, normal, name="p"):
        return tag(f'Plane3D id="{name}"', point("PointOnSurface", at), direction("Normal", normal))

    limits = tag("LimitedBy/FreeEdgeCurve3D", polygon(FLOOR))
    surface = tag("UnboundedGeometry", '<UnboundedSurfaceRef localRef="p"/>')
    vessel = tag("ReferenceSurfaces", plane((10, 0, 0), (1, 0, 0))) + panel(plate(""), surface + limits)
    text = ocx(vessel).replace("<Material ", "<Steel ").replace("</Material>", "</Steel>")
    model = read(tmp_path, text.replace("3.1.0", "3.2.0"))
    assert (area(model), model.notices) == (pytest.approx(12), ())
    assert model.materials[model.groups[0].material].yield_stress == 315


PLATES = {
    "a repeated edge": (plate(polygon(FLOOR) + line(FLOOR[1], FLOOR[0])), 12),
    "a diagonal": (plate(line(FLOOR[0], FLOOR[2]) + polygon(FLOOR)), 12),
    "an edge that ends on others": (plate(polygon(FLOOR) + line(FLOOR[0], (10, 3, 2))), 12),
    "knuckles": (plate(KNUCKLES + KNUCKLED), 33),
    "face by face": (plate(FACES), 33),
    "two pieces": (plate(more=contour(moved(FLOOR, (0, 7, 0)))), 24),
    "two pieces that touch": (plate(more=contour(moved(FLOOR, (0, 6, 0)))), 24),
    "the same piece twice": (plate(more=contour(polygon(FLOOR))), 12),
    "a piece and its hole": (plate(more=contour(circle((10, 3, 1), 1))), 12 - pi / 4),
    "pieces in two planes": (
        plate(more=contour(polygon([(10, 0, 0), (10, 6, 0), (9, 6, 0), (9, 0, 0)]))),
        18,
    ),
    "one outline in two contours": (
        plate(line(*FLOOR[:2]) + line(*FLOOR[1:3]), contour(line(*FLOOR[2:]) + line(FLOOR[3], FLOOR[0]))),
        12,
    ),
    "a tube": (plate("".join(RINGS)), 2 * pi),
    "a tube with a contour at each end": (plate(RINGS[0], contour(RINGS[1])), 2 * pi),
    "a tube on its surface": (plate(RINGS[0], contour(RINGS[1]) + CYLINDER), 2 * pi),
    "a tube with a seam": (plate(ARCS + SEAMS[0]), 2 * pi),
    "a tube with a seam twice": (plate(SEAMS[0] + ARCS + SEAMS[0], CYLINDER), 2 * pi),
    "a tube with two seams": (plate(ARCS + "".join(SEAMS)), 2 * pi),
}


@pytest.mark.parametrize(("vessel", "size"), PLATES.values(), ids=PLATES)
def test_contours_as_exporters_write_them(tmp_path, vessel, size):
    model = read(tmp_path, ocx(vessel))
    assert (area(model), model.notices, model.faults) == (pytest.approx(size, rel=0.002), (), ())


def test_an_open_contour_with_a_repeated_edge_is_still_lost_and_can_be_named(tmp_path):
    curves = line(*FLOOR[:2]) + line(*FLOOR[1:3]) * 2 + line(*FLOOR[2:])
    model = read(tmp_path, ocx(panel() + plate(curves, name="P2")))
    assert (codes(model.faults), "Plate P2" in model.lost_plating) == (["cad-plate-lost"], True)


@pytest.mark.parametrize(
    ("stated", "found"),
    [(11, []), (12, []), (11e6, []), (13, ["ocx-area-short"]), (10e6, ["ocx-area-differs"])],
)
def test_the_stated_area_with_or_without_openings_and_in_either_unit(tmp_path, stated, found):
    hole = tag("InnerContour", polygon([(10, 1, 0.5), (10, 2, 0.5), (10, 2, 1.5), (10, 1, 1.5)]))
    assert codes(read(tmp_path, ocx(plate(more=hole + value("NetArea", stated, "Um2")))).notices) == found


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (ocx(panel()).replace("3.1.0", "4.0.0"), "ocx-version-unknown", "4.0.0"),
        (ocx(panel(plate() + "<Strake/>")), "unknown-input", "Strake in ComposedOf"),
        (ocx(panel() + "<Block/>"), "unknown-input", "Block in Vessel"),
        (ocx(panel(plate(more="<Perforation/>"))), "unknown-input", "Perforation in Plate"),
        (
            ocx(plate(thickness=value("Thickness", 0.012) + value("VoluntaryThicknessAddition", 0.001))),
            "ocx-voluntary-addition",
            "1 mm",
        ),
    ],
    ids=["version", "plating", "block", "opening", "addition"],
)
def test_what_is_not_known_reaches_the_user(tmp_path, text, code, words):
    (notice,) = read(tmp_path, text).notices
    assert (notice.code, notice.severity, words in notice.message) == (code, "high", True)


@pytest.mark.parametrize(
    ("bar", "size"),
    [
        (tag("Tube", value("Diameter", 0.1), value("Thickness", 0.01)), pi * (0.05**2 - 0.04**2)),
        (
            tag("RectangularTube", value("Height", 0.2), value("Width", 0.1), value("Thickness", 0.01)),
            0.2 * 0.1 - 0.18 * 0.08,
        ),
    ],
)
def test_a_tube_as_a_stiffener_has_its_area(tmp_path, bar, size):
    stiffener = tag("StiffenedBy/Stiffener", line(*FLOOR[:2]), '<SectionRef localRef="bar"/>')
    text = ocx(panel(more=stiffener)).replace(
        "<ClassCatalogue>", "<ClassCatalogue>" + tag('BarSection id="bar"', bar)
    )
    assert read(tmp_path, text).groups[1].section.area == pytest.approx(size)
