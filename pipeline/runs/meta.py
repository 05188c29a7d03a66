"""The tables in which a warehouse describes the runs behind it."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..core.names import ident, literal
from ..core.table import Table
from ..engines.duckdb.engine import DuckEngine
from ..models import catalogue
from ..models.graph import Graph
from .history import PUBLISHED, Run

Rows = Iterable[Sequence[Any]]
FORMAT_VERSION = 1
VERSIONED = ("midyear", "duckdb", "sqlglot", "scipy", "python")

# Each table's description, then each column's type and description.
TABLES: dict[str, tuple[str, dict[str, tuple[str, str]]]] = {
    "meta.warehouse": (
        "This file, in one row.",
        {
            "format_version": ("integer", "Rises when a table or column is removed or changes its meaning"),
            "run_id": ("integer", "The run that built it"),
        },
    ),
    "meta.runs": (
        "Every run in this output folder. The last one built this warehouse.",
        {
            "run_id": ("integer", "Number of the run, from 1"),
            "started_at": ("timestamp", "When it began, in UTC"),
            "as_of": ("date", "Reports after this date were left out"),
            "status": ("varchar", "published, failed or interrupted"),
            "engine": ("varchar", "Where the models ran"),
            "selected": ("varchar", "The tables given to --select; NULL for a full run"),
            "compared_with": ("integer", "The run that its revisions are measured from"),
            "fall_accepted": ("boolean", "Whether --accept-fall let it through"),
            **{f"{name}_version": ("varchar", f"Version of {name}") for name in VERSIONED},
            "config_hash": ("varchar", "SHA-256 of midyear.toml"),
            "models_hash": ("varchar", "SHA-256 over the SQL files, built in and the project's own"),
            "inputs_hash": ("varchar", "SHA-256 over the input files' names and hashes"),
        },
    ),
    "meta.revisions": (
        "Totals that a run changed, for this run and every earlier one.",
        {
            "run_id": ("integer", "The run that published the new total"),
            "condition": ("varchar", "The condition"),
            "year": ("integer", "The year"),
            "previous_cases": ("bigint", "Cases in the run before; NULL if a count was masked"),
            "cases": ("bigint", "Cases in this run; NULL if a count is masked"),
        },
    ),
    "meta.catalogue": (
        "Each table in `main`, as its header declares it.",
        {column: ("varchar", text) for column, text in catalogue.COLUMNS.items()},
    ),
    "meta.inputs": (
        "The files and database tables that this warehouse was built from.",
        {
            "source": ("varchar", "The source"),
            "file": (
                "varchar",
                "The file, relative to the project; or the database, and the table in brackets",
            ),
            "sha256": (
                "varchar",
                "SHA-256 of its bytes; for a database, a fingerprint of the rows in any order",
            ),
        },
    ),
    "meta.warnings": (
        "The warnings of the run that built this warehouse, accepted ones included.",
        {
            "code": ("varchar", "The kind of warning, as `accept` and `stop` under [warnings] name it"),
            "message": ("varchar", "Where it arose and what settles it; it may hold small counts"),
            "accepted": ("boolean", "Whether `accept` names it, so that nothing else shows it"),
            "summary": (
                "varchar",
                "What the report says of it, with no count; NULL if it is not about the data",
            ),
        },
    ),
    "meta.model_runs": (
        "Each step of the run that built this warehouse, in order.",
        {
            "model": ("varchar", "The table or audit"),
            "rows": ("bigint", "Rows built; NULL for an audit or a view"),
            "seconds": ("double", "Time taken, its automatic checks included"),
        },
    ),
}


def run_tables() -> list[Table]:
    return [
        Table(name=name, description=text, comments={c: columns[c][1] for c in columns}, after_results=True)
        for name, (text, columns) in TABLES.items()
    ]


def run_rows(runs: Sequence[Run], files: Rows, published: Sequence[Table]) -> dict[str, Rows]:
    """The last of `runs` is this one. No one sees its warehouse unless it is published, so it says so."""
    statuses = [*(run.status for run in runs[:-1]), PUBLISHED]
    good = [run for run, status in zip(runs, statuses, strict=True) if status == PUBLISHED]
    return {
        "meta.warehouse": [(FORMAT_VERSION, runs[-1].run_id)],
        "meta.runs": map(_run_row, runs, statuses),
        "meta.revisions": [(run.run_id, *row) for run in good for row in run.revisions],
        "meta.inputs": files,
        "meta.catalogue": [
            tuple(catalogue.entry(table).values()) for table in published if table.schema == "main"
        ],
    }


def _run_row(run: Run, status: str) -> tuple[Any, ...]:
    how = (run.engine, " ".join(run.selected) or None, run.compared_with, run.fall_accepted)
    hashes = map(run.hashes.get, ("config", "models", "inputs"))
    return run.run_id, run.started_at, run.as_of, status, *how, *map(run.versions.get, VERSIONED), *hashes


def json_rows(rows: Rows, types: Mapping[str, str]) -> str:
    """A SELECT of these rows. Years of history would be slow to parse as VALUES, and Arrow would import pandas."""
    rows = list(rows)
    cells = literal(json.dumps([[None if cell is None else str(cell) for cell in row] for row in rows]))
    fractions = {
        place for row in rows for place, cell in enumerate(row, 1) if isinstance(cell, float) and cell % 1
    }
    typed = ", ".join(
        f"cast(cells[{place}] as {'double' if place in fractions else kind}) as {ident(column)}"
        for place, (column, kind) in enumerate(types.items(), start=1)
    )
    return f"""select {typed} from (select unnest(from_json({cells}, '[["varchar"]]')) as cells)"""


def create_tables(db: DuckEngine, graph: Graph, rows: Mapping[str, Rows]) -> list[Table]:
    """Those of the tables whose place no model of the project's has taken."""
    names = [name for name in rows if graph.has_built_in(name)]
    for name in names:
        types = {column: kind for column, (kind, _) in TABLES[name][1].items()}
        db.create(name, json_rows(rows[name], types))
    return list(map(graph.need, names))
