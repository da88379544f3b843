"""A sparse Cholesky factorisation: CHOLMOD, from cvxopt, or else SuperLU, which is about ten times slower."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, tril
from scipy.sparse.linalg import splu

from ..arrays import Floats, Ints

# Of the matrix scaled to a unit diagonal. Round-off leaves a mechanism near 1e-16; the finest meshes of sound
# structures stay above 1e-11.
LEAST_EIGENVALUE = 1e-13
INVERSE_ITERATIONS = 2  # each one brings a mechanism forward by several powers of ten

Solver = Callable[[Floats], Floats]


class Singular(ArithmeticError):
    """The matrix has a mode without stiffness, in which `row` moves most."""

    def __init__(self, row: int) -> None:
        super().__init__(row)
        self.row = row


@cache
def cholmod() -> Any:
    """cvxopt with its CHOLMOD, or None where it is not installed or does not load."""
    try:
        import cvxopt.cholmod
    except (ImportError, OSError):
        return None
    return cvxopt


def factorise(matrix: csr_array, free: Ints) -> Solver:
    """What solves the rows and columns `free` of a symmetric matrix, for right-hand sides (free, cases).

    The matrix has six rows for each node. Raises Singular or MemoryError.
    """
    scale = 1 / np.sqrt(matrix.diagonal()[free])
    method = partial(_by_cholmod, nodes=free // 6) if cholmod() else _by_superlu
    try:
        solve, is_singular = method(_scaled_lower(matrix, free, scale, 0.0)), False
    except ArithmeticError:
        solve, is_singular = None, True
    if solve is None:  # factorise a neighbour, only to find where
        try:
            solve = method(_scaled_lower(matrix, free, scale, 100 * LEAST_EIGENVALUE))
        except ArithmeticError as error:
            raise Singular(int(free[np.argmax(scale)])) from error
    # Inverse iteration finds the softest mode, which a mechanism is even where no load sets it off.
    mode = np.random.default_rng(0).standard_normal((len(free), 1))
    for _ in range(INVERSE_ITERATIONS):
        mode = solve(mode / np.linalg.norm(mode))
    if is_singular or not 1 / np.linalg.norm(mode) > LEAST_EIGENVALUE:
        raise Singular(int(free[np.argmax(np.nan_to_num(np.abs(mode[:, 0] * scale)))]))
    return lambda loads: scale[:, None] * solve(scale[:, None] * loads)


def _scaled_lower(matrix: csr_array, free: Ints, scale: Floats, shift: float) -> coo_array:
    """The lower triangle of the free rows and columns, in order of columns, with 1 + shift on its diagonal."""
    number = np.full(len(matrix.indptr) - 1, -1, dtype=np.int32)
    number[free] = np.arange(len(free))
    rows, columns = number[matrix.indices], np.repeat(number, np.diff(matrix.indptr))
    kept = (rows >= columns) & (columns >= 0)
    rows, columns, values = rows[kept], columns[kept], matrix.data[kept]
    values *= scale[rows]
    values *= scale[columns]
    values[rows == columns] += shift
    return coo_array((values, (rows, columns)), shape=(len(free), len(free)))


def _dissected(lower: coo_array, nodes: Ints) -> Ints | None:
    """METIS's order of the rows, or None without it. A hull factorises in about half the time of CHOLMOD's own."""
    try:
        import pymetis
    except (ImportError, OSError):
        return None
    node = np.unique(nodes, return_inverse=True)[1].astype(np.int32)
    first, second, count = node[lower.row], node[lower.col], int(node[-1]) + 1
    apart = first != second
    if not apart.any():
        return None
    graph = csr_array((np.ones(apart.sum(), dtype=bool), (first[apart], second[apart])), shape=(count, count))
    graph = csr_array(graph + graph.T)
    index = pymetis.zero_copy_dtype()
    place = pymetis.nested_dissection(
        pymetis.CSRAdjacency(graph.indptr.astype(index), graph.indices.astype(index))
    )[1]
    return np.argsort(np.asarray(place)[node], kind="stable")


def _analysed(matrix: Any, order: Ints | None) -> Any:
    cvxopt = cholmod()
    if order is None:
        return cvxopt.cholmod.symbolic(matrix)
    options = cvxopt.cholmod.options  # shared with every other user of cvxopt
    before = dict(options)
    options["nmethods"] = 1  # the given order, and no search for another
    try:
        return cvxopt.cholmod.symbolic(matrix, p=cvxopt.matrix(order))
    finally:
        options.clear()
        options.update(before)


def _by_cholmod(lower: coo_array, nodes: Ints) -> Solver:
    cvxopt, order = cholmod(), _dissected(lower, nodes)
    matrix = cvxopt.spmatrix(*map(cvxopt.matrix, (lower.data, lower.row, lower.col)), lower.shape)
    del lower
    factors = _analysed(matrix, order)
    cvxopt.cholmod.numeric(matrix, factors)

    def solve(loads: Floats) -> Floats:
        columns = cvxopt.matrix(np.asfortranarray(loads))
        cvxopt.cholmod.solve(factors, columns)
        return np.array(columns)

    return solve


def _by_superlu(lower: coo_array) -> Solver:
    matrix = csc_array(lower + tril(lower, -1).T)
    try:
        options = {"SymmetricMode": True}
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).solve
    except RuntimeError as error:
        if "singular" in str(error):
            raise ArithmeticError from error
        raise MemoryError from error
