"""Building a project into a new warehouse file."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from ..core.names import literal
from ..core.table import Table
from ..core.warning import RunWarning
from ..engines.duckdb.engine import DuckEngine
from ..engines.duckdb.saving import WarehouseWriter
from ..models.build import Progress, build
from ..models.files import sql_files
from ..release.headers import left_out
from ..sources.datasets import suffix_of
from ..sources.landing.fractions import allowing_fractions
from ..sources.project import Project
from . import changes, inputs, rejects, warnings
from .backend import Backend, without_records
from .history import History, Run
from .meta import create_tables, run_rows
from .notes import add_notes
from .options import RunOptions
from .plan import make_graph, make_plan, stored_functions, stores_functions
from .result import RunResult

PUBLISHED_SCHEMAS = ("main", "staging", "meta", "release", "parts")
SMALL_BYTES = 20_000_000
ALERT_DAYS = 14  # the as-of date's week and the one before


def build_warehouse(
    project: Project, options: RunOptions, backend: Backend, path: Path, history: History, progress: Progress
) -> RunResult:
    """Build and audit everything for the history's last run, and save it as `path`."""
    run = history.runs[-1]
    with (
        backend.engine() as engine,
        rejects.listed_on_failure(engine, project, history),
        ExitStack() as stack,
    ):
        if isinstance(engine, DuckEngine):
            engine.look_for_files_in(project.folder)  # so that a model's read_csv works from any folder
            engine.keeps_text = not all(file.built_in for file in sql_files(project.folder))
        project = allowing_fractions(engine, project)
        graph = make_graph(project, options.engine)
        plan = make_plan(project, graph, options.select)
        early, late = ([table for table in plan if table.after_results == after] for after in (False, True))
        published = _published(project, plan, options.select, stores_functions(graph, options.select))
        published = backend.for_warehouse(published, project.warnings)
        tables = [table for table in published if not table.after_results]
        built = {table.name for table in tables}
        result, small = RunResult(path, run_id=run.run_id), _is_small(project)
        writer, steps = None, []
        # Many records take long to write, so a thread that the models leave idle begins on them.
        records = [table for table in tables if table.records and table.schema == "staging"]
        if (
            isinstance(engine, DuckEngine)
            and records
            and not small
            and not project.settings.engine.memory_limit
        ):
            done = max(map(early.index, records)) + 1
            steps += build(engine, early[:done], project.warnings, progress)
            writer = stack.enter_context(closing(WarehouseWriter(engine, path, _record_labels(project))))
            writer.add(records)
        else:
            done, records = 0, []
        steps += build(engine, early[done:], project.warnings, progress, small=small)
        needed = built.union(*(table.inputs for table in late))
        local: DuckEngine = engine.local([table.name for table in early if table.name in needed])
        if "meta.attrition" in built:
            rejects.withhold_values(local, project)
            for source, reason, count in local.fetch("select * from meta.attrition order by 1, 2"):
                result.attrition.setdefault(source, {})[reason] = count
        if "meta.freshness" in built:
            [(newest,)] = local.fetch("select cast(max(newest_report) as varchar) from meta.freshness")
            run.details["newest_report"] = newest
        if "main.weekly_counts" in built:
            result.alerts = _current_alerts(local, project)
        if not options.select:
            _measure(local, project, built, run, result)
            limits = project.settings.nightly
            project.warnings.extend(changes.compare(run, history, limits, accept=options.accept_fall))
            result.revisions = run.revisions
        add_notes(local, project, tables)
        rows = run_rows(history.runs, inputs.input_files(project), published)
        tables += create_tables(local, graph, rows)
        writer = writer or stack.enter_context(closing(WarehouseWriter(local, path, _record_labels(project))))
        writer.add([table for table in tables if table not in records])
        steps += build(local, late, project.warnings, progress, small=small)
        project.warnings.extend(() if options.select else left_out(local, graph, published))
        project.warnings.extend(() if options.select else _unmapped(local, project))
        warnings.stop_if_asked(project.warnings, project.settings.warnings)
        rows = {
            "meta.model_runs": steps,
            "meta.warnings": warnings.table_rows(project.warnings, project.settings),
        }
        last = [table for table in published if table.after_results] + create_tables(local, graph, rows)
        writer.add(last)
        writer.finish(stored_functions(graph, options.select))
    result.tables = [table.short_name for table in (*tables, *last)]
    return result


def _unmapped(db: DuckEngine, project: Project) -> list[RunWarning]:
    if not project.settings.report.maps:
        return []
    from ..outputs.report.mapped import read_maps
    from ..outputs.report.released import Released

    _, messages = read_maps(project.folder, project.settings.report.maps, Released(db))
    return [RunWarning("areas-unmapped", message) for message in messages]


def _is_small(project: Project) -> bool:
    """Under a memory limit no project is: models that run side by side would have to share it."""
    if project.settings.engine.memory_limit:
        return False
    files = {part.text.path for source in project.sources.values() for part in source.parts}
    return sum(path.stat().st_size for path in files if path.is_file()) < SMALL_BYTES


def _published(
    project: Project, plan: Sequence[Table], select: Sequence[str], with_facts: bool
) -> list[Table]:
    schemas = (*PUBLISHED_SCHEMAS, "facts") if with_facts else PUBLISHED_SCHEMAS
    tables = [table for table in plan if table.schema in schemas or table.name in select]
    if project.settings.keep_records:
        return tables
    return without_records(tables, select, "keep_records = false withholds it", project.warnings)


def _record_labels(project: Project) -> dict[str, dict[str, set[str]]]:
    """The words that each column of each table of records can hold. A place may be filled in from the population."""
    found: dict[str, dict[str, set[str]]] = {}
    for name, source in (pair for each in (project, *project.datasets) for pair in each.sources.items()):
        other = project.sources.get(source.schema.labels_from or "")
        if source.schema.records:
            columns = found.setdefault(f"staging.{name}", defaultdict(set))
            columns["file"] |= {part.text.name for part in source.parts}
            for column, words in source.labels.items():
                columns[column] |= words | (other.labels.get(column, set()) if other else set())
    return found


def _measure(db: DuckEngine, project: Project, built: set[str], run: Run, result: RunResult) -> None:
    """Note what later runs will compare themselves with."""
    totals = []
    if "meta.case_totals" in built:
        totals = db.fetch("select condition, year, cases, known_cases from meta.case_totals")
        datasets = dict(db.fetch("select condition, dataset from facts.conditions"))
        for name in project.settings.dataset_names:
            own = (row[3] for row in totals if datasets.get(row[0]) == name)
            run.sizes["cases" + suffix_of(project.settings, name)] = sum(own)
    if "cohort" in result.attrition:
        run.sizes["cohort rows"] = result.attrition["cohort"]["used"]
    run.totals = [row[:3] for row in totals]


def _current_alerts(db: DuckEngine, project: Project) -> list[dict[str, Any]]:
    names, rows = db.named_rows(
        "select * exclude (alert, note) replace (cast(week_start as varchar) as week_start) from weekly_counts "
        f"where alert and week_start > {literal(project.as_of)} - {ALERT_DAYS} "
        "order by cases - threshold desc, columns(*)"
    )
    return [dict(zip(names, row, strict=True)) for row in rows]
