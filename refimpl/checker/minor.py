"""The minor, of which the methods `chordal` and `blocks` speak."""

from collections.abc import Container, Iterable, Sequence

from .hypergraph import Hypergraph, Vertex
from .verdict import Broken


def take_minor(graph: Hypergraph, parts: Sequence[Sequence[Vertex]]) -> Hypergraph:
    """Merge each part into its first vertex, and delete the vertices that are in no part."""
    merged: dict[Vertex, Vertex] = {}
    for i, part in enumerate(parts):
        for name in part:
            minor_vertex(i, name, graph)
            minor_disjoint(i, name, merged)
            merged[name] = part[0]
        minor_connected(i, part, graph)
    edges = {e: frozenset(merged[v] for v in graph.edges[e] if v in merged) for e in graph.edges}
    return Hypergraph(edges, graph.work)


def minor_vertex(i: int, name: str, graph: Hypergraph) -> None:
    """Every name in a part is a vertex of the hypergraph."""
    if name not in graph.vertices:
        raise Broken("minor-vertex", f"part {i} holds {name!r}, which is not a vertex")


def minor_disjoint(i: int, name: str, earlier: Container[str]) -> None:
    """No name occurs twice in `minor`."""
    if name in earlier:
        raise Broken("minor-disjoint", f"part {i} lists vertex {name!r} a second time")


def minor_connected(i: int, part: Sequence[Vertex], graph: Hypergraph) -> None:
    """Every part is connected in the hypergraph, and so not empty: it has exactly one component."""
    count = len(graph.components(frozenset(part)))
    if count != 1:
        raise Broken("minor-connected", f"part {i} has {count} components")


def proof_vertex(entry: str, names: Iterable[str], minor: Hypergraph) -> None:
    """Every vertex name in an entry of the proof is a vertex of the minor."""
    unknown = frozenset(names) - minor.vertices
    if unknown:
        message = f"{entry} names {min(unknown)!r}, which is not a vertex of the minor"
        raise Broken("proof-vertex", message)
