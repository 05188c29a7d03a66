"""A table that a run builds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..engines.base import Engine


@dataclass(frozen=True, kw_only=True)
class Table:
    name: str  # schema.table
    description: str = ""
    comments: Mapping[str, str] = field(default_factory=dict)  # by column
    grain: tuple[str, ...] = ()
    records: bool = False  # person-level
    reads_records: bool = False
    inputs: frozenset[str] = frozenset()

    @property
    def schema(self) -> str:
        return self.name.partition(".")[0]

    @property
    def short_name(self) -> str:
        return self.name.removeprefix("main.")


@dataclass(frozen=True, kw_only=True)
class Model(Table):
    """A table made by one SELECT."""

    file: str
    sql: str
    view: bool = False
    built_in: bool = True


@dataclass(frozen=True, kw_only=True)
class Audit(Model):
    """A SELECT that returns what is wrong."""

    blocking: bool
    columns: tuple[str, ...]
    guards: str | None  # a table that is never built without this audit


@dataclass(frozen=True, kw_only=True)
class Step(Table):
    """A table made by Python, such as a landed source."""

    build: Callable[[Engine], None]
