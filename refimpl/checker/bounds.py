"""What the methods `chordal` and `blocks` share: the minor, and the bounds on the cost of covering its sets."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import repeat

from .limits import Spend, length
from .model import Broken, Hypergraph, Split, Vertex, VertexSet, Weights, numerators, shown

Bound = Callable[[VertexSet], Fraction | int]  # gives a set its value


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


def require_vertices(minor: Hypergraph, names: Iterable[Vertex], entry: str, i: int) -> None:
    if unknown := frozenset(names) - minor.vertices:
        raise Broken("proof-vertex", f"{entry} {i} names {min(unknown)!r}, which is not a vertex of the minor")


def take_bounds(kind: str, minor: Hypergraph, entries: Sequence[Weights | Split], spend: Spend) -> list[Bound]:
    bounds: list[Bound] = []
    for i, form in enumerate(entries):
        if isinstance(form, Split):
            bounds.append(split(kind, minor, i, form, bounds, spend))
        else:
            bounds.append(weigh(kind, minor, i, form, spend))
    return bounds


def weigh(kind: str, minor: Hypergraph, i: int, entry: Weights, spend: Spend) -> Bound:
    require_vertices(minor, entry.weights, "bound", i)
    weights, unit = numerators(entry.weights, spend)
    price = length(unit)
    spend(4 * price * sum([len(minor.holders[vertex]) for vertex in weights]))
    if negative := [vertex for vertex, weight in weights.items() if weight < 0]:
        raise Broken("weights-negative", f"bound {i} gives vertex {negative[0]!r} a negative weight")
    load: dict[str, int] = {}
    for vertex, weight in weights.items():
        if weight > unit:  # refused here, so that the sums stay short
            raise Broken("weights-overload", f"bound {i} gives vertex {vertex!r} the weight {entry.weights[vertex]}")
        for edge in minor.holders[vertex]:
            load[edge] = load.get(edge, 0) + weight
    if load and max(load.values()) > unit:
        edge = max(sorted(load), key=load.__getitem__)
        raise Broken("weights-overload", f"bound {i} loads edge {edge!r} with {shown(load[edge], unit)}")

    def value(vertices: VertexSet) -> Fraction | int:
        spend(price * (price + 2 * len(vertices)))
        total = sum(map(weights.get, vertices, repeat(0)))
        return Fraction(total, unit) if kind == "fhd" else -(-total // unit)  # rounded up

    return value


def split(kind: str, minor: Hypergraph, i: int, entry: Split, earlier: Sequence[Bound], spend: Spend) -> Bound:
    require_vertices(minor, entry.set | {entry.pivot}, "bound", i)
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
    value = 1 + min([earlier[case](entry.set - minor.edges[edge]) for edge, case in entry.cases.items()])
    return lambda vertices: value if entry.set <= vertices else 0
