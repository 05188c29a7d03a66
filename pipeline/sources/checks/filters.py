"""A `where` that leaves people out of the cases and not the population, or the other way about."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from ...core.engine import Engine
from ...core.names import header_key, ident, literal, table_ident
from ...core.warning import RunWarning, Scope
from ...readers.text import fold
from ...settings import Settings
from ..labels.meanings import UNKNOWN, ColumnParser
from ..opening.headers import unread_names
from ..opening.schema import Column
from ..opening.source import Part, Source
from ..text.raw import LEFT_OUT
from ..text.scans import scan, texts_of
from ..values.parsed import OPEN_AGE, ColumnError

CODE = "one-sided-filter"
FEWEST_BY_CHANCE = 30  # fewer cases can fall on one side of a test of some other column by chance
NO_GROUP = {"condition", "count", "population", "date", "event_date", "year"}
MOST_VALUES = 5_000
MOST_NAMED = 3


def about_filters(
    engine: Engine, cases: Source, population: Source, settings: Settings
) -> Iterator[RunWarning]:
    tests = [(part, place) for part, *_ in cases.scans for place in part.where.places]
    tested = {name for part, place in tests for name, own in part.positions.items() if own == place}
    unread = {header_key(part.text.headers[place]) for part, place in tests if place not in part.places_read}
    for column in cases.schema.columns:
        if column.name not in cases.given:
            continue
        if column.kind == "age" and column.name in tested and population.given & {"age", "age_group"}:
            yield from _about_ages(engine, cases, column, settings)
        elif column.name == "event_date" and column.name in tested:
            yield from _about_days(engine, cases, column, settings)
        elif column.kind in ("label", "sex") and column.name in population.given:
            # A column that we do not read, such as the state, can still choose among the places.
            if column.name in tested:
                yield from _about_groups(engine, cases, column, settings, fewest=None)
            elif column.kind == "label" and unread:
                fewest = FEWEST_BY_CHANCE if unread.isdisjoint(unread_names("places")) else 1
                yield from _about_groups(engine, cases, column, settings, fewest=fewest)
    yield from _about_unread(engine, cases, population)
    yield from _about_unread(engine, population, cases)


def _left_out(engine: Engine, cases: Source, column: Column) -> Counter[Any]:
    """The cases that `where` leaves out, by what their cell in this column stands for."""
    found: Counter[Any] = Counter()
    for number in {part.entry for part in cases.parts if part.options.where and column.name in part.given}:
        select = f"""
            select {ident(column.name)}, cast(sum(coalesce(try_cast("count" as bigint), 1)) as bigint)
            from raw.{cases.name}_{number} where dropped = {literal(LEFT_OUT)} and {ident(column.name)} is not null
            group by 1"""
        counts = dict(engine.fetch(select))
        parser = ColumnParser(column, cases.entries[number], counted="count" in cases.given)
        with suppress(ColumnError):  # rows may be left out because they cannot be read
            for label, value in parser.parse(counts).values.items():
                found[fold(value) if column.kind in ("label", "sex") else value] += counts[label]
    return found


def _in_use(engine: Engine, source: str, select: str) -> list[tuple[Any, ...]]:
    return engine.fetch(f"select distinct {select} from landed.{source} where set_aside is null")


def _about_groups(
    engine: Engine, cases: Source, column: Column, settings: Settings, *, fewest: int | None
) -> Iterator[RunWarning]:
    """If the test is of another column, it must part the groups cleanly and leave out the `fewest` cases."""
    left_out = _left_out(engine, cases, column)
    kept = {fold(label) for (label,) in _in_use(engine, "cases", ident(column.name))}
    lost = sorted(
        label
        for (label,) in _in_use(engine, "population", ident(column.name))
        if fold(label) in left_out and fold(label) not in kept and label != UNKNOWN
    )
    if column.kind == "sex" and settings.conditions:
        lost = [sex for sex in lost if any(c.sex in (None, sex) for c in settings.conditions.values())]
    count = sum(left_out[fold(label)] for label in lost)
    if lost and (fewest is None or (count >= fewest and not kept & left_out.keys())):
        named = ", ".join(lost[:MOST_NAMED]) + (" and others" if len(lost) > MOST_NAMED else "")
        scopes = tuple(Scope(by_column=column.name, label=label) for label in lost)
        advice = "Leave them out of it too, with its own `where`."
        yield RunWarning(CODE, _message(f"{column.name} {named}", count, advice), scopes)


def _about_ages(engine: Engine, cases: Source, column: Column, settings: Settings) -> Iterator[RunWarning]:
    [(youngest, oldest)] = _in_use(engine, "cases", "min(age_from), max(coalesce(age_to - 1, age_from))")
    [(first, end)] = _in_use(engine, "population", f"min(age_from), max(coalesce(age_to, {OPEN_AGE}))")
    if youngest is None or first is None:
        return
    first = max(first, (settings.rates.age_breaks or [0])[0])
    every_age = (0, OPEN_AGE)
    limits = [condition.ages or every_age for condition in settings.conditions.values()] or [every_age]
    lost = {
        band: count
        for band, count in _left_out(engine, cases, column).items()
        if not youngest <= band.age_from <= min(oldest, end)
        and first <= band.age_from < min(end, 110)  # past that, `where` weeds out mistakes
        and any(low <= band.age_from <= high for low, high in limits)
    }
    if lost:
        sides = [f"under {youngest}"] if min(band.age_from for band in lost) < youngest else []
        sides += [f"over {oldest}"] if max(band.age_from for band in lost) > oldest else []
        advice = "Limit the condition with `ages` instead, which limits its denominator too."
        yield RunWarning(CODE, _message(f"age {' or '.join(sides)}", sum(lost.values()), advice))


def _about_days(engine: Engine, cases: Source, column: Column, settings: Settings) -> Iterator[RunWarning]:
    """Whole months of a year that stays in the rates."""
    first, last = settings.cases.covers or (date.min, date.max)
    kept = set(_in_use(engine, "cases", "year(event_date), month(event_date)"))
    year_of = settings.rates.year_of
    years = {year_of(date(year, month, 15)) for year, month in kept if year}
    lost = {
        day: count
        for day, count in _left_out(engine, cases, column).items()
        if year_of(day) in years
        and (day.year, day.month) not in kept
        and first <= day <= min(last, date.today())
    }
    if lost:
        months = sorted({f"{day:%Y-%m}" for day in lost})
        yield RunWarning(
            CODE,
            f"sources.cases.where leaves out whole months, from {months[0]} (cases: {sum(lost.values()):,}), but the "
            "person-years are for the whole year, so the rates are too low. Use `covers` or `gaps` under "
            "[cases] instead.",
            tuple(Scope(year=year) for year in sorted(set(map(year_of, lost)))),
        )


def _message(who: str, count: int, advice: str) -> str:
    return (
        f"sources.cases.where leaves out every case of {who} (cases: {count:,}), but the population keeps those "
        f"people, so the rates are too low. {advice}"
    )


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


def _about_unread(engine: Engine, source: Source, other: Source) -> Iterator[RunWarning]:
    """A test of a column that both sources' files have, though the rates are not by it."""
    sides: dict[str, tuple[set[str], set[str]]] = {}
    for parts in source.scans:
        part = parts[0]
        for place in part.where.places:
            ours = {name for name, own in part.positions.items() if own == place}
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
                CODE,
                f"sources.{source.name}.where chooses rows by '{header}', but {name} has that column "
                f"too and keeps the other values, so the cases and the population cover different people. Give "
                f"sources.{other.name} the same test.",
            )
