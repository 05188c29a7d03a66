"""Warnings for labels that can be read, but perhaps not as they were meant."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import log

from ..engines.base import Engine
from ..names import ident, literal
from ..warning import RunWarning, Scope
from .accounting import shown
from .labels import Labels, Meaning
from .raw import NOT_ISO, Entry
from .schema import Column
from .source import Source
from .typed import Typed
from .values.codes import parse_codes
from .values.dates import TERRITORY_CHANGE

YEAR_LAST = r"^\s*\d\d?[-/. ]+\d\d?[-/. ]+\d\d"
EARLY_DAYS = 12 / 30.4  # the share of dates whose day could be a month


def about_words(source: Source, column: Column, meanings: Mapping[str, Meaning]) -> Iterator[RunWarning]:
    words = {meaning.value for meaning in meanings.values() if meaning.value}
    for word in sorted(word for word in words if word[-1] in ".,;:*" and word[:-1] in words)[:1]:
        twin = shown(source, column.name, word)
        yield RunWarning(
            "similar-labels",
            f"{source.name}: {twin} is kept apart from {word[:-1]!r}. `values` can merge them.",
        )
    if "NA" in words and source.schema.records and column.name not in ("outcome", "status"):
        yield RunWarning(
            "na-label",
            f"{source.name}: {column.name} 'NA' is kept as a value. If it means missing, map it to "
            '"Unknown" with `values`.',
        )


def about_dates(source: Source, column: Column, labels: Labels) -> Iterator[RunWarning]:
    days = {label.strip(): parsed.value for label, parsed in labels.parsed.items() if parsed.state == "ok"}
    if not days:
        return
    if source.name == "cases" and all(len(label) == 4 for label in days):
        yield RunWarning(
            "dates-without-days",
            f"{source.name}: {column.name} holds years with no day, and each is read as 1 January."
            + (" A stated age comes first." if column.name == "birth_date" else ""),
        )
    are_day_numbers = all(len(label) == 5 and label.isdecimal() for label in days)
    if are_day_numbers and column.name != "birth_date" and max(days.values()).year < 1970:
        yield RunWarning(
            "day-numbers",
            f"{source.name}: {column.name} is read as a spreadsheet's day numbers, which end in "
            f"{max(days.values()).year}. R counts its days from 1970, Stata and SAS from 1960: export dates instead.",
        )


def about_codes(source: Source, labels: Labels) -> Iterator[RunWarning]:
    """Cells that list several codes, or several of the names that other cells give alone."""
    words = {parsed.value.casefold() for parsed in labels.parsed.values() if parsed.state == "ok"}

    def is_several(word: str) -> bool:
        names = [name.strip() for name in re.split("[,;|+/&]", word.casefold())]
        codes = parse_codes(word, counted="count" in source.given)
        are_names = len(names) > 1 and not re.search(r"\d\d", names[0]) and words.issuperset(names)
        return codes.is_several or are_names

    several = [
        label for label, parsed in labels.parsed.items() if parsed.state == "ok" and is_several(parsed.value)
    ]
    if several:
        yield RunWarning(
            "several-codes",
            f"{source.name}: cells of condition hold several codes, as in {several[0][:60]!r}, and only the first "
            f"can match. Rows: {sum(map(labels.rows.__getitem__, several)):,}. To count a case under each of its "
            f"codes, set code_separator under [sources.{source.name}].",
        )


def about_swaps(
    engine: Engine, source: Source, entry: Entry, column: Column, labels: Labels, typed: Typed
) -> Iterator[RunWarning]:
    """A spreadsheet that expects the other order converts the dates that it can, and leaves the rest as text."""
    if not any(re.match(YEAR_LAST, label) for label in labels.parsed):
        return
    found = engine.fetch(f"""
        select
            file,
            min(case when not is_text then line end),
            sum(case when not is_text and day(given) <> month(given) then times else 0 end),
            count(case when is_text then 1 end),
            count(case when not is_text then 1 end)
        from (
            select file, is_text, given, min(line) as line, count(*) as times
            from (
                select file, line, {typed.value} as given,
                    regexp_matches(coalesce(cells.{ident(column.name + NOT_ISO)}, ''), {literal(YEAR_LAST)}) as is_text
                from {entry.raw} as cells {typed.join} where dropped is null
            ) as dated
            where given is not null
            group by file, is_text, given
        ) as days
        group by file
        having bool_and(is_text = (day(given) > 12))
        order by file""")
    for file, line, moved, texts, converted in found:
        if moved and texts and converted * log(EARLY_DAYS) + texts * log(1 - EARLY_DAYS) < log(0.05):
            yield RunWarning(
                "swapped-dates",
                f"{file}, line {line}: {column.name} is a real date wherever the day is 12 or less, and text wherever "
                f"it is more. A spreadsheet has probably swapped the day and month of the former. Rows that would "
                f"move: {moved:,}. Export the file again, without opening it in a spreadsheet.",
            )


def about_territories(source: Source, labels: Labels) -> Iterator[RunWarning]:
    sides = defaultdict(list)
    for label in labels.parsed:
        if change := TERRITORY_CHANGE.fullmatch(label.strip()):
            sides[int(change[1])].append(change[2])
    for year, marks in sides.items():
        mixed = year - 1 if marks == ["+"] else year
        days = [parsed.value for parsed in labels.parsed.values() if parsed.state == "ok"]
        if len(marks) == 1 and (min(days).year < year if marks == ["+"] else max(days).year > year):
            yield RunWarning(
                "territory-changed",
                f"{source.name}: only one of {year}- and {year}+ is read, so the population of {mixed} is the mean "
                "of two territories. Read both, with no `where` or `values` for them.",
                (Scope(year=mixed),),
            )


def _years_in(label: str, others: Mapping[str, int]) -> set[int]:
    """2015-2019 is five years. 2019/20 is one, as is 2019-2020 beside 2020-2021."""
    span = re.search(r"(\d{4}) ?(?:[-–—/_]|to) ?(\d{4}|\d\d)(?![\d-])", label)
    if not span:
        return {int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", label)[:1]}
    first, last = int(span[1]), int(span[1][: 4 - len(span[2])] + span[2])
    shares_an_end = any(other != label and (span[1] in other or span[2] in other) for other in others)
    is_season = last == first + 1 and ("/" in span[0] or len(span[2]) == 2 or shares_an_end)
    return {first} if is_season or last < first else set(range(first, last + 1))


def about_years(source: Source, population: Source) -> Iterator[RunWarning]:
    """Several years' figures under one year need as many years of people."""

    def merged(labels: Mapping[str, int]) -> dict[int, set[int]]:
        found: dict[int, set[int]] = defaultdict(set)
        for label, year in labels.items():
            found[year] |= _years_in(label, labels)
        return found

    people = merged(population.years)
    for year, years in sorted(merged(source.years).items()):
        if len(years) > 1 and len(people.get(year, ())) != len(years):
            labels = ", ".join(sorted(repr(label) for label in source.years if source.years[label] == year))
            yield RunWarning(
                "years-merged",
                f"{source.name}: all the rows for {labels} count as {year}, so {len(years)} years' figures are set "
                "against one year's people. Unless they are yearly averages, map the population's years to "
                f'{year} with `values` too, and set repeated = "sum" there.',
                (Scope(year=year),),
            )
