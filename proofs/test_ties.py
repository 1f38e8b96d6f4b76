"""The proofs for all sizes speak of the very hypergraph and table that `reduction` and `decomposition_from` build.

They are compared name by name, on the paper's example and on 5 to 10 sampled formulas with at most 2 variables and
clauses. `make proofs` takes 40 to 100 formulas, with at most 4 of each.
"""

from itertools import product

from all_sizes import hypergraph as symbolic
from all_sizes.hypergraph import Edge, Position, Reduction, Vertex
from all_sizes.table import Table
from evidence import Claim, bound, sampled
from hypothesis import strategies as st

from refimpl.model.formula import Formula
from refimpl.paper.reduction import decomposition_from, reduction

EXAMPLE = Formula(3, ((1, -2, 3), (-1, 2, -3)))  # the paper's
MOST = bound(2, 4)  # variables, and clauses


@st.composite
def formulas(draw):
    n = draw(st.integers(1, MOST))
    literals = st.integers(-n, n).filter(bool)
    return Formula(n, tuple(draw(st.lists(st.tuples(literals, literals, literals), min_size=1, max_size=MOST))))


@st.composite
def formulas_with_a_model(draw):
    """One literal of each clause gets the sign that makes it true."""
    formula = draw(formulas())
    model = {variable: draw(st.booleans()) for variable in range(1, formula.variables + 1)}
    clauses = [list(clause) for clause in formula.clauses]
    for clause in clauses:
        slot = draw(st.integers(0, 2))
        variable = abs(clause[slot])
        clause[slot] = variable if model[variable] else -variable
    return Formula(formula.variables, tuple(map(tuple, clauses))), model


def vertex_name(v):
    if v.kind == symbolic.CORNER:
        return f"{'abcd'[v.j]}{'p' * v.i}{v.k}"
    return {
        symbolic.S: f"s_{v.i}_{v.j}_{v.k}",
        symbolic.A: f"a{'p' * v.k}_{v.i}_{v.j}",
        symbolic.Y: f"y{'p' * v.k}{v.i}",
        symbolic.Z: f"z{v.k}",
    }[v.kind]


def edge_name(e):
    def corners(*steps_and_sides):
        return "".join(vertex_name(symbolic.corner(e.i, e.j + step, side)) for step, side in steps_and_sides)

    if e.kind == symbolic.WITH_M:
        return corners((0, e.k), (1, e.k)) + f"M{'p' * e.i}{e.k}"
    if e.kind == symbolic.CROSS:
        return corners((0, e.k), (1, 3 - e.k))
    if e.kind == symbolic.RUNG:
        return corners((0, 1), (0, 2))
    return {
        symbolic.PATH: f"e_{e.i}_{e.j}",
        symbolic.PAIR: f"e_y{e.i}",
        symbolic.LITERAL_0: f"e0_{e.i}_{e.j}_{e.k}",
        symbolic.LITERAL_1: f"e1_{e.i}_{e.j}_{e.k}",
        symbolic.START_0: "e0_0_0",
        symbolic.START_1: "e1_0_0",
        symbolic.END_0: "e0_max",
        symbolic.END_1: "e1_max",
    }[e.kind]


class Concrete:
    """The symbolic hypergraph of one formula. Its vertices and edges are sought in a box with room on every side."""

    def __init__(self, formula):
        literals = {
            (j, slot): literal for j, clause in enumerate(formula.clauses, 1) for slot, literal in enumerate(clause, 1)
        }
        self.h = h = Reduction(formula.variables, len(formula.clauses), lambda *place: literals.get(place, 0))
        self.pairs = [Position(*pair) for pair in product(range(-1, h.last.i + 3), range(-1, h.m + 5))]
        box = [(kind, *pair, k) for kind in range(-1, symbolic.RUNG + 2) for pair in self.pairs for k in range(-1, 5)]
        self.vertices = list(filter(h.is_vertex, map(Vertex._make, box)))
        self.edges = list(filter(h.is_edge, map(Edge._make, box)))

    def hypergraph(self):
        return sorted((edge_name(e), {vertex_name(v) for v in self.vertices if self.h.is_in(v, e)}) for e in self.edges)

    def rows(self, model):
        table = Table(self.h, lambda variable: model.get(variable, False))
        return [
            (
                {vertex_name(v) for v in self.vertices if table.holds(u, v)},
                {edge_name(table.cover(u, side)): 1 for side in (1, 2)},
            )
            for u in filter(table.is_node, self.pairs)
        ]


@sampled(formulas(), EXAMPLE, count=bound(5, 40))
def test_the_hypergraph(formula):
    """The twin negates the formula's literals."""
    negated = Formula(formula.variables, tuple(tuple(-literal for literal in clause) for clause in formula.clauses))
    ours = Concrete(formula).hypergraph()
    yield Claim("the same edges", *(ours == sorted(reduction(other).edges.items()) for other in (formula, negated)))


@sampled(formulas_with_a_model(), (EXAMPLE, {1: True, 2: False, 3: False}), count=bound(10, 100))
def test_the_table(case):
    """The twin reads it from the other end."""
    formula, model = case
    nodes, ours = decomposition_from(formula, model).nodes, Concrete(formula).rows(model)
    assert [node.parent for node in nodes] == [None, *(node.id for node in nodes[:-1])]
    rows = [(node.bag, node.cover) for node in nodes]
    yield Claim("the same rows", ours == rows, ours == rows[::-1])
