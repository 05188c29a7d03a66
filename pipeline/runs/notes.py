"""Adding each warning's note to the result rows that it touches."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..core.columns import cols
from ..core.engine import Engine
from ..core.names import ident, literal, table_ident
from ..core.table import Table
from ..core.warning import Scope
from ..engines.duckdb.engine import DuckEngine
from ..sources.definitions.rates import configured_dimensions
from ..sources.project import Project
from .meta import json_rows

SCOPES = "raw.warning_scopes"
SCOPE_TYPES = {"scope_condition": "varchar", "scope_year": "integer", "scope_label": "varchar"}
NOTE_TYPES = {
    "note_number": "integer", "note": "varchar", "touches": "varchar",
    "condition": "varchar", "year": "integer", "by_column": "varchar", "label": "varchar",
}  # fmt: skip
# How each kind of table shows that a row rests on the scope's year, by the column that marks the kind.
YEAR_TESTS = {
    "years_pooled": "scope_year between noted.year - noted.years_pooled + 1 and noted.year",
    "year_from": "scope_year between noted.year_from and noted.year_to",
    "week_start": "noted.week_start + 6 >= make_date(scope_year, {start}) "
    "and noted.week_start < make_date(scope_year + 1, {start})",
    "year": "scope_year = noted.year",
}


class _Shape(NamedTuple):
    """What a scope names. Scopes of one shape take one statement."""

    condition: bool
    year: bool
    by_column: str | None
    label: bool


def _scopes_by_note(project: Project) -> dict[tuple[str, str, _Shape], set[Scope]]:
    alike: dict[tuple[str, str, _Shape], set[Scope]] = defaultdict(set)
    for warning in project.warnings:
        if warning.touches and warning.public_note and not project.settings.warnings.accepts(warning):
            for scope in warning.scopes:
                shape = _Shape(bool(scope.condition), bool(scope.year), scope.by_column, bool(scope.label))
                alike[warning.public_note, warning.touches, shape].add(scope)
    return alike


def create_notes(db: Engine, table: str, project: Project) -> None:
    """The same notes as rows, for rates that are asked for later."""
    alike = _scopes_by_note(project).items()
    found = [
        (note, touches, *scope) for (note, touches, _), scopes in alike for scope in sorted(scopes, key=str)
    ]
    db.create(table, json_rows(((place, *row) for place, row in enumerate(found)), NOTE_TYPES))


def add_notes(db: DuckEngine, project: Project, tables: Sequence[Table]) -> None:
    start = project.settings.rates.year_starts.replace("-", ", ")
    for (note, touches, shape), scopes in _scopes_by_note(project).items():
        levels = next((d for d in configured_dimensions(project.settings) if shape.by_column in d), ())
        _create_scopes(db, scopes, shape, levels)
        for table in tables:
            rests_on = table.declared.rests_on
            if touches in rests_on and "note" in (columns := db.columns(table.name)):
                baseline = project.settings.measures.excess_baseline if "baseline" in rests_on else None
                # Through the comparator, a fault in one group reaches every other.
                tests = _tests(columns, shape, () if "comparator" in rests_on else levels, baseline, start)
                db.execute(f"""
                    update {table_ident(table.name)} as noted set note = concat_ws('; ', note, {literal(note)})
                    where not contains(coalesce(note, ''), {literal(note)})
                        and exists (select 1 from {SCOPES} as scopes where {" and ".join(["true", *tests])})""")
        db.drop(SCOPES)


def _create_scopes(db: DuckEngine, scopes: Collection[Scope], shape: _Shape, levels: Sequence[str]) -> None:
    """A scope that names a place gets the other levels of its hierarchy too."""
    select = json_rows([(scope.condition, scope.year, scope.label) for scope in scopes], SCOPE_TYPES)
    if shape.label and shape.by_column and levels:
        select = (
            f"select * from ({select}) join (select distinct {cols(levels)} from staging.population) "
            f"on scope_label = {ident(shape.by_column)}"
        )
    db.create(SCOPES, select)


def _tests(
    columns: Collection[str],
    shape: _Shape,
    levels: Sequence[str],
    baseline: tuple[int, int] | None,
    start: str,
) -> list[str]:
    """`start` is the month and the day on which a year starts."""
    tests = []
    if shape.condition and (named := next((c for c in ("condition", "outcome") if c in columns), None)):
        tests.append(f"lower(noted.{named}) = lower(scope_condition)")
    if shape.year:
        also = f" or scope_year between {baseline[0]} and {baseline[1]}" if baseline else ""
        tests += [
            f"({test.format(start=start)}{also})" for column, test in YEAR_TESTS.items() if column in columns
        ][:1]
    for level in (ident(level) for level in levels if level in columns):
        if shape.label:
            tests.append(f"noted.{level} in ('All', scopes.{level})")
        elif level == ident(shape.by_column or ""):
            tests.append(f"noted.{level} not in ('All', 'Unknown')")
    return tests
