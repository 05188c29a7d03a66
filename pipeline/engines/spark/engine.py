"""Spark. Each step's rows stay on the executors, and only the published aggregates come back.

An empty twin of every table is kept in DuckDB. It checks each query as a DuckDB run would, and gives the
names and types that Spark's columns must have.
"""

from collections.abc import Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from ...core.columns import union_all
from ...core.engine import EngineError
from ...core.errors import DataError
from ...core.names import ident, table_ident
from ...core.text_table import LINE_COLUMN, TextTable, needs_blocks
from ...settings.engine import EngineSection
from ..duckdb.engine import DuckEngine
from ..duckdb.paths import path_literal
from . import reading
from .failures import translated
from .session import open_session
from .transpile import column_type, quoted, transpile, view_name
from .workspace import SMALL_ROWS, Workspace

if TYPE_CHECKING:
    import pyarrow as pa

PER_FILE = 2**40  # packs a file's index and a line into one number
BYTES_PER_ROW = 40  # a guess, made only to choose how a file is read
# A file that Spark cannot read for itself may be sent to it, up to this size.
MOST_BYTES_SENT = 32 * 2**20


@dataclass(frozen=True)
class Held:
    rows: int  # for a view, those of its largest input
    view: bool = False
    order: Sequence[str] = ()


