"""What only looks like edges is never read in silence, and a constructor says what it means."""

import csv
import sqlite3
from collections import namedtuple
from dataclasses import dataclass
from decimal import Decimal
from io import BytesIO
from itertools import combinations, groupby

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xgi
from scipy import sparse

from refimpl import (
    InputError,
    InputNote,
    check,
    convert,
    draw,
    from_adjacency,
    from_incidence_matrix,
    from_table,
    solve,
    stats,
)

SQUARE, PENTAGON, GRID = nx.cycle_graph(4), nx.cycle_graph(5), nx.grid_2d_graph(2, 3)
TRIANGLE = {"r": ("x", "y"), "s": ("y", "z"), "t": ("x", "z")}
EDGES = {name: frozenset(edge) for name, edge in TRIANGLE.items()}
SCOPES = list(TRIANGLE.values())
INCIDENCES = [(name, vertex) for name, edge in TRIANGLE.items() for vertex in edge]
BITS = [[1, 0, 1], [1, 1, 0], [0, 1, 1]]
MATRIX = pd.DataFrame(BITS, index=list("xyz"), columns=list("rst"))
LONG = pd.DataFrame(INCIDENCES, columns=["a", "b"])
WEIGHTED = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 3}), (2, 3, {"weight": 0})])
DATABASE = sqlite3.connect(":memory:")
PADDED = pd.DataFrame([[1, 2, None], [2, 3, 9], [3, 4, 8], [4, 5, None]], dtype="Int64")


@dataclass
class Incidence:
    a: str
    b: str


def cursor(row_factory):
    cursor = DATABASE.cursor()
    cursor.row_factory = row_factory
    return cursor.execute("SELECT 'r' AS edge, 'x' AS vertex UNION SELECT 'r', 'y'")


