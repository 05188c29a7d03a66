"""What a rendered model says of itself: its header, its columns' descriptions and its inputs."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import sqlglot
from sqlglot import exp

from ..errors import ConfigError

CHOICES = {"records": ("yes", "no"), "stored": ("table", "view"), "severity": ("error", "warning")}
DIRECTIVE = re.compile(rf"(grain|guards|{'|'.join(CHOICES)}):(.*)")
DESCRIBED_COLUMN = re.compile(r"""(\w+)"?[ \t]*,?[ \t]+--[ \t]*(\S.*)$""", re.MULTILINE)
BLOCKS = ("if", "for", "macro", "call")
TEMPLATE_PART = re.compile(
    r"{%-?\s*(\w+).*?%}|{{.*?}}|{#.*?#}|--[^\n{]*|\b(?:from|join) ((?:landed|staging|intermediate|meta)\.\w+)(?![\w{])",
    re.DOTALL,
)


@dataclass(frozen=True)
class Header:
    description: str
    grain: tuple[str, ...]
    guards: str | None
    choices: dict[str, str]


def read_header(sql: str, file: str) -> Header:
    words, directives = [], {}
    for line in filter(None, map(str.strip, sql.splitlines())):
        if not line.startswith("--"):
            break
        line = line.removeprefix("--").strip()
        if directive := DIRECTIVE.fullmatch(line):
            directives[directive[1]] = directive[2].strip()
        else:
            words += line.split()
    grain = tuple(re.findall(r"\w+", directives.pop("grain", "").lower()))
    guards = directives.pop("guards", None)
    for name, choice in directives.items():
        if choice not in CHOICES[name]:
            raise ConfigError(f"{file}: '-- {name}:' takes {' or '.join(CHOICES[name])}, not '{choice}'.")
    return Header(" ".join(words), grain, guards, directives)


def column_comments(sql: str) -> dict[str, str]:
    """The comment at the end of each column's line. The final SELECT comes last, so its comments win."""
    return {name.lower(): comment.strip() for name, comment in DESCRIBED_COLUMN.findall(sql)}


@lru_cache(maxsize=1024)
def parse_select(sql: str, file: str) -> exp.Query:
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


def without_semicolon(sql: str) -> str:
    if ";" not in sql.rstrip()[-200:]:
        return sql.strip()
    last = sqlglot.tokenize(sql, dialect="duckdb")[-1]
    return (sql[: last.start] if last.token_type == sqlglot.TokenType.SEMICOLON else sql).strip()


def certain_inputs(template: str) -> list[str]:
    """Tables that a built-in template reads however it renders. They can rule it out before it is compiled."""
    depth, tables = 0, []
    for tag, table in TEMPLATE_PART.findall(template):
        depth += (tag in BLOCKS) - (tag.startswith("end") and tag[3:] in BLOCKS)
        if table and not depth:
            tables.append(table)
    return tables


def guarded_table(template: str) -> str | None:
    found = re.search(r"^-- guards: (\S+)", template, re.MULTILINE)
    return found[1] if found else None


def opening_skip(template: str) -> str | None:
    """A skip_unless that no statement comes before, and so can be rendered alone."""
    found = re.search(r"{{ skip_unless\(.*?}}|{%", template, re.DOTALL)
    return found[0] if found and found[0] != "{%" else None


def tables_read(query: exp.Query) -> frozenset[str]:
    return frozenset(
        f"{table.db or 'main'}.{table.name}".lower()
        for table in query.find_all(exp.Table)
        if isinstance(table.this, exp.Identifier) and (table.db or not _names_a_cte(table))
    )


def _names_a_cte(table: exp.Table) -> bool:
    """A CTE is visible after its own definition, so `with smr as (select * from smr)` reads the table."""
    inside = set()
    node = table.parent
    while node is not None:
        inside.add(id(node))
        for cte in node.ctes if isinstance(node, exp.Query) else ():
            if id(cte) in inside and not cte.parent.args.get("recursive"):  # type: ignore[union-attr]
                break
            if cte.alias.lower() == table.name.lower():
                return True
        node = node.parent
    return False


def repeated_column(query: exp.Query) -> str | None:
    """A name that one SELECT gives to two columns. DuckDB would quietly rename the second."""
    for select in query.find_all(exp.Select):
        names = Counter(
            e.alias_or_name.lower() for e in select.expressions if isinstance(e, exp.Alias | exp.Column)
        )
        for name, times in names.items():
            if times > 1 and name != "*":
                return name
    return None
