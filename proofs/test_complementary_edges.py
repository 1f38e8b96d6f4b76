"""`lem:compl_edge` is false as worded. It holds for the total weight on the edges with one trace on S."""

from fractions import Fraction
from itertools import product

import pytest
import z3
from evidence import Claim, Statement, is_refuted, prove, sampled
from hypothesis import strategies as st
from symbolic import SIZES, Weights, reduction_weights

from refimpl.model.formula import Formula
from refimpl.paper.reduction import complementary_pairs, decomposition_from, layout_of, reduction

WORKED_EXAMPLE = Formula(3, ((1, -2, 3), (-1, 2, -3)))


def test_the_lemma_as_worded_is_false():
    hypergraph, layout = reduction(WORKED_EXAMPLE), layout_of(WORKED_EXAMPLE)
    weights, pairs = Weights.of(hypergraph, 2), list(complementary_pairs(hypergraph, layout.s))
    premises = [*weights.premises, weights.covers(layout.core)]
    false = [(e, f) for e, f in pairs if is_refuted(Statement(premises, weights.gamma[e] == weights.gamma[f]))]
    assert (len(pairs), len(false)) == (71, 18)
    assert all("M" in e and "M" in f for e, f in false) and ("a1b1M1", "b2c2M2") in false


def test_the_papers_own_table_is_a_counterexample():
    u_a = decomposition_from(WORKED_EXAMPLE, {1: True, 2: False, 3: False}).nodes[2]
    assert layout_of(WORKED_EXAMPLE).core <= u_a.bag and u_a.cover == {"a1b1M1": 1, "a2b2M2": 1}


def corrected(weights):
    s, by_trace = weights.layout.s, {}
    for name, edge in weights.edges.items():
        by_trace.setdefault(s.intersection(edge), []).append(name)
    idle = weights.total(by_trace.pop(frozenset())) == 0
    equal = [weights.total(names) == weights.total(by_trace[s - trace]) for trace, names in by_trace.items()]
    return Statement(weights.covering(weights.layout.core), z3.And(idle, *equal))


@pytest.mark.parametrize(("n", "m"), SIZES)
def test_complementary_traces_have_equal_weight_and_other_edges_none(n, m):
    prove(corrected(reduction_weights(n, m)), twin=corrected(reduction_weights(n, m, Fraction(201, 100))))


@st.composite
def formulas(draw):
    n, m = draw(st.sampled_from(SIZES))
    literals = st.sampled_from(reduction_weights(n, m).possible)
    return Formula(n, tuple(draw(st.tuples(literals, literals, literals)) for _ in range(m)))


@sampled(formulas(), WORKED_EXAMPLE, count=20)
def test_the_symbolic_hypergraph_is_the_real_one(formula):
    weights = reduction_weights(formula.variables, len(formula.clauses))

    def instance(sign):
        slots = product(range(len(formula.clauses)), range(3))
        values = [(weights.literal[j + 1, k + 1], z3.IntVal(sign * formula.clauses[j][k])) for j, k in slots]
        return {
            name: {v for v, held in edge.items() if held is True or z3.simplify(z3.substitute(held, *values))}
            for name, edge in weights.edges.items()
        }

    yield Claim("the same edges", instance(1) == reduction(formula).edges, instance(-1) == reduction(formula).edges)
