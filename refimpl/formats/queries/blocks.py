"""Several joins in one hypergraph, side by side. They share no vertex, so its width is that of the widest."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.hypergraph import Hypergraph, Vertices
from ..hypergraphs.given import Given
from ..hypergraphs.names import FreshNames


class QueryBlock(NamedTuple):
    """One join, such as the body of a rule. `label` tells a user where it is, and `prefix` opens each of its names."""

    label: str
    prefix: str
    hypergraph: Hypergraph


def side_by_side(blocks: Sequence[QueryBlock]) -> Given:
    """The blocks as parts of one hypergraph. One that is alone keeps its names as they are."""
    if len(blocks) == 1:
        return Given(blocks[0].hypergraph)
    fresh_label, fresh_vertex, fresh_edge = FreshNames((), " #"), FreshNames((), "#"), FreshNames((), "#")
    edges: dict[str, Vertices] = {}
    members: dict[str, tuple[str, ...]] = {}
    for label, prefix, hypergraph in blocks:
        vertices = {vertex: fresh_vertex(prefix + vertex) for vertex in hypergraph.vertices}
        own = {
            fresh_edge(prefix + name): frozenset(vertices[vertex] for vertex in edge)
            for name, edge in hypergraph.edges.items()
        }
        edges |= own
        members[fresh_label(label)] = tuple(own)
    return Given(Hypergraph(edges), query_blocks=members)
