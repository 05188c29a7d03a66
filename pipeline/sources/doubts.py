"""Warnings for labels that can be read, but perhaps not as they were meant."""

from collections.abc import Iterator, Mapping

from ..warning import RunWarning
from .accounting import shown
from .labels import Labels, Meaning
from .schema import Column
from .source import Source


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
            f"{source.name}: {column.name} holds years with no day, and each is read as 1 January.",
        )
    are_day_numbers = all(len(label) == 5 and label.isdecimal() for label in days)
    if are_day_numbers and column.name != "birth_date" and max(days.values()).year < 1970:
        yield RunWarning(
            "day-numbers",
            f"{source.name}: {column.name} is read as a spreadsheet's day numbers, which end in "
            f"{max(days.values()).year}. R counts its days from 1970, Stata and SAS from 1960: export dates instead.",
        )
