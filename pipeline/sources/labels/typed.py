"""SQL that turns a text column into typed values, given what each of its labels means."""

import datetime
from collections.abc import Sequence
from typing import Any

from ...core.columns import rows
from ...core.engine import Engine
from ...core.names import ident, literal, table_ident
from ..opening.schema import WORDS, Column
from ..opening.source import Entry, Typed
from ..text.raw import ISO_DAY, KEY, LABELS, NOT_ISO
from ..values.parsed import Meaning

SQL_TYPES = {
    **dict.fromkeys(("id", "text", "label", "sex"), "varchar"),
    **dict.fromkeys(("year", "age"), "integer"),
    **dict.fromkeys(("amount", "number"), "double"),
    "count": "bigint",
    "date": "date",
}
ARROW_NAMES = {"varchar": "string", "date": "date32", "integer": "int32", "bigint": "int64"}
# The columns of a lookup table that follow the label and its meaning.
DETAILS = {"age_to": "integer", "set_aside": "varchar", "problem": "varchar"}
# Up to this many labels that a plain cast would get wrong go in a CASE, which is cheaper than a join.
MOST_INLINE = 16
MOST_AS_SQL = 200  # quicker than Arrow, which imports pandas to convert a list


def without_iso(column: Column, label: str) -> str:
    """A date's label, but NULL where the engine already holds the cell as a date."""
    return label.replace(ident(column.name), ident(column.name + NOT_ISO))


def _fields(column: Column, meaning: Meaning) -> tuple[Any, Any, str | None, str | None]:
    value, age_to = meaning.value if column.kind == "age" and meaning.value else (meaning.value, None)
    if column.kind == "count" and value is not None:
        value = int(value)
    return value, age_to, meaning.set_aside, meaning.problem


def _is_plain(label: str, value: Any) -> bool:
    """Whether casting the label gives the value on every engine."""
    if isinstance(value, datetime.date):
        return label == value.isoformat()
    if isinstance(value, float):
        return label.isascii() and label.replace(".", "", 1).isdigit() and float(label) == value
    return value is not None and label == str(value)


def typed(engine: Engine, column: Column, label: str, meanings: dict[str, Meaning], lookup: str) -> Typed:
    """`label` is the SQL for the label; `lookup` names a table to create if the odd labels are many."""
    kind = SQL_TYPES[column.kind]
    odd = {}
    for text, meaning in meanings.items():
        fields = _fields(column, meaning)
        if any(fields[1:]) or not _is_plain(text, fields[0]):
            odd[text] = fields
    plain = label if kind == "varchar" else f"try_cast({label} as {kind})"
    if column.kind == "date":
        label, day = without_iso(column, label), f"cells.{ident(column.name + ISO_DAY)}"
        plain = f"coalesce({day}, try_cast({label} as date))" if len(odd) < len(meanings) else day
    result = Typed(reasons={fields[2] for fields in odd.values() if fields[2]})
    alias, is_inline = ident(f"{column.name}_labels"), len(odd) <= MOST_INLINE
    if is_inline:
        result.value = _case(label, {text: fields[0] for text, fields in odd.items()}, kind, plain)
    else:
        load_lookup(engine, lookup, odd, kind)
        result.join = f"left join {table_ident(lookup)} as {alias} on {alias}.label = {label}"
        result.value = f"case when {alias}.label is null then {plain} else {alias}.meaning end"
    for i, (name, sql_type) in enumerate(DETAILS.items(), 1):
        if found := {text: fields[i] for text, fields in odd.items() if fields[i] is not None}:
            setattr(result, name, _case(label, found, sql_type) if is_inline else f"{alias}.{name}")
    return result


def by_key(engine: Engine, entry: Entry, column: Column, of_text: Typed, table: str) -> Typed:
    """The same values, worked out once for each key and then picked from a list. Words stay narrow."""
    name, alias = ident(column.name), ident(f"{column.name}_keys")
    outputs = {output: sql for output in ("value", *DETAILS) if (sql := getattr(of_text, output))}
    engine.create(
        table,
        f"""
        select label__key, {", ".join(f"{sql} as {ident(output)}" for output, sql in outputs.items())}
        from (
            select unnest(labels) as {name}, generate_subscripts(labels, 1) as label__key
            from (select {ident(column.name + LABELS)} as labels from {entry.raw} limit 1)
        ) as cells {of_text.join}""",
    )
    if column.kind in WORDS:
        engine.narrow(table, ["value"])
    lists = ", ".join(f"list({ident(output)} order by label__key) as {output}_list" for output in outputs)
    result = Typed(
        join=f"cross join (select {lists} from {table_ident(table)}) as {alias}", reasons=of_text.reasons
    )
    for output in outputs:
        setattr(result, output, f"{alias}.{output}_list[cells.{ident(column.name + KEY)}]")
    return result


def _case(label: str, results: dict[str, Any], kind: str, otherwise: str | None = None) -> str:
    branches = [
        f"when {label} = {literal(text)} then cast({literal(result)} as {kind})"
        for text, result in sorted(results.items())
    ]
    otherwise = otherwise or f"cast(null as {kind})"
    return f"case {' '.join(branches)} else {otherwise} end" if branches else otherwise


def load_lookup(engine: Engine, table: str, odd: dict[str, tuple[Any, ...]], kind: str) -> None:
    data = [(label, *fields) for label, fields in odd.items()]
    types = {"label": "varchar", "meaning": kind, **DETAILS}
    load_rows(engine, table, data, types)


def load_rows(engine: Engine, table: str, data: Sequence[tuple[Any, ...]], types: dict[str, str]) -> None:
    """`types` has each column's type in SQL."""
    if len(data) <= MOST_AS_SQL:
        return engine.create(table, rows(data, **types))
    import pyarrow as pa

    kinds = [pa.type_for_alias(ARROW_NAMES.get(kind, kind)) for kind in types.values()]
    arrays = [pa.array([row[i] for row in data], kind) for i, kind in enumerate(kinds)]
    engine.load(table, pa.table(arrays, names=list(types)))
