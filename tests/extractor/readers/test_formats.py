"""One small model in every format, and what is particular to gmsh, meshio, Sesam, OP2 and the registry."""

import gzip
import io
import struct
from pathlib import Path

import meshio
import numpy as np
import pytest
from pyNastran.bdf.bdf import BDF

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.gmsh_session import gmsh_session
from holdcheck.extractor.readers import as_model

NODES = {1: (0, 0, 0), 2: (1500, 0, 0), 3: (1500, 750.5, 0), 5: (0, 750.5, 0), 8: (0, 0, -900.25)}
QUAD, TRIANGLE, BAR = (1, 2, 3, 5), (1, 2, 8), (1, 3)
ROWS = {node: row for row, node in enumerate(NODES)}


def lines(*records):
    return "".join(",".join(map(str, record)) + "\n" for record in records)


def nastran():
    return lines(
        *(("GRID", node, "", *map(float, point)) for node, point in NODES.items()),
        *[("MAT1", 1, 2.06e5, "", 0.3), ("MATS1", 1, "", "PLASTIC", 0.0, 1, 1, 315.0), ("PROD", 3, 1, 90.0)],
        *[("PSHELL", 1, 1, 12.5, 1), ("PSHELL", 2, 1, 9.0, 1)],
        *[("CQUAD4", 11, 1, *QUAD), ("CTRIA3", 12, 2, *TRIANGLE), ("CROD", 20, 3, *BAR)],
    )


def write_nastran(path):
    path.write_text(nastran())


def write_abaqus(path):
    text = "*Node\n" + lines(*((node, *point) for node, point in NODES.items()))
    for kind, record, size in (
        ("S4", (11, *QUAD), 12.5),
        ("S3", (12, *TRIANGLE), 9),
        ("T3D2", (20, *BAR), 90),
    ):
        text += f"*Element, type={kind}, elset={kind}\n{lines(record)}"
        text += f"*{'Shell' if kind[0] == 'S' else 'Solid'} Section, elset={kind}, material=M\n{size}\n"
    path.write_text(text + "*Material, name=M\n*Plastic\n315., 0.\n")


def record(name, *values):
    rows = ("".join(f"{value:16.8E}" for value in values[at : at + 4]) for at in range(0, len(values), 4))
    return name.ljust(8) + "\n        ".join(rows) + "\n"


def sesam(second_order=False):
    """Internal numbers differ from the user's. Mid-side nodes are all node 1, as they must not be read."""
    quad, triangle, bar = ([ROWS[node] + 1 for node in nodes] for nodes in (QUAD, TRIANGLE, BAR))
    elements = [(11, 1, 24, 0, *quad), (12, 2, 25, 0, *triangle), (20, 3, 15, 0, *bar)]
    if second_order:
        ring = [node for corner in quad for node in (corner, 1)]
        elements = [
            (11, 1, 28, 0, *ring),
            (12, 2, 26, 0, *triangle, 1, 1, 1),
            (20, 3, 23, 0, bar[0], 1, bar[1]),
        ]
    text = record("IDENT", 1, 1, 3, 0) + record("DATE", 1, 0, 1, 72) + "        DATE: today, or so\n"
    text += (
        record("TDMATER", 4, 1, 104, 0)
        + "        AH32\n"
        + record("MISOSEL", 1, 2.06e5, 0.3, 0, 0, 0, 1, 315)
    )
    text += record("GELTH", 1, 12.5) + record("GELTH", 2, 9) + record("GELTH", 4, 20)
    text += (
        record("GBEAMG", 3, 0, 90, 4, 5, 6, 0) + record("GUNIVEC", 1, 0, 0, 1) + record("GECCEN", 1, 0, 0, -7)
    )
    for node, point in NODES.items():
        text += record("GNODE", node, ROWS[node] + 1, 6, 123456) + record("GCOORD", ROWS[node] + 1, *point)
    text += "".join(record("GELMNT1", *element) for element in elements)
    text += record("GELREF1", 1, 1, *[0] * 6, 1, 0, 0, 0) + record("GELREF1", 3, 1, *[0] * 6, 3, 0, 1, 1)
    text += record("GELREF1", 2, 1, *[0] * 6, -1, 0, 0, 0, 4, 2, 4, *[4] * (3 * second_order))
    text += record("TDSETNAM", 4, 1, 105, 0) + "        floor\n" + record("GSETMEMB", 6, 1, 1, 2, 0, 2)
    return text + record("BNBCD", 2, 6, 0, 0, 1, 0, 0, 0) + "IEND                0.00\n"


