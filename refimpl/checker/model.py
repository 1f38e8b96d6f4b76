"""The parts of a certificate, named as in the file; the verdict; and the little mathematics that the rules share."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Literal, NamedTuple

from .limits import STEP, Spend, length

Vertex = str
Edge = str
VertexSet = frozenset[Vertex]


class Hypergraph:
    edges: Mapping[Edge, VertexSet]

    def __init__(self, edges: Mapping[Edge, VertexSet]) -> None:
        self.edges = edges
        self.vertices: VertexSet = frozenset().union(*edges.values())

    @cached_property
    def holders(self) -> Mapping[Vertex, frozenset[Edge]]:  # for each vertex, the edges that hold it
        found: dict[Vertex, list[Edge]] = {}
        for edge, members in self.edges.items():
            for vertex in members:
                found.setdefault(vertex, []).append(edge)
        return {vertex: frozenset(edges) for vertex, edges in found.items()}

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

    def sweep(self, vertices: VertexSet) -> int:
        """The units of work to find the components of `vertices`, or of a subset."""
        crossed = frozenset().union(*(self.holders[vertex] for vertex in vertices))
        return STEP * len(vertices) + sum(STEP + min(len(vertices), len(self.edges[edge])) for edge in crossed)


class Node(NamedTuple):
    id: int
    parent: int | None
    bag: VertexSet
    cover: Mapping[Edge, Fraction]


class Decomposition(NamedTuple):
    width: Fraction
    nodes: tuple[Node, ...]
    edge_homes: Mapping[Edge, int]
    vertex_tops: Mapping[Vertex, int]


class Trivial(NamedTuple):
    width: Fraction


class Weights(NamedTuple):
    weights: Mapping[Vertex, Fraction]


class Split(NamedTuple):
    set: VertexSet
    pivot: Vertex
    cases: Mapping[Edge, int]


class Cycle(NamedTuple):
    cycle: tuple[Vertex, ...]


class Heavy(NamedTuple):
    set: VertexSet
    bound: int


class Step(NamedTuple):
    clause: tuple[int, ...]
    hints: tuple[int, ...]


class Chordal(NamedTuple):
    width: Fraction
    minor: tuple[tuple[Vertex, ...], ...]
    bounds: tuple[Weights | Split, ...]
    pairs: tuple[tuple[Vertex, Vertex], ...]
    clauses: tuple[Cycle | Heavy, ...]
    steps: tuple[Step, ...]


class Bundle(NamedTuple):
    blocks: tuple[int, ...]
    bags: Mapping[Vertex, int]
    joins: tuple[tuple[int, int], ...]


class Blocks(NamedTuple):
    width: Fraction
    minor: tuple[tuple[Vertex, ...], ...]
    bounds: tuple[Weights | Split, ...]
    root: VertexSet
    blocks: tuple[VertexSet, ...]
    bundles: tuple[Bundle, ...]


class Escape(NamedTuple):
    width: Fraction
    sets: tuple[VertexSet, ...]


class Certificate(NamedTuple):
    kind: Literal["td", "hd", "ghd", "fhd"]
    hypergraph: Hypergraph
    upper: Decomposition | None
    lower: Trivial | Chordal | Blocks | Escape | None


class Violation(NamedTuple):
    rule: str
    message: str
    node: int | None = None  # what it is about, for those who want to say more
    vertex: Vertex | None = None
    edge: Edge | None = None


class Verdict(NamedTuple):
    kind: str
    edges: Mapping[str, frozenset[str]]
    lower: Fraction | None  # the bounds proved: both are None unless the whole certificate is valid
    upper: Fraction | None
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:  # as a mere tuple, it would be true even if invalid
        return self.valid


class Broken(Exception):
    """Ends the check of a lower half. Its arguments are those of a `Violation`."""


def numerators(weights: Mapping[str, Fraction], spend: Spend) -> tuple[dict[str, int], int]:
    """The weights times a unit, and that unit. It is their common denominator, since integers add faster."""
    unit = 1
    for weight in weights.values():
        if unit != (denominator := weight.denominator):
            unit = lcm(unit, denominator)
            spend(length(unit) ** 2)
    spend(len(weights) * length(unit) ** 2)
    return {name: weight.numerator * (unit // weight.denominator) for name, weight in weights.items()}, unit


def shown(total: int, unit: int) -> str:
    """A sum for a message: it can pass Python's limit on digits although none of its terms does."""
    try:
        return str(Fraction(total, unit))
    except ValueError:
        return "a number too long to print"
