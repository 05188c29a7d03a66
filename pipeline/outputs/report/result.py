"""A released table as the catalogue declares it, and its rows as numbers that are ready to print."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from statistics import NormalDist
from typing import Any

from ...core.notes import note_codes
from ...core.table import Estimate
from ...core.table_layout import Field, TableLayout, read_layout
from ...core.warning import doubts
from ...settings import Settings
from .number import Number
from .wording import GAP_MARKS, NO_REPORTS, capital, spoken

DECIMALS = {"rate": 1, "one_decimal": 1, "ratio": 2, "proportion": 3}  # the fewest, by kind of rounding
MEASURE = "measure"  # in a table with a row for each measure, the column that names it
MEASURE_FIGURES = 3
REACH = {"round": 3, "perturb": 4}  # in cases, how far moving a count by 2 or 3 can move its limits
ROUNDED = ("in_steps", "coarse")  # the notes of a row whose figures have fewer digits than usual
BESIDE_NULL = r"^-?(0\.0*1|1\.0+1|0\.99+)$"  # a limit that may have left its step to keep its side of 0 or 1


@dataclass(frozen=True, eq=False)
class Result:
    name: str = ""
    columns: Sequence[str] = ()
    title: str = ""
    method: str = ""
    source: str = ""
    grain: Sequence[str] = ()
    labels: Sequence[str] = ()
    counts: Sequence[str] = ()
    denominators: Sequence[str] = ()
    estimates: Mapping[str, Estimate] = field(default_factory=dict)
    layout: TableLayout = TableLayout()
    is_built_in: bool = True  # a project's own model may have taken the name of a later table
    rounded_count: str = ""  # the one count that its limits are worked out from, if the release moves it
    reach: int = 0  # of the release's method
    fewest_steps: float = 1  # across a rounded interval, since a step is under the standard error

    @staticmethod
    def of(
        entry: Mapping[str, Any], columns: Sequence[str], settings: Settings, keeps_sides: bool
    ) -> "Result":
        """From its row of meta.catalogue."""
        name, said = entry["table_name"], {key: value or "" for key, value in entry.items()}
        lists = ("grain", "labels", "counts", "denominators")
        grain, labels, counts, denominators = (said[key].split(", ") if said[key] else [] for key in lists)
        follows_count = name != "trends" and not said["release_rule"].startswith("shown_only_if")
        if keeps_sides:  # of the figures made from a moved count, only this one is set against others
            follows_count = name == "crude_rates"
        return Result(
            name=name,
            columns=columns,
            title=said["title"] or capital(spoken(name)),
            method=said["method"],
            source=said["source"],
            grain=grain,
            labels=[label for label in labels if label != "note"],
            counts=counts,
            denominators=denominators,
            estimates={each["column"]: Estimate(**each) for each in json.loads(said["estimates"])},
            layout=read_layout(said["report"]),
            is_built_in=not is_own(entry),
            rounded_count=counts[0] if follows_count and len(counts) == 1 else "",
            reach=REACH.get(settings.release.method, 0),
            fewest_steps=max(1, 2 * NormalDist().inv_cdf(0.5 + settings.rates.confidence / 2) - 1),
        )

    @property
    def main_figure(self) -> str:
        return next(iter([*self.estimates, *self.counts]), "")

    @property
    def fields(self) -> Sequence[Field]:
        """The figures to print: all of them, unless the header chooses."""
        return self.layout.columns or [*map(Field, (*self.counts, *self.denominators, *self.estimates))]

    @cached_property
    def lists_measures(self) -> bool:
        """Whether the header's `columns` are labels of `measure`."""
        names = {field.name for field in self.layout.columns} - {*self.columns}
        return bool(names) and MEASURE in {*self.columns} - {field.name for field in self.layout.rows}


