"""A decomposition as a tree that a program can walk."""

import json
import sys
from fractions import Fraction

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, ROOT, SHARED, example, hypergraphs, named, run

from refimpl import Decomposition, InputError, Node, check, convert, solve


@given(edges=hypergraphs, kind=st.sampled_from(KINDS))
def test_the_parts_of_a_tree_fit_together(edges, kind):
    tree = solve(edges, kind).decomposition
    graph = tree.to_networkx()
    assert networkx.is_arborescence(graph) and set(graph) == set(tree.nodes) and graph.in_degree(tree.root) == 0
    for node in tree.nodes:
        assert set(tree.children(node)) == set(tree.children(node.id)) == {n for n in tree.nodes if n.parent == node.id}
        assert set(graph.successors(node)) == set(tree.children(node)) and graph.nodes[node]["bag"] == node.bag
    assert tree.homes.keys() == edges.keys()
    for name, home in tree.homes.items():
        users = [node for node in tree.nodes if set(edges[name]) <= node.bag and node.cover.get(name)]
        assert set(edges[name]) <= home.bag and (home in users or not users)


@given(edges=hypergraphs)
def test_elimination_stays_within_the_bags(edges):
    tree = solve(edges).decomposition
    order, cliques = tree.elimination_order(), [set(edge) for edge in edges.values()]
    assert sorted(order) == sorted(set().union(*cliques))
    for vertex in order:
        bag = set().union(*(clique for clique in cliques if vertex in clique))
        assert any(bag <= node.bag for node in tree.nodes)
        cliques = [clique for clique in cliques if vertex not in clique] + [bag - {vertex}]


def test_a_relation_that_no_cover_uses_has_a_home():
    if not (path := next(SHARED.glob("hyperbench/hypergraphs/job-26a*"), None)):
        pytest.skip("HyperBench is not at ../shared/data")
    tree = solve(path).decomposition
    assert tree.homes.keys() == tree.edges.keys() > {edge for node in tree.nodes for edge in node.cover}


def test_it_prints_as_the_command_does():
    tree = solve(example("h0")).decomposition
    assert run("solve", EXAMPLES / "h0.hg")[1].endswith(f"\n\n{tree}\n") and len(tree.nodes) > 2
    assert str(tree.root) == str(tree).splitlines()[0]


def test_a_deep_tree_prints_whole_in_lines_of_bounded_length():
    path = Decomposition(tuple(Node(i, i - 1 if i else None, frozenset({i}), {i: 1}) for i in range(500)))
    lines = str(path).splitlines()
    assert len(lines) == 500 and lines[-1] == " " * 117 + "`- (depth 499) {499} covered by edge 499"


def test_the_command_gives_the_whole_tree_on_request():
    text = convert(edges := named((i, i + 1) for i in range(60)), "hyperbench")
    assert run("solve", "--tree", stdin=text)[1].count("covered by") == 60
    assert "decomposition" not in json.loads(run("solve", "--json", stdin=text)[1])
    tree = json.loads(run("solve", "--json", "--tree", stdin=text)[1])["decomposition"]
    nodes = {node["id"]: Node(**node) for node in tree["nodes"]}
    assert check(Decomposition(tuple(nodes.values())), edges).upper == 1
    assert {edge: set(nodes[home].bag) for edge, home in tree["homes"].items()} == {e: set(edges[e]) for e in edges}


@pytest.mark.parametrize(("shares", "width"), [((0.5, 0.5, 0.5), "3/2"), ((1, 1, 0), 2), ((0.1, 0.9, 1), 2)])
def test_weights_may_be_floats_or_integers(shares, width):
    tree = Decomposition((Node(0, None, {"x", "y", "z"}, dict(zip("rst", shares, strict=True))),))
    assert tree.width == check(tree, example("triangle")).upper == Fraction(width)
    assert isinstance(tree.width, Fraction) and {tree.root} == set(tree.nodes)


@pytest.mark.parametrize("name", ["log-k.txt", "balancedgo.txt"])
def test_a_report_has_the_tree_of_a_solvers_file(name, recwarn):
    report = check(ROOT / "tests/commands/check/solvers" / name, EXAMPLES / "h0.hg")
    assert report.decomposition.width == report.upper and report.decomposition.homes.keys() == example("h0").keys()


def test_a_report_has_a_tree_only_if_a_valid_one_was_given():
    certificate = json.loads((EXAMPLES / "h0.ghd.json").read_bytes())
    assert check(EXAMPLES / "h0.ghd.json").decomposition.width == 2
    assert check(EXAMPLES / "h0.ghd.json", width=1).decomposition is None
    assert check(json.dumps(certificate | {"upper": None}).encode()).decomposition is None
    assert check(example("h0"), claim=2, kind="ghd").decomposition is None


def test_what_a_tree_cannot_tell_is_an_error(monkeypatch):
    nodes = Node(0, None, frozenset("x"), {}), Node(1, None, frozenset("y"), {})
    with pytest.raises(InputError, match="has 2"):
        _ = Decomposition(nodes).root
    with pytest.raises(InputError, match="needs the hypergraph"):
        _ = Decomposition(nodes).homes
    with pytest.raises(InputError, match="'r' has no home"):
        _ = Decomposition(nodes, {"r": frozenset("xy")}).homes
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        Decomposition(nodes).to_networkx()


def test_a_solution_is_true_but_warns_if_it_is_no_yes(recwarn):
    assert solve(example("h0")) and solve(example("h0"), width=2) and not recwarn
    for options, status in [({}, "no"), ({"timeout": 0}, "unknown")]:
        with pytest.warns(UserWarning, match=f"always true, but this one has the status '{status}'") as caught:
            assert solve(example("h0"), "hd", width=2, **options)
        assert caught[0].filename == __file__


def test_edges_that_have_numbers_as_names_cannot_be_taken_for_weights():
    triangle = [(1, 2), (2, 3), (1, 3)]
    assert (
        str(solve(triangle, "fhd").decomposition) == "{1, 2, 3} covered by 1/2 of edge 0, 1/2 of edge 1, 1/2 of edge 2"
    )
    assert str(solve(triangle[:1]).decomposition) == "{1, 2} covered by edge 0"


def test_the_home_of_an_edge_of_a_graph_is_found_from_either_end():
    homes = solve(networkx.cycle_graph(4)).decomposition.homes
    assert homes[1, 0] is homes[0, 1] is homes.get((1, 0)) and (1, 0) in homes and len(homes) == 4
    assert (0, 2) not in homes and ("b", "a") not in solve({("a", "b"): ["x"]}, allow="object").decomposition.homes
    assert solve(networkx.MultiGraph([(0, 1), (0, 1)])).decomposition.homes[1, 0, 1].bag == {0, 1}
