"""Hypergraphs as Python programs hold them, with any hashable values as names."""

import json
import os
import subprocess
import sys
from datetime import date
from fractions import Fraction
from io import StringIO

import networkx
import numpy
import pandas
import pytest
import xgi
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES

from refimpl import (
    Decomposition,
    InputError,
    InputNote,
    InputWarning,
    Node,
    candidate_decomposition,
    check,
    convert,
    draw,
    read_hypergraph,
    solve,
    stats,
)

PAIRS = [(1, 2), (2, 3), (1, 3)]
NAMED = dict(zip("rst", PAIRS, strict=True))
INCIDENCES = [(name, vertex) for name, edge in NAMED.items() for vertex in edge]


def table(*columns):
    return pandas.DataFrame(INCIDENCES, columns=columns)


TRIANGLES = {
    "mapping": (lambda: NAMED, "rst"),
    "items": (NAMED.items, "rst"),
    "list": (lambda: PAIRS, range(3)),
    "generator": (lambda: (iter(pair) for pair in PAIRS), range(3)),
    "set": (lambda: set(map(frozenset, PAIRS)), map(frozenset, PAIRS)),
    "array": (lambda: numpy.array(PAIRS), range(3)),
    "graph": (lambda: networkx.Graph(PAIRS), PAIRS),
    "edge view": (lambda: networkx.Graph(PAIRS).edges, PAIRS),
    "multigraph": (lambda: networkx.MultiGraph([*PAIRS, (1, 2)]), [(1, 2, 1), *((*pair, 0) for pair in PAIRS)]),
    "xgi": (lambda: xgi.Hypergraph(NAMED), "rst"),
    "xgi's edge view": (lambda: xgi.Hypergraph(NAMED).edges, "rst"),
    "edges with data": (lambda: networkx.Graph(PAIRS).edges(data="weight", default=9), range(3)),
    "table": (lambda: table("relation", "attribute"), "rst"),
    "table with more columns": (lambda: table("edges", "nodes").assign(weight=1), "rst"),
    "table of xgi": (lambda: xgi.to_bipartite_pandas_dataframe(xgi.Hypergraph(NAMED)), "rst"),
    "series": (lambda: table("e", "v").groupby("e")["v"].apply(set), "rst"),
    "matrix": (lambda: table("edge", "v").value_counts().unstack(fill_value=0), "rst"),
    "matrix by columns": (lambda: table("edge", "v").value_counts().unstack(fill_value=0).T > 0, "rst"),
}


@pytest.mark.parametrize(("make", "names"), TRIANGLES.values(), ids=TRIANGLES)
def test_every_function_takes_every_form(make, names):
    solution = solve(make(), "fhd")
    assert (solution.upper, solution.decomposition.root.bag) == (1.5, {1, 2, 3})
    assert set(solution.decomposition.homes) == set(names)
    assert check(solution.certificate, make()).decomposition == solution.decomposition
    assert check(solution.decomposition, make()).upper == 1.5
    assert check(make(), claim=2, kind="ghd").confirmed
    assert set(stats(make()).measures["fractional_cover_number"].witness["vertices"]) == {1, 2, 3}
    assert solve(convert(make(), "hyperbench").encode(), "fhd").upper == 1.5
    assert "fhw = 3/2" in draw(make(), kind="fhd")


def test_a_file_is_taken_too(tmp_path):
    (path := tmp_path / "q.txt").write_bytes("r(é,y),s(y,z),t(é,z).".encode("cp850"))
    assert solve(path, encoding="cp850").decomposition.root.bag == {"é", "y", "z"}
    assert stats(str(path), encoding="cp850").measures["vertices"].value == 3
    assert "ghw = 2" in draw(path, encoding="cp850")


def test_hypernetx():
    """It holds pandas back at an old version, so it is no dependency of the tests."""
    hypernetx = pytest.importorskip("hypernetx")
    assert solve(hypernetx.Hypergraph(NAMED)).decomposition.edges == {e: set(edge) for e, edge in NAMED.items()}


