"""Every row read is either used or set aside for a stated reason."""

from collections.abc import Iterable

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.errors import DataError
from ...core.names import literal, table_ident
from ...core.resources import shipped_toml
from ...core.warning import RunWarning
from ..labels.meanings import NO_FIGURE
from ..opening.source import Source
from ..text.raw import DELIVERED_TWICE, LEFT_OUT
from ..values.numbers import NEGATIVE
from ..values.parsed import REJECTED, TOTAL

EXAMPLES = 5
FEW_CASES = shipped_toml("sql", "thresholds")["source_rejects"]["few_cases"]
NOT_OFFERED = (LEFT_OUT, TOTAL, DELIVERED_TWICE)


def tally_table(source: str) -> str:
    return f"intermediate.{source}_tally"


def rejects_table(source: str) -> str:
    return f"intermediate.{source}_rejects"


def rejects_sql(source: str) -> str:
    columns = "file, line, bad_column as column_name, bad_value as value, problem as reason"
    return f"select {literal(source)} as source, {columns} from {table_ident(rejects_table(source))}"


def tally(
    engine: Engine, source: Source, validated: str, cells: str | None, max_rejected: float
) -> list[RunWarning]:
    """Count the rows by their reason, stop if too many are bad, and return the source's warnings.

    `cells` is a model that has already counted the validated rows, in `row_count`.
    """
    table, counted = tally_table(source.name), "sum(row_count)" if cells else "count(*)"
    engine.create(
        table,
        f"select coalesce(set_aside, 'used') as reason_key, cast({counted} as bigint) as row_count "
        f"from {table_ident(cells or validated)} group by set_aside",
    )
    rows = dict(engine.fetch(f"select reason_key, row_count from {table_ident(table)}"))
    bad = rows.get(REJECTED, 0)
    # A clean source is spared this pass over its rows.
    engine.create(
        rejects_table(source.name),
        f"select record, file, line, bad_column, bad_value, problem from {table_ident(validated)} "
        f"where {f'set_aside = {literal(REJECTED)}' if bad else 'false'}",
    )
    landed = engine.count(f"landed.{source.name}")
    if landed != sum(rows.values()):
        raise DataError(
            f"{landed:,} {source.name} rows were read, but {sum(rows.values()):,} are accounted for."
        )
    warnings = list(source.warnings)
    if rows.get(NO_FIGURE) and source.name != "population":  # whose audit knows which of its rows matter
        [(file, line)] = engine.fetch(
            f"select file, line from {table_ident(validated)} where set_aside = {literal(NO_FIGURE)} "
            "order by record limit 1"
        )
        message = f"{source.name}: rows left out for want of a figure: {rows[NO_FIGURE]:,}"
        warnings.append(RunWarning("no-figure", f"{message}, first at {file}, line {line}."))
    if not bad:
        return warnings
    # A fault in a line's labels would show for each of its unpivoted cells.
    faults = "file, line, bad_column, bad_value, problem"
    first = engine.fetch(
        f"select min(record) as earliest, {faults} from {table_ident(rejects_table(source.name))} group by {faults} "
        f"order by earliest limit {EXAMPLES}"
    )
    examples = "".join(
        f"\n  {file}, line {line}, {source.shown(column, value)}: {problem}"
        for _, file, line, column, value, problem in first
    )
    offered = landed - sum(rows.get(reason, 0) for reason in NOT_OFFERED)
    count = f"{bad:,} of {offered:,} {source.name} rows"
    if not source.schema.records:
        raise DataError(f"{count} cannot be used, and results depend on every one:{examples}")
    share, holding = bad / offered, ""
    if "count" in source.given:
        lost, held = _counts_rejected(engine, validated)
        share = max(share, lost / held if lost > FEW_CASES else 0)
        holding = f" They hold {lost:,} of {held:,} {'cases' if source.name == 'cases' else 'people'}."
    if source.name == "cases" and any(problem == NEGATIVE for *_, problem in first):
        examples += '\nIf negative counts correct earlier ones, set counts = "net" under [cases].'
    if share > max_rejected:
        raise DataError(
            f"{count} were rejected.{holding} That is {share:.1%}, more than max_rejected = {max_rejected:g} "
            f"allows:{examples}"
        )
    message = f"{count} were rejected; meta.rejects lists them{'.' + holding if holding else ':'}{examples}"
    # A few rejected rows touch no result. rejects_are_spread.sql adds those that many do.
    cause = "rejected-rows" if source.name == "cases" else ""
    return [*warnings, RunWarning("rejected-rows", message, scopes=(), cause=cause)]


def _counts_rejected(engine: Engine, validated: str) -> tuple[int, int]:
    """The cases on the rejected rows, and on all the rows offered. A count that cannot be read is at least one."""
    cases = 'abs(coalesce("count", 1))'
    [(lost, held)] = engine.fetch(
        f"select sum(case when set_aside = {literal(REJECTED)} then {cases} else 0 end), sum({cases}) "
        f"from {table_ident(validated)} where coalesce(set_aside, '') not in ({literal(NOT_OFFERED)})"
    )
    return int(lost), int(held)


def create_rejects(engine: Engine, sources: Iterable[str]) -> None:
    select = union_all([rejects_sql(source) for source in sources])
    engine.create("meta.rejects", select, order=("source", "file", "line", "column_name", "value"))
