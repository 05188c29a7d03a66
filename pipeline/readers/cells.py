"""Typed cells as the text that a person would have typed."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, time
from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyarrow as pa

_LIST_MARK = re.compile(r"""[][{},'"]""")


def cell_text(value: object) -> str:
    match value:
        case str():
            return value
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float() if value != value:
            return ""
        case float():
            if value.is_integer() and abs(value) < 1e18:
                return str(int(value))
            text = f"{value:.15g}"  # a spreadsheet's precision, which hides the residue of its arithmetic
            # A fourth decimal keeps 1.234 from being taken for a thousand and more.
            return text + "0" if text[-4:-3] == "." else text
        case Decimal():  # a whole one may be an identifier too long for a float
            is_whole = value.is_finite() and value == value.to_integral_value()
            return str(int(value)) if is_whole else cell_text(float(value))
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case list():
            items = (repr(v) if isinstance(v, str) and _LIST_MARK.search(v) else cell_text(v) for v in value)
            return f"[{', '.join(items)}]"
        case bytes() | memoryview():
            try:
                return bytes(value).decode()
            except UnicodeDecodeError:
                return value.hex()
    return str(value)


def values_text(values: Sequence[object]) -> "pa.Array":
    import pyarrow as pa

    kinds = set(map(type, values)) - {type(None)}
    if kinds == {int}:
        with suppress(OverflowError):
            return pa.array(values, pa.int64()).cast(pa.string())
    return pa.array(values if kinds <= {str} else list(map(cell_text, values)), pa.string())


def column_text(column: "pa.Array") -> "pa.Array":
    """A column of any type, so that one which nothing reads cannot stop a run."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_floating(column.type):
        column = column.cast(pa.string()).cast(pa.float64())  # a single's 0.1 is not a double's
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        distinct = pc.dictionary_encode(column)
        return values_text(distinct.dictionary.to_pylist()).take(distinct.indices)
    try:
        if pa.types.is_timestamp(column.type) or pa.types.is_date32(column.type):
            ticks = column.view(f"int{column.type.bit_width}")  # DuckDB's infinity is the largest that fits
            is_endless = pc.equal(ticks, 2 ** (column.type.bit_width - 1) - 1)
            return pc.if_else(is_endless, "infinity", column.cast(pa.string()))
        return column.cast(pa.string())
    except pa.ArrowException:
        return values_text(column.to_pylist())
