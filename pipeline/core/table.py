"""A table that a run builds."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import NamedTuple

from .engine import Engine
from .warning import RunWarning


class Estimate(NamedTuple):
    column: str
    lower: str  # the columns of its limits; empty if it has none
    upper: str
    rounding: str


@dataclass(frozen=True, kw_only=True)
class Declaration:
    """What a result's header says beyond its grain. docs/models.md describes each line."""

    title: str = ""
    method: str = ""
    source: str = ""
    labels: tuple[str, ...] = ()
    counts: tuple[str, ...] = ()
    denominators: tuple[str, ...] = ()
    estimates: tuple[Estimate, ...] = ()
    rests_on: tuple[str, ...] = ()
    looks_back: str = ""  # SQL for the earlier years, or weeks, that a row rests on too
    release: str = ""
    report: str = ""


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str  # schema.table
    description: str = ""
    comments: Mapping[str, str] = field(default_factory=dict)  # by column
    grain: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # as far as they are known before it is built
    declared: Declaration = Declaration()
    file: str = ""  # as messages show it
    built_in: bool = True
    records: bool = False  # person-level
    reads_records: bool = False
    after_results: bool = False  # built from the finished results, as the release is
    inputs: frozenset[str] = frozenset()
    datasets: str = ""  # "apart" or "together", where its inputs do not decide that: see runs/datasets.py

    @property
    def schema(self) -> str:
        return self.name.partition(".")[0]

    @property
    def short_name(self) -> str:
        return short_name(self.name)

    @property
    def roles(self) -> dict[str, str]:
        """Each declared column, in the table's order, as label, count, denominator, note or a kind of rounding."""
        said = self.declared
        roles = dict.fromkeys((*self.grain, *said.labels), "label")
        roles |= dict.fromkeys(said.counts, "count") | dict.fromkeys(said.denominators, "denominator")
        roles |= {
            column: estimate.rounding for estimate in said.estimates for column in estimate[:3] if column
        }
        if "note" in (*self.columns, *said.labels):
            roles["note"] = "note"
        known = () if "*" in self.columns else self.columns
        return {column: roles[column] for column in (*known, *roles) if column in roles}


@dataclass(frozen=True, kw_only=True)
class Model(Table):
    """A table made by one SELECT."""

    sql: str
    view: bool = False
    narrow: tuple[str, ...] = ()  # columns of labels to hold as small keys


@dataclass(frozen=True, kw_only=True)
class Audit(Model):
    """A SELECT that returns what is wrong."""

    blocking: bool
    guards: str | None  # a table that is never built without this audit


@dataclass(frozen=True, kw_only=True)
class Step(Table):
    """A table made by Python, such as a landed source."""

    build: Callable[[Engine], None]


@dataclass(frozen=True, kw_only=True)
class DatasetRun(Table):
    """One dataset's tables, built with warnings of their own."""

    plan: Sequence[Table]
    warnings: list[RunWarning]
    around: Callable[[Engine], AbstractContextManager[None]]


def short_name(table: str) -> str:
    return table.removeprefix("main.")


def full_name(table: str) -> str:
    return table.lower() if "." in table else f"main.{table.lower()}"
