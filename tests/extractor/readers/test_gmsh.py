"""gmsh's files and its live model."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.gmsh_session import gmsh_session
from holdcheck.extractor.readers import as_model

from support.small_model import (
    assert_the_model,
    build_in_gmsh,
    written,
)


def test_the_live_gmsh_model():
    with gmsh_session() as gmsh:
        with pytest.raises(HoldcheckError, match="no mesh"):
            as_model(gmsh)
        build_in_gmsh(gmsh)
        model = as_model(gmsh.model)
    assert_the_model(model)
    assert [(notice.code, notice.element_ids) for notice in model.notices] == [
        ("edges-not-stiffeners", (21,))
    ]


@pytest.mark.parametrize("name", ["text-2.msh", "binary-2.msh", "text-4.msh"])
def test_an_element_in_two_physical_groups_counts_once(tmp_path, name):
    model = as_model(written(tmp_path, name))
    groups = {group.name: group.aliases for group in model.groups}
    assert (groups, len(model.shells)) == ({"web, aft": ("steel",), "steel": (), "bar": ()}, 2)


@pytest.mark.parametrize(
    ("version", "binary", "parts"), [(2.2, 0, 0), (2.2, 1, 2), (4.1, 0, 2), (4.1, 1, 0), (4.1, 1, 2)]
)
def test_a_second_order_mesh_saved_whole(tmp_path, version, binary, parts):
    options = {"Mesh_MshFileVersion": version, "Mesh_Binary": binary, "Mesh_SaveParametric": version > 4}
    with gmsh_session(Mesh_SaveAll=1, Mesh_ElementOrder=2, Mesh_MeshSizeMax=0.5, **options) as gmsh:
        gmsh.model.occ.addRectangle(0, 0, 0, 3, 2)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.partition(parts)
        gmsh.write(str(tmp_path / "all.msh"))
    model = as_model(tmp_path / "all.msh")
    a, b, c, _ = model.nodes[model.shells].transpose(1, 0, 2)
    assert np.cross(b - a, c - a)[:, 2].sum() / 2 == pytest.approx(6)
    assert ([group.label for group in model.groups], len(model.beams)) == (["ungrouped"], 0)


MSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
MSH += "$Elements\n1\n1 2 2 0 1 1 2 3\n$EndElements\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MSH.replace("2.2", "4"), "version 2.2 or 4.1"),
        (MSH.replace("2 1 0 0", "2 1,5 0 0"), "line 7: '1,5' stands where a number belongs"),
        (MSH.replace("$Nodes\n3", "$Nodes\n99999999999999"), "does not hold what its counts say"),
        (MSH.replace("$Nodes\n3", "$Nodes\n2"), "does not hold what its counts say"),
        (MSH.replace("1 2 3\n", "1 2\n"), "line 12: an element of type 2 has 3 nodes"),
        (MSH.replace("1 2 2 0", "1 999 2 0"), "line 12: element type 999"),
        (MSH[:-20], "line 10: .*cut short"),
        (MSH[: MSH.index("$Elements")], "cut short"),
        ('System "echo";\n', "not a gmsh mesh"),
    ],
)
def test_bad_msh_files(tmp_path, text, message):
    (tmp_path / "bad.msh").write_text(text)
    with pytest.raises(HoldcheckError, match=f"bad.msh.*{message}"):
        as_model(tmp_path / "bad.msh")
