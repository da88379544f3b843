"""VTK and the other formats of meshio."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model

from support.small_model import (
    as_meshio,
    written,
)


@pytest.mark.parametrize("suffix", [".mesh", ".med", ".xdmf"])
def test_other_formats_of_meshio(tmp_path, suffix):
    if suffix != ".mesh":
        pytest.importorskip("h5py")
    as_meshio(**{"cell_tags" if suffix == ".med" else "group": (4, 5, 6)}).write(tmp_path / f"model{suffix}")
    model = as_model(tmp_path / f"model{suffix}")
    assert (sorted(group.label for group in model.groups), len(model.shells), len(model.beams)) == (
        ["4", "5", "6"],
        2,
        1,
    )
    assert np.isnan(model.shell_thickness).all()


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.ply", "ply\n"), ("a.off", "OFF\n"), ("a.vol", "mesh3d\ndimension\n3\ncd2names\n99999999999\n")],
)
def test_a_file_that_would_keep_meshio_waiting(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(HoldcheckError, match="cut short"):
        as_model(tmp_path / name)


def test_thickness_in_mm_on_a_mesh_in_metres_and_steels_within_a_group(tmp_path):
    mesh = as_meshio(thickness_mm=(12.5, 9.0, 0.0), ReH=(355.0, np.nan, 0.0))
    mesh.points /= 1000
    mesh.write(tmp_path / "model.vtu")
    model = as_model(tmp_path / "model.vtu")
    assert model.shell_thickness.tolist() == [0.0125, 0.009]
    assert [model.groups[index].material for index in model.shell_group] == [0, None]
    assert model.materials[0].yield_stress == 355


def test_a_vtu_in_pieces_is_refused_since_meshio_would_lose_some(tmp_path):
    text = written(tmp_path, "model.vtu").read_text()
    piece = text[text.index("<Piece") : text.index("</UnstructuredGrid")]
    (tmp_path / "model.vtu").write_text(text.replace(piece, piece * 2))
    with pytest.raises(HoldcheckError, match="several pieces"):
        as_model(tmp_path / "model.vtu")


POINTS = [(x, y, 0) for y in (0, 1) for x in range(4)]  # 0 to 3 below, 4 to 7 above


def legacy_vtk(dataset, cells, thickness, binary=False, version="3.0"):
    def numbers(values, kind):
        written = np.array(values, kind).tobytes() if binary else " ".join(map(str, values)).encode()
        return written + b"\n"

    text = f"# vtk DataFile Version {version}\nt\n{'BINARY' if binary else 'ASCII'}\nDATASET {dataset}\n".encode()
    text += b"POINTS 8 float\n" + numbers(np.ravel(POINTS), ">f4")
    for name, found in cells.items():
        sizes = [len(cell) for cell in found] if name != "CELL_TYPES" else []
        if name == "CELL_TYPES":
            text += b"CELL_TYPES %d\n" % len(found) + numbers(found, ">i4")
        elif version == "5.1":
            text += f"{name} {len(found) + 1} {sum(sizes)}\nOFFSETS vtktypeint64\n".encode()
            text += numbers(np.cumsum([0, *sizes]), ">i8")
            text += b"CONNECTIVITY vtktypeint64\n" + numbers(np.concatenate(found), ">i8")
        else:
            text += f"{name} {len(found)} {len(found) + sum(sizes)}\n".encode()
            text += numbers([value for cell in found for value in (len(cell), *cell)], ">i4")
    text += b"CELL_DATA %d\nSCALARS thickness float 1\nLOOKUP_TABLE default\n" % len(thickness)
    return text + numbers(thickness, ">f4")


@pytest.mark.parametrize("version", ["3.0", "5.1"])
@pytest.mark.parametrize("binary", [False, True])
def test_polygons_strips_and_polylines(read, binary, version):
    cells = {
        "VERTICES": [(0,)],
        "LINES": [(0, 5, 2)],
        "POLYGONS": [(0, 1, 5, 4), (1, 2, 6, 5, 4)],
        "TRIANGLE_STRIPS": [(2, 3, 6, 7)],
    }
    model = read(legacy_vtk("POLYDATA", cells, [0, 0, 12, 13, 15], binary, version), "a.vtk")
    assert model.shells.tolist() == [[0, 1, 5, 4], [2, 3, 6, 6], [3, 6, 7, 7]]
    assert (model.shell_ids.tolist(), model.shell_thickness.tolist()) == ([3, 5, 5], [12, 15, 15])
    assert model.beams.tolist() == [[0, 5], [5, 2]]
    assert [(notice.code, "1 polygon" in notice.message) for notice in model.notices] == [
        ("skipped-elements", True)
    ]


def test_polygons_that_are_cut_short(read):
    text = legacy_vtk("POLYDATA", {"POLYGONS": [(0, 1, 5, 4)]}, [12]).replace(b" 5 4\n", b"\n")
    with pytest.raises(HoldcheckError, match="POLYGONS does not hold what its counts say"):
        read(text, "a.vtk")


def test_a_pixel_is_a_quadrilateral(read):
    cells = {"CELLS": [(0, 1, 4, 5), (1, 2, 6, 5)], "CELL_TYPES": [8, 9]}
    model = read(legacy_vtk("UNSTRUCTURED_GRID", cells, [12, 15]), "a.vtk")
    assert (model.shells.tolist(), model.shell_thickness.tolist()) == ([[0, 1, 5, 4], [1, 2, 6, 5]], [12, 15])


def test_cells_and_fields_of_a_vtu_that_are_not_read_reach_the_user(read):
    def array(name, values, kind="Int64"):
        return f'<DataArray type="{kind}" Name="{name}" format="ascii">{values}</DataArray>'

    points = array('p" NumberOfComponents="3', " ".join(map(str, np.ravel(POINTS))), "Float64")
    cells = array("connectivity", "0 1 4 5 2 3 6 7") + array("offsets", "4 8") + array("types", "8 6")
    piece = f"<Points>{points}</Points><Cells>{cells}</Cells><CellData>{array('wear', '1 2')}</CellData>"
    grid = f'<UnstructuredGrid><Piece NumberOfPoints="8" NumberOfCells="2">{piece}</Piece></UnstructuredGrid>'
    model = read(f'<VTKFile type="UnstructuredGrid">{grid}</VTKFile>', "a.vtu")
    assert (model.shells.tolist(), model.skipped) == ([[0, 1, 5, 4]], {"field wear": 1})
    assert [(notice.code, notice.severity) for notice in model.notices] == [("skipped-elements", "low")]
