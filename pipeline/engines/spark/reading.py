"""Spark reading a source for itself, as `line` and text columns c0, c1, … like DuckDB's scan."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from uuid import uuid4

from ...core.engine import EngineError
from ...core.text_table import LINE_COLUMN, TextTable
from .expressions import string
from .workspace import Workspace

# Spark passes over other names, or takes them for patterns or for compressed files.
PLAIN_NAME = re.compile(r"[^\W_][\w .-]*\.(csv|tsv|txt|parquet)", re.IGNORECASE)
QUOTED_IN_A_LIST = r"""(?i)[\[\]{}(),:='"\\]|^\s|\s$|^(null)?$"""  # by DuckDB


def _spark_path(path: Path, scratch: Path) -> str:
    if not PLAIN_NAME.fullmatch(path.name):
        link = scratch / uuid4().hex
        link.symlink_to(path)
        path = link
    return "file:" + re.sub(r"([*?\[\]{}\\])", r"\\\1", path.as_posix())


def _number_text(value: str) -> str:
    """As readers.cells.cell_text writes a number."""
    short = rf"regexp_replace(format_string('%.15g', {value}), '(\\.\\d*?)0*(e.*)?$', '$1$2')"
    short = rf"regexp_replace(regexp_replace({short}, '\\.(e|$)', '$1'), '(\\.\\d{{3}})$', '$10')"
    return (
        f"case when isnan({value}) then '' when {value} = rint({value}) and abs({value}) < 1e18 "
        f"then cast(cast({value} as bigint) as string) else {short} end"
    )


def _cell(column: str, spark_type: str, arrow_type: Any = None) -> str:
    """A typed column as text. `arrow_type` is what a Parquet file itself says of it."""
    if re.match(r"array<(string|\w*char)", spark_type):  # Spark's own text has no quotes
        quoted = r"""concat("'", regexp_replace(item, r"(['\\])", r"\\$1"), "'")"""
        items = f"transform({column}, item -> if(rlike(item, {string(QUOTED_IN_A_LIST)}), {quoted}, item))"
        return f"concat('[', array_join({items}, ', ', 'NULL'), ']')"
    # A whole decimal may be an identifier too long for a double.
    if spark_type in ("float", "double") or re.fullmatch(r"decimal\(\d+,[1-9]\d*\)", spark_type):
        return _number_text(
            f"cast(cast({column} as string) as double)" if spark_type == "float" else f"double({column})"
        )
    if str(arrow_type).startswith("timestamp") and spark_type != "timestamp_ntz":
        # The time of day in the file's own zone, whatever the session's.
        micros = (
            f"cast(floor({column} / 1000) as bigint)" if spark_type == "bigint" else f"unix_micros({column})"
        )
        column = f"timestampadd(microsecond, {micros}, timestamp_ntz '1970-01-01')"
        column = f"convert_timezone('UTC', {string(arrow_type.tz or 'UTC')}, {column})"
    return f"cast({column} as string)"


def _as_text(frame: Any, positions: Sequence[int], arrow_types: Sequence[Any] = ()) -> list[Any]:
    from pyspark.sql import functions as f

    types = [spark_type for _, spark_type in frame.dtypes]
    return [
        f.expr(_cell(f"c{i}", types[i], arrow_types[i] if arrow_types else None)).alias(f"c{i}")
        for i in positions
    ]


def _check_size(text: TextTable, sizes: set[int]) -> None:
    """The path may lead the executors to a file other than the one that the driver checked."""
    if sizes - {text.path.stat().st_size, None}:
        raise EngineError("Spark finds a different file at that path.")


def _numbered(space: Workspace, rows: Any, first_line: int) -> tuple[Any, int, set[int]]:
    """Number rows in the order of `block`, and as they lie within each. Only the blocks' sizes are fetched."""
    from pyspark.sql import functions as f

    stored = space.store(rows.withColumn("id", f.monotonically_increasing_id()))
    blocks = stored.groupBy("block").agg(f.min("id"), f.count("*"), f.max("size")).collect()
    shifts, line = [], first_line
    for block, first_id, count, _ in sorted(blocks):
        shifts.append(f"{block}L, {line - first_id}L")
        line += count
    number = f"id + map({', '.join(shifts)})[cast(block as bigint)]" if shifts else "id"
    cells = [name for name in rows.columns if name not in ("block", "size")]
    return stored.selectExpr(f"{number} as line", *cells), line - first_line, {size for *_, size in blocks}


def read_catalogue(space: Workspace, text: TextTable, positions: Sequence[int]) -> tuple[Any, int]:
    """The rows and their number. They are stored, so that every step sees the table as it was at one moment."""
    from pyspark.sql import functions as f

    table = space.spark.table(text.name).toDF(*(f"c{i}" for i in range(len(text.own_headers))))
    rows = table.select(
        f.spark_partition_id().alias("block"), f.lit(0).alias("size"), *_as_text(table, positions)
    )
    return _numbered(space, rows, 1)[:2]


def read_csv(space: Workspace, text: TextTable, positions: Sequence[int], scratch: Path) -> tuple[Any, int]:
    reader = space.spark.read.schema(", ".join(f"c{i} string" for i in range(len(text.own_headers))))
    file = reader.csv(
        _spark_path(text.path, scratch), sep=text.delimiter, escape='"', header=True, mode="FAILFAST"
    )
    place = ["_metadata.file_block_start as block", "_metadata.file_size as size"]
    rows, count, sizes = _numbered(space, file.selectExpr(*place, *(f"c{i}" for i in positions)), 2)
    _check_size(text, sizes)
    return rows, count


def read_parquet(
    space: Workspace, text: TextTable, positions: Sequence[int], scratch: Path
) -> tuple[Any, int]:
    import pyarrow.parquet as pq

    file = space.spark.read.parquet(_spark_path(text.path, scratch))
    [(count, size)] = file.selectExpr("count(*)", "max(_metadata.file_size)").collect()
    _check_size(text, {size})
    if text.format == "converted":
        return file.selectExpr(f"{LINE_COLUMN} as line", *(f"c{i}" for i in positions)), count
    rows = file.selectExpr("*", "_metadata.row_index + 1")
    rows = rows.toDF(*(f"c{i}" for i in range(len(text.own_headers))), "line")
    return rows.select("line", *_as_text(rows, positions, pq.read_schema(text.path).types)), count
