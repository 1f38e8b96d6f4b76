"""The method `table`: n rows of n cells, where no edge leaves its row or its column."""

from collections import Counter
from collections.abc import Sequence

from .certificate import Table
from .hypergraph import Hypergraph, Vertex
from .verdict import Broken

Rows = Sequence[Sequence[Vertex]]


def check_table(graph: Hypergraph, proof: Table) -> None:
    """Apply the rules. Each is linear in the file, since the cells are distinct."""
    table_square(proof.rows)
    table_distinct(proof.rows)
    for i, row in enumerate(proof.rows):
        table_line(f"row {i}", row, graph)
        table_line(f"column {i}", [cells[i] for cells in proof.rows], graph)
    table_apart(proof.rows, graph)
    table_width(proof)


def table_square(rows: Rows) -> None:
    """Every row has as many cells as there are rows."""
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise Broken("table-square", f"row {i} has {len(row)} cells instead of {len(rows)}")


def table_distinct(rows: Rows) -> None:
    """No name occurs twice in `rows`."""
    for cell, count in Counter([cell for row in rows for cell in row]).items():
        if count > 1:
            raise Broken("table-distinct", f"the table has {cell!r} more than once")


def table_line(line: str, cells: Sequence[Vertex], graph: Hypergraph) -> None:
    """Every row lies in an edge, and so does every column."""
    if not frozenset.intersection(*[graph.holders.get(cell, frozenset()) for cell in cells]):
        raise Broken("table-line", f"{line} of the table lies in no edge")


def table_apart(rows: Rows, graph: Hypergraph) -> None:
    """The cells that any one edge holds are all in one row, or all in one column."""
    row_of = {cell: i for i, row in enumerate(rows) for cell in row}
    column_of = {cell: j for row in rows for j, cell in enumerate(row)}
    for edge, members in graph.edges.items():
        cells = [vertex for vertex in members if vertex in row_of]
        if len({row_of[v] for v in cells}) > 1 and len({column_of[v] for v in cells}) > 1:
            raise Broken("table-apart", f"edge {edge!r} meets several rows and several columns")


def table_width(proof: Table) -> None:
    """`width` is at most the number of rows."""
    if proof.width > len(proof.rows):
        raise Broken("table-width", f"{len(proof.rows)} rows do not prove the width {proof.width}")
