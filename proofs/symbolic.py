"""Real weights on the edges of a hypergraph, for Z3."""

import z3


class Weights:
    """Any weights from 0 to 1 that sum to at most `width`."""

    def __init__(self, hypergraph, width):
        self.incidence = hypergraph.incidence
        self.gamma = {name: z3.Real(f"gamma_{name}") for name in hypergraph.edges}
        self.premises = [z3.And(share >= 0, share <= 1) for share in self.gamma.values()]
        self.premises.append(self.total(hypergraph.edges) <= width)

    def total(self, names):
        return z3.Sum([z3.RealVal(0), *(self.gamma[name] for name in names)])

    def on(self, vertex):
        return self.total(self.incidence[vertex])

    def covers(self, vertices):
        return z3.And([self.on(vertex) >= 1 for vertex in sorted(vertices)])


def count(conditions):
    return z3.Sum([z3.IntVal(0), *(z3.If(condition, 1, 0) for condition in conditions)])
