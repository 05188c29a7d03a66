"""One read-only transaction on a database, giving rows as batches of text."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import ConfigError, DataError, MidyearError
from ..core.names import ident, literal
from .address import Address
from .cells import column_text, values_text
from .decode import head

BATCH_ROWS = 10_000
CONNECT_SECONDS = 30
# What makes every later query see the database as it is now, and change nothing.
OPENING = {
    "postgresql": (
        "set transaction isolation level repeatable read, read only",
        "set local datestyle = iso",
        "set local lock_timeout = 10",  # to wait for one table while holding another could deadlock a reload
    ),
    "sqlite": ("pragma query_only = true", "begin"),
    "oracle": ("set transaction read only",),
    "mysql": ("start transaction read only",),  # its snapshot is taken at the first read
}
ISOLATION = {"mssql": "SNAPSHOT", "mysql": "REPEATABLE READ"}
# So that the server gives up too, if we are killed. MariaDB and MySQL each pass over the other's comment.
BEFORE_READING = {
    "postgresql": "set local lock_timeout to default; set local statement_timeout = {0}000",
    "mysql": "set /*M! max_statement_time = {0} */ /*!50708 max_execution_time = {0}000 */",
}
# To a PostgreSQL snapshot, a table that was truncated or swapped since looks empty. pg_class is as of the
# snapshot, and the two functions as of now.
REPLACED = """
    select 1 from pg_locks left join pg_class as seen on seen.oid = relation,
        pg_identify_object('pg_class'::regclass, relation, 0) as latest
    where pid = pg_backend_pid() and latest.type <> 'index' and (quote_ident(relname) is distinct from latest.name
        or relfilenode not in (0, pg_relation_filenode(relation)))"""
# An SQLSTATE, and its classes for a wrong query and for errors that may quote a value.
LOCK_NOT_AVAILABLE, WRONG_QUERY, ABOUT_A_VALUE = "55P03", "42", ("22", "45")
IN_WAL_MODE = b"\2\2"  # ends the first 20 bytes of a SQLite file
MYSQL_BIT, MYSQL_AS_DIGITS = 16, 128  # a field's type, and the flag that a function's BIT has
# PostgreSQL's own text for these is quicker than Python's objects, which have no date 'infinity'.
AS_TEXT = "date time timetz timestamp timestamptz interval uuid json jsonb".split()
IN_A_CELL = "a value cannot be converted. The database's words are not shown, since they may quote a record"
RELOADING = "a table is being reloaded or changed. Run again once that is complete"


class Reloading(DataError):
    """A later snapshot may do."""


class Rows(NamedTuple):
    headers: list[str]
    batches: Iterator[list[Any]]  # each a column of text for every header


@contextmanager
def _importing(address: Address) -> Iterator[None]:
    from sqlalchemy.exc import NoSuchModuleError

    try:
        yield
    except NoSuchModuleError:
        raise ConfigError(f"SQLAlchemy knows no database called {address.url.drivername}.") from None
    except ImportError as error:
        extra = {"psycopg": "postgres", "pymysql": "mariadb"}.get(address.url.drivername.partition("+")[2])
        package = f"'midyear[{extra}]'" if extra else error.name or "its driver"
        raise ConfigError(f"{address.url.drivername} needs a driver: pip install {package}") from None


class AlchemySnapshot:
    def __init__(self, address: Address) -> None:
        import sqlalchemy as sa

        self._backend = address.backend
        options: dict[str, Any] = {"poolclass": sa.NullPool, "isolation_level": ISOLATION.get(self._backend)}
        self._unlocked: dict[Path, int] = {}  # files that are read without a lock, and when they were written
        if self._backend == "sqlite":
            options["creator"] = lambda: self._connect_sqlite(Path(address.url.database or ""))
        elif self._backend == "postgresql":
            usual = {
                "connect_timeout": CONNECT_SECONDS,
                "client_encoding": "utf8",
                "application_name": "midyear",
            }
            options["connect_args"] = {key: usual[key] for key in usual.keys() - address.url.query.keys()}
        with _importing(address):
            self._connection = sa.create_engine(address.url, **options).connect()
        driver: Any = self._connection.connection.driver_connection
        self._driver = driver
        if self._connection.dialect.driver == "psycopg":
            from psycopg.types.string import TextLoader

            for kind in AS_TEXT:
                driver.adapters.register_loader(kind, TextLoader)
        for statement in OPENING.get(self._backend, ()):
            self._connection.exec_driver_sql(statement)
        self._inspector = sa.inspect(self._connection)

    def _connect_sqlite(self, path: Path) -> sqlite3.Connection:
        # as_uri would write a network share's server as an authority, which SQLite refuses.
        uri = path.as_uri().replace("file://", "file:////", 1) if path.drive[:1] == "\\" else path.as_uri()
        uri, log = f"{uri}?mode=ro", Path(f"{path}-wal")
        # WAL mode keeps its locks in a file beside the database, which a read-only folder may lack.
        can_lock = os.access(path.parent, os.W_OK) or (log.exists() and os.access(f"{path}-shm", os.R_OK))
        if head(path, 20).endswith(IN_WAL_MODE) and not can_lock:
            self._unlocked = {file: file.stat().st_mtime_ns for file in (path, log) if file.exists()}
            uri += "&vfs=unix-none" if log.exists() else "&immutable=1"  # which would pass over the log
        db = sqlite3.connect(uri, uri=True, timeout=CONNECT_SECONDS, check_same_thread=False)
        if self._unlocked:
            db.execute("pragma locking_mode = exclusive")  # keeps the log's index in memory
        # The usual error for text that is not UTF-8 would quote the cell.
        db.text_factory = lambda text: text.decode(errors="backslashreplace")
        return db

    def schemas(self) -> list[str]:
        return self._inspector.get_schema_names()

    def tables(self, schema: str | None) -> list[str]:
        found = [*self._inspector.get_table_names(schema), *self._inspector.get_view_names(schema)]
        if self._backend in ("postgresql", "oracle"):
            found += self._inspector.get_materialized_view_names(schema)
        if self._backend == "postgresql":
            found += self._inspector.get_foreign_table_names(schema)  # type: ignore[attr-defined]
        return found

    def select_all(self, schema: str | None, table: str) -> tuple[str, bool]:
        """The query for a table's rows, and whether it fixes their order."""
        is_view = table in self._inspector.get_view_names(schema)  # to describe one takes a right of its own
        key = [] if is_view else self._inspector.get_pk_constraint(table, schema)["constrained_columns"]
        dialect = self._connection.dialect

        def quoted(name: str) -> str:
            # SQLAlchemy doubles a % for drivers that mark parameters with it, but we pass none.
            doubles = dialect.paramstyle in ("format", "pyformat")
            return dialect.identifier_preparer.quote(name).replace("%%", "%" if doubles else "%%")

        select = f"select * from {'.'.join(map(quoted, filter(None, [schema, table])))}"
        order = f" order by {', '.join(map(quoted, key))}" if key else ""
        return select + order, bool(key) or self._backend == "sqlite"  # a file keeps the order of its rows

    def _streamed(self, query: str) -> Any:
        options = {"no_parameters": True, "yield_per": BATCH_ROWS}
        return self._connection.exec_driver_sql(query, execution_options=options)

    def _refuse_replaced(self) -> None:
        is_replaced = self._backend == "postgresql" and self._connection.exec_driver_sql(REPLACED).first()
        if is_replaced or any(file.stat().st_mtime_ns != written for file, written in self._unlocked.items()):
            raise Reloading(RELOADING)

    def hold(self, query: str) -> None:
        """Planning locks every table behind the query, with no right but to select. Reading reports a wrong query."""
        from sqlalchemy.exc import ProgrammingError

        with suppress(ProgrammingError), self._connection.begin_nested():
            self._streamed(f"select exists (\n{query}\n) limit 0").close()
        self._refuse_replaced()

    def rows(self, query: str, seconds: float) -> Rows:
        if self._backend in BEFORE_READING:
            self._connection.exec_driver_sql(BEFORE_READING[self._backend].format(int(seconds) + 2))
        result = self._streamed(query)
        if not result.returns_rows:
            raise ConfigError("the query gives no rows; it must be one SELECT")
        fields = self._driver._result.fields if self._connection.dialect.driver == "pymysql" else ()
        bits = [i for i, f in enumerate(fields) if f.type_code == MYSQL_BIT and not f.flags & MYSQL_AS_DIGITS]

        def batches() -> Iterator[list[Any]]:
            for rows in result.partitions(BATCH_ROWS):
                columns: list[Any] = list(zip(*rows, strict=True))
                for i in bits:
                    columns[i] = [cell and int.from_bytes(cell) for cell in columns[i]]
                yield list(map(values_text, columns))
            self._refuse_replaced()  # a function may read tables that its plan does not show

        return Rows(list(result.keys()), batches())

    def interrupt(self) -> None:
        if self._backend == "mysql":
            with self._connection.engine.connect() as other:
                other.exec_driver_sql(f"kill query {self._driver.thread_id()}")
        for name in ("interrupt", "cancel_safe", "cancel"):  # the standard for drivers has no word for it
            if hasattr(self._driver, name):
                getattr(self._driver, name)()
                return

    def close(self) -> None:
        self._connection.close()


