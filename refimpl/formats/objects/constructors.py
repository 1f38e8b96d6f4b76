"""With these a caller says what an object means. Each gives a dict of frozensets, which is never in doubt."""

import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from inspect import isroutine
from numbers import Number
from typing import Any, Literal

from ...messages.errors import InputError
from ...messages.phrases import as_text
from ...model.decomposition import Name
from ..text.source import Source
from .frames import grouped
from .libraries import note_left_out
from .lookalikes import is_weighted_neighbour
from .members import SureEdges, classes_of, is_collection, is_missing, names_in, require_names

Cell = tuple[int, int, Any]
"""A row, a column, and the entry there."""


def from_incidence_matrix(
    matrix: Any,
    *,
    edges: Literal["columns", "rows"] = "columns",
    vertex_names: Iterable[Name] | None = None,
    edge_names: Iterable[Name] | None = None,
) -> dict[Name, frozenset[Name]]:
    """The hypergraph in which an edge holds a vertex wherever their entry is not 0.

    `matrix` is a NumPy array, a SciPy sparse matrix, a DataFrame or a list of rows. Its `edges` are its columns, as in
    networkx and XGI, or its rows. The names are those that you give, or a DataFrame's labels, or else the positions
    from 0. A vertex in no edge is left out, with an `InputNote`.

    >>> edges = from_incidence_matrix([[1, 0], [1, -1], [0, 1]], vertex_names="xyz", edge_names="rs")
    >>> {name: sorted(edge) for name, edge in edges.items()}
    {'r': ['x', 'y'], 's': ['y', 'z']}
    """
    if not isinstance(edges, str) or edges not in ("columns", "rows"):
        raise InputError(f"the edges of a matrix must be 'columns' or 'rows', not {reprlib.repr(edges)}")
    rows, columns, cells = _sparse(matrix) if hasattr(matrix, "tocoo") else _dense(matrix)
    vertices = _labels(vertex_names, rows if edges == "columns" else columns, "vertices")
    names = _labels(edge_names, columns if edges == "columns" else rows, "edges")
    members: dict[Name, list[Name]] = {name: [] for name in names}
    for row, column, entry in cells:
        if is_missing(entry) or not (isinstance(entry, Number) or "numpy.bool" in classes_of(entry)):
            raise InputError(f"the matrix, row {row}, column {column}: expected a number, not {reprlib.repr(entry)}")
        vertex, edge = (row, column) if edges == "columns" else (column, row)
        if entry:
            members[names[edge]].append(vertices[vertex])
    note_left_out(Source("the matrix", ""), vertices, members.values())
    return SureEdges({name: frozenset(edge) for name, edge in members.items()})


def from_adjacency(neighbours: Mapping[Any, Iterable[Any]]) -> dict[Name, frozenset[Name]]:
    """The graph in which each key of the mapping is joined to each of its neighbours.

    Of a nested mapping, the keys are the neighbours, whatever their values. It is enough to list an edge at one of its
    ends. Its name is the pair in which it first appears. A vertex in no edge is left out, with an `InputNote`.

    >>> list(from_adjacency({"a": ["b", "c"], "b": ["a", "c"]}))
    [('a', 'b'), ('a', 'c'), ('b', 'c')]
    """
    if not isinstance(neighbours, Mapping):
        raise InputError(f"expected a mapping from vertices to their neighbours, not a {type(neighbours).__name__}")
    require_names(neighbours, "the keys of the mapping")
    names: dict[frozenset[Name], Name] = {}
    for vertex, listed in neighbours.items():
        others = names_in(listed, "vertex", vertex)
        require_names(others, f"vertex {vertex!r}")
        if isinstance(listed, set | frozenset):  # so that the order is the same in every run
            others.sort(key=as_text)
        for other in others:
            if is_weighted_neighbour(other, neighbours):
                cause = f"vertex {vertex!r}: {other!r} may be a neighbour with its weight"
                raise InputError(f"{cause}; leave out the weight or, if the pair is a vertex, make it a key too")
            names.setdefault(frozenset((vertex, other)), (vertex, other))
    note_left_out(Source("the mapping", ""), neighbours, names)
    return SureEdges({name: edge for edge, name in names.items()})


