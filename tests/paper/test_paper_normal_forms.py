"""Normal forms and critical paths."""

import pytest
from decompositions import broken_rules, can_grow, ghd_of, random_ghds
from hypothesis import given
from paper_support import H0, fewer_cases, graph

from refimpl.paper.normal_forms import (
    bag_maximal,
    bag_maximal_normal_form,
    component_normal_form,
    critical_path,
    is_component_normal,
)

SPINE = [(None, [3, 6, 7, 9, 10], [2, 6]), (0, [3, 7, 8, 9, 10], [3, 7]), (1, [1, 2, 3, 8, 9, 10], [2, 8])]
FIGURE_A = ghd_of(*SPINE, (0, [3, 6, 9, 10], [3, 5]), (3, [3, 4, 5, 6, 9, 10], [3, 5]))
FIGURE_B = ghd_of(*SPINE, (0, [3, 4, 5, 6, 9, 10], [3, 5]))


def test_a_subtree_with_two_components_is_split():
    star = graph([(0, 1), (0, 2), (0, 3)])
    together = ghd_of((None, [0, 1], [0]), (0, [0, 1, 2, 3], [0, 1, 2]))
    apart = ghd_of((None, [0, 1], [0]), (0, [0, 1, 2], [0, 1, 2]), (0, [0, 1, 3], [0, 1, 2]))
    assert component_normal_form(star, together) == apart
    assert is_component_normal(star, apart) and not is_component_normal(star, together)


def test_a_vertex_spreads_as_far_as_it_is_covered():
    path = graph([(0, 1), (1, 2)])
    found = bag_maximal(path, ghd_of((None, [1], [0]), (0, [1], [0]), (1, [0, 1], [0]), (2, [1, 2], [1])))
    assert found == ghd_of((None, [0, 1], [0]), (0, [0, 1], [0]), (1, [0, 1], [0]), (2, [1, 2], [1]))


def test_critical_paths_run_up_and_down():
    assert [node.id for node in critical_path(FIGURE_B, 0, H0.edges["e2"])] == [0, 1, 2]
    assert [node.id for node in critical_path(FIGURE_B, 2, H0.edges["e4"])] == [2, 1, 0, 3]
    assert [node.id for node in critical_path(FIGURE_B, 1, FIGURE_B.nodes[1].bag)] == [1]
    with pytest.raises(ValueError, match=r"^no bag includes the edge$"):
        critical_path(FIGURE_B, 0, frozenset({"v1", "v4"}))


def test_both_normal_forms_can_take_four_rounds():
    hypergraph = graph([(0, 1), (0, 2), (1, 3), (3, 4), (4, 5), (3, 2)])
    start = current = ghd_of(
        (1, [0, 2, 3], [1, 5]),
        (3, [0, 1, 3], [0, 2, 3]),
        (None, [4, 5], [0, 3, 4, 5]),
        (4, [1, 3], [2, 3]),
        (5, [3, 4], [2, 3]),
        (2, [4], [4]),
    )
    for _ in range(4):
        assert can_grow(hypergraph, current) and not broken_rules(hypergraph, "ghd", current)
        current = component_normal_form(hypergraph, bag_maximal(hypergraph, current))
    assert bag_maximal_normal_form(hypergraph, start) == current and not can_grow(hypergraph, current)


def test_the_figures_of_h0():
    assert [broken_rules(H0, "ghd", figure) for figure in (FIGURE_A, FIGURE_B)] == [set(), set()]
    assert broken_rules(H0, "hd", FIGURE_B) == {"special-condition"}
    assert can_grow(H0, FIGURE_A) and not can_grow(H0, FIGURE_B)
    assert bag_maximal(H0, FIGURE_A).nodes[3].bag == FIGURE_B.nodes[3].bag
    assert {node.bag for node in bag_maximal_normal_form(H0, FIGURE_A).nodes} == {node.bag for node in FIGURE_B.nodes}


def test_the_hd_of_h0_lists_one_vertex_too_many():
    root, right = (None, [1, 2, 3, 6, 7, 9, 10], [1, 2, 6]), (0, [1, 7, 8, 9, 10], [7, 8])
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 7, 9, 10], [3, 5]), right)) == {"bag-cover"}
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 9, 10], [3, 5]), right)) == set()


@fewer_cases
@given(random_ghds())
def test_any_ghd_reaches_both_normal_forms(case):
    hypergraph, start = case
    found = bag_maximal_normal_form(hypergraph, start)
    assert is_component_normal(hypergraph, found) and not can_grow(hypergraph, found)
    assert not broken_rules(hypergraph, "ghd", found) and found.width <= start.width
