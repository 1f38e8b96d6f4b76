"""Gives least covers to a decomposition that has only bags."""

from fractions import Fraction
from functools import cache

from ....covers.named import NamedCovers
from ....model.decomposition import Decomposition
from ....model.derived import Tick
from ....model.hypergraph import Hypergraph, Vertices


def with_least_covers(hypergraph: Hypergraph, bags: Decomposition, is_fractional: bool, tick: Tick) -> Decomposition:
    """The same tree and bags."""
    cover = cache(lambda bag: least_cover(hypergraph, bag, is_fractional, tick))
    return bags.with_covers(lambda node: cover(node.bag))


def least_cover(hypergraph: Hypergraph, names: Vertices, is_fractional: bool, tick: Tick) -> dict[str, Fraction]:
    """A name that is no vertex stays uncovered, for the checker to refuse."""
    tick()
    incidence, edges = hypergraph.incidence, hypergraph.edges
    if not (bag := frozenset(name for name in names if name in incidence)):
        return {}
    rarest = min(bag, key=lambda vertex: (len(incidence[vertex]), vertex))
    if whole := [name for name in incidence[rarest] if bag <= edges[name]]:
        return {min(whole): Fraction(1)}
    # Only the edges that meet the bag matter. To take all would cost quadratic time on a large hypergraph.
    near = sorted({name for vertex in bag for name in incidence[vertex]})
    covers = NamedCovers(Hypergraph({name: edges[name] & bag for name in near}), tick)
    return covers.fractional(bag).cover if is_fractional else covers.integral(bag)
