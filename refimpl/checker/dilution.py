"""The dilution, of which the methods `chordal`, `blocks` and `table` speak."""

from collections.abc import Container, Sequence

from .hypergraph import Edge, Hypergraph, Vertex
from .verdict import Broken
from .work import STEP


def dilute(graph: Hypergraph, entries: Sequence[Sequence[str]]) -> Hypergraph:
    """For each entry in turn, its edge takes in the others at its vertex, and the vertex goes."""
    edges = {edge: set(members) for edge, members in graph.edges.items()}
    holders = {vertex: set(holding) for vertex, holding in graph.holders.items()}
    for i, (vertex, edge) in enumerate(entries):
        dilution_edge(i, vertex, edge, edges.get(edge, ()))
        for other in holders[vertex] - {edge}:
            graph.work.spend(STEP * len(edges[other]))
            for moved in edges.pop(other):
                edges[edge].add(moved)
                holders[moved].remove(other)
                holders[moved].add(edge)
        edges[edge].remove(vertex)
    return Hypergraph({edge: frozenset(members) for edge, members in edges.items()}, graph.work)


def dilution_edge(i: int, vertex: Vertex, edge: Edge, members: Container[Vertex]) -> None:
    """When its turn comes, the edge of an entry exists and holds its vertex."""
    if vertex not in members:
        message = f"entry {i} of the dilution names {edge!r}, which is no edge at {vertex!r}"
        raise Broken("dilution-edge", message)
