"""What the labels of years say of the time that their figures cover: part of a year, several, or two territories."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...core.columns import rows
from ...core.engine import Engine
from ...core.names import header_key, literal
from ...core.warning import RunWarning, Scope
from ...readers.text import fold
from ..opening.headers import other_names
from ..opening.source import Source
from ..values import parse_dates
from ..values.dates import TERRITORY_CHANGE, month_numbers
from ..values.parsed import Labels

_PARTIAL = re.compile(r"partial|\bpart\b|incomplete|to date|ytd|so far")
_PART = re.compile(r"through|until|\b[qh]\d|quarter|half|months|weeks")
_WHOLE = re.compile(r"\b(12|twelve) months|\b5[23]\b|\bdec|q1 ?- ?q4")
_WONDER_END = re.compile(r"occurring through (\w+ \d+, \d{4})")


def note_years(engine: Engine, source: Source) -> None:
    """Fill in `source.years`. An unpivoted column goes by its whole header, since the pattern may take only a part."""
    for entry in (entry for entry in source.scanned if "year" in entry.labels):
        years, unpivot = entry.labels["year"].values, entry.options.unpivot
        wide = [p for p in source.parts if p.entry == entry.number and unpivot and unpivot.into == "year"]
        headers = {part.text.headers[i].strip(): label for part in wide for i, label in part.wide.items()}
        source.years.update({h: years[label] for h, label in headers.items() if label in years} or years)
    # A file may have a column of years of its own, though `constants` or `derive` gives the year instead.
    for part in (
        p for p in source.parts if p.counted and "year" in {*p.options.constants, *p.options.derive}
    ):
        for place, header in enumerate(part.text.headers):
            if header_key(header) in ("year", "years", *other_names("year")):
                found = engine.fetch(f"""
                    select distinct c{place}, year from landed.{source.name} as landed
                    join {part.cells} on cells.line = landed.line
                    where landed.file = {literal(part.text.name)} and set_aside is null and c{place} is not null""")
                source.years.update(found)


def _is_partial(label: str, *, stands_alone: bool) -> bool:
    """Beside other labels of its year, a quarter or a run of months is one of its parts."""
    key = fold(label)
    months = [month_numbers()[word] for word in re.findall(r"[^\W\d_]+", key) if word in month_numbers()]
    if len(months) == 2:
        is_part = (months[1] - months[0]) % 12 != 11
    else:
        is_part = bool(_PART.search(key)) and not _WHOLE.search(key)
    return bool(_PARTIAL.search(key)) or (is_part and stands_alone)


def create_partial_years(engine: Engine, table: str, source: Source) -> None:
    """The years that a label or WONDER's footer marks as partial, with their last day where the footer gives it."""
    years = list(source.years.values())
    found: dict[int, tuple[str, datetime.date | None]] = {
        year: (f"labelled '{label}'", None)
        for label, year in source.years.items()
        if _is_partial(label, stands_alone=years.count(year) == 1)
    }
    footers = ((_WONDER_END.search(" ".join(part.text.notes)), part.text.name) for part in source.parts)
    ends = [(parse_dates([stated[1]])[0].value, file) for stated, file in footers if stated]
    early = [(end, file) for end, file in ends if end and end < datetime.date(end.year, 12, 31)]
    for end, file in sorted(early):
        in_use = f"set_aside is null and year = {end.year} and file = {literal(file)}"
        if engine.fetch(f"select 1 from landed.cases where {in_use} limit 1"):
            found[end.year] = (f"ended by the footer of {file}", end)
    listed = [(year, *facts) for year, facts in found.items()]
    engine.create(table, rows(listed, year="integer", marked_by="varchar", last_day="date"))


def about_territories(source: Source, labels: Labels) -> Iterator[RunWarning]:
    sides = defaultdict(list)
    for label in labels.parsed:
        if change := TERRITORY_CHANGE.fullmatch(label.strip()):
            sides[int(change[1])].append(change[2])
    for year, marks in sides.items():
        mixed = year - 1 if marks == ["+"] else year
        days = labels.values.values()
        if len(marks) == 1 and (min(days).year < year if marks == ["+"] else max(days).year > year):
            yield RunWarning(
                "territory-changed",
                f"{source.name}: only one of {year}- and {year}+ is read, so the population of {mixed} is the mean "
                "of two territories. Read both, with no `where` or `values` for them.",
                (Scope(year=mixed),),
            )


def _years_in(label: str, others: Mapping[str, int], are_split: bool) -> set[int]:
    """2015-2019 is five years. 2019/20 is one, as is 2019-2020 beside 2020-2021, or where years `are_split`."""
    span = re.search(r"(\d{4}) ?(?:[-–—/_]|to) ?(\d{4}|\d\d)(?![\d-])", label)
    if not span:
        return {int(year) for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", label)[:1]}
    first, last = int(span[1]), int(span[1][: 4 - len(span[2])] + span[2])
    shares_an_end = any(other != label and (span[1] in other or span[2] in other) for other in others)
    is_season = last == first + 1 and ("/" in span[0] or len(span[2]) == 2 or shares_an_end or are_split)
    return {first} if is_season or last < first else set(range(first, last + 1))


def about_years(source: Source, population: Source) -> Iterator[RunWarning]:
    """Several years' figures under one year need as many years of people."""
    are_split = source.schema.column("year").split_years

    def merged(labels: Mapping[str, int]) -> dict[int, set[int]]:
        found: dict[int, set[int]] = defaultdict(set)
        for label, year in labels.items():
            found[year] |= _years_in(label, labels, are_split)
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
