"""Dates, years, ages or sexes that run across a table's columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy

from ..opening.schema import column_names
from ..values.spellings import spellings, words_for
from .figures import are_words, is_fraction, mostly
from .names import SEXES, says, sex_in, split_year_in, vocabulary, words_in
from .proposal import Proposal
from .sample import Sample

FEWEST = 3  # ages or dates
_SEX = r"(?:[ _.:-]*(?:females?|males?|women|men)|[ _.:-]+[fm])"
_ANY_SEX = "|".join(re.escape(word) for sex in SEXES for word in spellings()["sex"][sex.lower()])
_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d{4}(?:-|-?W)\d\d?|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}"
# What comes before and after the label in a header.
SHAPES = {
    "date": re.compile(rf"(\D*)({_DATE})(\D*)"),
    "year": re.compile(r"(\D*)((?:19|20)\d\d)(\D*)"),
    "age": re.compile(rf"(\D*?)((?:(?:under|unter|less than|lt|<)[ _]?)?\d.*?)({_SEX}?)", re.IGNORECASE),
    "sex": re.compile(rf"(|.*[\W_]|.*[a-z](?=[A-Z]))((?i:{_ANY_SEX}))(|[\W_].*|(?<=[a-z])[A-Z].*)"),
}
# Our columns that already say as much.
COLUMNS = {
    "date": {"date", "event_date"},
    "year": {"year", "date", "event_date"},
    "age": {"age", "age_group"},
    "sex": {"sex"},
}
Families = dict[tuple[str, str], dict[str, str]]  # by what comes before and after: each header's label


def _escaped(text: str) -> str:
    return re.sub(r"([][+*?.()|^$\\{}])", r"\\\1", text)


def _is_run(kind: str, shape: tuple[str, str], labels: list[str]) -> bool:
    if kind == "sex":
        return set(map(sex_in, labels)) == set(SEXES)
    if kind == "year":
        return len(labels) > 1 or not any(shape)
    if kind == "date":
        return len(labels) >= FEWEST and not split_year_in(labels)
    # Q1, Q2 and Q3 are no ages.
    is_age = re.search("age|alter", shape[0], re.I) or "0" in labels or not all(map(str.isdecimal, labels))
    return len(labels) >= FEWEST and mostly(labels, "age") and bool(is_age)


def _families(headers: Sequence[str], kind: str) -> Families:
    families: Families = defaultdict(dict)
    for found in filter(None, map(SHAPES[kind].fullmatch, headers)):
        families[found[1], found[3]][found.string] = found[2]
    return {shape: labels for shape, labels in families.items() if _is_run(kind, shape, [*labels.values()])}


def has_dates_across(sample: Sample) -> bool:
    """If the first row were a record, there would be dates under its dates, and not figures."""
    days = next(iter(_families(sample.headers, "date").values()), {})
    return bool(days) and all("".join(sample.filled(day)[:1]).isdecimal() for day in [*days][:FEWEST])


def _unpivot(entry: Proposal, kind: str, shape: tuple[str, str], labels: dict[str, str]) -> dict[str, str]:
    into, label = "age_group" if kind == "age" else kind, "|".join(map(_escaped, labels.values()))
    if kind == "date":
        into, label = "event_date" if entry.name == "cases" else "date", _DATE
    elif kind == "year":
        label = r"\d{4}"
    elif all(re.fullmatch(r"\d+\+?", label) for label in labels.values()):
        into, label = "age", r"\d+\+?"
    rest = _beside_the_run(entry, kind, shape, next(iter(labels))) if kind in ("age", "sex") else {}
    entry.values |= {into: rest} if rest else {}
    patterns = [f"{_escaped(shape[0])}({label}){_escaped(shape[1])}", *(f"({_escaped(h)})" for h in rest)]
    return {"into": into, "pattern": "|".join(f"^{pattern}$" for pattern in patterns)}


def _beside_the_run(entry: Proposal, kind: str, shape: tuple[str, str], first: str) -> dict[str, str]:
    """Columns such as Age not stated hold people too, and a total checks its parts. Gives each header's label."""
    labels = dict.fromkeys(words_for("unknown", section="sex" if kind == "sex" else "quantity"), "Unknown")
    extra = [*vocabulary(f"other_{kind}"), *(words_for("total") if entry.name == "cases" else ())]
    labels |= {word: word.title() for word in extra}
    counted = () if says(" ".join(shape), entry.name) else vocabulary(entry.name)
    own, found = {"of", *words_in(" ".join(shape)), *vocabulary(kind), *counted}, {}
    for place, header in enumerate(entry.spare):
        words = " ".join(word for word in words_in(header) if word not in own)
        label = labels.get(words) or labels.get(header.lower())
        # Before the run, two letters are more likely a name such as Nr.
        is_clear = len(header) > 2 or place > entry.spare.index(first)
        if label and is_clear and sex_in(header) == sex_in(" ".join(shape)) and not re.search(r"\d", header):
            found[header] = label
    return found


def widened(proposal: Proposal) -> list[Proposal]:
    """The proposal with an `unpivot`, if one fits. Columns such as 2020 Male and 2020 Female take one for each sex."""

    def cells(labels: dict[str, str]) -> list[str]:
        return [cell for header in list(labels)[:FEWEST] for cell in proposal.labels(header)]

    for kind, columns in COLUMNS.items():
        is_open = columns.isdisjoint(proposal.given) and not columns.isdisjoint(column_names(proposal.schema))
        families = _families(proposal.spare, kind) if is_open and not proposal.is_personal else {}
        families = {shape: labels for shape, labels in families.items() if not are_words(cells(labels))}
        # Rates often stand beside the counts, under the same years or ages.
        whole = {s: labels for s, labels in families.items() if not any(map(is_fraction, cells(labels)))}
        if not (families := whole or families):
            continue
        sexes = [(sex_in(" ".join(s)) or says(" ".join(s), "no_sex") and "Unknown", s) for s in families]
        by_sex = {sex: shape for sex, shape in sexes if sex and "sex" not in proposal.given}
        largest = max(families, key=lambda shape: len(families[shape]))
        chosen = list(by_sex.items()) if by_sex.keys() >= {*SEXES} else [("", largest)]
        entries = []
        for sex, shape in chosen:
            entries.append(entry := deepcopy(proposal, {id(proposal.sample): proposal.sample}))
            entry.unpivot = _unpivot(entry, kind, shape, families[shape])
            entry.constants |= {"sex": sex} if sex else {}
            alike = sum(bool(other) == bool(sex) for other, _ in sexes)
            if alike > len(chosen) or len(by_sex) == 1 < len(families):
                first = next(iter(families[shape]))
                entry.ask(
                    f"Several sets of columns run across the {kind}s. Only those like '{first}' are read."
                )
        return entries
    return [proposal]
