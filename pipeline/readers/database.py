"""A database's tables and queries, each streamed to a scratch file within its time limit."""

import hashlib
import re
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import ConfigError, DataError, did_you_mean
from ..core.text_table import NO_EPOCH, TextTable
from ..settings.sources import SourceEntry
from . import limits
from .address import Address
from .convert import numbered, write_batches
from .decode import head
from .snapshots import Reloading, Snapshot, explained, open_snapshot

GRACE_SECONDS, RETRY_SECONDS = 2, 1
ORDER_BY, WINDOW = re.compile(r"(?i)\border\s+by\b"), re.compile(r"(?i)\bover\s*\([^()]*\)")
Result = TypeVar("Result")


def file_backend(path: Path) -> str | None:
    start = head(path, 16)
    if start == b"SQLite format 3\0":
        return "sqlite"
    return "duckdb" if start[8:12] == b"DUCK" and b"\0" in start else None


def _in_background(work: Callable[[], Result]) -> Future[Result]:
    """A pool's threads are waited for at exit, and one that waits on a silent server would never end."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _named(kind: str, wanted: str, names: list[str]) -> str:
    found = [wanted] if wanted in names else [name for name in names if name.casefold() == wanted.casefold()]
    if len(found) != 1:
        hint = did_you_mean(wanted, names) or f" It has: {', '.join(sorted(names)[:20]) or 'none'}."
        raise ConfigError(f"there is no {kind} '{wanted}'.{hint} Check `table`")
    return found[0]


class Fingerprint:
    """Of the headers and the rows, whatever order a server sends the rows in."""

    def __init__(self, headers: list[str]) -> None:
        self._headers, self._sum = headers, 0

    def add(self, columns: list[Any]) -> None:
        import pyarrow as pa
        import pyarrow.compute as pc

        rows = pc.binary_join_element_wise(*columns, "\x1f", null_handling="replace").cast(pa.binary())
        self._sum += sum(int.from_bytes(hashlib.sha256(row).digest()) for row in rows.to_pylist())

    def __str__(self) -> str:
        return hashlib.sha256(repr((self._headers, self._sum)).encode()).hexdigest()


class Database:
    """Everything that is read through one of these is as it stood at one moment."""

    def __init__(self, address: Address) -> None:
        self._address = address
        self._snapshot: Snapshot | None = None
        self._read: dict[str, TextTable] = {}  # by query
        self._queries = count(1)  # numbered, for their names
        self._given_up = False

    def tables(self) -> list[str]:
        """Of a file, whose usual schema is main."""

        def listed(snapshot: Snapshot) -> list[str]:
            return [
                f"{schema}.{table}".removeprefix("main.")
                for schema in snapshot.schemas()
                for table in snapshot.tables(schema)
            ]

        return self._within(SourceEntry().timeout, self._address.name, listed)

    def hold(self, entries: Sequence[tuple[str, SourceEntry]]) -> None:
        """Keep a server from emptying or replacing any source. A reload that is under way is waited for."""

        def hold(snapshot: Any) -> None:  # of the loop's source
            snapshot.hold(self._query(snapshot, source, entry)[1])

        start = time.monotonic()
        while self._address.backend in ("postgresql", "mysql"):
            try:
                for source, entry in entries:
                    self._within(entry.timeout, f"sources.{source}, from {self._address.name}", hold)
                return
            except Reloading:
                if time.monotonic() - start > entry.timeout:
                    raise
                self.close()
                time.sleep(RETRY_SECONDS)

    def read(self, source: str, entry: SourceEntry, scratch: Path) -> TextTable:
        def read(snapshot: Snapshot) -> TextTable:
            label, query, ordered = self._query(snapshot, source, entry)
            if query not in self._read:
                label = label or f"query {next(self._queries)}"
                name = f"{self._address.name} [{label}]"
                headers, batches = snapshot.rows(query, entry.timeout)
                limits.check_columns(name, len(headers))
                fingerprint = Fingerprint(headers)
                text = write_batches(name, headers, numbered(self._watched(batches, fingerprint)), scratch)
                self._read[query] = replace(text, sha256=str(fingerprint), epoch=NO_EPOCH, ordered=ordered)
            return self._read[query]

        return self._within(entry.timeout, f"sources.{source}, from {self._address.name}", read)

    def close(self) -> None:
        if self._snapshot:
            wait([_in_background(self._snapshot.close)], GRACE_SECONDS)
        self._snapshot = None

    def _watched(self, batches: Iterable[list[Any]], fingerprint: Fingerprint) -> Iterator[list[Any]]:
        for columns in batches:
            if self._given_up:
                raise DataError("given up")
            fingerprint.add(columns)
            yield columns

    def _query(self, snapshot: Snapshot, source: str, entry: SourceEntry) -> tuple[str, str, bool]:
        """The table's name if there is one, the query for the rows, and whether it fixes their order."""
        if entry.query:
            query = entry.query.strip().rstrip(";")
            return "", query, bool(ORDER_BY.search(WINDOW.sub("", query)))
        listed, schema, wanted = snapshot.tables(None), None, entry.table or source
        if entry.table is None and len(listed) == 1:
            wanted = listed[0]
        if wanted not in listed and "." in wanted:
            schema, _, wanted = wanted.rpartition(".")
            schema = _named("schema", schema, snapshot.schemas())
            listed = snapshot.tables(schema)
        table = _named("table", wanted, listed)
        return ".".join(filter(None, [schema, table])), *snapshot.select_all(schema, table)

    def _within(self, seconds: float, place: str, work: Callable[[Snapshot], Result]) -> Result:
        """The time is kept here, since a server that has hung keeps none."""

        def connected() -> Result:
            self._snapshot = self._snapshot or open_snapshot(self._address)
            return work(self._snapshot)

        future = _in_background(connected)
        try:
            wait([future], seconds)
        finally:  # Ctrl-C ends the wait too
            self._given_up = not future.done()
            if self._given_up and self._snapshot:
                _in_background(self._snapshot.interrupt)
                wait([future], GRACE_SECONDS)
        if self._given_up:
            raise DataError(f"{place}: not read within timeout = {seconds:g} seconds. Is the server well?")
        error = future.exception()
        if isinstance(error, OSError) and error.errno and self._snapshot:  # the scratch file's disk
            raise error
        if isinstance(error, Exception):
            fault = explained(error, connected=self._snapshot is not None)
            raise type(fault)(self._address.without_secrets(f"{place}: {str(fault).rstrip('.')}."))
        return future.result()
