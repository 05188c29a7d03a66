"""Finding a source's files, and matching their headers to our columns. No row is read yet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...core.errors import ConfigError, DataError, did_you_mean
from ...core.names import header_key
from ...core.text_table import TextTable
from ...readers.layout import is_record
from ...readers.reader import Reader
from ...settings import CONFIG_FILE
from ...settings.cases import UNNAMED
from ...settings.sources import SourceEntry
from .headers import headers_found, likely_headers
from .schema import WEEK, SourceSchema, column_names, missing_columns
from .source import Part, Source


def open_source(
    folder: Path,
    schema: SourceSchema,
    entries: list[SourceEntry],
    scratch: Path,
    reader: Reader,
    dataset: str = UNNAMED,
    first_part: int = 0,
) -> Source | None:
    """None when the project does not have this source. Entries and parts are numbered across the datasets."""
    entries = entries or [SourceEntry()]
    parts = []
    for number, entry in enumerate(entries):
        if (entry.dataset or UNNAMED) != dataset:
            continue
        _check_names(schema, entry)
        texts = _open(folder, schema, entry, scratch, reader)
        matched: dict[object, Part] = {}  # daily drops share their headers
        for text in texts:
            if text.headers not in matched:
                matched[text.headers] = _match(schema, number, entry, text)
            parts.append(replace(matched[text.headers], text=text))
            for refuse in (_refuse_unheaded, _refuse_merged_figures, _refuse_missing):
                refuse(parts[-1])
    if not parts:
        return None
    parts.sort(key=lambda part: part.text.name)
    firsts: dict[object, int] = {}
    for i, part in enumerate(parts):
        scan = firsts.setdefault((part.entry, part.text.layout, *part.unread_groups), first_part + i)
        parts[i] = replace(part, number=first_part + i, scan=scan)
    source = Source(schema, tuple(entries), tuple(parts))
    if not schema.records:
        _check_alike(source)
    return source


def _open(
    folder: Path, schema: SourceSchema, entry: SourceEntry, scratch: Path, reader: Reader
) -> list[TextTable]:
    wanted = {header_key(name) for name in [*column_names(schema), *entry.headers]}

    def is_known_header(cell: str) -> bool:
        return header_key(cell) in wanted or bool(_wide_labels(entry, [cell], re.IGNORECASE))

    return reader.tables(folder, schema.name, entry, is_known_header, scratch)


def _wide_labels(entry: SourceEntry, headers: Sequence[str], flags: int = 0) -> dict[int, str]:
    labels = {}
    for place, header in enumerate(headers):
        found = re.search(entry.unpivot.pattern, header.strip(), flags) if entry.unpivot else None
        if found and header.strip():
            labels[place] = next((group for group in found.groups() if group is not None), header.strip())
    return labels


def _check_names(schema: SourceSchema, entry: SourceEntry) -> None:
    known = column_names(schema)
    named = {key: list(getattr(entry, key)) for key in ("columns", "constants", "values", "derive")}
    named["unpivot"] = [entry.unpivot.into] if entry.unpivot else []
    for setting, names in named.items():
        for name in names:
            if name not in known:
                hint = did_you_mean(name, known) or f" It has {', '.join(known)}; `by` adds more."
                raise ConfigError(
                    f"{CONFIG_FILE}: sources.{schema.name}.{setting}: {schema.name} has no column '{name}'.{hint}"
                )
    if entry.has_several_codes and not any(column.several for column in schema.columns):
        raise ConfigError(
            f"{CONFIG_FILE}: sources.{schema.name}: only cases can have several codes on a row."
        )
    if entry.unpivot and not schema.number:
        raise ConfigError(f"{CONFIG_FILE}: sources.{schema.name}: this source has no number to unpivot.")


def _match(schema: SourceSchema, number: int, entry: SourceEntry, text: TextTable) -> Part:
    found = headers_found(text.headers, private=schema.records)
    wide = _wide_labels(entry, text.headers) or _wide_labels(entry, text.headers, re.IGNORECASE)
    supplied = {*entry.constants, *entry.derive}
    if entry.unpivot and schema.number:
        supplied |= {entry.unpivot.into, schema.number}
    taken = {header_key(header) for header in entry.headers}

    def place_of(name: str, header: str) -> int | None:
        exact = [i for i, theirs in enumerate(text.headers) if theirs.strip() == header]
        alike = [i for i, theirs in enumerate(text.headers) if header_key(theirs) == header_key(header)]
        places = exact if exact and name in entry.columns else alike
        if len(places) > 1:
            raise DataError(
                f"{text.name}: {len(places)} headers read as '{header}'. Rename one, or give the exact header "
                f"under [sources.{schema.name}] columns."
            )
        if not places and name in entry.columns:
            hint = did_you_mean(header, _showable(schema, text.headers))
            raise DataError(f"{text.name}: no column '{header}' for {name}.{hint}{found}")
        return next(iter(places), None)

    positions: dict[str, int] = {}
    more_codes: list[int] = []
    for name in column_names(schema):
        if name in supplied or (name not in entry.columns and header_key(name) in taken):
            continue
        if name == WEEK and name not in entry.columns and "event_date" in {*positions, *supplied}:
            continue
        places = (place_of(name, header) for header in entry.headers_of(name) or [name])
        if matched := [place for place in places if place is not None]:
            positions[name] = matched[0]
            more_codes += matched[1:]
    wide = {place: label for place, label in wide.items() if place not in positions.values()}
    if entry.unpivot and not wide:
        raise DataError(f"{text.name}: no header matches the unpivot pattern {entry.unpivot.pattern}.{found}")
    given = frozenset(positions) | supplied
    if WEEK in given and entry.constants.get(WEEK) != "":
        given |= {"event_date"}
    return Part(schema, number, entry, text, positions, wide, given, tuple(more_codes))


def _refuse_missing(part: Part) -> None:
    schema, headers = part.schema, part.text.headers
    for choices in missing_columns(schema, part.given):
        missing = next(name for name in choices[0] if name not in part.given)
        example = next(iter(likely_headers(schema, missing, _showable(schema, headers))), "…").strip()
        raise DataError(
            f"{part.text.name}: {schema.name} needs a column {', or '.join(' and '.join(c) for c in choices)}."
            f"{headers_found(headers, private=schema.records)} Name yours under [sources.{schema.name}], as in "
            f'columns = {{ {missing} = "{example}" }}.'
        )


def _showable(schema: SourceSchema, headers: Sequence[str]) -> Sequence[str]:
    return () if schema.records and is_record(headers) else headers


def _refuse_unheaded(part: Part) -> None:
    """A header merged across columns is written in the first of them alone."""
    name, headers = part.text.name, part.text.headers
    line, cells = part.text.last_row or (0, [])
    for place, (header, cell) in enumerate(zip(headers[1:], cells[1:], strict=False)):
        if place in part.wide and not header.strip() and re.fullmatch(r"[\d., ]*\d", cell.strip()):
            raise DataError(
                f"{name}, line {line}: the column after '{headers[place].strip()}' has figures but no "
                "header, so they would be left out. If the header takes two rows, join them into one."
            )


def _refuse_merged_figures(part: Part) -> None:
    """A merged cell serves each of its rows, which is right for a label or a rate, but multiplies a count."""
    schema, text = part.schema, part.text
    if schema.number == "rate" or (part.options.repeated == "same" and not schema.records):
        return
    for place, line in text.merged_figures:
        if place in part.wide or place == part.positions.get(schema.number or ""):
            raise DataError(
                f"{text.name}, line {line}: the figure under '{text.headers[place].strip()}' is merged over several "
                "rows, so it would count once for each. Unmerge it, and give each row its own."
            )


def _check_alike(source: Source) -> None:
    """A file without a breakdown that the others have would be counted on top of them."""
    for column in source.schema.columns:
        if column.kind in ("label", "sex") and column.name in source.given:
            for part in source.parts:
                if column.name not in part.given:
                    raise DataError(
                        f"{part.text.name} has no {column.name} column, but other {source.name} files do. "
                        "Give it one with `columns` or `constants`."
                    )
