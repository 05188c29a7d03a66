"""midyear compile."""

import datetime
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from . import ProjectArgument


def command(
    project: ProjectArgument = Path("."),
    model: Annotated[str | None, typer.Argument(help="A table whose SQL to print.")] = None,
) -> None:
    """Print the run order, or one model's rendered SQL."""
    from ..models.graph import full_name
    from ..models.plan import make_plan
    from ..models.table import Model
    from ..project import open_project
    from ..runs.options import output_folder
    from ..settings import load_settings

    if model is None and not project.is_dir() and len(project.parts) == 1:
        project, model = Path("."), str(project)
    folder = project.absolute()
    settings = load_settings(folder)
    # Converted copies of the sources are patient data, so they stay within the project.
    within = output_folder(folder) if output_folder(folder).is_dir() else folder
    with tempfile.TemporaryDirectory(prefix=".compiling-", dir=within) as scratch:
        opened = open_project(folder, settings, datetime.date.today(), Path(scratch))
        is_audit = model is not None and model.startswith("audit.")
        plan = make_plan(opened, "duckdb", [model] if model and not is_audit else [])
    width = max(len(table.short_name) for table in plan)
    for table in plan:
        if model is None:
            print(f"{table.short_name:{width}}  {table.file if isinstance(table, Model) else ''}".rstrip())
        elif table.name == full_name(model):
            print(
                table.sql
                if isinstance(table, Model)
                else f"-- {model} is built from the files, not by a model."
            )
