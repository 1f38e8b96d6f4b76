"""Edge-weight functions: what they cover, their heavy and light edges, and covers that are nearly integral.

Weight, support and B(γ) are defined in Section 2.2. The rest follows Section 6.3, unless it names another.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ..covers.named import NamedCovers, Weights
from ..model.derived import union
from ..model.hypergraph import Hypergraph, Vertices

Gamma = Mapping[str, Fraction]


def weight(gamma: Gamma) -> Fraction:
    """The sum of the weights on all edges.

    >>> weight({"r": Fraction(1), "s": Fraction(1, 2)})
    Fraction(3, 2)
    """
    return sum(gamma.values(), Fraction(0))


def support(gamma: Gamma) -> list[str]:
    """The edges whose weight is not 0.

    >>> support({"r": Fraction(1, 2), "s": Fraction(0)})
    ['r']
    """
    return [name for name, share in gamma.items() if share > 0]


def received(hypergraph: Hypergraph, gamma: Gamma) -> Weights:
    """The weight on each vertex that has any."""
    amounts: Weights = {}
    for name in support(gamma):
        for vertex in hypergraph.edges[name]:
            amounts[vertex] = amounts.get(vertex, 0) + gamma[name]
    return amounts


def covered(hypergraph: Hypergraph, gamma: Gamma) -> Vertices:
    """B(γ): the vertices whose edges weigh 1 or more together.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> covered(path, {"r": Fraction(1, 2), "s": Fraction(1, 2)})
    frozenset({'y'})
    """
    return frozenset(vertex for vertex, amount in received(hypergraph, gamma).items() if amount >= 1)


def covered_as_intersections(hypergraph: Hypergraph, gamma: Gamma) -> set[Vertices]:
    """Edges of the closure whose union is B(γ), at most one for each subset of the support (Section 6.1).

    >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
    >>> gamma = {"r": Fraction(1), "s": Fraction(1, 2), "t": Fraction(1, 2)}
    >>> sorted(map(sorted, covered_as_intersections(path, gamma)))
    [['w', 'x'], ['x'], ['y']]
    """
    edges = [hypergraph.edges[name] for name in support(gamma)]
    return {frozenset.intersection(*(edge for edge in edges if v in edge)) for v in covered(hypergraph, gamma)}


def is_redundancy_free(hypergraph: Hypergraph, gamma: Gamma) -> bool:
    """Whether lowering any weight would uncover a vertex.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> [is_redundancy_free(triangle, dict.fromkeys("rst", share)) for share in (Fraction(1, 2), Fraction(2, 3))]
    [True, False]
    """
    amounts = received(hypergraph, gamma)
    return all(any(amounts[vertex] == 1 for vertex in hypergraph.edges[name]) for name in support(gamma))


def heavy_edges(gamma: Gamma, k: Fraction) -> list[str]:
    """The edges that weigh 1 - 1/2k or more. There can be more than `k` of them if `k` is 1 or no integer.

    >>> heavy_edges({"r": Fraction(3, 4), "s": Fraction(1, 2)}, k=Fraction(2))
    ['r']
    """
    return [name for name in support(gamma) if gamma[name] >= 1 - 1 / (2 * Fraction(k))]


def light_edges(gamma: Gamma, k: Fraction) -> list[str]:
    """The edges of the support that weigh less than 1 - 1/2k.

    >>> light_edges({"r": Fraction(3, 4), "s": Fraction(1, 2), "t": Fraction(0)}, k=Fraction(2))
    ['s']
    """
    heavy = heavy_edges(gamma, k)
    return [name for name in support(gamma) if name not in heavy]


@dataclass(frozen=True)
class SplitRepresentation:
    """B(γ) as the union of its `parts` in some heavy edges, and a `rest`, the paper's U.

    >>> split = SplitRepresentation({"r": frozenset("wx"), "s": frozenset("y")}, rest=frozenset("z")).without("s")
    >>> list(split.parts), sorted(split.rest)
    (['r'], ['y', 'z'])
    """

    parts: Mapping[str, Vertices]
    rest: Vertices

    def without(self, name: str) -> "SplitRepresentation":
        """The same set, with the part of this edge moved to the rest."""
        parts = {other: part for other, part in self.parts.items() if other != name}
        return SplitRepresentation(parts, self.rest | self.parts[name])


def canonical_representation(hypergraph: Hypergraph, gamma: Gamma, k: Fraction) -> SplitRepresentation:
    """The canonical representation of B(γ): the split one with every heavy edge, and the least rest.

    >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
    >>> gamma = {"r": Fraction(1), "s": Fraction(1, 2), "t": Fraction(1, 2)}
    >>> split = canonical_representation(path, gamma, k=Fraction(2))
    >>> sorted(split.parts["r"]), sorted(split.rest)
    (['w', 'x'], ['y'])
    """
    whole = covered(hypergraph, gamma)
    parts = {name: whole & hypergraph.edges[name] for name in heavy_edges(gamma, k)}
    return SplitRepresentation(parts, whole - union(parts.values()))


def naive_cover(covers: NamedCovers, split: SplitRepresentation) -> Weights:
    """The naive cover: weight 1 on the heavy edges, and an optimal cover of what they leave.

    >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
    >>> naive_cover(NamedCovers(path), SplitRepresentation({"r": frozenset("wx")}, rest=frozenset("yz")))
    {'r': Fraction(1, 1), 't': Fraction(1, 1)}
    """
    return dict.fromkeys(split.parts, Fraction(1)) | covers.fractional(split.rest - union(split.parts.values())).cover


def fractional_part(hypergraph: Hypergraph, gamma: Gamma) -> Vertices:
    """The fractional part: what the edges of weight below 1 cover by themselves.

    >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
    >>> gamma = {"r": Fraction(1), "s": Fraction(1, 2), "t": Fraction(1, 2)}
    >>> sorted(covered(path, gamma)), sorted(fractional_part(path, gamma))
    (['w', 'x', 'y'], ['y'])
    """
    return covered(hypergraph, {name: share for name, share in gamma.items() if share < 1})


def with_bounded_fractional_part(hypergraph: Hypergraph, covers: NamedCovers, gamma: Gamma, k: Fraction) -> Weights:
    """A naive cover of B(γ) that weighs at most `k`, as γ must: the theorem on bounded fractional parts (Section 6.3).

    The smallest part moves to the rest until the naive cover is light enough. The proof shows that the parts that move
    are small. At the latest, it ends when none is left.

    >>> wheel = Hypergraph.of({"rim": "wxyz", "r": "ow", "s": "ox", "t": "oy", "u": "oz"})
    >>> gamma = {"rim": Fraction(3, 4)} | dict.fromkeys("rstu", Fraction(1, 4))
    >>> nu = with_bounded_fractional_part(wheel, NamedCovers(wheel), gamma, k=Fraction(2))
    >>> len(fractional_part(wheel, gamma)), len(fractional_part(wheel, nu)), weight(nu)
    (5, 0, Fraction(2, 1))
    """
    split = canonical_representation(hypergraph, gamma, k)
    while weight(nu := naive_cover(covers, split)) > k:
        split = split.without(min(split.parts, key=lambda name: len(split.parts[name])))
    return nu
