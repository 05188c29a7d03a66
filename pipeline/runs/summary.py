"""What a run reads from its own tables, to tell the user and for later runs to compare themselves with."""

from collections.abc import Collection
from typing import Any

from ..core.names import literal
from ..engines.duckdb.engine import DuckEngine
from ..sources.datasets import suffix_of
from ..sources.project import Project
from .history import Run
from .result import RunResult

ALERT_DAYS = 14  # the as-of date's week and the one before


def summarise(db: DuckEngine, project: Project, built: Collection[str], run: Run, result: RunResult) -> None:
    if "meta.attrition" in built:
        for source, reason, count in db.fetch("select * from meta.attrition order by 1, 2"):
            result.attrition.setdefault(source, {})[reason] = count
    if "meta.freshness" in built:
        [(newest,)] = db.fetch("select cast(max(newest_report) as varchar) from meta.freshness")
        run.details["newest_report"] = newest
    if "main.weekly_counts" in built:
        result.alerts = _current_alerts(db, project)
    if not run.selected:
        run.totals = _case_totals(db, project, run) if "meta.case_totals" in built else []
        if "cohort" in result.attrition:
            run.sizes["cohort rows"] = result.attrition["cohort"]["used"]


def _case_totals(db: DuckEngine, project: Project, run: Run) -> list[Any]:
    """Each condition's cases by year. Each dataset's size is noted too, for the guard against a fall."""
    totals = db.fetch("select condition, year, cases, known_cases from meta.case_totals")
    datasets = dict(db.fetch("select condition, dataset from facts.conditions"))
    for name in project.settings.dataset_names:
        known = (cases for condition, *_, cases in totals if datasets.get(condition) == name)
        run.sizes["cases" + suffix_of(project.settings, name)] = sum(known)
    return [row[:3] for row in totals]


def _current_alerts(db: DuckEngine, project: Project) -> list[dict[str, Any]]:
    names, rows = db.named_rows(
        "select * exclude (alert, note) replace (cast(week_start as varchar) as week_start) from weekly_counts "
        f"where alert and week_start > {literal(project.as_of)} - {ALERT_DAYS} "
        "order by cases - threshold desc, columns(*)"
    )
    return [dict(zip(names, row, strict=True)) for row in rows]
