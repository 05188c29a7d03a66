"""Building models with no run around them: one model on given tables, or a project's files in memory."""

import datetime
import re
import tempfile
import textwrap
import tomllib
from contextlib import closing
from pathlib import Path
from unittest import mock

import support

from midyear.api import as_date
from midyear.core.engine import SCHEMAS
from midyear.core.names import literal
from midyear.core.table import Step, full_name
from midyear.engines.duckdb.engine import DuckEngine
from midyear.models.build import build
from midyear.runs.causes import said_once
from midyear.runs.notes import add_notes
from midyear.runs.plan import make_graph, make_plan
from midyear.runs.warnings import shown
from midyear.settings import Settings, load_settings
from midyear.settings.engine import EngineSection
from midyear.settings.project import SOURCE_NAMES
from midyear.sources.definitions import measures
from midyear.sources.landing.fractions import allowing_fractions
from midyear.sources.project import Project, open_project

SPILL = tempfile.TemporaryDirectory()
EMPTY_AGAIN = (
    "attach ':memory:' as aside; use aside; detach memory; attach ':memory:' as memory; use memory; detach aside;"
    + "".join(f"create schema if not exists {schema};" for schema in SCHEMAS)
)
IDLE_ENGINES = []
MAY_READ_NOTES = re.compile(r"note|meta\.(?!attrition|rejects)|(?<!\()\*|^\s*from")


class ReusedEngine(DuckEngine):
    """Starting DuckDB takes longer than building a small model, so closing this only empties it for the next test."""

    def close(self):
        self.execute(EMPTY_AGAIN)
        for held in (self._rows, self._keys, self.selects):
            held.clear()
        IDLE_ENGINES.append(self)


def empty_engine():
    return IDLE_ENGINES.pop() if IDLE_ENGINES else ReusedEngine(Path(SPILL.name), EngineSection(threads=1))


def no_progress(*_):
    pass


def run_model(name, given, query=None, config="", **names):
    """The rows of `query`, by default all of the model's, built as by `InMemory.run_on`."""
    with tempfile.TemporaryDirectory() as folder, closing(InMemory(folder)) as project:
        return project.run_on(given, name, config=config, **names).rows(query or f"from {name}")


class InMemory(support.Project):
    """A project for tests of sources and models. A run that names its tables builds them with their blocking audits,
    and publishes nothing. The audits that only warn wait until the test looks at a warning or a note."""

    engine = scratch = None

    def run(self, *select, as_of=None, **options):
        self.close()
        if options or not select:
            return super().run(*select, as_of=as_of, **options)
        self.engine, self.scratch = empty_engine(), tempfile.TemporaryDirectory()
        scratch, day = Path(self.scratch.name), as_date(as_of) or datetime.date.today()
        opened = open_project(self.folder, load_settings(self.folder), day, scratch)
        self.opened = allowing_fractions(self.engine, opened)
        self.result = LazyResult(self.engine, self.opened, select)
        return self

    def run_on(self, given, /, *select, config="", **names):
        """Build models from given tables and no files. `given` has each by name, as CSV text or as a SELECT that may
        read those before it. Any other model that is needed is built from them too. No audit runs.
        `names` replace what the templates know of the sources, as in `fractional_counts=True`."""
        self.close()
        self.engine = empty_engine()
        settings = Settings.model_validate(tomllib.loads(textwrap.dedent(config)))
        opened = Project(self.folder, settings, datetime.date.today(), {}, frozenset(SOURCE_NAMES))
        with mock.patch.object(measures, "check_needs"):  # there are no files to have the columns needed
            graph = make_graph(opened, "duckdb")
        graph.renderer.names.update(names)
        for table, text in given.items():
            sql = textwrap.dedent(text).strip()
            if not sql.startswith(("select ", "from ")):
                path = literal(str(self.file(f"{table}.csv", sql).folder / f"{table}.csv"))
                sql = f"""from read_csv({path}, header = true, delim = ',', quote = '"')"""
            self.engine.create(full_name(table), sql)
            graph.skipped.pop(full_name(table), None)
            graph.add(Step(name=full_name(table), build=lambda _: None))
        build(self.engine, graph.ordered([graph.need(name).name for name in select]), [], no_progress)
        return self

    def rows(self, sql):
        if not self.engine:
            return super().rows(sql)
        if self.result and MAY_READ_NOTES.search(sql):
            self.result.finish()
        return self.engine.fetch(sql)

    def close(self):
        self.result = None
        if self.engine:
            self.engine.close()
        if self.scratch:
            self.scratch.cleanup()
        self.engine = self.scratch = None


class LazyResult:
    """Builds the tables at once. The audits that only warn are not even rendered until `finish`."""

    def __init__(self, engine, opened, select):
        self.engine, self.opened, self.select = engine, opened, select
        self.graph, self.built, self.is_finished = make_graph(opened, "duckdb"), set(), False
        self.every_audit = self.graph.audit_files
        if not opened.datasets:
            self.graph.audit_files = [f for f in self.every_audit if "-- severity: warning" not in f.text]
        self._build_the_rest()

    def _build_the_rest(self):
        self.plan = make_plan(self.opened, self.graph, self.select)
        rest = [table for table in self.plan if table.name not in self.built]
        build(self.engine, rest, self.opened.warnings, no_progress)
        self.built.update(table.name for table in rest)

    def finish(self):
        if not self.is_finished:
            if not self.opened.datasets:
                self.graph.audit_files = self.every_audit
                self._build_the_rest()
            self.opened.warnings[:] = said_once(self.opened.warnings, self.opened.settings.warnings)
            add_notes(self.engine, self.opened, self.plan)
            self.is_finished = True

    def _shown(self):
        self.finish()
        return shown(self.opened.warnings, self.opened.settings.warnings)

    @property
    def warnings(self):
        return [warning.message for warning in self._shown()]

    @property
    def warning_codes(self):
        return [warning.code for warning in self._shown()]

    @property
    def attrition(self):
        attrition = {}
        for source, reason, rows in self.engine.fetch("from meta.attrition"):
            attrition.setdefault(source, {})[reason] = rows
        return attrition
