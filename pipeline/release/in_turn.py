"""Printing counts one at a time, on a dense copy of the changes. This is quick where they are long and entangled."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from .changes import NOT_A_UNIT, ONE_WAY, Columns, bulk, is_possible, overdrawn

BOTH_WAYS = np.array([ONE_WAY, ONE_WAY])


def print_in_turn(
    columns: Columns, changes: sparse.csr_array, counts: sparse.csr_array
) -> tuple[sparse.csr_array, np.ndarray]:
    """The changes that are left, and which of the `counts` had to be hidden."""
    used = np.flatnonzero(np.bincount(changes.indices))
    finest = used[used < counts.shape[1]]
    table, counts = _Table(columns, changes, used, len(finest)), counts[:, finest]
    # A finest count can be in a sum more than once, as someone who stays ill is in each pooled year.
    parts, starts = counts.indices.repeat(counts.data).astype(np.intp), np.r_[0, counts.sum(1).cumsum()]
    hidden = np.array([not table.prints(parts[start:end]) for start, end in pairwise(starts.tolist())])
    columns.cover[used] = table.cover
    entries = _nonzero(table.by_finest.ravel())
    places, rows = np.divmod(entries, changes.shape[0])
    left = sparse.csr_array(
        (table.by_finest.take(entries), (rows, places)), shape=table.by_finest.shape[::-1]
    )
    return sparse.csr_array(left[np.diff(left.indptr) > 0] @ columns.units[finest]), hidden


def _nonzero(values: np.ndarray) -> np.ndarray:
    return values.view(bool).nonzero()[0]  # many times quicker than for small integers


class _Table:
    def __init__(self, columns: Columns, changes: sparse.csr_array, used: np.ndarray, finest: int) -> None:
        self.overdrafts = overdrawn(changes, columns.room)
        self.possible = is_possible(self.overdrafts)
        self.score = ONE_WAY * np.sign(self.overdrafts).sum(1) + bulk(changes, columns.awkwardness)
        self.changes = changes[:, used].astype(np.int8).toarray()
        self.by_finest = changes[:, used[:finest]].T.astype(np.int8).toarray(order="C")
        self.room, self.cover, self.awkwardness = (
            columns.room[used],
            columns.cover[used],
            columns.awkwardness[used],
        )

    def prints(self, parts: np.ndarray) -> bool:
        """Print the sum of these finest counts, unless that would leave a guarded count no change."""
        shifts = np.add.reduce(self.by_finest.take(parts, 0), dtype=np.int8)
        rows = _nonzero(shifts)
        if not len(rows):
            return True
        shifts = shifts[rows]
        best = (NOT_A_UNIT * np.abs(shifts) + self.score[rows]).argmin()
        if abs(shifts[best]) > 1:
            return False
        touched = _nonzero(self.changes[rows[best]])
        block = rows[:, None] * len(self.cover) + touched
        old = self.changes.take(block)
        new = old - (shifts * shifts[best])[:, None] * old[best]
        gains = (new != 0).view(np.int8) - (old != 0)
        cover = self.cover[touched] + np.add.reduce(gains[self.possible[rows]], dtype=np.int32)
        if np.count_nonzero(cover) < len(cover):
            return False
        old_size, new_size, room = np.abs(old), np.abs(new), self.room[touched]
        if not np.count_nonzero(np.maximum(old_size, new_size) > room):
            self.cover[touched] = cover
        elif not self._stays_covered(rows, touched, old, new, gains):
            return False
        finest = touched.searchsorted(len(self.by_finest))
        self.changes.put(block, new)
        self.by_finest[touched[:finest], rows[:, None]] = new[:, :finest]
        self.score[rows] += (new_size - old_size)[:, :finest].dot(self.awkwardness[touched[:finest]])
        return True

    def _stays_covered(
        self, rows: np.ndarray, touched: np.ndarray, old: np.ndarray, new: np.ndarray, gains: np.ndarray
    ) -> bool:
        """The same test where changes may become impossible, or possible again. It is recorded if it passes."""
        room, before = self.room[touched], self.overdrafts[rows]
        after = before.copy()
        after[:, 0] += np.add.reduce((new < -room).view(np.int8) - (old < -room), 1, np.int32)
        after[:, 1] += np.add.reduce((new > room).view(np.int8) - (old > room), 1, np.int32)
        possible, cover = is_possible(after), self.cover.copy()
        cover[touched] += np.add.reduce(gains[possible], dtype=np.int32)
        for row in _nonzero(possible != self.possible[rows]):
            cover[_nonzero(self.changes[rows[row]])] += 1 if possible[row] else -1
        if np.count_nonzero(cover) < len(cover):
            return False
        self.cover, self.overdrafts[rows], self.possible[rows] = cover, after, possible
        self.score[rows] += (np.sign(after) - np.sign(before)).dot(BOTH_WAYS)
        return True
