"""Contacts that carry no tension, from the factors of the structure with every contact closed.

A contact that lifts opens a gap g ≥ 0. The forces with which the contacts press are r = r₀ + M g, and each
contact has either no gap or no force. A column of M costs one solution, and is worked only for a contact
that is found to pull.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import nnls

from ..arrays import Floats, Ints, Mask

NO_FORCE = 1e-7  # of all contacts' forces together: less tension is round-off
# Of a contact's own stiffness. A structure that tips over has none, and is caught by this instead.
LEAST_STIFFNESS = 1e-11
TIPPING_FORCE = 1e-3  # of all contacts' forces: where the catch carries more, the structure is not at rest


def gaps(pressing: Floats, stiffness: Floats, influence: Callable[[Ints], Floats]) -> tuple[Floats, Mask]:
    """The gaps (contacts, cases), and the cases in which the contacts that press cannot hold the structure.

    `pressing` (contacts, cases) is r₀, `stiffness` that of each contact with all else held, and `influence`
    gives columns of M. A case that tips over is left with all its contacts closed.
    """
    found, tips = np.zeros_like(pressing), np.zeros(pressing.shape[1], dtype=bool)
    known, columns = np.zeros(0, dtype=np.int64), np.zeros((len(pressing), 0))
    for case, closed in enumerate(pressing.T):
        total, forces, tried = np.abs(closed).sum(), closed, np.zeros(len(closed), dtype=bool)
        while (pulling := (forces < -NO_FORCE * total) & ~tried).any():
            tried |= pulling
            if len(new := np.setdiff1d(np.flatnonzero(pulling), known)):
                known, columns = np.append(known, new), np.hstack([columns, influence(new)])
            rows, own = known[tried[known]], columns[:, tried[known]]
            found[rows, case] = _least_energy(own[rows], closed[rows], stiffness[rows])
            forces = closed + own @ found[rows, case]
        if forces.min(initial=0) < -TIPPING_FORCE * total:
            found[:, case], tips[case] = 0, True
    return found, tips


def _least_energy(matrix: Floats, closed: Floats, stiffness: Floats) -> Floats:
    """The g ≥ 0 with the least gᵀ M g / 2 + r₀ᵀ g, as a problem of least squares."""
    scale = 1 / np.sqrt(stiffness)
    values, vectors = np.linalg.eigh(scale[:, None] * (matrix + matrix.T) / 2 * scale)
    roots = np.sqrt(np.maximum(values, LEAST_STIFFNESS))
    target = -(vectors.T @ (scale * closed)) / roots
    return scale * nnls(roots[:, None] * vectors.T, target, maxiter=100 * len(closed))[0]