DOUBTFUL = {
    "rows of a database": (cursor(sqlite3.Row).fetchall(), "fields edge, vertex"),
    "a gap within a row": ([[1, -1, 5], [3, 4, -1], [5, 3, 1], [2, 4, 6]], "fills up short rows"),
    "lines with no attributes": ([line.split() for line in nx.generate_edgelist(SQUARE)], "fills up short rows"),
    "edges with their attributes": (dict(SQUARE.edges), "is a mapping"),
    "adjacency items": (SQUARE.adj.items(), "from_adjacency"),
    "a matrix as a dict": (MATRIX.to_dict(), "from_incidence_matrix"),
    "adjacency sets": ({v: set(SQUARE[v]) for v in SQUARE}, "from_adjacency"),
    "adjacency frozensets": ({v: frozenset(SQUARE[v]) for v in SQUARE}, "from_adjacency"),
    "adjacency of a grid": (nx.to_dict_of_lists(GRID), "from_adjacency"),
    "adjacency by position": ([list(SQUARE[v]) for v in SQUARE], "from_adjacency"),
    "successors": ({"a": ["b", "c"], "b": ["d"], "c": ["d"]}, "from_adjacency"),
    "numbered successors": ({0: [1, 2], 1: [3], 2: [3]}, "from_adjacency"),
    "neighbours with weights": ({"a": [("b", 1), ("c", 2)], "b": [("c", 2)], "c": []}, "neighbour with a weight"),
    "multigraph edges with keys": (list(nx.MultiGraph(nx.cycle_graph(3)).edges), "weight or a key"),
    "edges with weights": (list(WEIGHTED.edges(data="weight")), "weight or a key"),
    "weights that recur": ({(0, 1, 10), (1, 2, 20), (2, 3, 10)}, "weight or a key"),
    "weights as text": ([["a", "b", "1"], ["b", "c", "2"]], "weight or a key"),
    "weights beside text": ([("a", "b", 1), ("b", "c", 2)], "different sorts"),
    "weights in an array": (np.array([[0, 1, 0.5], [1, 2, 7], [2, 4, 9]]), "0.5 is read as a vertex"),
    "weights in a field": ([namedtuple("Arc", "u v cost")(1, 2, 9)], "fields u, v, cost"),
    "rows with their index": (list(pd.DataFrame(list(SQUARE.edges)).itertuples()), "fields Index"),
    "an index of incidences": (pd.MultiIndex.from_tuples(INCIDENCES, names=["edge", "node"]), "fields edge, node"),
    "numbered incidences": ([("r", 1), ("r", 2), ("s", 2)], "from_table"),
    "rows with their headings": (list(csv.reader(["edge,vertex", "r,x", "r,y"])), "may be headings"),
    "a dict of columns": (nx.to_pandas_edgelist(SQUARE).to_dict("list"), "may be headings"),
    "groups of a table": (dict(list(LONG.groupby("a"))), "from_table"),
    "a column of tuples": (pd.DataFrame({"edge": list(TRIANGLE), "vertices": SCOPES}), "explode"),
    "a column of lists as text": (pd.DataFrame({"edge": ["r", "s"], "vertices": ["x,y", "y,z"]}), "explode"),
    "one known heading": (pd.DataFrame(list(SQUARE.edges), columns=["node", "neighbor"]), "each row is an edge"),
    "a stacked matrix": (MATRIX.rename_axis(index="vertex", columns="edge").stack().reset_index(), "drop the rows"),
    "a labelled adjacency matrix": (nx.to_pandas_adjacency(SQUARE).rename_axis("node"), "adjacency matrix"),
    "an oriented matrix": (nx.incidence_matrix(PENTAGON, oriented=True).toarray(), "from_incidence_matrix"),
    "a matrix of two columns": (np.array([[1, 0], [1, 1], [0, 1]]), "from_incidence_matrix"),
    "a matrix as a dict of lists": (MATRIX.to_dict("list"), "from_incidence_matrix"),
    "a Laplacian": (nx.laplacian_matrix(nx.complete_graph(4)).toarray(), "adjacency matrix"),
    "atoms with their relations": ([("R", "x", "y"), ("S", "y", "z"), ("R", "z", "w")], "may hold labels"),
    "an array of incidences": (LONG.to_numpy(), "from_table"),
    "distances": ([[0, 2, 3], [2, 0, 4], [3, 4, 0]], "adjacency matrix"),
    "an edge index of two rows": (np.array(PENTAGON.edges).T, "may be columns"),
    "sources and targets": ([[0, 1, 2], [1, 2, 0]], "may be columns"),
    "scopes with their tables": ([(scope, ((0, 1), (1, 0))) for scope in SCOPES], "different sorts"),
    "scopes with flat tables": ([((0, 1), (1, 2, 2, 1)), ((1, 2), (1, 2, 2, 1))], "if it is an edge"),
    "scopes with their tests": ([(max, scope) for scope in SCOPES], "different sorts"),
    "scopes as keys": ({scope: [(0, 1), (1, 0)] for scope in SCOPES}, "if the keys are the edges"),
    "inputs and output of a contraction": ([SCOPES, ()], "if it is an edge"),
    "vertices and edges": (({"x", "y", "z"}, set(SCOPES)), "if it is an edge"),
    "signed clauses": ([[1, 2], [-2, 3], [-3, -1]], "without signs"),
    "clauses of text": ([{"a", "b"}, {"~b", "c"}], "without signs"),
    "clauses of pairs": ([[("a", True), ("b", True)], [("b", False), ("a", True)]], "without signs"),
    "rows padded with -1": ([[0, 1, -1], [1, 2, 5], [3, 2, -1]], "fills up short rows"),
    "rows padded with None": ([(0, 1), (1, None), (2, None)], "marks a missing value"),
    "triple patterns": ([("?x", "knows", "?y"), ("?y", "knows", "?z")], "a constant beside variables"),
    "an iterator that is used up": (iter([]), "used up"),
}


@pytest.mark.parametrize(("data", "remedy"), DOUBTFUL.values(), ids=DOUBTFUL)
def test_a_second_reading_is_named(data, remedy):
    with pytest.raises(InputError, match=f"{remedy}.*--allow object"):
        convert(data, "hif", strict=True)
    assert "incidences" in convert(data, "hif", strict=True, allow="object")


