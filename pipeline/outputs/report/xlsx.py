"""The report as a workbook: a sheet of notes, then a sheet for each table. Text is only ever written as text."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from .branding import Branding
from .content import Cell, Facts, Findings, Paragraph, Report, Table
from .number import Number
from .wording import (
    HIDDEN,
    MARKS,
    MISSING,
    UNRELIABLE,
    cautions,
    decimals_for,
    gap_sentences,
    joined,
    printable,
)

NAVY, PALE = "#12344d", "#eef3f7"
HEADER_ROW = 3
HEADER_STYLE = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "top"}
REMARKS = "Remarks"
Written = str | int | tuple[float, int] | None  # a tuple is a number and its decimals


def write(report: Report, branding: Branding, path: Path) -> list[str]:
    sheets: dict[str, list[Table]] = {}
    for table in report.tables():
        sheets.setdefault(table.sheet, []).append(table)
    book = _Workbook(report, path)
    names = dict(zip(_sheet_names(list(sheets)), sheets.items(), strict=True))
    book.notes({name: tables[0].unit for name, (_, tables) in names.items()})
    for name, (title, tables) in names.items():
        book.sheet(name, title, tables)
    try:
        book.workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error
    return []


def _sheet_names(titles: Sequence[str]) -> list[str]:
    """Excel wants at most 31 characters, unique whatever their case, and forbids a few."""
    taken, names = {"notes", "history"}, []
    for title in titles:
        title = re.sub(r"(?<=\d{4})/(?=\d\d$)", "-", printable(title))  # 2019/20
        base = re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", title).strip()
        name, copy = base[:31], 1
        while name.casefold() in taken:
            copy += 1
            name = f"{base[:27]} {copy}"
        taken.add(name.casefold())
        names.append(name)
    return names


def _records(table: Table, level: str) -> list[dict[tuple[str, ...], Written]]:
    """Rows with a cell for each limit. A key starts with the heading; the rest keeps like headings apart."""
    records = []
    for row in table.rows:
        record: dict[tuple[str, ...], Written] = {(name, "scope"): v for name, v in table.scope.items()}
        for column, cell in zip(table.columns, row, strict=True):
            record[column.heading, column.kind] = _written(cell, "value")
            for end in ("lower", "upper") if column.kind == "estimate" else ():
                record[f"{column.heading}, {end} {level} limit", end] = _written(cell, end)
        numbers = [(c.heading, n) for c, n in zip(table.columns, row, strict=True) if isinstance(n, Number)]
        remarks = ["Hidden"] if any(n.hidden for _, n in numbers) else []
        remarks += [f"{heading} {caution}" for heading, n in numbers for caution in cautions(n)]
        remarks += gap_sentences(row).values()
        records.append({**record, (REMARKS,): "; ".join(remarks) or None})
    return records


def _written(cell: Cell, part: str) -> Written:
    if not isinstance(cell, Number):
        return cell if part == "value" else None
    value = getattr(cell, part)
    return None if value is None else (value, decimals_for(value, cell))


class _Workbook:
    def __init__(self, report: Report, path: Path) -> None:
        self.report = report
        self.workbook = xlsxwriter.Workbook(path, {"tmpdir": str(path.parent)})
        self.workbook.set_properties(
            {"title": printable(report.title), "author": printable(report.organisation)}
        )
        self.style = cache(lambda **properties: self.workbook.add_format(properties))

    def _text(self, sheet: Any, row: int, column: int, text: str, **style: Any) -> None:
        text = printable(text)
        if text.startswith("<r>"):  # XlsxWriter takes such a string for its own rich-text XML
            text += " "
        # The prefix keeps Excel from making a formula of the text when someone edits the cell.
        sheet.write_string(row, column, text, self.style(quote_prefix=text[:1] in "=+-@", **style))

    def notes(self, units: dict[str, str]) -> None:
        report, sheet = self.report, self.workbook.add_worksheet("Notes")
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 32)
        sheet.set_column(1, 1, 110)
        self._text(sheet, 0, 0, report.title, bold=True, font_size=16, font_color=NAVY)
        self._text(sheet, 1, 0, joined(report.edition, report.organisation, by=" · "))
        lines: list[tuple[str, str | None]] = [("About", None)]
        if report.provisional:
            lines.append(("Provisional", report.provisional))
        lines += [("", text) for text in report.introduction]
        lines += [
            ("Hidden", f"{MARKS[HIDDEN]} Its cell is empty, never 0."),
            ("Unreliable", MARKS[UNRELIABLE]),
            ("Other empty cells", MARKS[MISSING]),
            ("Sheets", None),
        ]
        links = range(len(lines), len(lines) + len(units))
        lines += units.items()
        for section in report.sections:
            words: list[tuple[str, str]] = []
            for block in section.blocks:
                if isinstance(block, Facts):
                    words += block.entries
                elif isinstance(block, Findings):
                    words += [(finding.subject, finding.text) for finding in block.entries]
                elif isinstance(block, Paragraph):
                    words.append(("", block.text))
            lines += [(section.title, None), *words] if words else []
        row = 2
        for i, (term, text) in enumerate(lines):
            if text is None:
                row += 1
                self._text(sheet, row, 0, term, bold=True, bg_color=PALE, font_color=NAVY)
                sheet.write_blank(row, 1, None, self.style(bg_color=PALE))
            else:
                if i in links:
                    sheet.write_url(row, 0, f"internal:'{term}'!A1", string=term)
                else:
                    self._text(sheet, row, 0, term, valign="top", text_wrap=True)
                self._text(sheet, row, 1, text, valign="top", text_wrap=True)
            row += 1

    def sheet(self, name: str, title: str, tables: Sequence[Table]) -> None:
        sheet = self.workbook.add_worksheet(name)
        records = [record for table in tables for record in _records(table, self.report.level)]
        keys = list(dict.fromkeys(key for record in records for key in record if key != (REMARKS,)))
        if any(record[REMARKS,] for record in records):
            keys.append((REMARKS,))
        heading = tables[0].title if len(tables) == 1 else title
        if self.report.provisional:
            heading += " (provisional)"
        self._text(sheet, 0, 0, heading, bold=True, font_size=13, font_color=NAVY)
        moved = any(self.report.counts_moved in table.note for table in tables) and self.report.counts_moved
        self._text(sheet, 1, 0, joined(*dict.fromkeys(f"{table.unit}." for table in tables), moved))
        for column, key in enumerate(keys):
            texts = [len(value) for record in records if isinstance(value := record.get(key), str)]
            sheet.set_column(column, column, min(60, max([13, *texts]) + 2))
            align = "left" if texts else "right"
            self._text(sheet, HEADER_ROW, column, key[0], align=align, **HEADER_STYLE)
            for row, record in enumerate(records, HEADER_ROW + 1):
                match record.get(key):
                    case str(text):
                        self._text(sheet, row, column, text)
                    case int(whole):
                        sheet.write_number(row, column, whole)
                    case (amount, decimals):
                        pattern = "#,##0" + ("." + "0" * decimals if decimals else "")
                        sheet.write_number(row, column, amount, self.style(num_format=pattern))
        sheet.set_row(HEADER_ROW, 60)
        sheet.freeze_panes(HEADER_ROW + 1, 0)
        sheet.autofilter(HEADER_ROW, 0, HEADER_ROW + len(records), len(keys) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(HEADER_ROW)
