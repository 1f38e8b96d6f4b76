"""Approximating fhw under bounded multi-intersection (`theo:fhwbmip`), and the scheme built on that (`alg:ptaas`)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..model.decomposition import Decomposition
from ..model.derived import closure, with_singletons
from ..model.hypergraph import Hypergraph, Vertices
from ..model.measures import multi_intersection_width
from ..model.width import Limit
from .budget import UNLIMITED, Budget
from .fhd import from_q_sets, power_of_two
from .subedges import bmip_subedges
from .weights import Gamma, covered, received


def nearly_covered(hypergraph: Hypergraph, gamma: Gamma, epsilon: Fraction, c: int) -> tuple[Vertices, Vertices]:
    """The two parts of a superset of B(γ) that costs at most 1 + ε times as much, for ε up to 1 (`lem:bmip`).

    The edges of weight ε/4c or more nearly cover the first, which is why it is a union of few intersections. The second
    has few vertices, since many lighter edges meet in each.
    """
    heavy = {name: share for name, share in gamma.items() if share >= epsilon / (4 * c)}
    near = frozenset(vertex for vertex, amount in received(hypergraph, heavy).items() if amount >= 1 - epsilon / 2)
    return near, covered(hypergraph, gamma) - near


def q_bound(k: Fraction, epsilon: Fraction, c: int, i: int) -> float:
    """How many edges of the closure, and single vertices, that superset takes at most.

    The figure is about 2^(4ck/ε), which is above 256 even for ε = 1, and it is treated as infinite once 4ck/ε reaches
    64. So in practice the approximation says "no" only when it has seen every candidate bag. That takes time
    exponential in the size of an edge.
    """
    ratio = 4 * k / min(epsilon, Fraction(1))
    intersections = power_of_two(math.floor(c * ratio))
    return intersections if intersections == math.inf else intersections + math.floor(i * ratio**c)


def find_fhd(
    hypergraph: Hypergraph, k: Fraction, epsilon: Fraction, c: int, budget: Budget = UNLIMITED
) -> Decomposition | None:
    """An FHD of width at most k·(1 + ε), or None, and then fhw exceeds `k`."""
    c = min(c, len(hypergraph.edges) + 1)  # a larger one changes nothing
    bound = q_bound(k, epsilon, c, multi_intersection_width(hypergraph, c, budget.tick).value)
    extended = with_singletons(closure(hypergraph, budget.counter("intersections")))
    limit = Limit.at_most(k * (1 + epsilon))
    # In the closure it takes 2^c edges to share as little as c did before (`lem:bmipclosure`).
    return from_q_sets(hypergraph, lambda q: bmip_subedges(extended, q, 2**c, budget), bound, limit, budget)


@dataclass(frozen=True)
class Round:
    """A call of `find` at `k`, and the interval that holds fhw after it."""

    k: Fraction
    found: Decomposition | None
    lower: Fraction
    upper: Fraction


def approximation_scheme(
    find: Callable[[Fraction, Fraction], Decomposition | None], most: Fraction, epsilon: Fraction
) -> Iterator[Round]:
    """Bisects until the last FHD is within ε of fhw. If the first round finds none, fhw exceeds `most`.

    `find` is `find_fhd` on the hypergraph. Its error is relative and the scheme's is absolute. ε must be positive.
    """
    lower, upper, step = Fraction(1), most + epsilon, epsilon / 3
    found = find(most, epsilon / most)
    yield Round(most, found, lower, upper)
    while found and upper - lower >= epsilon:
        k = (lower + upper) / 2
        narrower = find(k, step / k)
        lower, upper = (lower, k + step) if narrower else (k, upper)
        yield Round(k, narrower, lower, upper)
