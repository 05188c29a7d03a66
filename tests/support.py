"""Small projects for tests: input tables written as text, beside the rows expected."""

import io
import subprocess
import sys
import textwrap
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

import duckdb
import pytest

import midyear
from midyear import cli
from midyear.core.names import literal
from midyear.core.notes import has_note, note_codes

# Starting DuckDB takes longer than most queries here.
READER = duckdb.connect(config={"threads": 1})


class Project:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.result = None

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, str):
            content = (textwrap.dedent(content).strip() + "\n").encode()
        path.write_bytes(content)
        return self

    def write(self, config="", **sources):
        """Write midyear.toml, and each source as <name>.csv."""
        self.file("midyear.toml", config)
        for name, content in sources.items():
            self.file(f"{name}.csv", content)
        return self

    def run(self, *select, **options):
        """Naming the tables that a test reads makes the run several times quicker."""
        self.result = midyear.run(self.folder, select=select, **{"report": False, "threads": 1, **options})
        return self

    def rows(self, sql):
        path = self.result.warehouse if self.result else self.folder / "output/warehouse.duckdb"
        READER.execute(f"attach {literal(str(path))} as warehouse (read_only); use warehouse")
        try:
            return READER.execute(sql).fetchall()
        finally:
            READER.execute("use memory; detach warehouse")

    def value(self, sql):
        [(value,)] = self.rows(sql)
        return value

    def noted(self, sql):
        """The rows of a query whose last column is a note, with that note as its set of codes."""
        return [(*row, note_codes(note)) for *row, note in self.rows(sql)]

    def noting(self, code, columns, table):
        """Those columns of the table's rows whose note has the code."""
        return self.rows(f"select {columns} from {table} where {has_note('note', code)}")

    def codes(self, sql):
        """The codes of the one note that a query gives."""
        return note_codes(self.value(sql))

    @property
    def warnings(self):
        return "\n".join(self.result.warnings)

    def warning(self, code):
        """The messages shown under a code; empty if there is none."""
        shown = zip(self.result.warning_codes, self.result.warnings, strict=True)
        return "\n".join(message for found, message in shown if found == code)


def first_quick(cases, quick=1):
    """Parameters of a test, of which only the first are in `make test`."""
    rows = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [pytest.param(*row, marks=[pytest.mark.slow] * (n >= quick)) for n, row in enumerate(rows)]


def command(*arguments):
    """Run the `midyear` command in this process, whose imports and templates are warm."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.argv", ["midyear", *map(str, arguments)]),
        redirect_stdout(out),
        redirect_stderr(err),
    ):
        try:
            cli.main()
        except SystemExit as stop:
            return subprocess.CompletedProcess(arguments, stop.code or 0, out.getvalue(), err.getvalue())


def process(*arguments, **options):
    """Run `midyear` as a process of its own."""
    line = [sys.executable, "-m", "midyear", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, **options)
