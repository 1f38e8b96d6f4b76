"""Real weights on the edges of a hypergraph, and on the reduction's hypergraph for all formulas of a size at once."""

from functools import cache
from itertools import product

import z3
from evidence import bound

from refimpl.paper.reduction import SLOTS, Layout

SIZES = list(product(range(1, bound(3, 5)), repeat=2)) + bound([(3, 2)], [])
"""The numbers of variables and of clauses."""


class Weights:
    """Any weights from 0 to 1 that sum to at most `width`. `edges` gives the condition for each vertex of an edge."""

    def __init__(self, edges, width):
        self.edges = edges
        self.gamma = {name: z3.Real(f"gamma_{name}") for name in edges}
        self.premises = [*(z3.And(share >= 0, share <= 1) for share in self.gamma.values()), self.total(edges) <= width]
        self.on = cache(self._on)

    @staticmethod
    def of(hypergraph, width):
        return Weights({name: dict.fromkeys(edge, True) for name, edge in hypergraph.edges.items()}, width)

    def total(self, names):
        return z3.Sum([z3.RealVal(0), *(self.gamma[name] for name in names)])

    def _on(self, vertex):
        held = [(edge[vertex], self.gamma[name]) for name, edge in self.edges.items() if vertex in edge]
        return z3.Sum([share if condition is True else z3.If(condition, share, 0) for condition, share in held])

    def covers(self, vertices):
        return z3.And([self.on(vertex) >= 1 for vertex in sorted(vertices)])


def count(conditions):
    return z3.Sum([z3.IntVal(0), *(z3.If(condition, 1, 0) for condition in conditions)])


class ReductionWeights(Weights):
    """The edges come from the reduction's own code, for each literal that a place in a clause could hold.

    With `singles`, one can also buy weight on any single vertex, at half the price of an edge.
    """

    def __init__(self, n, m, width=2, singles=False):
        self.layout = layout = Layout(n, m)
        self.literal = {(j, k): z3.Int(f"L_{j}_{k}") for j, k in product(range(1, m + 1), SLOTS)}
        self.possible = [sign * variable for variable in range(1, n + 1) for sign in (1, -1)]
        edges = {name: dict.fromkeys(edge, True) for name, edge in layout.fixed_edges().items()}
        for p, k in product(layout.positions[:-1], SLOTS):
            variants = {literal: layout.literal_edges(p, k, literal) for literal in self.possible}
            for name in variants[1]:
                edges[name] = self._either({lit: variant[name] for lit, variant in variants.items()}, (p[1], k))
        self.vertices = frozenset().union(*edges.values())
        self.bought = {vertex: z3.Real(f"single_{vertex}") for vertex in sorted(self.vertices) if singles}
        super().__init__(edges, width - z3.Sum([z3.RealVal(0), *self.bought.values()]) / 2)
        self.premises += [share >= 0 for share in self.bought.values()]
        self.premises += [z3.Or([slot == literal for literal in self.possible]) for slot in self.literal.values()]

    def _either(self, variants, slot):
        members = {}
        for vertex in frozenset().union(*variants.values()):
            cases = [literal for literal, edge in variants.items() if vertex in edge]
            members[vertex] = len(cases) == len(variants) or z3.Or([self.literal[slot] == case for case in cases])
        return members

    def _on(self, vertex):
        return super()._on(vertex) + self.bought.get(vertex, 0)

    def covering(self, vertices):
        return [*self.premises, self.covers(vertices)]


reduction_weights = cache(ReductionWeights)
