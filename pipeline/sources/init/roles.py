"""Telling the population from the cases by their sizes, where no name, title or header says which is which."""

from collections.abc import Sequence
from itertools import pairwise

from .figures import is_told, unread_figures
from .names import says
from .proposal import Proposal

Fits = list[list[Proposal]]  # one table as each source that it could be, likeliest first
PEOPLE_PER_CASE = 20  # at the least; there are about 100 to each death from any cause
FEWEST_PEOPLE = 1_000
STEADY = 0.05  # the most that a population changes in a year, where cases change by more


def _yearly_totals(proposal: Proposal, headers: Sequence[str]) -> list[float]:
    """Roughly, since total rows are among them."""
    sums = proposal.sample.sums(headers, proposal.columns.get("year"), proposal.where) or [[0.0]]
    return sums[0] if {"year", "date"} & {*proposal.unpivoted} else [sum(row) for row in sums]


def order_by_size(tables: Sequence[Fits], known: Sequence[Proposal]) -> None:
    """Put first the fit that each table's size suggests. `known` are the tables that follow a recipe."""
    rated = [p for p in [*known, *(fits[0][0] for fits in tables)] if p.name in ("cases", "population")]
    sure = {p: p.figures for p in rated if p.recipe or p.named or p.is_personal or is_told(p)}
    totals = {p: _yearly_totals(p, sure.get(p, p.figures or unread_figures(p)[:1])) for p in rated}
    sizes, found = [max(yearly) for yearly in totals.values()], {p.name for p in sure}
    for fits in (fits for fits in tables if fits[0][0] in totals.keys() - sure.keys()):
        size = max(yearly := totals[best := fits[0][0]])
        if PEOPLE_PER_CASE * size <= max(sizes):
            name, is_clear = "cases", "population" in found
        elif "population" not in found and size >= max(PEOPLE_PER_CASE * min(sizes), FEWEST_PEOPLE):
            is_steady = len(yearly) > 1 and all(abs(b - a) <= STEADY * a for a, b in pairwise(yearly))
            stated = (_yearly_totals(best, [h]) for h in best.spare if says(h, "population"))
            is_likely = (is_steady and "cases" in found) or yearly in stated
            name, is_clear = "population", is_likely and bool(best.unpivot)
        else:
            continue
        fits.sort(key=lambda fit: fit[0].name != name)
        for proposal in fits[0]:
            proposal.is_sized = is_clear and proposal.name == name and bool(proposal.figures)
