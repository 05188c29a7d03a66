"""Which columns hold figures, which of them counts people, and what it counts."""

import re
from collections.abc import Sequence

from ...core.names import header_key
from .. import values
from ..checks.figures import CUMULATIVE, RATE
from ..opening.headers import periods_in_year, unread_names
from ..values.parsed import ColumnError
from ..values.spellings import words_for
from .names import kinds_in, says, sex_in, vocabulary, words_in
from .proposal import Proposal

FEWEST_PERIODS = 4  # before a figure that never changes can be told from chance


def mostly(labels: Sequence[str], kind: str) -> bool:
    """Whether most of the labels read as dates, or as ages."""
    if kind == "date" and any(re.fullmatch(r"[\d.]{1,7}", label) for label in labels):
        return False
    try:
        parsed = values.parse_dates(labels) if kind == "date" else values.parse_ages(labels)
    except ColumnError:
        return kind == "date"
    return 2 * sum(result.state == "ok" for result in parsed) > len(labels)


def is_fraction(cell: str) -> bool:
    """Beyond doubt: 1.234 may have a thousands separator."""
    return bool(re.fullmatch(r"\d*[.,](\d\d?|\d{4,})", cell)) and cell.rstrip("0")[-1].isdecimal()


def are_words(labels: Sequence[str]) -> bool:
    """As opposed to figures, and the marks for a missing one."""
    marks = words_for("unknown", "masked", section="quantity")
    are_letters = [label[0].isalpha() for label in labels if label.lower() not in marks]
    return 2 * sum(are_letters) > len(are_letters)


def holds_figures(proposal: Proposal, header: str) -> bool:
    """Other than codes, dates and flags of 0 and 1."""
    is_code = vocabulary("codes").intersection(words_in(header)[-1:])
    if is_code or header_key(header) in unread_names("places") or periods_in_year(header):
        return False
    labels = proposal.labels(header)
    figures = [label for label in labels if re.fullmatch(r"[<≤]?[\d.,' ]*\d ?(%|[\[(].*|[a-z])?", label)]
    return 3 * len(figures) > len(labels) and not set(figures) <= {"0", "1"} and not mostly(labels, "date")


def _axes(proposal: Proposal) -> tuple[list[str], list[str]]:
    """The header of the finest period, and those that tell one series from another."""
    period = [proposal.columns[n] for n in ("week", "event_date", "year") if n in proposal.columns][:1]
    others = [*proposal.read, *(h for h in proposal.spare if are_words(proposal.labels(h)))]
    return period, [header for header in others if header not in (*period, *proposal.figures)]


def is_derived(proposal: Proposal, header: str) -> bool:
    """A rate, a running total, or a figure such as last year's cases that stands unchanged on each week's row."""
    if re.search(f"{RATE}|{CUMULATIVE}", header, re.I) or says(header, "derived"):
        return True
    (period, series), count = _axes(proposal), proposal.sample.count
    figures = count((), [*series, header])
    is_fixed = figures == count((), series) and FEWEST_PERIODS * figures <= count((), series + period)
    has_own_year = bool(re.search(r"(?<!\d)(19|20)\d\d(?!\d)", header))
    return proposal.name == "cases" and (
        is_fixed or has_own_year or any(map(is_fraction, proposal.labels(header)))
    )


def unread_figures(proposal: Proposal) -> list[str]:
    """Their headers, with the likeliest to be the source's figure first."""
    found = [header for header in proposal.spare if holds_figures(proposal, header)]
    return sorted(found, key=lambda header: (is_derived(proposal, header), not says(header, proposal.name)))


def count_columns(proposal: Proposal) -> list[str]:
    """The unread figures that may be numbers of people."""
    return [header for header in unread_figures(proposal) if not is_derived(proposal, header)]


def is_plain(header: str, source: str) -> bool:
    """Number of cases is. Probable cases and Cases 2017 are only some of them."""
    return not re.search(r"\d", header) and {*words_in(header)} <= vocabulary(source) | vocabulary("any")


def choose_figure(proposal: Proposal) -> None:
    """Read the column that its header and its cells together leave in no doubt, if there is one."""
    name, sample, count = proposal.name, proposal.sample, proposal.sample.count
    found = count_columns(proposal)
    own = [header for header in found if says(header, name)] or found
    if len(own) != 1 or any(re.search(r"[\[(]", c) for c in proposal.labels(own[0])):
        return
    header, (period, series) = own[0], _axes(proposal)
    if name == "cases":  # a table of counts has one row for most periods of each series, and a list has not
        is_grid = count((), period) * count((), series) < 2 * count() == 2 * count((), period + series)
        is_likely = is_grid and (says(header, name) or is_plain(header, name))
    else:
        is_other = says(header, "cases") or sex_in(header) or re.search(r"\d", header)
        is_named = says(sample.name, name) or (proposal.named and is_plain(header, name))
        is_likely = is_named and not (is_other or kinds_in(sample.name))
    if (says(header, name) and is_plain(header, name)) or (is_likely and found == own):
        proposal.columns[proposal.schema.number or ""] = header


def is_told(proposal: Proposal) -> bool:
    """Whether the figures' header, or else a title or a column of one label, says that they count this source."""
    labels = (found[0] for header in proposal.spare if len(found := proposal.labels(header)) == 1)
    for text in (" ".join(proposal.figures), " ".join([*proposal.sample.text.notes, *labels])):
        if sources := [source for source in ("cases", "population") if says(text, source)]:
            return bool(proposal.figures) and sources == [proposal.name]
    return False
