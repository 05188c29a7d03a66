"""What a rendered model's SQL says. A run that finds it all in the cache need not import sqlglot."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..core.cache import kept

STRING_COMMENT_OR_NAME = re.compile(r"""'[^']*'|"[^"]*"|--.*|[\w.]+""")


class Query(NamedTuple):
    end: int  # of the text, before any closing semicolon
    inputs: frozenset[str]
    columns: tuple[str, ...]
    repeated: frozenset[str]  # names that one SELECT gives twice. DuckDB would quietly rename the second
    shadowed: frozenset[str]  # named both bare, as its own columns are, and quoted, as `by` columns are


def parse(sql: str, file: str) -> Query:
    # A date says nothing of a query's shape, and the as-of date is new every night.
    return Query(**_described(re.sub(r"date '\d{4}-\d\d-\d\d'", "date '2000-01-01'", sql), file))


@kept("sqlglot", "midyear.models.syntax", "midyear.core.queries")
def _described(sql: str, file: str) -> dict[str, Any]:
    from .syntax import describe

    return describe(sql, file)


def renamed(sql: str, names: Mapping[str, str]) -> str:
    """With these tables and functions under their new names. `schema.*` stands for any of a schema's tables.
    Strings, quoted names and comments stay as they are."""

    def rename(found: re.Match[str]) -> str:
        schema, _, table = found[0].partition(".")
        if table and f"{schema}.*" in names:
            return names[f"{schema}.*"].replace("*", table)
        return names.get(found[0], found[0])

    return STRING_COMMENT_OR_NAME.sub(rename, sql)
