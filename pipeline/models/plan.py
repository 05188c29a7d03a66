"""The list of things that a run does, in order."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from ..engines.base import Engine
from ..engines.repeats import create_repeated
from ..errors import ConfigError
from ..project import Project
from ..settings import CONFIG_FILE
from ..sources import accounting, code_lists, periods, stated_ages
from ..sources.landing import land
from ..sources.source import Source
from ..warning import RunWarning, catalogue
from .graph import Graph, full_name
from .table import Audit, Step, Table

# Models that count a source's rows by verdict anyway, which spares the tally a pass over the records.
COUNTED_IN = {"cases": "intermediate.case_cells"}
# Small tables about the cases that need their labels parsed.
CASE_TABLES = {
    "intermediate.code_ranges": code_lists.create_codes,
    "intermediate.partial_years": periods.create_partial_years,
    "intermediate.stated_ages": stated_ages.create_stated_ages,
}


def make_plan(project: Project, engine: str, select: Sequence[str] = ()) -> list[Table]:
    """Tables in dependency order, each followed at once by the checks that it makes possible."""
    graph = Graph(project, engine)
    project.settings.warnings.refuse_unknown([*catalogue()["codes"], *graph.own_warning_codes()], CONFIG_FILE)
    for name in project.absent_sources:
        for table in (f"landed.{name}", accounting.tally_table(name)):
            graph.skipped[table] = f"there is no {name} source"
    for source in project.sources.values():
        graph.add(_landing_step(project, source))
        for column in source.schema.columns:
            if column.kind == "id":
                graph.add(_repeats_step(source, column.name))
    for name, create in CASE_TABLES.items():
        if cases := project.sources.get("cases"):
            graph.add(
                Step(
                    name=name,
                    inputs=frozenset(["landed.cases"]),
                    build=partial(create, table=name, source=cases),
                )
            )
        else:
            graph.skipped[name] = "there is no cases source"
    judged = {
        name: f"intermediate.{name}_judged" if graph.has(f"intermediate.{name}_judged") else f"landed.{name}"
        for name in project.sources
    }
    tallies = [_tally_step(project, graph, name, table) for name, table in judged.items()]
    for step in [*tallies, *_accounting_steps(judged)]:
        graph.add(step)

    wanted = [_selected(graph, name) for name in select] or [*graph.model_names(), *judged.values()]
    audits = _audits(graph, wanted, tallies)
    landed = {table.name.removeprefix("landed.") for table in graph.ordered(wanted)}
    judged = {name: table for name, table in judged.items() if name in landed}
    for step in _accounting_steps(judged) if judged else ():
        graph.add(step)
        wanted.append(step.name)
    project.warnings.extend(
        RunWarning(
            "model-skipped", f"Your model {name.removeprefix('main.')} was skipped: {graph.skipped[name]}."
        )
        for name in graph.model_names(own=True)
        if name in graph.skipped
    )
    return _with_checks(graph.ordered(wanted), [*tallies, *audits])


def _audits(graph: Graph, wanted: list[str], tallies: list[Step]) -> list[Audit]:
    """Also adds to `wanted` what the audits that guard its tables need."""
    while True:
        built = {table.name for table in graph.ordered(wanted)}
        built |= {tally.name for tally in tallies if tally.inputs <= built}
        audits = [audit for audit in graph.audits(built) if isinstance(audit, Audit)]
        needed = {name for audit in audits if audit.guards in built for name in audit.inputs} - built
        if not needed:
            return audits
        wanted += needed


def _selected(graph: Graph, table: str) -> str:
    name = full_name(table)
    if not graph.knows(name):
        raise ConfigError(f"There is no table called {table}.{graph.hint(name)}")
    if not graph.has(name):
        raise ConfigError(f"{table} cannot be built in this project: {graph.skipped[name]}.")
    return name


def _with_checks(tables: list[Table], checks: list[Table]) -> list[Table]:
    plan: list[Table] = []
    built: set[str] = set()
    early = {check.name for check in checks}
    for table in tables:
        ready = [] if table.name in early else [table]
        while ready:
            plan += ready
            built |= {step.name for step in ready}
            ready = [check for check in checks if check.inputs <= built]
            checks = [check for check in checks if not check.inputs <= built]
    return plan


def _landing_step(project: Project, source: Source) -> Step:
    other = source.schema.labels_from
    return Step(
        name=f"landed.{source.name}",
        records=source.schema.records,
        inputs=frozenset([accounting.tally_table(other)] if other and other in project.sources else []),
        build=partial(land, source=source, sources=project.sources, settings=project.settings),
    )


def _repeats_step(source: Source, column: str) -> Step:
    name, landed = f"landed.{source.name}_repeated_{column}s", f"landed.{source.name}"
    return Step(
        name=name,
        records=True,
        inputs=frozenset([landed]),
        build=partial(create_repeated, table=name, source=landed, column=column),
    )


def _tally_step(project: Project, graph: Graph, name: str, judged: str) -> Step:
    source, cells = project.sources[name], COUNTED_IN.get(name)
    cells = cells if cells and graph.has(cells) else None

    def build(engine: Engine) -> None:
        found = accounting.tally(engine, source, judged, cells, project.settings.max_rejected)
        project.warnings.extend(replace(warning, source=name) for warning in found)

    return Step(name=accounting.tally_table(source.name), inputs=frozenset([cells or judged]), build=build)


def _accounting_steps(sources: Collection[str]) -> list[Step]:
    inputs = frozenset(map(accounting.tally_table, sources))
    return [
        Step(
            name="meta.attrition",
            description="What became of every row read. For each source, 'read' is the sum of the other reasons.",
            comments={
                "source": "The source",
                "reason": "'read', 'used', or why the rows were set aside",
                "rows": "Number of rows; each cell of an unpivoted file is a row",
            },
            inputs=inputs,
            build=partial(accounting.create_attrition, sources=sources),
        ),
        Step(
            name="meta.rejects",
            description="Rows that could not be used, each with its first fault.",
            comments={
                "source": "The source",
                "file": "The file, relative to the project",
                "line": "The row's line in the file",
                "column_name": "The column at fault",
                "value": "The cell as it was written",
                "reason": "What is wrong with it",
            },
            inputs=inputs,
            build=partial(accounting.create_rejects, sources=sources),
        ),
    ]
