"""Whether any count of cases is a fraction. The models must know before they are rendered."""

from contextlib import suppress
from dataclasses import replace

from ...core.engine import Engine
from ...core.errors import DataError
from ..labels.gather import gather
from ..project import Project
from ..text.raw import raw_entries


def allowing_fractions(engine: Engine, project: Project) -> Project:
    """The project, with its counts as amounts if one of them needs that."""
    if project.datasets:
        datasets = tuple(allowing_fractions(engine, each) for each in project.datasets)
        widest = max((each.sources["cases"] for each in datasets), key=lambda cases: cases.is_fractional)
        together = replace(project.sources["cases"], schema=widest.schema)
        return replace(project, sources=project.sources | {"cases": together}, datasets=datasets)
    cases = project.sources.get("cases")
    if not cases or "count" not in cases.given:
        return project
    amount = replace(cases.schema.column("count"), kind="amount", thousands=True)
    for entry in raw_entries(engine, cases):
        with suppress(DataError):  # such as 1.234, which landing then refuses or rejects
            if "count" in entry.given and any(
                v % 1 for v in gather(engine, cases, entry, amount)[1].values.values()
            ):
                columns = tuple(
                    amount if column.name == "count" else column for column in cases.schema.columns
                )
                schema = replace(cases.schema, columns=columns)
                return replace(project, sources=project.sources | {"cases": replace(cases, schema=schema)})
    return project
