"""What a model says of itself in its comments."""

import re
from functools import lru_cache

from ..core.errors import ConfigError, did_you_mean
from ..core.table import Declaration, Estimate

CHOICES = {"records": ("yes", "no"), "stored": ("table", "view"), "severity": ("error", "warning")}
KEYS = ["grain", "guards", *CHOICES, *(name.replace("_", " ") for name in Declaration.__annotations__)]
# In a project's own file these are mere comments, as they always were.
BUILT_IN_KEYS = ["datasets", "narrow"]
DIRECTIVE = re.compile(rf"({'|'.join(KEYS + BUILT_IN_KEYS)}):(.*)")
ESTIMATE = re.compile(r"(\w+)(?: *\( *(\w+) *, *(\w+) *\))?(?: as (\w+))?")
DESCRIBED_COLUMN = re.compile(r"""(\w+)"?[ \t]*,?[ \t]+--[ \t]*(\S.*(?:\n[ \t]*--   .*)*)$""", re.MULTILINE)


def read_header(sql: str, file: str, *, built_in: bool = True) -> dict[str, str]:
    """Each keyed line, and the rest as `description`. An indented line goes on from the one before."""
    found: dict[str, list[str]] = {"description": []}
    key = "description"
    for line in filter(None, map(str.strip, sql.splitlines())):
        if not line.startswith("--"):
            break
        text = line.removeprefix("--").strip()
        if (directive := DIRECTIVE.fullmatch(text)) and (built_in or directive[1] in KEYS):
            key, text = directive.groups()
            found[key] = []
        elif text and not (line.startswith("--  ") and key in ("method", "source", "estimates", "release")):
            key = "description"
        found[key] += text.split()
    header = {key: " ".join(words) for key, words in found.items()}
    for key, choices in CHOICES.items():
        if header.get(key, choices[0]) not in choices:
            raise ConfigError(f"{file}: '-- {key}:' takes {' or '.join(choices)}, not '{header[key]}'.")
    return header


def misspelt_keys(sql: str, header: dict[str, str]) -> list[str]:
    """An unknown key is a mere comment, so a slip of the pen would pass unseen."""
    hints = {
        key: did_you_mean(key, KEYS) for key in re.findall(r"(?m)^\s*-- *(\w+):", sql) if key not in KEYS
    }
    slips = [f"'{key}:' is no key of a header.{hint}" for key, hint in hints.items() if hint]
    return slips if header.get("report", "table") == "table" else [*slips, "'report:' takes only 'table'."]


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
