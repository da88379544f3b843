"""The roles and sets as gmsh's physical groups, and the fields as its views."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_rgba_array
from scipy.spatial.transform import Rotation

from ....extractor.gmsh_session import gmsh_session
from ....extractor.hold.roles import ROLE_NAMES
from ....extractor.model import Floats, Ints
from ...plots.style import CRITICAL, ORANGE, ROLE_COLOURS, YELLOW
from .fields import Fields, are_distinct

NAME = "holdcheck.msh"
OPTIONS = f"{NAME}.opt"
SHOWN = "lost_kN"
_TRIANGLE, _QUAD = 2, 3
_LONGEST_NAME = 120
_VIRIDIS = 23
_PLAIN = "#9fa8b2"
_ASPECT = 1.25


def write(fields: Fields, folder: Path) -> None:
    """A binary MSH 4.1 file, and beside it the options that gmsh applies when it opens that."""
    tags = fields.values["element_id"] if fields.own_ids else np.arange(1, len(fields.shells) + 1)
    # The ids are the tags, where they can be; the sets are physical groups.
    views = {name: values for name, values in fields.values.items() if name not in ("set_id", "element_id")}
    views |= {} if fields.own_ids else {"element_id": fields.values["element_id"]}
    views = {name: values for name, values in views.items() if np.isfinite(values).any()}
    options = {"Mesh_Binary": 1, "Mesh_MshFileVersion": 4.1, "Mesh_SaveAll": 0, "Mesh_ScalingFactor": 1}
    with gmsh_session(
        PostProcessing_SaveMesh=0,
        PostProcessing_Binary=1,
        PostProcessing_SaveInterpolationMatrices=0,
        **options,
    ) as gmsh:
        _add_mesh(gmsh.model, fields, tags)
        gmsh.write(str(folder / NAME))
        for name, values in views.items():
            view, known = gmsh.view.add(name), np.isfinite(values)
            try:
                data = tags[known].astype(np.uint64), values[known].astype(float)
                gmsh.view.addHomogeneousModelData(view, 0, "", "ElementData", *data, numComponents=1)
                gmsh.view.write(view, str(folder / NAME), append=True)
            finally:
                gmsh.view.remove(view)
    # gmsh runs this file as a script, so it never holds a name.
    script = "".join(
        f"{key} = {value};\n" for key, value in (_display(list(views)) | _camera(fields)).items()
    )
    (folder / OPTIONS).write_text(script, encoding="ascii", newline="\n")


def _add_mesh(model: Any, fields: Fields, tags: Ints) -> None:
    """A physical group is made of whole surfaces, so shells share one only if they share every group."""
    roles, triangle = fields.values["role"], fields.is_triangle
    node_tags = fields.node_ids if are_distinct(fields.node_ids) else np.arange(1, len(fields.nodes) + 1)
    surface = roles.astype(np.int64)
    for number, group in enumerate(fields.sets, 1):
        surface[group.rows] = np.unique(surface[group.rows], return_inverse=True)[1] + number * len(roles)
    order = np.argsort(surface, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(surface[order])) + 1)
    for tag, rows in enumerate(parts, 1):
        surface[rows] = model.addDiscreteEntity(2, tag)
    used = np.flatnonzero(np.bincount(fields.shells.ravel(), minlength=len(node_tags)))
    model.mesh.addNodes(2, 1, node_tags[used].astype(np.uint64), fields.nodes[used].ravel())
    for tag, rows in enumerate(parts, 1):
        for kind, corners, chosen in (
            (_QUAD, 4, rows[~triangle[rows]]),
            (_TRIANGLE, 3, rows[triangle[rows]]),
        ):
            if len(chosen):
                nodes = node_tags[fields.shells[chosen, :corners]].ravel()
                model.mesh.addElementsByType(
                    tag, kind, tags[chosen].astype(np.uint64), nodes.astype(np.uint64)
                )
    for role in sorted({int(roles[rows[0]]) for rows in parts}):
        surfaces = [tag for tag, rows in enumerate(parts, 1) if roles[rows[0]] == role]
        model.addPhysicalGroup(2, surfaces, role + 1, ROLE_NAMES[role])
    for group in fields.sets:
        model.addPhysicalGroup(2, np.unique(surface[group.rows]).tolist(), group.id, _name(group.name))


def _name(text: str) -> str:
    """A name stands between quotes, on one line, and gmsh copies it into the scripts that it saves."""
    plain = re.sub(r'["\\]', "'", "".join(c if c.isprintable() else " " for c in text))
    return plain.encode()[:_LONGEST_NAME].decode(errors="ignore")


def _display(views: list[str]) -> dict[str, float | str]:
    """The counted webs alone, by utilisation or else by the capacity lost. Roles have the plots' colours."""
    shown = "utilisation" if "utilisation" in views else SHOWN
    options: dict[str, float | str] = {"Mesh.SurfaceEdges": 0, "Mesh.SurfaceFaces": 0, "Geometry.Surfaces": 0}
    for index, name in enumerate(views):
        settings: dict[str, float | str] = {"Visible": int(name == shown), "ColormapNumber": _VIRIDIS}
        if name in (SHOWN, shown):
            ramp = LinearSegmentedColormap.from_list("", (_PLAIN, YELLOW, ORANGE, CRITICAL))
            settings["Format"] = '"%.0f"' if name == SHOWN else '"%.2f"'
            settings["ColorTable"] = _colour_table(ramp(np.linspace(0, 1, 255)))
        elif name == "role":
            last = len(ROLE_NAMES) - 1
            settings |= {"RangeType": 2, "CustomMin": 0, "CustomMax": last, "NbIso": last}
            settings["ColorTable"] = _colour_table(np.repeat(to_rgba_array(ROLE_COLOURS), 18, axis=0))
        options |= {f"View[{index}].{key}": value for key, value in settings.items()}
    return options


