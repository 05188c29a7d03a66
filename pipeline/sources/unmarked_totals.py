"""Totals that go by a name of their own, as a country does among its regions. Only their figures show them."""

from collections.abc import Sequence
from itertools import accumulate
from math import gcd

from ..engines.base import Engine
from ..names import ident, literal
from .double_counting import figure_of
from .labels import UNKNOWN
from .source import Source

FEWEST_NESTED = 3
FEWEST_CASES = 20  # fewer equal the rest by chance too often
ADVICE = 'everyone is counted twice: leave it out with `where`, or map it to "Total" with `values`.'


def find_unmarked_totals(engine: Engine, source: Source) -> list[str]:
    figure = figure_of(source)
    # The other labels of cases are the population's, and are judged there.
    kinds, least = (("sex",), FEWEST_CASES) if source.schema.records else (("label", "sex"), 0)
    warnings = []
    for column in source.schema.columns:
        if not figure or column.kind not in kinds or column.name not in source.given:
            continue
        name = ident(column.name)
        sums = engine.fetch(
            f"select {name}, sum({ident(figure)}) from landed.{ident(source.name)} where set_aside is null "
            f"and {ident(figure)} > 0 and {name} <> {literal(UNKNOWN)} group by 1 order by min(record)"
        )
        if len(sums) < 3:
            continue
        labels, figures = zip(*sums, strict=True)
        most = max(figures)
        largest = labels[figures.index(most)]
        if most >= least and abs(sum(figures) / most - 2) < 1e-5 and largest not in ("Female", "Male"):
            warnings.append(
                f"{source.name}: the {column.name} '{largest}' equals all the others added up. "
                f"If it is their total, {ADVICE}"
            )
        elif nested := _nested([round(number) for number in figures]):
            warnings.append(
                f"{source.name}: {len(nested):,} values of {column.name}, such as '{labels[nested[0]]}', equal the "
                "ones listed next to them added up. If the file has several levels, people are counted at each: "
                "keep one level with `where`."
            )
    return warnings


def _nested(figures: Sequence[int]) -> list[int]:
    """The places of figures that equal a run of two or more just after or before them, if too many for chance."""
    running = [0, *accumulate(figures)]
    ends = {total: place for place, total in enumerate(running)}
    found = [
        place
        for place, figure in enumerate(figures)
        if ends.get(running[place + 1] + figure, 0) > place + 2
        or ends.get(running[place] - figure, place) < place - 1
    ]
    # A figure meets one of the running sums by chance about once in each typical figure, counted in its units.
    by_chance = 2 * len(figures) * gcd(*figures) / max(sorted(figures)[len(figures) // 2], 1)
    return found if len(found) >= max(FEWEST_NESTED, 10 * by_chance) else []
