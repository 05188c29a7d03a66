"""The results' headers as rows of meta.catalogue."""

import json
import re
from dataclasses import replace

from ..core.table import Table
from ..settings import Settings
from . import header
from .files import built_in_files
from .templates import Renderer

COLUMNS = {
    "table_name": "The table",
    "title": "Its name for a reader",
    "grain": "The columns that identify a row, with commas between",
    "labels": "Further columns that hold no figure",
    "counts": "The columns that count people or events",
    "denominators": "The columns that counts are set against",
    "estimates": "As JSON, each estimate's column, the columns of its limits, and its rounding in the release",
    "method": "How it is worked out, with this run's settings",
    "source": "Where the method is published",
    "release_rule": "How its small counts are protected; NULL if it is not released",
    "report": "`table` if the report prints it, and then any lines that say how",
    "file": "Its model",
}


def entry(table: Table) -> dict[str, str | None]:
    said = table.declared
    lists = (", ".join(names) for names in (table.grain, said.labels, said.counts, said.denominators))
    estimates = json.dumps([estimate._asdict() for estimate in said.estimates])
    texts = (said.method, said.source, said.release, said.report, table.file)
    values = (table.short_name, said.title, *lists, estimates, *texts)
    return {column: value or None for column, value in zip(COLUMNS, values, strict=True)}


def built_in_entries(settings: Settings) -> list[dict[str, str | None]]:
    """For a warehouse of an earlier release. These lines of a header need only the settings, and no sources."""
    renderer, entries = Renderer(settings, {}, built_in_files()), []
    for file in (file for file in built_in_files() if file.name.startswith("main.")):
        said = header.read_header(file.text, str(file))
        for key in ("method", "report"):
            said[key] = re.sub(" +", " ", renderer.render(replace(file, text=said.get(key, "")))).strip(" ")
        entries.append(entry(Table(name=file.name, declared=header.declaration(said))))
    return entries
