"""What a model says of itself in its comments."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ..core.errors import ConfigError, did_you_mean
from ..core.table import Declaration, Estimate
from ..core.table_layout import LAYOUT_KEYS, PLACE, read_layout

CHOICES = {"records": ("yes", "no"), "stored": ("table", "view"), "severity": ("error", "warning")}
# In a project's own file these are mere comments, as they always were.
BUILT_IN_KEYS = ["datasets", "narrow", "looks back"]
DECLARED = [name.replace("_", " ") for name in Declaration.__annotations__]
KEYS = ["grain", "guards", *CHOICES, *(key for key in DECLARED if key not in BUILT_IN_KEYS)]
RUNNING_KEYS = ("method", "source", "estimates", "release")
DIRECTIVE = re.compile(rf"({'|'.join(KEYS + BUILT_IN_KEYS)}):(.*)")
ESTIMATE = re.compile(r"(\w+)(?: *\( *(\w+) *, *(\w+) *\))?(?: as (\w+))?")
DESCRIBED_COLUMN = re.compile(r"""\b(\w++)"?[ \t]*,?[ \t]+--[ \t]*(\S.*(?:\n[ \t]*--   .*)*)$""", re.M)


def read_header(sql: str, file: str, *, built_in: bool = True) -> dict[str, str]:
    """Each keyed line, and the rest as `description`. An indented line goes on from the one before.

    The keyed lines under `report:` stay in its value, a line each."""
    found: dict[str, list[str]] = {"description": []}
    key = "description"
    for line in filter(None, map(str.strip, sql.splitlines())):
        if not line.startswith("--"):
            break
        text, is_indented = line.removeprefix("--").strip(), line.startswith("--  ")
        if (directive := DIRECTIVE.fullmatch(text)) and (built_in or directive[1] in KEYS):
            key, text = directive.groups()
            found[key] = []
        elif is_indented and key == "report" and text.partition(":")[0] in LAYOUT_KEYS:
            found[key].append("\n")
        elif text and not (is_indented and (key in RUNNING_KEYS or "\n" in found[key])):
            key = "description"
        found[key] += text.split()
    header = {key: re.sub(" ?\n ", "\n", " ".join(words)) for key, words in found.items()}
    for key, choices in CHOICES.items():
        if header.get(key, choices[0]) not in choices:
            raise ConfigError(f"{file}: '-- {key}:' takes {' or '.join(choices)}, not '{header[key]}'.")
    return header


def misspelt_keys(sql: str, header: dict[str, str]) -> list[str]:
    """An unknown key is a mere comment, so a slip of the pen would pass unseen."""
    keys = [*KEYS, *LAYOUT_KEYS] if re.search(r"-- *report:.*\n\s*--  ", sql) else KEYS
    hints = {
        key: did_you_mean(key, keys) for key in re.findall(r"(?m)^\s*-- *(\w+):", sql) if key not in keys
    }
    slips = [f"'{key}:' is no key of a header.{hint}" for key, hint in hints.items() if hint]
    return [*slips, *_layout_slips(header)] if "report" in header else slips


def _layout_slips(header: dict[str, str]) -> Iterator[str]:
    place, layout, said = (
        header["report"].partition("\n")[0],
        read_layout(header["report"]),
        declaration(header),
    )
    if not PLACE.fullmatch(place) and (place or not layout.columns):
        yield "'report:' takes only 'table' or 'table for each COLUMN'."
    labels = [*names_in(header, "grain"), *said.labels]
    declared = [*labels, *said.counts, *said.denominators, *(estimate.column for estimate in said.estimates)]
    fields = layout.rows if "measure" in labels else layout.rows + layout.columns
    for name in filter(None, [layout.each, *(field.name for field in fields)]):
        if name not in declared:
            yield f"'report:' names '{name}', which the header does not declare.{did_you_mean(name, declared)}"


def names_in(header: dict[str, str], key: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", header.get(key, "").lower()))


def declaration(header: dict[str, str]) -> Declaration:
    return Declaration(
        title=header.get("title", ""),
        method=header.get("method", ""),
        source=header.get("source", ""),
        labels=names_in(header, "labels"),
        counts=names_in(header, "counts"),
        denominators=names_in(header, "denominators"),
        estimates=tuple(
            Estimate(column, lower, upper, rounding or "figures")
            for column, lower, upper, rounding in ESTIMATE.findall(header.get("estimates", "").lower())
        ),
        rests_on=names_in(header, "rests on"),
        looks_back=header.get("looks back", ""),
        release=header.get("release", ""),
        report=header.get("report", ""),
    )


def description(header: dict[str, str]) -> str:
    source = header.get("source") and f"Source: {header['source']}"
    sentences = filter(None, [header["description"], header.get("method"), source])
    return " ".join(sentences) or header.get("title", "")


@lru_cache(maxsize=8192)
def column_comments(sql: str) -> dict[str, str]:
    """The comment at the end of each column's line, which may run on as a header's does.

    The final SELECT comes last, so its comments win."""
    return {
        name.lower(): re.sub(r"\s*\n\s*--\s+", " ", text).strip()
        for name, text in DESCRIBED_COLUMN.findall(sql)
    }
