"""Edge-weight functions: what they cover, their heavy and light edges, and covers that are nearly integral."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ..covers.named import NamedCovers, Weights
from ..model.derived import union
from ..model.hypergraph import Hypergraph, Vertices

Gamma = Mapping[str, Fraction]


def weight(gamma: Gamma) -> Fraction:
    """The sum of the weights on all edges."""
    return sum(gamma.values(), Fraction(0))


def support(gamma: Gamma) -> list[str]:
    """The edges whose weight is not 0."""
    return [name for name, share in gamma.items() if share > 0]


def received(hypergraph: Hypergraph, gamma: Gamma) -> Weights:
    """The weight on each vertex that has any."""
    amounts: Weights = {}
    for name in support(gamma):
        for vertex in hypergraph.edges[name]:
            amounts[vertex] = amounts.get(vertex, 0) + gamma[name]
    return amounts


def covered(hypergraph: Hypergraph, gamma: Gamma) -> Vertices:
    """B(γ)."""
    return frozenset(vertex for vertex, amount in received(hypergraph, gamma).items() if amount >= 1)


def covered_as_intersections(hypergraph: Hypergraph, gamma: Gamma) -> set[Vertices]:
    """Edges of the closure whose union is B(γ), at most one for each subset of the support (`lem:boundsupp`)."""
    edges = [hypergraph.edges[name] for name in support(gamma)]
    return {frozenset.intersection(*(edge for edge in edges if v in edge)) for v in covered(hypergraph, gamma)}


def is_redundancy_free(hypergraph: Hypergraph, gamma: Gamma) -> bool:
    """Whether lowering any weight would uncover a vertex."""
    amounts = received(hypergraph, gamma)
    return all(any(amounts[vertex] == 1 for vertex in hypergraph.edges[name]) for name in support(gamma))


def heavy_edges(gamma: Gamma, k: Fraction) -> list[str]:
    """There can be more than `k` of them if `k` is 1 or no integer."""
    return [name for name in support(gamma) if gamma[name] >= 1 - 1 / (2 * Fraction(k))]


def light_edges(gamma: Gamma, k: Fraction) -> list[str]:
    """The edges of the support that weigh less than 1 - 1/2k."""
    heavy = heavy_edges(gamma, k)
    return [name for name in support(gamma) if name not in heavy]


@dataclass(frozen=True)
class SplitRepresentation:
    """B(γ) as the union of its `parts` in some heavy edges, and a `rest`, the paper's U."""

    parts: Mapping[str, Vertices]
    rest: Vertices

    def without(self, name: str) -> "SplitRepresentation":
        """The same set, with the part of this edge moved to the rest."""
        parts = {other: part for other, part in self.parts.items() if other != name}
        return SplitRepresentation(parts, self.rest | self.parts[name])


def canonical_representation(hypergraph: Hypergraph, gamma: Gamma, k: Fraction) -> SplitRepresentation:
    """The one with every heavy edge, and the least rest (`def:canonicalRepresentation`)."""
    whole = covered(hypergraph, gamma)
    parts = {name: whole & hypergraph.edges[name] for name in heavy_edges(gamma, k)}
    return SplitRepresentation(parts, whole - union(parts.values()))


def naive_cover(covers: NamedCovers, split: SplitRepresentation) -> Weights:
    """Weight 1 on the heavy edges, and an optimal cover of what they leave (`def:naive-cover`)."""
    return dict.fromkeys(split.parts, Fraction(1)) | covers.fractional(split.rest - union(split.parts.values())).cover


def fractional_part(hypergraph: Hypergraph, gamma: Gamma) -> Vertices:
    """What the edges of weight below 1 cover by themselves (`def:c-bounded`)."""
    return covered(hypergraph, {name: share for name, share in gamma.items() if share < 1})


def with_bounded_fractional_part(hypergraph: Hypergraph, covers: NamedCovers, gamma: Gamma, k: Fraction) -> Weights:
    """A naive cover of B(γ) that weighs at most `k`, as γ must (`cor:c-bounded-cover`).

    The smallest part moves to the rest until the naive cover is light enough. The proof shows that the parts that move
    are small. At the latest, it ends when none is left.
    """
    split = canonical_representation(hypergraph, gamma, k)
    while weight(nu := naive_cover(covers, split)) > k:
        split = split.without(min(split.parts, key=lambda name: len(split.parts[name])))
    return nu
