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
