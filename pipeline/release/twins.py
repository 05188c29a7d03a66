"""Finding the cells that count the same people, however many tables lie between them."""

import numpy as np
import pyarrow as pa
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..core.arrays import as_arrow, as_numpy
from ..core.engine import Engine


def join_twins(db: Engine, target: str, pairs: str) -> None:
    """Create `target`: each id in `pairs`, with the least id that it is linked to as its `family`."""
    ends = np.array([as_numpy(column) for column in db.arrow(f"from {pairs}").columns])
    ids, positions = np.unique(ends, return_inverse=True)
    links = sparse.coo_array((np.ones(ends.shape[1]), tuple(positions)), shape=(len(ids), len(ids)))
    _, family = connected_components(links, directed=False)
    _, first = np.unique(family, return_index=True)
    db.load(target, pa.table({"id": as_arrow(ids), "family": as_arrow(ids[first[family]])}))
