"""What an OCX file says besides shapes, what is reported of it, and what is refused."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.hull.scantlings import resolve_scantlings, yield_notices
from holdcheck.extractor.hull.units import detect_units
from holdcheck.extractor.options import PlatingOptions
from holdcheck.extractor.readers.cad import parts
from holdcheck.extractor.readers.cad.ocx import document

from support.cad_files import (
    FLOOR,
    area,
    circle,
    codes,
    line,
    ocx,
    panel,
    placed,
    plate,
    polygon,
    read_text,
    tag,
    value,
)

CIRCLE = tag("ParametricCircle", value("Diameter", 0.6))


@pytest.fixture
def read(tmp_path):
    return lambda text, encoding="utf-8": read_text(tmp_path, "a.3docx", text, encoding)


def test_a_plate_keeps_its_names_thickness_and_steel(read):
    model = read(ocx(panel()))
    (group,) = model.groups
    assert (group.name, group.aliases) == ("P1", ("Floor 1",))
    assert set(model.shell_thickness) == {0.012}
    assert model.materials[group.material].yield_stress == 315
    assert (model.is_cad, model.length_unit_m, model.stress_unit_mpa) == (True, 1, 1)


@pytest.mark.parametrize(
    ("name", "definition", "number"),
    [
        (
            "u7",
            '<RootUnits><EnumeratedRootUnit unit="meter" prefix="c"/></RootUnits><UnitSymbol>m</UnitSymbol>',
            1.27,
        ),
        ("u7", '<RootUnits><EnumeratedRootUnit unit="inch"/></RootUnits>', 0.5),
        ("u7", '<RootUnits><EnumeratedRootUnit unit="metre" prefix="milli"/></RootUnits>', 12.7),
        ("u7", '<UnitSymbol type="mm"/>', 12.7),
        ("u7", "<UnitName>Millimetres</UnitName>", 12.7),
        ("mm", None, 12.7),
        ("Um", None, 0.0127),
    ],
)
def test_each_value_has_its_own_unit(read, name, definition, number):
    units = tag(f'Unit xml:id="{name}"', definition) if definition else ""
    model = read(ocx(panel(plate(thickness=value("Thickness", number, name))), units=units))
    assert model.shell_thickness == pytest.approx(0.0127)


@pytest.mark.parametrize(
    "thickness", [value("Thickness", 12), value("Thickness", 12, "UKg"), value("Thickness", "NaN")]
)
def test_a_thickness_that_cannot_be_right_is_not_used(read, thickness):
    model = read(ocx(panel(plate(thickness=thickness))))
    assert np.isnan(model.shell_thickness).all()
    assert codes(model.notices) == ["ocx-thickness-missing"]


def test_an_implausible_yield_stress_is_not_used(read):
    model = read(ocx(panel(), yield_stress=value("YieldStress", 2304563, "UNOvermm2")))
    scantlings = resolve_scantlings(model, PlatingOptions(), detect_units(model))
    assert set(scantlings.yield_mpa) == {235}
    assert "implausible-yield" in codes(yield_notices(model, scantlings, [0]))


@pytest.mark.parametrize(
    ("depth", "mass", "expected", "notices"),
    [(19.3, 76e6, (19.3, 76_000), 0), (0, "NaN", (None, None), 0), (1930, 76, (None, None), 2)],
)
def test_depth_and_deadweight_are_taken_where_plausible(read, depth, mass, expected, notices):
    stated = tag("ClassificationData/PrincipalParticulars", value("MouldedDepth", depth))
    model = read(ocx(stated + tag("TonnageData", value("DeadWeight", mass, "UKg")) + panel()))
    assert (model.depth_m, model.deadweight_t) == expected
    assert codes(model.notices) == ["ocx-particular-implausible"] * notices


def test_frames_come_from_named_planes_or_from_spacings(read):
    names = {"FR12": 9.6, "X10.4": 10.4, "FR11": 8.8}
    planes = (tag(f'RefPlane name="{name}"', value("ReferenceLocation", x)) for name, x in names.items())
    assert read(ocx(tag("CoordinateSystem/XRefPlanes", *planes) + panel())).frames == (
        ("FR11", 8.8),
        ("FR12", 9.6),
    )
    group = 'CoordinateSystem/VesselGrid/XGrid/XSpacingGroup firstGridNumber="-1" count="2"'
    grid = tag(group, value("GridPosition", -0.8), value("Spacing", 800, "Umm"))
    assert read(ocx(grid + panel())).frames == (("FR-1", -0.8), ("FR0", 0), ("FR1", 0.8))


@pytest.mark.parametrize("path", ["Stiffener", "Stiffener/TraceLine/CompositeCurve3D"])
def test_a_trace_on_the_face_of_a_plate_moves_to_its_moulded_plane(read, path):
    model = read(ocx(panel(more=tag(f"StiffenedBy/{path}", line((10.012, 2, 0), (10.012, 2, 2))))))
    assert model.nodes[model.beams].tolist() == [[[10, 2, 0], [10, 2, 2]]]


def test_references_go_by_guid_and_survive_a_repeated_id(read):
    by_guid = ocx(panel(more=placed(reference='GUIDRef="ab12"')), CIRCLE)
    repeated = ocx(panel(more=placed(reference='localRef="hole" refType="ocx:Hole2D"')), CIRCLE)
    for text in (by_guid, repeated.replace('id="panel"', 'id="hole"')):
        assert area(read(text)) == pytest.approx(12 - 0.09 * np.pi, abs=0.002)


@pytest.mark.parametrize(
    ("cut", "shape"),
    [
        (placed(reference='localRef="gone"'), CIRCLE),
        (placed(), tag("Keyhole")),
        (placed(), tag("ParametricCircle", value("Diameter", 0))),
        (placed(primary=(1, 0, 0)), CIRCLE),
        (placed(secondary=(0, 1, 0)), CIRCLE),
        (tag("CutBy/InnerContour", line((10, 2, 1), (10, 3, 1)), line((10, 3, 1), (10, 3, 1.5))), ""),
        (tag("CutBy/InnerContour/Clothoid3D"), ""),
        (tag("CutBy/InnerContour"), ""),
        (tag("CutBy/Notch"), ""),
    ],
)
def test_an_opening_lost_from_a_floor_is_a_fault(read, cut, shape):
    model = read(ocx(panel(more=cut), shape))
    assert codes(model.faults) == ["cad-opening-lost"]
    assert "Panel Floor 1 (line 1)" in model.faults[0].message
    assert model.skipped == {"opening": 1}


@pytest.mark.parametrize(
    ("z", "faults", "notices"), [(0, ["cad-plate-lost"], []), (15, [], ["cad-plate-lost"])]
)
def test_a_lost_plate_is_a_fault_unless_it_lies_high_up(read, z, faults, notices):
    broken = plate(line((12, 0, z), (12, 6, z)) + line((12, 6, z), (12, 6, z + 2)), name="P2")
    model = read(ocx(panel() + broken))
    assert (codes(model.faults), codes(model.notices)) == (faults, notices)


@pytest.mark.parametrize(
    ("vessel", "code"),
    [
        (panel(more=tag("CutBy/InnerContour", circle((10, 9, 1), 0.6))), "ocx-opening-outside"),
        (panel(plate(more=value("NetArea", 11, "Um2"))), "ocx-area-differs"),
        (panel(more=tag("StiffenedBy/Stiffener")), "ocx-part-skipped"),
        (panel(more=tag("Penetration/SlotParameters")), "ocx-slots-not-cut"),
        (panel() + tag('Panel name="Bare"/OuterContour', polygon(FLOOR)), "ocx-panel-empty"),
    ],
)
def test_what_is_left_out_is_reported(read, vessel, code):
    model = read(ocx(vessel))
    assert (codes(model.notices), codes(model.faults)) == ([code], [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1251"])
def test_names_survive_any_encoding(read, encoding):
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n'
    model = read(declaration + ocx(panel(plate(name="Флор &lt;i&gt; &amp; 7"))), encoding)
    assert model.groups[0].name == "Флор <i> & 7"


def test_entities_are_refused_unread(read, tmp_path):
    (tmp_path / "other.txt").write_text("private")
    doctype = f'<!DOCTYPE ocxXML [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    with pytest.raises(HoldcheckError, match="DOCTYPE") as refusal:
        read(doctype + ocx(panel(more=tag("Description", "&e;"))))
    assert "private" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ocx(panel())[:-40], "line 1: damaged or cut short"),
        (ocx(panel(more="<a>" * 300 + "</a>" * 300)), "damaged"),
        ("<svg/>", "no OCX vessel"),
        (ocx(""), "no plate"),
        (ocx(panel()).replace('"Um"', '"furlong"'), "unit 'furlong' is unknown"),
    ],
)
def test_bad_files_are_refused_with_the_cause(read, text, cause):
    with pytest.raises(HoldcheckError, match=cause):
        read(text)


@pytest.mark.parametrize(("module", "limit"), [(document, "MAX_BYTES"), (parts, "MAX_TRIANGLES")])
def test_limits(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(HoldcheckError, match="Export the cargo holds alone"):
        read(ocx(panel()))
