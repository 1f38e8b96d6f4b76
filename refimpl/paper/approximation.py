"""Approximating fhw under bounded multi-intersection, and the approximation scheme built on that (Section 7.1)."""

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
    """The two parts of a superset of B(γ) that costs at most 1 + ε times as much, for ε up to 1.

    This follows the lemma of Section 7.1 that such a superset can be a q-set. The edges of weight ε/4c or more nearly
    cover the first part, which is why it is a union of few intersections. The second has few vertices, since many
    lighter edges meet in each.

    >>> gamma = {"r": Fraction(1), "s": Fraction(1, 2), "t": Fraction(1, 2)}
    >>> near, rest = nearly_covered(Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"}), gamma, Fraction(1), c=2)
    >>> sorted(near), sorted(rest)  # z is only half covered, and is taken in too
    (['w', 'x', 'y', 'z'], [])
    """
    heavy = {name: share for name, share in gamma.items() if share >= epsilon / (4 * c)}
    near = frozenset(vertex for vertex, amount in received(hypergraph, heavy).items() if amount >= 1 - epsilon / 2)
    return near, covered(hypergraph, gamma) - near


def q_bound(k: Fraction, epsilon: Fraction, c: int, i: int) -> float:
    """How many edges of the closure, and single vertices, that superset takes at most.

    The figure is about 2^(4ck/ε), which is above 256 even for ε = 1, and it is treated as infinite once 4ck/ε reaches
    64. So in practice the approximation says "no" only when it has seen every candidate bag. That takes time
    exponential in the size of an edge.

    >>> [q_bound(Fraction(2), epsilon, c=2, i=1) for epsilon in (Fraction(1), Fraction(1, 4))]
    [65600, inf]
    """
    ratio = 4 * k / min(epsilon, Fraction(1))
    intersections = power_of_two(math.floor(c * ratio))
    return intersections if intersections == math.inf else intersections + math.floor(i * ratio**c)


def find_fhd(
    hypergraph: Hypergraph, k: Fraction, epsilon: Fraction, c: int, budget: Budget = UNLIMITED
) -> Decomposition | None:
    """An FHD of width at most k·(1 + ε), or None, and then fhw exceeds `k`.

    This is the approximation theorem for the BMIP (Section 7.1).

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> find_fhd(triangle, Fraction(1), epsilon=Fraction(1, 2), c=2).width
    Fraction(3, 2)
    >>> print(find_fhd(triangle, Fraction(1), epsilon=Fraction(1, 4), c=2))
    None
    """
    c = min(c, len(hypergraph.edges) + 1)  # a larger one changes nothing
    bound = q_bound(k, epsilon, c, multi_intersection_width(hypergraph, c, budget.tick).value)
    extended = with_singletons(closure(hypergraph, budget.counter("intersections")))
    limit = Limit.at_most(k * (1 + epsilon))
    # In the closure it takes 2^c edges to share as little as c did before (Section 6.1).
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

    This is the algorithm FHW-Approximation (Section 7.1). `find` is `find_fhd` on the hypergraph. Its error is relative
    and the scheme's is absolute. ε must be positive.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> find = lambda k, epsilon: find_fhd(triangle, k, epsilon, c=2)
    >>> *_, last = approximation_scheme(find, most=Fraction(2), epsilon=Fraction(1, 2))
    >>> last.lower <= Fraction(3, 2) <= last.upper < last.lower + Fraction(1, 2)
    True
    """
    lower, upper, step = Fraction(1), most + epsilon, epsilon / 3
    found = find(most, epsilon / most)
    yield Round(most, found, lower, upper)
    while found and upper - lower >= epsilon:
        k = (lower + upper) / 2
        narrower = find(k, step / k)
        lower, upper = (lower, k + step) if narrower else (k, upper)
        yield Round(k, narrower, lower, upper)
