"""The parts of a certificate, named as in the file; the verdict; and the little mathematics that the rules share."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Literal

Vertex = str
Edge = str
VertexSet = frozenset[Vertex]
Tick = Callable[[], object]  # never called inside a generator, which would turn its StopIteration into RuntimeError


@dataclass(frozen=True)
class Hypergraph:
    edges: Mapping[Edge, VertexSet]

    @cached_property
    def holders(self) -> Mapping[Vertex, frozenset[Edge]]:  # for each vertex, the edges that hold it
        found: dict[Vertex, list[Edge]] = {}
        for edge, members in self.edges.items():
            for vertex in members:
                found.setdefault(vertex, []).append(edge)
        return {vertex: frozenset(edges) for vertex, edges in found.items()}

    @cached_property
    def vertices(self) -> VertexSet:
        return frozenset().union(*self.edges.values())

    def components(self, vertices: VertexSet) -> Iterator[VertexSet]:
        """The maximal connected subsets of `vertices`, in no particular order."""
        unseen, crossed = set(vertices), set[Edge]()
        while unseen:
            component = [unseen.pop()]
            for vertex in component:  # the list grows while it is read
                for edge in self.holders[vertex] - crossed:
                    crossed.add(edge)
                    component += (reached := unseen & self.edges[edge])
                    unseen -= reached
            yield frozenset(component)


@dataclass(frozen=True)
class Node:
    id: int
    parent: int | None
    bag: VertexSet
    cover: Mapping[Edge, Fraction]


@dataclass(frozen=True)
class Decomposition:
    width: Fraction
    nodes: tuple[Node, ...]
    edge_homes: Mapping[Edge, int]
    vertex_tops: Mapping[Vertex, int]


@dataclass(frozen=True)
class Trivial:
    width: Fraction


@dataclass(frozen=True)
class Weights:
    weights: Mapping[Vertex, Fraction]


@dataclass(frozen=True)
class Split:
    set: VertexSet
    pivot: Vertex
    cases: Mapping[Edge, int]


@dataclass(frozen=True)
class Cycle:
    cycle: tuple[Vertex, ...]


@dataclass(frozen=True)
class Heavy:
    set: VertexSet
    bound: int


@dataclass(frozen=True)
class Step:
    clause: tuple[int, ...]
    hints: tuple[int, ...]


@dataclass(frozen=True)
class Chordal:
    width: Fraction
    minor: tuple[tuple[Vertex, ...], ...]
    bounds: tuple[Weights | Split, ...]
    pairs: tuple[tuple[Vertex, Vertex], ...]
    clauses: tuple[Cycle | Heavy, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Bundle:
    blocks: tuple[int, ...]
    bags: Mapping[Vertex, int]
    joins: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Blocks:
    width: Fraction
    minor: tuple[tuple[Vertex, ...], ...]
    bounds: tuple[Weights | Split, ...]
    root: VertexSet
    blocks: tuple[VertexSet, ...]
    bundles: tuple[Bundle, ...]


@dataclass(frozen=True)
class Escape:
    width: Fraction
    sets: tuple[VertexSet, ...]


@dataclass(frozen=True)
class Certificate:
    kind: Literal["td", "hd", "ghd", "fhd"]
    hypergraph: Hypergraph
    upper: Decomposition | None
    lower: Trivial | Chordal | Blocks | Escape | None


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str
    node: int | None = None  # what it is about, for those who want to say more
    vertex: Vertex | None = None
    edge: Edge | None = None


@dataclass(frozen=True)
class Verdict:
    kind: str
    edges: Mapping[str, frozenset[str]]
    lower: Fraction | None  # the bounds proved: both are None unless the whole certificate is valid
    upper: Fraction | None
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations


class Broken(Exception):
    """Ends the check of a lower half. Its arguments are those of a `Violation`."""


def numerators(weights: Mapping[str, Fraction]) -> tuple[Mapping[str, Fraction | int], int]:
    """The weights times a unit, and that unit. It is their common denominator, since integers add faster."""
    unit = 1
    for denominator in {weight.denominator for weight in weights.values()}:
        if (unit := lcm(unit, denominator)).bit_length() > 1024:  # too long to keep a multiple for every weight
            return weights, 1
    return {name: weight.numerator * (unit // weight.denominator) for name, weight in weights.items()}, unit


def shown(total: Fraction | int, unit: int = 1) -> str:
    """A sum for a message: it can pass Python's limit on digits although none of its terms does."""
    try:
        return str(Fraction(total, unit))
    except ValueError:
        return "a number too long to print"
