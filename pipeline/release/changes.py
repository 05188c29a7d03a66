"""Changes to the data that a reader would not notice, and so cannot rule out.

Say that Oak has 3 cases, Elm 24 and Ash 60, and that the 3 must not be worked out. With nothing printed yet, the data
could differ in three ways: one case more in Oak, in Elm or in Ash. These are the changes. To print a count, we choose
one change that alters it, the pivot, and subtract it from the others that do. The pivot is then used up.

    To print     Pivot            Changes left
    the total    Ash +1           Oak +1, Ash -1;  Elm +1, Ash -1
    Ash          Elm +1, Ash -1   Oak +1, Elm -1
    Elm          Oak +1, Elm -1   none

The last step would leave no change that alters Oak, so it is not taken: Elm is hidden, and a reader cannot tell 3 and
24 from 4 and 23. This is Gaussian elimination, with one more rule. A change protects a count only if it is possible:
it or its opposite must take no count below what a reader knows that count to be at least.

The changes are the rows of a matrix. Its columns are the tracked counts.
"""

import numpy as np
from scipy import sparse

from .system import System

NEEDS_NO_PROTECTION = 2**30  # stands for a number of protecting changes that never runs out
SMALL_TOTAL = 10  # a larger total is seldom taken too low, so only the proof looks at it
# A pivot passes into every change that it is subtracted from, so the one with the least penalty is chosen. These were
# found by trial. Other values hide more or take longer, and none weakens the promise.
PER_CASE_OF_SHIFT = 1e6
PER_IMPOSSIBLE_DIRECTION = 1e3
PER_COUNT_STILL_TO_PRINT = 0.3


class Tracked:
    """The counts that the search keeps track of: the finest ones, and then the totals that are small."""

    def __init__(self, system: System, finest: np.ndarray, as_finest: sparse.csr_array) -> None:
        is_small_total = system.guarded | (system.counts < SMALL_TOTAL)
        is_small_total[finest] = False
        cells = np.r_[finest, np.flatnonzero(is_small_total)]
        self.one_case_more = as_finest[cells].T.tocsr()  # a change for each finest count
        self.may_fall_by = (system.counts - system.least)[cells].clip(max=100).astype(np.int8)
        # How many possible changes alter each guarded count. It must never reach zero.
        self.protectors = np.where(
            system.guarded[cells],
            np.bincount(self.one_case_more.indices, minlength=len(cells)),
            NEEDS_NO_PROTECTION,
        ).astype(np.int32)
        # A pivot had better not move a count that is small, cannot fall, or is part of many that are still to print.
        self.penalty_per_case = np.zeros(len(cells))
        self.penalty_per_case[: len(finest)] = (
            1 / (system.counts[finest] + 0.5)
            + self.one_case_more @ (self.may_fall_by == 0)
            + PER_COUNT_STILL_TO_PRINT * (~system.hidden @ as_finest)
        )

    def shifts(self, changes: sparse.csr_array, counts: sparse.csr_array) -> sparse.csr_array:
        """How far each change alters each of these sums of finest counts."""
        by_finest = counts.T.tocsr()
        by_finest.resize(len(self.protectors), counts.shape[0])
        return changes @ by_finest

    def penalty_of_moves(self, changes: sparse.csr_array) -> np.ndarray:
        sizes = np.abs(changes.data)  # abs() of the matrix would sort each row first
        return (
            sparse.csr_array((sizes, changes.indices, changes.indptr), changes.shape) @ self.penalty_per_case
        )


def taken_too_low(changes: sparse.csr_array, may_fall_by: np.ndarray) -> np.ndarray:
    """Two columns: how many counts each change takes too low, and how many its opposite does."""
    entries = np.flatnonzero(np.abs(changes.data) > may_fall_by[changes.indices])
    places = 2 * row_of(changes, entries) + (changes.data[entries] > 0)
    return np.bincount(places, minlength=2 * changes.shape[0]).reshape(-1, 2)


def is_possible(too_low: np.ndarray) -> np.ndarray:
    return too_low[:, 0] * too_low[:, 1] == 0


def penalty_of_directions(too_low: np.ndarray) -> np.ndarray:
    return PER_IMPOSSIBLE_DIRECTION * (np.sign(too_low[:, 0]) + np.sign(too_low[:, 1]))


def times_altered(changes: sparse.csr_array, chosen: np.ndarray) -> np.ndarray:
    """How many of the chosen changes alter each count."""
    return np.bincount(
        changes.indices[np.repeat(chosen, np.diff(changes.indptr))], minlength=changes.shape[1]
    )


def row_of(matrix: sparse.csr_array, entries: np.ndarray) -> np.ndarray:
    return np.searchsorted(matrix.indptr, entries, side="right") - 1


def has_entries(matrix: sparse.csr_array) -> np.ndarray:
    """For each row."""
    return np.diff(matrix.indptr) > 0
