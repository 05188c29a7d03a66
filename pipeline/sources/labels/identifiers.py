"""Identifiers as programs write them. Rows that share one are merged, so a false match loses cases."""

from ...core.engine import Engine
from ...core.names import ident, literal
from ...readers.text import fold
from ..opening.schema import Column
from ..opening.source import Entry, Typed
from ..values.parsed import REJECTED
from ..values.spellings import words_for

AS_FLOAT, WHOLE_PART = "^([0-9]+)[.]0$", r"\1"
AS_POWER = "^[0-9]([.][0-9]+)?e[+]0[5-9]$"  # R's 1e+05 is exact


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


def typed_identifier(engine: Engine, entry: Entry, column: Column) -> Typed:
    cell = f"cells.{ident(column.name)}"
    tests = _oddities(cell)
    flags = ", ".join(f"bool_or({test})" for test in tests.values())
    [found] = engine.fetch(f"select {flags} from {entry.raw} as cells where {' or '.join(tests.values())}")
    signs = {name for name, is_found in zip(tests, found, strict=True) if is_found}
    codes = entry.options.values.get(column.name, {})
    value = _tidied(cell, codes) if codes or signs - {"zeros"} else cell
    if not (column.required or column.filled):
        return Typed(value, signs=signs)
    missing = f"case when {cell} is not null and ({value}) is null then {literal(REJECTED)} end"
    return Typed(value, None, missing, "'is blank or unknown'", reasons={REJECTED}, signs=signs)
