import pytest

from midyear.core.names import header_key
from midyear.engines.duckdb.engine import DuckEngine
from midyear.readers.reader import Reader
from midyear.settings.engine import EngineSection
from midyear.settings.sources import SourceEntry

KNOWN = {"year", "area", "age", "sex", "count", "eventdate", "seen"}


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    return DuckEngine(tmp_path_factory.mktemp("engine"), EngineSection())


@pytest.fixture
def read(tmp_path, engine):
    """Opens a file, and gives its table and the (line, *cells) rows that the engine sees."""

    def read(content, name="cases.csv", **options):
        path = tmp_path / name
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        entry, scratch = SourceEntry(**options), tmp_path / "scratch"
        [table] = Reader().in_file(
            path, name, "cases", entry, lambda cell: header_key(cell) in KNOWN, scratch
        )
        engine.scan("main.scanned", [table], range(len(table.headers)))
        rows = engine.fetch("select * exclude (file_index) from main.scanned order by line")
        engine.drop("main.scanned")
        return table, [(line, *(cell or "" for cell in cells)) for line, *cells in rows]

    return read
