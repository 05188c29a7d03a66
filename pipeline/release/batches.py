"""Taking a large project a few conditions at a time, so that memory does not grow with their number."""

from collections.abc import Iterator, Sequence

from ..engines.duck import DuckEngine
from ..names import literal

BY_CONDITION = ("crude_rates", "specific_rates", "weekly_counts", "occurrence", "summaries")
BATCH_COUNTS = 250_000


def batches(db: DuckEngine, tables: Sequence[str]) -> Iterator[Sequence[str]]:
    """Show each batch in the views intermediate.batch_<table>, and give the tables that have a part in it.

    The first batch also has the cohort. Attrition alone adds up across conditions, so it is in every one.
    """
    # A table that a project has replaced is not released, but the sums of others may still read it.
    present = db.fetch("select table_name from information_schema.tables where table_schema = 'main'")
    split = [table for table in BY_CONDITION if (table,) in present]
    later = _conditions(db)[1:] if "specific_rates" in tables else []
    first = " and ".join(["true", *(f"(condition in ({literal(names)})) is not true" for names in later)])
    for test in [first, *(f"condition in ({literal(names)})" for names in later)]:
        for table in split:
            db.create(f"intermediate.batch_{table}", f"select * from main.{table} where {test}", view=True)
        yield tables if test == first else [table for table in tables if table in (*split, "attrition")]
        for table in split:
            db.drop(f"intermediate.batch_{table}")


def _conditions(db: DuckEngine) -> list[list[str]]:
    found: list[list[str]] = []
    room = 0
    for condition, size in db.fetch(
        "select condition, count(*) from main.specific_rates where cases > 0 group by all order by all"
    ):
        if size > room:
            found.append([])
            room = BATCH_COUNTS
        found[-1].append(condition)
        room -= size
    return found
