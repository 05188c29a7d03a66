"""A source, its entries in the config, and their files."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...core.errors import ConfigError
from ...core.names import header_key, table_ident
from ...core.text_table import TextTable
from ...core.warning import RunWarning
from ...settings import CONFIG_FILE
from ...settings.sources import SourceEntry
from ..values.parsed import TOTAL, UNKNOWN, Labels, Meaning
from .expressions import Expression, over_cells
from .headers import other_names, periods_in_year, unread_names
from .schema import WORDS, SourceSchema

DAY = re.compile(r"(19|20)\d\d-?\d\d-?\d\d")  # a folder with such a name holds a delivery
STRATUM_KINDS = (*WORDS, "age", "year", "date")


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

    @cached_property
    def where(self) -> Expression:
        """The test for the rows to keep."""
        if not self.options.where:
            return Expression("true", set())
        test, places = over_cells(f"{self.schema.name}.where", self.options.where, self.text, {})
        return Expression(f"coalesce({test}, false)", places)

    def column_at(self, place: int) -> set[str]:
        """Our names for a column of the file."""
        return {name for name, own in self.positions.items() if own == place}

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
    def unread_times(self) -> list[int]:
        return [
            i for i, h in self.unread.items() if periods_in_year(h) or header_key(h) in other_names("year")
        ]

    @property
    def unread_period(self) -> tuple[int, int] | None:
        """The place of the finest unread column of weeks, months or quarters, and their number in a year."""
        found = ((i, number) for i, header in self.unread.items() if (number := periods_in_year(header)))
        return max(found, key=lambda period: period[1], default=None)


@dataclass
class Typed:
    """The SQL that reads a column from the alias `cells`. None stands for always NULL."""

    value: str | None = None
    age_to: str | None = None
    set_aside: str | None = None
    problem: str | None = None
    join: str = ""
    reasons: set[str] = field(default_factory=set)  # that `set_aside` can give
    meanings: dict[str, Meaning] = field(default_factory=dict)  # by label
    signs: set[str] = field(default_factory=set)  # oddities of its cells, each of which calls for an audit


@dataclass(frozen=True)
class Entry:
    """One entry's files, scanned."""

    number: int
    options: SourceEntry
    raw: str  # a view of record, file, line, dropped (a reason, or NULL) and our columns, NULL if a file lacks them
    given: frozenset[str]  # columns that some file has
    everywhere: frozenset[str]  # columns that every file has
    has_marked_totals: bool  # rows that are totals by some sign other than their labels
    labels: dict[str, Labels] = field(default_factory=dict)  # by column, as landing reads them
    typed: dict[str, Typed] = field(default_factory=dict)


@dataclass(frozen=True)
class Source:
    schema: SourceSchema
    entries: tuple[SourceEntry, ...]
    parts: tuple[Part, ...]  # in order of file name
    scanned: list[Entry] = field(default_factory=list)  # once an engine has them
    warnings: list[RunWarning] = field(default_factory=list)  # landing adds to them
    years: dict[str, int] = field(default_factory=dict)  # and notes the year that each label stands for
    # For a run that keeps no records: the cases that hold each word of a table of counts, and the cells in messages.
    words: Counter[str] = field(default_factory=Counter)
    quoted: set[str] = field(default_factory=set)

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

    @property
    def keys(self) -> list[str]:
        """The columns of the files that tell one stratum from another."""
        return [c.name for c in self.schema.columns if c.kind in STRATUM_KINDS and c.name in self.given]

    @property
    def has_totals(self) -> bool:
        labelled = (TOTAL in typed.reasons for entry in self.scanned for typed in entry.typed.values())
        return any(labelled) or any(entry.has_marked_totals for entry in self.scanned)

    def values(self, column: str) -> set[Any]:
        """All that a column's labels stand for, once it has landed."""
        typed = (entry.typed[column] for entry in self.scanned if column in entry.typed)
        return {meaning.value for each in typed for meaning in each.meanings.values()} - {None}

    @property
    def labels(self) -> dict[str, set[str]]:
        """Every word that each column can hold."""
        columns = (column for column in self.schema.columns if column.kind in WORDS and not column.several)
        return {c.name: {UNKNOWN, c.default or UNKNOWN, *self.values(c.name)} for c in columns}

    def shown(self, column: str | None, value: str | None) -> str:
        """A cell as the console may show it: without its value if that could identify someone."""
        identifying = {"birth_date"} | {c.name for c in self.schema.columns if c.kind == "id"}
        # Stray quotation marks can put a whole record in one cell.
        if column in identifying or not value or re.search(r"[\r\n]|([,;|\t]).*\1", value):
            return column or "row"
        self.quoted.add(value)
        return f"{column} {value[:60]!r}"

    def has_note(self, words: str) -> bool:
        return any(words in note for part in self.parts for note in part.text.notes)


def require_column(sources: Mapping[str, Source], setting: str, source: str, *columns: str) -> None:
    """Refuse a setting that the files cannot honour, rather than ignore it. Any one of the columns will do."""
    if source not in sources or sources[source].given.isdisjoint(columns):
        raise ConfigError(f"{CONFIG_FILE}: {setting} needs {source} with a column {' or '.join(columns)}.")
