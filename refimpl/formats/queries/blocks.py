"""Several joins in one hypergraph, side by side. They share no vertex, so its width is that of the widest."""

from collections.abc import Sequence
from typing import NamedTuple

from ...model.hypergraph import Hypergraph, Vertices
from ..hypergraphs.given import Given, Origins
from ..hypergraphs.names import FreshNames, Renaming

NO_ORIGINS = Origins()


class QueryBlock(NamedTuple):
    """One join, such as the body of a rule. `label` tells a user where it is, and `prefix` opens each of its names."""

    label: str
    prefix: str
    hypergraph: Hypergraph
    origins: Origins = NO_ORIGINS


def names_in_the_whole(blocks: Sequence[QueryBlock]) -> list[Renaming]:
    """For each block, its names in the whole. One that is alone keeps them as they are."""
    fresh_vertex, fresh_edge = FreshNames((), "#"), FreshNames((), "#")
    renamings = []
    for block in blocks:
        prefix = block.prefix if len(blocks) > 1 else ""
        vertices = {vertex: fresh_vertex(prefix + vertex) for vertex in block.hypergraph.vertices}
        edges = {name: fresh_edge(prefix + name) for name in block.hypergraph.edges}
        renamings.append(Renaming(block.hypergraph, vertices, edges))
    return renamings


def side_by_side(blocks: Sequence[QueryBlock]) -> Given:
    """The blocks as parts of one hypergraph."""
    if len(blocks) == 1:
        return Given(blocks[0].hypergraph, origins=blocks[0].origins)
    fresh_label = FreshNames((), " #")
    edges: dict[str, Vertices] = {}
    members: dict[str, tuple[str, ...]] = {}
    tables: dict[str, str] = {}
    columns: dict[str, Sequence[str]] = {}
    for block, renaming in zip(blocks, names_in_the_whole(blocks), strict=True):
        edges |= renaming.hypergraph.edges
        members[fresh_label(block.label)] = tuple(renaming.hypergraph.edges)
        tables |= {renaming.edges[name]: table for name, table in block.origins.tables.items()}
        for vertex, own in block.origins.columns.items():
            columns[renaming.vertices[vertex]] = [block.prefix + column for column in own]
    return Given(Hypergraph(edges), query_blocks=members, origins=Origins(tables, columns))
