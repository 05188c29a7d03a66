"""Joining the sources, the models and the release into one graph, and choosing what a run builds."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ..core.errors import ConfigError
from ..core.table import Audit, DatasetRun, Model, Step, Table, short_name
from ..core.warning import RunWarning, as_code, warning_kinds
from ..models.files import SqlFile, sql_files
from ..models.graph import Graph
from ..models.plan import selected, with_checks
from ..models.templates import skip_unless
from ..release.tables import SECRET, add_release
from ..settings import CONFIG_FILE
from ..settings.release import REASONS_WARNING
from ..sources.definitions.rates import built_in_standards
from ..sources.landing import steps
from ..sources.landing.accounting import tally_table
from ..sources.project import Project
from . import losses
from .datasets import Dataset, Stack, naming, plan_datasets, stack_datasets
from .fits import add_fits
from .meta import json_rows, run_tables
from .notes import create_notes
from .secret import secret_step

FUNCTIONS = "rates"


def _for_functions(project: Project) -> list[Step]:
    """What the tables behind rates() need from Python."""
    notes, standards = "intermediate.warning_notes", "intermediate.built_in_standards"
    types = {"standard": "varchar", "age_from": "integer", "age_to": "integer", "weight": "double"}
    return [
        Step(name=notes, after_results=True, build=partial(create_notes, table=notes, project=project)),
        Step(
            name=standards,
            after_results=True,
            build=lambda db: db.create(standards, json_rows(built_in_standards(), types)),
        ),
    ]


def stores_functions(graph: Graph, select: Sequence[str]) -> bool:
    """`--select rates` asks for them, unless the project has a table of that name."""
    return not select or (FUNCTIONS in select and not graph.knows(f"main.{FUNCTIONS}"))


def stored_functions(graph: Graph, select: Sequence[str]) -> list[str]:
    """Only a full run is sure to build the tables that follow_up() reads."""
    found = graph.functions() if stores_functions(graph, select) else {}
    return [sql for name, sql in found.items() if not (select and name == "functions.follow_up")]


def make_graph(project: Project, engine: str) -> Graph:
    files = sql_files(project.folder)
    graph, datasets = _graph(project, project, files, engine), []
    own_codes = [as_code(file.name.partition(".")[2]) for file in graph.audit_files if not file.built_in]
    project.settings.warnings.refuse_unknown([*warning_kinds(), *own_codes], CONFIG_FILE)
    built_in = [file for file in files if file.built_in]
    for number, each in enumerate(project.datasets):
        with naming(each.dataset):
            datasets.append(Dataset(number, each, _graph(each, project, built_in, engine)))
    if datasets:
        stack_datasets(graph, datasets)
    if project.settings.release.method == "perturb":
        graph.add(secret_step(project.folder))
    add_release(graph, project.settings.release)
    return graph


def _graph(project: Project, whole: Project, files: list[SqlFile], engine: str) -> Graph:
    accounted = list(project.sources)
    names = {**project.template_names(whole), "engine": engine, "accounted_sources": accounted}
    graph = Graph(files, project.settings, names, project.warnings)
    graph.skipped |= steps.absent_tables(project)
    graph.define(steps.GAPS, partial(_gaps, project, names))
    for table in [*steps.landing_steps(project), *run_tables(), *_for_functions(project)]:
        graph.add(table)
    for name in project.sources:
        graph.define(tally_table(name), partial(steps.tally_step, project, name, graph.has_built_in))
    graph.define("meta.rejects", partial(steps.rejects_step, accounted))
    add_fits(graph)
    return graph


def _gaps(project: Project, names: Mapping[str, Any]) -> Step:
    skip_unless(names["has_gaps"], "no gaps are stated")
    return steps.gaps_step(project, names["by"], names["lacking_by"])


def make_plan(project: Project, graph: Graph, select: Sequence[str] = ()) -> list[Table]:
    tallies = [graph.need(tally_table(name)) for name in project.sources]
    tallies = [tally for tally in tallies if not isinstance(tally, Stack)]
    if select and stores_functions(graph, select):
        parts = [name for name in graph.files if name.startswith(("facts.", "parts.")) and graph.get(name)]
        select = [
            *(name for name in select if name != FUNCTIONS),
            "crude_rates",
            "adjusted_rates",
            "meta.dimensions",
            "meta.settings",
            *parts,
        ]
    wanted = [selected(graph, name) for name in select]
    if not select:
        wanted = [name for name, file in graph.files.items() if not file.is_of_release]
        # What only a dataset's own models read is not stacked.
        wanted = [
            name for name in wanted if name[:13] != "intermediate." or not isinstance(graph.get(name), Stack)
        ]
        wanted += ["release.suppression_summary", *filter(graph.get, [losses.COUNTS])]
        if project.settings.release.give_reasons:
            project.warnings.append(RunWarning("reasons-given", REASONS_WARNING))

    def applies(audit: Audit) -> bool:
        """Each dataset has run those on its own tables."""
        if project.datasets and audit.datasets:
            return audit.datasets == "together"
        return not any(isinstance(graph.get(name), Stack) for name in audit.inputs)

    def plan_for(further: Sequence[str]) -> list[Table]:
        return with_checks(graph, [*wanted, *further], tallies, applies)

    def whole_plan() -> list[Table]:
        if not project.datasets:
            return plan_for([])
        return plan_datasets(graph, plan_for, project.warnings, in_full=not select)

    # A source is accounted for only if something reads it.
    reached = {table.name for table in each_table(whole_plan())}
    accounted = graph.renderer.names["accounted_sources"]
    accounted[:] = [name for name in project.sources if f"landed.{name}" in reached]
    wanted += ["meta.attrition", "meta.rejects"] if accounted else []
    plan = whole_plan()
    _refuse_to_store_secret(wanted, plan)
    project.warnings.extend(
        RunWarning("model-skipped", f"Your model {short_name(name)} was skipped: {graph.skipped[name]}.")
        for name, file in graph.files.items()
        if not file.built_in and name in graph.skipped
    )
    return [table for table in plan if isinstance(table, Model | Step | DatasetRun)]


def _refuse_to_store_secret(wanted: Sequence[str], plan: Sequence[Table]) -> None:
    # The release's tables for a project's own model bear that model's file, but their SQL is ours.
    own = [table for table in plan if not table.built_in and table.schema not in ("cells", "sums", "release")]
    readers = [table.file for table in own if SECRET in table.inputs]
    if readers or SECRET in wanted:
        reader = readers[0] if readers else "--select"
        raise ConfigError(f"{reader} asks for {SECRET}, which only the release may read. Leave it out.")


def each_table(plan: Sequence[Table]) -> list[Table]:
    """With each dataset's tables in place of its run."""
    return [table for step in plan for table in (step.plan if isinstance(step, DatasetRun) else [step])]
