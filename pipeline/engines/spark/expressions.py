"""Expressions that Spark lacks, or would quietly answer differently from DuckDB.

A rule returns Spark SQL for a node whose children are already translated, or None to leave it to sqlglot.
"""

from collections.abc import Callable
from typing import Any

from sqlglot import exp
from sqlglot.errors import ErrorLevel, UnsupportedError

from .kinds import kind, kind_of_type
from .patterns import java_pattern, java_replacement

Rule = Callable[[Any], str | None]
RULES: dict[type[exp.Expr], Rule] = {}
# What DuckDB trims: Unicode's space separators.
SPACES = (
    r"' \u00a0\u1680" + "".join(rf"\u{code:x}" for code in range(0x2000, 0x200B)) + r"\u202f\u205f\u3000'"
)
INFINITY = "double('inf')"
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
RENAMED = {"strlen": "octet_length({})", "isoyear": "extract(yearofweek from {})", "error": "raise_error({})"}
RENAMED |= {"isfinite": f"(abs({{}}) < {INFINITY})"}


def sql(node: exp.Expr) -> str:
    return node.sql("spark", comments=False, unsupported_level=ErrorLevel.RAISE)


def string(text: str) -> str:
    return sql(exp.Literal.string(text))


def spark_type(data_type: exp.DataType) -> str:
    wider = {exp.DType.INT128: "bigint", exp.DType.UBIGINT: "decimal(20, 0)", exp.DType.NULL: "int"}
    wider |= dict.fromkeys((exp.DType.UTINYINT, exp.DType.USMALLINT, exp.DType.UINT), "bigint")
    if data_type.this == exp.DType.ARRAY:
        return f"array<{spark_type(data_type.expressions[0])}>"
    return "string" if kind_of_type(data_type) == "text" else wider.get(data_type.this) or sql(data_type)


def rule(*node_types: type[exp.Expr]) -> Callable[[Rule], Rule]:
    def register(translate: Rule) -> Rule:
        RULES.update(dict.fromkeys(node_types, translate))
        return translate

    return register


def _double(node: exp.Expr) -> str:
    return f"({sql(node)})" if kind(node) == "double" else f"cast({sql(node)} as double)"


def _text(node: exp.Expr) -> str:
    value = sql(node)
    if kind(node) != "double":
        return value if kind(node) == "text" else f"cast({value} as string)"
    # Java turns to exponents at 1e7 and below 1e-3, and DuckDB at 1e16 and below 1e-4.
    plain = rf"regexp_replace(cast(cast({value} as decimal(38, 21)) as string), '(\\.\\d+?)0*$', '$1')"
    exponent = rf"regexp_replace(lower(cast({value} as string)), '(\\.0)?e(-?)(\\d+)', 'e+$20$3')"
    exponent = rf"regexp_replace(replace({exponent}, '+-', '-'), '(e.)0(\\d\\d)', '$1$2')"
    return (
        f"case when abs({value}) >= 1e-4 and abs({value}) < 1e16 then {plain} "
        f"else replace({exponent}, 'infinity', 'inf') end"
    )


def _constant(node: exp.Expr | None, what: str) -> str:
    if node is not None and not node.is_string:
        raise UnsupportedError(f"{what} must be a constant.")
    return node.name if node else ""


def _rounded(value: str, digits: str) -> str:
    """DuckDB scales a double and then rounds. Spark rounds its decimal digits, so that 1.005 goes up."""
    if digits.startswith("-"):
        return f"(round(({value}) / power(10, -({digits}))) * power(10, -({digits})))"
    return f"(round(({value}) * power(10, {digits})) / power(10, {digits}))"


@rule(exp.Cast, exp.TryCast)
def _cast(node: exp.Cast) -> str:
    source, target, to = kind(node.this), kind_of_type(node.to), spark_type(node.to)
    value = given = sql(node.this)
    if target == "text":
        return _text(node.this)
    if target == "bigint" and given.startswith("concat('0x', "):  # DuckDB reads '0x' || digits as hexadecimal
        return f"cast(conv(substr({given}, 3), 16, 10) as {to})"
    if target == "bigint" and source == "text":  # DuckDB rounds where Spark truncates or refuses
        value = f"try_cast({value} as decimal(38, 0))"
    elif target == "bigint" and source in ("double", "decimal", "unknown"):
        value = f"{'rint' if source == 'double' else 'round'}({value})"
    elif target == "decimal" and source == "double":
        value = _rounded(value, node.to.expressions[1].name if len(node.to.expressions) > 1 else "0")
    elif target == "date" and source == "text" and not node.this.is_string:  # Spark takes 2020 for a date
        value = rf"case when ({value}) rlike '\\d[-/]\\d+[-/]\\d' then replace({value}, '/', '-') end"
    if isinstance(node, exp.TryCast):
        return f"try_cast({value} as {to})"
    if source != "text" or node.this.is_string:
        return f"cast({value} as {to})"
    # Spark's own error would quote the cell in the executors' logs.
    failure = string(f"Some text cannot be converted to {node.to.sql('duckdb')}.")
    return f"coalesce(try_cast({value} as {to}), case when ({given}) is not null then raise_error({failure}) end)"


