"""The parameters of the tractable cases (Sections 5 to 7), and which case suits a hypergraph.

A method is only practical while its parameter is *small*. We call a parameter small if it is at most log2(|V| + |E|),
where the vertices and edges are those of the reduced hypergraph. This decides which method `refimpl stats` suggests,
which `c` the method `bmip` takes, and what is blamed when a method gives up.
"""

from dataclasses import dataclass
from functools import cached_property

from ..model import measures
from ..model.derived import Tick, carry_on, reduced
from ..model.hypergraph import Hypergraph

LARGEST_C = 4


@dataclass(frozen=True)
class Case:
    """A method, with its parameters on one hypergraph, by their letters in the paper and in words."""

    method: str
    parameters: dict[str, int]
    words: str


class Cases:
    """The parameters are those of the reduced hypergraph, on which all the methods work."""

    def __init__(self, hypergraph: Hypergraph, tick: Tick = carry_on) -> None:
        self.hypergraph, self.tick = reduced(hypergraph), tick

    def is_small(self, value: int) -> bool:
        """At most log2(|V| + |E|), the logarithmic condition of the LogBMIP (Section 5) with the factor 1."""
        return 1 << value <= max(1, len(self.hypergraph.vertices) + len(self.hypergraph.edges))

    @cached_property
    def rank(self) -> Case:
        """With r, the size of a largest edge."""
        r = measures.rank(self.hypergraph).value
        return Case("rank", {"r": r}, f"rank r = {r}")

    @cached_property
    def degree(self) -> Case:
        """With d, the most edges that hold one vertex."""
        d = measures.degree(self.hypergraph).value
        return Case("degree", {"d": d}, f"degree d = {d}")

    @cached_property
    def bip(self) -> Case:
        """With i, the most vertices that two edges share."""
        i = measures.intersection_width(self.hypergraph, self.tick).value
        return Case("bip", {"i": i}, f"intersection width i = {i}")

    @cached_property
    def bmip(self) -> Case:
        """With the least `c` from 2 on whose width is small, or else the largest that is tried."""
        cases = map(self.bmip_with, range(2, LARGEST_C))
        return next((case for case in cases if self.is_small(case.parameters["i"])), None) or self.bmip_with(LARGEST_C)

    def bmip_with(self, c: int) -> Case:
        """With this `c` and with i, the most vertices that `c` edges share."""
        i = measures.multi_intersection_width(self.hypergraph, c, self.tick).value
        return Case("bmip", {"c": c, "i": i}, f"multi-intersection width i = {i} for c = {c}")

    @cached_property
    def vc(self) -> Case:
        """With the size of a largest set that the edges shatter."""
        dimension = measures.vc_dimension(self.hypergraph, self.tick).value
        return Case("vc", {"vc": dimension}, f"VC dimension {dimension}")

    def for_ghd(self) -> Case | None:
        """The first of `bip`, `degree` and `bmip` whose parameter is small, or None if there is none."""
        if self.is_small(self.bip.parameters["i"]):
            return self.bip
        if self.is_small(self.degree.parameters["d"]):
            return self.degree
        return self.bmip if self.is_small(self.bmip.parameters["i"]) else None

    def for_fhd(self) -> Case:
        """The VC dimension is always small, since a shattered set needs an edge for each of its subsets."""
        return self.rank if self.is_small(self.rank.parameters["r"]) else self.for_ghd() or self.vc
