"""Clauses that Spark lacks or reads differently, rewritten in plainer SQL. Columns are already qualified."""

from sqlglot import exp
from sqlglot.errors import UnsupportedError

GROUPINGS = (exp.Rollup, exp.Cube, exp.GroupingSets)


def name_series(query: exp.Expr) -> None:
    """`from generate_series(…) as t(n)` means the same as its unnest, which is the one form translated."""
    for table in list(query.find_all(exp.Table)):
        if isinstance(table.this, exp.GenerateSeries):
            column = "range" if table.this.args.get("is_end_exclusive") else "generate_series"
            columns = [exp.to_identifier(name) for name in table.alias_column_names or [column]]
            alias = exp.TableAlias(this=exp.to_identifier(table.alias or column), columns=columns)
            table.replace(exp.Unnest(expressions=[table.this], alias=alias))


def simplify_windows(query: exp.Expr) -> None:
    for window in list(query.find_all(exp.Window)):
        if isinstance(window.this, exp.Filter):  # Spark's windows take no FILTER
            aggregate, test = window.this.this, window.this.expression.this
            if not isinstance(aggregate, exp.Count | exp.Sum | exp.Avg | exp.Min | exp.Max):
                raise UnsupportedError("FILTER over a window needs count, sum, avg, min or max.")
            value = aggregate.this
            value = exp.Literal.number(1) if value is None or isinstance(value, exp.Star) else value
            aggregate.set("this", exp.Case(ifs=[exp.If(this=test, true=value)]))
            window.set("this", aggregate)
        if isinstance(window.this, exp.Count) and isinstance(window.this.this, exp.Distinct):
            window.set("this", exp.Anonymous(this="collect_set", expressions=window.this.this.expressions))
            window.replace(exp.cast(exp.Anonymous(this="size", expressions=[window.copy()]), "bigint"))
        elif isinstance(window.this, exp.RowNumber) and not window.args.get("order"):
            window.set("order", exp.Order(expressions=[exp.Null()]))


def distinct_on_as_qualify(select: exp.Select) -> None:
    distinct = select.args.get("distinct")
    if not distinct or not distinct.args.get("on"):
        return
    if select.args.get("qualify"):
        raise UnsupportedError("DISTINCT ON and QUALIFY need a SELECT each.")
    selected = {column.alias_or_name: column.unalias() for column in select.selects}

    def spelled_out(node: exp.Expr) -> exp.Expr:
        is_alias = isinstance(node, exp.Column) and not node.table and node.name in selected
        return selected[node.name].copy() if is_alias else node

    order = select.args.get("order")
    number = exp.Window(
        this=exp.RowNumber(),
        partition_by=[key.transform(spelled_out) for key in distinct.pop().args["on"].expressions],
        order=order.transform(spelled_out) if order else None,
    )
    select.set("qualify", exp.Qualify(this=number.eq(1)))


def without_qualify(select: exp.Select) -> exp.Select:
    """DISTINCT, ORDER BY and LIMIT come after QUALIFY, so they move out with it."""
    names = select.named_selects
    outer = exp.select(*(exp.column(name, quoted=True) for name in names))
    for clause in ("with_", "distinct", "order", "limit", "offset"):
        outer.set(clause, select.args.get(clause))
        select.set(clause, None)
    for number, key in enumerate(outer.args["order"].expressions if outer.args.get("order") else ()):
        if not (isinstance(key.this, exp.Column) and not key.this.table):
            select.append("expressions", exp.alias_(key.this, f"midyear_order_{number}"))
            key.set("this", exp.column(f"midyear_order_{number}"))
    select.append("expressions", exp.alias_(select.args["qualify"].pop().this, "midyear_kept"))
    return outer.from_(select.subquery("qualified"), copy=False).where("midyear_kept", copy=False)


def _has_grand_total(group: exp.Group) -> bool:
    def may_be_empty(part: exp.Expr) -> bool:
        if isinstance(part, exp.GroupingSets):
            return any(map(may_be_empty, part.expressions))
        return isinstance(part, GROUPINGS) or (isinstance(part, exp.Tuple) and not part.expressions)

    return all(map(may_be_empty, group.iter_expressions())) and group.find(*GROUPINGS) is not None


def with_empty_total(select: exp.Select) -> exp.Expr:
    """Over no rows DuckDB still gives the grand total of a ROLLUP, and Spark may give nothing."""
    group = select.args.get("group")
    if not group or not _has_grand_total(group):
        return select
    grouped = {
        part
        for part in group.walk()
        if isinstance(part.parent, (*GROUPINGS, exp.Tuple, exp.Paren)) and not isinstance(part, exp.Tuple)
    }

    def rolled_up(node: exp.Expr) -> exp.Expr:
        if isinstance(node, exp.Grouping):
            return exp.Literal.number(2 ** len(node.expressions) - 1)
        if isinstance(node, exp.AggFunc | exp.Filter) and not isinstance(node.parent, exp.Window):
            return node.copy()  # a new node is not searched further
        return exp.Null() if node in grouped else node

    ending = {clause: select.args.get(clause) for clause in ("with_", "order", "limit", "offset")}
    for clause in ending:
        select.set(clause, None)
    total = select.copy()
    total.set("group", None)
    total.set("expressions", [column.transform(rolled_up) for column in total.expressions])
    if having := total.args.get("having"):
        total.set("having", having.transform(rolled_up))
    both = exp.Union(
        this=select.having("count(*) > 0"), expression=total.having("count(*) = 0"), distinct=False
    )
    for clause, value in ending.items():
        both.set(clause, value)
    return both


def refuse_unsupported(query: exp.Expr) -> None:
    for node in query.walk():
        if isinstance(node, exp.Join) and node.method in ("ASOF", "POSITIONAL"):
            raise UnsupportedError(f"Spark has no {node.method} JOIN.")
        if isinstance(node, exp.Bracket):
            raise UnsupportedError("Indexing with [ ] is not translated. For text, use substr or split_part.")
        if isinstance(node, exp.Pivot | exp.Columns) or node.args.get("by_name"):
            raise UnsupportedError("PIVOT, UNPIVOT, COLUMNS and UNION BY NAME are not translated.")
