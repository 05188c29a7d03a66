"""A `where` that leaves people out of the cases and not the population, or the other way about."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...core.engine import Engine
from ...core.names import header_key, ident, literal, table_ident
from ...core.resources import shipped_toml
from ...core.warning import RunWarning
from ...readers.text import fold
from ..labels.meanings import ColumnParser
from ..labels.typed import SQL_TYPES, load_rows
from ..opening.headers import unread_names
from ..opening.schema import Column
from ..opening.source import Part, Source
from ..text.raw import LEFT_OUT
from ..text.scans import scan, texts_of
from ..values.parsed import ColumnError

NO_GROUP = {"condition", "count", "population", "date", "event_date", "year"}
MOST_VALUES = shipped_toml("sql", "thresholds")["source_filters"]["most_values"]


class LeftOut(NamedTuple):
    """The cases that `where` leaves out, for the audits of one column. Landing does not parse their labels."""

    table: str  # of label and cases
    is_tested: bool  # whether `where` tests this column, or only others that we do not read
    by_place: bool  # whether one of those holds places


def left_out(engine: Engine, cases: Source, population: Source, column: Column) -> LeftOut | None:
    tests = [(part, place) for part, *_ in cases.scans for place in part.where.places]
    is_tested = any(column.name in part.column_at(place) for part, place in tests)
    unread = {header_key(part.unread[place]) for part, place in tests if place in part.unread}
    is_group = column.kind in ("label", "sex") and column.name in population.given
    is_age = column.kind == "age" and population.given & {"age", "age_group"}
    can_choose = is_tested or (column.kind == "label" and unread)
    if not (can_choose and (is_group or is_age or column.name == "event_date")):
        return None
    words = cases.values(column.name) | population.values(column.name) if is_group else set()
    spelling, found = {fold(word): word for word in words}, Counter[Any]()
    for entry in (entry for entry in cases.scanned if entry.options.where and column.name in entry.given):
        select = f"""
            select {ident(column.name)}, cast(sum(coalesce(try_cast("count" as bigint), 1)) as bigint) from {entry.raw}
            where dropped = {literal(LEFT_OUT)} and {ident(column.name)} is not null group by 1"""
        with suppress(ColumnError):  # rows may be left out because they cannot be read
            labels = ColumnParser(column, entry.options, "count" in cases.given).parse(
                dict(engine.fetch(select))
            )
            for label, value in labels.values.items():
                key = spelling.get(fold(value)) if is_group else value.age_from if is_age else value
                found[key] += labels.rows[label]
    table = f"raw.cases_left_out_{cases.schema.columns.index(column)}"
    load_rows(engine, table, list(found.items()), {"label": SQL_TYPES[column.kind], "cases": "bigint"})
    return LeftOut(table, is_tested, not unread.isdisjoint(unread_names("places")))


def _values(engine: Engine, parts: Sequence[Part], place: int) -> tuple[set[str], set[str]]:
    """A column's values on the rows that `where` keeps, and on those that it leaves out."""
    table = parts[0].table
    kept, tested = parts[0].where
    if f"c{place}" not in engine.columns(table):
        table = f"{table}_column_{place}"
        scan(engine, table, texts_of(parts), {place, *tested})
    found = engine.fetch(f"select distinct c{place}, {kept} from {table_ident(table)} limit {MOST_VALUES}")
    cells = [(fold(cell or ""), is_kept) for cell, is_kept in found]
    return {cell for cell, is_kept in cells if is_kept}, {cell for cell, is_kept in cells if not is_kept}


def about_shared_columns(engine: Engine, source: Source, other: Source) -> Iterator[RunWarning]:
    """A test of a column that both sources' files have, though the rates are not by it."""
    sides: dict[str, tuple[set[str], set[str]]] = {}
    for parts in source.scans:
        part = parts[0]
        for place in part.where.places:
            ours = part.column_at(place)
            is_remark = header_key(part.text.headers[place]) in unread_names("remarks")
            if not ours & (other.given | NO_GROUP) and not is_remark:
                kept, left_out = sides.setdefault(part.text.headers[place].strip(), (set(), set()))
                found = _values(engine, parts, place)
                kept |= found[0]
                left_out |= found[1]
    for header, (kept, left_out) in sides.items():
        places = [
            (parts, place)
            for parts in other.scans
            for place, theirs in enumerate(parts[0].text.headers)
            if header_key(theirs) == header_key(header) and parts[0].options.repeated != "same"
        ]
        values = set().union(*(_values(engine, parts, place)[0] for parts, place in places))
        if values & kept and values & (left_out - kept):
            name = places[0][0][0].text.name
            yield RunWarning(
                "one-sided-filter",
                f"sources.{source.name}.where chooses rows by '{header}', but {name} has that column "
                f"too and keeps the other values, so the cases and the population cover different people. Give "
                f"sources.{other.name} the same test.",
            )
