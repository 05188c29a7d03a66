"""What SQLite, DuckDB and Parquet files may hold, by their own documentation."""

import os
import shutil
import sqlite3
from contextlib import closing

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from midyear import DataError
from midyear.readers import limits, snapshots
from midyear.readers.database import Database
from midyear.sources.values import parse_dates

POPULATION = "year,population\n2020,1000"


def counted(project, config=""):
    return (
        project.write(config, population=POPULATION).run("crude_rates").value("select cases from crude_rates")
    )


@pytest.fixture
def read_only(project, tmp_path, monkeypatch):
    """A copy of a database in WAL mode, with one case in the main file and two in the log."""
    folder = project.folder / "cases"
    folder.mkdir()
    if os.geteuid() == 0:  # who may write anywhere
        access = os.access
        monkeypatch.setattr(
            snapshots.os, "access", lambda path, *rest: path != folder and access(path, *rest)
        )

    def copy(*endings):
        with closing(sqlite3.connect(tmp_path / "a.db")) as db:
            db.executescript("""
                pragma journal_mode = wal;
                create table cases as select 2020 as year;
                pragma wal_checkpoint;
                insert into cases values (2020), (2020)""")
            for ending in endings:
                shutil.copy(tmp_path / f"a.db{ending}", folder)
        folder.chmod(0o555)
        return folder

    yield copy
    folder.chmod(0o755)


@pytest.mark.parametrize(("endings", "cases"), [([""], 1), (["", "-wal"], 3), (["", "-wal", "-shm"], 3)])
def test_sqlite_in_wal_mode_in_a_read_only_folder(project, read_only, endings, cases):
    folder = read_only(*endings)
    before = {path: path.read_bytes() for path in folder.iterdir() if not path.name.endswith("-shm")}
    assert counted(project, 'sources.cases.path = "cases/a.db"') == cases
    assert len(list(folder.iterdir())) == len(endings)
    assert before == {path: path.read_bytes() for path in before}


def test_a_file_that_cannot_be_locked_must_not_change(project, read_only, monkeypatch):
    folder, query = read_only("", "-wal"), Database._query

    def list_then_write(*arguments):
        os.utime(folder / "a.db-wal", (0, 0))
        return query(*arguments)

    monkeypatch.setattr(Database, "_query", list_then_write)
    with pytest.raises(DataError, match="being reloaded or changed"):
        counted(project, 'sources.cases.path = "cases/a.db"')


@pytest.mark.parametrize("kind", ["date", "timestamp", "timestamptz", "timestamp_ns", "timestamp_s"])
def test_an_end_at_infinity_is_no_end(project, kind):
    with duckdb.connect(project.folder / "cases.duckdb") as db:
        db.execute(f"""create table t as select date '2020-03-01' as event_date, cast(e as {kind}) as end_date
            from (values ('infinity'), ('2020-03-05 12:00:00'), (null)) as ends(e)""")
    project.write(population=POPULATION).run("staging.cases")
    assert project.rows("select end_date::text from staging.cases order by 1") == [
        ("2020-03-05",),
        (None,),
        (None,),
    ]


@pytest.mark.parametrize("name", ["registry.duckdb", "My registry.2020.duckdb"])
def test_a_view_may_name_its_catalogue(project, name):
    with duckdb.connect(project.folder / name) as db:
        [(catalogue,)] = db.execute("select current_database()").fetchall()
        db.execute(f'create table t as select 2020 as year; create view cases as from "{catalogue}".main.t')
    assert counted(project, f'sources.cases.path = "{name}"') == 1


@pytest.mark.parametrize("name", ["registry", "memory", "Main", "temp", "system", "source"])
def test_a_file_may_be_named_like_a_schema_or_a_catalogue(project, name):
    with duckdb.connect(project.folder / "a.duckdb") as db:
        db.execute("create schema registry; create table registry.t as select 2020 as year")
    (project.folder / "a.duckdb").rename(project.folder / f"{name}.duckdb")
    assert counted(project, f'sources.cases = {{ path = "{name}.duckdb", query = "from registry.t" }}') == 1


@pytest.mark.parametrize("date_format", [None, "%d/%m/%Y"])
def test_a_date_of_zeros_is_missing_and_one_with_some_zeros_is_wrong(date_format):
    labels = ["0000-00-00", "0000-00-00 00:00:00", "00/00/0000", "2020-03-00", "0000-01-01"]
    states = [parsed.state for parsed in parse_dates(labels, date_format=date_format)]
    assert states == ["unknown", "unknown", "unknown", "bad", "bad"]


def test_infinity_as_spark_reads_it_from_parquet():
    labels = ["+5881580-07-11", "+294247-01-10 04:00:54.775807"]
    assert [parsed.state for parsed in parse_dates(labels, open_ended=True)] == ["unknown", "unknown"]
    assert [parsed.state for parsed in parse_dates(labels)] == ["bad", "bad"]


def test_parquet_that_stands_for_too_many_rows(project, monkeypatch):
    pq.write_table(pa.table({"year": pa.repeat(2020, 50_000)}), project.folder / "cases.parquet")
    assert counted(project) == 50_000
    monkeypatch.setattr(limits, "PARQUET_FREE_ROWS", 1000)
    with pytest.raises(DataError, match="cases.parquet has 50,000 rows, and the limit"):
        counted(project)


def test_parquet_that_unpacks_too_far(project, monkeypatch):
    rows = pa.table({"year": [2020], "notes": ["x" * 2_000_000]})
    pq.write_table(rows, project.folder / "cases.parquet", compression="zstd", write_statistics=False)
    monkeypatch.setattr(limits, "PACKED_FREE_BYTES", 1000)
    with pytest.raises(DataError, match="cases.parquet unpacks to over 500 times"):
        counted(project)
