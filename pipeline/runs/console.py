"""What a run says while it works and when it ends."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.table import Table
from ..models.build import Progress
from .result import RunResult
from .wording import alert_lines, attrition_lines, printable, revision_lines, warning_line


@contextmanager
def show_progress() -> Iterator[Progress]:
    """A bar on a terminal, and a plain line for each source and result table in a log."""
    if not sys.stderr.isatty():
        yield _log_line
        return
    from rich.console import Console
    from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Bar(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("opening the files", total=None)
        yield lambda table, done, steps: bar.update(
            task, description=table.short_name, completed=done, total=steps
        )


def _log_line(table: Table, done: int, steps: int) -> None:
    if table.schema in ("landed", "main"):
        doing = "reading" if table.schema == "landed" else "building"
        print(f"{time.strftime('%H:%M:%S')} {doing} {table.name.partition('.')[2]}", file=sys.stderr)


def _nearby(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def print_summary(result: RunResult) -> None:
    for line in (
        *attrition_lines(result.attrition),
        *revision_lines(result.revisions),
        *alert_lines(result.alerts, len(result.alerts)),
        *result.unreleased,
        *map(warning_line, result.warning_codes, result.warnings),
    ):
        print(printable(line))
    print(f"Published {len(result.tables)} tables to {_nearby(result.warehouse)} in {result.seconds:.1f} s")
    if result.bulletin:
        print(f"Bulletin: {_nearby(result.bulletin)}")
    if result.report:
        print(f"Report: {_nearby(result.report)}")
