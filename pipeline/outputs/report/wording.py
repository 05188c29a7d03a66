"""Numbers, dates and lists as a reader expects them."""

import datetime
import re
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from ...core.notes import note_words
from ...settings.rates import Condition
from .number import Number

HIDDEN, UNRELIABLE, MISSING, IN_DOUBT = "*", "†", "–", "§"
MARKS = {
    HIDDEN: "Hidden to protect confidentiality.",
    UNRELIABLE: "Unreliable: few events, or an interval too wide or too narrow to trust.",
    MISSING: "Cannot be computed, or rests on a hidden count.",
    IN_DOUBT: "In doubt: see Data quality.",
}
NO_REPORTS, SOME_REPORTS = "n/r", "‡"  # in place of a value, and beside one
GAP_MARKS = {
    "whole_gap": NO_REPORTS,
    "week_in_gap": NO_REPORTS,
    "gap": SOME_REPORTS,
    "week_has_gap": SOME_REPORTS,
}
MONTHS = ("January", "February", "March", "April", "May", "June", "July", "August", "September", "October",
          "November", "December")  # fmt: skip
# Control characters, which XML forbids, and the overrides that would reverse the text that follows a label.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def printable(text: str) -> str:
    return UNPRINTABLE.sub(" ", text)


def joined(*parts: object, by: str = " ") -> str:
    """The parts that apply. One that does not is empty or false."""
    return by.join(str(part) for part in parts if part)


def decimals_for(value: float, number: Number) -> int:
    """The decimals that the release gave a number or its limit, so that it is neither rounded twice nor padded."""
    exact = Decimal(f"{value:.12g}").normalize()
    for_figures = number.figures - 1 - exact.adjusted() if value else 0
    return max(number.decimals, -int(exact.as_tuple().exponent), for_figures)


def digits(value: float, decimals: int = 0) -> str:
    return f"{value:z,.{decimals}f}".replace("-", "−")


def is_unreported(number: Number) -> bool:
    return number.value is None and GAP_MARKS.get(number.gap) == NO_REPORTS


def gap_sentences(numbers: Iterable[object]) -> dict[str, str]:
    """By code, for each kind of gap that touches these numbers."""
    found = {number.gap for number in numbers if isinstance(number, Number)}
    return {code: f"{capital(note_words(code))}." for code in GAP_MARKS if code in found}


def gap_note(numbers: Iterable[Number]) -> str:
    """For a chart. A table marks each number."""
    kinds = {GAP_MARKS[code] for code in gap_sentences(numbers)}
    return joined(
        NO_REPORTS in kinds and "Where no reports were received, no figure is shown.",
        SOME_REPORTS in kinds
        and "Some figures rest on incomplete reports: see Gaps in reporting, under Methods.",
    )


def value_of(number: Number) -> str:
    if number.value is None:
        return HIDDEN if number.hidden else NO_REPORTS if is_unreported(number) else MISSING
    return digits(number.value, decimals_for(number.value, number))


def interval_of(number: Number) -> str:
    if number.value is None or number.lower is None or number.upper is None:
        return ""
    lower, upper = (digits(v, decimals_for(v, number)) for v in (number.lower, number.upper))
    return lower + (" to " if number.lower < 0 else "–") + upper


def cautions(number: Number) -> list[str]:
    return ["unreliable"] * (not number.reliable) + ["in doubt"] * number.in_doubt


def doubt_sentence(codes: Collection[str]) -> str:
    reasons = "; ".join(sorted({note_words(code) for code in codes}))
    return reasons and f"Some of its figures are in doubt: {reasons}."


def with_interval(number: Number, level: str, unit: str = "") -> str:
    """As in '12.3 per 100,000 (95% CI 10.1 to 14.8)'."""
    limits = interval_of(number).replace("–", " to ")
    remarks = joined(limits and f"{level} CI {limits}", *cautions(number), by="; ")
    return joined(value_of(number) + unit, remarks and f"({remarks})")


def band(label: str) -> str:
    return label.replace("-<", " to <").replace("-", "–")


def per(size: float) -> str:
    return f"per {size:,.10g}"


def day(date: datetime.date) -> str:
    return f"{date.day} {MONTHS[date.month - 1]} {date.year}"


def span(first: int, last: int) -> str:
    return str(last) if first == last else f"{first}–{last}"


def counted(count: int, plural: str) -> str:
    return f"{count:,} {plural.removesuffix('s') if count == 1 else plural}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """'A, B and C', or 'A, B and 9 others'."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} others"]
    comma = "; " if any("," in name for name in names) else ", "
    return joined(comma.join(names[:-1]), *names[-1:], by=" and ")


def spoken(column: str) -> str:
    return column.replace("_", " ")


def aged(first: int, last: int | None) -> str | None:
    """None for all ages."""
    if last is None:
        return f"aged {first} and over" if first else None
    return f"aged {first} to {last}"


def ages_of(condition: Condition | None) -> str | None:
    return aged(condition.ages[0], condition.last_age) if condition and condition.ages else None


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def paragraphs(text: str | None) -> list[str]:
    return [" ".join(part.split()) for part in re.split(r"\n\s*\n", text or "") if part.strip()]
