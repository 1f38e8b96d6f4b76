"""Weights on the edges, and their sums over sets of edges. No weight is negative."""

from functools import cache
from typing import NamedTuple

import z3

from . import principles
from .hypergraph import Edge, H, Vertex
from .kernel import Assumption, Every, Real, sorts_of, symbol
from .logic import And, Implies, same

Weights = z3.DeclareSort("Weights")
share = symbol("share", Weights, Edge, result=Real)


def is_positive(g, e):
    return And(H.is_edge(e), share(g, e) > 0)


class Family:
    """Sets of edges, given by a condition whose last parameter is the edge. The others choose the set."""

    def __init__(self, condition):
        self.condition, self.name, self.sorts = condition, condition.__name__, sorts_of(condition)[:-1]
        self.total = symbol(f"total of {self.name}", Weights, *self.sorts, result=Real)

    def __call__(self, *arguments):
        return Edges(self, arguments)


class Edges(NamedTuple):
    family: Family
    arguments: tuple

    def has(self, e):
        return self.family.condition(*self.arguments, e)

    def total(self, g):
        """The sum of `share(g, e)` over the edges of the set."""
        return self.family.total(g, *self.arguments)


class Comparison:
    """`fact` says that the sets on the left weigh no more than those on the right, unless `edge` is the reason."""

    def __init__(self, g, left, right):
        arguments = [argument for edges in [*left, *right] for argument in edges.arguments]
        reason, assumption = _comparison(*(tuple(edges.family for edges in sets) for sets in (left, right)))
        self.edge, self.fact = reason(g, *arguments), assumption(g, *arguments)


@cache
def _comparison(left, right):
    sorts = [Weights, *(sort for family in left + right for sort in family.sorts)]
    reason = symbol(f"{[f.name for f in left]} over {[f.name for f in right]}", *sorts, result=Edge)

    def finite_sums(g, *arguments):
        rest = iter(arguments)
        sides = [[family(*(next(rest) for _ in family.sorts)) for family in side] for side in (left, right)]
        some = reason(g, *arguments)
        return principles.comparison(lambda edges: edges.total(g), lambda e: is_positive(g, e), *sides, some)

    return reason, Assumption(finite_sums, sorts)


@Family
def all_edges(e: Edge):
    return True


@Family
def holding(v: Vertex, e: Edge):
    return H.is_in(v, e)


@Family
def only(wanted: Edge, e: Edge):
    return same(e, wanted)


@Assumption
def sum_of_one(g: Weights, e: Edge):
    """Definition: a sum over one edge is its share."""
    return Implies(H.is_edge(e), only(e).total(g) == share(g, e))


def weight(g):
    return all_edges().total(g)


def load(g, v):
    return holding(v).total(g)


def covers(g, v):
    return load(g, v) >= 1


@Every
def covers_s(g: Weights, v: Vertex):
    return Implies(H.in_s(v), covers(g, v))
