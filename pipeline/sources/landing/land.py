"""Landing a source: every row typed, with its file, its line and any reason to set it aside."""

from collections.abc import Mapping
from dataclasses import replace

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.names import ident, literal
from ...settings import Settings
from ..checks import column_warnings, double_counting, periods
from ..checks.figures import about_figures, about_units
from ..checks.filters import about_filters
from ..checks.unmarked_totals import find_unmarked_totals
from ..labels.code_lists import typed_lists
from ..labels.gather import gather, keyed_labels
from ..labels.identifiers import read_identifiers
from ..labels.meanings import NO_FIGURE, UNKNOWN, UNKNOWN_AGE, WORDS, Interpreter, Labels, Meaning
from ..labels.typed import SQL_TYPES, Typed, by_key, typed
from ..opening.schema import Column
from ..opening.source import WEEK, Entry, Source
from ..text.raw import NO_TEXT, NOT_ISO, REJECTED, TOTAL, first_of, raw_entries
from ..values.parsed import AgeBand

MISSHAPEN = "has more fields than the header; a value that holds the separator needs quotation marks"
BARE_YEAR = r"^\s*\d{4}([.]0+)?\s*$"
# When a row has several reasons to be set aside, the first of these is the one recorded.
PRECEDENCE = (TOTAL, UNKNOWN_AGE, REJECTED, NO_FIGURE)


def land(engine: Engine, source: Source, sources: Mapping[str, Source], settings: Settings) -> None:
    entries = raw_entries(engine, source)
    population = sources.get(source.schema.labels_from or "")
    bands: set[AgeBand] = set()
    warn = source.warnings.extend
    columns: dict[int, dict[str, Typed]] = {entry.number: {} for entry in entries}
    keys = {entry.number: keyed_labels(engine, source, entry) for entry in entries}
    for column in source.schema.columns:
        having = [entry for entry in entries if column.name in entry.given]
        if column.kind in WORDS and not column.several:
            source.labels[column.name] = {UNKNOWN, column.default or UNKNOWN}
        if not having:
            continue
        if column.kind == "id":
            for number, result in read_identifiers(engine, source, having, column).items():
                columns[number][column.name] = result
            continue
        gathered = [
            gather(engine, source, entry, column, keys[entry.number].get(column.name, ())) for entry in having
        ]
        known = _known_labels(engine, population, column)
        interpreter = Interpreter(source, column, [labels for _, labels in gathered], known)
        for entry, (label, labels) in zip(having, gathered, strict=True):
            meanings = {text: interpreter.meaning(parsed) for text, parsed in labels.parsed.items()}
            if column.name == "event_date" and entry.given >= {WEEK, "year"}:
                warn(periods.spare_unread_weeks(source, labels, meanings))
            lookup = f"raw.{source.name}_{entry.number}_labels_{source.schema.columns.index(column)}"
            if column.several:
                result = typed_lists(engine, entry, meanings, lookup)
            else:
                result = typed(engine, column, label, meanings, lookup)
            if column.name in keys[entry.number]:
                result = by_key(engine, entry, column, result, f"{lookup}_keys")
            columns[entry.number][column.name] = result
            if column.kind == "age":
                bands |= {meaning.value for meaning in meanings.values() if meaning.value}
            _note_labels(source, entry, column, labels, meanings)
            if column.kind in WORDS and not known:
                warn(column_warnings.about_words(source, column, meanings))
            if column.kind == "date":
                warn(column_warnings.about_dates(source, column, labels))
                warn(column_warnings.about_swaps(engine, entry, column, labels, result))
                warn(periods.about_territories(source, labels))
            if (source.name, column.name) == ("cases", "condition"):
                warn(column_warnings.about_codes(engine, source, entry, label, labels))
            if (source.name, column.name) == ("cases", "age") and "birth_date" in columns[entry.number]:
                birth = columns[entry.number]["birth_date"]
                columns[entry.number]["birth_date"] = _unless_bare_year(birth, result)
    selects = [_select(source, entry, columns[entry.number]) for entry in entries]
    # A view costs each reader only the columns that it uses, so the records are held once.
    engine.create(f"landed.{source.name}", union_all(selects), view=True)
    double_counting.refuse_overlapping_bands(engine, source, bands)
    warn(double_counting.check_totals(engine, source, entries, columns))
    source.years.update(periods.unread_years(engine, source))
    warn(find_unmarked_totals(engine, source))
    warn(about_figures(engine, source))
    warn(about_units(source, settings.cohort.time_unit))
    if population:
        warn(periods.about_years(source, population))
        if source.name == "cases":
            warn(about_filters(engine, source, population, settings))


