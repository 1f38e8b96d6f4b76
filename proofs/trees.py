"""All rooted trees of a size at once, for Z3. Node 0 is the root, and a parent has a smaller number than its child."""

from functools import cache

import z3


class Tree:
    def __init__(self, size):
        self.nodes = range(size)
        self.is_parent = {(p, u): z3.Bool(f"parent_{p}_{u}") for u in self.nodes for p in range(u)}
        self.premises = [z3.PbEq([(self.is_parent[p, u], 1) for p in range(u)], 1) for u in self.nodes[1:]]
        self.is_at_or_above = cache(self._is_at_or_above)

    def subset(self, name):
        return z3.BoolVector(name, len(self.nodes))

    def _is_at_or_above(self, u, w):
        if w <= u:
            return z3.BoolVal(w == u)
        return z3.Or([z3.And(self.is_parent[p, w], self.is_at_or_above(u, p)) for p in range(w)])

    def is_between(self, x, u, w):
        """Whether x is on the path: it is at or above an end, and no child of it is at or above both."""
        above = self.is_at_or_above
        lower = [z3.And(self.is_parent[x, c], above(c, u), above(c, w)) for c in self.nodes[x + 1 :]]
        return z3.And(z3.Or(above(x, u), above(x, w)), z3.Not(z3.Or(lower)))

    def is_subtree(self, holds):
        """By the definition: the nodes are not none, and include every path between two of them."""
        paths = (
            z3.Implies(z3.And(holds[u], holds[w], self.is_between(x, u, w)), holds[x])
            for w in self.nodes
            for u in range(w)
            for x in self.nodes
        )
        return z3.And(z3.Or(holds), *paths)
