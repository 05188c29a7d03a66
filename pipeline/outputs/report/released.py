"""The report's only way into a warehouse: the `release` tables, and what the run recorded of itself."""

import datetime
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from ...core.errors import ConfigError
from ...core.names import ident, literal
from ...core.notes import note_codes
from ...engines.duckdb.engine import Connection
from ...settings import Settings
from ...settings.cases import UNNAMED
from ...settings.rates import Condition
from ...settings.report import ReportSection
from .number import Number
from .wording import GAP_MARKS, NO_REPORTS

Row = dict[str, Any]
Catalogue = Callable[[Settings], list[Row]]
TOTAL = "All"
UNKNOWN = "Unknown"
# These describe the run, and hold neither a record nor a count of records. Of a warning, only the summary is read.
RUN_TABLES = ("settings", "dimensions", "years", "runs", "silences", "warnings", "catalogue")
DATASET_TABLES = (
    "conditions",
    "periods",
)  # of the facts, and with no count either. Older warehouses lack them.


@dataclass(frozen=True)
class Year:
    year: int
    first_day: datetime.date
    last_day: datetime.date
    share_covered: float

    @property
    def complete(self) -> bool:
        return self.share_covered >= 1


class Released:
    def __init__(self, warehouse: Connection, usual_catalogue: Catalogue = lambda _: []) -> None:
        """`usual_catalogue` describes a warehouse that has no catalogue of its own."""
        self.catalogue: dict[str, Row] = {}
        self.used: dict[str, None] = {}  # the tables that gave rows, in order
        self._warehouse = warehouse
        self.columns: dict[str, list[str]] = {}
        self._schemas: dict[str, str] = {}
        for schema, table, column in warehouse.fetch(
            "select schema_name, table_name, column_name from duckdb_columns() "
            "where database_name = current_database() and (schema_name = 'release' "
            f"or schema_name = 'meta' and table_name in ({literal(RUN_TABLES)}) "
            f"or schema_name = 'facts' and table_name in ({literal(DATASET_TABLES)})) order by column_index"
        ):
            name = table if schema == "release" else f"{schema}.{table}"
            self._schemas[name] = f"{schema}.{ident(table)}"
            self.columns.setdefault(name, []).append(column)
        if all(name.startswith(("meta.", "facts.")) for name in self._schemas) or not self.has(
            "meta.settings"
        ):
            raise NothingToReport(
                "This warehouse has no release tables to report. `midyear run`, without --select, builds them."
            )
        try:
            self.settings = Settings.model_validate_json(self.rows("meta.settings")[0]["json"])
        except ValidationError as error:
            raise ConfigError(
                "Another version of Midyear built this warehouse. Run `midyear run` again."
            ) from error
        stored = "release_rule" in self.columns.get("meta.catalogue", ())
        entries = self.rows("meta.catalogue") if stored else usual_catalogue(self.settings)
        self.catalogue = {
            e["table_name"]: e for e in entries if e["release_rule"] and self.has(e["table_name"])
        }
        self.years = _years(self.rows("meta.years"), "first_day", "last_day")
        self._conditions = {row["condition"]: row for row in self.rows("facts.conditions")}
        self.datasets = {
            name: _years(self.rows("facts.periods", {"dataset": name}), "first_covered", "last_covered")
            for name in sorted({row["dataset"] for row in self._conditions.values()})
        } or {UNNAMED: self.years}
        self.run = max(self.rows("meta.runs"), key=lambda run: run["run_id"], default={})

    def has(self, table: str) -> bool:
        return table in self._schemas

    def dataset_of(self, condition: str) -> str:
        return self._conditions.get(condition, {}).get("dataset", UNNAMED)

    def years_of(self, condition: str) -> dict[int, Year]:
        """The years that its own dataset covers."""
        return self.datasets[self.dataset_of(condition)] if condition in self._conditions else self.years

    def noun(self, condition: str, report: ReportSection) -> str:
        is_death = self._conditions.get(condition, {}).get("is_death")
        return report.nouns.get(condition, "deaths" if is_death else report.noun)

    @cached_property
    def definitions(self) -> dict[str, Condition]:
        """[conditions], under the names that the tables have. One in several datasets is "Lung (mortality)"."""
        return {
            found: rule
            for name, rule in self.settings.conditions.items()
            for found in (name, *(f"{name} ({dataset})" for dataset in self.datasets))
            if found == name or found not in self.settings.conditions
        }

    def is_built_in(self, table: str) -> bool:
        """A project's own model may have taken the name of a later table."""
        return not (self.catalogue.get(table, {}).get("file") or "").startswith("sql/")

    def rows(
        self, table: str, where: Row | None = None, select: str = "*", grouped: bool = False
    ) -> list[Row]:
        """A table's rows with the given values, in stored order. A table that was not built has none."""
        if not self.has(table):
            return []
        tests = [f"{ident(column)} = {literal(value)}" for column, value in (where or {}).items()]
        if select == "*" and (count := self._rounded_count(table)):
            # Rounding moves a count by up to 2, and its limits by up to 3 cases' worth.
            select += f", 3 / nullif({ident(count)}, 0) as rounding_share"
        names, rows = self._warehouse.named_rows(
            f"select {select} from {self._schemas[table]} where {' and '.join(['true', *tests])} "
            f"{'group by all' if grouped else ''}"
        )
        if rows:
            self.used.setdefault(table)
        return [dict(zip(names, row, strict=True)) for row in rows]

    def _rounded_count(self, table: str) -> str | None:
        """The one count that a table's limits are worked out from, if the release rounds it."""
        entry = self.catalogue.get(table)
        if not entry or table == "trends" or entry["release_rule"].startswith("shown_only_if"):
            return None
        is_rounded = self.settings.release.method == "round"
        return entry["counts"] if is_rounded and len(names_of(entry, "counts")) == 1 else None

    def warnings(self) -> dict[str, str]:
        """The summary of each warning about the data that is not accepted, with its code."""
        rows = self.rows("meta.warnings", {"accepted": False}, "code, summary")
        return {row["summary"]: row["code"] for row in rows if row["summary"]}

    def shows(self, table: str, column: str) -> bool:
        return any(row["shown"] for row in self.rows(table, select=f"count({ident(column)}) as shown"))

    def distinct(self, table: str, column: str) -> list[Any]:
        values = [row[column] for row in self.rows(table, select=f"distinct {ident(column)}")]
        return sorted(value for value in values if value is not None)

    def dimensions(self, subject: str) -> list[list[str]]:
        """The `by` columns as hierarchies, each coarsest first."""
        found: dict[int, list[str]] = {}
        rows = self.rows("meta.dimensions", {"subject": subject})
        for row in sorted(rows, key=lambda row: (row["dimension"], row["level"])):
            found.setdefault(row["dimension"], []).append(row["column_name"])
        return list(found.values())


