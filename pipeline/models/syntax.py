"""Reading a model's SQL with sqlglot."""

from collections import Counter
from typing import Any

import sqlglot
from sqlglot import exp

from ..core.errors import ConfigError
from ..core.queries import tables_read


def describe(sql: str, file: str) -> dict[str, Any]:
    """The fields of parsing.Query."""
    query, repeated = _select(sql, file), set()
    for select in query.find_all(exp.Select):
        times = Counter(
            e.alias_or_name.lower() for e in select.expressions if isinstance(e, exp.Alias | exp.Column)
        )
        repeated |= {name for name, given in times.items() if given > 1}
    identifiers = list(query.find_all(exp.Identifier))
    bare = {
        name.name.lower()
        for name in identifiers
        if not name.quoted
        and (name.arg_key, type(name.parent)) in (("alias", exp.Alias), ("this", exp.Column))
    }
    shadowed = frozenset(name.name for name in identifiers if name.quoted) & bare
    columns = tuple(map(str.lower, query.named_selects))
    names = {"columns": columns, "repeated": frozenset(repeated), "shadowed": shadowed}
    return {"end": _end(sql), "inputs": tables_read(query), **names}


def _select(sql: str, file: str) -> exp.Query:
    try:
        statements = [
            s for s in sqlglot.parse(sql, dialect="duckdb") if s and not isinstance(s, exp.Semicolon)
        ]
    except sqlglot.errors.ParseError as error:
        fault = error.errors[0] if error.errors else {}
        raise ConfigError(
            f"{file}: SQL error near '{fault.get('highlight', '')}', on line {fault.get('line', '?')} as rendered: "
            f"{fault.get('description', error)}"
        ) from error
    except sqlglot.errors.SqlglotError as error:
        raise ConfigError(f"{file}: SQL error: a quote or a comment is not closed.") from error
    if len(statements) != 1 or not isinstance(statements[0], exp.Query):
        raise ConfigError(f"{file} must hold exactly one SELECT.")
    return statements[0]


def _end(sql: str) -> int:
    if ";" not in sql.rstrip()[-200:]:
        return len(sql)
    last = sqlglot.tokenize(sql, dialect="duckdb")[-1]
    return last.start if last.token_type == sqlglot.TokenType.SEMICOLON else len(sql)


def with_moved_tables(sql: str, file: str, moved: dict[str, str]) -> str:
    """The query, reading each of the `moved` tables from its new schema."""
    tables = [table for table in _select(sql, file).find_all(exp.Table) if table.db]
    for table in sorted(tables, key=lambda table: -table.args["db"].meta["start"]):
        if new := moved.get(f"{table.db}.{table.name}".lower()):
            place = table.args["db"].meta
            sql = sql[: place["start"]] + new.partition(".")[0] + sql[place["end"] + 1 :]
    return sql
