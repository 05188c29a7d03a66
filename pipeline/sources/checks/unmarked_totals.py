"""Totals that go by a name of their own, as a country does among its regions. Only their figures show them."""

import re
from collections.abc import Sequence
from itertools import accumulate
from math import gcd

from ...core.engine import Engine
from ...core.names import ident, literal
from ...core.warning import RunWarning
from ..labels.meanings import UNKNOWN
from ..opening.source import Source

FEWEST_NESTED = 3
ROUNDING = 0.005
STRATA = {"year", "date", "sex", "age", "age_group"}
FILES_SEARCHED = 20  # each column of each costs a query, and a source's files are alike
MOST_LABELS = 5_000
FEWEST_CASES = 20  # fewer equal the rest by chance too often
ADVICE = 'everyone is counted twice: leave it out with `where`, or map it to "Total" with `values`.'


def find_unmarked_totals(engine: Engine, source: Source) -> list[RunWarning]:
    figure = source.figure
    # The other labels of cases are the population's, and are checked there.
    kinds, least = (("sex",), FEWEST_CASES) if source.schema.records else (("label", "sex"), 0)
    warnings = _closing_sums(engine, source) + _unread_totals(engine, source)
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
        # Two round figures add up to a third by chance too often.
        testable = column.kind == "sex" or len(figures) > 3 or gcd(*map(round, figures)) < 100
        testable &= most >= least and largest not in ("Female", "Male")
        gap = abs(sum(figures) / most - 2)
        # Published parts are rounded, or of another vintage. Two of them come near a third by chance too often.
        is_near = gap < ROUNDING and len(figures) > 3 and not source.schema.records
        if testable and (gap < 1e-5 or (is_near and _is_always_half(engine, source, column.name, largest))):
            warnings.append(
                f"{source.name}: the {column.name} '{largest}' equals all the others added up. "
                f"If it is their total, {ADVICE}"
            )
        elif named := [label for label in labels if re.search(r"^total |[^,] total$", label.lower())]:
            warnings.append(f"{source.name}: if the {column.name} '{named[0]}' is a total, {ADVICE}")
        elif nested := _nested([round(number) for number in figures]):
            warnings.append(
                f"{source.name}: {len(nested):,} values of {column.name}, such as '{labels[nested[0]]}', equal the "
                "ones listed next to them added up. If the file has several levels, people are counted at each: "
                "keep one level with `where`."
            )
    return [RunWarning("unmarked-total", message) for message in warnings]


def _is_always_half(engine: Engine, source: Source, column: str, label: str) -> bool:
    """A total is half of nearly every year, sex and age. A large place is so only on the whole."""
    strata = {"age_from" if name.startswith("age") else name for name in source.given & STRATA - {column}}
    figure = ident(source.figure or "")
    [(share,)] = engine.fetch(f"""
        select avg(case when abs(2 * own - everyone) <= 0.02 * everyone then 1e0 else 0e0 end)
        from (
            select sum(case when {ident(column)} = {literal(label)} then {figure} else 0 end) as own,
                sum({figure}) as everyone
            from landed.{ident(source.name)} where set_aside is null
            group by {", ".join(map(ident, ["set_aside", *sorted(strata)]))}
        ) as strata""")
    return bool(share >= 0.9)


def _unread_totals(engine: Engine, source: Source) -> list[str]:
    """A total among its parts in a column that the rates are not by, as a country may be among its regions."""
    figure, warnings = ident(source.figure or ""), []
    for part in source.parts[:FILES_SEARCHED]:
        if not source.figure or not part.counted:
            continue
        for place, header in part.unread.items():
            select = f"select c{place}, sum({figure}) from {part.landed_cells} and {figure} > 0 group by 1"
            sums = dict(engine.fetch(f"{select} limit {MOST_LABELS}"))
            most = max(sums.values(), default=0)
            if not 2 < len(sums) < MOST_LABELS or most < 3 * FEWEST_CASES:
                continue
            largest = max(sums, key=sums.__getitem__) or ""
            is_group = place in part.unread_groups
            tolerance = ROUNDING if is_group and len(sums) > 3 else 1e-9
            gap = abs(sum(sums.values()) / most - 2)
            if gap < tolerance and (is_group or re.search(r"[^\W\d]", largest)):
                warnings.append(
                    f"{part.text.name}: the {header.strip()} '{largest[:60]}' equals all the others added up, at "
                    f"{most:,.12g}. If it is their total, everyone is counted twice: leave it out with `where`."
                )
    return warnings


def _closing_sums(engine: Engine, source: Source) -> list[str]:
    """A spreadsheet's sum row often has no label at all."""
    figure = source.figure or next(iter(source.given & {"time"}), None)
    lines = {
        part.text.name: part.text.last_row[0]
        for part in source.parts
        if part.text.last_row and not part.text.last_row[1][0].strip()
    }
    if not figure or not lines:
        return []
    is_last = " or ".join(f"(file = {literal(file)} and line = {line})" for file, line in lines.items())
    found = engine.fetch(f"""
        select file, max(line) from landed.{ident(source.name)} where set_aside is null group by file
        having count(distinct line) > 2 and sum({ident(figure)}) > 0
            and abs(sum(case when {is_last} then -{ident(figure)} else {ident(figure)} end)) < 1e-6
        order by file limit 1""")
    return [
        f"{file}, line {line}: the last row has no label and equals the others added up. If it is their total, "
        "it is counted too: label it Total, or delete it."
        for file, line in found
    ]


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
