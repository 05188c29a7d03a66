"""The SQL of the release. A table has up to three templates, each named after it.

sql/cells/   the counts that it prints
sql/sums/    how they add up, within the table and with others
sql/tables/  its released form
"""

from collections.abc import Collection
from pathlib import Path

from ..models.columns import rows
from ..models.graph import full_name
from ..models.templates import Renderer, read_sql
from ..project import Project
from ..resources import shipped

FOLDER = Path(__file__).parent / "sql"
COLUMNS = {
    # Of two counts, the one of less `worth` is hidden first. A `lost` one is hidden whatever its size.
    # Nothing is hidden for the sake of an `exempt` one.
    "cells": {"id": "ubigint", "count": "bigint", "worth": "integer", "lost": "boolean", "exempt": "boolean"},
    # The parts of one `total` and `along` add up to it; to zero if it is no cell. A `sign` of -1 subtracts.
    # Sums with a `rule` count only if all of that rule hold: a reader cannot know a coincidence.
    # One that is `checked` is known to hold, with parts that are in other batches.
    "sums": {
        "total": "ubigint",
        "part": "ubigint",
        "along": "varchar",
        "sign": "integer",
        "rule": "varchar",
        "checked": "boolean",
    },
}


class Templates:
    def __init__(self, project: Project, built: Collection[str]) -> None:
        self._renderer = Renderer(project, "duckdb", lambda table: full_name(table) in built)
        self.cohort_groups: tuple[str, ...] = self._renderer.names["cohort"].fixed
        macros = [*sorted((shipped("sql") / "macros").glob("*.sql")), *sorted(FOLDER.glob("*.sql"))]
        self._renderer.add_macros((path, path.name) for path in macros)

    def render(self, kind: str, table: str) -> str | None:
        """None when the table has no template of this kind."""
        path = FOLDER / kind / f"{table}.sql"
        shown_as = f"midyear/release/sql/{kind}/{path.name}"
        return self._renderer.render(read_sql(path, shown_as), shown_as) if path.is_file() else None

    @staticmethod
    def empty(kind: str) -> str:
        """No rows, with every column that a template of this kind may have."""
        return f"({rows([], **COLUMNS[kind])})"
