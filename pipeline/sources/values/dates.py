"""Dates and years. The order of day and month is settled from the whole column."""

import calendar
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache
from math import floor

from ...core.text_table import NO_EPOCH
from ...readers.limits import YEARS
from ...readers.text import fold, tidy
from .parsed import ColumnError, Parsed
from .spellings import bad, special_words, spellings

EXCEL_EPOCH = date(1899, 12, 30)
SAS_EPOCH = date(1960, 1, 1)  # and Stata's
# Dates that contradict the rest are slips, and rejected singly, while they are rarer than one in this many.
SLIPS = 50

_TIME = re.compile(
    r"(?:t|,? (?:at )?|(?<=\d{4}):)\d{1,2}:\d\d[\d:.,]* ?(?:[ap]\.?m\.?)? ?[a-z]{0,4} ?[+-]?[\d:]*$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)(?:z|[+-]\d\d:\d\d)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_COMPACT = re.compile(r"(\d{8})(?:\.0+|t?\d{4}(?:\d\d)?(?:\.\d+)?(?:z|[+-]\d{4})?)?")
_NUMBER = re.compile(r"-?\d{1,5}(?:[.,]\d+)?")
# The Human Mortality Database counts 1 January twice, just before and just after a border moves.
TERRITORY_CHANGE = re.compile(r"((?:1[7-9]|20)\d\d)([+-])")
WEEK_OF_YEAR = ", week "  # joins a column of years to one of weeks
_WEEK = re.compile(
    rf"(\d{{4}})(?:\.0)?(?:({WEEK_OF_YEAR})|[-_/ ]{{0,3}}(?:w|wk|week|kw|s|se|ew)[-_ ]?)(\d\d?)(?:-([1-7]))?"
)
_NOT_A_DATE = bad("not a date")
_NO_EPOCH = bad(
    "a number, counted from a day that the source does not give. Convert it with `derive`: R's days are "
    "date '1970-01-01' + cast(onset as integer), and the milliseconds of pandas are epoch_ms(cast(onset as bigint))"
)
# Databases write the year 9999 for an end that has not come, and Spark writes infinity as a year of six digits or more.
_NEVER = re.compile(r"infinity|\+\d{6,}-.*|9999[-/.]?12[-/.]?31|(?:31|12|dec\w*)\W*(?:31|12|dec\w*)\W*9999")
_ZEROS = re.compile(r"(?:0\W?){8}")  # MariaDB's missing date is 0000-00-00

# What a label means under each order of its parts ("dmy", "mdy", "ymd"); None where there is no such day.
Readings = dict[str, date | None]


@cache
def month_numbers() -> dict[str, int]:
    found: dict[str, set[int]] = {}
    for names in spellings()["months"].values():
        for number, name in enumerate(names, 1):
            for length in range(3, len(name) + 1):
                found.setdefault(name[:length], set()).add(number)
    return {start: min(numbers) for start, numbers in found.items() if len(numbers) == 1}


def _day(year: str, month: str | int, day: str) -> date | None:
    number = int(year)
    if len(year) == 2:  # the latest such year that is not beyond next year
        latest = date.today().year + 1
        number = latest - (latest - number) % 100
    try:
        return date(number, int(month), int(day)) if number in YEARS else None
    except ValueError:
        return None


def _checked(day: date | None) -> Parsed:
    return Parsed("ok", day) if day and day.year in YEARS else bad("no such date, or not a plausible one")


def _refuse_short_birth_year(label: str) -> None:
    raise ColumnError(
        label,
        "a year of birth with two digits could be in either century, and no date_format can say which. "
        "Export the column with four-digit years.",
    )


def _with_month_name(text: str) -> tuple[str, int, str] | None:
    """The year, month and day of 3 Apr 2021, April 3rd, 2021, 03APR2021 or 2021-Apr-03."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b", "", text))
    numbers = [part for part in parts if part.isdecimal()]
    months = [month_numbers()[part] for part in parts if part in month_numbers()]
    if (len(parts), len(numbers), len(months)) != (3, 2, 1):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return (year, months[0], day) if len(year) in (2, 4) and len(day) <= 2 else None


def _from_week(year: int, week: int, weekday: int, weeks: str) -> date | None:
    """In both calendars, week 1 is the one that holds 4 January."""
    fourth = date(year, 1, 4)
    first = fourth - timedelta((fourth.weekday() + (weeks == "mmwr")) % 7) + timedelta(weeks=week - 1)
    return first + timedelta(weekday - 1) if (first + timedelta(3)).year == year else None


def _week(found: re.Match[str], weeks: str) -> Parsed:
    year = int(found[1])
    if year not in YEARS or not (day := _from_week(year, int(found[3]), int(found[4] or 1), weeks)):
        return bad(f"no such week in the {weeks.upper()} calendar, which `weeks` under [cases] chooses")
    # A row that states its year is counted in that year, in a day of the same week.
    return Parsed("ok", max(day, date(year, 1, 1)) if found[2] else day)


def _read(label: str, text: str, birth: bool) -> Parsed | Readings:
    if match := _YEAR_FIRST.fullmatch(text):
        return _checked(_day(*match.groups()))
    if match := _COMPACT.fullmatch(text):
        digits = match[1]
        if day := _day(digits[:4], digits[4:6], digits[6:]):
            return Parsed("ok", day)
        first, second, year = digits[:2], digits[2:4], digits[4:]
        return {"dmy": _day(year, second, first), "mdy": _day(year, first, second)}
    if match := _YEAR_LAST.fullmatch(text):
        first, separator, second, year = match.groups()
        readings = {"dmy": _day(year, second, first), "mdy": _day(year, first, second)}
        if len(year) == 2 and birth:
            _refuse_short_birth_year(label)
        if len(year) == len(first) == 2 and separator == "-":
            readings["ymd"] = _day(first, second, year)
        return readings
    if parts := _with_month_name(text):
        if len(parts[0]) == 2 and birth:
            _refuse_short_birth_year(label)
        return _checked(_day(*parts))
    if re.fullmatch(r"-?\d{9,13}|24\d{5}(\.\d+)?", text):  # Unix time, or a Julian day
        return _NO_EPOCH
    if re.fullmatch(r"\d{4}-\d\d", text):
        return bad('a month with no day; date_format = "%Y-%m" reads it as the first')
    return _NOT_A_DATE


def _settle_order(ambiguous: dict[str, Readings]) -> dict[str, Parsed]:
    fits = Counter(order for readings in ambiguous.values() for order, day in readings.items() if day)
    best = max(fits, key=fits.__getitem__, default="dmy")
    for rival in sorted(set(fits) - {best}):
        pairs = {label: (readings.get(best), readings.get(rival)) for label, readings in ambiguous.items()}
        for_best = [label for label, (ours, theirs) in pairs.items() if ours and not theirs]
        for_rival = [label for label, (ours, theirs) in pairs.items() if theirs and not ours]
        differing = [label for label, (ours, theirs) in pairs.items() if ours and theirs and ours != theirs]
        if len(for_rival) * SLIPS > len(for_best):
            problem, label = "the column mixes dates with day and month in different orders", for_rival[0]
        elif differing and not for_best:
            problem, label = "nothing in the column tells the day from the month", differing[0]
        else:
            continue
        raise ColumnError(label, f'{problem}. Set date_format, such as "%d/%m/%Y" or "%m/%d/%Y".')
    return {label: _checked(readings.get(best)) for label, readings in ambiguous.items()}


def _from_decimal_year(number: float) -> date:
    year = int(number)
    return date(year, 1, 1) + timedelta(int((number - year) * (365 + calendar.isleap(year)) + 0.5))


def _settle_numbers(numbers: dict[str, float], among_dates: bool, epoch: date) -> dict[str, Parsed]:
    """Bare numbers are decimal years, or days from the file's epoch if most are too large for years."""
    serials = sum(10_000 <= number < 80_000 for number in numbers.values())
    years = sum(int(number) in YEARS for number in numbers.values())
    if epoch == SAS_EPOCH and len(numbers) > 2 * years:
        days = {label: epoch + timedelta(floor(number)) for label, number in numbers.items()}
        if 2 * sum(day > date.today() for day in days.values()) < len(days):
            return {label: _checked(day) for label, day in days.items()}
        epoch = EXCEL_EPOCH  # so far ahead, they were imported from a spreadsheet
    results = dict.fromkeys(numbers, _NOT_A_DATE)
    for label, number in numbers.items():
        if serials > years and epoch == NO_EPOCH:
            results[label] = _NO_EPOCH
        elif serials > years:
            # Small numbers are a stray code or year unless the whole column is day numbers.
            if (10_000 if among_dates else 61) <= number < 80_000 and number != 9999:
                results[label] = Parsed("ok", epoch + timedelta(int(number)))
        elif int(number) in YEARS:
            partial = among_dates and label.strip().isdecimal()
            results[label] = bad("a year with no day") if partial else _checked(_from_decimal_year(number))
    return results


def _check_format(label: str, date_format: str) -> None:
    """strptime fills in what a format leaves out, so that every date would be in January or in 1900."""
    fields = set(re.findall("%(.)", date_format))
    if not fields & set("YyGcx"):
        raise ColumnError(label, f"the date_format {date_format} has no year, which is %Y.")
    if "d" in fields and not fields & set("mbB"):
        raise ColumnError(label, f"the date_format {date_format} has no month, which is %m; %M is minutes.")


def _strptime(text: str, pattern: str) -> date:
    """A week without a weekday stands for its first day. strptime alone would ignore the week."""
    week = re.search("%[UVW]", pattern)
    if not week or re.search("%[aAuwdj]", pattern):
        return datetime.strptime(text, pattern).date()
    if week[0] == "%V":
        pattern = pattern.replace("%Y", "%G")
    day = datetime.strptime(f"{text} {7 if week[0] == '%U' else 1}", f"{pattern} %u").date()
    if week[0] == "%V":  # the 53rd week of a year that has 52 would pass for the next year's first
        if re.findall(r"[1-9]\d*", f"{day:{pattern}}") != re.findall(r"[1-9]\d*", text):
            raise ValueError("no such week")
        return day
    year = datetime.strptime(text, pattern).year
    if day.year > year:
        raise ValueError("no such week")
    return max(day, date(year, 1, 1))  # week 0 is the days before week 1


def _with_format(label: str, text: str, date_format: str, birth: bool) -> Parsed:
    day_format = re.sub(r"[ T:,]*%[HI].*", "", date_format)
    for written, pattern in ((text, day_format), (tidy(label), date_format)):
        with suppress(ValueError, re.error):
            day = _strptime(written, pattern)
            if "%y" not in pattern:
                return _checked(day)
            if birth:
                _refuse_short_birth_year(label)
            return _checked(_day(f"{day:%y}", day.month, str(day.day)))
    if match := _YEAR_FIRST.fullmatch(text):  # as a workbook's real dates arrive
        return _checked(_day(*match.groups()))
    return bad(f"not a date in the date_format {date_format}")


def parse_dates(
    labels: Sequence[str],
    *,
    date_format: str | None = None,
    birth: bool = False,
    open_ended: bool = False,
    epoch: date | None = None,
    weeks: str = "iso",
) -> list[Parsed]:
    results: dict[str, Parsed] = {}
    ambiguous: dict[str, Readings] = {}
    numbers: dict[str, float] = {}
    changes: dict[str, Parsed] = {}
    special = special_words("quantity")
    if date_format and labels:
        _check_format(labels[0], date_format)
    for label in labels:
        if not date_format and len(label) == 10 and label[4] == label[7] == "-" and label < "9999":
            try:  # the usual case, tens of thousands of times a column
                results[label] = _checked(date.fromisoformat(label))
                continue
            except ValueError:
                pass
        key = fold(label)
        text = _WEEKDAY.sub("", _TIME.sub("", key[:80]))
        if key in special:
            results[label] = special[key]
        elif _ZEROS.fullmatch(text) or (open_ended and _NEVER.fullmatch(text)):
            results[label] = Parsed("unknown")
        elif change := TERRITORY_CHANGE.fullmatch(key):
            year = int(change[1])
            changes[label] = _checked(date(year, 1, 1) if change[2] == "+" else date(year - 1, 12, 31))
        elif (week := _WEEK.fullmatch(key)) and (week[2] or not date_format):
            results[label] = _week(week, weeks)
        elif date_format:
            results[label] = _with_format(label, text, date_format, birth)
        elif _NUMBER.fullmatch(text):
            numbers[label] = float(text.replace(",", "."))
        elif isinstance(read := _read(label, text, birth), Parsed):
            results[label] = read
        else:
            ambiguous[label] = read
    results |= _settle_order(ambiguous)
    among_dates = any(result.state == "ok" for result in results.values())
    results |= _settle_numbers(numbers, among_dates, epoch or EXCEL_EPOCH)
    results |= changes
    return [results[label] for label in labels]


def _year(label: str, split: bool) -> Parsed:
    key = fold(label)
    if word := special_words("quantity").get(key):
        return word
    # WONDER writes "2024 (provisional)"; others add a footnote mark or prefix a letter to make a name.
    match = re.fullmatch(
        r"(?:mid[- ]?|[xy]|year )?(\d{4})(?:[.,]0+)? ?(?:\*+|[pre]|\([^()]*\)|\[[^][]*\])?", key
    )
    if match and int(match[1]) in YEARS:
        return Parsed("ok", int(match[1]))
    if period := re.fullmatch(r"(?:fy ?)?(\d{4}) ?[-/] ?(\d{2,4})", key):
        first = int(period[1])
        is_one_year = first in YEARS and period[2] in (str(first + 1), str(first + 1)[2:])
        if split and is_one_year:
            return Parsed("ok", first)
        return bad(
            "a period, not one calendar year. `values` can assign it to a year, if it is twelve months long or "
            "the population is added up over the same years"
            + (". Cases can have such years if [rates] has year_starts" if is_one_year else "")
        )
    return bad("not a year of four digits")


def parse_years(labels: Sequence[str], *, split: bool = False) -> list[Parsed]:
    """Where years are `split` across two calendar years, 2019/20 is 2019."""
    return [_year(label, split) for label in labels]
