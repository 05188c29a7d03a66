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
from ..opening.headers import other_names, unread_names
from ..opening.schema import Column
from ..opening.source import Part, Source
from ..text.raw import LEFT_OUT
from ..text.scans import scan, texts_of
from ..values.parsed import UNKNOWN, ColumnError

NO_GROUP = {"condition", "count", "population", "date", "event_date", "year"}
DIVISIONS = ("age", "age_group", "sex", "area", *unread_names("people"))
LIMITS = shipped_toml("sql", "thresholds")["source_filters"]
OLDEST, MOST_VALUES = LIMITS["oldest_age"], LIMITS["most_values"]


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


def _values(engine: Engine, parts: Sequence[Part], place: int) -> tuple[Counter[str], Counter[str]]:
    """A column's values on the rows that `where` keeps, and on those that it leaves out, with their figures."""
    part, table = parts[0], parts[0].table
    kept, tested = part.where
    figure = part.positions.get(part.schema.number or "", min(part.wide, default=place))
    if f"c{place}" not in engine.columns(table):
        table = f"{table}_column_{place}"
        scan(engine, table, texts_of(parts), {place, figure, *tested})
    size = f"coalesce(try_cast(replace(c{figure}, ',', '') as double), 1)" if figure != place else "1"
    select = f"select c{place}, {kept}, sum({size}) from {table_ident(table)} group by 1, 2"
    sides = Counter[str](), Counter[str]()
    for cell, is_kept, total in engine.fetch(f"{select} limit {MOST_VALUES}"):
        sides[not is_kept][fold(cell or "")] += total
    return sides


def _lacked_by(other: Source, part: Part, place: int) -> str | None:
    """Our name for a column that divides the people, if the other source is not divided so."""
    key = header_key(min(part.column_at(place), default=part.text.headers[place]))
    name = next((name for name in DIVISIONS if key in (header_key(name), *other_names(name))), "")
    if name in ("age", "age_group"):
        return "age" if other.given.isdisjoint(["age", "age_group", "birth_date"]) else None
    return None if other.values(name) - {UNKNOWN} else name


def _loses_people(part: Part, name: str, kept: Counter[str], left_out: Counter[str]) -> bool:
    """To keep a total loses none, nor does leaving out a total, an overlapping band or the unknown."""
    column = Column(name, "age" if name == "age" else "sex" if name == "sex" else "label")
    try:
        labels = ColumnParser(column, part.options, counted=True).parse(dict.fromkeys([*kept, *left_out], 1))
    except ColumnError:  # codes that the config does not explain
        return _loses_people(part, "code", kept, left_out)
    held = {value for label, value in labels.values.items() if label in kept}
    lost = {label: value for label, value in labels.values.items() if value not in held}
    if not held or any(labels.parsed[label].state == "total" for label in kept):
        return False
    if name == "age":
        covered = range(min(low for low, _ in held), max(high or low + 1 for low, high in held))
        lost = {label: age for label, (age, _) in lost.items() if age not in covered and age < OLDEST}
    share = sum(left_out[label] for label in lost) / (kept.total() or 1)
    is_total = column.kind == "label" and len(labels.values) > 2 and abs(share - 1) < LIMITS["same_people"]
    is_lookup = name == "area" and len(lost) > LIMITS["many_places"]
    return share > (LIMITS["strays"] if part.schema.records else 0) and not is_total and not is_lookup


def about_shared_columns(engine: Engine, source: Source, other: Source) -> Iterator[RunWarning]:
    """A test of a column that the rates are not by. The other source has it too, or cannot be limited alike."""
    sides: dict[str, tuple[Part, str | None, Counter[str], Counter[str]]] = {}
    for parts in source.scans:
        part = parts[0]
        for place in part.where.places:
            header, lacked = part.text.headers[place].strip(), _lacked_by(other, part, place)
            is_remark = header_key(header) in unread_names("remarks")
            if lacked or not (part.column_at(place) & (other.given | NO_GROUP) or is_remark):
                *_, kept, left_out = sides.setdefault(header, (part, lacked, Counter(), Counter()))
                found = _values(engine, parts, place)
                kept.update(found[0])
                left_out.update(found[1])
    for header, (part, lacked, kept, left_out) in sides.items():
        places = [
            (parts, place)
            for parts in other.scans
            for place, theirs in enumerate(parts[0].text.headers)
            if header_key(theirs) == header_key(header) and parts[0].options.repeated != "same"
        ]
        values = set().union(*(_values(engine, parts, place)[0] for parts, place in places))
        chooses = f"sources.{source.name}.where chooses rows by '{header}', but"
        if values & kept.keys() and values & (left_out.keys() - kept.keys()):
            yield RunWarning(
                "one-sided-filter",
                f"{chooses} {places[0][0][0].text.name} has that column too and keeps the other values, so the "
                f"cases and the population cover different people. Give sources.{other.name} the same test.",
            )
        elif lacked and values.isdisjoint(kept) and _loses_people(part, lacked, kept, left_out):
            yield RunWarning(
                "one-sided-filter",
                f"{chooses} nothing limits the {other.name} so. Unless those files hold only such people, the "
                "numerator and the denominator differ. If they do hold only those, accept this warning.",
            )
