"""Checks that no one is counted twice: total rows against their parts, and bands that overlap."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.errors import DataError
from ...core.names import ident, literal, table_ident
from ...core.warning import RunWarning
from ..labels.typed import Typed
from ..opening.source import Entry, Source
from ..text.raw import TOTAL
from ..values.parsed import OPEN_AGE, AgeBand

KEY_KINDS = ("label", "sex", "age", "year", "date", "text")
# Each way of combining Total with other labels costs a query; five columns have 31.
MOST_PATTERNS = 64


def _keys(source: Source) -> list[str]:
    return [c.name for c in source.schema.columns if c.kind in KEY_KINDS and c.name in source.given]


def _cells(source: Source, entry: Entry, columns: Mapping[str, Typed]) -> str:
    """Each row's keys as text (NULL for Total, '' for blank), its figure, and whether it is a total."""
    keys, marks = [], [f"cells.dropped = {literal(TOTAL)}"]
    for name in _keys(source):
        cell, typed = f"coalesce(cells.{ident(name)}, '')", columns.get(name, Typed())
        is_total = f"{typed.set_aside} = {literal(TOTAL)}" if TOTAL in typed.reasons else "false"
        value = f"cast({typed.value or 'null'} as varchar)"
        if typed.age_to:
            value += f" || coalesce('-' || cast({typed.age_to} as varchar), '')"
        keys.append(
            f"case when {is_total} then null when trim({cell}) = '' then '' else coalesce({value}, {cell}) end"
        )
        marks.append(is_total)
    figure = columns.get(source.figure or "", Typed()).value or "null"
    outputs = [
        *(f"{key} as k{i}" for i, key in enumerate(keys)),
        f"coalesce({' or '.join(marks)}, false) as is_total",
        f"cast({figure} as double) as figure",
        f"{literal(entry.options.repeated == 'same')} as once",
    ]
    joins = " ".join(typed.join for typed in columns.values())
    return (
        f"select cells.file, cells.line, {', '.join(outputs)} from {entry.raw} as cells {joins} "
        f"where coalesce(cells.dropped, {literal(TOTAL)}) = {literal(TOTAL)}"
    )


def _unequal_totals(table: str, totals: str, keys: Sequence[str], shared: Sequence[str]) -> str:
    """Totals that are specific in the `shared` keys alone, beside the sum of the rows that match them there.

    Several totals with one key are subtotals over a column that is not read. Then the largest, or their sum,
    is the whole.
    """
    group = ", ".join(["'all' as everything", *shared])
    listed = ", ".join(keys)
    by = ", ".join(str(place) for place in range(1, len(shared) + 2))
    pattern = " and ".join(f"{key} is {'not null' if key in shared else 'null'}" for key in ["scope", *keys])
    return f"""
        select totals.file, totals.line, largest, coalesce(parts.added, 0) as added
        from (
            select {group}, min(file) as file, min(line) as line, max(figure) as largest, sum(figure) as added
            from {totals} where {pattern} and figure is not null group by {by}
        ) as totals
        left join (
            select {group}, sum(figure) as added, count(*) - count(figure) as unknown,
                1e-6 + 0.01 * count(case when figure <> floor(figure) then 1 end) as rounding
            from (
                select file as scope, {listed}, case when once then max(figure) else sum(figure) end as figure
                from {table} where not is_total group by file, once, figure is null, {listed}
            ) as strata
            group by {by}
        ) as parts on {" and ".join(f"parts.{key} = totals.{key}" for key in ["everything", *shared])}
        where least(abs(largest - coalesce(parts.added, 0)), abs(totals.added - coalesce(parts.added, 0)))
                > coalesce(rounding, 0)
            and not (coalesce(unknown, 0) > 0 and totals.added >= coalesce(parts.added, 0))
    """


