"""Running audits, and the checks that every model gets without asking."""

import re
from collections import defaultdict
from textwrap import indent
from typing import Any

from ..core.engine import Engine
from ..core.errors import DataError, plural
from ..core.names import ident, table_ident
from ..core.repeated_keys import may_repeat
from ..core.table import Audit, Model
from ..core.warning import RunWarning, Scope, as_code

EXAMPLES = 5
NUMERIC = r"(double|float|decimal\(.*\)|u?(tiny|small|big|huge)int|u?integer)$"
KEYS = ("year", "years_pooled", "age_from")
FEW_ROWS = 10_000  # are quicker to group than to hash
ROUNDING = 1e-9
SAID = ("code", "message", "note", "cause", "subject")


def run_audit(engine: Engine, audit: Audit) -> list[RunWarning]:
    """Raise if a blocking audit finds rows; otherwise return its warnings."""
    select = f"from (\n{audit.sql}\n) as findings"
    if audit.built_in and not audit.blocking:
        return _scoped_warnings(engine, audit, select)
    has_message = "message" in audit.columns
    if has_message:
        rows = engine.fetch(f"select distinct message {select} order by 1 limit {EXAMPLES + 1}")
        found = [str(text) for (text,) in rows]
        messages = found if len(found) <= EXAMPLES else [*found[:EXAMPLES], f"… and more from {audit.file}."]
    else:
        [(count,)] = engine.fetch(f"select count(*) {select}")
        messages = [f"{audit.file} found {plural(count, 'bad row')}. {audit.description}"] if count else []
    if messages and has_message and not audit.built_in and (audit.blocking or audit.reads_records):
        # Indented lines may quote records, so a history without records leaves them out.
        lines = indent("\n".join(messages), "  " if audit.reads_records else "")
        messages = [f"The audit {audit.file} {'failed' if audit.blocking else 'warns'}:\n{lines}"]
    if messages and audit.blocking:
        raise DataError("\n".join(messages))
    code = as_code(audit.name.removeprefix("audit."))
    return [RunWarning(code, message, built_in=False) for message in messages]


def _scoped_warnings(engine: Engine, audit: Audit, select: str) -> list[RunWarning]:
    """A built-in audit gives a code and a message. docs/maintaining.md lists the columns that it may add."""
    given = [name for name in (*SAID, "is_noted", *Scope._fields) if name in audit.columns]
    scopes: dict[tuple[Any, ...], set[Scope]] = defaultdict(set)
    for values in engine.fetch(f"select distinct {', '.join(map(ident, given))} {select}"):
        row: dict[str, Any] = dict(zip(given, values, strict=True))
        touched = {Scope._make(map(row.get, Scope._fields))} if row.get("is_noted", True) else set()
        scopes[tuple(row.get(name) or "" for name in SAID)] |= touched
    return [
        RunWarning(scopes=tuple(sorted(scopes[said], key=str)), **dict(zip(SAID, said, strict=True)))
        for said in sorted(scopes)
    ]


def check_grain(engine: Engine, model: Model) -> None:
    grain, table = ", ".join(map(ident, model.grain)), table_ident(model.name)
    if engine.count(model.name) > FEW_ROWS and not may_repeat(engine, model.name, grain):
        return
    if repeats := engine.fetch(f"select {grain} from {table} group by {grain} having count(*) > 1 limit 1"):
        example = "" if model.records else f", such as {repeats[0]}"
        raise DataError(
            f"{model.file}: the grain ({', '.join(model.grain)}) is not unique: rows repeat{example}."
        )


def check_numbers(engine: Engine, model: Model) -> list[RunWarning]:
    """Nothing is NaN or infinite, and limits bracket their estimate. For a project's own, the second only warns."""
    columns = {name.lower(): kind for name, kind in engine.columns(model.name).items()}
    floats = [name for name, kind in columns.items() if kind in ("double", "float")]
    # NaN sorts highest.
    tests = {f"{name} is NaN or infinite": f"abs({ident(name)}) > 1.7e308" for name in floats}
    _refuse(model, _counted(engine, model, tests))
    faults: dict[str, int] = {}
    for (lower, upper), estimates in _limits(model, columns).items():
        tests = {
            f"the limits do not bracket {name}": _outside(*map(ident, (name, lower, upper)))
            for name in estimates
        }
        found = _counted(engine, model, tests)
        if found and all(found.values()):
            faults |= [min(found.items(), key=lambda fault: fault[1])]
    if model.built_in:
        _refuse(model, faults)
    return [RunWarning("limits-miss-estimate", _described(model, *fault)) for fault in faults.items()]


def _limits(model: Model, columns: dict[str, str]) -> dict[tuple[str, str], list[str]]:
    """Each pair of limits with its estimate. If the header does not name that, any other number may be it."""
    numbers = [name for name, kind in columns.items() if re.match(NUMERIC, kind)]
    others = [n for n in numbers if not n.endswith(("_lower", "_upper")) and n not in (*model.grain, *KEYS)]
    pairs = {(n, n.replace("_lower", "_upper")): others[::-1] for n in numbers if n.endswith("_lower")}
    pairs |= {(e.lower, e.upper): [e.column] for e in model.declared.estimates if e.column in numbers}
    return {pair: estimates for pair, estimates in pairs.items() if set(pair) <= set(numbers)}


def _outside(estimate: str, lower: str, upper: str) -> str:
    slack = f"abs({estimate}) * {ROUNDING}"
    return f"{lower} > {estimate} + {slack} or {upper} < {estimate} - {slack}"


def _counted(engine: Engine, model: Model, tests: dict[str, str]) -> dict[str, int]:
    """The rows that meet each test."""
    counts = ", ".join(f"count(case when {test} then 1 end)" for test in tests.values())
    [found] = engine.fetch(f"select {counts} from {table_ident(model.name)}") if tests else [()]
    return dict(zip(tests, found, strict=True))


def _described(model: Model, fault: str, count: int) -> str:
    return f"{model.file}: {fault} in {plural(count, 'row')}."


def _refuse(model: Model, faults: dict[str, int]) -> None:
    for fault, count in faults.items():
        if count:
            raise DataError(_described(model, fault, count))
