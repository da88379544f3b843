"""A deck of one quadrilateral, and the means to vary it."""

import numpy as np

GRIDS = "GRID,1,,0.,0.,0.\nGRID,2,,1500.,0.,0.\nGRID,3,,1500.,700.,0.\nGRID,4,,0.,700.,2.5\n"
STEEL = "MAT1,1,206000.,,.3\nPSHELL,7,1,12.5,1\n"
QUAD = "CQUAD4,10,7,1,2,3,4\n"
CLEAN = GRIDS + STEEL + QUAD
TURNED = "CORD2R,5,,100.,0.,0.,100.,0.,1.\n,100.,1.,0.\n"  # x along the basic y, from x = 100
NODES = [[0, 0, 0], [1500, 0, 0], [1500, 700, 0], [0, 700, 2.5]]


def fixed(*fields, width=8):
    return str(fields[0]).ljust(8) + "".join(str(field).rjust(width) for field in fields[1:]) + "\n"


def marked(line, marker):
    return line.rstrip("\n").ljust(72) + marker + "\n"


def whole(bulk):
    return f"SOL 101\nCEND\nBEGIN BULK\n{bulk}ENDDATA\n"


def assert_clean(model):
    np.testing.assert_allclose(model.nodes[:4], NODES, atol=1e-9)
    assert model.node_ids[model.shells].tolist() == [[1, 2, 3, 4]]
    assert (model.shell_ids.tolist(), model.shell_thickness.tolist()) == ([10], [12.5])
    assert model.materials[model.groups[model.shell_group[0]].material].youngs_modulus == 206000
    assert (model.faults, model.notices) == ((), ())


def codes(notices):
    return [notice.code for notice in notices]
