"""A generated cover as a CalculiX deck, and its results: the peer of the tests and of the benchmark."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...extractor.model import Floats, Model
from .generator import CoverSpec


def write_calculix(
    spec: CoverSpec, model: Model, loads: Sequence[Floats], path: Path, *, strips: bool = False
) -> Path:
    """One step for each array (nodes, 3) of forces in N. The spec's beams must be flat bars.

    `strips` writes them as shells that hang from the same nodes. CalculiX joins a beam to a shell by
    knots, which make it stiffer than its own shell model of the same bar.
    """
    assert model.mechanics is not None
    ids = model.node_ids
    lines = ["*NODE, NSET=NALL"]
    lines += [f"{number},{x:.4f},{y:.4f},{z:.4f}" for number, (x, y, z) in zip(ids, model.nodes, strict=True)]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000., 0.3"]
    groups = np.unique(model.shell_group)
    for group in groups:
        own = model.shell_group == group
        lines.append(f"*ELEMENT, TYPE=S4, ELSET=G{group}")
        lines += _rows(np.column_stack([model.shell_ids, ids[model.shells]])[own])
        lines += [f"*SHELL SECTION, ELSET=G{group}, MATERIAL=STEEL", f"{model.shell_thickness[own][0]}"]
    lines += ["*ELSET, ELSET=SHELLS", *(f"G{group}" for group in groups)]
    lines += _strips(spec, model) if strips else _beams(spec, model)
    lines.append("*BOUNDARY")
    lines += [f"{ids[node]},{k + 1},{k + 1}" for node, k in np.argwhere(model.mechanics.fixed)]
    for forces in loads:
        lines += ["*STEP", "*STATIC", "*CLOAD, OP=NEW"]
        lines += [f"{ids[node]},{k + 1},{forces[node, k]:.8g}" for node, k in np.argwhere(forces)]
        lines += ["*NODE PRINT, NSET=NALL", "U", "*EL PRINT, ELSET=SHELLS, GLOBAL=YES", "S", "*END STEP"]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")
    return path


def _rows(table: np.ndarray) -> list[str]:
    return [",".join(map(str, row)) for row in table.tolist()]


def _beams(spec: CoverSpec, model: Model) -> list[str]:
    """CalculiX measures an offset in beam heights, from the beam's middle to the nodes."""
    assert model.mechanics is not None
    lines, drop = [], model.mechanics.beam_offsets[:, 0, 2]
    for number, offset in enumerate(np.unique(drop)):
        lines.append(f"*ELEMENT, TYPE=B31, ELSET=B{number}")
        lines += _rows(np.column_stack([model.beam_ids, model.node_ids[model.beams]])[drop == offset])
        shift = -offset / spec.profile.h_w
        lines.append(f"*BEAM SECTION, ELSET=B{number}, MATERIAL=STEEL, SECTION=RECT, OFFSET1={shift:.6f}")
        lines += [f"{spec.profile.h_w},{spec.profile.t_w}", "0.,0.,1."]
    return lines


def _strips(spec: CoverSpec, model: Model) -> list[str]:
    assert model.mechanics is not None
    drop, ids, shift = np.zeros_like(model.nodes), model.node_ids, int(model.node_ids.max())
    offsets = model.mechanics.beam_offsets
    drop[model.beams] = offsets + np.sign(offsets) * spec.profile.h_w / 2
    tips = np.unique(model.beams)
    lines = [
        "*NODE",
        *(f"{ids[i] + shift}," + ",".join(f"{v:.4f}" for v in model.nodes[i] + drop[i]) for i in tips),
    ]
    lines.append("*ELEMENT, TYPE=S4, ELSET=STRIPS")
    lines += _rows(np.column_stack([model.beam_ids, ids[model.beams], ids[model.beams[:, ::-1]] + shift]))
    return [*lines, "*SHELL SECTION, ELSET=STRIPS, MATERIAL=STEEL", f"{spec.profile.t_w}"]


def read_calculix(model: Model, path: Path) -> tuple[Floats, Floats]:
    """From a .dat file: displacements (steps, nodes, 3), and von Mises at the centres (steps, shells)."""
    blocks = re.split(r"\n (displacements|stresses) \(.*\n", path.read_text(encoding="ascii"))[1:]
    moves, stresses = [], []
    for kind, text in zip(blocks[::2], blocks[1::2], strict=True):
        table = np.loadtxt(text.splitlines(), usecols=range(4 if kind == "displacements" else 8))
        table = table[np.argsort(table[:, 0], kind="stable")]
        if kind == "displacements":
            moves.append(table[:, 1:])
            continue
        x, y, z, *shear = table[:, 2:].reshape(len(model.shells), -1, 6).mean(axis=1).T
        stresses.append(
            np.sqrt(((x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2) / 2 + 3 * np.sum(np.square(shear), axis=0))
        )
    return np.array(moves), np.array(stresses)
