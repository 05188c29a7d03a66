"""The promise, checked in whole numbers: for each guarded count, other data would be printed the same."""

import numpy as np
from scipy import sparse

from ..core.errors import DataError
from .changes import altered, is_possible, overdrawn, row_of
from .system import System


def unproved(
    system: System, spread: sparse.csr_array, equations: sparse.csr_array, changes: sparse.csr_array
) -> np.ndarray:
    """The guarded counts that are altered by no possible change that keeps every sum and every printed count."""
    effects = changes @ sparse.vstack([spread, equations], format="csr").T
    is_fixed = np.r_[~system.hidden, np.ones(equations.shape[0], bool)]
    room = np.pad(system.counts - system.least, (0, equations.shape[0]))
    is_proof = is_possible(overdrawn(effects, room))
    is_proof[row_of(effects, np.flatnonzero(is_fixed[effects.indices]))] = False
    return system.guarded & (altered(effects, is_proof)[: len(system.counts)] == 0)


def cheapest_increase(
    spread: sparse.csr_array, equations: sparse.csr_array, cells: np.ndarray, price: np.ndarray
) -> np.ndarray:
    """The counts that rise with these, in a change that only adds cases. Doubling every count is such a change."""
    from scipy.optimize import LinearConstraint, milp  # slow to import, and seldom needed

    rules = [LinearConstraint(spread[cells], lb=1), LinearConstraint(equations, 0, 0)]
    found = milp(price @ spread + 1e-3, integrality=1, constraints=rules)
    if not found.success:
        raise DataError(f"The release could not protect a small count: {found.message}")
    return spread @ found.x.round() > 0
