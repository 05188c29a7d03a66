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
    from ..core.table import Model
    from ..engines.duckdb.engine import DuckEngine
    from ..models.plan import selected
    from ..runs.landing_sql import landing_sql
    from ..runs.options import output_folder
    from ..runs.plan import make_graph, make_plan
    from ..settings import load_settings
    from ..sources.fractions import allowing_fractions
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
            print(_formatted(landing_sql(engine, opened, selected(graph, model))))
            return
    if model is None:
        plan = make_plan(opened, graph)
        width = max(len(table.short_name) for table in plan)
        print("\n".join(f"{table.short_name:{width}}  {table.file}".rstrip() for table in plan))
        return
    if model.startswith("functions.") and (stored := graph.functions().get(model)):
        print(stored)
        return
    audits = {table.name: table for table in make_plan(opened, graph)} if model.startswith("audit.") else {}
    if audits and model not in audits:
        raise ConfigError(f"No audit called {model} applies here. `midyear compile` lists those that do.")
    table = audits.get(model) or graph.need(selected(graph, model))
    print(_formatted(table.sql) if isinstance(table, Model) else f"-- {model} is built by Python.")


def _formatted(sql: str) -> str:
    """Only empty header lines, white space and the case of unquoted words change; sqlfmt checks that."""
    from sqlfmt.api import Mode, format_string
    from sqlfmt.exception import SqlfmtError

    sql = re.sub(r"\A(?:\s*--.*\n)+", lambda header: re.sub(r"(?m)^-*\s*\n", "", header[0]), sql)
    try:
        return format_string(sql, Mode(line_length=120)).rstrip()
    except SqlfmtError:  # a project's own model may use syntax that it does not know
        return sql
