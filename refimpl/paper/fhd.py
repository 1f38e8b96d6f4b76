"""Check(FHD, k) in the paper's tractable cases (Section 6).

Each method returns an FHD within the limit, or None if there is none.
"""

import math
from collections.abc import Callable
from itertools import count

from ..covers.named import NamedCovers
from ..model import measures
from ..model.decomposition import Decomposition
from ..model.derived import closure, with_singletons
from ..model.hypergraph import Hypergraph, Vertices
from ..model.width import Limit
from .budget import UNLIMITED, Budget, Outgrown, TooManyBags
from .candidates import candidate_decomposition, largest_edge
from .families import Unions
from .subedges import bip_subedges, bmip_subedges
from .weights import with_bounded_fractional_part


def rank(hypergraph: Hypergraph, limit: Limit, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The corollary for bounded rank (Section 6.3): with rank r, a bag of cost k has at most r·k vertices.

    >>> from fractions import Fraction
    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> rank(triangle, Limit.at_most(2)).width, rank(triangle, Limit.below(Fraction(3, 2)))
    (Fraction(3, 2), None)
    """
    covers = NamedCovers(hypergraph, budget.tick)
    singletons = [frozenset({vertex}) for vertex in hypergraph.vertices]
    most, tick = limit.floor(measures.rank(hypergraph).value), budget.counter("candidate bags", TooManyBags)
    return _decompose(hypergraph, covers, Unions(singletons, most, covers.fits(limit), tick, trimmed=True))


def degree(hypergraph: Hypergraph, limit: Limit, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The theorem for bounded degree (Section 6.2).

    With degree d, k·d edges suffice for a cover, so it covers a 2^(k·d)-set of the closure.

    >>> from fractions import Fraction
    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> degree(triangle, Limit.at_most(2)).width, degree(triangle, Limit.below(Fraction(3, 2)))
    (Fraction(3, 2), None)
    """
    closed = closure(hypergraph, budget.counter("intersections"))
    c, bound = measures.degree(closed).value + 1, power_of_two(limit.floor(measures.degree(hypergraph).value))
    return from_q_sets(hypergraph, lambda q: bmip_subedges(closed, q, c, budget), bound, limit, budget)


def bip(hypergraph: Hypergraph, limit: Limit, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The theorem for bounded intersection (Section 6.3).

    A bag lies in k edges and a bounded number of single vertices, `bip_bound` of them in all. The covers are given that
    form too, at no cost in width.

    >>> from fractions import Fraction
    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> bip(triangle, Limit.at_most(2)).width, bip(triangle, Limit.below(Fraction(3, 2)))
    (Fraction(3, 2), None)
    """
    extended, i = with_singletons(hypergraph), measures.intersection_width(hypergraph, budget.tick).value
    found = from_q_sets(hypergraph, lambda q: bip_subedges(extended, q, budget), bip_bound(limit, i), limit, budget)
    covers = NamedCovers(hypergraph, budget.tick)
    return found and found.with_covers(
        lambda node: with_bounded_fractional_part(hypergraph, covers, node.cover, found.width)
    )


def bip_bound(limit: Limit, i: int) -> float:
    """With intersection width `i`, a set within the limit lies in a q-set of H^1 that is within it too, for this q.

    Section 6.3 shows that such a bound exists, but gives no figure. The derivation below follows the idea of its proof:
    a large part of a bag that lies in one edge may as well be covered by that whole edge. No machine has checked the
    argument, but tests/paper/test_bip_bound.py tests it on every set of vertices of small hypergraphs.

    Let the *cost* of a set be its fractional cover number. For each k ≥ 1 there is a number t with this property: if S
    costs at most k, and an edge e has more than t vertices in S, then S - e costs at most k - 1. We then say that e can
    be *bought*. If we buy edges for as long as that is possible, at most t vertices are left for each unit of cost that
    remains. So S lies in a union of at most q = ⌊k·t⌋ edges and single vertices, and that union costs at most k.

    To find t, let a cover of S put the weight w < 1 on e. Every other edge meets e in at most i vertices, so e has at
    most i·(k - w)/(1 - w) vertices in S. If e cannot be bought, then w must stay away from 1:

    - Let k < 2. Then S has a vertex outside e, which takes a weight of 1 from the other edges. So w ≤ k - 1, and t =
      ⌊i/(2 - k)⌋.
    - Let k = ℓ + 1, where ℓ = a/b and the number for ℓ is t'. Take a minimal subset T of S - e that costs more than ℓ.
      No edge has more than t' + 1 vertices in T, or it could be bought once one of them is dropped. So T has at most s
      = ⌊ℓ·(t' + 1)⌋ + 1 vertices. The denominator of its cost divides the determinant of a matrix of zeros and ones
      with at most s rows. By Hadamard's bound, that determinant is at most Δ = (s + 1)^((s + 1)/2) / 2^s. So T costs at
      least ℓ + 1/(b·Δ). It follows that w ≤ 1 - 1/(b·Δ), and that t = i + i·a·Δ.

    For i = 1, q is 1 at k = 1, 3 at k = 3/2, 19 at k = 19/10, 6 at k = 2, 47 at k = 5/2 and 1,173 at k = 3.

    The last question on the way to the exact fhw asks for a width strictly below some k. From k = 2 on, that question
    has no bound on q, because there are sets of every size that cost just under 2.
    """
    k = limit.value
    if k <= 1 or i == 0:  # whole edges cover such a set as cheaply as fractions do
        return max(1, math.floor(k))
    if limit.strict and k >= 2:  # sets of every size cost just under 2 (the family with one long edge, Section 6.1)
        return math.inf
    level = 1 + k % 1
    t = math.floor(i / (2 - level))
    while level < k:
        size = math.floor(level * (t + 1)) + 1  # of a minimal set that costs more than `level`
        if size >= 64:  # the next t is above 2^64
            return math.inf
        determinant = math.isqrt((size + 1) ** (size + 1)) >> size
        level, t = level + 1, i + i * level.numerator * determinant
    return math.floor(k * t)


def from_q_sets(
    hypergraph: Hypergraph, subedges: Callable[[int], list[Vertices]], bound: float, limit: Limit, budget: Budget
) -> Decomposition | None:
    """From the GHD case to the FHD case (Section 6.1): the candidate bags for ghw ≤ q that are within the limit.

    The `bound` on q is mostly out of reach, so q rises from 1. A decomposition is right at any q. None is right at the
    bound, or if q has cut no listing short: the subedges for a larger q are unions of those for this one, so the search
    has then seen every candidate that any q would give it.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> from_q_sets(triangle, lambda q: bip_subedges(triangle, q), math.inf, Limit.below(2), UNLIMITED).width
    Fraction(3, 2)
    """
    covers = NamedCovers(hypergraph, budget.tick)
    fits, tick = covers.fits(limit), budget.counter("candidate bags", TooManyBags)
    for q in count(1):
        try:
            family = Unions(subedges(q), q, fits, tick, trimmed=True)
            found = _decompose(hypergraph, covers, family)
        except Outgrown as error:
            error.q, error.bound = q, bound
            raise
        if found or q >= bound or not family.cut_short:
            break
    return found


def power_of_two(exponent: int) -> float:
    """For a bound on q, which may be too large to write down."""
    return 1 << max(0, exponent) if exponent < 64 else math.inf


def _decompose(hypergraph: Hypergraph, covers: NamedCovers, family: Unions) -> Decomposition | None:
    tree = candidate_decomposition(hypergraph, family, largest_edge(hypergraph))
    return tree and tree.with_covers(lambda node: covers.fractional(node.bag).cover)
