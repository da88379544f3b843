"""One small model, written in every FE format."""

import struct

import meshio
import numpy as np
import pytest

from holdcheck.extractor.gmsh_session import gmsh_session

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


def write_op2(path, system=0, cstm=(), geom1=(), geom2=()):
    """The Fortran records of GEOM1, GEOM2, EPT and MPT, as Nastran writes them with PARAM,POST,-1.

    `system` is that of the grids, and the other arguments are further records.
    """
    pytest.importorskip("pyNastran")

    def block(*values):
        data = b"".join(
            v if isinstance(v, bytes) else struct.pack("<i" if isinstance(v, int) else "<f", v)
            for v in values
        )
        return struct.pack("<i", len(data)) + data + struct.pack("<i", len(data))

    def sized(*values):
        return block((len(block(*values)) - 8) // 4) + block(*values)

    def table(name, *records, closed=True):
        data = sized(name.ljust(8)) + block(-1) + sized(101, 0, 0, 0, 0, 0, 0)
        for number, values in enumerate([(name.ljust(8),), *records, *[(65535, 65535, 65535)] * closed], 2):
            data += block(-number) + block(1) + block(0) + sized(*values)
        return data + block(-number - 1) + block(1) + block(0) + block(0)

    grids = [value for node, point in NODES.items() for value in (node, system, *map(float, point), 0, 0, 0)]
    plates = [
        value for pid, t in ((1, 12.5), (2, 9.0)) for value in (pid, 1, t, 1, 1.0, 0, 0.83, 0.0, 0.0, 0.0, 0)
    ]
    path.write_bytes(
        sized(1, 1, 26)
        + sized(b"NASTRAN FORT TAPE ID CODE - ")
        + sized(b"NX10.1  ")
        + block(-1)
        + block(0)
        + (table(b"CSTM", cstm, closed=False) if cstm else b"")
        + table(b"GEOM1", *geom1, (4501, 45, 1, *grids))
        + table(
            b"GEOM2",
            (2958, 51, 177, 11, 1, *QUAD, 0.0, 0.0, 0, 0, *[-1.0] * 4),
            (5959, 59, 282, 12, 2, *TRIANGLE, 0.0, 0.0, 0, 0, 0, *[-1.0] * 3),
            (3001, 30, 48, 20, 3, *BAR),
            *geom2,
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
