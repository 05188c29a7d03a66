"""A report as the page templates see it: numbered, formatted and drawn, in plain dicts and lists."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from .canvas import FULL, HALF, Chart
from .content import Block, Cell, Figure, Report, Table
from .number import Number
from .wording import (
    GAP_MARKS,
    IN_DOUBT,
    MARKS,
    SOME_REPORTS,
    UNRELIABLE,
    gap_sentences,
    interval_of,
    joined,
    printable,
    value_of,
)

View = dict[str, Any]
# Given a chart, its width and a name for it: whatever the template needs to show it.
Renderer = Callable[[Chart, int, str], Any]


def lay_out(report: Report, render: Renderer) -> View:
    sections = []
    for number, section in enumerate(report.sections, 1):
        page = _SectionLayout(report, number, render)
        blocks: list[View] = []
        for are_figures, run in groupby(section.blocks, lambda block: isinstance(block, Figure)):
            found: list[Any] = list(run)
            blocks += page.figure_rows(found) if are_figures else map(page.block, found)
        sections.append({"number": number, "title": section.title, "part": section.part, "blocks": blocks})
    names = ("title", "edition", "year", "provisional", "organisation", "introduction")
    return _cleaned({**{name: getattr(report, name) for name in names}, "sections": sections})


def _cleaned(view: Any) -> Any:
    if isinstance(view, dict):
        return {key: value if key == "drawing" else _cleaned(value) for key, value in view.items()}
    if isinstance(view, list | tuple):
        return [_cleaned(value) for value in view]
    return printable(view) if isinstance(view, str) else view


class _SectionLayout:
    def __init__(self, report: Report, number: int, render: Renderer) -> None:
        self.report, self.number, self.render = report, number, render
        self.counts: Counter[str] = Counter()

    def _label(self, kind: str) -> str:
        self.counts[kind] += 1
        return f"{kind} {self.number}.{self.counts[kind]}"

    def block(self, block: Block) -> View:
        if isinstance(block, Table):
            whole = self.table(block) if block.excerpt else None
            return {**self.table(block.excerpt or block), "label": self._label("Table"), "whole": whole}
        return {"kind": type(block).__name__.lower(), **asdict(block)}

    def figure_rows(self, figures: Sequence[Figure]) -> list[View]:
        """Figures go in pairs. One that has no partner takes the full width."""
        rows: list[list[Figure]] = []
        for figure in figures:
            if rows and len(rows[-1]) == 1 and not figure.wide and not rows[-1][0].wide:
                rows[-1].append(figure)
            else:
                rows.append([figure])
        return [{"kind": "figures", "figures": [self._figure(f, len(row) == 1) for f in row]} for row in rows]

    def _figure(self, figure: Figure, wide: bool) -> View:
        label = self._label("Figure")
        return {
            "label": label,
            "title": figure.title,
            "note": figure.note,
            "alt": figure.alt,
            "drawing": self.render(figure.chart, FULL if wide else HALF, label.lower().replace(" ", "-")),
            "data": self.table(figure.data) if figure.data else None,
        }

    def table(self, table: Table) -> View:
        rows = [[_cell(cell) for cell in row] for row in table.rows]
        for column in zip(*rows, strict=True):
            _align([cell for cell in column if "mark" in cell])
        cells = [cell for row in rows for cell in row if "mark" in cell]
        used = {mark for cell in cells for mark in cell["mark"]} | {cell["text"] for cell in cells}
        marks = [f"{mark}\u00a0{meaning}" for mark, meaning in MARKS.items() if mark in used]
        gaps = gap_sentences(cell for row in table.rows for cell in row)
        marks += [f"{GAP_MARKS[code]}\u00a0{meaning}" for code, meaning in gaps.items()]
        return {
            "kind": "table",
            "title": table.title,
            "unit": table.unit,
            "columns": [column._asdict() for column in table.columns],
            "interval": f"{self.report.level} CI",
            "rows": rows,
            "totals": table.totals,
            "note": joined(table.note, *marks),
        }


def _align(cells: Sequence[View]) -> None:
    """Give each number blank room for the decimals that it lacks, so that the units line up."""
    tails = ["".join(cell["text"].partition(".")[1:]) for cell in cells]
    for cell, tail in zip(cells, tails, strict=True):
        cell["room"] = max(tails, key=len)[len(tail) :]


def _cell(cell: Cell) -> View:
    if not isinstance(cell, Number):
        return {"text": str(cell)}
    return {
        "text": value_of(cell),
        "mark": joined(
            not cell.reliable and UNRELIABLE,
            GAP_MARKS.get(cell.gap) == SOME_REPORTS and SOME_REPORTS,
            cell.in_doubt and cell.value is not None and IN_DOUBT,
            by="",
        ),
        "interval": interval_of(cell),
    }
