"""Choosing the further counts to hide. Counts are printed from the dearest down, each unless it would fix a small one."""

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
VAST = 500


def choose_hidden(system: System) -> np.ndarray:
    """The hidden counts, with whatever else must be hidden for no guarded one to be fixed."""
    merged, position = merge_repeats(system)
    finest, spread, equations = in_finest_counts(merged.sums)
    columns, hidden = Columns(merged, finest, spread), merged.hidden.copy()
    changes, _ = print_together(columns, columns.units, equations, must=True)
    columns.cover[columns.cover == 0] = AMPLE  # left to the proof
    order = np.lexsort((-merged.counts, -merged.cost))
    for cells in _runs(order[~hidden[order]], merged.cost.take):
        changes, hidden[cells] = _print(columns, changes, spread[cells], merged.counts[cells])
    # Only this bears on the promise. The rest decides how much is hidden.
    exposed = unproved(merged._replace(hidden=hidden), spread, equations, changes[:, : len(finest)])
    while exposed.any():
        raised = cheapest_increase(spread, equations, exposed.argmax(), ~hidden * (1 + merged.cost))
        hidden, exposed = hidden | raised, exposed & ~raised
    return system.hidden | hidden[position]


def _print(
    columns: Columns, changes: sparse.csr_array, counts: sparse.csr_array, sizes: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray]:
    """Print counts of one cost, the largest first. Gives the changes that are left, and the counts that were hidden."""
    hidden, left = np.zeros(len(sizes), bool), []
    of_change, of_count = _groups(columns.shifts(changes, counts))
    change_tally, count_tally = (
        np.bincount(of, minlength=len(of_change) + len(sizes)) for of in (of_change, of_count)
    )
    is_in_turn = (count_tally >= FEWEST_IN_TURN) & (change_tally <= MOST_IN_TURN)
    for group in np.flatnonzero(is_in_turn):
        cells = of_count == group
        found, hidden[cells] = print_in_turn(columns, changes[of_change == group], counts[cells])
        left.append(found)
    is_together = ~is_in_turn & (count_tally > 0) & (change_tally > 0)
    busy, waiting = changes[is_together[of_change]], is_together[of_count]
    # Sums over a great many counts are seldom in the way, and are quickest to print all at once.
    if (is_vast := waiting & (np.diff(counts.indptr) > VAST)).any():
        cover = columns.cover.copy()
        tried, failed = print_together(columns, busy, counts[is_vast])
        if failed.any():
            columns.cover = cover
        else:
            busy, waiting = tried, waiting & ~is_vast
    for cells in _runs(np.flatnonzero(waiting), lambda cells: np.log2(sizes[cells]).astype(int)):
        busy, hidden[cells] = print_together(columns, busy, counts[cells])
    return sparse.vstack([changes[count_tally[of_change] == 0], busy, *left], format="csr"), hidden


def _groups(shifts: sparse.csr_array) -> list[np.ndarray]:
    """The group of each change and of each count, such that a change alters only counts of its own group."""
    changes, counts = shifts.shape
    starts = np.pad(shifts.indptr, (0, counts), mode="edge")
    links = sparse.csr_array((shifts.data, shifts.indices + changes, starts), shape=(changes + counts,) * 2)
    return np.split(connected_components(links, directed=False)[1], [changes])


def _runs(cells: np.ndarray, key: Callable[[np.ndarray], np.ndarray]) -> list[np.ndarray]:
    return np.split(cells, np.flatnonzero(np.diff(key(cells))) + 1) if len(cells) else []