def from_table(table: Any, *, edge: Name, vertex: Name) -> dict[Name, frozenset[Name]]:
    """The hypergraph of a table in which each row says that an edge holds a vertex.

    `table` is a DataFrame, a mapping of columns, a structured array, or an iterable of rows. A row is a mapping, a
    sequence, or an object such as a named tuple or a dataclass. `edge` and `vertex` name the two columns to read, by
    their keys, positions or attributes. Each cell is one name, even if it is a tuple.

    >>> rows = [{"table": "r", "key": "x"}, {"table": "r", "key": "y"}, {"table": "s", "key": "y"}]
    >>> edges = from_table(rows, edge="table", vertex="key")
    >>> {name: sorted(edge) for name, edge in edges.items()}
    {'r': ['x', 'y'], 's': ['y']}
    """
    require_names([edge, vertex], "the columns to read")
    if edge == vertex:
        raise InputError(f"edges and vertices need a column each, but both are {edge!r}")
    if not is_collection(table):
        raise InputError(f"expected a DataFrame or an iterable of rows, not a {type(table).__name__}")
    if isinstance(table, Mapping) or hasattr(table, "columns") or getattr(getattr(table, "dtype", None), "names", None):
        edges, vertices = _column(table, edge), _column(table, vertex)
        if len(edges) != len(vertices):
            raise InputError(f"the column {edge!r} has {len(edges)} rows, but {vertex!r} has {len(vertices)}")
        pairs = list(zip(edges, vertices, strict=True))
    else:
        pairs = [(_cell(row, i, edge), _cell(row, i, vertex)) for i, row in enumerate(table)]
    incidences = ((i, *pair) for i, pair in enumerate(pairs))
    members = grouped(incidences, (edge, vertex), Source("the table", ""))
    return SureEdges({name: frozenset(held) for name, held in members.items()})


def _sparse(matrix: Any) -> tuple[Sequence[Name], Sequence[Name], Iterable[Cell]]:
    """The labels of the rows and of the columns, and the cells that are stored."""
    if len(matrix.shape) != 2:
        raise InputError(f"expected a matrix, with 2 dimensions, but this has {len(matrix.shape)}")
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    cells = zip(stored.row.tolist(), stored.col.tolist(), stored.data.tolist(), strict=True)
    return range(matrix.shape[0]), range(matrix.shape[1]), cells


def _dense(matrix: Any) -> tuple[Sequence[Name], Sequence[Name], Iterable[Cell]]:
    """The labels of the rows and of the columns, and all cells."""
    if "pandas.DataFrame" in classes_of(matrix):
        return matrix.index.tolist(), matrix.columns.tolist(), _dense(matrix.to_numpy())[2]
    rows = _in_order(matrix, "a matrix, as an array or a list of rows")
    rows = [_in_order(row, f"a sequence of numbers as row {i} of the matrix") for i, row in enumerate(rows)]
    length = len(rows[0]) if rows else 0
    for i, row in enumerate(rows):
        if len(row) != length:
            raise InputError(f"row {i} of the matrix has {len(row)} entries, but row 0 has {length}")
    cells = ((i, j, entry) for i, row in enumerate(rows) for j, entry in enumerate(row))
    return range(len(rows)), range(length), cells


def _in_order(thing: Any, wanted: str) -> list[Any]:
    if not is_collection(thing) or isinstance(thing, Mapping | Set) or hasattr(thing, "columns"):
        raise InputError(f"expected {wanted}, not {reprlib.repr(thing)}")
    return list(thing.tolist() if hasattr(thing, "tolist") else thing)


def _labels(given: Iterable[Name] | None, own: Sequence[Name], what: str) -> list[Name]:
    """The names of the rows or the columns. A string serves as names of one letter."""
    names = own if given is None else given
    labels = list(names) if isinstance(names, str) else _in_order(names, f"a sequence of names for the {what}")
    if len(labels) != len(own):
        raise InputError(f"the matrix has {len(own)} {what}, but there are names for {len(labels)}")
    require_names(labels, f"the names of the {what}")
    if repeated := [name for name, count in Counter(labels).items() if count > 1]:
        raise InputError(f"two {what} have the name {reprlib.repr(repeated[0])}")
    return labels


def _column(table: Any, heading: Name) -> list[Any]:
    try:
        column = table[heading]
    except (LookupError, TypeError, ValueError):
        raise InputError(f"the table has no column {heading!r}") from None
    return _in_order(column, f"one sequence as the column {heading!r}")


def _cell(row: Any, number: int, heading: Name) -> Any:
    if not isinstance(row, str | bytes):
        with suppress(LookupError, TypeError, ValueError):
            return row[heading]
        if isinstance(heading, str) and hasattr(row, heading) and not isroutine(getattr(row, heading)):
            return getattr(row, heading)
    raise InputError(f"the table, row {number}: there is no column {heading!r} in {reprlib.repr(row)}")
