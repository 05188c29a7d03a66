"""midyear compile."""

import datetime
import re
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from ..core.errors import ConfigError
from . import ProjectArgument


def command(
    project: ProjectArgument = Path("."),
    model: Annotated[
        str | None,
        typer.Argument(help="A name from the run order, such as smr or release.smr, whose SQL to print."),
    ] = None,
) -> None:
    """Print the run order, or one query's rendered SQL."""
    from ..core.folders import private_folder
    from ..core.table import DatasetRun, Model
    from ..engines.duckdb.engine import DuckEngine
    from ..models.plan import selected
    from ..runs.datasets import Stack
    from ..runs.landing_sql import landing_sql
    from ..runs.options import output_folder
    from ..runs.plan import each_table, make_graph, make_plan
    from ..settings import load_settings
    from ..sources.landing.fractions import allowing_fractions
    from ..sources.project import open_project

    if model is None and not project.is_dir() and len(project.parts) == 1:
        project, model = Path("."), str(project)
    folder = project.absolute()
    settings = load_settings(folder)
    # Converted copies of the sources are patient data, so they stay within the project.
    within = output_folder(folder) if output_folder(folder).is_dir() else folder
    with (
        private_folder(within, ".compiling-") as scratch,
        closing(DuckEngine(scratch, settings.engine)) as engine,
    ):
        opened = allowing_fractions(engine, open_project(folder, settings, datetime.date.today(), scratch))
        graph = make_graph(opened, "duckdb")
        if model and model.startswith("landed."):
            name = selected(graph, model)
            for each in opened.datasets if name.startswith("landed.cases") and opened.datasets else [opened]:
                print(
                    _for("" if each is opened else each.dataset) + _formatted(landing_sql(engine, each, name))
                )
            return
    if model and model.startswith("functions.") and (stored := graph.functions().get(model)):
        print(stored)
        return
    steps = [
        (step.description if isinstance(step, DatasetRun) else "", table)
        for step in make_plan(opened, graph)
        for table in each_table([step])
    ]
    if model is None:
        names = [table.short_name + (f" ({dataset})" if dataset else "") for dataset, table in steps]
        width = max(map(len, names))
        print(
            "\n".join(
                f"{name:{width}}  {table.file}".rstrip()
                for name, (_, table) in zip(names, steps, strict=True)
            )
        )
        return
    name = model if model.startswith("audit.") else selected(graph, model)
    found = [
        (dataset, table) for dataset, table in steps if table.name == name and not isinstance(table, Stack)
    ]
    if not found and model.startswith("audit."):
        raise ConfigError(f"No audit called {model} applies here. `midyear compile` lists those that do.")
    for dataset, table in found or [("", graph.need(name))]:
        print(
            _for(dataset)
            + (_formatted(table.sql) if isinstance(table, Model) else f"-- {model} is built by Python.")
        )


def _for(dataset: str) -> str:
    return f"-- For the dataset {dataset}:\n" if dataset else ""


def _formatted(sql: str) -> str:
    """Only empty header lines, white space and the case of unquoted words change; sqlfmt checks that."""
    from sqlfmt.api import Mode, format_string
    from sqlfmt.exception import SqlfmtError

    sql = re.sub(r"\A(?:\s*--.*\n)+", lambda header: re.sub(r"(?m)^-*\s*\n", "", header[0]), sql)
    try:
        return format_string(sql, Mode(line_length=120)).rstrip()
    except SqlfmtError:  # a project's own model may use syntax that it does not know
        return sql
