"""The cases' codes. Each is parsed once, however many rows' lists hold it, and the lists stay in the engine."""

from ...core.engine import Engine
from ...core.names import literal, table_ident
from ..opening.schema import CODE_JOIN
from ..opening.source import Entry, Source, Typed
from ..values.codes import is_icd9_external, parse_codes
from ..values.parsed import UNKNOWN, Meaning
from .typed import load_lookup, load_rows


def split_codes(codes: str) -> str:
    """Follows a table in FROM: a row for each code of a list, as listed.code."""
    return f"cross join lateral unnest(string_split({codes}, {literal(CODE_JOIN)})) as listed(code)"


def each_code(entry: Entry) -> str:
    """The entry's rows, once for each of their codes."""
    columns = 'record, file, line, dropped, "count", listed.code as condition'
    return f"(select {columns} from {entry.raw} as whole {split_codes('whole.condition')})"


def typed_lists(engine: Engine, entry: Entry, meanings: dict[str, Meaning], lookup: str) -> Typed:
    """A list lands with its codes recoded and sorted, and without its blanks and repeats."""
    fields = {label: (m.value, None, m.set_aside, m.problem) for label, m in meanings.items()}
    load_lookup(engine, lookup, fields, "varchar")
    engine.create(
        f"{lookup}_lists",
        f"""
        select label, string_agg(code, {literal(CODE_JOIN)} order by code) as meaning,
            min(set_aside) as set_aside, min(problem) as problem
        from (
            select distinct lists.label, nullif(codes.meaning, {literal(UNKNOWN)}) as code, set_aside, problem
            from (select distinct condition as label from {entry.raw} where dropped is null) as lists
            {split_codes("lists.label")}
            join {table_ident(lookup)} as codes on codes.label = listed.code
        ) as coded
        group by label""",
    )
    return Typed(
        value=f"coalesce(code_lists.meaning, {literal(UNKNOWN)})",
        set_aside="code_lists.set_aside",
        problem="code_lists.problem",
        join=f"left join {table_ident(f'{lookup}_lists')} as code_lists on code_lists.label = cells.condition",
        reasons={meaning.set_aside for meaning in meanings.values() if meaning.set_aside},
    )


def create_codes(engine: Engine, table: str, source: Source) -> None:
    """A row for each range of each code that the cases carry."""
    labels = "select distinct condition as code from landed.cases where condition is not null"
    if source.schema.column("condition").several:
        labels = f"select distinct listed.code from ({labels}) as lists {split_codes('lists.code')}"
    found = []
    for (label,) in engine.fetch(labels):
        codes = parse_codes(label, counted="count" in source.given)
        facts = (len(codes.ranges), codes.is_qualified, is_icd9_external(label))
        found += [(label, codes.plain, first, last, *facts) for first, last in codes.ranges]
    types = dict.fromkeys(("code", "plain", "first_code", "last_code"), "varchar")
    types |= {"ranges": "integer", "is_qualified": "bool", "is_icd9": "bool"}
    load_rows(engine, table, found, types)
