"""Running audits, and the checks that every model gets without asking."""

from collections import defaultdict
from textwrap import indent

from ..engines.base import Engine
from ..engines.repeats import may_repeat
from ..errors import DataError
from ..names import ident, table_ident
from ..warning import RunWarning, Scope, as_code
from .table import Audit, Model

EXAMPLES = 5
ESTIMATES = ("estimate", "smr", "ratio", "apc", "survival", "rate")
ROUNDING = 1e-9


def run_audit(engine: Engine, audit: Audit) -> list[RunWarning]:
    """Raise if a blocking audit finds rows; otherwise return its warnings."""
    select = f"from (\n{audit.sql}\n) as findings"
    if audit.built_in and not audit.blocking:
        return _scoped_warnings(engine, audit, select)
    has_message = "message" in audit.columns
    if has_message:
        found = [
            str(text)
            for (text,) in engine.fetch(f"select distinct message {select} order by 1 limit {EXAMPLES + 1}")
        ]
        messages = found[:EXAMPLES] + [f"… and more from {audit.file}."] * (len(found) > EXAMPLES)
    else:
        [(count,)] = engine.fetch(f"select count(*) {select}")
        messages = [f"{audit.file} found {count:,} bad row{'s' * (count > 1)}. {audit.description}"] * (
            count > 0
        )
    if messages and has_message and not audit.built_in and (audit.blocking or audit.reads_records):
        # Indented lines may quote records, so a history without records leaves them out.
        lines = indent("\n".join(messages), "  " * audit.reads_records)
        messages = [f"The audit {audit.file} {'failed' if audit.blocking else 'warns'}:\n{lines}"]
    if messages and audit.blocking:
        raise DataError("\n".join(messages))
    code = as_code(audit.name.removeprefix("audit."))
    return [RunWarning(code, message, built_in=False) for message in messages]


def _scoped_warnings(engine: Engine, audit: Audit, select: str) -> list[RunWarning]:
    """A built-in audit gives a code and a message. It may add a note, and columns that say which rows it touches."""
    wanted = ["code", "message", "note", *Scope._fields]
    given = [name for name in wanted if name in audit.columns]
    scopes = defaultdict(list)
    for row in engine.fetch(f"select distinct {', '.join(map(ident, given))} {select}"):
        code, message, note, *scope = map(dict(zip(given, row, strict=True)).get, wanted)
        scopes[str(code), str(message), note].append(Scope(*scope))
    return [
        RunWarning(code, message, tuple(sorted(scopes[code, message, note], key=str)), note=note)
        for code, message, note in sorted(scopes, key=str)
    ]


def check_grain(engine: Engine, model: Model) -> None:
    grain = ", ".join(map(ident, model.grain))
    if not may_repeat(engine, model.name, grain):
        return
    repeats = engine.fetch(
        f"select {grain} from {table_ident(model.name)} group by {grain} having count(*) > 1 limit 1"
    )
    if repeats:
        example = "" if model.records else f", such as {repeats[0]}"
        raise DataError(
            f"{model.file}: the grain ({', '.join(model.grain)}) is not unique: rows repeat{example}."
        )


def check_numbers(engine: Engine, model: Model, columns: dict[str, str]) -> None:
    """Nothing is NaN or infinite, and limits bracket their estimate."""
    faults = {
        f"{name} is NaN or infinite": f"abs({ident(name)}) > 1.7e308"  # NaN sorts above every number
        for name, kind in columns.items()
        if kind in ("double", "float")
    }
    estimate = next((name for name in ESTIMATES if name in columns), None)
    if estimate and {"ci_lower", "ci_upper"} <= columns.keys() and model.built_in:
        slack = f"abs({estimate}) * {ROUNDING}"
        faults[f"the limits do not bracket {estimate}"] = (
            f"ci_lower > {estimate} + {slack} or ci_upper < {estimate} - {slack}"
        )
    if not faults:
        return
    counts = ", ".join(f"count(case when {test} then 1 end)" for test in faults.values())
    [found] = engine.fetch(f"select {counts} from {table_ident(model.name)}")
    for fault, count in zip(faults, found, strict=True):
        if count:
            raise DataError(f"{model.file}: {fault} in {count:,} row{'s' * (count > 1)}.")
