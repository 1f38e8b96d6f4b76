"""From a query block that has been read, to the `Query` that a caller gets."""

from collections import Counter

from sqlglot import exp

from ...hypergraphs.names import Renaming
from .. import meaning
from .join import Column
from .rewriting import column_sql, identifier, rewritten, value_sql
from .scope import Output, own_columns
from .selects import FROM_PARTS
from .unfolding import Block

IN_THE_JOIN = {*FROM_PARTS, "with_", "where", "prewhere", "expressions", "into"}
HOLE = "\0"
"""Marks the place of the join in a query's text. No file that is read holds this character."""


def described(block: Block, label: str, renaming: Renaming) -> meaning.Query:
    """`renaming` leads from the block's own names to those in the hypergraph of the whole file."""
    scope, join = block.scope, block.scope.join
    vertex_of = {column: renaming.vertices[vertex] for column, vertex in join.vertex_names().items()}
    edge_called = {identifier(edge, scope.text).name: name for edge, name in renaming.edges.items()}

    def text(node: exp.Expr) -> str:
        return node.sql(dialect=scope.text.dialect.name, comments=False)

    def table(edge: str) -> meaning.Table:
        columns: dict[str, tuple[meaning.Column, ...]] = {}
        for column, vertex in vertex_of.items():
            if column.edge == edge and edge in join.entries and _can_be_selected(column, block):
                own = meaning.Column(column.name, text(column_sql(column, scope)))
                columns[vertex] = (*columns.get(vertex, ()), own)
        return meaning.Table(
            join.tables.get(edge), text(join.entries[edge]()) if edge in join.entries else None, columns
        )

    def condition(node: exp.Expr) -> meaning.Condition:
        tables = {column.table for column in own_columns(node)}
        in_brackets = exp.Paren(this=node) if isinstance(node, exp.Connector) else node
        return meaning.Condition(
            text(in_brackets), frozenset(edge_called[name] for name in tables & edge_called.keys())
        )

    def vertex(output: Output) -> str | None:
        vertices = {vertex_of.get(column) for column in output.value.columns}
        return vertices.pop() if len(vertices) == 1 and not output.value.is_computed else None

    outputs = [(each.name, value_sql(each.value, scope) or exp.Null(), vertex(each)) for each in block.result.outputs]
    for edge in block.result.open_edges:
        outputs.append(("", exp.Column(this=exp.Star(), table=identifier(edge, scope.text)), None))
    before, _, after = text(_with_a_hole(block, [(name, node) for name, node, _ in outputs])).partition(HOLE)
    shared = {vertex for vertex, columns in Counter(vertex_of.values()).items() if columns > 1}
    return meaning.Query(
        label=label,
        edges=renaming.hypergraph.edges,
        tables={renaming.edges[edge]: table(edge) for edge in join.edges},
        outputs=tuple(meaning.Output(name, text(node), vertex) for name, node, vertex in outputs),
        conditions=tuple(condition(written()) for written in join.conditions),
        nulls_match=frozenset(shared - {vertex_of[column] for column in join.not_null}),
        dialect=scope.text.dialect.name,
        _around=(before, after),
    )


def _can_be_selected(column: Column, block: Block) -> bool:
    """Not so the stand-in for unnamed columns, nor the argument of a function."""
    written = block.scope.join.written
    return column.name != "*" and (column not in written or written[column] is not None)


def _with_a_hole(block: Block, outputs: list[tuple[str, exp.Expr]]) -> exp.Select:
    """The SELECT with these outputs and its clauses after WHERE, but without its join."""
    select, scope = exp.Select(from_=exp.From(this=exp.Var(this=HOLE))), block.scope
    for name, node in outputs:
        select.append(
            "expressions", exp.Alias(this=node.copy(), alias=identifier(name, scope.text)) if name else node.copy()
        )
    for key, part in block.select.args.items():
        if key not in IN_THE_JOIN and isinstance(part, exp.Expr):
            select.set(key, rewritten(part, scope))
        elif key not in IN_THE_JOIN and isinstance(part, list):
            select.set(key, [rewritten(each, scope) for each in part])
    return select
