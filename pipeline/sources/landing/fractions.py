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
    for entry in (entry for entry in raw_entries(engine, cases) if "count" in entry.given):
        with suppress(DataError):  # such as 1.234, which landing then refuses or rejects
            labels = gather(engine, cases, entry, amount)
            is_fractional = any((parsed.value or 0) % 1 for parsed in labels.parsed.values())
            # Landing need not gather them again, unless a mark could be read another way in a whole number.
            if is_fractional or {".", ","}.isdisjoint("".join(labels.parsed)):
                entry.labels["count"] = labels
            if is_fractional:
                columns = tuple(amount if c.name == "count" else c for c in cases.schema.columns)
                schema = replace(cases.schema, columns=columns)
                return replace(project, sources=project.sources | {"cases": replace(cases, schema=schema)})
    return project
