"""midyear export."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from ..api import find_warehouse
from . import OutputOption

Format = Literal["csv", "parquet"]


def command(
    project: Annotated[Path, typer.Argument(help="The project's folder.")] = Path("."),
    format: Annotated[Format, typer.Option(help="The kind of file.")] = "csv",
    output: OutputOption = None,
) -> None:
    """Write the release tables to output/release/, in place of any earlier export."""
    from ..outputs.export import export_release
    from ..outputs.published import OUTDATED
    from ..settings.release import REASONS_WARNING

    warehouse = find_warehouse((output or project).absolute())
    files, with_reasons, is_outdated = export_release(warehouse, format)
    if with_reasons:
        print(f"Warning: [reasons-given] {REASONS_WARNING}", file=sys.stderr)
    if is_outdated:
        print(f"Warning: {OUTDATED}", file=sys.stderr)
    print(f"Wrote {len(files)} tables to {files[0].parent}")
