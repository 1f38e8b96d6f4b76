"""Writes parts of a query anew, so that they hold in a FROM which has one entry for each edge, under its name."""

from collections.abc import Sequence

from sqlglot import exp

from .join import Column, Value
from .scope import Relation, Scope, own_nodes
from .text import Text


def identifier(name: str, text: Text) -> exp.Identifier:
    """The name in quotes, in the capitals that the dialect's engine gives to it."""
    return exp.Identifier(this=text.dialect.as_stored(name), quoted=True)


def column_sql(column: Column, scope: Scope) -> exp.Expr:
    """A column of an edge, or the expression that it stands for."""
    if written := scope.join.written.get(column):
        return _bracketed(written())
    return exp.Column(this=identifier(column.name, scope.text), table=identifier(column.edge, scope.text))


def value_sql(value: Value, scope: Scope) -> exp.Expr | None:
    """None if it is not known which column it is."""
    if value.sql:
        return _bracketed(value.sql())
    if value.is_computed or len(scope.join.different(value.columns)) != 1:
        return None
    return column_sql(value.columns[0], scope)


def equality_of(one: Value, other: Value, scope: Scope) -> exp.Expr:
    """The condition that two values are equal."""
    return exp.EQ(this=value_sql(one, scope), expression=value_sql(other, scope))


def rewritten(node: exp.Expr, scope: Scope, operands: Sequence[Relation] = ()) -> exp.Expr:
    """A copy of an expression or a clause. A name stays as it is if only the engine can tell its table."""
    holder = exp.Paren(this=node.copy())
    for old, new in list(zip(own_nodes(node), own_nodes(holder.this), strict=True)):
        if isinstance(old, exp.Subquery):
            new.set("this", self_contained(new.this, old.this, scope.text))
        elif isinstance(old, exp.Query):
            new.replace(self_contained(new.copy(), old, scope.text))
        elif isinstance(old, exp.Column) and (column := _rewritten_column(old, scope, operands)):
            new.replace(column)
    result: exp.Expr = holder.this
    return result


def _rewritten_column(column: exp.Column, scope: Scope, operands: Sequence[Relation]) -> exp.Expr | None:
    name = "" if column.table else scope.text.name(column.this)
    if name in scope.select_list:
        order = column.parent.parent if isinstance(column.parent, exp.Ordered) else None
        if order and order.parent is column.parent_select:
            return None  # a key of ORDER BY means the output first
        found, are_known = scope.candidates(name, scope.relations)
        if not found:
            return _bracketed(rewritten(scope.select_list[name], scope.without_alias(name)))
        if not are_known:
            return None
    value = scope.value(column, operands)
    if len(value.columns) == 1 and value.columns[0].name == "*":
        edge = identifier(value.columns[0].edge, scope.text)
        return exp.Column(this=exp.Star(), table=edge) if column.is_star else exp.Column(this=edge)
    return value_sql(value, scope)


def self_contained(query: exp.Expr, place: exp.Expr, text: Text) -> exp.Expr:
    """A query that stands for the node `place`, with each WITH clause that is in force there and that it needs."""
    inner, ancestor = place, place.parent
    definition = None  # the WITH query that we have come up from
    while ancestor:
        if isinstance(inner, exp.CTE):
            definition = inner
        if clause := ancestor.args.get("with_"):
            sees_all = inner is not clause or clause.args.get("recursive") or text.dialect.name == "sqlite"
            visible = clause.expressions if sees_all or definition is None else clause.expressions[: definition.index]
            used = {table.name.lower() for table in query.find_all(exp.Table)}
            if any(each.alias.lower() in used for each in visible):
                query = _all_of(query, text)
                copies = [each.copy() for each in visible]
                query.set("with_", exp.With(expressions=copies, recursive=clause.args.get("recursive")))
        inner, ancestor = ancestor, ancestor.parent
    return query


def entry_of(node: exp.Expr, relation: Relation, is_defined: bool, scope: Scope) -> exp.Expr:
    """An entry of FROM under the name of its edge. If it `is_defined`, it names a WITH query."""
    text, edge = scope.text, relation.table or ""
    entry = node.copy()
    for key in ("joins", "laterals"):
        entry.set(key, None)
    if isinstance(node, exp.Subquery) or is_defined:
        rows = self_contained(exp.Select(expressions=[exp.Star()], from_=exp.From(this=entry)), node, text)
        columns = [output.value.columns[0] for output in relation.outputs]
        if not relation.open_edges:
            rows = _with_names(rows, columns, [exp.Star()], text)
        return exp.Subquery(this=rows, alias=exp.TableAlias(this=identifier(edge, text)))
    alias = entry.args.get("alias")
    if not isinstance(node, exp.Table) or not isinstance(node.this, exp.Identifier):
        entry = rewritten(entry, scope)
    entry.set(
        "alias", exp.TableAlias(this=identifier(edge, text), columns=alias.args.get("columns") if alias else None)
    )
    return entry


def distinct_rows(query: exp.Expr, columns: Sequence[Column], joined: Sequence[Column], scope: Scope) -> exp.Expr:
    """The entry of FROM for `IN (query)`. Each row of the others finds at most one partner in it."""
    text, inner = scope.text, query.unnest()
    outputs: list[exp.Expr] = [exp.Column(this=identifier(column.name, text)) for column in joined]
    rows = _with_names(self_contained(inner.copy(), inner, text), columns, outputs, text)
    rows.set("distinct", exp.Distinct())
    return exp.Subquery(this=rows, alias=exp.TableAlias(this=identifier(columns[0].edge, text)))


def _all_of(query: exp.Expr, text: Text) -> exp.Select:
    rows = exp.Subquery(this=query, alias=exp.TableAlias(this=identifier("rows", text)))
    return exp.Select(expressions=[exp.Star()], from_=exp.From(this=rows))


def _with_names(query: exp.Expr, columns: Sequence[Column], outputs: list[exp.Expr], text: Text) -> exp.Select:
    """These outputs of a query whose columns get new names. Only WITH can give those in every dialect."""
    names = [identifier(column.name, text) for column in columns]
    definition = exp.CTE(this=query, alias=exp.TableAlias(this=identifier("(rows)", text), columns=names))
    table = exp.Table(this=identifier("(rows)", text))
    return exp.Select(expressions=outputs, from_=exp.From(this=table), with_=exp.With(expressions=[definition]))


def _bracketed(node: exp.Expr) -> exp.Expr:
    """Fit to take the place of a column."""
    return node if isinstance(node, exp.Column | exp.Paren | exp.Subquery) else exp.Paren(this=node)
