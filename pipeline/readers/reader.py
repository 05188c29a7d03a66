"""Opening what a source's entry names. An engine that can read more for itself has its own Reader."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..core.errors import ConfigError, DataError
from ..core.text_table import TextTable
from ..settings import CONFIG_FILE
from ..settings.sources import SourceEntry
from .address import Address, of_file, parse_address
from .database import Database, file_backend
from .files import open_table, sha256_of
from .find import find_files
from .layout import IsKnown
from .packed import unpacked


class Reader:
    def __init__(self) -> None:
        self.files_read: set[Path] = set()
        self._databases: dict[Address, Database] = {}

    def hold(self, folder: Path, sources: Mapping[str, Sequence[SourceEntry]]) -> None:
        """Before anything is read, so that no table is reloaded while another is being read."""
        shared = defaultdict(list)
        for source, entry in ((name, e) for name in sources for e in sources[name] if e.database):
            shared[parse_address(str(entry.database), folder, source)].append((source, entry))
        for address, entries in shared.items():
            self.database(address).hold(entries)

    def tables(
        self, folder: Path, source: str, entry: SourceEntry, is_known: IsKnown, scratch: Path
    ) -> list[TextTable]:
        setting = f"{CONFIG_FILE}: sources.{source}"
        if entry.database is not None:
            address = parse_address(entry.database, folder, source)
            self.files_read.add(Path(address.url.database or ""))
            return [self.database(address).read(source, entry, scratch)]
        paths = find_files(folder, source, entry.path)
        if entry.table and not entry.path and not (paths and file_backend(paths[0])):
            return [self.catalogue_table(source, entry)]
        if not paths and entry.model_fields_set:
            raise ConfigError(f"{setting} has no path or database, and no file has that name.")
        self.files_read.update(path.resolve() for path in paths)
        texts: list[TextTable] = []
        is_known = cache(is_known)
        for path in paths:
            name = (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
            texts += self.in_file(path, name, source, entry, is_known, scratch, *texts[-1:])
        return texts

    def in_file(
        self,
        path: Path,
        name: str,
        source: str,
        entry: SourceEntry,
        is_known: IsKnown,
        scratch: Path,
        earlier: TextTable | None = None,
    ) -> Iterator[TextTable]:
        try:
            for plain, inner in unpacked(path, name, source, entry.member, scratch):
                if backend := file_backend(plain):
                    yield self.database(of_file(backend, plain, inner)).read(source, entry, scratch)
                    continue
                if entry.table or entry.query:
                    raise ConfigError(
                        f"{inner} is not a SQLite or DuckDB file, so it takes no `table` or `query`."
                    )
                text = earlier = self.file(plain, inner, entry, is_known, scratch, earlier)
                is_compressed = plain != path and inner == name
                yield replace(text, sha256=sha256_of(path)) if is_compressed else text
        except OSError as error:
            raise DataError(f"{name} cannot be read: {error.strerror or error}.") from error

    def database(self, address: Address) -> Database:
        return self._databases.setdefault(address, Database(address))

    def file(
        self,
        path: Path,
        name: str,
        entry: SourceEntry,
        is_known: IsKnown,
        scratch: Path,
        earlier: TextTable | None,
    ) -> TextTable:
        return open_table(path, name, entry, is_known, scratch, earlier)

    def catalogue_table(self, source: str, entry: SourceEntry) -> TextTable:
        raise ConfigError(
            f"{CONFIG_FILE}: sources.{source}.table: the catalogue table {entry.table} can only be read by "
            "`midyear run --engine spark`. A database's table needs `database` or `path` too."
        )

    def close(self) -> None:
        """End the snapshots, which hold back a server's housekeeping."""
        while self._databases:
            self._databases.popitem()[1].close()
