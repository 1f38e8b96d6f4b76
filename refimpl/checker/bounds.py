"""The bounds. Each gives every set of the minor a value, which no cover of it can undercut."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, assert_never

from .certificate import Blocks, Chordal, Split
from .hypergraph import Hypergraph, Vertex, VertexSet
from .kinds import KINDS, Cost
from .minor import proof_vertex
from .verdict import Broken
from .weighting import Weighting, scaled_up, shown

Value = Callable[[VertexSet], int]


class Bound(NamedTuple):
    """A bound in integers, so that no set costs a product or a fraction of long numbers."""

    value: Value  # the value of a set, times `unit`
    unit: int  # 1 unless the kind is `fhd`
    width: int  # the proof's `width`, times `unit` and rounded up


def take_bounds(kind: str, minor: Hypergraph, proof: Chordal | Blocks) -> list[Bound]:
    """Check the entries of `bounds`, and give the meaning of each."""
    bounds: list[Bound] = []
    for i, entry in enumerate(proof.bounds):
        if isinstance(entry, Split):
            value, unit = split(i, entry, kind, minor, bounds), 1
        else:
            value, unit = weigh(i, entry, kind, minor)
        bounds.append(Bound(value, unit, scaled_up(proof.width, unit, minor.work)))
    return bounds


def weigh(i: int, entry: dict[Vertex, Fraction], kind: str, minor: Hypergraph) -> tuple[Value, int]:
    """The value of a set is its weight, rounded up for `hd` and `ghd`. Also gives the unit."""
    proof_vertex(f"bound {i}", entry, minor)
    weights = Weighting(entry, minor.work)
    weights_negative(i, weights)
    weights_overload(i, weights, minor)
    match cost := KINDS[kind].cost:
        case Cost.FRACTIONAL:
            return weights.total, weights.unit
        case Cost.INTEGRAL:  # -(-a // b) rounds up
            return (lambda vertices: -(-weights.total(vertices) // weights.unit)), 1
        case Cost.SIZE:  # `lower_kind` has refused it
            raise ValueError("weights bound the cost of a cover, not the size of a bag")
        case _:
            assert_never(cost)


def split(i: int, entry: Split, kind: str, minor: Hypergraph, earlier: Sequence[Bound]) -> Value:
    """Check a split. Its value is 1 + `least` for a set that includes `set`, and 0 for others."""
    # A cover of `set` has an edge that holds the pivot, which costs 1. Its other edges cover what
    # that edge leaves of `set`, which costs at least the value that the edge's case gives to it.
    proof_vertex(f"bound {i}", entry.set | {entry.pivot}, minor)
    split_kind(i, kind)
    split_pivot(i, entry)
    split_cases(i, entry, minor)
    split_order(i, entry)
    minor.work.spend(len(entry.set) * len(entry.cases))
    least = min([earlier[b].value(entry.set - minor.edges[e]) for e, b in entry.cases.items()])
    return lambda vertices: 1 + least if entry.set <= vertices else 0


def weights_negative(i: int, weights: Weighting) -> None:
    """No vertex weight is negative."""
    for vertex, weight in weights.scaled.items():
        if weight < 0:
            raise Broken("weights-negative", f"bound {i} gives vertex {vertex!r} a negative weight")


def weights_overload(i: int, weights: Weighting, minor: Hypergraph) -> None:
    """The vertices of any one edge weigh at most 1 in total."""
    edges = minor.work.union(*[minor.holders[vertex] for vertex in weights.scaled])
    loads = weights.loads(edges, minor.holders)
    if loads and max(loads.values()) > weights.unit:
        edge = max(sorted(loads), key=lambda edge: loads[edge])
        load = shown(loads[edge], weights.unit, minor.work)
        raise Broken("weights-overload", f"bound {i} loads edge {edge!r} with {load}")


def split_kind(i: int, kind: str) -> None:
    """A split occurs only if the kind is `hd` or `ghd`."""
    match cost := KINDS[kind].cost:
        case Cost.INTEGRAL:
            pass
        case Cost.FRACTIONAL | Cost.SIZE:
            message = f"bound {i} is a split, which says nothing about fractional covers"
            raise Broken("split-kind", message)
        case _:
            assert_never(cost)


def split_pivot(i: int, entry: Split) -> None:
    """`pivot` is in `set`."""
    if entry.pivot not in entry.set:
        raise Broken("split-pivot", f"the set of bound {i} lacks its pivot {entry.pivot!r}")


def split_cases(i: int, entry: Split, minor: Hypergraph) -> None:
    """The keys of `cases` are exactly the edges that hold `pivot`."""
    odd = entry.cases.keys() ^ minor.holders[entry.pivot]
    if odd:
        edge = min(odd)
        extra, missing = f"a case for {edge!r}, which is no edge", f"no case for {edge!r}, an edge"
        cause = extra if edge in entry.cases else missing
        raise Broken("split-cases", f"bound {i} has {cause} that holds the pivot {entry.pivot!r}")


def split_order(i: int, entry: Split) -> None:
    """Every case is the index of an earlier bound."""
    for edge, case in entry.cases.items():
        if not 0 <= case < i:
            message = f"bound {i} refers edge {edge!r} to {case}, which is not an earlier bound"
            raise Broken("split-order", message)
