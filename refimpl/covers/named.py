"""Covers in the user's names, for code that is written to be read. On the dual hypergraph they are transversals.

The paper defines the edge cover numbers ρ and ρ* in Section 2.2, the fractional vertex cover number τ* in Section 6.2,
and the transversality τ in Section 7.2.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from ..model.derived import Tick, carry_on
from ..model.hypergraph import Hypergraph, Vertices
from ..model.masks import Mask, mask_of, maximal
from ..model.width import Limit
from .fractional import FractionalCovers
from .interface import fits

Weights = dict[str, Fraction]


@dataclass(frozen=True)
class FractionalOptimum:
    """ρ* of a set. `cover` weighs edges; `packing` weighs the vertices, with at most 1 on each edge. Both cost that."""

    cost: Fraction
    cover: Weights
    packing: Weights


class NamedCovers:
    """Finds least covers, fractional or integral, for sets of one hypergraph's vertices.

    >>> from refimpl.model.derived import dual
    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> list(NamedCovers(path).integral("xyz")), list(NamedCovers(dual(path)).integral("rs"))  # a cover, a transversal
    (['r', 's'], ['y'])
    """

    def __init__(self, hypergraph: Hypergraph, tick: Tick = carry_on) -> None:
        self._vertices, self._names = hypergraph.vertices, list(hypergraph.edges)
        self._number = {vertex: i for i, vertex in enumerate(self._vertices)}
        self._edges = [self._mask(edge) for edge in hypergraph.edges.values()]
        self._covers = FractionalCovers(len(self._vertices), self._edges, lambda _: tick())

    def _mask(self, vertices: Iterable[str]) -> Mask:
        return mask_of(map(self._number.__getitem__, vertices))

    def fits(self, limit: Limit) -> Callable[[Vertices], bool]:
        """The test whether ρ* of a set is within the limit."""
        test = fits(self._covers, limit)
        return cache(lambda vertices: test(self._mask(vertices)))

    def fractional(self, vertices: Iterable[str]) -> FractionalOptimum:
        """ρ* of the vertices, with a cover that attains it and a packing that shows it to be least.

        >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
        >>> optimum = NamedCovers(triangle).fractional("xyz")
        >>> optimum.cost, optimum.cover["r"], optimum.packing["x"]
        (Fraction(3, 2), Fraction(1, 2), Fraction(1, 2))
        """
        if not (mask := self._mask(vertices)):
            return FractionalOptimum(Fraction(0), {}, {})
        optimum = self._covers.optimum(mask)
        shares = {v: share for v, share in optimum.packing.shares.items() if mask >> v & 1}
        return FractionalOptimum(
            optimum.cost,
            {self._names[e]: optimum.cover[e] for e in sorted(optimum.cover)},
            {self._vertices[v]: Fraction(shares[v], optimum.packing.denominator) for v in sorted(shares)},
        )

    def integral(self, vertices: Iterable[str]) -> Weights:
        """A cover by ρ edges.

        >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
        >>> NamedCovers(path).integral("wxyz")
        {'r': Fraction(1, 1), 't': Fraction(1, 1)}
        """
        return min(self.ever_smaller(vertices), key=len)

    def ever_smaller(self, vertices: Iterable[str]) -> Iterator[Weights]:
        """Integral covers, of which the last is least. Branches on the edges at a vertex, and bounds by ρ*."""
        mask, brancher = self._mask(vertices), self._covers.brancher
        best = tuple(brancher.maximal[edge] for edge in brancher.greedy(mask))
        yield self._whole(best)
        stack: list[tuple[int, tuple[int, ...], Mask]] = [(brancher.scattered(mask).bit_count(), (), mask)]
        while stack:
            bound, chosen, rest = stack.pop()
            if bound >= len(best):
                continue
            if not rest:
                yield self._whole(best := chosen)
                continue
            optimum, pivot = self._covers.optimum(rest), brancher.pivot(rest)
            traces = {edge & rest: e for e, edge in enumerate(self._edges) if edge >> pivot & 1}
            share = {self._edges[e] & rest: share for e, share in optimum.cover.items()}
            for trace in sorted(maximal(traces), key=lambda trace: share.get(trace, 0)):
                stack.append((len(chosen) + math.ceil(optimum.cost), (*chosen, traces[trace]), rest ^ trace))

    def _whole(self, edges: Iterable[int]) -> Weights:
        return {self._names[e]: Fraction(1) for e in sorted(edges)}
