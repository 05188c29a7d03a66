"""Printing many counts at once, where no change alters two of them. This is quick for large, regular tables."""

import numpy as np
from scipy import sparse

from .changes import NOT_A_UNIT, ONE_WAY, Columns, altered, bulk, is_possible, overdrawn, row_of


def print_together(
    columns: Columns, changes: sparse.csr_array, counts: sparse.csr_array, must: bool = False
) -> tuple[sparse.csr_array, np.ndarray]:
    """The changes that are left, and which of the `counts` had to be hidden: none, if they `must` be printed."""
    size = counts.shape[0]
    hidden, done, shifts = np.zeros(size, bool), [], columns.shifts(changes, counts)
    waiting = np.arange(changes.shape[0])  # the rows of `changes` that go with those of `shifts`
    while True:
        is_busy = np.diff(shifts.indptr) > 0
        done.append(changes[waiting[~is_busy]])
        waiting, shifts = waiting[is_busy], shifts[is_busy]
        if not len(waiting):
            left = sparse.vstack(done, format="csr")
            return left[np.diff(left.indptr) > 0], hidden
        # Each change names the count that fewest changes alter. A count is ready when all of its changes name it.
        degree = np.bincount(shifts.indices, minlength=size)
        named = (
            np.minimum.reduceat((degree * size + np.arange(size))[shifts.indices], shifts.indptr[:-1]) % size
        )
        is_ready = np.bincount(named, minlength=size) == degree
        rows = np.flatnonzero(is_ready[named])
        count, shift, old = named[rows], shifts.data[is_ready[shifts.indices]], changes[waiting[rows]]
        overdrafts = overdrawn(old, columns.room)
        score = (
            NOT_A_UNIT * np.abs(shift)
            + ONE_WAY * np.sign(overdrafts) @ [1, 1]
            + bulk(old, columns.awkwardness)
        )
        combine = _against_pivots(count, shift, score + np.diff(shifts.indptr)[rows], size)
        new = combine @ old
        failed = _settle(columns, count, old, is_possible(overdrafts), new, size, must)
        hidden |= failed
        is_kept, made = (failed | ~is_ready)[named], np.flatnonzero(~failed[count])
        if 2 * len(waiting) < changes.shape[0]:  # copying them out in every round would be slow
            changes, waiting = changes[waiting], np.arange(len(waiting))
        waiting = np.r_[waiting[is_kept], changes.shape[0] + made]
        changes = sparse.vstack([changes, new], format="csr")
        shifts = sparse.vstack([shifts[is_kept], combine[made] @ shifts[rows]], format="csr")
        shifts.data[failed[shifts.indices]] = 0
        shifts.eliminate_zeros()


def _against_pivots(count: np.ndarray, shift: np.ndarray, score: np.ndarray, size: int) -> sparse.csr_array:
    """The matrix that takes from each change as much of its count's pivot as undoes its shift."""
    best, pivots, rows = (
        np.full(size, np.inf),
        np.zeros(size, np.int32),
        np.arange(len(count), dtype=np.int32),
    )
    np.minimum.at(best, count, score)
    is_best = score == best[count]
    pivots[count[is_best]] = rows[is_best]
    pivot = pivots[count]
    factors = np.column_stack([shift[pivot], -shift]).ravel()
    starts = np.arange(0, len(factors) + 1, 2, dtype=np.int32)
    return sparse.csr_array((factors, np.column_stack([rows, pivot]).ravel(), starts), shape=(len(rows),) * 2)


def _settle(
    columns: Columns,
    count: np.ndarray,
    old: sparse.csr_array,
    was_possible: np.ndarray,
    new: sparse.csr_array,
    size: int,
    must: bool,
) -> np.ndarray:
    """Bring the cover up to date, and give the counts that would have taken the last of a guarded one's."""
    possible, cover = is_possible(overdrawn(new, columns.room)), columns.cover
    cover += altered(new, possible) - altered(old, was_possible)
    failed = np.zeros(size, bool)
    while not must and not cover.all():
        entries = np.flatnonzero((cover == 0)[old.indices])
        rows = row_of(old, entries)
        suspects = np.where(was_possible[rows] & ~failed[count[rows]], count[rows], -1)
        blamed, is_blamed = np.full(len(cover), -1), np.zeros(size, bool)
        np.maximum.at(blamed, old.indices[entries], suspects)
        is_blamed[blamed[cover == 0]] = True
        undone = np.flatnonzero(is_blamed[count])
        cover += altered(old[undone], was_possible[undone]) - altered(new[undone], possible[undone])
        failed |= is_blamed
    return failed