def _note_labels(
    source: Source, entry: Entry, column: Column, labels: Labels, meanings: Mapping[str, Meaning]
) -> None:
    """Keep what later steps need to know of a column's labels."""
    if column.name in source.labels:
        source.labels[column.name] |= {meaning.value for meaning in meanings.values() if meaning.value}
    if column.kind == "age":
        for label, meaning in meanings.items():
            if meaning.value and meaning.value.age_to is None:
                source.ages[meaning.value.age_from] += labels.rows[label]
    if column.name == "year":
        source.years.update(periods.labelled_years(source, entry, meanings))


def _unless_bare_year(birth: Typed, age: Typed) -> Typed:
    """A stated age beats a date of birth that is only a year."""
    is_year = f"regexp_matches(cells.{ident('birth_date' + NOT_ISO)}, {literal(BARE_YEAR)})"
    test = f"not coalesce({is_year} and {age.value} is not null, false)"
    set_aside = birth.set_aside and f"case when {test} then {birth.set_aside} end"
    return replace(birth, value=f"case when {test} then {birth.value} end", set_aside=set_aside)


def _known_labels(engine: Engine, other: Source | None, column: Column) -> list[str]:
    if not other or column.kind not in ("label", "sex") or column.name not in other.given:
        return []
    name = ident(column.name)
    found = engine.fetch(
        f"select distinct {name} from landed.{ident(other.name)} "
        f"where coalesce(set_aside, {literal(NO_FIGURE)}) = {literal(NO_FIGURE)} and {name} is not null"
    )
    return sorted(label for (label,) in found if label != UNKNOWN)


def _select(source: Source, entry: Entry, columns: dict[str, Typed]) -> str:
    outputs = ["cells.record", "cells.file", "cells.line", f"{entry.number} as entry"]
    outputs += ["cells.unread_groups", "cells.unread_period"] if source.name == "cases" else []
    ages = []
    for column in source.schema.columns:
        cell, result = f"cells.{ident(column.name)}", columns.get(column.name)
        if column.kind == "age":
            ages += [result] if result else []
            continue
        value = result.value if result and result.value else f"cast({cell} as {SQL_TYPES[column.kind]})"
        if column.kind in ("label", "sex") and column.name not in entry.everywhere:
            value = f"coalesce({value}, {literal(UNKNOWN)})"
        if column.name == source.figure and (factor := entry.options.multiply):
            value = f"({value}) * {factor}"
        if column.name == "count" and source.is_fractional:  # so that sums can be compared exactly
            value = f"round({value}, 6)"
        outputs.append(f"{value} as {ident(column.name)}")
        if column.name == "report_date":
            outputs.append(f"{cell} as report_date_text")
    if any(column.kind == "age" for column in source.schema.columns):
        # An exact age is preferred to an age group.
        known = [(f"{age.value} is not null", age) for age in ages]
        starts = ", ".join([*(str(age.value) for age in ages), "cast(null as integer)"])
        ends = [(test, age.age_to or "null") for test, age in known] if any(a.age_to for a in ages) else []
        outputs += [f"coalesce({starts}) as age_from", f"{first_of(ends, 'integer')} as age_to"]

    reasons = [
        (f"{result.set_aside} = {literal(reason)}", literal(reason))
        for reason in PRECEDENCE
        for result in columns.values()
        if reason in result.reasons
    ]
    outputs.append(f"coalesce(cells.dropped, {first_of(reasons)}) as set_aside")
    faults = [
        (f"{result.set_aside} = {literal(REJECTED)}", name, result)
        for name, result in columns.items()
        if REJECTED in result.reasons
    ]
    details = {
        "bad_column": [(test, literal(name)) for test, name, _ in faults],
        "bad_value": [(test, f"cells.{ident(name)}") for test, name, _ in faults],
        "problem": [(test, str(result.problem)) for test, _, result in faults],
    }
    if any(part.text.misshapen for part in source.parts):
        # Its cells are out of place, so none of them is named or shown.
        for name, branches in details.items():
            detail = literal(MISSHAPEN) if name == "problem" else NO_TEXT
            branches.insert(0, (f"cells.dropped = {literal(REJECTED)}", detail))
    outputs += [f"{first_of(found)} as {name}" for name, found in details.items()]
    joins = " ".join(result.join for result in columns.values())
    return f"select {', '.join(outputs)} from {entry.raw} as cells {joins}"
