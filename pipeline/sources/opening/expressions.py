"""A user's SQL over a file's own columns: `where` and `derive`."""

from collections.abc import Mapping
from typing import NamedTuple

from ...core.errors import ConfigError, did_you_mean
from ...core.names import header_key
from ...core.text_table import TextTable
from ...settings import CONFIG_FILE


class Expression(NamedTuple):
    sql: str  # over the scanned columns
    places: set[int]  # of those that it reads


def over_cells(setting: str, sql: str, text: TextTable, unpivoted: Mapping[str, str]) -> Expression:
    import sqlglot
    from sqlglot import exp

    setting = f"{CONFIG_FILE}: sources.{setting}"
    try:
        parsed = sqlglot.parse_one(sql, dialect="duckdb", into=exp.Condition)
    except sqlglot.errors.SqlglotError as error:
        kind = "condition" if setting.endswith(".where") else "expression"
        raise ConfigError(f"{setting} is not an SQL {kind}: {sql}") from error
    if parsed.find(exp.Query, exp.Block):
        raise ConfigError(f"{setting} may only test the row's own columns.")
    places = {header_key(header): place for place, header in enumerate(text.headers)}
    exact = {header.strip(): place for place, header in enumerate(text.headers)}
    ours = {header_key(name): cell for name, cell in unpivoted.items()}
    read = set()

    def as_cell(node: exp.Expr) -> exp.Expr:
        if not isinstance(node, exp.Column):
            return node
        key = header_key(node.name)
        if key not in places and key not in ours:
            hint = did_you_mean(node.name, text.headers) or " Text goes in single quotes."
            raise ConfigError(f"{setting}: {text.name} has no column '{node.name}'.{hint}")
        place = exact.get(node.name, places.get(key, 0))  # a file may have both sex and Sex
        if key not in ours:
            read.add(place)
        cell = ours.get(key) or f"c{place}"
        return sqlglot.parse_one(f"trim(coalesce({cell}, ''))", dialect="duckdb")

    return Expression(parsed.transform(as_cell).sql("duckdb", comments=False), read)
