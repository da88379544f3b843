"""OCX curves, openings and surfaces against closed-form areas."""

from math import cos, gamma, pi, radians, sin, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.cad_files import (
    FLOOR,
    arc,
    area,
    areas,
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

WHOLE = 12.0
SIZES = value("Height", 800, "Umm") + value("Width", 0.5)


def control(points, weights):
    listed = (point("ControlPoint", at, f'weight="{w}"') for at, w in zip(points, weights, strict=True))
    return tag("ControlPtList", *listed)


def nurbs_ellipse(a, b):
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    points = control([(10, 3 + a * u, 1 + b * v) for u, v in square], [1, sqrt(0.5)] * 4 + [1])
    return tag(
        "NURBS3D", '<NURBSproperties degree="2"/><KnotVector value="0 0 0 1 1 2 2 3 3 4 4 4"/>', points
    )


def ellipse(second_axis):
    sizes = value("MajorDiameter", 0.8) + value("MinorDiameter", 0.5)
    return tag(
        "Ellipse3D", point("Center", (10, 3, 1)), sizes, direction("MajorAxis", (0, 0, 1)), second_axis
    )


def points(*places):
    return "".join(point("Point3D", at) for at in places)


def assert_opening(model, size, width, height):
    low, high = inner_extent(model)
    assert WHOLE - area(model) == pytest.approx(size, rel=0.005)
    assert high - low == pytest.approx([0, width, height], rel=0.001, abs=1e-9)
    assert (high + low) / 2 == pytest.approx([10, 3, 1], abs=1e-3)
    assert not model.notices and not model.faults


@pytest.mark.parametrize(
    ("shape", "size", "width", "height"),
    [
        (tag("ParametricCircle", value("Diameter", 0.6)), pi * 0.09, 0.6, 0.6),
        (tag("SymmetricalHole", SIZES), pi * 0.0625 + 0.15, 0.5, 0.8),
        (tag("RectangularHole", SIZES), pi * 0.0625 + 0.15, 0.5, 0.8),
        (tag("RectangularHole", SIZES, value("FilletRadius", 0)), 0.4, 0.5, 0.8),
        (tag("RectangularHole", SIZES, value("FilletRadius", 0.1)), 0.4 - (4 - pi) * 0.01, 0.5, 0.8),
        (tag('SuperElliptical exponent="2"', SIZES), pi * 0.4, 1.6, 1.0),
        (tag('SuperElliptical exponent="2.5"', SIZES), 1.6 * gamma(1.4) ** 2 / gamma(1.8), 1.6, 1.0),
        (
            tag("RectangularMickeyMouseEars", SIZES, value("Radius", 0.1)),
            0.4 + 4 * (pi / 2 - 1) * 0.01,
            0.7 - 0.1 * sqrt(2),
            1.0 - 0.1 * sqrt(2),
        ),
        (tag("Contour", circle((0, 0, 0), 0.6, (0, 0, 1))), pi * 0.09, 0.6, 0.6),
    ],
)
def test_catalogue_shapes_keep_their_size(tmp_path, shape, size, width, height):
    assert_opening(read_text(tmp_path, "a.3docx", ocx(panel(more=placed()), shape)), size, width, height)


BOX = [(10, 2.75, 0.6), (10, 3.25, 0.6), (10, 3.25, 1.4), (10, 2.75, 1.4)]
OVAL_IN_DISORDER = (
    arc((10, 2.75, 1.15), (10, 3, 1.4), (10, 3.25, 1.15))
    + arc((10, 2.75, 0.85), (10, 3, 0.6), (10, 3.25, 0.85))
    + line((10, 2.75, 0.85), (10, 2.75, 1.15))
    + line((10, 3.25, 0.85), (10, 3.25, 1.15))
)


@pytest.mark.parametrize(
    ("curves", "size", "width", "height"),
    [
        (circle((10, 3, 1), 0.6), pi * 0.09, 0.6, 0.6),
        (circle((10.02, 3, 1), 0.6), pi * 0.09, 0.6, 0.6),
        (tag("CircumCircle3D/Positions", points((10, 3.5, 1), (10, 3.3, 1.4), (10, 2.7, 0.6))), pi / 4, 1, 1),
        (ellipse(direction("MinorAxis", (0, 1, 0))), pi * 0.1, 0.5, 0.8),
        (ellipse(direction("Normal", (1, 0, 0))), pi * 0.1, 0.5, 0.8),
        (nurbs_ellipse(0.25, 0.4), pi * 0.1, 0.5, 0.8),
        (tag('PolyLine3D isClosed="true"', points(*BOX)), 0.4, 0.5, 0.8),
        (tag("PolyLine3D/Point3DList", points(*BOX, BOX[0])), 0.4, 0.5, 0.8),
        (tag("CompositeCurve3D", value("Length", 2.17), OVAL_IN_DISORDER), pi * 0.0625 + 0.15, 0.5, 0.8),
    ],
)
def test_inner_contours_keep_their_size(tmp_path, curves, size, width, height):
    text = ocx(panel(more=tag("CutBy/InnerContour", curves)))
    assert_opening(read_text(tmp_path, "a.3docx", text), size, width, height)


@pytest.mark.parametrize("path", ["InnerContour", "CutBy/InnerContour", "PlateCutBy/OuterContour"])
def test_a_plate_may_list_its_own_openings(tmp_path, path):
    text = ocx(panel(plate(more=tag(path, polygon(BOX)))))
    assert_opening(read_text(tmp_path, "a.3docx", text), 0.4, 0.5, 0.8)


def test_an_outline_repeated_among_the_cuts_removes_nothing(tmp_path):
    text = ocx(panel(plate(more=tag("PlateCutBy/OuterContour", polygon(FLOOR)))))
    assert area(read_text(tmp_path, "a.3docx", text)) == pytest.approx(WHOLE)


def test_an_opening_given_twice_is_cut_once(tmp_path):
    text = ocx(panel(plate(polygon(FLOOR) + polygon(BOX)), tag("CutBy/InnerContour", polygon(BOX))))
    assert_opening(read_text(tmp_path, "a.3docx", text), 0.4, 0.5, 0.8)


@given(st.floats(0.05, 1.2), st.floats(0.05, 1.2), st.floats(0, 180))
def test_any_oval_at_any_angle_is_true(tmp_path_factory, width, height, degrees):
    c, s = cos(radians(degrees)), sin(radians(degrees))
    shape = tag("SymmetricalHole", value("Height", height), value("Width", width))
    text = ocx(panel(more=placed(primary=(0, c, s), secondary=(0, -s, c))), shape)
    model = read_text(tmp_path_factory.mktemp("oval"), "a.3docx", text)
    diameter, straight = min(width, height), abs(width - height)
    low, high = inner_extent(model)
    assert WHOLE - area(model) == pytest.approx(pi * diameter**2 / 4 + diameter * straight, rel=0.005)
    assert high[2] - low[2] == pytest.approx(diameter + straight * abs(s if width > height else c), rel=0.003)


def strake(low, high):
    return polygon([(10, 0, low), (10, 6, low), (10, 6, high), (10, 0, high)])


def test_an_opening_cuts_both_sides_of_a_seam(tmp_path):
    plates = plate(strake(0, 0.8)) + plate(strake(0.8, 2), name="P2")
    model = read_text(tmp_path, "a.3docx", ocx(panel(plates, tag("CutBy/InnerContour", polygon(BOX)))))
    assert list(areas(model).values()) == pytest.approx([4.8 - 0.1, 7.2 - 0.3])


def test_an_insert_is_taken_out_of_the_plate_round_it(tmp_path):
    model = read_text(tmp_path, "a.3docx", ocx(panel(plate() + plate(polygon(BOX), name="P2"))))
    assert list(areas(model).values()) == pytest.approx([11.6, 0.4])


def test_a_panel_may_be_bounded_by_reference_planes_alone(tmp_path):
    places = {"X": [10], "Y": [0, 6], "Z": [0, 2]}
    planes = "".join(
        tag(
            f"{axis}RefPlanes",
            *(tag(f'RefPlane id="{axis}{at}"', value("ReferenceLocation", at)) for at in each),
        )
        for axis, each in places.items()
    )
    limits = tag("LimitedBy", *(f'<GridRef localRef="{name}"/>' for name in ("Y0", "Z2", "Y6", "Z0")))
    floor = panel(plate(""), tag("UnboundedGeometry", '<GridRef localRef="X10"/>') + limits)
    assert area(
        read_text(tmp_path, "a.3docx", ocx(tag("CoordinateSystem", planes) + floor))
    ) == pytest.approx(12)


def test_plates_without_contours_are_placed_by_seams_or_else_take_the_thinnest(tmp_path):
    def read(first, second):
        plates = plate("", first) + plate("", second, value("Thickness", 0.015), "P2")
        seam = tag("SplitBy/Seam", line((10, 0, 0.5), (10, 6, 0.5)))
        return read_text(tmp_path, "a.3docx", ocx(panel(plates, tag("OuterContour", polygon(FLOOR)) + seam)))

    model = read(*(tag("PhysicalProperties", point("CenterOfGravity", (10, 3, z))) for z in (0.25, 1.25)))
    assert list(areas(model).values()) == pytest.approx([3, 9])
    assert set(model.shell_thickness[model.shell_ids == 2]) == {0.015}
    model = read("", "")
    assert area(model) == pytest.approx(12)
    assert set(model.shell_thickness) == {0.012}
    assert codes(model.notices) == ["ocx-plates-merged"]


def quarter(x):
    return arc((x, 0, 0), (x, sqrt(2), 2 - sqrt(2)), (x, 2, 2))


BILGE = quarter(0) + quarter(5) + line((0, 0, 0), (5, 0, 0)) + line((0, 2, 2), (5, 2, 2))
CYLINDER = (point("Origin", (-1, 0, 2)), direction("Axis", (1, 0, 0)), value("Radius", 2), value("Height", 7))
NET = control([(x, y, z) for x in (0, 5) for y, z in ((0, 0), (2, 0), (2, 2))], [1, sqrt(0.5), 1] * 2)
BASES = "".join(
    f'<{axis}_NURBSproperties degree="{degree}"/><{axis}knotVector value="{knots}"/>'
    for axis, degree, knots in (("U", 1, "0 0 1 1"), ("V", 2, "0 0 0 1 1 1"))
)


def extrusion(length):
    sweep = tag("Sweep", direction("Vector3D", (1, 0, 0)), value(length, 5))
    return tag("ExtrudedSurface", tag("BaseCurve", quarter(0)), sweep)


@pytest.mark.parametrize(
    "surface",
    [
        "",
        tag("Cylinder3D", *CYLINDER),
        extrusion("SweepLength"),
        extrusion("Length"),
        tag("NURBSSurface", BASES, NET),
    ],
)
def test_a_bilge_strake_with_a_hole(tmp_path, surface):
    hole = tag("CutBy/InnerContour", circle((2, sqrt(2), 2 - sqrt(2)), 0.4, (0, 1, -1)))
    model = read_text(tmp_path, "a.3docx", ocx(panel(plate(BILGE), tag("UnboundedGeometry", surface) + hole)))
    assert area(model) == pytest.approx(5 * pi - pi * 0.04, rel=0.001)
    assert np.hypot(model.nodes[:, 1], model.nodes[:, 2] - 2) == pytest.approx(2, abs=0.004)
    assert not model.notices and not model.faults


CONE = (point("Origin", (0, 0, 0)), point("Tip", (3, 0, 0)), value("BaseRadius", 5), value("TipRadius", 1))


@pytest.mark.parametrize(
    ("surface", "contour", "size"),
    [
        (tag("Cone3D", *CONE), circle((0, 0, 0), 10) + circle((3, 0, 0), 2), pi * 6 * 5),
        (
            tag("Sphere3D", point("Origin", (0, 0, 0)), value("Radius", 1)),
            circle((0, 0, 0.6), 1.6, (0, 0, 1)),
            0.8 * pi,
        ),
    ],
)
def test_cones_and_domes(tmp_path, surface, contour, size):
    model = read_text(tmp_path, "a.3docx", ocx(panel(plate(contour), tag("UnboundedGeometry", surface))))
    assert area(model) == pytest.approx(size, rel=0.005)


def test_a_twisted_plate_without_its_surface_is_faired_and_reported(tmp_path):
    turn = np.arange(40) * pi / 20
    saddle = [(2 * cos(a), 2 * sin(a), 0.1 * cos(3 * a) + 0.1 * sin(2 * a + 0.5)) for a in turn]
    model = read_text(tmp_path, "a.3docx", ocx(panel(plate(polygon(saddle)))))
    assert area(model) == pytest.approx(4 * pi, rel=0.02)
    assert codes(model.notices) == ["ocx-plate-faired"]


def test_a_curved_contour_given_twice_counts_once(tmp_path):
    twisted = polygon([(0, 0, 0), (2, 0, 0.3), (3, 2, 0), (1, 3, 0.4), (-1, 1, 0.1)])
    once, twice = (read_text(tmp_path, "a.3docx", ocx(plate(twisted * count))) for count in (1, 2))
    assert (area(twice), twice.faults) == (pytest.approx(area(once)), ())


def test_a_faired_plate_passes_through_its_stiffeners(tmp_path):
    rim = [
        (2 * cos(a), 2 * sin(a), 0.1 * cos(3 * a) + 0.1 * sin(2 * a + 0.5)) for a in np.arange(40) * pi / 20
    ]
    ribs = (tag("Stiffener", line((-0.5, 0, z), (0.5, 0, z))) for z in (0.3, 5))
    model = read_text(tmp_path, "a.3docx", ocx(panel(plate(polygon(rim)), tag("StiffenedBy", *ribs))))
    assert model.nodes[model.shells][..., 2].max() == pytest.approx(0.3, abs=0.02)
