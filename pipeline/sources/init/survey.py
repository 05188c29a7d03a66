"""A first look at the files in a folder that has no config yet."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.errors import MidyearError
from ...readers.address import of_file
from ...readers.database import file_backend
from ...readers.find import SUFFIXES, expand, is_about_data
from ...readers.layout import IsKnown, is_record
from ...readers.packed import unpacked
from ...readers.reader import Reader
from ...readers.workbook import sheet_names
from ...settings.project import SOURCE_NAMES
from ...settings.sources import SourceEntry
from ..text.scans import scan
from .across import has_dates_across
from .dictionary import dictionary_of
from .names import kinds_in, series_of, sex_in
from .recipes import is_publishers_header, positions_in, recognise
from .sample import Sample

NOT_DATA = ("output", "sql", "venv")


def _may_be_table(file: Path) -> bool:
    return not is_about_data(file.name) and (file.name.lower().endswith(SUFFIXES) or not file.suffix)


class Survey:
    def __init__(self, folder: Path, is_known: IsKnown, engine: Engine, scratch: Path) -> None:
        self.unreadable: list[str] = []
        self._numbers, self._reader = count(), Reader()
        self._folder, self._is_known, self._engine, self._scratch = folder, is_known, engine, scratch

    def samples(self) -> Iterator[Sample]:
        """One for each table. A folder of files with the same headers is one table."""
        with closing(self._reader):
            for path in sorted(self._folder.iterdir()):
                if path.name in NOT_DATA or path.name.startswith("."):
                    continue
                found = [
                    sample
                    for file in sorted(filter(_may_be_table, expand(path)))
                    for sample in self._in(file)
                ]
                plain = [sample for sample in found if list(sample.reading) == ["path"]]
                is_alike = len({(s.text.headers, repr(recognise(s)), sex_in(s.name)) for s in plain}) == 1
                is_alike &= path.name.lower() in SOURCE_NAMES or len({series_of(s.name) for s in plain}) == 1
                is_alike &= len({kind for s in plain for kind in kinds_in(s.name)[:1]}) <= 1
                if path.is_dir() and is_alike and len(plain) == len(found) == len(expand(path)):
                    table = f"raw.sample_{next(self._numbers)}"
                    self._engine.create(
                        table, union_all([f"select * from {s.table}" for s in found]), view=True
                    )
                    yield replace(found[0], reading={"path": path.name}, table=table)
                else:
                    yield from found

    def _in(self, file: Path) -> Iterator[Sample]:
        name = file.relative_to(self._folder).as_posix()
        try:
            headers, codes = dictionary_of(file)
            files = list(unpacked(file, name, None, None, self._scratch))
            for plain, inner in files:
                reading: dict[str, Any] = {"path": name}
                if len(files) > 1:
                    reading["member"] = inner.removeprefix(f"{name}/")
                if headers:
                    reading["header"] = headers
                elif positions := positions_in(plain):
                    reading["positions"] = positions
                for part in self._parts(plain, inner):
                    yield from self._sample(plain, inner, reading | part, codes)
        except (MidyearError, OSError) as error:
            if file.suffix:
                self.unreadable.append(str(error) if name in str(error) else f"{name} cannot be read.")

    def _parts(self, file: Path, name: str) -> list[dict[str, str]]:
        if backend := file_backend(file):
            return [
                {"table": table} for table in self._reader.database(of_file(backend, file, name)).tables()
            ]
        sheets = sheet_names(file, name)
        return [{"sheet": sheet} for sheet in sheets] if len(sheets) > 1 else [{}]

    def _sample(
        self, file: Path, name: str, reading: dict[str, Any], codes: dict[str, dict[str, str]]
    ) -> Iterator[Sample]:
        entry = SourceEntry(**{key: value for key, value in reading.items() if key != "member"})

        def opened(is_known: IsKnown) -> Sample:
            [text] = self._reader.in_file(file, name, "", entry, is_known, self._scratch)
            table = f"raw.sample_{next(self._numbers)}"
            scan(self._engine, table, {0: text}, range(len(text.headers)))
            return Sample(reading, text, self._engine, table, codes)

        try:
            sample = opened(self._is_known)
        except MidyearError as error:
            if "sheet" in reading and "is empty" in str(error):
                return
            raise
        # Among titles, a publisher's header may have none of the usual names.
        if sample.text.notes and not recognise(sample) and recognise(other := opened(is_publishers_header)):
            sample = other
        if (
            not is_record(sample.text.headers)
            or any(map(self._is_known, sample.text.headers))
            or recognise(sample)
            or has_dates_across(sample)
        ):
            yield sample
        elif "sheet" not in reading:
            self.unreadable.append(
                f"{sample.text.name} has no header that Midyear knows. Give it an entry, or leave it."
            )
