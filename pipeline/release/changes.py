"""Changes to the data that a reader would not notice, and so cannot rule out.

A change adds and takes away whole cases. To print a count, the changes that would alter it are combined with one of
them, the pivot, so that they no longer do. That uses the pivot up (Gaussian elimination). A count may be printed only
if every guarded count keeps a possible change that alters it: one that takes no count below its least.

Changes are the rows of a matrix. Its columns are the finest counts, and then the totals that are small.
"""

import numpy as np
from scipy import sparse

from .system import System

AMPLE = 2**30
# What to avoid in a pivot, which passes into every change that it is combined with. Found by trial: other values hide
# more or take longer, and none weakens the promise.
NOT_A_UNIT = 1e6
ONE_WAY = 1e3
TO_BE_PRINTED = 0.3


class Columns:
    """What is known of each column of the changes."""

    def __init__(self, system: System, finest: np.ndarray, spread: sparse.csr_array) -> None:
        is_watched = system.guarded | (system.counts < 10)
        is_watched[finest] = False
        self.cells = np.r_[finest, np.flatnonzero(is_watched)]
        self.units = spread[self.cells].T.tocsr()  # the change that adds one case to each finest count
        self.room = (system.counts - system.least)[self.cells].clip(max=100).astype(np.int8)  # to fall
        # How many possible changes alter it. One that needs none has ample.
        self.cover = np.where(
            system.guarded[self.cells], np.bincount(self.units.indices, minlength=len(self.cells)), AMPLE
        ).astype(np.int32)
        self.awkwardness = np.zeros(len(self.cells))
        self.awkwardness[: len(finest)] = (
            1 / (system.counts[finest] + 0.5)
            + self.units @ (self.room == 0)
            + TO_BE_PRINTED * (~system.hidden @ spread)
        )

    def shifts(self, changes: sparse.csr_array, counts: sparse.csr_array) -> sparse.csr_array:
        """How far each change alters each of these sums of finest counts."""
        by_finest = counts.T.tocsr()
        by_finest.resize(len(self.cells), counts.shape[0])
        return changes @ by_finest


def overdrawn(changes: sparse.csr_array, room: np.ndarray) -> np.ndarray:
    """For each change, how many counts it takes too low, and how many its opposite does."""
    entries = np.flatnonzero(np.abs(changes.data) > room[changes.indices])
    kinds = 2 * row_of(changes, entries) + (changes.data[entries] > 0)
    return np.bincount(kinds, minlength=2 * changes.shape[0]).reshape(-1, 2)


def is_possible(overdrafts: np.ndarray) -> np.ndarray:
    return overdrafts[:, 0] * overdrafts[:, 1] == 0


def altered(changes: sparse.csr_array, flagged: np.ndarray) -> np.ndarray:
    """How many of the flagged changes alter each count."""
    return np.bincount(
        changes.indices[np.repeat(flagged, np.diff(changes.indptr))], minlength=changes.shape[1]
    )


def row_of(matrix: sparse.csr_array, entries: np.ndarray) -> np.ndarray:
    return np.searchsorted(matrix.indptr, entries, side="right") - 1


def bulk(changes: sparse.csr_array, awkwardness: np.ndarray) -> np.ndarray:
    """Unlike abs(), this does not sort each row first."""
    return (
        sparse.csr_array((np.abs(changes.data), changes.indices, changes.indptr), changes.shape) @ awkwardness
    )
