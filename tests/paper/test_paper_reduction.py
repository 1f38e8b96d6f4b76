"""The reduction from 3SAT, and both ways between models and decompositions."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from decompositions import broken_rules
from paper_support import is_frozen
from support import ROOT

from refimpl import read_hypergraph
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.formula import Formula
from refimpl.paper.reduction import (
    LEGEND,
    Layout,
    complementary_pairs,
    decomposition_from,
    layout_of,
    long_path,
    model_from,
    reduction,
)

WORKED_EXAMPLE = Formula(3, ((1, -2, 3), (-1, 2, -3)))
SECOND_NOT_FIRST = Formula(2, ((2, 2, 2), (-1, -1, -1)))
ITS_MODEL = {1: False, 2: True}


def test_the_worked_example_is_the_stored_one():
    stored = read_hypergraph(ROOT / "certificates/reduction/satisfiable.hg")
    assert reduction(WORKED_EXAMPLE).edges == {name: set(edge) for name, edge in stored.items()}


def test_the_legend_shows_names_that_occur():
    hypergraph = reduction(WORKED_EXAMPLE)
    shown = re.findall(r"\b[a-z]\w*\d\w*", LEGEND.replace("_i_j_k", "_1_2_3"))
    assert len(shown) > 10 and set(shown) <= {*hypergraph.edges, *hypergraph.vertices}


@pytest.mark.parametrize("formula", [WORKED_EXAMPLE, Formula(1, ((1, 1, 1),) * 3)])
def test_the_size_is_known_beforehand(formula):
    hypergraph, layout = reduction(formula), layout_of(formula)
    assert layout.size == (len(hypergraph.vertices), len(hypergraph.edges), sum(map(len, hypergraph.edges.values())))
    assert is_frozen(layout)


def test_complementary_edges_share_s_between_them():
    """Each gadget has 3 · 3 pairs, each literal on the long path has one, and so has each end."""
    hypergraph, layout = reduction(WORKED_EXAMPLE), Layout(3, 2)
    pairs = list(complementary_pairs(hypergraph, layout.s))
    assert len(pairs) == 2 * 9 + 17 * 3 + 2
    assert {("a1b1M1", "c2d2M2"), ("e0_2_1_3", "e1_2_1_3"), ("e0_max", "e1_max")} <= set(pairs)


def test_a_model_gives_the_ghd_of_the_table():
    found = decomposition_from(WORKED_EXAMPLE, {1: True, 2: False, 3: False})
    assert found.width == 2 and not broken_rules(reduction(WORKED_EXAMPLE), "ghd", found)
    assert [node.parent for node in found.nodes] == [None, *range(3 + 1 + 17 + 1 + 3 - 1)]
    layout = Layout(3, 2)
    assert found.nodes[5].cover == {"e0_1_2_3": 1, "e1_1_2_3": 1}
    assert found.nodes[5].bag == layout.s | layout.path_edge((1, 2)) | {"y1", "yp2", "yp3", "z1", "z2"}


def test_the_long_path_joins_the_middles_of_the_gadgets():
    found = decomposition_from(SECOND_NOT_FIRST, ITS_MODEL)
    assert long_path(layout_of(SECOND_NOT_FIRST), found) == list(found.nodes[1:-1])


def test_a_bag_with_only_the_middle_clique_does_not_end_the_long_path():
    nodes = decomposition_from(SECOND_NOT_FIRST, ITS_MODEL).nodes
    leaf = Node(len(nodes), 1, frozenset({"b1", "b2", "c1", "c2"}), nodes[1].cover)
    assert long_path(layout_of(SECOND_NOT_FIRST), Decomposition((leaf, *nodes))) == list(nodes[1:-1])


@pytest.mark.parametrize("model", [{1: True, 2: True, 3: False}, {1: False, 2: False, 3: True}])
def test_a_model_comes_back_from_its_decomposition(model):
    assert model_from(WORKED_EXAMPLE, decomposition_from(WORKED_EXAMPLE, model)) == model


def test_the_first_round_need_not_hold_a_model():
    """The first clause does not mind y1, so its bag at (1,1) may keep it."""
    nodes = list(decomposition_from(SECOND_NOT_FIRST, ITS_MODEL).nodes)
    assert "e0_1_1_1" in nodes[4].cover
    nodes[4] = replace(nodes[4], bag=nodes[4].bag | {"y1"})
    changed = Decomposition(tuple(nodes))
    assert not broken_rules(reduction(SECOND_NOT_FIRST), "ghd", changed)
    assert model_from(SECOND_NOT_FIRST, changed) == ITS_MODEL


def model_along(clauses, rows):
    """Every clause is (1, -1, 2). Each position of the long path has a row: its part of Y and Y', and its literal."""
    formula = Formula(2, ((1, -1, 2),) * clauses)
    nodes, positions = list(decomposition_from(formula, {1: False, 2: False}).nodes), layout_of(formula).positions
    for u, ((i, j), (held, k)) in enumerate(zip(positions[:-1], rows, strict=True), 4):
        bag = nodes[u].bag - {"yp1", "yp2"} | set(held.split())
        nodes[u] = replace(nodes[u], bag=bag, cover={f"e{side}_{i}_{j}_{k}": Fraction(1) for side in (0, 1)})
    nodes[3] = replace(nodes[3], bag=nodes[3].bag - {"yp1", "yp2"})
    changed = Decomposition(tuple(nodes))
    assert not broken_rules(reduction(formula), "ghd", changed)
    return model_from(formula, changed)


FIRST, *CHANGES, LAST = ("y1 y2", 1), ("y1 yp1 y2", 3), ("yp1 y2", 2), ("yp1 y2 yp2", 2), ("yp1 yp2", 2)


def test_only_one_round_need_be_steady():
    """Y and Y' change 2n times, as often as they can."""
    assert model_along(1, [FIRST, *CHANGES, LAST, LAST]) == {1: False, 2: False}
    assert model_along(1, [FIRST, FIRST, *CHANGES, LAST]) == {1: True, 2: True}


def test_a_round_starts_at_the_first_clause():
    assert model_along(2, [*[FIRST] * 3, *CHANGES, *[LAST] * 7]) == {1: True, 2: True}