def _colour_table(colours: Floats) -> str:
    return str(np.round(255 * colours[:, :3]).astype(int).tolist()).replace("[", "{").replace("]", "}")


def _camera(fields: Fields) -> dict[str, float]:
    """From above, aft and starboard, whichever way the model lies, with the counted webs filling the window."""
    ship_axes = fields.placement.to_model(np.eye(3)) - fields.placement.to_model(np.zeros(3))
    turn = Rotation.from_euler("zx", (40, -48), degrees=True) * Rotation.from_matrix(
        np.sign(ship_axes.round(6))
    )
    webs = fields.nodes[fields.shells[np.isfinite(fields.values[SHOWN])].ravel()]
    whole = fields.nodes[np.bincount(fields.shells.ravel(), minlength=len(fields.nodes)) > 0]
    webs = webs if len(webs) else whole
    middle, (width, height, _) = (webs.min(axis=0) + webs.max(axis=0)) / 2, np.ptp(whole, axis=0)
    # gmsh fits the model's own x and y into the window, and scales about their middle.
    scale = max(width / _ASPECT, height) / (np.ptp(turn.apply(webs), axis=0)[:2] / (_ASPECT, 1)).max() * 1.05
    shift = (whole.min(axis=0) + whole.max(axis=0)) / 2 - middle
    options: dict[str, float] = {"General.Trackball": 1, "General.RotationCenterGravity": 0}
    # Lit from the front, so that floors and girders both show their colours.
    options |= {"General.Light0X": 0.05, "General.Light0Y": -0.2, "General.Light0Z": 1}
    options |= {f"General.TrackballQuaternion{i}": value for i, value in enumerate(turn.inv().as_quat())}
    for key, values in (("RotationCenter", middle), ("Translation", shift), ("Scale", [scale] * 3)):
        options |= {f"General.{key}{axis}": value for axis, value in zip("XYZ", values, strict=True)}
    return options
