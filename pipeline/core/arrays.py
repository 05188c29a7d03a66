"""Arrow arrays of numbers to NumPy's and back. Arrow's own conversions would import pandas, a quarter of a second."""

from typing import Any


def as_arrow(values: Any) -> Any:
    """A value that is not finite becomes NULL."""
    import numpy as np
    import pyarrow as pa

    values = np.ascontiguousarray(values)
    valid = np.packbits(np.isfinite(values), bitorder="little")
    kind = pa.from_numpy_dtype(values.dtype)
    return pa.Array.from_buffers(kind, len(values), [pa.py_buffer(valid), pa.py_buffer(values)])


def as_numpy(array: Any) -> Any:
    """NULL becomes NaN."""
    import numpy as np

    kind = np.dtype(str(array.type))
    if not len(array):
        return np.empty(0, kind)
    if hasattr(array, "chunks"):
        return np.concatenate([as_numpy(chunk) for chunk in array.chunks])
    valid, data = array.buffers()
    rows = slice(array.offset, array.offset + len(array))
    values = np.frombuffer(data, kind, rows.stop)[rows]
    if not array.null_count:
        return values
    return np.where(np.unpackbits(np.frombuffer(valid, np.uint8), bitorder="little")[rows], values, np.nan)
