"""The fields as a VTK unstructured grid, for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from .fields import Fields

NAME = "holdcheck.vtu"


def write(fields: Fields, folder: Path) -> None:
    """Quadrilaterals and then triangles, each field as cell data."""
    kinds = (("quad", 4, ~fields.is_triangle), ("triangle", 3, fields.is_triangle))
    blocks = [(kind, corners, rows) for kind, corners, rows in kinds if rows.any()]
    mesh = meshio.Mesh(
        fields.nodes,
        [(kind, fields.shells[rows, :corners].astype(np.int32)) for kind, corners, rows in blocks],
        point_data={"node_id": fields.node_ids},
        cell_data={name: [values[rows] for *_, rows in blocks] for name, values in fields.values.items()},
    )
    meshio.vtu.write(str(folder / NAME), mesh)
