"""Carrying out a plan on an engine."""

import re
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import count, groupby
from typing import NamedTuple

from ..core.engine import Engine, EngineError
from ..core.errors import ConfigError, DataError
from ..core.table import Audit, DatasetRun, Model, Step, Table
from ..core.warning import RunWarning
from . import audits

MOST_AT_ONCE = 6


class ModelRun(NamedTuple):
    model: str
    rows: int | None  # None for audits, and for views, whose work falls to their readers
    seconds: float


# Called before each step with its table, its position and the number of steps.
Progress = Callable[[Table, int, int], None]
_Outcome = tuple[ModelRun, list[RunWarning]]


def build(
    engine: Engine,
    plan: Sequence[Table],
    warnings: list[RunWarning],
    progress: Progress,
    *,
    small: bool = False,
) -> list[ModelRun]:
    """DuckDB gives a small table one thread, so a `small` project builds several at a time."""
    runs: list[ModelRun] = []
    places = count()
    for kind, group in groupby(plan, lambda table: Model if isinstance(table, Model) else type(table)):
        tables = list(group)
        if kind is DatasetRun:
            runs += (run for table in tables for run in _dataset(engine, table, progress, small=small))
            continue
        if small and kind is Model and engine.threads > 1:
            outcomes = _side_by_side(engine, tables)
        else:
            outcomes = (_timed(engine, table) for table in tables)
        with closing(outcomes):
            for table in tables:
                progress(table, next(places), len(plan))
                run, found = next(outcomes)
                runs.append(run)
                warnings += found
    return runs


def _dataset(engine: Engine, table: Table, progress: Progress, *, small: bool) -> list[ModelRun]:
    assert isinstance(table, DatasetRun)
    with table.around(engine):
        runs = build(engine, table.plan, table.warnings, progress, small=small)
    return [run._replace(model=f"{run.model} ({table.description})") for run in runs]


def _side_by_side(engine: Engine, tables: Sequence[Table]) -> Generator[_Outcome, None, None]:
    """Outcomes and errors come in the plan's order. Work that has run ahead of a failure is given up."""
    futures: dict[str, Future[_Outcome]] = {}
    busy: list[Engine] = []

    def work(table: Table, inputs: list[Future[_Outcome]]) -> _Outcome:
        for earlier in inputs:
            earlier.result()
        busy.append(own := cursors.enter_context(engine.beside()))
        return _timed(own, table)

    with ExitStack() as cursors, ThreadPoolExecutor(min(engine.threads * 2, MOST_AT_ONCE)) as pool:
        waiting = []
        try:
            for table in tables:
                waiting.append(
                    pool.submit(work, table, [futures[name] for name in table.inputs & futures.keys()])
                )
                futures[table.name] = waiting[-1]
            for future in waiting:
                yield future.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            while any(future.running() for future in waiting):
                for own in busy:
                    own.interrupt()
                time.sleep(0.02)


def _timed(engine: Engine, table: Table) -> _Outcome:
    started, warnings = time.perf_counter(), list[RunWarning]()
    try:
        rows = _build_one(engine, table, warnings)
    except EngineError as error:
        raise _located(table, error) from error
    return ModelRun(table.short_name, rows, time.perf_counter() - started), warnings


def _build_one(engine: Engine, table: Table, warnings: list[RunWarning]) -> int | None:
    if isinstance(table, Audit):
        warnings += audits.run_audit(engine, table)
        return None
    if isinstance(table, Step):
        table.build(engine)
    elif isinstance(table, Model):
        # A fixed order makes sums of doubles, and so the results, independent of the input's order.
        engine.create(table.name, table.sql, view=table.view, order=() if table.records else table.grain)
        if table.narrow:
            engine.narrow(table.name, table.narrow)
        if table.view and table.built_in:
            return None  # the row tallies and the totals' audits cover these
        if table.grain:
            audits.check_grain(engine, table)
        if table.schema == "main":
            warnings += audits.check_numbers(engine, table)
    return engine.count(table.name)


def _located(table: Table, error: EngineError) -> Exception:
    place = table.file or table.name
    if table.built_in and (clash := re.search(r'Ambiguous reference to column name "(\w+)"', str(error))):
        return ConfigError(
            f"{place} has a column of its own called '{clash[1]}', so a `by` column cannot have that name. "
            "Give yours another under `columns`."
        )
    if error.in_sql:
        return ConfigError(f"{place}: {error}")
    reads_records = table.records or isinstance(table, Step) or table.reads_records
    if reads_records and error.may_quote_data:
        return DataError(
            f"{place}: {str(error).partition(':')[0]}. The detail is withheld, as it may quote a record."
        )
    return DataError(f"{place}: {error}")
