"""Lists of columns, as templates use them."""

from collections.abc import Iterable, Sequence
from itertools import product

from .names import ident, literal


class Columns(tuple[str, ...]):
    """Prints as a quoted, comma-separated list."""

    def __str__(self) -> str:
        return ", ".join(map(ident, self))

    def of(self, alias: str) -> str:
        return ", ".join(f"{alias}.{ident(name)}" for name in self)

    def prefixed(self, prefix: str) -> "Columns":
        return Columns(prefix + name for name in self)

    def without(self, *names: str | Iterable[str]) -> "Columns":
        unwanted = cols(*names)
        return Columns(name for name in self if name not in unwanted)


def cols(*parts: str | Iterable[str]) -> Columns:
    """Join names and lists of names. Lists may be empty, and a repeated name appears once."""
    names = (name for part in parts for name in ([part] if isinstance(part, str) else part))
    return Columns(dict.fromkeys(names))


def same(left: str, right: str, *parts: str | Iterable[str]) -> str:
    """A join condition: two aliases agree on these columns."""
    return " and ".join(f"{left}.{ident(c)} = {right}.{ident(c)}" for c in cols(*parts)) or "true"


def with_totals(fixed: Iterable[str], by: Iterable[str], alias: str = "") -> str:
    """The select list that goes with `totals_over`: a rolled-up column reads 'All'."""
    prefix = f"{alias}." if alias else ""
    totals = [f"coalesce({prefix}{ident(name)}, 'All') as {ident(name)}" for name in by]
    return ", ".join([*(prefix + ident(name) for name in fixed), *totals])


def totals_over(fixed: Iterable[str], dimensions: Iterable[str | Sequence[str]], alias: str = "") -> str:
    """A GROUP BY list that adds every total. A dimension is a column or a hierarchy, coarsest first."""
    prefix = f"{alias}." if alias else ""
    rollups = [
        f"rollup ({', '.join(prefix + ident(name) for name in cols(levels))})" for levels in dimensions
    ]
    return ", ".join([*(prefix + ident(name) for name in fixed), *rollups])


def only_totals(dimensions: Iterable[Sequence[str]]) -> str:
    """The grouping sets of `totals_over`, without the finest."""
    depths = product(*([levels[:depth] for depth in range(len(levels), -1, -1)] for levels in dimensions))
    return f"grouping sets ({', '.join(f'({cols(*kept)})' for kept in list(depths)[1:])})"


def rows(data: Iterable[object], **types: str) -> str:
    """A SELECT that gives values from the config as typed rows, or no rows."""
    given = [row if isinstance(row, (list, tuple)) else [row] for row in data]
    values = ", ".join(f"({literal(row)})" for row in given or [[None] * len(types)])
    typed = ", ".join(f"cast({ident(name)} as {kind}) as {ident(name)}" for name, kind in types.items())
    return f"select {typed} from (values {values}) as given({cols(types)}){'' if given else ' where false'}"


def union_all(selects: list[str]) -> str:
    """Nested evenly, since a list of thousands would pass the parser's limit on depth."""
    if len(selects) <= 8:
        return "\nunion all\n".join(selects)
    half = len(selects) // 2
    return f"({union_all(selects[:half])})\nunion all\n({union_all(selects[half:])})"