def write_op2(path):
    """The Fortran records of GEOM1, GEOM2, EPT and MPT, as Nastran writes them with PARAM,POST,-1."""

    def block(*values):
        data = b"".join(
            v if isinstance(v, bytes) else struct.pack("<i" if isinstance(v, int) else "<f", v)
            for v in values
        )
        return struct.pack("<i", len(data)) + data + struct.pack("<i", len(data))

    def sized(*values):
        return block((len(block(*values)) - 8) // 4) + block(*values)

    def table(name, *records):
        data = sized(name.ljust(8)) + block(-1) + sized(101, 0, 0, 0, 0, 0, 0)
        for number, values in enumerate([(name.ljust(8),), *records, (65535, 65535, 65535)], 2):
            data += block(-number) + block(1) + block(0) + sized(*values)
        return data + block(-number - 1) + block(1) + block(0) + block(0)

    grids = [value for node, point in NODES.items() for value in (node, 0, *map(float, point), 0, 0, 0)]
    plates = [
        value for pid, t in ((1, 12.5), (2, 9.0)) for value in (pid, 1, t, 1, 1.0, 0, 0.83, 0.0, 0.0, 0.0, 0)
    ]
    path.write_bytes(
        sized(1, 1, 26)
        + sized(b"NASTRAN FORT TAPE ID CODE - ")
        + sized(b"NX10.1  ")
        + block(-1)
        + block(0)
        + table(b"GEOM1", (4501, 45, 1, *grids))
        + table(
            b"GEOM2",
            (2958, 51, 177, 11, 1, *QUAD, 0.0, 0.0, 0, 0, *[-1.0] * 4),
            (5959, 59, 282, 12, 2, *TRIANGLE, 0.0, 0.0, 0, 0, 0, *[-1.0] * 3),
            (3001, 30, 48, 20, 3, *BAR),
        )
        + table(b"EPT", (2302, 23, 283, *plates), (902, 9, 29, 3, 1, 90.0, 0.0, 0.0, 0.0))
        + table(
            b"MPT",
            (103, 1, 77, 1, 2.06e5, 7.9e4, 0.3, *[0.0] * 7, 0),
            (503, 5, 90, 1, 0, 2, 0.0, 1, 1, 315.0, 0.0, 0, 0, 0),
        )
        + block(0)
    )


def build_in_gmsh(gmsh):
    """The quadrilateral is in two groups, and the second line in none."""
    for dimension, tag in ((2, 1), (2, 2), (1, 1), (1, 2)):
        gmsh.model.addDiscreteEntity(dimension, tag)
    gmsh.model.mesh.addNodes(2, 1, list(NODES), np.ravel(list(NODES.values())))
    for tag, kind, element, nodes in (
        (1, 3, 11, QUAD),
        (2, 2, 12, TRIANGLE),
        (1, 1, 20, BAR),
        (2, 1, 21, (1, 2)),
    ):
        gmsh.model.mesh.addElementsByType(tag, kind, [element], nodes)
    for dimension, tags, name in ((2, [1], "web, aft"), (2, [1, 2], "steel"), (1, [1], "bar")):
        gmsh.model.addPhysicalGroup(dimension, tags, name=name)
    for name, values in (("Thickness", [12.5, 9]), ("yield stress", [315, 315])):
        gmsh.view.addHomogeneousModelData(
            gmsh.view.add(name), 0, gmsh.model.getCurrent(), "ElementData", [11, 12], values
        )


def gmsh_writer(version, binary):
    def write(path):
        with gmsh_session(
            Mesh_MshFileVersion=version,
            Mesh_Binary=binary,
            PostProcessing_Binary=binary,
            PostProcessing_SaveMesh=0,
        ) as gmsh:
            build_in_gmsh(gmsh)
            gmsh.write(str(path))
            for view in gmsh.view.getTags():
                gmsh.view.write(view, str(path), append=True)

    return write


def as_meshio(**fields):
    cells = [
        (kind, [[ROWS[node] for node in nodes]])
        for kind, nodes in (("quad", QUAD), ("triangle", TRIANGLE), ("line", BAR))
    ]
    data = {name: [np.array([value]) for value in values] for name, values in fields.items()}
    return meshio.Mesh(np.array(list(NODES.values()), float), cells, cell_data=data)


def write_meshio(path):
    as_meshio(
        thickness=(12.5, 9.0, 0.0), yield_mpa=(315.0, 315.0, 0.0), element_id=(11, 12, 20), group=(1, 2, 3)
    ).write(path)


WRITERS = {
    "model.bdf": write_nastran,
    "optistruct.fem": write_nastran,
    "model.op2": write_op2,
    "model.inp": write_abaqus,
    "T1.FEM": lambda path: path.write_text(sesam()),
    "T2.FEM": lambda path: path.write_text(sesam(second_order=True), newline="\r\n"),
    "text-2.msh": gmsh_writer(2.2, 0),
    "binary-2.msh": gmsh_writer(2.2, 1),
    "text-4.msh": gmsh_writer(4.1, 0),
    "binary-4.msh": gmsh_writer(4.1, 1),
    "model.vtu": write_meshio,
    "model.vtk": write_meshio,
}


def assert_the_model(model):
    corners = [[NODES[node] for node in nodes] for nodes in (QUAD, (*TRIANGLE, TRIANGLE[2]))]
    order = np.argsort(-model.shell_thickness)
    np.testing.assert_array_equal(model.nodes[model.shells[order]], corners)
    np.testing.assert_array_equal(model.nodes[model.beams], [[NODES[node] for node in BAR]])
    assert model.shell_thickness[order].tolist() == [12.5, 9]
    assert [model.materials[model.groups[index].material].yield_stress for index in model.shell_group] == [
        315,
        315,
    ]
    assert model.faults == ()


def written(folder, name):
    WRITERS[name](folder / name)
    return folder / name


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_model(tmp_path, name, capfd):
    path = written(tmp_path, name)
    (tmp_path / "no suffix").write_bytes(gzip.compress(path.read_bytes()))
    capfd.readouterr()
    for model in (as_model(str(path)), as_model(tmp_path / "no suffix")):
        assert_the_model(model)
        assert model.notices == ()
        if not name.endswith("2.msh"):  # gmsh numbers elements anew for that version
            assert (model.shell_ids.tolist(), model.beam_ids.tolist()) == ([11, 12], [20])
    assert capfd.readouterr() == ("", "")
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, name):
    path = written(tmp_path, name)
    data, random, refused = path.read_bytes(), np.random.default_rng(1), 0
    for _ in range(40):
        at, length = random.integers(len(data)), random.choice([0, 1, 1, 8, 10_000])
        inserted = random.choice(
            [b"", b"9" * 20, b"-1", b",", b"\n", b"*", b"=", b"1e300", b"\xff\xff\xff\x7f"]
        )
        path.write_bytes(data[:at] + inserted + data[at + length :])
        try:
            model = as_model(path)
        except HoldcheckError as error:
            assert name in str(error)
            refused += 1
        else:
            assert np.isfinite(model.nodes[model.shells]).all()
    assert refused


