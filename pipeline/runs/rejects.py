"""Rejected rows: the file that a failed run leaves, and the values that keep_records = false withholds."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..core.engine import Engine, EngineError
from ..core.errors import MidyearError
from ..core.names import literal
from ..engines.duckdb.engine import DuckEngine
from ..sources.landing.accounting import rejects_sql
from ..sources.project import Project
from . import disk
from .history import History

REJECTS_FILE = "rejects.csv"
COLUMNS = ("source", "file", "line", "column_name", "value", "reason")
MOST_ROWS = 100_000  # of each source; more would only repeat the fault
FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def _withheld(project: Project) -> list[str]:
    """The sources whose cells stay out of the output. A row out of line can put a name in any column."""
    keep = project.settings.keep_records
    return [name for name, source in project.sources.items() if source.schema.records and not keep]


def withhold_values(db: DuckEngine, project: Project) -> None:
    if sources := _withheld(project):
        db.execute(f'update meta.rejects set "value" = null where source in ({literal(sources)})')


@contextmanager
def listed_on_failure(engine: Engine, project: Project, history: History) -> Iterator[None]:
    """A failed run has no meta.rejects, so write the rows rejected so far to a file."""
    try:
        yield
    except MidyearError as error:
        if rows := _rejected(engine, project):
            with suppress(OSError):  # the first failure is the one to report
                _write(rows, history.output / REJECTS_FILE, _withheld(project))
                history.runs[-1].details["rejects_file"] = REJECTS_FILE
                error.args = (f"{error}\nThe rejected rows are listed in {history.output / REJECTS_FILE}",)
        raise


def _rejected(engine: Engine, project: Project) -> list[tuple[Any, ...]]:
    rows = []
    for source in project.sources:
        with suppress(EngineError):  # the run did not get as far as this source
            rows += engine.fetch(f"{rejects_sql(source)} order by record limit {MOST_ROWS}")
    return rows


def _write(rows: list[tuple[Any, ...]], path: Path, withheld: list[str]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for source, file, line, column, value, reason in rows:
        row = (source, file, line, column, None if source in withheld else value, reason)
        writer.writerow(f"'{cell}" if str(cell).startswith(FORMULA_MARKS) else cell for cell in row)
    disk.write(path, text.getvalue().encode("utf-8-sig"), like=path, private=True)
