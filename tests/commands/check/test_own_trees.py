"""Decompositions that a caller holds in Python: bare bags, and trees of networkx."""

import networkx as nx
import pytest
from networkx.algorithms.approximation import treewidth_min_degree
from support import KINDS, example

from refimpl import Decomposition, InputError, InputNote, Node, check, convert, draw, solve

pytestmark = pytest.mark.filterwarnings("ignore:.*(it has no covers|its numbers are read|in no edge):refimpl.InputNote")
PENTAGON = nx.cycle_graph(5)
BAGS = Decomposition((Node(0, None, {0, 1, 2}), Node(1, 0, {0, 2, 3}), Node(2, 1, {0, 3, 4})))


@pytest.mark.parametrize("kind", [None, "td", "ghd", "fhd"])
def test_bare_bags_are_judged_as_in_a_file(kind):
    report, from_file = (
        check(source, PENTAGON, kind=kind) for source in (BAGS, convert(BAGS, "td", PENTAGON).encode())
    )
    assert (report.kind, report.upper) == (from_file.kind, from_file.upper) == (kind or "td", 2)


def test_the_caller_hears_that_covers_were_added():
    with pytest.warns(InputNote, match="each bag gets a least one"):
        assert check(BAGS, PENTAGON, kind="ghd", optimal=True).optimal
    with pytest.raises(InputError, match="cannot be checked as hd"):
        check(BAGS, PENTAGON, kind="hd")


def test_one_cover_that_is_missing_is_a_violation():
    tree = Decomposition((Node(0, None, {0, 1, 2}, {(0, 1): 1, (1, 2): 1}), *BAGS.nodes[1:]))
    assert {each.rule for each in check(tree, PENTAGON).violations} == {"bag-cover"}


def test_the_trees_of_networkx():
    graph = nx.petersen_graph()
    graph.add_node("alone")
    width, tree = found = treewidth_min_degree(graph)
    assert check(tree, graph).upper == check(found, graph).upper == width
    assert check(nx.junction_tree(PENTAGON), PENTAGON, kind="fhd").upper == 2
    assert "\ns td 7 5 10\n" in convert(tree, "td", graph) and draw(tree, graph).startswith("<svg")
    with pytest.raises(InputError, match="comes with the width 3"):
        check((3, tree), graph)
    with pytest.raises(InputError, match="a tree whose nodes are bags"):
        check(graph, graph)


@pytest.mark.parametrize(
    ("arcs", "rule"),
    [([(0, 1), (1, 2), (2, 0)], "tree-cycle"), ([(0, 1)], "tree-root"), ([(0, 2), (2, 1)], "connectedness")],
)
def test_a_graph_that_is_no_decomposition(arcs, rule):
    bags = [frozenset(node.bag) for node in BAGS.nodes]
    graph = nx.Graph([(bags[u], bags[v]) for u, v in arcs])
    graph.add_nodes_from(bags)
    assert rule in {each.rule for each in check(graph, PENTAGON).violations}


@pytest.mark.parametrize("kind", KINDS)
def test_our_own_tree_comes_back(kind):
    tree = solve(example("h0"), kind).decomposition
    graph = tree.to_networkx()
    for form in (graph, nx.convert_node_labels_to_integers(graph)):
        assert check(form, example("h0"), kind=kind).upper == tree.width
    assert set(check(graph, example("h0"), kind=kind).decomposition.nodes) == set(tree.nodes)
    graph.nodes[tree.root]["cover"] = {}
    assert not check(graph, example("h0"), kind=kind)


def test_covers_that_are_given_but_empty_do_not_turn_a_width_into_treewidth():
    emptied = BAGS.with_covers(lambda _: {})
    for kind in (None, "hd"):
        assert {each.rule for each in check(emptied, PENTAGON, kind=kind).violations} == {"bag-cover"}
    assert check(emptied, PENTAGON, kind="ghd").upper == 2


@pytest.mark.parametrize("alone", [1, 9, "lone one"])
def test_a_vertex_in_no_edge_is_not_written(alone):
    graph = nx.path_graph([10, 20, 30])
    graph.add_node(alone)
    assert check(convert(treewidth_min_degree(graph)[1], "td", graph).encode(), graph).upper == 1
