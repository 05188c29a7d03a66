"""Finding repeated keys. Most keys are unique, and on one machine sorted hashes find the others soonest."""

from typing import TYPE_CHECKING

from .arrays import as_arrow, as_numpy
from .engine import Engine
from .names import ident, table_ident

if TYPE_CHECKING:
    import numpy as np

HASHES_AT_ONCE = 12_500_000  # 100 MB, held twice and outside the engine's memory limit


def may_repeat(engine: Engine, table: str, key: str, where: str = "true") -> bool:
    """False only if no two rows share `key`. It takes a third of the time and memory of grouping."""
    return engine.name != "duckdb" or len(_repeated_hashes(engine, table, key, where)) > 0


def create_repeated(engine: Engine, table: str, source: str, column: str) -> None:
    """The values of `column` that are on more than one row of `source`."""
    name = ident(column)

    def create(where: str) -> None:
        rows = f"{table_ident(source)} where {where}"
        engine.create(table, f"select {name} from {rows} group by {name} having count(*) > 1")

    filled = f"{name} is not null"
    if engine.name != "duckdb":  # the hashes would have to come to the driver
        return create(filled)
    hashes = _repeated_hashes(engine, source, name, filled)
    if not len(hashes):
        return create("false")
    import pyarrow as pa

    held = _hashes_of(source)
    engine.load(held, pa.table({"hashed": as_arrow(hashes)}))
    create(f"{filled} and hash({name}) in (select hashed from {table_ident(held)})")
    engine.drop(held)


def _hashes_of(table: str) -> str:
    return f"raw.hashes_of_{table.replace('.', '_')}"


def _repeated_hashes(engine: Engine, table: str, key: str, where: str) -> "np.ndarray":
    import numpy as np

    rows = engine.count(table)
    hashes = f"select hash({key}) as hashed from {table_ident(table)} where {where}"
    if rows <= HASHES_AT_ONCE:
        return _repeats_in(engine, hashes)
    held = _hashes_of(table)
    engine.create(held, hashes)
    width = 2**64 // (rows // HASHES_AT_ONCE + 1) + 1
    ranges = [f"{low}::ubigint and {min(low + width, 2**64) - 1}::ubigint" for low in range(0, 2**64, width)]
    found = [
        _repeats_in(engine, f"select hashed from {table_ident(held)} where hashed between {ends}")
        for ends in ranges
    ]
    engine.drop(held)
    return np.concatenate(found)


def _repeats_in(engine: Engine, select: str) -> "np.ndarray":
    hashes = as_numpy(engine.arrow(select).column(0))
    hashes.sort()
    return hashes[1:][hashes[1:] == hashes[:-1]]
