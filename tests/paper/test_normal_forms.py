"""Normal forms, critical paths and the union-of-intersections tree, on the paper's figures."""

from decompositions import broken_rules, can_grow, ghd_of
from hypothesis import given
from support import example, hypergraphs, true_width

from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.intersection_tree import union_of_intersections_tree, value
from refimpl.paper.normal_forms import bag_maximal, bag_maximal_normal_form, critical_path
from refimpl.paper.vc import hypertree_decomposition

H0 = Hypergraph.of(example("h0"))


SPINE = [(None, [3, 6, 7, 9, 10], [2, 6]), (0, [3, 7, 8, 9, 10], [3, 7]), (1, [1, 2, 3, 8, 9, 10], [2, 8])]
FIGURE_A = ghd_of(*SPINE, (0, [3, 6, 9, 10], [3, 5]), (3, [3, 4, 5, 6, 9, 10], [3, 5]))
FIGURE_B = ghd_of(*SPINE, (0, [3, 4, 5, 6, 9, 10], [3, 5]))


def test_the_figures_of_h0():
    assert [broken_rules(H0, "ghd", figure) for figure in (FIGURE_A, FIGURE_B)] == [set(), set()]
    assert broken_rules(H0, "hd", FIGURE_B) == {"special-condition"}
    assert can_grow(H0, FIGURE_A) and not can_grow(H0, FIGURE_B)
    assert bag_maximal(H0, FIGURE_A).nodes[3].bag == FIGURE_B.nodes[3].bag
    assert {node.bag for node in bag_maximal_normal_form(H0, FIGURE_A).nodes} == {node.bag for node in FIGURE_B.nodes}
    path = critical_path(FIGURE_B, 0, H0.edges["e2"])
    tree = union_of_intersections_tree("e2", [list(node.cover) for node in path[1:]])
    assert [node.id for node in path] == [0, 1, 2]
    assert list(tree.leaves()) == [("e2", "e3"), ("e2", "e7")]
    assert value(H0, tree.leaves()) == {"v3", "v9"}


def test_the_hd_of_h0_lists_one_vertex_too_many():
    root, right = (None, [1, 2, 3, 6, 7, 9, 10], [1, 2, 6]), (0, [1, 7, 8, 9, 10], [7, 8])
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 7, 9, 10], [3, 5]), right)) == {"bag-cover"}
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 9, 10], [3, 5]), right)) == set()


@given(hypergraphs)
def test_whole_edges_give_an_hd(edges):
    hypergraph, width = Hypergraph.of(edges), true_width(edges, "hd")
    found = hypertree_decomposition(hypergraph, int(width))
    assert not broken_rules(hypergraph, "hd", found) and found.width == width