class DuckSnapshot:
    """SQLAlchemy has no dialect for DuckDB, which gives Arrow itself."""

    def __init__(self, address: Address) -> None:
        import duckdb

        offline = {
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "temp_directory": "",
        }
        self._db = duckdb.connect(config=offline)  # type: ignore[arg-type]
        self._db.execute(f"attach {literal(address.url.database)} as not_yet_named (read_only)")
        # A view may name its catalogue, which is the file's name. A schema of that name would be ambiguous.
        name = Path(address.name).name.partition(".")[0]
        taken = "select 1 from duckdb_schemas() where lower(?) in ('', lower(schema_name), database_name)"
        self._catalogue = "source" if self._db.execute(taken, [name]).fetchall() else ident(name)
        self._db.execute(f"alter database not_yet_named set alias to {self._catalogue}")
        self._db.execute(f"use {self._catalogue}; set enable_progress_bar = false; begin")

    def schemas(self) -> list[str]:
        listed = "select schema_name from information_schema.schemata where catalog_name = current_database()"
        return [name for (name,) in self._db.execute(listed).fetchall()]

    def tables(self, schema: str | None) -> list[str]:
        listed = """select table_name from information_schema.tables
            where table_catalog = current_database() and table_schema = ?"""
        return [name for (name,) in self._db.execute(listed, [schema or "main"]).fetchall()]

    def select_all(self, schema: str | None, table: str) -> tuple[str, bool]:
        return f"select * from {self._catalogue}.{ident(schema or 'main')}.{ident(table)}", True

    def rows(self, query: str, seconds: float) -> Rows:
        import duckdb

        kinds = [statement.type for statement in self._db.extract_statements(query)]
        if kinds != [duckdb.StatementType.SELECT]:
            raise ConfigError("the query must be one SELECT")
        reader: Any = self._db.sql(query).to_arrow_reader(10 * BATCH_ROWS)
        return Rows(reader.schema.names, (list(map(column_text, batch.columns)) for batch in reader))

    def interrupt(self) -> None:
        self._db.interrupt()

    def close(self) -> None:
        self._db.close()


