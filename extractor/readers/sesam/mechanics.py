"""What a solver needs beside the mesh: beam axes, eccentricities and supports."""

import numpy as np

from ...model import Floats, Ints, Mask, Mechanics
from ..assembly import LISTED_IDS, Index, Report, Rows
from .records import File, look_up

PLAIN_TYPES = (24, 25, 15, 10)  # first-order shells, beams and trusses
_STIFF = ("BLDEP", "BQDP", "BNTRCOS", "AMATRIX", "type ")
_FIXED, _PRESCRIBED = 1, 2  # codes of BNBCD
_Z_ALONE = 1  # GECC's option


def read_mechanics(
    file: File, nodes: Rows, shells: Rows, beams: Rows, report: Report, unknown: list[str]
) -> Mechanics:
    """From connected elements. `unknown` names the records that are not known to be harmless."""
    fixed, moved = _supports(file, nodes)
    orientation = look_up(file["GUNIVEC"], beams["axis"][:, 0], np.nan_to_num(file["GUNIVEC"].vectors()), 0)
    defined = np.concatenate([[0], file["GECCEN"].integers(0), file["GECC"].integers(0)])
    features = {
        "membrane or second-order element": np.concatenate(
            [rows.ids[~np.isin(rows["kind"], PLAIN_TYPES)] for rows in (shells, beams)]
        ),
        "hinge": beams.ids[beams["hinge"].any(1)],
        "tapered beam": beams.ids[beams["geometry"][:, 0] != beams["geometry"][:, 1]],
        "shell eccentricity": shells.ids[shells["eccentricity"].any(1)],
        "eccentricity that is not defined": beams.ids[~np.isin(beams["eccentricity"], defined).all(1)],
        "prescribed or dependent node": moved,
    }
    unsupported = {name: tuple(ids[:LISTED_IDS].tolist()) for name, ids in features.items() if len(ids)}
    unsupported |= {name: () for name in report.skipped if name.startswith(_STIFF) or name in unknown}
    offsets = _offsets(file, nodes, beams, orientation)
    return Mechanics(orientation, offsets, np.zeros(len(shells)), fixed, unsupported=unsupported)


def _supports(file: File, nodes: Rows) -> tuple[Mask, Ints]:
    """The freedoms held at zero, and the nodes that are held in any other way.

    A prescribed freedom stays at zero unless BNDISPL gives it a value.
    """
    index, records, given = Index(nodes.ids), file["BNBCD"], file["BNDISPL"]
    displaced = np.zeros((len(nodes) + 1, 6), bool)  # the last row takes nodes that are not defined
    values = np.stack([np.nan_to_num(given.reals(6 + dof)) for dof in range(6)], axis=1)
    np.logical_or.at(displaced, index.rows(given.integers(4)), values != 0)
    rows = index.rows(records.integers(0))
    codes = np.stack([records.integers(2 + dof) for dof in range(6)], axis=1)
    held = (codes == _FIXED) | ((codes == _PRESCRIBED) & ~displaced[rows])
    fixed = np.zeros_like(displaced)
    fixed[rows] = held
    return fixed[:-1], records.integers(0)[((codes > 0) & ~held).any(1)]


def _offsets(file: File, nodes: Rows, beams: Rows, orientation: Floats) -> Floats:
    """GECCEN gives them in the model's axes, and GECC in the beam's."""
    offsets = look_up(file["GECCEN"], beams["eccentricity"], np.nan_to_num(file["GECCEN"].vectors()), 0)
    if not len(file["GECC"]):
        return offsets
    given = np.nan_to_num(file["GECC"].vectors(first=2))
    z_alone = file["GECC"].integers(1) == _Z_ALONE
    given[z_alone] = given[z_alone, :1] * [0, 0, 1]
    ends = nodes.values[beams.values]
    x = _unit(ends[:, 1] - ends[:, 0])
    y = _unit(np.cross(orientation, x))
    axes = np.stack([x, y, np.cross(x, y)], axis=1)
    return offsets + look_up(file["GECC"], beams["eccentricity"], given, 0) @ axes


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors / np.where(lengths > 0, lengths, 1)
