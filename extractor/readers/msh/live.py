"""The current model of a running gmsh session, which is left as it is."""

from contextlib import suppress
from typing import Any

from ....calc.messages import HoldcheckError
from ...gmsh_session import import_gmsh
from ...model import Model
from ..assembly import Report, Rows
from .cells import Cells, is_wanted_field


def read() -> Model:
    """The mesh, its physical groups, and views of thickness and yield stress."""
    gmsh = import_gmsh()
    if not gmsh.isInitialized():
        raise HoldcheckError("gmsh is not running. Call gmsh.initialize() and build or open a mesh first.")
    model, name = gmsh.model, gmsh.model.getCurrent() or "gmsh model"
    cells = Cells(Report(lambda _: name))
    ids, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
    if not len(ids):
        raise HoldcheckError(f"{name}: the gmsh model has no mesh. Call gmsh.model.mesh.generate(2) first.")
    cells.nodes.append(Rows.of(ids, coordinates.reshape(-1, 3)))
    cells.names = {
        (int(dim), int(tag)): model.getPhysicalName(dim, tag) for dim, tag in model.getPhysicalGroups()
    }
    for dimension, tag in model.getEntities():
        label = cells.label(tuple(map(int, model.getPhysicalGroupsForEntity(dimension, tag))))
        for kind, elements, nodes in zip(*model.mesh.getElements(dimension, tag), strict=True):
            cells.add(kind, elements, nodes.reshape(-1, cells.node_count(kind, 0)), label, 0)
    for view in gmsh.view.getTags():
        _read_view(gmsh, view, cells)
    return cells.model(name, ())


def _read_view(gmsh: Any, view: int, cells: Cells) -> None:
    name = gmsh.view.option.getString(view, "Name")
    kind, ids, values, components = "", [], [], 0
    if is_wanted_field(name):
        with suppress(Exception):  # gmsh raises nothing finer; the view is not based on the mesh
            kind, ids, values, _, components = gmsh.view.getModelData(view, 0)
    if components == 1:
        cells.add_view(name, ids, [each.min() for each in values], on_nodes=kind == "NodeData")
    else:
        cells.report.skip(f"view {name}")
