"""Identifiers as programs write them. Rows that share one are merged, so a false match loses cases."""

from collections.abc import Iterator, Sequence

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.errors import DataError
from ...core.names import ident, literal
from ...core.warning import RunWarning
from ...readers.text import fold
from ..opening.schema import Column
from ..opening.source import Entry, Source
from ..text.raw import REJECTED
from ..values.spellings import words_for
from .typed import Typed

AS_FLOAT, WHOLE_PART = "^([0-9]+)[.]0$", r"\1"
# R's 1e+05 is exact, but a spreadsheet rounds whole numbers from 12 digits up.
AS_POWER = "^[0-9]([.][0-9]+)?e[+]0[5-9]$"
ROUNDED = "^[0-9]([.,][0-9]+)?[eE][+]0?(1[1-9]|[2-9][0-9])$"


def _placeholders() -> list[str]:
    return words_for("blank", "unknown", section="id")


def _oddities(cell: str) -> dict[str, str]:
    """Cheap tests that a plain identifier fails. Only a column that passes one pays for what it needs."""
    words = _placeholders()
    may_be_word = f"({cell} < '0' or {cell} > '9~') and strlen({cell}) <= {max(map(len, words))}"
    return {
        # The lengths differ for a character such as the no-break space.
        "untidy": f"{cell} < '!' or {cell} like '% ' or strlen({cell}) <> length({cell}) or {cell} like '%.0' "
        f"or ({may_be_word} and lower({cell}) in ({literal(words)}))",
        "rounded": f"contains({cell}, '+')",
        "zeros": f"{cell} like '0_%'",
    }


def _tidied(cell: str, codes: dict[str, str]) -> str:
    """Trimmed, recoded, 101 for 101.0, and NULL for NA and its like."""
    text = f"trim({cell})"
    recoded = "".join(
        f"when {text} = {literal(theirs.strip())} then {literal(None if fold(ours) in _placeholders() else ours)} "
        for theirs, ours in codes.items()
    )
    return (
        f"case {recoded}when lower({text}) in ({literal(_placeholders())}) then null "
        f"when {text} like '%.0' then regexp_replace({text}, {literal(AS_FLOAT)}, {literal(WHOLE_PART)}) "
        f"when contains({text}, 'e+') and regexp_matches({text}, {literal(AS_POWER)}) "
        f"then cast(cast(try_cast({text} as double) as bigint) as varchar) else {text} end"
    )


def read_identifiers(
    engine: Engine, source: Source, entries: Sequence[Entry], column: Column
) -> dict[int, Typed]:
    """The column's value in each entry that has it."""
    cell = f"cells.{ident(column.name)}"
    tests, seen, typed, selects = _oddities(cell), set(), {}, []
    for entry in entries:
        flags = ", ".join(f"bool_or({test})" for test in tests.values())
        [found] = engine.fetch(
            f"select {flags} from {entry.raw} as cells where {' or '.join(tests.values())}"
        )
        odd = {name for name, is_found in zip(tests, found, strict=True) if is_found}
        seen |= odd
        codes = entry.options.values.get(column.name, {})
        value = _tidied(cell, codes) if codes or odd - {"zeros"} else cell
        typed[entry.number] = Typed(value)
        if column.required or column.filled:
            missing = f"case when {cell} is not null and ({value}) is null then {literal(REJECTED)} end"
            typed[entry.number] = Typed(value, None, missing, "'is blank or unknown'", reasons={REJECTED})
        selects.append(
            f"select record, file, line, {value} as id from {entry.raw} as cells where dropped is null"
        )
    rows = f"({union_all(selects)})"
    if "rounded" in seen:
        _refuse_rounded(engine, rows, column.name)
    if "zeros" in seen and len(source.parts) > 1:
        source.warnings.extend(_lost_zeros(engine, rows, column.name))
    return typed


def _refuse_rounded(engine: Engine, rows: str, column: str) -> None:
    for file, line in engine.fetch(f"""
        select file, line
        from (
            select *, count(*) over (partition by id) as times from {rows} as given
            where regexp_matches(id, {literal(ROUNDED)})
        ) as rounded
        where times > 1 order by record limit 1"""):
        raise DataError(
            f"{file}, line {line}: {column} has been rounded to a number like 1.23E+11, as spreadsheets cause, "
            "so different identifiers now read alike. Export it again with the column as text."
        )


def _lost_zeros(engine: Engine, rows: str, column: str) -> Iterator[RunWarning]:
    found = engine.fetch(f"""
        select bare.file, bare.line, padded.file
        from {rows} as padded
        join {rows} as bare on bare.id = regexp_replace(padded.id, '^0+', '') and bare.file <> padded.file
        where padded.id like '0%' order by bare.record, padded.record limit 1""")
    for file, line, other in found:
        yield RunWarning(
            "leading-zeros",
            f"{file}, line {line}: {column} differs from one in {other} only by leading zeros, which spreadsheets "
            "drop. They are counted apart; if they are the same, export the column again as text.",
        )