def test_objects_in_memory():
    bdf = BDF(debug=None)
    bdf.read_bdf(io.StringIO(nastran()), punch=True)
    model = as_model(bdf)
    assert_the_model(model)
    assert as_model(model) is model
    with pytest.raises(HoldcheckError, match="A list is no model"):
        as_model([])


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


def test_sesam_names_units_and_mechanics(tmp_path):
    (tmp_path / "T1.FEM").write_text(
        sesam().replace("DATE ", record("UNITS", 5, 1, 0.001, 1000, 1) + "DATE ", 1)
    )
    model = as_model(tmp_path / "T1.FEM")
    assert (model.length_unit_m, model.stress_unit_mpa) == (0.001, pytest.approx(1000))
    assert (model.node_ids.tolist(), model.materials[0].name, model.skipped) == (
        list(NODES),
        "AH32",
        {"DATE": 1},
    )
    assert model.groups[model.shell_group[1]].aliases == ("floor",)
    assert tuple(vars(model.groups[model.beam_group[0]].section).values())[:5] == (90, 5, 6, 0, 4)
    mechanics = model.mechanics
    assert (mechanics.beam_orientation.tolist(), mechanics.beam_offsets.tolist()) == (
        [[0, 0, 1]],
        [[[0, 0, -7]] * 2],
    )
    assert (np.argwhere(mechanics.fixed).tolist(), mechanics.unsupported) == ([[1, 2]], {})


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("IEND", "TEXT", "cut-short"),
        (record("GELTH", 2, 9), "", "missing-property"),
        (record("GCOORD", 5, *NODES[8]), "", "missing-node"),
        ("IEND", record("GELMNT1", 30, 4, 21, 0, *range(1, 9)) + "IEND", "skipped-elements"),
    ],
)
def test_sesam_files_that_are_not_whole(tmp_path, old, new, code):
    (tmp_path / "T1.FEM").write_text(sesam().replace(old, new))
    model = as_model(tmp_path / "T1.FEM")
    assert [notice.code for notice in model.faults + model.notices] == [code]


