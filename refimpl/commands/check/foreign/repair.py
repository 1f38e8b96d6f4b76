"""Repairs covers that rounding has spoilt. The result is exact, and is checked like any other decomposition."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from ....model.decomposition import Decomposition, Node
from ....model.hypergraph import Hypergraph, Vertices

Cover = Mapping[str, Fraction]


def received(hypergraph: Hypergraph, node: Node, cover: Cover) -> dict[str, Fraction]:
    """For each vertex of the bag, the weight of the edges that hold it."""
    amounts = dict.fromkeys(node.bag & hypergraph.incidence.keys(), Fraction(0))
    for name, share in cover.items():
        for vertex in hypergraph.edges.get(name, frozenset()) & node.bag:
            amounts[vertex] += share
    return amounts


def least_received(hypergraph: Hypergraph, node: Node, cover: Cover) -> Fraction:
    """The weight that the worst covered vertex of the bag gets, or 1 if it holds no vertex of the hypergraph."""
    return min(received(hypergraph, node, cover).values(), default=Fraction(1))


def repaired(hypergraph: Hypergraph, decomposition: Decomposition, tolerance: Fraction) -> Decomposition:
    """A cover that is short by more than the tolerance, or has a weight that far out of range, stays as it is.

    The simplest fractions within the tolerance are likely what the solver meant. If none cover the bag, it is scaled.
    """

    def cover(node: Node) -> Cover:
        if not all(-tolerance <= share <= 1 + tolerance for share in node.cover.values()):
            return node.cover
        shares = {name: min(max(share, Fraction(0)), Fraction(1)) for name, share in node.cover.items()}
        if (least := least_received(hypergraph, node, shares)) < 1 - tolerance:
            return node.cover
        scaled = shares if least >= 1 else {name: min(share / least, Fraction(1)) for name, share in shares.items()}
        for largest in (1, 10, 100, 1000, 10_000):
            simple = {name: share.limit_denominator(largest) for name, share in shares.items()}
            close = all(abs(simple[name] - share) <= tolerance for name, share in shares.items())
            if close and sum(simple.values()) <= sum(scaled.values()) and least_received(hypergraph, node, simple) >= 1:
                return simple
        return scaled

    return decomposition.with_covers(cover)


def sharpened(
    hypergraph: Hypergraph, decomposition: Decomposition, tolerance: Fraction, least: Callable[[Vertices], Cover]
) -> Decomposition:
    """A repaired cover may cost a little more than the `least` one that the solver meant, and then gives way to that.

    It may be dearer by the tolerance for each of its weights. Only those that decide the width are looked at.
    """
    better: dict[int, Cover] = {}
    width = Fraction(0)
    for node in sorted(decomposition.nodes, key=lambda node: node.weight, reverse=True):
        if node.weight <= width or not _is_fractional_cover(hypergraph, node):
            break
        cost = sum((cover := least(node.bag)).values(), Fraction(0))
        if not 0 < node.weight - cost <= tolerance * sum(map(bool, node.cover.values())):
            break
        better[node.id], width = cover, max(width, cost)
    return decomposition.with_covers(lambda node: better.get(node.id, node.cover))


def _is_fractional_cover(hypergraph: Hypergraph, node: Node) -> bool:
    """Whether it is valid, and may have been rounded. The checker is to see what is wrong with any other."""
    is_in_range = all(name in hypergraph.edges and 0 <= share <= 1 for name, share in node.cover.items())
    is_whole = all(share.denominator == 1 for share in node.cover.values())
    return is_in_range and not is_whole and least_received(hypergraph, node, node.cover) >= 1
