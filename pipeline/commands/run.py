"""midyear run."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ..api import as_date
from ..runs.options import RunOptions
from . import ProjectArgument

EngineName = Literal["duckdb", "spark"]


def command(
    project: ProjectArgument = Path("."),
    select: Annotated[
        list[str] | None, typer.Option(metavar="TABLE…", help="Build only these tables and their inputs.")
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Give the tables as they were known on this date.")
    ] = None,
    output: Annotated[Path | None, typer.Option(metavar="DIR", help="Publish here, not in output/.")] = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Do not write the report.")] = False,
    engine: Annotated[EngineName, typer.Option(help="Where the models run.")] = "duckdb",
    accept_fall: Annotated[
        bool, typer.Option("--accept-fall", help="Publish even if cases have fallen or reports are gone.")
    ] = False,
    new_secret: Annotated[
        bool,
        typer.Option("--new-secret", help="Publish even if the release's secret is lost or has changed."),
    ] = False,
    threads: Annotated[int | None, typer.Option(min=1, metavar="N", help="Use at most this many.")] = None,
    memory_limit: Annotated[
        str | None, typer.Option(metavar="SIZE", help="Spill to disk beyond this, such as 4GB.")
    ] = None,
) -> None:
    """Build, audit and publish the warehouse, the latest report and the bulletin."""
    options = RunOptions(
        select=tuple(name for names in select or () for name in names.split(",") if name),
        as_of=as_date(as_of),
        output=output.absolute() if output else None,
        report=not no_report,
        engine=engine,
        accept_fall=accept_fall,
        new_secret=new_secret,
        threads=threads,
        memory_limit=memory_limit,
    )
    run_and_summarise(project, options)


def run_and_summarise(project: Path, options: RunOptions) -> None:
    from ..runs.console import print_summary, show_progress
    from ..runs.run import run_project

    with show_progress() as progress:
        result = run_project(project.absolute(), options, progress)
    print_summary(result)
