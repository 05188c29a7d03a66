"""Carrying out a plan on an engine."""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..engines.base import Engine, EngineError
from ..errors import ConfigError, DataError
from ..names import table_ident
from . import audits
from .table import Audit, Model, Step, Table


class ModelRun(NamedTuple):
    model: str
    rows: int | None  # None for audits, and for views, whose work falls to their readers
    seconds: float


# Called before each step with its table, its position and the number of steps.
Progress = Callable[[Table, int, int], None]


def build(engine: Engine, plan: Sequence[Table], warnings: list[str], progress: Progress) -> list[ModelRun]:
    runs = []
    for position, table in enumerate(plan):
        progress(table, position, len(plan))
        started = time.perf_counter()
        try:
            rows = _build_one(engine, table, warnings)
        except EngineError as error:
            raise _located(table, error) from error
        runs.append(ModelRun(table.short_name, rows, time.perf_counter() - started))
    return runs


def _build_one(engine: Engine, table: Table, warnings: list[str]) -> int | None:
    if isinstance(table, Audit):
        warnings += audits.run_audit(engine, table)
        return None
    if isinstance(table, Step):
        table.build(engine)
    elif isinstance(table, Model):
        # A fixed order makes sums of doubles, and so the results, independent of the input's order.
        engine.create(table.name, table.sql, view=table.view, order=() if table.records else table.grain)
        if table.view and table.built_in:
            return None  # the row tallies and the totals' audits cover these
        if table.grain:
            audits.check_grain(engine, table)
        if table.schema == "main":
            audits.check_numbers(engine, table, engine.columns(table.name))
    return engine.fetch(f"select count(*) from {table_ident(table.name)}")[0][0]


def _located(table: Table, error: EngineError) -> Exception:
    place = table.file if isinstance(table, Model) else table.name
    if error.in_sql:
        return ConfigError(f"{place}: {error}")
    reads_records = table.records or isinstance(table, Step) or table.reads_records
    if reads_records and error.may_quote_data:
        return DataError(
            f"{place}: {str(error).partition(':')[0]}. The detail is withheld, as it may quote a record."
        )
    return DataError(f"{place}: {error}")
