"""The tables that Python makes from the sources, for the models to start from."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ...core.columns import rows
from ...core.engine import Engine
from ...core.repeated_keys import create_repeated
from ...core.table import Step
from ..checks import periods
from ..labels import code_lists
from ..opening.case_tables import create_case_tables
from ..opening.source import Source
from ..project import Project
from . import accounting
from .gaps import create_gaps
from .land import land


def _create_stated_ages(engine: Engine, table: str, source: Source) -> None:
    """The cases at each exact age, for the check on top codes.

    Where a row is a case, landing has counted them already, which spares a pass over the records.
    """
    counted = (
        'select age_from as age, cast(round(greatest(0, sum(coalesce("count", 1)))) as bigint) as cases '
        "from landed.cases where set_aside is null and age_from is not null and age_to is null group by age_from"
    )
    ages = Counter[int]()
    for labels in (e.labels[name] for e in source.scanned for name in e.labels.keys() & {"age", "age_group"}):
        for label, band in labels.values.items():
            ages[band.age_from] += labels.rows[label] if band.age_to is None else 0
    listed = rows((+ages).items(), age="integer", cases="bigint")
    engine.create(table, counted if "count" in source.given else listed)


GAPS = "intermediate.gaps"
# Models that count a source's rows by reason anyway, which spares the tally a pass over the records.
COUNTED_IN = {"cases": "intermediate.case_cells"}
# Small tables about the cases that need their labels parsed, or their files' layout.
CASE_TABLES = {
    "intermediate.case_tables": create_case_tables,
    "intermediate.code_ranges": code_lists.create_codes,
    "intermediate.partial_years": periods.create_partial_years,
    "intermediate.stated_ages": _create_stated_ages,
}


def absent_tables(project: Project) -> dict[str, str]:
    """Each table that is not made, with the reason."""
    return {
        table: f"there is no {name} source"
        for name in project.absent_sources
        for table in (
            f"landed.{name}",
            accounting.tally_table(name),
            accounting.rejects_table(name),
            *(f"landed.{name}_repeated_{column}s" for column in ("case_id", "person_id")),
            *(CASE_TABLES if name == "cases" else ()),
        )
    }


def landing_steps(project: Project) -> Iterator[Step]:
    for name, source in project.sources.items():
        landed, other = f"landed.{name}", source.schema.labels_from
        yield Step(
            name=landed,
            records=source.schema.records,
            datasets="apart" if name == "cases" else "",
            inputs=frozenset([accounting.tally_table(other)] if other and other in project.sources else []),
            build=partial(land, source=source, sources=project.sources, settings=project.settings),
        )
        tally = frozenset([accounting.tally_table(name)])  # which makes both tables
        yield Step(name=accounting.rejects_table(name), inputs=tally, build=lambda _: None)
        for column in (column.name for column in source.schema.columns if column.kind == "id"):
            table = f"{landed}_repeated_{column}s"
            build = partial(create_repeated, table=table, source=landed, column=column)
            yield Step(name=table, records=True, inputs=frozenset([landed]), build=build)
        for table, create in CASE_TABLES.items() if name == "cases" else ():
            build = partial(create, table=table, source=source)
            yield Step(name=table, inputs=frozenset([landed]), build=build)


def gaps_step(project: Project, by: Sequence[str], lacking: Sequence[str]) -> Step:
    build = partial(create_gaps, table=GAPS, gaps=project.settings.cases.gaps, by=by, lacking=lacking)
    return Step(name=GAPS, datasets="apart", inputs=frozenset(["staging.population"]), build=build)


def tally_step(project: Project, name: str, has: Callable[[str], bool]) -> Step:
    """The count of a source's rows by reason, once its last model has validated them."""
    model = f"intermediate.{name}_validated"
    validated = model if has(model) else f"landed.{name}"
    cells = COUNTED_IN[name] if name in COUNTED_IN and has(COUNTED_IN[name]) else None

    def build(engine: Engine) -> None:
        source = project.sources[name]
        found = accounting.tally(engine, source, validated, cells, project.settings.max_rejected)
        project.warnings.extend(replace(warning, source=name) for warning in found)

    return Step(name=accounting.tally_table(name), inputs=frozenset([cells or validated]), build=build)


def rejects_step(sources: list[str]) -> Step:
    return Step(
        name="meta.rejects",
        datasets="together",
        description="Rows that could not be used, each with its first fault.",
        comments={
            "source": "The source",
            "file": "The file, relative to the project",
            "line": "The row's line in the file",
            "column_name": "The column at fault",
            "value": "The cell as it was written",
            "reason": "What is wrong with it",
        },
        inputs=frozenset(map(accounting.rejects_table, sources)),
        build=partial(accounting.create_rejects, sources=sources),
    )
