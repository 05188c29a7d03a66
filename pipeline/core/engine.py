"""Everything that the rest of the package asks of an engine. All SQL is in DuckDB's dialect."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, Protocol

from .errors import DataError

if TYPE_CHECKING:
    import pyarrow as pa

    from .text_table import TextTable

SCHEMAS = (
    "raw",
    "landed",
    "staging",
    "facts",
    "datasets",
    "intermediate",
    "own",
    "main",
    "meta",
    "release",
    "cells",
    "keys",
    "sums",
    "parts",
)


class EngineError(DataError):
    """The engine refused or failed a statement."""

    def __init__(self, message: str, *, in_sql: bool = False, may_quote_data: bool = True) -> None:
        super().__init__(message)
        self.in_sql = in_sql  # the statement itself is wrong, so the message quotes no data
        self.may_quote_data = may_quote_data


class Engine(Protocol):
    name: str
    threads: int  # how many tables it can build at once

    def create(self, table: str, select: str, *, view: bool = False, order: Sequence[str] = ()) -> None:
        """Keep a query's result as `schema.table`."""

    def scan(
        self, table: str, texts: Sequence["TextTable"], positions: Sequence[int], dates: Sequence[int] = ()
    ) -> None:
        """Offer a CSV file, or others of one layout, as `file_index`, `line` and the text `c<i>` for each position i.

        To spare every reader the parsing, an engine may also split each of `dates` into `day<i>`, for a
        year-first date or timestamp, and `rest<i>`, the text of any other cell.
        `c<i>` then starts with that day in ISO form.
        For a `labelled` column it may add `labels<i>`, a list of every text, and `key<i>`, the cell's place in it.
        """

    def load(self, table: str, rows: "pa.Table") -> None: ...

    def fetch(self, select: str) -> list[tuple[Any, ...]]: ...

    def arrow(self, select: str) -> "pa.Table": ...

    def count(self, table: str) -> int: ...

    def columns(self, table: str) -> dict[str, str]:
        """Column names and their types in lower case; floating point is 'double'."""

    def narrow(self, table: str, columns: Sequence[str]) -> None:
        """Hold these columns of labels as small keys, if the engine can. To every query they are still text."""

    def tables(self) -> list[str]:
        """Every table and view that it holds."""

    def drop(self, table: str) -> None: ...

    def beside(self) -> AbstractContextManager["Engine"]:
        """The same engine for another thread."""

    def interrupt(self) -> None: ...

    def local(self, tables: Sequence[str]) -> Any:
        """A DuckDB that holds these tables, for release and saving. It closes with this engine."""

    def close(self) -> None: ...