def test_the_headings_of_a_cursor_count():
    with pytest.raises(InputError, match="fields edge, vertex"):
        solve(cursor(None), strict=True)


ORDINARY = {
    "a NumPy matrix": np.array([[1, 2], [2, 3], [3, 1]]).view(np.matrix),
    "pairs": list(nx.petersen_graph().edges),
    "numbered pairs": dict(enumerate(nx.petersen_graph().edges)),
    "a triangle whose edges are also its neighbours": [(1, 2), (0, 2), (0, 1)],
    "a loop": [(0, 1), (1, 1)],
    "numbers around 0": [(-1, 0), (0, 1)],
    "a cycle of triples": [(1, 2, 3), (3, 4, 5), (5, 6, 1)],
    "a tight cycle": [(0, 1, 2), (1, 2, 3), (2, 3, 0), (3, 0, 1)],
    "all triples": np.array(list(combinations(range(5), 3))),
    "two triples": [(1, 2, 3), (3, 4, 5)],
    "a repeated variable": [("x", "x", "y"), ("y", "z", "w")],
    "a table named as a column": {"city": ["name", "country"], "country": ["code", "capital"]},
    "a grid": GRID,
    "the edges of a grid": list(GRID.edges),
    "the lines of a grid": {("row", 0): [(0, 0), (0, 1), (0, 2)], ("column", 0): [(0, 0), (1, 0)]},
    "edges named as themselves": {edge: list(edge) for edge in SQUARE.edges},
    "named tuples": [namedtuple("Edge", "tail head")(*scope) for scope in SCOPES],
    "relations": {name: pd.DataFrame(columns=list(edge)) for name, edge in TRIANGLE.items()},
    "frozensets": {"a": frozenset("bc"), "b": frozenset("d"), "c": frozenset("d")},
}


@pytest.mark.parametrize("data", ORDINARY.values(), ids=ORDINARY)
def test_edges_are_read_without_a_word(data):
    count = len(getattr(data, "edges", data))
    assert convert(data, "pace", strict=True).count(f"\n{count} ") == 1


REFUSED = {
    "rows padded with NA": (list(PADDED.itertuples(index=False)), "edge 0: <NA> cannot be a name"),
    "NA as a key": ({pd.NA: [1]}, "<NA> cannot be a name"),
    "NaT": ([(pd.NaT, 1)], "NaT cannot be a name"),
    "NaN of other types": ([(np.float32("nan"), Decimal("NaN"))], "NaN cannot be a name"),
    "NaN in a tuple": ([[(1, float("nan"))]], "NaN cannot be a name"),
    "iterators as names": (groupby(INCIDENCES, min), "cannot be a name"),
    "no dimension": (np.array(3), "it has 0 dimensions"),
    "three dimensions": (np.zeros((2, 2, 2)), "it has 3 dimensions"),
    "an edge of no dimension": ([np.array(3)], "edge 0: expected a collection"),
    "a sparse matrix": (sparse.csr_array(BITS), "from_incidence_matrix"),
    "a sparse matrix that is a dict": (sparse.dok_array(np.array(BITS)), "from_incidence_matrix"),
    "a sparse matrix as an edge": ([sparse.dia_array(np.array(BITS))], "edge 0: expected a collection"),
    "a structured array": (LONG.to_records(), "from_table"),
    "a file": (BytesIO(b"r(x)."), "its content as bytes"),
    "dataclasses": ([Incidence("r", "x")], "edge 0: expected a collection"),
    "degrees": (SQUARE.degree, "give the graph or hypergraph itself"),
    "the vertices of a grid": (GRID.nodes, "give the graph or hypergraph itself"),
    "the vertices of XGI": (xgi.Hypergraph(SCOPES).nodes, "give the graph or hypergraph itself"),
}


@pytest.mark.parametrize(("data", "message"), REFUSED.values(), ids=REFUSED)
def test_what_fits_no_form_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        solve(data)


