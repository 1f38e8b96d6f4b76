"""One SELECT, beyond its tables and conditions: whether it unfolds, what it returns, and what is left out of it."""

from collections.abc import Sequence

from sqlglot import exp

from .conditions import Conditions
from .join import Value
from .scope import Output, Relation, Scope, own_columns, own_nodes
from .text import shown

FROM_PARTS = {"from_", "joins", "laterals"}
UNFOLDING_PARTS = {*FROM_PARTS, "with_", "expressions", "where", "prewhere", "order", "hint", "locks", "this", "alias"}
UNMODELLED_PARTS = {"connect": "CONNECT BY", "match": "MATCH_RECOGNIZE", "pivots": "PIVOT"}


def unfolding_select(query: exp.Expr) -> exp.Select | None:
    """The SELECT inside any brackets, if it unfolds."""
    while isinstance(query, exp.Subquery | exp.Select):
        if any(part and key not in UNFOLDING_PARTS for key, part in query.args.items()):
            return None
        if isinstance(query, exp.Select):
            outputs = [*query.expressions, *filter(None, [query.args.get("order")])]
            works_across_rows = any(_is_aggregate(node) for output in outputs for node in own_nodes(output))
            where = query.args.get("where")
            is_limited = where and any(column.name.lower() == "rownum" for column in own_columns(where))
            return None if works_across_rows or is_limited else query
        if query.args.get("with_"):
            return None
        query = query.this
    return None


def _is_aggregate(node: exp.Expr) -> bool:
    """sqlglot does not know them all, but most of the others are called like `jsonb_agg`."""
    is_unknown_one = isinstance(node, exp.Anonymous) and node.name.lower().endswith("agg")
    return is_unknown_one or isinstance(node, exp.AggFunc | exp.Window)


def _starred(star: exp.Expr, outputs: Sequence[Output], scope: Scope) -> list[Output]:
    """What `*` stands for, given all the columns."""
    if any(part for key, part in star.args.items() if key != "except_"):
        scope.text.warn("construct", star, f"this is taken for a plain *: {shown(star)}")
    excepted = {
        scope.text.name(column.this) for column in star.args.get("except_") or () if isinstance(column, exp.Column)
    }
    return [output for output in outputs if output.name not in excepted]


def result_of(select: exp.Select, scope: Scope) -> Relation:
    """What is computed from one table is one more column of that table."""
    outputs: list[Output] = []
    open_edges: list[str] = []
    for expression in select.expressions:
        if isinstance(expression, exp.Star | exp.Columns):
            outputs += _starred(expression, scope.star, scope)
            open_edges += [edge for relation in scope.relations for edge in relation.open_edges]
        elif isinstance(expression, exp.Column) and expression.is_star and expression.table:
            if not (relation := scope.relation(expression)):
                raise scope.text.error(expression, f"{shown(expression)} names no table in FROM")
            outputs += _starred(expression.this, relation.outputs, scope)
            open_edges += relation.open_edges
        else:
            name, value = _output_name(expression, scope), scope.value(expression.unalias())
            if value.is_computed and len({column.edge for column in value.columns}) == 1:
                value = Value((scope.join.computed_column(value.columns[0].edge, name),))
            outputs.append(Output(name, value))
    return Relation(outputs, open_edges)


def _output_name(expression: exp.Expr, scope: Scope) -> str:
    if isinstance(expression, exp.Alias):
        return scope.text.name(expression.args["alias"])
    while isinstance(expression, exp.Paren | exp.Cast):
        expression = expression.this
    if isinstance(expression, exp.Func) and not isinstance(expression, exp.Binary):  # PostgreSQL names it so
        return expression.name.lower() if isinstance(expression, exp.Anonymous) else expression.key
    return scope.text.name(expression.this) if isinstance(expression, exp.Column) else ""


def is_select_alias(column: exp.Column, scope: Scope) -> bool:
    """As in ORDER BY, where it may name an output."""
    return not column.table and scope.text.name(column.this) in scope.select_list


def name_what_is_left_out(select: exp.Select, nodes: Sequence[exp.Expr], conditions: Conditions) -> None:
    """A condition on aggregates filters the groups, which come after the join, so it leaves nothing out."""
    text = conditions.scope.text
    for key, words in UNMODELLED_PARTS.items():
        if select.args.get(key):
            text.warn("construct", select, f"{words} is left out of the hypergraph")
    for column in (node for node in nodes if node.args.get("join_mark")):
        text.warn("outer-join", column, f"the outer join {shown(column)}(+) is modelled as an inner join")
    for test in (node for node in nodes if isinstance(node, exp.In) and node.args.get("field")):
        if test.args["field"].name.lower() in conditions.scope.definitions:
            text.warn("condition", test, f"this is left out; write IN (SELECT ...): {shown(test)}")
    for clause in filter(None, map(select.args.get, ("having", "qualify"))):
        comparisons = (node for node in own_nodes(clause) if isinstance(node, exp.Predicate))
        if any(conditions.crosses_tables([node]) and not node.find(exp.AggFunc, exp.Window) for node in comparisons):
            text.warn("condition", clause, f"this compares tables, but is left out: {shown(clause)}")
