"""The kind of value that DuckDB gives each expression, as far as a translation depends on it."""

from collections.abc import Callable, Iterable
from typing import Any

from sqlglot import exp
from sqlglot.dialects.duckdb import DuckDB
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.schema import Schema

from ..distributions import FUNCTIONS

Type = exp.DType
# Widest first: an expression that mixes kinds has the first of them.
KINDS: dict[str, set[exp.DType]] = {
    "double": {Type.DOUBLE, Type.FLOAT},
    "unknown": {Type.UNKNOWN},
    "timestamp": {Type.TIMESTAMP, Type.TIMESTAMPNTZ, Type.TIMESTAMPTZ, Type.DATETIME},
    "date": {Type.DATE},
    "interval": {Type.INTERVAL},
    "decimal": {Type.DECIMAL},
    "bigint": exp.DataType.INTEGER_TYPES,
    "boolean": {Type.BOOLEAN},
    "text": exp.DataType.TEXT_TYPES,
    "array": {Type.ARRAY},
    "null": {Type.NULL},
}
_KIND_OF = {member: name for name, members in KINDS.items() for member in members}
_RETURNS = dict.fromkeys(FUNCTIONS, "double") | {"strlen": "bigint", "isoyear": "bigint", "error": "null"}


def kind_of_type(data_type: exp.DataType | None) -> str:
    if data_type is None:
        return "unknown"
    return "interval" if isinstance(data_type.this, exp.Interval) else _KIND_OF.get(data_type.this, "unknown")


def kind(node: exp.Expr) -> str:
    return kind_of_type(node.type)


def _widest(nodes: Iterable[exp.Expr | None]) -> str:
    found = {kind(node) for node in nodes if node is not None}
    return next((name for name in KINDS if name in found), "unknown")


def _arithmetic(node: exp.Binary) -> str:
    left, right = kind(node.left), kind(node.right)
    if left == right == "date":
        return "bigint"
    if "interval" in (left, right):
        return "timestamp" if {left, right} & {"date", "timestamp"} else "interval"
    return "interval" if left == right == "timestamp" else _widest([node.left, node.right])


def _literal(node: exp.Literal) -> str:
    if node.is_string:
        return "text"
    return "double" if "e" in node.name.lower() else "decimal" if "." in node.name else "bigint"


def _whole(node: exp.Expr) -> str:
    return "double" if kind(node.this) == "bigint" else kind(node.this)


# sqlglot's own inference takes 0.5 for a double, and a difference of dates for a date.
_RULES: dict[type[exp.Expr], Callable[[Any], str]] = {
    **dict.fromkeys((exp.Add, exp.Sub, exp.Mul, exp.Mod, exp.IntDiv), _arithmetic),
    **dict.fromkeys((exp.Floor, exp.Ceil), _whole),
    **dict.fromkeys((exp.Round, exp.Trunc, exp.Nullif), lambda node: kind(node.this)),
    **dict.fromkeys((exp.Pow, exp.Avg), lambda node: "double"),
    **dict.fromkeys(
        (exp.Coalesce, exp.Greatest, exp.Least), lambda node: _widest([node.this, *node.expressions])
    ),
    exp.Case: lambda node: _widest([*(b.args["true"] for b in node.args["ifs"]), node.args.get("default")]),
    exp.Div: lambda node: "interval" if kind(node.left) == "interval" else "double",
    exp.Literal: _literal,
    exp.GenerateSeries: lambda node: "array",
    exp.Anonymous: lambda node: _RETURNS.get(node.name.lower(), "unknown"),
}


def _annotator(rule: Callable[[Any], str]) -> Callable[[Any, Any], None]:
    def set_type(annotator: Any, node: exp.Expr) -> None:
        found: Any = exp.DType[rule(node).upper()]
        if isinstance(node, exp.GenerateSeries):
            member = Type.BIGINT if kind(node.args["start"]) == "bigint" else Type.UNKNOWN
            found = exp.DataType(this=found, expressions=[exp.DataType(this=member)], nested=True)
        annotator._set_type(node, found)

    return set_type


_METADATA = DuckDB.EXPRESSION_METADATA | {
    node: {"annotator": _annotator(rule)} for node, rule in _RULES.items()
}


def annotate(query: exp.Expr, schema: Schema) -> None:
    annotate_types(query, schema=schema, expression_metadata=_METADATA, dialect="duckdb")
