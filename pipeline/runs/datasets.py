"""Several datasets. Each goes through the same models on its own, and its tables are then stacked on the others'.

A table is built apart if it reads one that is, starting from `landed.cases`. A header that says `datasets: together`
ends that: such a model reads the stacked tables. So do the release and a project's own models.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import Any

from ..core.columns import union_all
from ..core.engine import Engine
from ..core.errors import MidyearError
from ..core.names import ident, literal, table_ident
from ..core.table import Audit, DatasetRun, Step, Table
from ..core.warning import RunWarning
from ..models.graph import Graph
from ..models.plan import with_checks
from ..models.templates import Skipped
from ..sources.landing.accounting import tally_table
from ..sources.project import Project

CONDITIONS = "facts.conditions"


@dataclass(frozen=True, kw_only=True)
class Stack(Step):
    """The datasets' copies of a table, as one."""

    copies: tuple[tuple["Dataset", Table], ...]


class Dataset:
    def __init__(self, number: int, project: Project, graph: Graph) -> None:
        self.number, self.project, self.graph, self.name = number, project, graph, project.dataset
        self.is_apart, self.depends_on_it = cache(self._is_apart), cache(self._depends_on_it)

    def _is_apart(self, name: str) -> bool:
        file = self.graph.files.get(name)
        table = self.graph.get(name) if self.graph.knows(name) and not (file and file.is_of_release) else None
        if not table or table.after_results or table.datasets == "together":
            return False
        return table.datasets == "apart" or any(map(self.is_apart, table.inputs))

    def _depends_on_it(self, name: str) -> bool:
        table = self.graph.need(name)
        return table.datasets == "apart" or any(map(self.depends_on_it, table.inputs))

    def kept_as(self, table: str) -> str:
        return f"datasets.{table.replace('.', '_')}_{self.number}"

    def plan(self, kept: Sequence[str], *, in_full: bool) -> tuple[list[Table], set[str]]:
        """Its own tables and audits, and the tables that it shares with the others."""

        def applies(audit: Audit) -> bool:
            is_its_own = audit.datasets == "apart" or any(map(self.is_apart, audit.inputs))
            return audit.datasets != "together" and (audit.blocking or is_its_own)

        wanted = [*kept, *filter(self.is_apart, self.graph.files if in_full else ())]
        plan = with_checks(self.graph, wanted, [self.graph.need(tally_table("cases"))], applies)
        own = [t for t in plan if t.datasets == "apart" or any(map(self.depends_on_it, t.inputs))]
        return own, {name for table in own for name in table.inputs if not self.depends_on_it(name)}

    @contextmanager
    def running(self, kept: Sequence[str], warnings: list[RunWarning], engine: Engine) -> Iterator[None]:
        """Afterwards only the copies to stack are left, and the next dataset can use the same names."""
        before = set(engine.tables())
        with naming(self.name):
            yield
        made = [table for table in engine.tables() if table not in before]
        conditions = engine.fetch(f"select condition from {CONDITIONS}") if CONDITIONS in made else []
        warnings += (self._as_its_own(w, [name for (name,) in conditions]) for w in self.project.warnings)
        for table in kept:
            engine.create(self.kept_as(table), f"select * from {table_ident(table)}")
        for table in reversed(made):
            engine.drop(table)

    def _as_its_own(self, warning: RunWarning, conditions: list[str]) -> RunWarning:
        """A warning about every condition is about this dataset's alone. One about the population is everyone's."""
        if warning.touches == "population":
            return warning
        scopes = tuple(
            scope._replace(condition=name)
            for scope in warning.scopes
            for name in ([scope.condition] if scope.condition else conditions)
        )
        message = f"In the dataset {self.name}: {warning.message}"
        return replace(
            warning, message=message, scopes=scopes, cause=warning.cause and warning.cause + self.name
        )


@contextmanager
def naming(dataset: str) -> Iterator[None]:
    try:
        yield
    except MidyearError as error:
        error.args = (f"In the dataset {dataset}: {error}",)
        raise


def stack_datasets(graph: Graph, datasets: Sequence[Dataset]) -> None:
    for name, make in graph.makers.items():
        file = graph.files.get(name)
        if not file or (file.built_in and not file.is_of_release and "datasets: together" not in file.text):
            graph.makers[name] = partial(_stacked, name, make, datasets)


def _stacked(name: str, make: Callable[[], Table], datasets: Sequence[Dataset]) -> Table:
    copies = tuple((each, each.graph.need(name)) for each in datasets if each.is_apart(name))
    if not copies:
        if all(name in each.graph.skipped for each in datasets):
            raise Skipped(datasets[0].graph.skipped[name])
        return make()
    described = {field.name: getattr(copies[0][1], field.name) for field in fields(Table)}
    comments = {"dataset": "The dataset"} | {k: v for _, table in copies for k, v in table.comments.items()}
    changes: dict[str, Any] = {"inputs": frozenset(), "comments": comments, "datasets": "apart"}
    return Stack(**described | changes, copies=copies, build=partial(_stack, name, copies))


def _stack(name: str, copies: Sequence[tuple[Dataset, Table]], engine: Engine) -> None:
    """A row that has no condition to tell its dataset by gains the column, as does a record."""
    held = {each: engine.columns(each.kept_as(name)) for each, _ in copies}
    types = {column: kind for columns in held.values() for column, kind in columns.items()}
    labelled = "dataset" not in types and ("condition" not in types or copies[0][1].records)
    selects = []
    for each, columns in held.items():
        cells = [f"{literal(each.name)} as dataset"] if labelled else []
        cells += [
            ident(c) if c in columns else f"cast(null as {kind}) as {ident(c)}" for c, kind in types.items()
        ]
        selects.append(f"select {', '.join(cells)} from {table_ident(each.kept_as(name))}")
    table = copies[0][1]
    order = () if table.records or not table.grain else ["dataset"] * labelled + list(table.grain)
    engine.create(name, union_all(selects), order=order)
    for each in held:
        engine.drop(each.kept_as(name))


def plan_datasets(
    graph: Graph,
    plan_for: Callable[[Sequence[str]], list[Table]],
    warnings: list[RunWarning],
    *,
    in_full: bool,
) -> list[Table]:
    """What the datasets share, then each of them, then the rest. `plan_for` plans the run with these further tables."""
    kept: dict[Dataset, list[str]] = {}
    for table in plan_for([]):
        for each, _ in table.copies if isinstance(table, Stack) else ():
            kept.setdefault(each, []).append(table.name)
    runs, shared = [], set()
    for each in sorted(kept, key=lambda each: each.number):
        with naming(each.name):
            plan, needs = each.plan(kept[each], in_full=in_full)
        shared |= needs
        around = partial(each.running, kept[each], warnings)
        name, own = f"datasets.{each.name}", each.project.warnings
        runs.append(DatasetRun(name=name, description=each.name, plan=plan, warnings=own, around=around))
    before, after, waiting = list[Table](), list[Table](), set[str]()
    for table in plan_for(sorted(shared)):
        if isinstance(table, Stack) or table.inputs & waiting:
            waiting.add(table.name)
        (after if table.name in waiting else before).append(table)
    return [*before, *runs, *after]