def test_no_library_is_imported():
    code = "import refimpl, sys; refimpl.solve([(1, 2)]); print({'networkx', 'pandas', 'xgi'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


class Anonymous:
    pass


atoms = st.one_of(st.integers(0, 3), st.sampled_from(["0", "1", "1 (int)", "(0, 1)", "None", b"1", 0.5]))
values = st.one_of(atoms, st.tuples(atoms, atoms), st.frozensets(atoms, max_size=2), st.builds(Anonymous))


@given(names=st.lists(values, min_size=4, max_size=7, unique=True))
def test_different_values_stay_different(names):
    cycle = {name: {name, names[i - 1]} for i, name in enumerate(names)}
    solution = solve(cycle)
    written = json.loads(solution.certificate)["hypergraph"]["edges"]
    assert len(written) == len(set().union(*written.values())) == len(names)
    assert solution.upper == 2 and solution.decomposition.edges == cycle
    assert all(cycle[name] <= home.bag for name, home in solution.decomposition.homes.items())
    assert all(name in written for name in names if isinstance(name, str))
    assert check(solution) and check(solution, dict(reversed(cycle.items())))
    assert check(solution.decomposition, kind="ghd")


def test_the_number_1_is_not_the_string():
    path = [(1, 2), (2, 3), (3, "1")]
    assert json.loads(solve(path).certificate)["hypergraph"]["edges"]["0"] == ["1 (int)", "2"]
    assert solve(path).upper == 1
    report = check(Decomposition((Node(0, None, {"1", 2}, {0: 1}),)), [(1, 2)])
    assert [(each.rule, each.vertex) for each in report.violations if each.rule == "unknown-vertex"] == [
        ("unknown-vertex", "1")
    ]


def test_the_certificate_is_the_same_in_every_run():
    code = """if True:
        import refimpl
        class Plain: pass
        a, b, c, d = frozenset("xyz"), ("u", frozenset("pq")), Plain(), Plain()
        print(refimpl.solve([{a, b}, [b, c], [c, d], [d, a]]).certificate)
        print(refimpl.solve({frozenset(pair) for pair in ["ab", "bc", "cd", "da"]}).certificate)"""
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(outputs) == 1


def test_results_come_back_in_the_callers_values():
    x, y, z = date(2020, 1, 1), (1, "a"), 7
    edges = {(0,): [x, y], 1: [y, z]}
    wide = Decomposition((Node(0, None, {x, y, z}, {(0,): 1, 1: 1}),))
    report = check(wide, edges, optimal=True)
    assert report.decomposition == wide and {node.bag for node in report.narrower.nodes} == {
        frozenset(edge) for edge in edges.values()
    }
    short = check(Decomposition((Node(0, None, {x, y}, {1: 1}),)), edges)
    assert {("edge-home", 1), ("bag-cover", x)} <= {(v.rule, v.edge or v.vertex) for v in short.violations}
    assert stats(edges).measures["acyclic"].witness["parents"] in ({(0,): 1}, {1: (0,)})
    assert candidate_decomposition(edges, [[x, y], [y, z]]).homes[1].bag == {y, z}


def test_a_picture_marks_the_vertex_of_a_violation_whatever_its_type():
    numbers = draw(Decomposition((Node(0, None, {1, 2, 3}, {0: 1}),)), [(1, 2), (2, 3)])
    assert numbers == draw(Decomposition((Node(0, None, set("123"), {"0": 1}),)), {"0": ["1", "2"], "1": ["2", "3"]})


def test_hif_keeps_integers():
    document = json.loads(convert({0: [1, "1"], "0": [1]}, "hif"))
    assert xgi.from_hif_dict(document).edges.members(dtype=dict) == {0: {1, "1"}, "0": {1}}


