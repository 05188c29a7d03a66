"""Counts, and the sums that tie them together."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components


class System(NamedTuple):
    # A row for each sum and a column for each count: 1 for a part and -1 for the total, so that it comes to zero.
    sums: sparse.csr_array
    counts: np.ndarray  # a fraction is rounded up
    least: np.ndarray  # what a reader knows each count to be at least, if it is hidden
    cost: np.ndarray  # of hiding it: how much readers would miss it
    hidden: np.ndarray  # small or forced, before the search hides any more
    guarded: np.ndarray  # the hidden ones that must not be worked out


def in_finest_counts(sums: sparse.csr_array) -> tuple[np.ndarray, sparse.csr_array, sparse.csr_array]:
    """The counts that are not totals, every count as a sum of them, and the equations that they must keep."""
    size = sums.shape[1]
    terms = sums.tocoo()
    rows, totals = terms.row[terms.data < 0], terms.col[terms.data < 0]
    single = np.bincount(rows, terms.data[terms.data < 0], sums.shape[0])[rows] == -1
    source = np.full(size, -1)
    source[totals[single]] = rows[single]
    defined = np.flatnonzero(source >= 0)
    parts = _ones(defined, source[defined], (size, sums.shape[0])) @ sums.maximum(0)
    # Sums that subtract can define counts by one another. Such counts are left to the equations.
    circle = connected_components(parts, connection="strong")[1]
    if (circular := np.bincount(circle)[circle] > 1).any():
        source[circular] = -1
        parts = sparse.diags_array(~circular, format="csr", dtype=np.int32) @ parts
    finest = np.flatnonzero(source < 0)
    as_finest = step = _ones(finest, np.arange(len(finest)), (size, len(finest)))
    while (step := parts @ step).nnz:  # ends, because no count is a part of itself
        as_finest = as_finest + step
    is_implied = np.zeros(sums.shape[0], bool)
    is_implied[source[source >= 0]] = True
    return finest, as_finest, distinct(sums[~is_implied] @ as_finest)


def _ones(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array(
        (np.ones(len(rows), np.int32), (rows.astype(np.int32), columns.astype(np.int32))), shape=shape
    )


def distinct(equations: sparse.csr_array) -> sparse.csr_array:
    """Without the rows that are empty, or repeat another whatever its sign."""
    tags = np.random.default_rng(0).integers(1, 2**62, equations.shape[1])
    fingerprints, first = np.unique(np.abs(equations.astype(np.int64) @ tags), return_index=True)
    return equations[np.sort(first[fingerprints != 0])]
