"""Gives least covers to a decomposition that has only bags."""

from fractions import Fraction
from functools import cache

from ....covers.named import NamedCovers
from ....model.decomposition import Decomposition
from ....model.derived import Tick
from ....model.hypergraph import Hypergraph, Vertices


def with_least_covers(hypergraph: Hypergraph, bags: Decomposition, is_fractional: bool, tick: Tick) -> Decomposition:
    """A name that is no vertex stays uncovered, for the checker to refuse."""
    incidence, edges = hypergraph.incidence, hypergraph.edges

    @cache
    def least_cover(bag: Vertices) -> dict[str, Fraction]:
        tick()
        if not bag:
            return {}
        rarest = min(bag, key=lambda vertex: (len(incidence[vertex]), vertex))
        if whole := [name for name in incidence[rarest] if bag <= edges[name]]:
            return {min(whole): Fraction(1)}
        # Only the edges that meet the bag matter. To take all would cost quadratic time on a large hypergraph.
        near = sorted({name for vertex in bag for name in incidence[vertex]})
        covers = NamedCovers(Hypergraph({name: edges[name] & bag for name in near}), tick)
        return covers.fractional(bag).cover if is_fractional else covers.integral(bag)

    return bags.with_covers(lambda node: least_cover(frozenset(v for v in node.bag if v in incidence)))
