"""Numbers, with thousands separators, decimal commas and publishers' flags."""

import re
from collections.abc import Mapping, Sequence

from ...readers.text import fold
from .parsed import ColumnError, Parsed
from .spellings import bad, special_words

# Above this a double no longer holds every whole number.
LARGEST = 2.0**53
NEGATIVE = "a negative number"  # such a label keeps its value, to be weighed or netted off
# Eurostat's observation flags follow a space; the UK's shorthand is in brackets.
_FLAGS = re.compile(r"(?: [bcdefimnprsuz]{1,4}| ?\[[bepru]\]| ?\([bepru]\))$")
_CONFIDENTIAL = re.compile(r": ?(?:[a-z]*c[a-z]*|@c)|(?:<=?|≤|less than|fewer than) ?\d+")


def _grammar(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"([+-]?)({grouped}|\d*)(?:{point}(\d*))?(e[+-]?\d{{1,3}})?", re.ASCII)


_GRAMMARS = {".": _grammar(r"\.", ","), ",": _grammar(",", r"\.")}


def _read(text: str, decimal: str) -> float | None:
    match = _GRAMMARS[decimal].fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    sign, integer, fraction, exponent = match.groups("")
    return float(f"{sign}{''.join(filter(str.isdigit, integer))}.{fraction}{exponent}")


def _decimal_mark(texts: dict[str, str], whole: bool, usual: Mapping[str, str]) -> str:
    """The decimal mark that the column as a whole shows."""
    shown_by: dict[str, list[str]] = {".": [], ",": []}
    ambiguous: dict[str, dict[str, float]] = {}
    for label, text in texts.items():
        if "." in text or "," in text:
            readings = {mark: value for mark in ".," if (value := _read(text, mark)) is not None}
            if len(readings) == 2:
                ambiguous[label] = readings
            elif readings:
                shown_by[next(iter(readings))].append(label)
    fewer, more = sorted(shown_by, key=lambda mark: len(shown_by[mark]))
    if shown_by[fewer] and (ambiguous or len(shown_by[fewer]) == len(shown_by[more])):
        raise ColumnError(
            shown_by[fewer][0],
            'the column mixes decimal points and decimal commas. Correct it, or set decimal = "." or ",".',
        )
    if not ambiguous:
        return more
    assumed = {usual.get("," if "," in label else ".") for label in ambiguous}
    # One slip, such as 12.34 for 12.345, must not turn a column of thousands into decimals.
    if shown_by[more] and not (assumed == {fewer} and len(ambiguous) > 10 * len(shown_by[more])):
        return more
    fitting = [mark for mark in ".," if all(both[mark].is_integer() for both in ambiguous.values())]
    if not shown_by[more]:
        if len(assumed) == 1 and (mark := assumed.pop()):
            return mark
        if whole and len(fitting) == 1:
            return fitting[0]
    raise ColumnError(
        next(iter(ambiguous)),
        "nothing in the column shows whether this has a thousands separator or three decimals. "
        'Set decimal = "." or decimal = "," to name the decimal mark.',
    )


def parse_numbers(
    labels: Sequence[str],
    *,
    whole: bool = False,
    signed: bool = False,
    decimal: str | None = None,
    usual: Mapping[str, str] | None = None,
) -> list[Parsed]:
    """`decimal` is the user's setting. `usual` gives, for the mark in 1,234 or 1.234, the one to assume."""
    results: dict[str, Parsed] = {}
    texts: dict[str, str] = {}
    special = special_words("quantity")
    for label in labels:
        key = fold(label)
        text = _FLAGS.sub("", key)
        if _CONFIDENTIAL.fullmatch(key):
            results[label] = Parsed("masked")
        elif text == "-":
            results[label] = bad("a dash may mean zero or not available; say which with `values`")
        elif word := special.get(key) or special.get(text):
            results[label] = bad("not a number") if word.state == "total" else word
        else:
            texts[label] = text
    mark = decimal or _decimal_mark(texts, whole, usual or {})
    for label, text in texts.items():
        value = _read(text, mark)
        if value is None:
            results[label] = bad("not a number")
        elif abs(value) > LARGEST:
            results[label] = bad("too large a number")
        elif value < 0 and not signed:
            results[label] = Parsed("bad", value, NEGATIVE)
        elif whole and not value.is_integer():
            results[label] = bad("not a whole number")
        else:
            results[label] = Parsed("ok", value + 0.0)  # -0 becomes 0
    return [results[label] for label in labels]
