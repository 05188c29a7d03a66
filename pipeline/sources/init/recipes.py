"""The publishers' layouts in config/recipes, and what each says of a table. docs/maintaining.md has their keys."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ...core.names import ident
from ...core.resources import shipped, shipped_toml
from ...readers.decode import head, marked_encoding
from ...settings.project import SOURCE_NAMES
from .sample import Sample

Rule = Mapping[str, Any]
OWN_KEYS = ("title", "about", "when", "unless", "rules", "line", "positions")
LOOK_BACK = 3  # Destatis names a dimension up to three columns before its label


@cache
def recipes() -> dict[str, Rule]:
    paths = sorted((shipped("config") / "recipes").glob("*.toml"))
    return {path.stem: shipped_toml("config", f"recipes/{path.stem}") for path in paths}


def is_publishers_header(cell: str) -> bool:
    patterns = (pattern for recipe in recipes().values() for pattern in recipe["when"]["headers"])
    return any(re.fullmatch(pattern, cell.strip(), re.IGNORECASE) for pattern in patterns)


def positions_in(path: Path) -> dict[str, list[int]] | None:
    """Those of the fixed-width layout that the file's first line fits."""
    first = (
        head(path, 400).decode(marked_encoding(path) or "utf-8", "ignore").lstrip("\ufeff").splitlines()[:1]
    )
    fitting = (
        r for r in recipes().values() if "line" in r and first and re.fullmatch(r["line"], first[0], re.I)
    )
    return next((recipe["positions"] for recipe in fitting), None)


def _headers(sample: Sample, pattern: str) -> Iterator[re.Match[str]]:
    """Those that match in their own case come first: a file may have both sex and Sex."""
    for flags in (0, re.IGNORECASE):
        yield from filter(None, (re.fullmatch(pattern, header, flags) for header in sample.headers))


def _found(test: Rule, sample: Sample) -> dict[str, str] | None:
    """None unless the table passes the test; else the text of the patterns' named groups."""
    matches = [next(_headers(sample, pattern), None) for pattern in test.get("headers", ())]
    if not all(matches):
        return None
    if "text" in test:
        text = "\n".join(
            [sample.name.rpartition("/")[2], sample.text.name.rpartition("/")[2], *sample.text.notes]
        )
        text += "".join(f"\n{label}" for header in sample.headers[:2] for label in sample.filled(header)[:1])
        matches.append(re.search(test["text"], text, re.IGNORECASE | re.MULTILINE))
    for header, patterns in test.get("labels", {}).items():
        labels = [label for found in _headers(sample, header) for label in sample.filled(found.string)]
        matches += [
            next(filter(None, (re.fullmatch(p, label, re.I) for label in labels)), None) for p in patterns
        ]
    if "several" in test and len(sample.values(test["several"])) < 2:
        return None
    groups = {name: text for found in matches if found for name, text in found.groupdict().items()}
    return groups if all(matches) else None


def _filled_in(setting: Any, groups: Mapping[str, str], *, as_sql: bool) -> Any:
    if isinstance(setting, dict):
        return {
            k: _filled_in(v, groups, as_sql=as_sql or k in ("where", "derive")) for k, v in setting.items()
        }
    if isinstance(setting, list):
        return [_filled_in(item, groups, as_sql=as_sql) for item in setting]
    if isinstance(setting, str):
        return re.sub(
            r"\$\{(\w+)\}", lambda name: ident(groups[name[1]]) if as_sql else groups[name[1]], setting
        )
    return setting


def _merged(old: Rule, new: Rule) -> dict[str, Any]:
    """Tables are merged, and the lists `where` and `ask` grow. Any other value is replaced."""
    merged = dict(old)
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            value = _merged(old[key], value)
        merged[key] = [*old.get(key, ()), *value] if key in ("where", "ask") else value
    return merged


def _applied(rule: Rule, sample: Sample, groups: Mapping[str, str]) -> dict[str, Any] | None:
    found = _found(rule.get("when", {}), sample)
    if found is None or ("unless" in rule and _found(rule["unless"], sample) is not None):
        return None
    groups = {**groups, **found}
    settings = _filled_in(
        {key: value for key, value in rule.items() if key not in OWN_KEYS}, groups, as_sql=False
    )
    for inner in rule.get("rules", ()):
        settings = _merged(settings, _applied(inner, sample, groups) or {})
    return settings


def _header_for(wanted: Any, sample: Sample) -> str | None:
    """The first header that fits the first pattern that any fits."""
    if isinstance(wanted, list):
        return next(filter(None, (_header_for(pattern, sample) for pattern in wanted)), None)
    if isinstance(wanted, str):
        return next((found.string for found in _headers(sample, wanted)), None)
    for found in _headers(sample, wanted["header"]):
        before = sample.headers[: sample.headers.index(found.string)][-LOOK_BACK:]
        if any(
            re.fullmatch(wanted["after"], label, re.I)
            for header in before
            for label in sample.filled(header)[:1]
        ):
            return found.string
    return None


def recognise(sample: Sample) -> tuple[str, dict[str, dict[str, Any]]] | None:
    """The title of the first recipe that the table fits, and its settings for each source that the table gives."""
    for recipe in recipes().values():
        found = _applied(recipe, sample, {}) or {}
        shared = {key: value for key, value in found.items() if key not in SOURCE_NAMES}
        sources = {name: _merged(shared, found[name]) for name in SOURCE_NAMES if name in found}
        for settings in sources.values():
            headers = {
                ours: _header_for(wanted, sample) for ours, wanted in settings.get("columns", {}).items()
            }
            settings["columns"] = {
                ours: header
                for ours, header in headers.items()
                if header and ours not in settings.get("derive", ())
            }
        if sources:
            return recipe["title"], sources
    return None
