"""Parquet files."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core.errors import DataError
from ..core.text_table import TextTable
from . import limits
from .cells import column_text
from .convert import numbered, write_batches
from .layout import IsKnown

if TYPE_CHECKING:
    import pyarrow as pa


def _needs_converting(kind: "pa.DataType") -> bool:
    """Engines write the code 7 as 7.0 if it is a float, and move a timestamp to their own time zone."""
    import pyarrow as pa

    return bool(pa.types.is_floating(kind) or pa.types.is_decimal(kind) or getattr(kind, "tz", None))


def _check_size(name: str, footer: Any, size: int) -> None:
    """A few kilobytes can stand for billions of rows."""
    if footer.num_rows > (most := max(limits.PARQUET_FREE_ROWS, limits.PARQUET_ROWS_PER_BYTE * size)):
        raise DataError(
            f"{name} has {footer.num_rows:,} rows, and the limit for a file of its size is {most:,}."
        )
    unpacked = sum(footer.row_group(i).total_byte_size for i in range(footer.num_row_groups))
    if unpacked > max(limits.PACKED_FREE_BYTES, limits.PACKED_RATIO * size):
        raise DataError(f"{name} unpacks to over {limits.PACKED_RATIO} times its size, the limit.")


def open_parquet(path: Path, name: str, is_known: IsKnown, scratch: Path) -> TextTable:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with path.open("rb") as stream:
            file = pq.ParquetFile(stream)
            schema = file.schema_arrow
            limits.check_columns(name, len(schema))
            _check_size(name, file.metadata, path.stat().st_size)
            if any(is_known(field.name) and _needs_converting(field.type) for field in schema):
                batches = (list(map(column_text, batch.columns)) for batch in file.iter_batches())
                return write_batches(name, schema.names, numbered(batches), scratch)
    except pa.ArrowNotImplementedError as error:
        raise DataError(f"{name} uses a part of Parquet that pyarrow cannot read: {error}") from error
    except (pa.ArrowException, OSError, ValueError) as error:
        if getattr(error, "errno", None):  # the disk's fault, and not the file's
            raise
        raise DataError(f"{name} is a Parquet file that is damaged or cut short.") from error
    return TextTable(name, tuple(schema.names), path, "parquet", "", types=tuple(map(str, schema.types)))