@rule(exp.Div, exp.IntDiv)
def _divide(node: exp.Binary) -> str | None:
    if kind(node) == "interval" or (isinstance(node, exp.IntDiv) and kind(node) in ("bigint", "unknown")):
        return None
    numerator, denominator, divisor = _double(node.left), _double(node.right), node.right.unnest()
    if (divisor.is_number and divisor.to_py()) or divisor.meta_get("never_zero"):
        return f"({numerator} / {denominator})"
    return f"case when {denominator} = 0 then {numerator} * {INFINITY} else {numerator} / {denominator} end"


@rule(exp.Nullif)
def _nullif(node: exp.Nullif) -> None:
    node.meta["never_zero"] = node.expression.is_number and not node.expression.to_py()


@rule(exp.Add, exp.Sub)
def _add_days(node: exp.Binary) -> str | None:
    kinds, adding = (kind(node.left), kind(node.right)), isinstance(node, exp.Add)
    day, days = (node.right, node.left) if kinds == ("bigint", "date") else (node.left, node.right)
    if kinds == ("date", "date"):
        return f"datediff({sql(node.left)}, {sql(node.right)})"
    if set(kinds) == {"date", "bigint"}:
        return f"date_{'add' if adding else 'sub'}({sql(day)}, cast({sql(days)} as int))"
    if kinds == ("date", "interval"):
        return f"(cast({sql(day)} as timestamp_ntz) {'+' if adding else '-'} {sql(days)})"
    return None


@rule(exp.Interval)
def _interval(node: exp.Interval) -> str | None:
    if node.this.is_string or not node.unit:
        return None
    return f"(({sql(node.this)}) * interval 1 {node.unit.name})"


@rule(exp.DateDiff)
def _boundaries_between(node: exp.DateDiff) -> str:
    unit, later, earlier = node.text("unit").lower().removesuffix("s"), sql(node.this), sql(node.expression)
    if unit in ("day", "week"):
        return f"(datediff({later}, {earlier}) div {7 if unit == 'week' else 1})"
    if unit not in MONTHS_IN:
        raise UnsupportedError("date_diff must count days, weeks, months, quarters or years.")
    period = f"((year({{0}}) * 12 + month({{0}}) - 1) div {MONTHS_IN[unit]})"
    return f"({period.format(later)} - {period.format(earlier)})"


@rule(exp.Week)
def _week(node: exp.Week) -> str:
    return f"weekofyear({sql(node.this)})"


@rule(exp.Round)
def _round(node: exp.Round) -> str | None:
    digits = node.args.get("decimals")
    return _rounded(sql(node.this), sql(digits)) if digits and kind(node.this) == "double" else None


@rule(exp.Floor, exp.Ceil)
def _whole(node: exp.Expr) -> str | None:
    """Spark's are integers, which have no room for NaN or for a large number."""
    value = sql(node.this)
    whole = f"case when abs({value}) < 1e18 then double({node.key}({value})) else {value} end"
    return whole if kind(node) == "double" else None


@rule(exp.Ln, exp.Log)
def _logarithm(node: exp.Expr) -> str:
    """Spark's is NULL at zero and below, which would keep a fault from the check for NaN and infinity."""
    base, value = (node.this, node.expression) if node.expression else (None, node.this)
    name = "ln" if isinstance(node, exp.Ln) else "log10" if base is None or base.name == "10" else None
    valid = f"{name}({sql(value)})" if name else sql(node)
    given = _double(value)
    return f"case when {given} = 0 then -{INFINITY} when {given} < 0 then double('nan') else {valid} end"


@rule(exp.Avg, exp.Sum)
def _sum(node: exp.Expr) -> str | None:
    if isinstance(node, exp.Avg) and kind(node.this) == "decimal":
        return f"avg({_double(node.this)})"
    return f"{node.key}(cast({sql(node.this)} as int))" if kind(node.this) == "boolean" else None


@rule(exp.EQ, exp.NEQ, exp.LT, exp.LTE, exp.GT, exp.GTE, exp.NullSafeEQ, exp.NullSafeNEQ)
def _compare(node: exp.Binary) -> None:
    """To Spark, IN, BETWEEN and LIKE bind more loosely than a comparison."""
    for side in (node.left, node.right):
        if isinstance(side, exp.Predicate) and not isinstance(side, exp.SubqueryPredicate):
            side.replace(exp.Paren(this=side.copy()))


@rule(exp.Count)
def _count(node: exp.Count) -> str | None:
    return None if node.this else "count(*)"


@rule(exp.PercentileCont)
def _percentile(node: exp.PercentileCont) -> str | None:
    return f"percentile({sql(node.this)}, {sql(node.expression)})" if node.expression else None


@rule(exp.PercentileDisc)
def _discrete_percentile(node: exp.PercentileDisc) -> str | None:
    if not node.expression:
        return None
    return f"percentile_disc({sql(node.expression)}) within group (order by {sql(node.this)})"


