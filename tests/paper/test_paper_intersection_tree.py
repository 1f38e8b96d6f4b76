"""The union-of-intersections tree."""

from itertools import product

from paper_support import H0, is_frozen

from refimpl.model.derived import union
from refimpl.paper.intersection_tree import Tree, small_and_full, union_of_intersections_tree, value


def test_the_tree_in_the_example_on_h0():
    tree = union_of_intersections_tree("e2", [["e3", "e7"], ["e2", "e8"]])
    assert tree == Tree(("e2",), (Tree(("e2", "e3")), Tree(("e2", "e7")))) and is_frozen(tree)
    assert value(H0, tree.leaves()) == {"v3", "v9"}


def test_a_leaf_branches_only_on_a_cover_that_misses_its_label():
    tree = union_of_intersections_tree("e", [["a", "b"], ["a", "c"], ["e", "d"]])
    assert ["".join(label) for label in tree.leaves()] == ["ea", "eba", "ebc"]
    assert small_and_full(tree, 2) == ([("e", "a")], [("e", "b", "a"), ("e", "b", "c")])


def test_the_leaves_multiply_out_the_intersection():
    for covers in product([["e1", "e3"], ["e2", "e6"], ["e3", "e7"], ["e5"]], repeat=3):
        unions = [union(H0.edges[name] for name in cover) for cover in covers]
        assert value(H0, union_of_intersections_tree("e2", covers).leaves()) == H0.edges["e2"].intersection(*unions)