class Row(dict[str, Any]):
    def __init__(self, result: Result, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.result = result

    def number(self, column: str = "") -> Number:
        """A figure with the limits, scale and digits that the header declares. By default, the first estimate."""
        column, codes = column or self.result.main_figure, codes_of(self)
        value, declared = self.get(column), self.result.estimates.get(column)
        gap = next((code for code in GAP_MARKS if code in codes), "")
        blank = Number(None, gap=gap, has_limits=bool(declared and declared.lower))
        blank = replace(blank, in_doubt=bool(doubts_of(self)))
        if not value and GAP_MARKS.get(gap) == NO_REPORTS:  # which is neither a zero nor hidden
            return blank
        if value is None:
            is_alone = "hidden_count" in codes and column in self.result.counts
            return replace(blank, hidden=bool(self.get("suppression")) or "withheld" in codes or is_alone)
        if declared and declared.rounding != "unrounded":
            # Where counts are moved, these are in steps with no note to say so.
            is_unnoted = self.result.reach and (self.result.lists_measures or not declared.lower)
            return self._estimate(declared, blank, bool(is_unnoted or codes & {*ROUNDED}))
        if column == "person_years" and value >= 100:
            value = round(value)
        return replace(blank, value=value, decimals=int(column == "expected" and not self.result.reach))

    @property
    def has_figure(self) -> bool:
        """Whether any of those that the header asks to print has a value."""
        columns = [""] if self.result.lists_measures else [field.name for field in self.result.fields]
        return any(self.number(column).value is not None for column in columns)

    def _estimate(self, declared: Estimate, blank: Number, is_coarse: bool) -> Number:
        result = self.result
        name = self.get(MEASURE) if result.lists_measures else declared.column
        scale = next((field.scale for field in result.layout.columns if field.name == name), 1) or 1
        value, lower, upper = (
            None if self.get(column) is None else float(f"{float(self[column]) * scale:.12g}")
            for column in (declared.column, declared.lower, declared.upper)
        )
        decimals = DECIMALS.get(declared.rounding, 0) - math.ceil(math.log10(scale))
        step = self._step(declared) * Decimal(str(scale)) if is_coarse else Decimal(f"1e{-decimals}")
        count, width = self.get(result.rounded_count), (upper or 0) - (lower or 0)
        # `reliable` judges an interval, so of the built-in estimates it marks only those that have one.
        is_judged = declared.lower or not result.is_built_in
        return replace(
            blank,
            value=value,
            lower=lower,
            upper=upper,
            reliable=not (is_judged and self.get("reliable") is False),
            decimals=max(-int(step.normalize().as_tuple().exponent), 0),
            figures=MEASURE_FIGURES if result.lists_measures and not is_coarse else 0,
            tolerance=(value or 0) * result.reach / count if count else 0,
            step=min(float(step), width / result.fewest_steps) if is_coarse or result.reach else 0,
        )

    def _step(self, declared: Estimate) -> Decimal:
        """The largest step that a figure and its limits could have been rounded to."""
        limits = [f"{self[c]:.12g}" for c in (declared.lower, declared.upper) if self.get(c) is not None]
        texts = [f"{self[declared.column]:.12g}", *(t for t in limits if not re.match(BESIDE_NULL, t))]
        return Decimal(math.gcd(*(int(Decimal(text).scaleb(15)) for text in texts))).scaleb(-15)


NO_ROW = Row(Result(), {})


def is_own(entry: Mapping[str, Any]) -> bool:
    return (entry["file"] or "").startswith("sql/")


def first(rows: Iterable[Row]) -> Row:
    return next(iter(rows), NO_ROW)


def codes_of(*rows: Row) -> set[str]:
    """The codes of these rows' notes."""
    return {code for row in rows for code in note_codes(row.get("note"))}


def doubts_of(*rows: Row) -> set[str]:
    """The codes of the warnings that have put notes on them."""
    return codes_of(*rows) & doubts()


def any_shown(rows: Iterable[Row], column: str = "") -> bool:
    return any(row.number(column).value is not None for row in rows)
