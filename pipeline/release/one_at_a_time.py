"""The step that changes.py describes, for one count at a time, on a dense copy of the changes.

This is the quick way where each change passes through many counts, as in a table with many small ones.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from .changes import (
    PER_CASE_OF_SHIFT,
    Tracked,
    has_entries,
    is_possible,
    penalty_of_directions,
    taken_too_low,
)


def print_one_at_a_time(
    tracked: Tracked, changes: sparse.csr_array, counts: sparse.csr_array
) -> tuple[sparse.csr_array, np.ndarray]:
    """The changes that are left, and which of the `counts` had to be hidden."""
    used = np.flatnonzero(np.bincount(changes.indices))
    finest = used[used < counts.shape[1]]
    dense, counts = _DenseChanges(tracked, changes, used, len(finest)), counts[:, finest]
    # A finest count can be in a sum more than once, as someone who stays ill is in each pooled year.
    parts, starts = counts.indices.repeat(counts.data).astype(np.intp), np.r_[0, counts.sum(1).cumsum()]
    hidden = np.array([not dense.prints(parts[start:end]) for start, end in pairwise(starts.tolist())])
    tracked.protectors[used] = dense.protectors
    entries = _nonzero(dense.by_finest.ravel())
    places, rows = np.divmod(entries, changes.shape[0])
    left = sparse.csr_array(
        (dense.by_finest.take(entries), (rows, places)), shape=dense.by_finest.shape[::-1]
    )
    return sparse.csr_array(left[has_entries(left)] @ tracked.one_case_more[finest]), hidden


def _nonzero(values: np.ndarray) -> np.ndarray:
    return values.view(bool).nonzero()[0]  # many times quicker than for small integers


class _DenseChanges:
    """`changes` has a row for each change. `by_finest` is the same on its side, to find those that alter a count."""

    def __init__(self, tracked: Tracked, changes: sparse.csr_array, used: np.ndarray, finest: int) -> None:
        self.too_low = taken_too_low(changes, tracked.may_fall_by)
        self.possible = is_possible(self.too_low)
        self.penalty = penalty_of_directions(self.too_low) + tracked.penalty_of_moves(changes)
        self.changes = changes[:, used].astype(np.int8).toarray()
        self.by_finest = changes[:, used[:finest]].T.astype(np.int8).toarray(order="C")
        self.may_fall_by, self.protectors = tracked.may_fall_by[used], tracked.protectors[used]
        self.penalty_per_case = tracked.penalty_per_case[used]

    def prints(self, parts: np.ndarray) -> bool:
        """Print the sum of these finest counts, unless that would leave a guarded count unprotected."""
        shifts = np.add.reduce(self.by_finest.take(parts, 0), dtype=np.int8)
        rows = _nonzero(shifts)
        if not len(rows):
            return True
        shifts = shifts[rows]
        pivot = (PER_CASE_OF_SHIFT * np.abs(shifts) + self.penalty[rows]).argmin()
        if abs(shifts[pivot]) > 1:
            return False  # no whole multiple of the pivot would undo the other shifts
        touched = _nonzero(self.changes[rows[pivot]])
        block = rows[:, None] * len(self.protectors) + touched
        old = self.changes.take(block)
        new = old - (shifts * shifts[pivot])[:, None] * old[pivot]
        gains = (new != 0).view(np.int8) - (old != 0)
        protectors = self.protectors[touched] + np.add.reduce(gains[self.possible[rows]], dtype=np.int32)
        if np.count_nonzero(protectors) < len(protectors):
            return False
        old_size, new_size, may_fall_by = np.abs(old), np.abs(new), self.may_fall_by[touched]
        if not np.count_nonzero(np.maximum(old_size, new_size) > may_fall_by):
            self.protectors[touched] = protectors
        elif not self._stays_protected(rows, touched, old, new, gains):
            return False
        finest = touched.searchsorted(len(self.by_finest))
        self.changes.put(block, new)
        self.by_finest[touched[:finest], rows[:, None]] = new[:, :finest]
        self.penalty[rows] += (new_size - old_size)[:, :finest].dot(self.penalty_per_case[touched[:finest]])
        return True

    def _stays_protected(
        self, rows: np.ndarray, touched: np.ndarray, old: np.ndarray, new: np.ndarray, gains: np.ndarray
    ) -> bool:
        """The same test where changes may become impossible, or possible again. It is recorded if it passes."""
        may_fall_by, before = self.may_fall_by[touched], self.too_low[rows]
        after = before.copy()
        after[:, 0] += np.add.reduce((new < -may_fall_by).view(np.int8) - (old < -may_fall_by), 1, np.int32)
        after[:, 1] += np.add.reduce((new > may_fall_by).view(np.int8) - (old > may_fall_by), 1, np.int32)
        possible, protectors = is_possible(after), self.protectors.copy()
        protectors[touched] += np.add.reduce(gains[possible], dtype=np.int32)
        for row in _nonzero(possible != self.possible[rows]):
            protectors[_nonzero(self.changes[rows[row]])] += 1 if possible[row] else -1
        if np.count_nonzero(protectors) < len(protectors):
            return False
        self.protectors, self.too_low[rows], self.possible[rows] = protectors, after, possible
        self.penalty[rows] += penalty_of_directions(after) - penalty_of_directions(before)
        return True