def test_a_sesam_assembly_is_refused(tmp_path):
    (tmp_path / "T1.FEM").write_text(sesam() * 2)
    with pytest.raises(HoldcheckError, match="assembly of superelements"):
        as_model(tmp_path / "T1.FEM")


def test_the_manuals_reader_can_be_registered(tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
    (tmp_path / "hull_reader.py").write_text(page.split("```python")[1].split("```")[0])
    info = tmp_path / "hull_reader-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: hull-reader\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[holdcheck.readers]\nhull = hull_reader:READER\nbroken = not_there:X\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("ship.hull", "ship.json"):
        (tmp_path / name).write_text(
            '{"nodes": [[0,0,0], [1,0,0], [1,1,0]], "quads": [[0,1,2,2]], "thickness": [9]}'
        )
        model = as_model(tmp_path / name)
        assert (model.format, model.shell_thickness.tolist()) == ("Hull", [9])
    (tmp_path / "notes.txt").write_text("no model")
    with pytest.raises(HoldcheckError, match=r"known format.*Hull \(.hull\).*'broken' could not be loaded"):
        as_model(tmp_path / "notes.txt")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b" \n", "empty"),
        (b"dear sir,\n", "no nodes were found"),
        (gzip.compress(b"GRID,1\n")[:-6], "damaged gzip"),
        (gzip.compress(bytes(2**20)) * 70, "unpacks to over 200 times"),
    ],
    ids=["missing", "empty", "prose", "torn", "bomb"],
)
def test_files_that_hold_no_model(tmp_path, content, message):
    if content:
        (tmp_path / "model.bdf").write_bytes(content)
    with pytest.raises(HoldcheckError, match=f"model.bdf: .*{message}"):
        as_model(tmp_path / "model.bdf")
