"""What every section of the config shares."""

import calendar
import datetime
import re
from itertools import pairwise
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ..core.errors import did_you_mean
from ..core.names import column_name

Number = TypeVar("Number", int, float)
COMMON_YEAR = 2001


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                hint = did_you_mean(key, cls.model_fields) or f" Known keys: {', '.join(cls.model_fields)}."
                raise ValueError(f"unknown key '{key}'.{hint}")
        return given


def ascending(breaks: list[Number]) -> list[Number]:
    if not breaks or any(later <= earlier for earlier, later in pairwise(breaks)):
        raise ValueError("must be a list of ascending numbers, none repeated")
    return breaks


def in_order(ends: tuple[Any, Any]) -> tuple[Any, Any]:
    if ends[1] < ends[0]:
        raise ValueError("must be [first, last], in that order")
    return ends


def _as_text(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, (list, dict)) else str(value)


def _as_column(name: str) -> str:
    if not column_name(name):
        raise ValueError(f"'{name}' cannot name a column")
    return column_name(name)


def _as_day(given: Any) -> Any:
    """Pydantic would read a bare year as seconds since 1970."""
    if isinstance(given, int | float) or (isinstance(given, str) and "-" not in given):
        raise ValueError("must be a date, such as 2000-01-01")
    if isinstance(given, str) and (fault := no_such_day(given)):
        raise ValueError(fault)
    return given


def no_such_day(text: str) -> str:
    """Words on a date at the start of the text that the calendar lacks, with the nearest that it has."""
    written = re.match(r"([12]\d{3})-(\d\d)-(\d\d)", text)
    year, month, day = map(int, written.groups()) if written else (COMMON_YEAR, 1, 1)
    if month > 12 >= day:
        month, day = day, month
    month = min(max(month, 1), 12)
    nearest = f"{year}-{month:02}-{min(max(day, 1), calendar.monthrange(year, month)[1]):02}"
    return (
        f"there is no day {written[0]}. Did you mean {nearest}?" if written and written[0] != nearest else ""
    )


def _day_of_every_year(day: str) -> str:
    try:
        return f"{datetime.datetime.strptime(f'{COMMON_YEAR}-{day}', '%Y-%m-%d'):%m-%d}"
    except ValueError:
        written = re.fullmatch(r"(0?[1-9]|1[0-2])-(29|3\d)", day)
        last = written and f"{written[1]:0>2}-{calendar.monthrange(COMMON_YEAR, int(written[1]))[1]}"
        hint = f'. Did you mean "{last}"?' if last else ""
        raise ValueError(f'must be a month and day that every year has, as in "07-01"{hint}') from None


def _as_name(name: str) -> str:
    if not name.strip():
        raise ValueError("is blank")
    return " ".join(name.split())


# A label, which TOML lets a user write as a bare number or date.
Text = Annotated[str, BeforeValidator(_as_text)]
Name = Annotated[Text, AfterValidator(_as_name)]
DayOfYear = Annotated[Text, AfterValidator(_day_of_every_year)]
ColumnName = Annotated[str, AfterValidator(_as_column)]
Day = Annotated[datetime.date, BeforeValidator(_as_day)]
Year = Annotated[int, Field(ge=1, le=datetime.MAXYEAR)]
Years = Annotated[tuple[Year, Year], AfterValidator(in_order)]
