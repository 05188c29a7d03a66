"""Choosing further counts to hide. Counts are printed from the dearest down, unless they would fix a small one."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .changes import AMPLE, Columns
from .in_turn import print_in_turn
from .proof import cheapest_increase, unproved
from .repeats import merge_repeats
from .system import System, in_finest_counts
from .together import print_together

# A group is taken in turn if it has enough counts to repay a dense copy, and its changes fit in about 300 MB.
FEWEST_IN_TURN = 30
MOST_IN_TURN = 8_000
FEW = 300  # counts that are quicker to take as one group
MANY = 50_000  # counts that are too many to take in turn, since threads cannot share that work
VAST = 1_000  # parts of a sum
FAR = 3  # sums away


def choose_hidden(system: System) -> np.ndarray:
    """The hidden counts, with whatever else must be hidden for no guarded one to be fixed."""
    merged, position = merge_repeats(system)
    finest, spread, equations = in_finest_counts(merged.sums)
    columns, hidden = Columns(merged, finest, spread), merged.hidden.copy()
    changes, is_open = _start(columns, spread, equations, ~hidden)
    order = _in_order(merged)
    for cells in _runs(order[is_open[order]], merged.cost.take):
        changes, hidden[cells] = _print(columns, changes, spread[cells], merged.counts[cells])
    # Only this bears on the promise. The rest decides how much is hidden.
    exposed = unproved(merged._replace(hidden=hidden), spread, equations, changes[:, : len(finest)])
    if exposed.any():
        hidden |= cheapest_increase(spread, equations, exposed, ~hidden * (1 + merged.cost))
    return system.hidden | hidden[position]


def _start(
    columns: Columns, spread: sparse.csr_array, equations: sparse.csr_array, is_open: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray]:
    """The changes that keep every equation, and the counts that are still to be decided."""
    # Sums of a great many counts are seldom in the way, and are far quicker to print first and all at once.
    if (is_vast := is_open & (np.diff(spread.indptr) > VAST)).any():
        cover, first = columns.cover.copy(), sparse.vstack([equations, spread[is_vast]], format="csr")
        changes, failed = print_together(columns, columns.units, first)
        if not failed.any():
            return changes, is_open & ~is_vast
        columns.cover = cover
    changes, _ = print_together(columns, columns.units, equations, must=True)
    columns.cover[columns.cover == 0] = AMPLE  # left to the proof
    return changes, is_open


def _in_order(system: System) -> np.ndarray:
    """The dearest counts first. Then those far from any guarded count, so that its cover is close, and so small."""
    members, reached, distance = abs(system.sums), system.guarded, np.zeros(len(system.counts))
    beside = (members @ reached > 0) @ members
    for _ in range(FAR):
        reached = (members @ reached > 0) @ members > 0
        distance += ~reached
    return np.lexsort((-system.counts, beside, -distance, -system.cost))


def _print(
    columns: Columns, changes: sparse.csr_array, counts: sparse.csr_array, sizes: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray]:
    """Print counts of one cost, in order. Gives the changes that are left, and the counts that were hidden."""
    shifts = columns.shifts(changes, counts)
    hidden, is_busy = np.zeros(len(sizes), bool), np.diff(shifts.indptr) > 0
    left, changes = [changes[~is_busy]], changes[is_busy]
    of_change, of_count = _groups(shifts[is_busy])
    groups = np.flatnonzero(np.bincount(of_count) >= min(FEWEST_IN_TURN, len(sizes)))
    waiting, is_waiting = np.isin(of_count, of_change), np.ones(len(of_change), bool)
    for group in groups if len(sizes) <= MANY else ():
        rows, cells = of_change == group, of_count == group
        if 0 < np.count_nonzero(rows) <= MOST_IN_TURN:
            found, hidden[cells] = print_in_turn(columns, changes[rows], counts[cells])
            left.append(found)
            waiting[cells], is_waiting[rows] = False, False
    found, hidden[waiting] = _print_by_size(columns, changes[is_waiting], counts[waiting], sizes[waiting])
    return sparse.vstack([*left, found], format="csr"), hidden


def _print_by_size(
    columns: Columns, changes: sparse.csr_array, counts: sparse.csr_array, sizes: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray]:
    """The same, with counts of about the same size printed together."""
    hidden = np.zeros(len(sizes), bool)
    for cells in _runs(np.arange(len(sizes)), lambda cells: np.log2(sizes[cells]).astype(int)):
        changes, hidden[cells] = print_together(columns, changes, counts[cells])
    return changes, hidden


def _groups(shifts: sparse.csr_array) -> list[np.ndarray]:
    """The group of each change and of each count, such that a change alters only counts of its own group."""
    changes, counts = shifts.shape
    if counts < FEW and changes <= MOST_IN_TURN:
        return [np.zeros(changes, int), np.zeros(counts, int)]
    starts = np.pad(shifts.indptr, (0, counts), mode="edge")
    links = sparse.csr_array((shifts.data, shifts.indices + changes, starts), shape=(changes + counts,) * 2)
    return np.split(connected_components(links, directed=False)[1], [changes])


def _runs(cells: np.ndarray, key: Callable[[np.ndarray], np.ndarray]) -> list[np.ndarray]:
    return np.split(cells, np.flatnonzero(np.diff(key(cells))) + 1) if len(cells) else []
