"""The list of things that a run does, in order."""

from collections.abc import Callable, Sequence

from ..core.errors import ConfigError
from ..core.table import Audit, Table, full_name
from .graph import Graph


def selected(graph: Graph, table: str) -> str:
    name = full_name(table)
    if not graph.knows(name):
        raise ConfigError(f"There is no table called {table}.{graph.hint(name)}")
    if not graph.get(name):
        raise ConfigError(f"{table} cannot be built in this project: {graph.skipped[name]}.")
    return name


def with_checks(
    graph: Graph, wanted: Sequence[str], checks: Sequence[Table], applies: Callable[[Audit], bool] = bool
) -> list[Table]:
    """Tables in dependency order, each followed at once by the audits and other `checks` that it makes possible."""
    while True:
        tables = graph.ordered(wanted)
        built = {table.name for table in tables}
        built |= {check.name for check in checks if check.inputs <= built}
        audits = list(filter(applies, graph.audits(built)))
        needed = {name for audit in audits if audit.guards in built for name in audit.inputs} - built
        if not needed:
            return _interleaved(tables, [*checks, *audits])
        wanted = [*wanted, *needed]


def _interleaved(tables: list[Table], checks: list[Table]) -> list[Table]:
    plan: list[Table] = []
    built: set[str] = set()
    early = {check.name for check in checks}
    for table in tables:
        ready = [] if table.name in early else [table]
        while ready:
            plan += ready
            built |= {step.name for step in ready}
            ready = [check for check in checks if check.inputs <= built]
            checks = [check for check in checks if not check.inputs <= built]
    return plan
