"""Approximating fhw under bounded VC dimension (Section 7.2): an HD of least width is narrow enough."""

import math
from fractions import Fraction

from ..covers.named import NamedCovers, Weights
from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph
from .budget import UNLIMITED, Budget, TooManyBags
from .candidates import candidate_decomposition
from .families import Unions


def guarantee(k: Fraction, d: int) -> Fraction:
    """A bound on hw, if fhw is at most `k` and the VC dimension is `d`.

    The integrality gap of a bag is at most 2^(d+2)·log(11k), and hw ≤ 3·ghw + 1. The logarithm is taken to base 2 and
    rounded up, which is safe whichever base is meant.

    >>> guarantee(Fraction(3, 2), d=1)  # for the triangle, whose hw is in fact 2
    Fraction(181, 1)
    """
    if k < 1:
        return Fraction(0)
    return 3 * k * (1 << d + 2) * (math.ceil(11 * k) - 1).bit_length() + 1


def hypertree_decomposition(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """An HD of width at most `k`, or None if there is none. The paper takes this from Gottlob, Leone and Scarcello.

    The candidates are unions of whole edges. Trimming them to the block drops only vertices that do not occur below,
    and that is the special condition.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> hypertree_decomposition(triangle, 1), hypertree_decomposition(triangle, 2).width
    (None, Fraction(2, 1))
    """
    tick = budget.counter("candidate bags", TooManyBags)
    tree = candidate_decomposition(hypergraph, Unions(list(hypergraph.edges.values()), k, tick=tick, trimmed=True))
    if tree is None:
        return None

    def cover(node: Node) -> Weights:
        traces = {name: edge & tree.below[node.id] for name, edge in hypergraph.edges.items()}
        allowed = Hypergraph({name: trace for name, trace in traces.items() if trace <= node.bag})
        return NamedCovers(allowed, budget.tick).integral(node.bag)

    return tree.with_covers(cover)


def through_hd(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The bags of that HD with optimal fractional covers, which can only make it narrower.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> hypertree_decomposition(triangle, 2).width, through_hd(triangle, 2).width
    (Fraction(2, 1), Fraction(3, 2))
    """
    found, covers = hypertree_decomposition(hypergraph, k, budget), NamedCovers(hypergraph, budget.tick)
    return found and found.with_covers(lambda node: covers.fractional(node.bag).cover)
