"""What the methods `chordal` and `blocks` share: the minor, and the bounds on the cost of covering its sets."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import repeat
from math import ceil
from typing import NamedTuple

from .limits import Spend, length
from .model import Blocks, Broken, Chordal, Hypergraph, Split, Vertex, VertexSet, numerators, shown

Total = Callable[[VertexSet], int]


class Bound(NamedTuple):
    """A bound in integers, so that no set costs a product or a fraction of long numbers."""

    total: Total  # the value of a set, times `unit`
    unit: int  # 1 unless the kind is fhd
    heavy: int  # the least total whose value reaches the width


def take_minor(graph: Hypergraph, parts: Sequence[Sequence[Vertex]], spend: Spend) -> Hypergraph:
    merged: dict[Vertex, Vertex] = {}
    for i, part in enumerate(parts):
        for vertex in part:
            if vertex not in graph.vertices:
                raise Broken("minor-vertex", f"part {i} holds {vertex!r}, which is not a vertex")
            if vertex in merged:
                raise Broken("minor-disjoint", f"part {i} lists vertex {vertex!r} a second time")
            merged[vertex] = part[0]
        spend(graph.sweep(frozenset(part)))
        if (count := len(list(graph.components(frozenset(part))))) != 1:
            raise Broken("minor-connected", f"part {i} has {count} components")
    return Hypergraph({e: frozenset(merged[v] for v in members if v in merged) for e, members in graph.edges.items()})


def require_vertices(minor: Hypergraph, names: Iterable[Vertex], entry: str) -> None:
    if unknown := frozenset(names) - minor.vertices:
        raise Broken("proof-vertex", f"{entry} names {min(unknown)!r}, which is not a vertex of the minor")


def take_bounds(kind: str, minor: Hypergraph, proof: Chordal | Blocks, spend: Spend) -> list[Bound]:
    bounds: list[Bound] = []
    for i, entry in enumerate(proof.bounds):
        if isinstance(entry, Split):
            total, unit = split(kind, minor, i, entry, bounds, spend), 1
        else:
            weights, unit = numerators(entry.weights, spend)
            total = weigh(minor, i, weights, unit, spend)
            if kind != "fhd":
                total, unit = rounded_up(total, unit), 1
        spend((length(unit) + length(proof.width.numerator)) ** 2)
        bounds.append(Bound(total, unit, ceil(proof.width * unit)))
    return bounds


def weigh(minor: Hypergraph, i: int, weights: Mapping[Vertex, int], unit: int, spend: Spend) -> Total:
    require_vertices(minor, weights, f"bound {i}")
    price = length(unit)
    spend(4 * price * sum([len(minor.holders[vertex]) for vertex in weights]))
    if negative := [vertex for vertex, weight in weights.items() if weight < 0]:
        raise Broken("weights-negative", f"bound {i} gives vertex {negative[0]!r} a negative weight")
    load: dict[str, int] = {}
    for vertex, weight in weights.items():
        if weight > unit:  # refused here, so that the sums stay short
            raise Broken("weights-overload", f"bound {i} gives vertex {vertex!r} the weight {shown(weight, unit)}")
        for edge in minor.holders[vertex]:
            load[edge] = load.get(edge, 0) + weight
    if load and max(load.values()) > unit:
        edge = max(sorted(load), key=load.__getitem__)
        raise Broken("weights-overload", f"bound {i} loads edge {edge!r} with {shown(load[edge], unit)}")

    def total(vertices: VertexSet) -> int:
        spend(2 * price * len(vertices))
        return sum(map(weights.get, vertices, repeat(0)))

    return total


def rounded_up(total: Total, unit: int) -> Total:
    return lambda vertices: -(-total(vertices) // unit)


def split(kind: str, minor: Hypergraph, i: int, entry: Split, earlier: Sequence[Bound], spend: Spend) -> Total:
    require_vertices(minor, entry.set | {entry.pivot}, f"bound {i}")
    if kind == "fhd":
        raise Broken("split-kind", f"bound {i} is a split, which says nothing about fractional covers")
    if entry.pivot not in entry.set:
        raise Broken("split-pivot", f"the set of bound {i} lacks its pivot {entry.pivot!r}")
    if odd := entry.cases.keys() ^ minor.holders[entry.pivot]:
        cause = "a case for {!r}, which is no edge" if min(odd) in entry.cases else "no case for {!r}, an edge"
        raise Broken("split-cases", f"bound {i} has {cause.format(min(odd))} that holds the pivot {entry.pivot!r}")
    for edge, case in entry.cases.items():
        if not 0 <= case < len(earlier):
            raise Broken("split-order", f"bound {i} refers edge {edge!r} to {case}, which is not an earlier bound")
    spend(len(entry.set) * len(entry.cases))
    value = 1 + min([earlier[case].total(entry.set - minor.edges[edge]) for edge, case in entry.cases.items()])
    return lambda vertices: value if entry.set <= vertices else 0