class SparkEngine:
    name = "spark"
    threads = 1  # Spark shares out each table's work itself

    def __init__(self, spark: Any, scratch: Path, settings: EngineSection) -> None:
        """`spark` is a session to borrow, or None to find or start one."""
        self._scratch, self._settings = scratch, settings
        self._held: dict[str, Held] = {}
        self._columns: dict[str, dict[str, str]] = {}
        self._local: DuckEngine | None = None
        with ExitStack() as opening:
            self.spark, self.outlives_run = opening.enter_context(open_session(spark, settings, scratch))
            self._twin = DuckEngine(scratch, settings)
            opening.callback(self._twin.close)
            with translated():
                self._space = Workspace(self.spark, settings.spark)
                opening.callback(self._space.close)
                self._space.configure()
            self._closing = opening.pop_all()

    def _frame(self, select: str, columns: Sequence[tuple[str, str]]) -> tuple[Any, int]:
        """A query with these names and DuckDB types, and the rows of its largest input."""
        query = transpile(select, self._columns, self._space.prefix)
        sizes = [self._held[table].rows for table in query.tables]
        # A source's files are read together, so many small ones make a large input.
        rows = sum(sizes) if all(table.startswith("raw.") for table in query.tables) else max(sizes)
        self._space.tune(rows)
        self._space.add_functions(query.functions)
        typed = [
            f"cast(c{i} as {column_type(kind)}) as {quoted(name)}" for i, (name, kind) in enumerate(columns)
        ]
        places = ", ".join(f"c{i}" for i in range(len(columns)))
        return self.spark.sql(f"select {', '.join(typed)} from ({query.sql}) as result({places})"), rows

    def _query(self, select: str) -> Any:
        described = self._twin.fetch(f"describe {select}")
        return self._frame(select, [(name, kind.lower()) for name, kind, *_ in described])[0]

    def _add_twin(self, table: str, select: str) -> None:
        self._twin.create(table, f"select * from (\n{select}\n) limit 0")
        self._columns[table] = self._twin.columns(table)

    def _hold(self, table: str, frame: Any, rows: int, order: Sequence[str] = ()) -> None:
        small = rows <= SMALL_ROWS
        # The limit tells the planner the table's size, so that it is broadcast to the large ones.
        self._space.add_view(table, frame.coalesce(1).limit(max(rows, 1)) if small else frame)
        self._held[table] = Held(rows, order=order)

    def create(self, table: str, select: str, *, view: bool = False, order: Sequence[str] = ()) -> None:
        self._add_twin(table, select)
        with translated():
            frame, read = self._frame(select, list(self._columns[table].items()))
            small = read <= SMALL_ROWS
            if view and (not small or table.startswith("raw.")):
                self._space.add_view(table, frame)
                self._held[table] = Held(read, view=True)
                return
            if small:
                frame = frame.coalesce(1)
            if order:
                frame = frame.sortWithinPartitions(*map(quoted, order))
            stored = self._space.store(frame)
            self._hold(table, stored, stored.count(), order)

    def scan(
        self, table: str, texts: Sequence[TextTable], positions: Sequence[int], dates: Sequence[int] = ()
    ) -> None:
        selects, is_copied = [], needs_blocks(texts)
        texts = [replace(text, labelled=frozenset()) for text in texts]  # the twin is to give only text
        for i, text in enumerate([self._as_parquet(texts, positions)] if is_copied else texts):
            place = f"{i} as file_index, line"
            if is_copied:
                place = f"line // {PER_FILE} as file_index, line % {PER_FILE} as line"
            self._scan_one(f"{table}_{i}", text, positions)
            cells = ", ".join([place, *(f"c{position}" for position in positions)])
            selects.append(f"select {cells} from {table_ident(f'{table}_{i}')}")
        self.create(table, union_all(selects), view=True)

    def _as_parquet(self, texts: Sequence[TextTable], positions: Sequence[int]) -> TextTable:
        """Spark cannot share out a CSV file whose cells may hold line breaks."""
        target = self._scratch / f"{uuid4().hex}.parquet"
        self._scratch.mkdir(parents=True, exist_ok=True)
        self._twin.scan("raw.converting", texts, positions or [0])
        cells = f"file_index * {PER_FILE} + line as {LINE_COLUMN}, * exclude (file_index, line)"
        self._twin.execute(f"copy (select {cells} from raw.converting) to {path_literal(target)}")
        self._twin.drop("raw.converting")
        return replace(texts[0], path=target, format="converted")

    def _scan_one(self, table: str, text: TextTable, positions: Sequence[int]) -> None:
        size = None if text.format == "catalogue" else text.path.stat().st_size
        try:
            with translated():
                self._space.tune(SMALL_ROWS + 1 if size is None else size // BYTES_PER_ROW)
                if text.format == "catalogue":
                    frame, rows = reading.read_catalogue(self._space, text, positions)
                else:
                    read = reading.read_csv if text.format == "csv" else reading.read_parquet
                    frame, rows = read(self._space, text, positions, self._scratch)
                self._hold(table, frame, rows)
        except EngineError as error:
            if size is None:
                raise
            if size <= MOST_BYTES_SENT:
                return self._send(table, text, positions)
            cause = error if error.in_sql or not error.may_quote_data else str(error).partition(":")[0]
            raise DataError(
                f"Spark cannot read {text.name}, which is too large to send to it. Put the project where every "
                f"worker sees it at the same path, or name a catalogue table with `table`. ({cause})"
            ) from None
        self._add_twin(
            table, ", ".join(["select 0::bigint as line", *(f"''::varchar as c{i}" for i in positions)])
        )

    def _send(self, table: str, text: TextTable, positions: Sequence[int]) -> None:
        self._twin.scan(table, [text], positions)
        rows = self._twin.arrow(f"select * exclude (file_index) from {table_ident(table)}")
        self._twin.drop(table)
        self.load(table, rows)

    def load(self, table: str, rows: "pa.Table") -> None:
        self._twin.load(table, rows.slice(0, 0))
        self._columns[table] = self._twin.columns(table)
        with translated():
            self._space.tune(len(rows))
            if len(rows):
                frame = self.spark.createDataFrame(rows)
            else:  # Spark Connect refuses an empty Arrow table
                nulls = [
                    f"cast(null as {column_type(t)}) as {quoted(c)}" for c, t in self._columns[table].items()
                ]
                frame = self.spark.sql(f"select {', '.join(nulls)} limit 0")
            stored = self._space.store(frame)
            self._hold(table, stored, stored.count())

    def fetch(self, select: str) -> list[tuple[Any, ...]]:
        with translated():
            return [tuple(row) for row in self._query(select).collect()]

    def count(self, table: str) -> int:
        held = self._held[table]
        return self.fetch(f"select count(*) from {table_ident(table)}")[0][0] if held.view else held.rows

    def arrow(self, select: str) -> "pa.Table":
        with translated():
            return self._query(select).toArrow()

    def columns(self, table: str) -> dict[str, str]:
        return self._twin.columns(table)

    def narrow(self, table: str, columns: Sequence[str]) -> None:
        """Spark has no such type."""

    def tables(self) -> list[str]:
        return list(self._held)

    def drop(self, table: str) -> None:
        self._twin.drop(table)
        del self._held[table], self._columns[table]
        with translated():
            self._space.drop_view(table)

    def beside(self) -> "nullcontext[SparkEngine]":
        return nullcontext(self)

    def interrupt(self) -> None:
        """Nothing runs in the background."""

    def frame(self, table: str) -> Any:
        """A table as a DataFrame."""
        self._space.tune(self._held[table].rows)
        return self.spark.table(view_name(self._space.prefix, table))

    def local(self, tables: Sequence[str]) -> DuckEngine:
        if self._local is None:
            self._local = DuckEngine(self._scratch, self._settings)
            self._closing.callback(self._local.close)
        for table in tables:
            with translated():
                self._local.load("raw.arriving", self.frame(table).toArrow())
            typed = [
                f"cast({ident(name)} as {kind}) as {ident(name)}"
                for name, kind in self._columns[table].items()
            ]
            self._local.create(
                table, f"select {', '.join(typed)} from raw.arriving", order=self._held[table].order
            )
            self._local.drop("raw.arriving")
        return self._local

    def close(self) -> None:
        self._closing.close()
