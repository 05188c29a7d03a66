"""Spark reads files for itself, with the cells and the line numbers that DuckDB finds."""

import datetime
from contextlib import closing
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from midyear import DataError
from midyear.core.text_table import TextTable
from midyear.engines.spark import engine as spark_engine
from midyear.engines.spark import reading
from midyear.settings.engine import EngineSection

pytestmark = pytest.mark.spark


@pytest.fixture
def engine(spark, tmp_path, monkeypatch):
    """It cuts files into many blocks, and may not fall back on the driver."""
    monkeypatch.setattr(spark_engine, "MOST_BYTES_SENT", 0)
    settings = EngineSection(spark={"spark.sql.files.maxPartitionBytes": "3000"})
    with closing(spark_engine.SparkEngine(spark, tmp_path, settings)) as started:
        yield started


def scanned(engine, path, headers, format, **options):
    text = TextTable(path.name, tuple(headers), path, format, "", **options)
    engine.scan("raw.file", [text], range(len(headers)))
    return engine.fetch("select * exclude (file_index) from raw.file order by line")


def test_lines_are_true_across_the_blocks_of_a_file(engine, tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("id,note\n" + "".join(f"{line},{'x' * (line % 7 + 1)}\n" for line in range(2, 2002)))
    assert scanned(engine, path, ["id", "note"], "csv") == [
        (line, str(line), "x" * (line % 7 + 1)) for line in range(2, 2002)
    ]


@pytest.mark.parametrize("name", ["cases.csv", "_cases [1], 10:30.gz", "a {b}*/100% é.csv"])
def test_cells_are_read_as_written(engine, tmp_path, name):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes('\ufeffa;b\r\n007; x \r\n"x;""y""";C:\\\r\n#1;NULL\r\n"é\\";\r\n'.encode())
    assert scanned(engine, path, "ab", "csv", delimiter=";") == [
        (2, "007", " x "),
        (3, 'x;"y"', "C:\\"),
        (4, "#1", "NULL"),
        (5, "é\\", None),
    ]


def test_parquet_rows_are_numbered_across_row_groups(engine, tmp_path):
    path = tmp_path / "cases.parquet"
    pq.write_table(pa.table({"row.number": range(1, 3001)}), path, row_group_size=500)
    assert scanned(engine, path, ["row.number"], "parquet") == [(row, str(row)) for row in range(1, 3001)]


def test_typed_parquet_cells_read_as_a_person_would_write_them(engine, tmp_path):
    late = datetime.datetime(2020, 12, 31, 23, 30)
    cells = [
        (pa.array([7.0]), "7"),
        (pa.array([0.1 + 0.2]), "0.3"),
        (pa.array([1.234]), "1.2340"),
        (pa.array([1e-10]), "1e-10"),
        (pa.array([float("nan")]), ""),
        (pa.array([0.1], pa.float32()), "0.1"),
        (pa.array([Decimal("12.00")]), "12"),
        (pa.array([True]), "true"),
        (pa.array([datetime.date(1500, 3, 1)]), "1500-03-01"),
        (pa.array([late], pa.timestamp("us")), "2020-12-31 23:30:00"),
        (pa.array([late], pa.timestamp("ns")), "2020-12-31 23:30:00"),
        (pa.array([late], pa.timestamp("us", "America/Toronto")), "2020-12-31 18:30:00"),
        (pa.array([[1, 2]]), "[1, 2]"),
        (
            pa.array([["C50", None, "Flu, avian", "Crohn's", "a\\b"]]),
            r"[C50, NULL, 'Flu, avian', 'Crohn\'s', 'a\\b']",
        ),
        (pa.array([[]], pa.list_(pa.string())), "[]"),
        (pa.array([None], pa.list_(pa.string())), None),
    ]
    path, headers = tmp_path / "cases.parquet", [f"column {i}" for i in range(len(cells))]
    pq.write_table(pa.table([array for array, _ in cells], names=headers), path)
    assert scanned(engine, path, headers, "parquet") == [(1, *(text for _, text in cells))]


@pytest.mark.parametrize("on_workers", ["missing.csv", "stale.csv"])
def test_a_file_that_the_workers_lack_is_sent_only_if_small(engine, tmp_path, monkeypatch, on_workers):
    path = tmp_path / "cases.csv"
    path.write_text("a,b\n1,2\n")
    (tmp_path / "stale.csv").write_text("a,b\n10,20\n")
    monkeypatch.setattr(reading, "_spark_path", lambda *_: str(tmp_path / on_workers))
    with pytest.raises(DataError, match="Spark cannot read cases.csv.*same path"):
        scanned(engine, path, "ab", "csv")
    monkeypatch.setattr(spark_engine, "MOST_BYTES_SENT", 100)
    assert scanned(engine, path, "ab", "csv") == [(2, "1", "2")]
