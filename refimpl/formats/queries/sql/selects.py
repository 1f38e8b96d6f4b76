"""One SELECT, beyond its tables and conditions: whether it unfolds, what it returns, and what is left out of it."""

from collections.abc import Sequence
from functools import partial

from sqlglot import exp

from .conditions import Conditions, comparisons, name_alias_in_doubt
from .functions import Behaviour, behaviour
from .join import Value
from .rewriting import rewritten
from .scope import Output, Relation, Scope, own_columns, own_nodes
from .text import shown

FROM_PARTS = {"from_", "joins", "laterals"}
UNFOLDING_PARTS = {*FROM_PARTS, "with_", "expressions", "where", "prewhere", "order", "hint", "locks", "this", "alias"}


def unfolding_select(query: exp.Expr) -> exp.Select | None:
    """The SELECT inside any brackets, if it unfolds."""
    while isinstance(query, exp.Subquery | exp.Select):
        if any(part and key not in UNFOLDING_PARTS for key, part in query.args.items()):
            return None
        if isinstance(query, exp.Select):
            outputs = [*query.expressions, *filter(None, [query.args.get("order")])]
            works_across_rows = any(_first(output, Behaviour.ACROSS_ROWS) for output in outputs)
            where = query.args.get("where")
            is_limited = where and any(column.name.lower() == "rownum" for column in own_columns(where))
            return None if works_across_rows or is_limited else query
        if query.args.get("with_"):
            return None
        query = query.this
    return None


def name_doubts_of_unfolding(select: exp.Select, scope: Scope, edges: int) -> None:
    """For a SELECT with so many edges that is unfolded. One edge stays one, whatever a function does to its rows."""
    for expression in select.expressions:
        if edges > 1 and (call := _first(expression, Behaviour.UNKNOWN)):
            remark = f"{shown(call)} is taken for a plain function, so this subquery is unfolded"
            scope.text.warn("construct", expression, f"{remark}; that is wrong if it is an aggregate or returns a set")
        for column in own_columns(expression):
            if scope.alias_in_doubt(column):
                name_alias_in_doubt(column, scope.text)


def _first(expression: exp.Expr, *behaviours: Behaviour) -> exp.Expr | None:
    """A node of the expression that behaves in one of these ways."""
    return next((node for node in own_nodes(expression) if behaviour(node) in behaviours), None)


def _starred(star: exp.Expr, outputs: Sequence[Output], is_open: bool, scope: Scope) -> list[Output]:
    """What `*` stands for, given all the columns that are known."""
    excepted = star.args.get("except_") or []
    are_columns = all(isinstance(each, exp.Column) and not (each.table and is_open) for each in excepted)
    if not are_columns or any(part for key, part in star.args.items() if key != "except_"):
        scope.text.warn("construct", star, f"this is taken for a plain *: {shown(star)}")
        return list(outputs)
    for column in excepted:
        name, value = scope.text.name(column.this), scope.value(column)
        outputs = [each for each in outputs if each.name != name or (column.table and each.value != value)]
    return list(outputs)


def result_of(select: exp.Select, scope: Scope) -> Relation:
    """Its outputs. Where a star stands for columns that we do not know, their edges are open."""
    outputs: list[Output] = []
    open_edges: list[str] = []
    for expression in select.expressions:
        if isinstance(expression, exp.Star | exp.Columns):
            unknown = [edge for relation in scope.relations for edge in relation.open_edges]
            outputs += _starred(expression, scope.star, bool(unknown), scope)
            open_edges += unknown
        elif isinstance(expression, exp.Column) and expression.is_star and expression.table:
            if not (relation := scope.relation(expression)):
                raise scope.text.error(expression, f"{shown(expression)} names no table in FROM")
            outputs += _starred(expression.this, relation.outputs, False, scope)
            open_edges += relation.open_edges
        else:
            outputs.append(_output(expression, scope))
    return Relation(outputs, open_edges)


def _output(expression: exp.Expr, scope: Scope) -> Output:
    """What is computed from one table is one more column of that table."""
    name, node = _output_name(expression, scope), expression.unalias()
    value, sql = scope.value(node), partial(rewritten, node, scope)
    if value.is_computed and len({column.edge for column in value.columns}) == 1 and not value.unsure:
        column = scope.join.computed_column(value.columns[0].edge, name)
        scope.join.written[column] = sql
        return Output(name, Value((column,)))
    if not value.columns and (call := _first(node, Behaviour.UNKNOWN, Behaviour.VOLATILE)):
        value = value._replace(unsure=shown(call))
    return Output(name, value._replace(sql=sql))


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
    for column in (node for node in nodes if node.args.get("join_mark")):
        text.warn("outer-join", column, f"the outer join {shown(column)}(+) is modelled as an inner join")
    for test in (node for node in nodes if isinstance(node, exp.In) and node.args.get("field")):
        field, scope = test.args["field"], conditions.scope
        is_a_list = scope.candidates(field.name.lower(), scope.relations)[1] or not isinstance(field, exp.Column)
        if field.name.lower() in scope.definitions or not is_a_list:
            text.warn("condition", test, f"this is left out; write IN (SELECT ...): {shown(test)}")
    for clause in filter(None, map(select.args.get, ("having", "qualify"))):
        of_rows = [node for node in comparisons(clause.this) if not _is_on_groups(node, conditions.scope)]
        if any(conditions.crosses_tables([node]) for node in of_rows):
            text.warn("condition", clause, f"this compares tables, but is left out: {shown(clause)}")


def _is_on_groups(condition: exp.Expr, scope: Scope) -> bool:
    """Whether it has an aggregate or a window, be that through an alias."""
    aliases = [scope.text.name(column.this) for column in own_columns(condition) if is_select_alias(column, scope)]
    return any(
        _first(node, Behaviour.ACROSS_ROWS) for node in (condition, *map(scope.select_list.__getitem__, aliases))
    )
