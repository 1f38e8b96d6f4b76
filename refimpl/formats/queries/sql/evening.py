"""Gives one form to what sqlglot parses in several, so that the rest of the reader meets only that one."""

import re

from sqlglot import exp

from .statements import Statement


def placeholder(index: int) -> str:
    """What sqlglot gets in place of the parameter that is this token of the statement."""
    return f"(:token{index})"


def evened(tree: exp.Expr, statement: Statement) -> exp.Expr:
    """The same tree, changed in place."""
    for node in list(tree.find_all(exp.Anonymous, exp.Dot, exp.Placeholder, exp.Collate, exp.CTE)):
        if isinstance(node, exp.Anonymous) and node.name.upper() == "ROW":
            node.replace(exp.Tuple(expressions=node.expressions))
        elif isinstance(node, exp.Dot):
            _even_dot(node)
        elif isinstance(node, exp.Placeholder) and (number := re.fullmatch("token([0-9]{1,9})", node.name)):
            _restore_parameter(node, statement.tokens[int(number[1])].text)
        elif isinstance(node, exp.Collate) and isinstance(node.expression, exp.Column):
            node.set("expression", exp.Var(this=node.expression.sql(comments=False)))  # a collation with its schema
        elif isinstance(node, exp.CTE) and node.alias_column_names and (values := _bare_values(node.this)):
            node.set("this", values)
    for comparison in list(tree.find_all(exp.In, exp.EQ)):
        if isinstance(comparison.this, exp.Tuple):
            _spread_row(comparison.args.get("query") or comparison.expression)
    return tree


def _even_dot(node: exp.Dot) -> None:
    """sqlglot leaves a bare dot in `t.x.f()`, in a table's name of four parts, and in a type with its schema."""
    is_of_names = isinstance(node.this, exp.Identifier) and isinstance(node.expression, exp.Identifier)
    if not is_of_names or node.find_ancestor(exp.DataType):
        return
    if isinstance(table := node.parent, exp.Table):
        table.meta["server"] = table.catalog
        for key, part in {"catalog": table.args.get("db"), "db": node.this, "this": node.expression}.items():
            table.set(key, part)
    else:
        node.replace(exp.Column(this=node.expression, table=node.this))


def _restore_parameter(node: exp.Placeholder, written: str) -> None:
    parameter = exp.Var(this=written)
    parameter.meta["is_parameter"] = True
    node.replace(parameter)


def _bare_values(query: exp.Expr) -> exp.Values | None:
    """sqlglot makes `SELECT * FROM (VALUES ...)` of a WITH query that is only VALUES, which hides its columns."""
    parts = {key for key, part in query.args.items() if part}
    if not isinstance(query, exp.Select) or parts != {"expressions", "from_"} or query.expressions != [exp.Star()]:
        return None
    values = query.args["from_"].this
    return exp.Values(expressions=values.expressions) if isinstance(values, exp.Values) else None


def _spread_row(query: exp.Expr | None) -> None:
    """Where it is compared with a row, `SELECT (a, b)` is `SELECT a, b`."""
    if isinstance(query, exp.Any | exp.Subquery | exp.SetOperation):
        _spread_row(query.this)
        _spread_row(query.expression)
    elif isinstance(query, exp.Select) and len(query.expressions) == 1:
        row = query.expressions[0].unalias()
        if isinstance(row, exp.Tuple):
            query.set("expressions", row.expressions)
