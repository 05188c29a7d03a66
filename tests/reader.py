"""A reader who tries to work hidden counts out, by linear programming over the people behind them."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, milp


class Cell(NamedTuple):
    row: np.ndarray  # the strata that it counts
    shown: int | None
    table: str = ""
    has_a_case: bool = False  # its row would not be listed otherwise


def fixed(cells, counts, whole=False, most=10**6):
    """The small counts that can have no other whole value. The reader is told which tables ever hide a zero."""
    rows = sparse.csr_array(np.array([cell.row for cell in cells], float))
    true, is_hidden = rows @ counts, np.array([cell.shown is None for cell in cells])
    hide_zeros = {
        cell.table for cell, count in zip(cells, true, strict=True) if cell.shown is None and count == 0
    }
    least = [cell.has_a_case or cell.table not in hide_zeros for cell in cells]
    known = LinearConstraint(rows, np.where(is_hidden, least, true), np.where(is_hidden, np.inf, true))
    in_doubt, found, random = (true > 0) & (true < 10), [], np.random.default_rng(0)
    while in_doubt.any() and len(found) < most:
        cell = in_doubt.argmax()
        # Pushing all the others too settles many at once.
        aim = (in_doubt * random.normal(size=len(true))) @ rows
        for side in [(true[cell] + 1, np.inf), (0, true[cell] - 1)]:
            rules = [known, LinearConstraint(rows[[cell]], *side)]
            other = milp(aim * (not whole), integrality=whole, bounds=(0, counts + 20), constraints=rules)
            if other.success:
                in_doubt &= np.abs(rows @ other.x - true) < 1 - 1e-6
                break
        else:
            found.append(cell)
        in_doubt[cell] = False
    return found


def check(cells, counts):
    counts = np.asarray(counts, float)
    true = [cell.row @ counts for cell in cells]
    assert all(cell.shown in (None, count) for cell, count in zip(cells, true, strict=True))
    assert [cell.shown for cell, count in zip(cells, true, strict=True) if 0 < count < 10].count(None) > 0
    assert not [cell.shown for cell in cells if cell.shown and cell.shown < 10]
    assert fixed(cells, counts) == []
    # The test has teeth: hiding the small counts alone would not have passed it.
    naive = [
        cell._replace(shown=None if 0 < count < 10 else count)
        for cell, count in zip(cells, true, strict=True)
    ]
    assert fixed(naive, counts, most=1)
