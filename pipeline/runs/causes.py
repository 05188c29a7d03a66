"""Saying each cause once. Twelve renamed diseases leave 24 conditions without cases in several years each."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..core.warning import RunWarning
from ..settings.warnings import WarningsSection

MOST_NAMED = 40
FIGURE = re.compile(r"(?<= )\d[\d,.]*(?=[ :;%]|$)")


def said_once(warnings: Sequence[RunWarning], rules: WarningsSection) -> list[RunWarning]:
    """`accept` and `stop` see each warning on its own first, so accepting one year accepts no other."""
    alike: dict[object, list[RunWarning]] = defaultdict(list)
    for warning in dict.fromkeys(warnings):
        cause = None if rules.accepts(warning) else warning.cause or _but_for_the_year(warning)
        alike[(cause, rules.stops(warning)) if cause else warning].append(warning)
    return [_joined(*(group if group[0].cause else sorted(group, key=_years))) for group in alike.values()]


def _years(warning: RunWarning) -> list[int]:
    return sorted(scope.year or 0 for scope in warning.scopes)


def _but_for_the_year(warning: RunWarning) -> object:
    """Messages about the same rows of different years, which differ only in their figures, have one cause."""
    if not warning.scopes or not all(scope.year for scope in warning.scopes):
        return None
    rows = frozenset((scope.condition, scope.label) for scope in warning.scopes)
    return warning.code, FIGURE.sub("", warning.message), rows


def _joined(first: RunWarning, *others: RunWarning) -> RunWarning:
    years: dict[str, set[int]] = defaultdict(set)
    for other in others:
        said = {scope.year for scope in first.scopes} if other.subject == first.subject else set()
        years[other.subject] |= {scope.year for scope in other.scopes if scope.year} - said
    named = [f"{subject} in {_spans(sorted(found))}".strip() for subject, found in years.items() if found]
    named += [subject for subject, found in years.items() if not found and subject != first.subject]
    if len(named) > MOST_NAMED:
        named[MOST_NAMED:] = [f"{len(named) - MOST_NAMED:,} more, which the notes of the results show"]
    # Rejected rows have no scopes of their own.
    opening = (
        f" The same holds{' for' * bool(first.subject)}"
        if first.scopes
        else "\nThey hold many of the cases of"
    )
    return replace(
        first,
        message=f"{first.message}{opening} {'; '.join(named)}." if named else first.message,
        scopes=tuple(dict.fromkeys(scope for each in (first, *others) for scope in each.scopes)),
    )


def _spans(years: list[int]) -> str:
    """As in 2018 to 2020, 2022."""
    firsts, lasts = ([year for year in years if year + step not in years] for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a} to {b}" for a, b in zip(firsts, lasts, strict=True))
