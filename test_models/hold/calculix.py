"""A model of shells as a CalculiX deck, and its stresses: the peer of the direct calculation."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...extractor.model import Floats, Ints, Mask, Model


def write_calculix(
    model: Model,
    fixed: Mask,
    pressures: Sequence[Floats],
    printed: Ints,
    path: Path,
    *,
    second_order: bool = False,
) -> Path:
    """One step for each array of downward pressures on level shells. The model is in N and mm, with z up.

    `fixed` (n, 3) holds translations. The stresses of the shells `printed` are written. Ids are rows plus one.
    """
    if len(model.beams):
        raise ValueError("CalculiX joins beams to shells too stiffly. Model the stiffeners as shells.")
    nodes, shells, is_triangle = model.nodes, model.shells, model.shells[:, 2] == model.shells[:, 3]
    if second_order:
        sides = np.sort(np.stack([shells, np.roll(shells, -1, axis=1)], axis=2).reshape(-1, 2))
        edges, edge = np.unique(sides, axis=0, return_inverse=True)
        shells = np.hstack([shells, len(nodes) + edge.reshape(-1, 4)])
        nodes = np.vstack([nodes, nodes[edges].mean(axis=1)])
        fixed = np.vstack([fixed, fixed[edges].all(axis=1)])
    kinds = (
        (("S8R", range(8)), ("S6", (0, 1, 2, 4, 5, 7)))
        if second_order
        else (("S4", range(4)), ("S3", range(3)))
    )
    lines = ["*NODE", *(f"{row + 1},{x:.4f},{y:.4f},{z:.4f}" for row, (x, y, z) in enumerate(nodes.tolist()))]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000., 0.3"]
    used = np.zeros(len(nodes), dtype=bool)
    for number, thickness in enumerate(np.unique(model.shell_thickness)):
        for (kind, columns), shaped in zip(kinds, (~is_triangle, is_triangle), strict=True):
            if len(rows := np.flatnonzero(shaped & (model.shell_thickness == thickness))):
                corners = shells[rows][:, columns]
                used[corners] = True
                lines.append(f"*ELEMENT, TYPE={kind}, ELSET=T{number}")
                lines += [",".join(map(str, row)) for row in (np.column_stack([rows, corners]) + 1).tolist()]
        lines += [f"*SHELL SECTION, ELSET=T{number}, MATERIAL=STEEL", f"{thickness:.4f}"]
    lines += ["*ELSET, ELSET=PRINTED", *map(str, np.unique(printed) + 1), "*BOUNDARY"]
    lines += [f"{node + 1},{k + 1},{k + 1}" for node, k in np.argwhere(fixed & used[:, None])]
    corners = model.nodes[model.shells]
    upward = np.sign(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2])
    for pressure in pressures:
        lines += ["*STEP", "*STATIC", "*DLOAD, OP=NEW"]
        lines += [f"{row + 1},P,{-upward[row] * pressure[row]:.8g}" for row in np.flatnonzero(pressure)]
        lines += ["*EL PRINT, ELSET=PRINTED, GLOBAL=YES", "S", "*END STEP"]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")
    return path


def read_shear(model: Model, path: Path) -> Floats:
    """From a .dat file: (steps, shells, 2), each shell's mean τ_xz and τ_yz. Zero where it was not printed."""
    steps = []
    for text in re.split(r"\n stresses \(.*\n", path.read_text(encoding="ascii"))[1:]:
        number, *shear = np.loadtxt(text.splitlines(), usecols=(0, 6, 7)).T
        rows, count = number.astype(int) - 1, len(model.shells)
        points = np.maximum(np.bincount(rows, minlength=count), 1)
        steps.append(np.column_stack([np.bincount(rows, values, count) / points for values in shear]))
    return np.array(steps)
