"""The tables' sums, as a matrix over the counts that are gathered."""

import numpy as np
import pyarrow as pa
from scipy import sparse

from ..core.arrays import as_arrow, as_numpy
from ..core.engine import Engine

CELLS = "intermediate.release_cells"


def read_sums(db: Engine, select: str, ids: np.ndarray, counts: np.ndarray) -> sparse.csr_array:
    """A row for each sum, with 1 for its parts and -1 for its total, so that it comes to zero."""
    positions = np.arange(len(ids), dtype=np.int32)
    db.load(
        CELLS, pa.table({"id": as_arrow(ids), "position": as_arrow(positions), "count": as_arrow(counts)})
    )
    # A hidden zero whose parts are all printed keeps its sum, which says that it cannot rise.
    terms = db.arrow(f"""
        select
            hash(sums.total, sums.along) as sum_id,
            coalesce(totals.position, -1) as total,
            coalesce(parts.position, 0) as part,
            cast(if(parts.id is null, 0, coalesce(sums.sign, 1)) as tinyint) as sign,
            if(sums.rule is null, 0::ubigint, hash(sums.rule)) as rule,
            cast(coalesce(sums.checked, false) as tinyint) as checked
        from ({select}) as sums
        {"inner" if counts.all() else "left"} join {CELLS} as parts on parts.id = sums.part
        left join {CELLS} as totals on totals.id = sums.total
        where parts.id is not null or totals.count = 0""")
    db.drop(CELLS)
    sum_id, total, part, sign, rule, checked = map(as_numpy, terms.columns)
    numbered = as_arrow(sum_id).dictionary_encode()
    row, one_term = as_numpy(numbered.indices), np.zeros(len(numbered.dictionary), np.intp)
    one_term[row] = np.arange(len(row))
    sum_id, total, rule, checked = (values[one_term] for values in (sum_id, total, rule, checked))
    totalled = np.flatnonzero(total >= 0).astype(np.int32)
    entries = np.r_[sign, np.full(len(totalled), -1, np.int8)]
    sums = sparse.csr_array(
        (entries, (np.r_[row, totalled], np.r_[part, total[totalled]])), shape=(len(total), len(ids))
    )
    sums.eliminate_zeros()
    # A template offers every sum that a reader might rely on. Those that do not hold give nothing away.
    holds = (abs(sums @ counts) < 5e-7) | (checked > 0)  # a count has six places at most
    kept = np.flatnonzero(holds & ~np.isin(rule, rule[~holds & (rule != 0)]))
    return sums[kept[np.lexsort((sum_id[kept], total[kept]))]]  # the terms come in any order