Snapshot = AlchemySnapshot | DuckSnapshot


def open_snapshot(address: Address) -> Snapshot:
    return DuckSnapshot(address) if address.backend == "duckdb" else AlchemySnapshot(address)


def explained(error: Exception, *, connected: bool) -> MidyearError:
    """A driver's error in its first line, which holds no row. The kinds are those of Python's database API."""
    if isinstance(error, MidyearError):
        return error
    cause = getattr(error, "orig", None) or error
    kinds = {kind.__name__ for kind in type(cause).__mro__}
    said = (str(cause).strip() or type(cause).__name__).splitlines()[0].rstrip(".")
    if not connected:
        return DataError(f"cannot connect: {said}")
    if getattr(error, "connection_invalidated", False):
        return DataError(f"the connection was lost: {said}")
    state = getattr(cause, "sqlstate", None) or getattr(cause, "pgcode", None) or ""
    if state == LOCK_NOT_AVAILABLE:
        return Reloading(RELOADING)
    is_sqlite_sql = getattr(cause, "sqlite_errorname", "") in ("SQLITE_ERROR", "SQLITE_READONLY")
    may_quote = not kinds.isdisjoint(
        {"DataError", "IntegrityError", "InvalidInputException", "RaiseException"}
    )
    if may_quote or state.startswith(ABOUT_A_VALUE) or "Error" not in kinds:
        return DataError(f"{IN_A_CELL} ({type(cause).__name__})")
    is_sql = is_sqlite_sql or state.startswith(WRONG_QUERY) or "ProgrammingError" in kinds
    return ConfigError(said) if is_sql else DataError(said)
