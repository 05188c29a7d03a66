"""A source's files, with their headers matched to our columns. No row has been read yet."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from ...core.errors import ConfigError, DataError, did_you_mean
from ...core.names import header_key, ident, literal, table_ident
from ...core.text_table import TextTable
from ...core.warning import RunWarning
from ...readers.layout import is_record
from ...readers.reader import Reader
from ...settings import CONFIG_FILE
from ...settings.cases import UNNAMED
from ...settings.sources import SourceEntry
from .expressions import Expression, over_cells
from .headers import headers_found, likely_headers, other_names, periods_in_year, unread_names
from .schema import SourceSchema

AGE_UNIT, WEEK = "age_unit", "week"  # each is read into another column: age, and event_date
DAY = re.compile(r"(19|20)\d\d-?\d\d-?\d\d")  # a folder with such a name holds a delivery
# Optional columns that are worth a warning when a file seems to have them under another name.
WARN_IF_UNREAD = ("count", "sex", "age", "age_group", AGE_UNIT, "condition", "outcome")
ALTERNATIVES = (
    {"age", "age_group", "birth_date"},
    {"year", "date", "event_date", WEEK},
    {"rate", "count"},
    {"rate", "population"},
)
CONSEQUENCES = {
    "count": ", so each row counts once",
    "case_id": ", so its rows correct no others",
    "report_date": ", so --as-of goes by its events' dates",
}


@dataclass(frozen=True)
class Part:
    """One file, as one entry of the config reads it."""

    schema: SourceSchema
    entry: int
    options: SourceEntry
    text: TextTable
    positions: dict[str, int]  # our column: its place in the file
    wide: dict[int, str]  # place of an unpivoted column: the label in its header
    given: frozenset[str]
    more_codes: tuple[int, ...]  # places of the further columns of condition
    number: int = 0  # among the source's parts
    scan: int = 0  # the number of the first part that has its entry and its layout

    @property
    def table(self) -> str:
        """Where its cells are, with those of the other parts of its scan: see scans.scan."""
        return f"raw.{self.schema.name}_files_{self.scan}"

    @property
    def cells(self) -> str:
        """Follows FROM: its own rows of that table."""
        return f"(select * from {table_ident(self.table)} where file_number = {self.number}) as cells"

    @property
    def landed_cells(self) -> str:
        """Follows FROM: its usable landed rows, each beside the cells of its line."""
        return f"""landed.{ident(self.schema.name)} as landed join {self.cells} on cells.line = landed.line
            where landed.file = {literal(self.text.name)} and set_aside is null"""

    @cached_property
    def where(self) -> Expression:
        """The test for the rows to keep."""
        if not self.options.where:
            return Expression("true", set())
        test, places = over_cells(f"{self.schema.name}.where", self.options.where, self.text, {})
        return Expression(f"coalesce({test}, false)", places)

    @property
    def counted(self) -> bool:
        return self.schema.number in self.given

    @property
    def places_read(self) -> set[int]:
        return {*self.positions.values(), *self.wide, *self.more_codes}

    @property
    def unread(self) -> dict[int, str]:
        """The other headers, by place."""
        read = self.places_read
        return {place: header for place, header in enumerate(self.text.headers) if place not in read}

    @property
    def unread_groups(self) -> list[int]:
        """Places of the columns that we do not read, but that plainly tell one group of people from another."""
        names = (*unread_names("places"), *unread_names("groups"))
        folders = {place for place, cell in self.text.folder_cells.items() if not DAY.match(cell)}
        return [i for i, header in self.unread.items() if header_key(header) in names or i in folders]

    @property
    def unread_period(self) -> tuple[int, int] | None:
        """The place of the finest unread column of weeks, months or quarters, and their number in a year."""
        found = ((i, number) for i, header in self.unread.items() if (number := periods_in_year(header)))
        return max(found, key=lambda period: period[1], default=None)


@dataclass(frozen=True)
class Entry:
    """One entry's files, scanned."""

    number: int
    options: SourceEntry
    raw: str  # a view of record, file, line, dropped (a reason, or NULL) and our columns, NULL if a file lacks them
    given: frozenset[str]  # columns that some file has
    everywhere: frozenset[str]  # columns that every file has
    has_marked_totals: bool  # rows that are totals by some sign other than their labels