def check_totals(
    engine: Engine, source: Source, entries: Sequence[Entry], columns: Mapping[int, Mapping[str, Typed]]
) -> Iterator[RunWarning]:
    """A warning if total rows differ from their parts. A source with no total row costs nothing."""
    labelled = any(TOTAL in typed.reasons for found in columns.values() for typed in found.values())
    if not _keys(source) or not (labelled or any(entry.has_marked_totals for entry in entries)):
        return
    name = f"raw.{source.name}_with_totals"
    engine.create(name, union_all([_cells(source, e, columns[e.number]) for e in entries]), view=True)
    table, keys = table_ident(name), [f"k{i}" for i in range(len(_keys(source)))]
    if not source.figure:
        found = engine.fetch(f"select file, line from {table} where is_total order by 1, 2 limit 1")
        warning = "{}, line {}: rows labelled Total or All are left out. There is no count to check them on."
        if found and source.schema.records:
            yield RunWarning("total-rows", warning.format(*found[0]))
        return
    blanks = ", ".join(f"bool_or({key} = '')" for key in keys)
    detailed = engine.fetch(f"select file, {blanks} from {table} where not is_total group by file")
    # A blank in a total row means every value, as in WONDER, unless other rows are blank there too.
    specific = [
        key if any(row[place] for row in detailed) else f"nullif({key}, '') as {key}"
        for place, key in enumerate(keys, 1)
    ]
    # A file that holds only totals is checked against the other files.
    scope = f"case when file in ({literal(['', *(row[0] for row in detailed)])}) then file end as scope"
    engine.create(
        f"{name}_only",
        f"select file, line, figure, {', '.join([scope, *specific])} from {table} where is_total",
    )
    totals, named = table_ident(f"{name}_only"), ["scope", *keys]
    patterns = engine.fetch(
        f"select distinct {', '.join(f'{key} is not null' for key in named)} from {totals}"
    )
    unequal = []
    for pattern in sorted(patterns)[:MOST_PATTERNS]:
        shared = [key for key, is_shared in zip(named, pattern, strict=True) if is_shared]
        unequal += engine.fetch(_unequal_totals(table, totals, keys, shared))
    if not unequal:
        return
    file, line, total, parts = min(unequal)
    message = (
        f"{file}, line {line}: a total row gives {source.figure} {total:,.12g}, but its parts add up to "
        f"{parts:,.12g}. Totals that differ from their parts: {len(unequal):,}. Only the parts are used."
    )
    if source.schema.records and any(row[3] == 0 for row in unequal):
        message += (
            ' Where a total has no parts, it is lost: to count it, map its label to "Unknown" with `values`.'
        )
    yield RunWarning("totals-differ", message)


def _band_name(low: int, high: int) -> str:
    return f"{low}+" if high >= OPEN_AGE else str(low) if high == low + 1 else f"{low}-{high - 1}"


def refuse_overlapping_bands(engine: Engine, source: Source, bands: set[AgeBand]) -> None:
    """Counts for 0-14 beside counts for 0-4 hold the same people. Records of single people cannot."""
    if not source.schema.records or not source.figure or source.given & {"case_id", "person_id"}:
        return
    spans = sorted({(low, high or low + 1) for low, high in bands})
    if all(earlier[1] <= later[0] for earlier, later in pairwise(spans)):
        return
    others = [ident(name) for name in _keys(source) if source.schema.column(name).kind != "age"]
    window = f"over (partition by {', '.join(['set_aside', *others])} order by age_from, age_end)"
    found = engine.fetch(f"""
        select file, line, age_from, age_end, next_from, next_end
        from (
            select *, lead(age_from) {window} as next_from, lead(age_end) {window} as next_end
            from (select *, coalesce(age_to, age_from + 1) as age_end from landed.{ident(source.name)}) as ended
            where set_aside is null and age_from is not null
        ) as neighbours
        where next_from < age_end and (next_from <> age_from or next_end <> age_end)
        order by record limit 1
    """)
    for file, line, *ends in found:
        raise DataError(
            f"{file}, line {line}: the age bands {_band_name(*ends[:2])} and {_band_name(*ends[2:])} overlap, so "
            f"{source.name} would be counted twice. Leave one out with `where`, or correct it with `values`."
        )
