"""The step that changes.py describes, for many counts at once: in each round, counts that share no change.

This is the quick way for large, regular tables, where each change passes through few counts.
"""

import numpy as np
from scipy import sparse

from .changes import (
    PER_CASE_OF_SHIFT,
    Tracked,
    has_entries,
    is_possible,
    penalty_of_directions,
    row_of,
    taken_too_low,
    times_altered,
)


def print_many_at_once(
    tracked: Tracked, changes: sparse.csr_array, counts: sparse.csr_array, must: bool = False
) -> tuple[sparse.csr_array, np.ndarray]:
    """The changes that are left, and which of the `counts` had to be hidden: none, if they `must` be printed."""
    size = counts.shape[0]
    hidden, done, shifts = np.zeros(size, bool), [], tracked.shifts(changes, counts)
    waiting = np.arange(changes.shape[0])  # the rows of `changes` that go with those of `shifts`
    while True:
        matters = has_entries(shifts)
        done.append(changes[waiting[~matters]])
        waiting, shifts = waiting[matters], shifts[matters]
        if not len(waiting):
            left = sparse.vstack(done, format="csr")
            return left[has_entries(left)], hidden
        # Each change names the count that fewest changes alter. A count is ready when all of its changes name it.
        changes_of_count = np.bincount(shifts.indices, minlength=size)
        rank = changes_of_count * size + np.arange(size)
        named = np.minimum.reduceat(rank[shifts.indices], shifts.indptr[:-1]) % size
        is_ready = np.bincount(named, minlength=size) == changes_of_count
        rows = np.flatnonzero(is_ready[named])
        count, shift, old = named[rows], shifts.data[is_ready[shifts.indices]], changes[waiting[rows]]
        too_low = taken_too_low(old, tracked.may_fall_by)
        penalty = (
            PER_CASE_OF_SHIFT * np.abs(shift) + penalty_of_directions(too_low) + tracked.penalty_of_moves(old)
        )
        subtract = _subtracting_pivots(count, shift, penalty + np.diff(shifts.indptr)[rows], size)
        new = subtract @ old
        failed = _unprintable(tracked, count, old, is_possible(too_low), new, size, must)
        hidden |= failed
        is_kept, made = (failed | ~is_ready)[named], np.flatnonzero(~failed[count])
        if 2 * len(waiting) < changes.shape[0]:  # copying them out in every round would be slow
            changes, waiting = changes[waiting], np.arange(len(waiting))
        waiting = np.r_[waiting[is_kept], changes.shape[0] + made]
        changes = sparse.vstack([changes, new], format="csr")
        shifts = sparse.vstack([shifts[is_kept], subtract[made] @ shifts[rows]], format="csr")
        shifts.data[failed[shifts.indices]] = 0
        shifts.eliminate_zeros()


def _subtracting_pivots(
    count: np.ndarray, shift: np.ndarray, penalty: np.ndarray, size: int
) -> sparse.csr_array:
    """The matrix that takes from each change as much of its count's pivot as undoes its shift."""
    best, pivots = np.full(size, np.inf), np.zeros(size, np.int32)
    rows = np.arange(len(count), dtype=np.int32)
    np.minimum.at(best, count, penalty)
    is_best = penalty == best[count]
    pivots[count[is_best]] = rows[is_best]
    pivot = pivots[count]
    factors = np.column_stack([shift[pivot], -shift]).ravel()
    starts = np.arange(0, len(factors) + 1, 2, dtype=np.int32)
    return sparse.csr_array((factors, np.column_stack([rows, pivot]).ravel(), starts), shape=(len(rows),) * 2)


def _unprintable(
    tracked: Tracked,
    count: np.ndarray,
    old: sparse.csr_array,
    was_possible: np.ndarray,
    new: sparse.csr_array,
    size: int,
    must: bool,
) -> np.ndarray:
    """The counts whose printing would leave a guarded one unprotected. The protectors allow for the rest."""
    possible, protectors = is_possible(taken_too_low(new, tracked.may_fall_by)), tracked.protectors
    protectors += times_altered(new, possible) - times_altered(old, was_possible)
    failed = np.zeros(size, bool)
    while not must and not protectors.all():
        entries = np.flatnonzero((protectors == 0)[old.indices])
        rows = row_of(old, entries)
        suspects = np.where(was_possible[rows] & ~failed[count[rows]], count[rows], -1)
        blamed, is_blamed = np.full(len(protectors), -1), np.zeros(size, bool)
        np.maximum.at(blamed, old.indices[entries], suspects)
        is_blamed[blamed[protectors == 0]] = True
        undone = np.flatnonzero(is_blamed[count])
        protectors += times_altered(old[undone], was_possible[undone])
        protectors -= times_altered(new[undone], possible[undone])
        failed |= is_blamed
    return failed
