"""What the words in a header or a file's name say."""

import re
from collections.abc import Iterable

from ..values import parse_sexes
from ..values.spellings import spellings

SEXES = ("Female", "Male")
DEATHS, NEW_CASES = "mortality", "incidence"


def words_in(name: str) -> list[str]:
    """newCases_2020 has new and cases."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def vocabulary(kind: str) -> set[str]:
    return set(spellings()["words"].get(kind, ()))


def says(name: str, kind: str) -> bool:
    """Whether it has one of the words that config/spellings.toml lists for that kind."""
    return not vocabulary(kind).isdisjoint(words_in(name))


def _as_sex(word: str) -> str | None:
    found = parse_sexes([word])[0].value
    return found if found in SEXES else None


def sex_in(name: str) -> str | None:
    """None unless it names exactly one."""
    found = set(filter(None, map(_as_sex, words_in(name))))
    return found.pop() if len(found) == 1 else None


def kinds_in(name: str) -> list[str]:
    """The kinds of event that it names. A sheet's name outweighs its file's, and a file's its folder's."""
    for part in reversed(re.split(r"[/\[]", name)):
        if kinds := [kind for kind, words in spellings()["datasets"].items() if {*words} & {*words_in(part)}]:
            return kinds
    return []


def split_year_in(labels: Iterable[str]) -> str | None:
    """One such as 2019/20. None if others show that it is a month, as 2011-12 is beside 2011-11."""
    spans = [found for label in labels if (found := re.fullmatch(r"(\d{4}) ?[-–/] ?(\d\d|\d{4})", label))]
    return spans[0][0] if spans and all(str(int(span[1]) + 1).endswith(span[2]) for span in spans) else None


def series_of(name: str) -> tuple[str, ...]:
    """What the names of a series of files share, when they differ only in a date or a sex."""
    return tuple(word for word in words_in(name) if not _as_sex(word))
