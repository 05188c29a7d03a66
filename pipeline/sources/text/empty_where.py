"""A `where` that keeps no row, and the values that it met."""

from ...core.engine import Engine
from ...core.errors import DataError
from ...core.names import table_ident
from ...core.resources import shipped_toml
from ...core.warning import RunWarning
from ..opening.source import Part, Source

MOST_SHOWN = 12
COMMON = shipped_toml("sql", "thresholds")["source_filters"]["common_rows"]


def _values(engine: Engine, part: Part, place: int) -> str:
    name = next((name for name, own in part.positions.items() if own == place), "")
    is_private = part.schema.records and not part.counted
    found = engine.fetch(
        f"select trim(coalesce(c{place}, '')) as cell, count(*) from {part.cells} group by 1 "
        f"order by 2 desc, 1 limit {MOST_SHOWN + 1}"
    )
    if name == "birth_date" or name.endswith("_id") or (is_private and found[0][1] < COMMON):
        return "values that are not shown, since they may identify someone"
    shown = sorted(repr(cell[:40]) for cell, rows in found[:MOST_SHOWN] if rows >= COMMON or not is_private)
    return ", ".join(shown) + (" and others" if len(shown) < len(found) else "")


def about_empty_where(engine: Engine, source: Source, entry: int) -> None:
    """No cases may be the truth, so that is a warning. A population or a table of rates is refused."""
    scans = [parts for parts in source.scans if parts[0].entry == entry and parts[0].options.where]
    tables = {table_ident(part.table): part.where.sql for part, *_ in scans}
    if any(engine.fetch(f"select 1 from {table} where {kept} limit 1") for table, kept in tables.items()):
        return
    firsts = [engine.fetch(f"select min(file_number) from {table}")[0][0] for table in tables]
    for part in [source.parts[number] for number in firsts if number is not None][:1]:
        seen = "".join(
            f"\n  {part.text.headers[place].strip()} has {_values(engine, part, place)}"
            for place in sorted(part.where.places)
        )
        message = f"{part.text.name}: the `where` of {source.name} keeps no row.{seen}"
        if not source.schema.records and len(source.entries) == 1:
            raise DataError(message)
        source.warnings.append(RunWarning("where-keeps-nothing", message))