@rule(exp.ArgMax, exp.ArgMin)
def _arg_extreme(node: exp.Expr) -> str:
    """DuckDB passes over rows whose value is NULL."""
    value, name = sql(node.this), "max_by" if isinstance(node, exp.ArgMax) else "min_by"
    return f"{name}({value}, case when ({value}) is not null then {sql(node.expression)} end)"


@rule(exp.ArrayAgg)
def _list(node: exp.ArrayAgg) -> None:
    if isinstance(node.this, exp.Order):
        raise UnsupportedError("Spark's lists have no order. Use string_agg, or a window.")


@rule(exp.Grouping)
def _grouping(node: exp.Grouping) -> str:
    bits = [f"grouping({sql(column)}) * {2**i}" for i, column in enumerate(reversed(node.expressions))]
    return f"({' + '.join(bits)})"


@rule(exp.GenerateSeries)
def _series(node: exp.GenerateSeries) -> str:
    """Spark counts backwards from a start that is past the end."""
    first, last, step = sql(node.args["start"]), sql(node.args["end"]), node.args.get("step")
    by = sql(step) if step else "1"
    forwards, backwards = f"({first}) <= ({last})", f"({first}) >= ({last})"
    runs = forwards if by.isdigit() else f"if(({first}) + ({by}) > ({first}), {forwards}, {backwards})"
    series = f"case ({runs}) when true then sequence({first}, {last}, {by}) when false then array() end"
    return f"array_remove({series}, {last})" if node.args.get("is_end_exclusive") else series


@rule(exp.Length)
def _length(node: exp.Length) -> str | None:
    return f"size({sql(node.this)})" if kind(node.this) == "array" else None


@rule(exp.Concat)
def _concat(node: exp.Concat) -> str:
    return f"concat_ws('', {', '.join(map(_text, node.expressions))})"


@rule(exp.ConcatWs)
def _concat_ws(node: exp.ConcatWs) -> str:
    return f"concat_ws({', '.join(map(_text, node.expressions))})"


@rule(exp.DPipe)
def _pipes(node: exp.DPipe) -> str | None:
    return None if kind(node.left) == "array" else f"concat({_text(node.left)}, {_text(node.right)})"


@rule(exp.Trim)
def _trim(node: exp.Trim) -> str:
    characters = sql(node.expression) if node.expression else SPACES
    return f"trim({node.text('position') or 'both'} {characters} from {sql(node.this)})"


@rule(exp.Upper, exp.Lower)
def _change_case(node: exp.Expr) -> str:
    """DuckDB changes one letter at a time, where Java turns ß into SS."""
    pairs = ["ßẞ"] if isinstance(node, exp.Upper) else ["İi", "Σσ"]
    value = sql(node.this)
    for old, new in map(tuple, pairs):
        value = f"replace({value}, '{old}', '{new}')"
    return f"{node.key}({value})"


@rule(exp.Left, exp.Right)
def _text_end(node: exp.Expr) -> str:
    value, count = sql(node.this), f"cast({sql(node.expression)} as int)"
    return f"{node.key}({value}, if({count} < 0, length({value}) + {count}, {count}))"


@rule(exp.Like, exp.ILike)
def _like(node: exp.Binary) -> None:
    """A backslash is Spark's escape character, and to DuckDB is only a backslash."""
    if not isinstance(node.parent, exp.Escape):
        node.set("expression", exp.Var(this=rf"replace({sql(node.right)}, '\\', '\\\\')"))


@rule(exp.RegexpLike, exp.RegexpFullMatch)
def _matches(node: exp.Expr) -> str:
    options = _constant(node.args.get("flag") or node.args.get("options"), "A pattern's options")
    pattern = java_pattern(_constant(node.expression, "A pattern"), options)
    whole = isinstance(node, exp.RegexpFullMatch) or node.args.get("full_match")
    pattern = rf"\A{pattern}\z" if whole else pattern
    return f"rlike({sql(node.this)}, {string(pattern)})"


@rule(exp.RegexpExtract)
def _extract(node: exp.RegexpExtract) -> str:
    options = _constant(node.args.get("parameters"), "A pattern's options")
    pattern = java_pattern(_constant(node.expression, "A pattern"), options)
    return f"regexp_extract({sql(node.this)}, {string(pattern)}, {node.text('group') or 0})"


@rule(exp.RegexpReplace)
def _replace(node: exp.RegexpReplace) -> str:
    options = _constant(node.args.get("modifiers"), "A pattern's options")
    pattern = java_pattern(_constant(node.expression, "A pattern"), options)
    replacement = _constant(node.args["replacement"], "A replacement")
    if "g" in options:
        replacement = java_replacement(replacement)
    else:  # Spark replaces every match, so the pattern is tied to the start of the text
        pattern, replacement = rf"\A((?s:.*?))({pattern})", "$1" + java_replacement(replacement, shift=2)
    return f"regexp_replace({sql(node.this)}, {string(pattern)}, {string(replacement)})"


@rule(exp.Anonymous)
def _renamed(node: exp.Anonymous) -> str | None:
    form = RENAMED.get(node.name.lower())
    return form.format(*map(sql, node.expressions)) if form else None
