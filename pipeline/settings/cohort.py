"""[cohort]."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)

from ..core.errors import did_you_mean
from .base import ColumnName, Day, Section, Text, ascending, in_order
from .rates import Codes

DAYS_IN = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}


def _one_or_many(given: Any) -> Any:
    return given if isinstance(given, list) else [given]


Values = Annotated[list[Text], BeforeValidator(_one_or_many)]
Times = Annotated[list[NonNegativeFloat], AfterValidator(ascending)]
Year = Annotated[int, Field(ge=1000, le=9000)]


class CodedOutcome(Section):
    codes: Codes


# A table is checked first, so that its faults are not also those of a list.
Outcome = Annotated[
    CodedOutcome | Values, BeforeValidator(lambda o: CodedOutcome(**o) if isinstance(o, dict) else o)
]


class Scale(Section):
    origin: ColumnName
    breaks: Times


class NetSurvival(Section):
    times: Annotated[list[PositiveFloat], BeforeValidator(_one_or_many), AfterValidator(ascending)]
    standard: Literal["icss1", "icss2", "icss3"] | None = None
    period: Annotated[tuple[Year, Year], AfterValidator(in_order)] | None = None

    @field_validator("period", mode="before")
    @classmethod
    def _two_years(cls, years: Any) -> Any:
        if years is not None and not (isinstance(years, list | tuple) and len(years) == 2):
            raise ValueError("must be the first and the last year, such as [2018, 2022]")
        return years


class CohortSection(Section):
    by: list[ColumnName] = []
    age_breaks: Annotated[list[NonNegativeInt], AfterValidator(ascending)] | None = None
    period_breaks: Annotated[list[PositiveInt], AfterValidator(ascending)] | None = None
    scales: dict[ColumnName, Scale] = {}
    start: Day | None = None
    end: Day | None = None
    outcomes: dict[str, Outcome] = {}
    competing: Values = []
    exit_day: Literal["excluded", "included"] = "excluded"
    lag_days: int = Field(default=0, ge=0, le=100_000)
    washout_days: int | Literal["forever"] = 0
    reference: dict[ColumnName, Text] = {}
    time_unit: Literal["days", "weeks", "months", "years"] = "years"
    life_table_breaks: Annotated[Times, Field(min_length=2)] | None = None
    per: PositiveFloat = 1000.0
    summarise: list[ColumnName] = []
    net_survival: NetSurvival | None = None

    @field_validator("net_survival", mode="before")
    @classmethod
    def _a_table(cls, given: Any) -> Any:
        if not isinstance(given, dict | NetSurvival | None):
            raise ValueError("must be a table, such as { times = [1, 3, 5] }")
        return given

    @field_validator("washout_days", mode="before")
    @classmethod
    def _days_or_forever(cls, days: Any) -> Any:
        if days != "forever" and not (type(days) is int and 0 <= days <= 100_000):
            raise ValueError('must be a whole number of days from 0 to 100000, or "forever"')
        return days

    @field_validator("by", "summarise")
    @classmethod
    def _none_repeated(cls, names: list[str]) -> list[str]:
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"'{name}' is listed twice")
        return names

    @field_validator("outcomes")
    @classmethod
    def _each_has_values(cls, outcomes: dict[str, Any]) -> dict[str, Any]:
        for name, outcome in outcomes.items():
            values = getattr(outcome, "codes", outcome)
            if not name.strip() or not values or not all(value.strip() for value in values):
                raise ValueError(f"'{name}' needs a name and at least one value, none of them blank")
        return outcomes

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.start and self.end and self.end < self.start:
            raise ValueError("end is before start")
        for name in self.reference:
            if name not in self.by:
                raise ValueError(f"reference: '{name}' is not a `by` column.{did_you_mean(name, self.by)}")
        return self

    @model_validator(mode="after")
    def _net_survival_in_reach(self) -> Self:
        if not self.net_survival:
            return self
        longest, period = self.net_survival.times[-1], self.net_survival.period
        if longest * DAYS_IN[self.time_unit] > 100 * DAYS_IN["years"]:
            raise ValueError(
                f"net_survival.times: {longest:g} {self.time_unit} is over 100 years. Set time_unit to their unit"
            )
        if period and (self.start and period[1] < self.start.year or self.end and period[0] > self.end.year):
            raise ValueError("net_survival.period lies outside the study, which runs from start to end")
        return self
