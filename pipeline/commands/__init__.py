"""One module for each subcommand."""

from pathlib import Path
from typing import Annotated

import typer

ProjectArgument = Annotated[Path, typer.Argument(help="The folder that holds midyear.toml.")]
OutputOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder that `run --output` was given.")
]
