"""The cost of a bag, ρ or ρ*, with a cover that costs that much and the reason why none costs less."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import assert_never

from ..model.derived import Tick
from ..model.hypergraph import Hypergraph, Vertices
from ..model.kinds import Cost
from ..model.refutation import Split, Weights
from .simplex import cover_and_packing
from .trees import Cover


@dataclass(frozen=True)
class Branching:
    """A reason for ρ. Every cover has one of the edges at `pivot`, and must also cover what that edge leaves."""

    pivot: str
    rests: Mapping[str, Vertices]  # for each edge at the pivot, what it leaves


@dataclass(frozen=True)
class Cheapest:
    """A least cover of a set. The reason is a branching, or a packing of the same weight, as `simplex` explains."""

    cost: Fraction
    cover: Cover
    reason: Branching | Weights


class Covers:
    """The least covers by the edges of one hypergraph. Each set is worked out once."""

    def __init__(self, hypergraph: Hypergraph, cost: Cost, tick: Tick) -> None:
        self.hypergraph = hypergraph
        self.cost = cost
        self.tick = tick
        self.known: dict[Vertices, Cheapest] = {frozenset(): Cheapest(Fraction(0), {}, Weights({}))}

    def cheapest(self, vertices: Vertices) -> Cheapest:
        """A least cover of these vertices."""
        if vertices not in self.known:
            self.tick()
            match self.cost:
                case Cost.INTEGRAL:
                    self.known[vertices] = self.by_branching(vertices)
                case Cost.FRACTIONAL:
                    self.known[vertices] = self.by_simplex(vertices)
                case Cost.SIZE:
                    raise ValueError("the size of a bag is not the cost of a cover")
                case _:
                    assert_never(self.cost)
        return self.known[vertices]

    def by_branching(self, vertices: Vertices) -> Cheapest:
        """ρ: try each edge at one vertex. Any vertex would do, and one in the fewest edges gives the fewest cases."""
        edges_at = self.hypergraph.incidence
        pivot = min(sorted(vertices), key=lambda vertex: len(edges_at[vertex]))
        rests = {name: vertices - self.hypergraph.edges[name] for name in edges_at[pivot]}
        best_edge = min(rests, key=lambda name: self.cheapest(rests[name]).cost)
        rest = self.cheapest(rests[best_edge])
        return Cheapest(1 + rest.cost, {best_edge: Fraction(1), **rest.cover}, Branching(pivot, rests))

    def by_simplex(self, vertices: Vertices) -> Cheapest:
        """ρ*: solve the linear program, in which only what an edge holds of these vertices matters."""
        parts = {name: edge & vertices for name, edge in self.hypergraph.edges.items() if edge & vertices}
        cover, packing = cover_and_packing(Hypergraph(parts), self.tick)
        return Cheapest(sum(cover.values(), Fraction(0)), cover, Weights(packing))


class Reasons:
    """The reasons that one proof needs, as a list. An entry refers to others by their numbers, and comes after them."""

    def __init__(self, covers: Covers) -> None:
        self.covers = covers
        self.listed: list[Split | Weights] = []
        self.numbers: dict[Vertices, int] = {}

    def number(self, vertices: Vertices) -> int:
        """The place in the list of the reason for the cost of these vertices. It is added if it is not there yet."""
        if vertices not in self.numbers:
            self.covers.tick()
            reason = self.covers.cheapest(vertices).reason
            if isinstance(reason, Branching):
                cases = {name: self.number(rest) for name, rest in reason.rests.items()}
                self.listed.append(Split(vertices, reason.pivot, cases))
            else:
                self.listed.append(reason)
            self.numbers[vertices] = len(self.listed) - 1
        return self.numbers[vertices]