@dataclass(frozen=True)
class Source:
    schema: SourceSchema
    entries: tuple[SourceEntry, ...]
    parts: tuple[Part, ...]  # in order of file name
    scanned: list[Entry] = field(default_factory=list)  # once an engine has them
    warnings: list[RunWarning] = field(default_factory=list)  # landing adds to them
    labels: dict[str, set[str]] = field(default_factory=dict)  # and notes every word that a column can hold
    years: dict[str, int] = field(default_factory=dict)  # and the year that each label or header stands for
    ages: Counter[int] = field(default_factory=Counter)  # and the rows at each exact age

    @property
    def name(self) -> str:
        return self.schema.name

    @cached_property
    def scans(self) -> list[list[Part]]:
        """The parts, grouped as they are scanned. Within a group, the first speaks for the columns of all."""
        found = defaultdict(list)
        for part in self.parts:
            found[part.scan].append(part)
        return list(found.values())

    @cached_property
    def given(self) -> frozenset[str]:
        """Our columns that at least one file supplies."""
        return frozenset().union(*(part.given for part in self.parts))

    @property
    def figure(self) -> str | None:
        """The column that adds up, if the files have one."""
        name = "population" if self.schema.number == "rate" else self.schema.number
        return name if name in self.given else None

    @property
    def is_fractional(self) -> bool:
        """Whether it is the cases, and one of its counts is a fraction."""
        return self.name == "cases" and self.schema.column("count").kind == "amount"

    def has_note(self, words: str) -> bool:
        return any(words in note for part in self.parts for note in part.text.notes)


def column_names(schema: SourceSchema) -> list[str]:
    names = [column.name for column in schema.columns]
    return names + [name for name, into in ((AGE_UNIT, "age"), (WEEK, "event_date")) if into in names]


def missing_columns(schema: SourceSchema, given: frozenset[str]) -> list[tuple[tuple[str, ...], ...]]:
    """Each need that is not met, as the sets of columns that would meet it."""
    needs = [*(((column.name,),) for column in schema.columns if column.required), *schema.one_of]
    return [choices for choices in needs if not any(given.issuperset(choice) for choice in choices)]


def require_column(sources: Mapping[str, Source], setting: str, source: str, *columns: str) -> None:
    """Refuse a setting that the files cannot honour, rather than ignore it. Any one of the columns will do."""
    if source not in sources or sources[source].given.isdisjoint(columns):
        raise ConfigError(f"{CONFIG_FILE}: {setting} needs {source} with a column {' or '.join(columns)}.")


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
            _refuse_unheaded(parts[-1])
            _refuse_merged_figures(parts[-1])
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
    source.warnings.extend(_overlooked(source))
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
    showable = () if schema.records and is_record(text.headers) else text.headers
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
            raise DataError(
                f"{text.name}: no column '{header}' for {name}.{did_you_mean(header, showable)}{found}"
            )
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
    part = Part(schema, number, entry, text, positions, wide, given, tuple(more_codes))
    _refuse_unheaded(part)
    _refuse_merged_figures(part)
    for choices in missing_columns(schema, given):
        missing = next(name for name in choices[0] if name not in given)
        example = next(iter(likely_headers(schema, missing, showable)), "…").strip()
        raise DataError(
            f"{text.name}: {schema.name} needs a column {', or '.join(' and '.join(c) for c in choices)}."
            f'{found} Name yours under [sources.{schema.name}], as in columns = {{ {missing} = "{example}" }}.'
        )
    return part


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


def _overlooked(source: Source) -> list[RunWarning]:
    """Warnings for a file that lacks a column whose absence changes the results without any other sign."""
    warnings: dict[str, str] = {}
    for *_, part in source.scans:
        spare = list(part.unread.values())
        repeats_a_label = len(set(part.wide.values())) < len(part.wide)
        if source.schema.records and repeats_a_label and not part.options.repeated:
            warnings["unpivot"] = (
                f"{part.text.name}: several columns unpivot to the same label, and are added up. If one is a total, "
                'narrow the pattern; if not, set repeated = "sum".'
            )
        for name, consequence in source.schema.unread:
            for header in (h for h in spare if header_key(h) in (header_key(name), *other_names(name))):
                warnings[name] = f"{part.text.name}: the column '{header.strip()}' is not read. {consequence}"
        for name in column_names(source.schema):
            if name in part.given or any(name in group and group & part.given for group in ALTERNATIVES):
                continue
            setting = f"[sources.{source.name}]"
            lacks = f"{part.text.name} has no {name} column{CONSEQUENCES.get(name, '')}"
            matters = name in WARN_IF_UNREAD or name in source.given
            if name in part.options.values and name not in source.given:
                warnings[name] = f"{setting} has `values` for {name}, but no file has that column."
            elif matters and (likely := likely_headers(source.schema, name, spare)):
                header = likely[0].strip()
                warnings[name] = (
                    f"{lacks}. If '{header}' is that column, set columns = {{ {name} = \"{header}\" }} under {setting}"
                    + (", in an entry for that file alone." if name in source.given else ".")
                )
            elif name in source.given and name != AGE_UNIT:
                warnings[name] = f"{lacks}. Other {source.name} files have one."
    codes = {"unpivot": "unpivot-repeats"}
    return [RunWarning(codes.get(name, "missing-column"), message) for name, message in warnings.items()]


def shown(source: Source, column: str | None, value: str | None) -> str:
    """A cell as the console may show it: without its value if that could identify someone."""
    identifying = {"birth_date"} | {c.name for c in source.schema.columns if c.kind == "id"}
    # Stray quotation marks can put a whole record in one cell.
    if column in identifying or not value or re.search(r"[\r\n]|([,;|\t]).*\1", value):
        return column or "row"
    return f"{column} {value[:60]!r}"