@pytest.mark.parametrize("graph", [nx.DiGraph(SCOPES), nx.MultiDiGraph(SCOPES)])
def test_a_view_of_arcs_has_the_note_of_its_graph(graph):
    for view in (graph.edges, graph.in_edges, graph.edges(data=True)):
        with pytest.warns(InputNote, match="directions are left out"):
            assert solve(view, "fhd", strict=True).upper == 1.5


@pytest.mark.parametrize("make", [list, np.array, sparse.csr_matrix, sparse.dok_array, lambda rows: np.array(rows) > 0])
def test_from_an_incidence_matrix(make):
    matrix = make(np.array(BITS))
    assert from_incidence_matrix(matrix, vertex_names="xyz", edge_names=list("rst")) == EDGES
    assert from_incidence_matrix(matrix, edges="rows") == {0: {0, 2}, 1: {0, 1}, 2: {1, 2}}


def test_a_matrix_keeps_its_labels_and_loses_its_zeros():
    assert from_incidence_matrix(MATRIX) == from_incidence_matrix(MATRIX.T, edges="rows") == EDGES
    with pytest.warns(InputNote, match="vertices in no edge are left out: 1"):
        assert from_incidence_matrix(sparse.coo_array(([-1, 0], ([0, 1], [0, 0])))) == {0: {0}}


@pytest.mark.parametrize("neighbours", [GRID.adj, nx.to_dict_of_lists(GRID), {v: set(GRID[v]) for v in GRID}])
def test_from_adjacency(neighbours):
    assert from_adjacency(neighbours) == {edge: set(edge) for edge in GRID.edges}


@pytest.mark.parametrize(
    "table",
    [
        LONG,
        LONG.to_dict("list"),
        LONG.to_dict("records"),
        LONG.to_records(),
        list(LONG.itertuples()),
        [Incidence(*row) for row in INCIDENCES],
    ],
)
def test_from_a_table(table):
    assert from_table(table, edge="a", vertex="b") == EDGES


def test_every_function_takes_what_a_constructor_gives():
    edges = from_table([(v, w) for v in SQUARE for w in SQUARE[v]], edge=0, vertex=1)
    tree = solve(edges, strict=True).decomposition
    assert tree.edges == {v: set(SQUARE[v]) for v in SQUARE}
    assert check(tree, edges, strict=True) and check(tree, strict=True)
    assert stats(edges, strict=True).measures["edges"].value == 4
    assert "ghw = 1" in draw(edges, strict=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: from_incidence_matrix(7), "expected a matrix"),
        (lambda: from_incidence_matrix([1, 0]), "numbers as row 0"),
        (lambda: from_incidence_matrix([[1, 0], [1]]), "row 1 of the matrix has 1 entries"),
        (lambda: from_incidence_matrix([[1, "0"]]), "row 0, column 1: expected a number"),
        (lambda: from_incidence_matrix(PADDED), "row 0, column 2: expected a number"),
        (lambda: from_incidence_matrix(BITS, edges="both"), "'columns' or 'rows'"),
        (lambda: from_incidence_matrix(BITS, edge_names="rs"), "3 edges, but there are names for 2"),
        (lambda: from_incidence_matrix(BITS, vertex_names="xxy"), "two vertices have the name 'x'"),
        (lambda: from_adjacency(BITS), "expected a mapping"),
        (lambda: from_adjacency({1: 2}), "vertex 1: expected a collection"),
        (lambda: from_adjacency({1: [(2, 0.5)], 2: []}), "may be a neighbour with its weight"),
        (lambda: from_table(7, edge=0, vertex=1), "expected a DataFrame"),
        (lambda: from_table(LONG, edge="a", vertex="c"), "no column 'c'"),
        (lambda: from_table(LONG, edge="a", vertex="a"), "a column each"),
        (lambda: from_table(INCIDENCES, edge="index", vertex=1), "row 0: there is no column 'index'"),
        (lambda: from_table([("r", None)], edge=0, vertex=1), "row 0 has no value in the column 1"),
        (lambda: from_table({"a": [1], "b": []}, edge="a", vertex="b"), "has 1 rows, but 'b' has 0"),
    ],
)
def test_a_constructor_names_what_is_wrong(call, message):
    with pytest.raises(InputError, match=message):
        call()