def test_a_solution_is_checked_and_converted():
    solution = solve(PAIRS, "fhd")
    assert check(solution).lower == check(solution, PAIRS).upper == Fraction(3, 2)
    assert check(solution, PAIRS[:2]).violations[0].edge == "2"
    assert check(solution, width=1).violations[0].rule == "width"
    assert check(convert(solution, "fhtd").encode(), convert(solution, "pace").encode()).upper == 1.5
    assert convert(solution, "gml") == convert(solution.decomposition, "gml")


def test_a_solution_is_checked_against_its_file():
    solution = solve(read_hypergraph(EXAMPLES / "h0.hg"))
    assert check(solution, EXAMPLES / "h0.hg") and not check(solution, EXAMPLES / "triangle.hg")


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (networkx.Graph({1: [2], 3: []}), "vertices in no edge are left out: 3"),
        (networkx.DiGraph(PAIRS), "directions are left out"),
        (xgi.DiHypergraph([([1], [2, 3])]), "directions are left out"),
        (pandas.DataFrame({"r": [1, 0]}).rename_axis(columns="edge"), "vertices in no edge are left out: 1"),
    ],
)
def test_what_is_left_out_is_noted(data, note):
    with pytest.warns(InputNote, match=note):
        assert solve(data, strict=True).status == "optimal"


@pytest.mark.parametrize(
    ("data", "doubt", "width"),
    [
        (table("source", "target"), "the column 'source' is read as edges", 2),
        (pandas.DataFrame([[1, 0, 1], [1, 1, 0], [0, 1, 1]]), "rows of the matrix are read as vertices", 2),
        (numpy.array([[1, 0, 1], [1, 1, 0], [0, 1, 1]]), "from_incidence_matrix", 1),
        (table("a", "Node")[["Node", "a"]], "the column 'a' is read as edges", 2),
        ({"edges": NAMED}, "edge 'edges' is a mapping", 1),
        (networkx.cycle_graph(4).adj, "edge 0 is a mapping", 1),
        (networkx.to_dict_of_lists(networkx.cycle_graph(4)), "if these are the neighbours in a graph", 1),
        (b"relation,attribute\nr,x\nr,y\ns,x\ns,y\n", "line 1: these headings are read as an edge", 2),
        (list(NAMED.items()), "if it is a name and an edge", 1),
    ],
)
def test_two_readings_draw_a_warning(data, doubt, width):
    with pytest.warns(InputWarning, match=doubt):
        assert solve(data).upper == width
    with pytest.raises(InputError, match=doubt):
        solve(data, strict=True)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (7, "expected a hypergraph, not a int"),
        (StringIO("r(x)."), "expected a hypergraph, not a StringIO"),
        ("r(x,y), s(y,z).", "a string is taken as a path"),
        ("SELECT * FROM r, s", "a string is taken as a path"),
        ([1, 2], "edge 0: expected a collection of vertex names, not 1"),
        (["xy"], "edge 0: expected a collection"),
        ({"r": [[1]]}, "edge 'r': a vertex must be hashable"),
        ([{"edge": 1, "vertex": 2}], "edge 0 is a mapping"),
        ([[1, float("nan")]], "NaN cannot be a name"),
        (pandas.Series([[1], [2]], index=["r", "r"]), "two edges have the name 'r'"),
        (pandas.DataFrame([[1, 1, 0]], columns=list("rrs")).rename_axis("vertex"), "two edges have the name 'r'"),
        (pandas.DataFrame({"edge": ["r", "r"], "vertex": [1, None]}), "row 1 has no value in the column 'vertex'"),
        (pandas.DataFrame({"edge": ["r"], "vertices": [[1, 2]]}), "row 0 must hold one edge and one vertex"),
        (table("a", "b").assign(c=2), "expected one column called 'edge'"),
    ],
)
def test_what_is_no_hypergraph_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        solve(data)
