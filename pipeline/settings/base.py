"""What every section of the config shares."""

import calendar
import datetime
import re
from itertools import pairwise
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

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
    written = re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])-(\d\d)", given) if isinstance(given, str) else None
    if written and int(written[3]) > (last := calendar.monthrange(int(written[1]), int(written[2]))[1]):
        raise ValueError(f"there is no day {given}. Did you mean {given[:8]}{last}?")
    return given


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
