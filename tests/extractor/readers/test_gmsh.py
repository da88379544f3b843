"""gmsh's files and its live model."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.gmsh_session import gmsh_session
from holdcheck.extractor.readers import as_model

from support.small_model import (
    assert_the_model,
    build_in_gmsh,
    nastran,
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
    ("version", "binary", "parts"),
    [(2.2, 0, 0), (2.2, 1, 0), (2.2, 1, 2), (4.1, 0, 2), (4.1, 1, 0), (4.1, 1, 2)],
)
def test_a_second_order_mesh_saved_whole(tmp_path, version, binary, parts):
    options = {
        "Mesh_MshFileVersion": version,
        "Mesh_Binary": binary,
        "Mesh_SaveParametric": version > 4 or not parts,
    }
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


def view(kind, name, *rows):
    return f'${kind}\n1\n"{name}"\n1\n0\n3\n0\n1\n{len(rows)}\n' + "\n".join(rows) + f"\n$End{kind}\n"


@pytest.mark.parametrize(
    "views",
    [
        view("NodeData", "thickness", "1 14", "2 12", "3 13"),
        view("ElementNodeData", "thickness", "1 3 14 12 13"),
        view("ElementData", "thickness", "1 12") + view("ElementData", "thickness", "1 14"),
    ],
)
def test_the_least_thickness_of_any_kind_of_view(read, views):
    model = read(MSH + views + view("NodeData", "stress", "1 5"), "a.msh")
    assert (model.shell_thickness.tolist(), model.skipped, model.notices) == ([12], {"view stress": 1}, ())


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ("$Plates\n1\n$EndPlates\n", "unknown-input"),
        (view("ElementData", "thickness", "1 14") + view("ElementData", "thk", "1 12"), "two-fields"),
    ],
)
def test_what_is_not_used_reaches_the_user(read, more, code):
    assert [(each.code, each.severity) for each in read(MSH + more, "a.msh").notices] == [(code, "high")]


def test_a_deck_that_gmsh_has_opened_keeps_its_stiffeners(tmp_path):
    (tmp_path / "deck.bdf").write_text(nastran() + "ENDDATA\n")
    with gmsh_session() as gmsh:
        gmsh.merge(str(tmp_path / "deck.bdf"))
        model = as_model(gmsh.model)
    assert (len(model.shells), model.node_ids[model.beams].tolist()) == (2, [[1, 3]])
    assert [notice.code for notice in model.notices] == ["lines-as-stiffeners"]
