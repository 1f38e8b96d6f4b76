"""Where the paper's proof of `thm:npcomp` must not be followed to the letter."""

from dataclasses import replace
from fractions import Fraction

from decompositions import broken_rules
from evidence import Statement, is_refuted
from symbolic import Weights

from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.formula import Formula
from refimpl.paper.reduction import clique, complementary_pairs, decomposition_from, layout_of, reduction

WORKED_EXAMPLE = Formula(3, ((1, -2, 3), (-1, 2, -3)))
MODEL = {1: True, 2: False, 3: False}


def test_the_lemma_as_worded_is_false():
    hypergraph, layout = reduction(WORKED_EXAMPLE), layout_of(WORKED_EXAMPLE)
    weights, pairs = Weights(hypergraph, 2), list(complementary_pairs(hypergraph, layout.s))
    premises = [*weights.premises, weights.covers(layout.core)]
    false = [(e, f) for e, f in pairs if is_refuted(Statement(premises, weights.gamma[e] == weights.gamma[f]))]
    assert (len(pairs), len(false)) == (71, 18)
    assert all("M" in e and "M" in f for e, f in false) and ("a1b1M1", "b2c2M2") in false


def test_the_papers_own_table_is_a_counterexample():
    u_a = decomposition_from(WORKED_EXAMPLE, MODEL).nodes[2]
    assert layout_of(WORKED_EXAMPLE).core <= u_a.bag and u_a.cover == {"a1b1M1": 1, "a2b2M2": 1}


def test_u_a_need_not_hold_the_core():
    """Claim E takes that for granted. Move a2 from the table's u_A to a new leaf, which is then the only u_A."""
    hypergraph, nodes = reduction(WORKED_EXAMPLE), list(decomposition_from(WORKED_EXAMPLE, MODEL).nodes)
    nodes[2] = replace(nodes[2], bag=nodes[2].bag - {"a2"})
    cover = dict.fromkeys(["a1b1M1", "a2b2M2"], Fraction(1))
    leaf = Node(len(nodes), nodes[2].id, hypergraph.edges["a2b2M2"] | {"a1", "b1"}, cover)
    changed = Decomposition((*nodes, leaf))
    assert changed.width == 2 and not broken_rules(hypergraph, "ghd", changed)
    assert [node for node in changed.nodes if clique("ab", "") <= node.bag] == [leaf] and "z1" not in leaf.bag
