"""How DuckDB reads a file as text with line numbers."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from ...core.engine import Engine
from ...core.errors import ConfigError
from ...core.names import literal, table_ident
from ...core.text_table import LINE_COLUMN, TextTable, is_large, needs_blocks
from . import parsing
from .paths import pattern_literal

WITH_TIME = r"^\d{4}-\d\d-\d\d[T ]\d\d?:\d\d"
PLAUSIBLE = "between date '1800-01-01' and date '2199-12-31'"
Fill = Callable[[str, str, Iterable[Any]], None]  # DuckEngine.fill


def select(
    engine: Engine,
    texts: Sequence[TextTable],
    positions: Sequence[int],
    dates: Sequence[int],
    *,
    held_in: str,
    fill: Fill,
) -> str:
    """The SELECT behind Engine.scan. Whatever is slow to read again goes into the table `held_in`."""
    kind = texts[0].format
    if kind == "csv":
        return _csv(engine, texts, positions, dates, held_in, fill)
    if kind == "parquet":
        cells = ["file_row_number + 1 as line", *(f"cast(#{i + 1} as varchar) as c{i}" for i in positions)]
        options = "file_row_number = true, hive_partitioning = false"
    elif kind == "converted":
        cells = [f"{LINE_COLUMN} as line", *(f"c{i}" for i in positions)]
        options = "hive_partitioning = false"
    else:
        raise ConfigError(f"The catalogue table {texts[0].name} can only be read with --engine spark.")
    paths = ", ".join(pattern_literal(text.path) for text in texts)
    rows = f"{', '.join(cells)} from read_parquet([{paths}], {options})"
    if len(texts) == 1:
        return f"select 0 as file_index, {rows}"
    engine.create(held_in, f"select cast(file_index as integer) as file_index, {rows}")
    return f"select * from {table_ident(held_in)}"


def _csv(
    engine: Engine,
    texts: Sequence[TextTable],
    positions: Sequence[int],
    dates: Sequence[int],
    held_in: str,
    fill: Fill,
) -> str:
    """A parallel scan has no line numbers, but a table keeps the order of its rows."""
    text, large = texts[0], is_large(texts)
    _, last = text.last_row or (0, [])
    # Arrow tries a column as dates if the last record speaks for that.
    typed = {i for i in dates if large and last and re.fullmatch(r"(\d{4}-\d\d-\d\d)?", last[i])}
    keys: parsing.Keys = {i: {} for i in positions if large and i in text.labelled}
    is_numbered = len(texts) > 1 or not all(isinstance(block.lines, range) for block in text.blocks)
    numbers = ["file_index", "line"] if is_numbered else []
    while large or needs_blocks(texts):
        try:
            batches = parsing.parsed(texts, positions, typed, keys, is_numbered, engine.threads)
            fill(
                held_in, _held(numbers, positions, dates, typed, _parsed(positions, {*typed, *keys})), batches
            )
            break
        except parsing.OnlyText as error:
            typed.discard(error.args[0])
            keys.pop(error.args[0], None)
    else:
        engine.create(held_in, _held(numbers, positions, dates, typed, _reader(text)))
    first_line = text.blocks[0].first_line if text.blocks else 2
    place = ", ".join(numbers) or f"0 as file_index, rowid + {first_line} as line"
    columns = [place, *(f"c{i}" for i in positions if i not in dates and i not in keys)]
    for i, labels in keys.items():
        listed = literal(json.dumps(list(labels)))  # one long text is far quicker to plan than a list
        columns.append(f"""held.c{i} as key{i}, from_json({listed}, '["varchar"]') as labels{i}""")
        columns.append(f"nullif(labels{i}[key{i}], '') as c{i}")
    for i in dates:
        day, rest = _split_typed(engine, held_in, f"held{i}") if i in typed else (f"held{i}", f"other{i}")
        whole = f"cast(day{i} as varchar)" if i in typed else f"concat(day{i}, time{i})"
        columns.append(f"{day} as day{i}, {rest} as rest{i}, coalesce(rest{i}, {whole}) as c{i}")
    return f"select {', '.join(columns)} from {table_ident(held_in)} as held"


def _split_typed(engine: Engine, table: str, day: str) -> tuple[str, str]:
    """SQL for a column's plausible dates, and for the text of its other cells. Most columns have none."""
    plausible = f"{day} {PLAUSIBLE}"
    if not engine.fetch(f"select 1 from {table_ident(table)} where ({plausible}) is not true limit 1"):
        return day, "cast(null as varchar)"
    return f"if({plausible}, {day}, null)", f"if({plausible}, null, coalesce(cast({day} as varchar), ''))"


def _reader(text: TextTable) -> str:
    fields = [f"c{i}: 'varchar'" for i in range(len(text.own_headers))]
    return (
        f"read_csv({pattern_literal(text.path)}, auto_detect = false, header = false, skip = 1, "
        f"delim = {literal(text.delimiter)}, quote = '\"', escape = '\"', columns = {{{', '.join(fields)}}}, "
        "compression = 'none', hive_partitioning = false)"
    )


def _parsed(positions: Sequence[int], not_text: Collection[int]) -> str:
    """Arrow's records, with NULL for a blank as in DuckDB's reader."""
    blanks = ", ".join(f"nullif(c{i}, '') as c{i}" for i in positions if i not in not_text)
    return f"(select * replace ({blanks}) from loading)" if blanks else "loading"


def _held(
    numbers: Sequence[str], positions: Sequence[int], dates: Sequence[int], typed: Collection[int], rows: str
) -> str:
    casts, held = ["*"], [f"c{i}" for i in positions if i not in dates] + list(numbers)
    for i in dates:
        if i in typed:
            held.append(f"c{i} as held{i}")
            continue
        casts += [f"{_iso_day(f'c{i}')} as cast{i}", f"cast{i} {PLAUSIBLE} as is_iso{i}"]
        held += [
            f"if(is_iso{i}, cast{i}, null) as held{i}",
            f"if(is_iso{i}, null, coalesce(c{i}, '')) as other{i}",
            f"if(is_iso{i} and strlen(c{i}) > 10, c{i}[11:], null) as time{i}",
        ]
    return f"select {', '.join(held) or 'true'} from (select {', '.join(casts)} from {rows})"


def _iso_day(cell: str) -> str:
    """The day of a year-first date or timestamp, as written. A cast that fails is slow, so it comes last."""
    return f"""case
        when strlen({cell}) = 10 and contains({cell}, '-') and {cell} between '1' and '3' then try_cast({cell} as date)
        when strlen({cell}) > 14 and regexp_matches({cell}, {literal(WITH_TIME)}) then try_cast({cell}[:10] as date)
    end"""
