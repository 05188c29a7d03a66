"""One table that `init` found, scanned so that it can be asked about all of its rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...core.engine import Engine
from ...core.names import literal
from ...core.text_table import TextTable
from ..opening.expressions import over_cells

MOST_LABELS = 5_000
_NOT_WHOLE = literal(r"[.,](\d\d?|\d{4,})$|[.,' ]")  # a fraction, or a thousands separator


@dataclass(eq=False)
class Sample:
    reading: dict[str, Any]  # the keys of a config that lead to it: path, sheet, member, table, header …
    text: TextTable
    engine: Engine
    table: str
    codes: dict[str, dict[str, str]] = field(
        default_factory=dict
    )  # by header, what a dictionary says each means
    _answers: dict[str, list[Any]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        within = " ".join(
            self.reading[key].strip() for key in ("member", "sheet", "table") if key in self.reading
        )
        return self.reading["path"] + (f" [{within}]" if within else "")

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(header.strip() for header in self.text.headers if header.strip()))

    def labels(self, header: str, where: Sequence[str] = ()) -> list[str]:
        """A column's different values, the first MOST_LABELS of them."""
        select = f"select {self._cell(header)} {self._from(where)} group by 1 order by min(line), 1"
        return self._column(f"{select} limit {MOST_LABELS}")

    def filled(self, header: str, where: Sequence[str] = ()) -> list[str]:
        """The labels that are not blank, and in words if they are a dictionary's codes."""
        return [self.codes.get(header, {}).get(label, label) for label in self.labels(header, where) if label]

    def count(self, where: Sequence[str] = (), distinct: Iterable[str] | None = None) -> int:
        """The rows, or the different combinations of some columns."""
        cells = "*" if distinct is None else f"distinct {', '.join(['true', *map(self._cell, distinct)])}"
        return self._column(f"select count(*) from (select {cells} {self._from(where)}) as found")[0]

    def values(self, sql: str) -> list[Any]:
        """The different values of an expression, NULL apart."""
        value = over_cells("several", sql, self.text, {}).sql
        select = f"select distinct {value} {self._from(())} and ({value}) is not null limit {MOST_LABELS}"
        return self._column(select)

    def sums(self, headers: Sequence[str], by: str | None, where: Sequence[str]) -> list[list[float]]:
        """Of each column's figures without their fractions, or else of the rows, for each label of `by` in order."""
        digits = [f"regexp_replace({self._cell(header)}, {_NOT_WHOLE}, '', 'g')" for header in headers]
        sums = ", ".join(f"coalesce(sum(try_cast({cell} as double)), 0)" for cell in digits or ["1"])
        groups = f"group by {self._cell(by)} order by {self._cell(by)}" if by else ""
        return [list(row) for row in self.engine.fetch(f"select {sums} {self._from(where)} {groups}")]

    def places_read(self, sql: str, ours: Iterable[str] = ()) -> list[str]:
        """The headers that an expression names, besides our own unpivoted columns."""
        places = over_cells("derive", sql, self.text, dict.fromkeys(ours, "''")).places
        return [self.text.headers[place].strip() for place in places]

    def _column(self, select: str) -> list[Any]:
        if select not in self._answers:
            self._answers[select] = [found for (found,) in self.engine.fetch(select)]
        return self._answers[select]

    def _cell(self, header: str) -> str:
        return f"trim(coalesce(c{[own.strip() for own in self.text.headers].index(header)}, ''))"

    def _from(self, where: Sequence[str]) -> str:
        tests = [f"({over_cells('where', test, self.text, {}).sql})" for test in where]
        return f"from {self.table} where {' and '.join(['true', *tests])}"