class NothingToReport(ConfigError):
    pass


def _years(rows: list[Row], first: str, last: str) -> dict[int, Year]:
    covered = sorted((row for row in rows if row["share_covered"]), key=lambda row: row["year"])
    return {row["year"]: Year(row["year"], row[first], row[last], row["share_covered"]) for row in covered}


def names_of(entry: Row, *lists: str) -> list[str]:
    """The columns in some of a catalogue entry's lists."""
    return [name for key in lists if entry[key] for name in entry[key].split(", ")]


def estimates_of(entry: Row) -> list[Row]:
    return json.loads(entry["estimates"])


def totals_but(by: Sequence[str], *free: str) -> Row:
    """The filter for rows that are totals in every `by` column but the free ones."""
    return {column: TOTAL for column in by if column not in free}


def codes_of(*rows: Row) -> set[str]:
    """The codes of these rows' notes."""
    return {code for row in rows for code in note_codes(row.get("note"))}


def number(row: Row | None, column: str) -> Number:
    """A column that has no limits."""
    row = row or {}
    value, codes = row.get(column), codes_of(row)
    gap = next((code for code in GAP_MARKS if code in codes), "")
    if not value and GAP_MARKS.get(gap) == NO_REPORTS:  # which is neither a zero nor hidden
        return Number(None, gap=gap)
    return Number(value, hidden=bool(value is None and row.get("suppression")), gap=gap)


def estimate(
    row: Row | None, column: str = "rate", scale: float = 1, limits: Sequence[str] = ("ci_lower", "ci_upper")
) -> Number:
    """A column with the row's limits."""
    plain = number(row, column)
    if not row or plain.value is None:
        return plain
    value, lower, upper = (
        None if row.get(name) is None else float(f"{row[name] * scale:.12g}") for name in (column, *limits)
    )
    tolerance = (value or 0) * (row.get("rounding_share") or 0)
    return Number(
        value, lower, upper, reliable=row.get("reliable") is not False, tolerance=tolerance, gap=plain.gap
    )
