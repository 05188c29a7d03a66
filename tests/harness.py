"""Building models with no run around them: one model on given tables, or a project's files in memory."""

import datetime
import re
import tempfile
import textwrap
import tomllib
from contextlib import closing
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace

import support

from midyear.api import as_date
from midyear.core.engine import SCHEMAS
from midyear.core.names import literal
from midyear.core.table import Audit, Model, full_name
from midyear.engines.duckdb.engine import DuckEngine
from midyear.models.build import build
from midyear.runs.notes import add_notes
from midyear.runs.plan import make_graph, make_plan
from midyear.runs.warnings import shown
from midyear.settings import Settings, load_settings
from midyear.settings.engine import EngineSection
from midyear.settings.project import SOURCE_NAMES
from midyear.sources.landing.fractions import allowing_fractions
from midyear.sources.project import Project, open_project

SPILL = tempfile.TemporaryDirectory()
EMPTY_AGAIN = (
    "attach ':memory:' as aside; use aside; detach memory; attach ':memory:' as memory; use memory; detach aside;"
    + "".join(f"create schema if not exists {schema};" for schema in SCHEMAS)
)
IDLE_ENGINES = []


class ReusedEngine(DuckEngine):
    """Starting DuckDB takes longer than building a small model, so closing this only empties it for the next test."""

    def close(self):
        self.execute(EMPTY_AGAIN)
        for held in (self._rows, self._keys, self.selects):
            held.clear()
        IDLE_ENGINES.append(self)


def empty_engine():
    return IDLE_ENGINES.pop() if IDLE_ENGINES else ReusedEngine(Path(SPILL.name), EngineSection(threads=1))


def run_model(name, given, query=None, config="", **names):
    """The rows of `query`, by default all of the model's.

    `given` has tables by name, each as CSV text or as a SELECT. Any other model that is needed is built from them too.
    No audit runs. `names` replace what the templates know of the sources, as in `fractional_counts=True`.
    """
    settings = Settings.model_validate(tomllib.loads(textwrap.dedent(config)))
    with tempfile.TemporaryDirectory() as folder, closing(empty_engine()) as engine:
        graph = make_graph(
            Project(Path(folder), settings, datetime.date.today(), {}, frozenset(SOURCE_NAMES)), "duckdb"
        )
        graph.renderer.names.update(names)
        for table, text in given.items():
            sql = textwrap.dedent(text).strip()
            if not sql.startswith(("select ", "from ")):
                path = Path(folder, f"{table}.csv")
                path.write_text(sql + "\n", encoding="utf-8")
                sql = f"from read_csv({literal(str(path))}, header = true, delim = ',', quote = '\"')"
            graph.skipped.pop(full_name(table), None)
            graph.add(Model(name=full_name(table), sql=sql))
        build(engine, graph.ordered([graph.need(name).name]), [], lambda *_: None)
        return engine.fetch(query or f"from {name}")


class InMemory(support.Project):
    """A project for tests of sources and models. A run that names its tables builds them with their blocking audits,
    and publishes nothing. The audits that only warn wait until the test looks at a warning or a note."""

    engine = None

    def run(self, *select, as_of=None, **options):
        self.close()
        if options or not select:
            return super().run(*select, as_of=as_of, **options)
        self.scratch = tempfile.TemporaryDirectory()
        scratch, day = Path(self.scratch.name), as_date(as_of) or datetime.date.today()
        self.engine = empty_engine()
        opened = open_project(self.folder, load_settings(self.folder), day, scratch)
        self.opened = allowing_fractions(self.engine, opened)
        graph = make_graph(self.opened, "duckdb")
        self.plan = make_plan(self.opened, graph, select)
        # Without the audits that only warn, and whatever only they read.
        needed = {*map(full_name, select), "meta.attrition", "meta.rejects"}
        needed.update(*(table.inputs for table in self.plan if isinstance(table, Audit) and table.blocking))
        needed = {table.name for table in graph.ordered(needed)}
        now = [table.blocking if isinstance(table, Audit) else table.name in needed for table in self.plan]
        now = [is_now or bool(self.opened.datasets) for is_now in now]
        self.waiting = [table for table, is_now in zip(self.plan, now, strict=True) if not is_now]
        self._build([table for table, is_now in zip(self.plan, now, strict=True) if is_now])
        return self

    def _build(self, tables):
        build(self.engine, tables, self.opened.warnings, lambda *_: None)

    @cached_property
    def result(self):
        self._build(self.waiting)
        add_notes(self.engine, self.opened, self.plan)
        warnings, attrition = shown(self.opened.warnings, self.opened.settings.warnings), {}
        for source, reason, rows in self.engine.fetch("from meta.attrition"):
            attrition.setdefault(source, {})[reason] = rows
        messages, codes = [w.message for w in warnings], [w.code for w in warnings]
        return SimpleNamespace(warnings=messages, warning_codes=codes, attrition=attrition)

    def rows(self, sql):
        if not self.engine:
            return super().rows(sql)
        if re.search(r"note|meta\.(?!attrition|rejects)|(?<!\()\*|^\s*from", sql):
            assert self.result
        return self.engine.fetch(sql)

    def close(self):
        vars(self).pop("result", None)
        if self.engine:
            self.engine.close()
            self.scratch.cleanup()
            self.engine = None
