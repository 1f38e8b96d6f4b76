"""The graphs and hypergraphs of networkx, XGI and HyperNetX. Their classes say what they mean."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from ...messages.errors import InputError
from ...messages.phrases import as_text
from ...model.decomposition import Name
from ..hypergraphs.given import note_isolated
from ..text.source import Source
from .members import classes_of

LIBRARIES = ("networkx.", "xgi.", "hypernetx.")
DIRECTED = {"networkx.DiGraph", "xgi.DiHypergraph", "xgi.DiEdgeView"}
UNDIRECTED_VIEWS = {f"networkx.{sort}Edge{data}View" for sort in ("", "Multi") for data in ("", "Data")}
EDGE_VIEWS = {"networkx.OutEdgeView", "networkx.OutEdgeDataView"}
"""The classes above all of networkx's views of edges, directed or not."""


def is_of_a_library(data: object) -> bool:
    """`graph.adj` does not count, since it is no more than a nested mapping."""
    classes = classes_of(data)
    return any(name.startswith(LIBRARIES) for name in classes) and "networkx.AtlasView" not in classes


def edges_of_library(data: Any, source: Source) -> dict[Name, Iterable[Name]]:
    """The edges of a graph, a hypergraph, or a view of its edges, with a note if they have directions."""
    classes = classes_of(data)
    edges = _edges(data, classes)
    if classes & DIRECTED or (classes & EDGE_VIEWS and not classes & UNDIRECTED_VIEWS):
        source.note("directions are left out: each edge is its head and its tail together")
    return edges


def in_no_edge(vertices: Iterable[Name], edges: Iterable[Iterable[Name]]) -> list[Name]:
    """Those of the vertices that lie in none of the edges."""
    held = set(chain.from_iterable(edges))
    return [vertex for vertex in vertices if vertex not in held]


def note_left_out(source: Source, vertices: Iterable[Name], edges: Iterable[Iterable[Name]]) -> None:
    """Name those of the vertices that lie in no edge."""
    isolated = in_no_edge(vertices, edges)
    note_isolated(source, map(as_text, isolated), len(isolated))


def _edges(data: Any, classes: set[str]) -> dict[Name, Iterable[Name]]:
    """In networkx, what follows the two ends of an edge is its key or its data."""
    if "networkx.Graph" in classes:
        return {edge: edge[:2] for edge in data.edges}
    if "networkx.OutEdgeView" in classes:
        return {edge: edge[:2] for edge in data}
    if "networkx.OutEdgeDataView" in classes:
        return dict(enumerate(edge[:2] for edge in data))
    if classes & {"xgi.Hypergraph", "xgi.DiHypergraph"}:
        return dict(data.edges.members(dtype=dict))
    if classes & {"xgi.EdgeView", "xgi.DiEdgeView"}:
        return dict(data.members(dtype=dict))
    if "hypernetx.Hypergraph" in classes:
        return dict(data.incidence_dict)
    raise InputError(f"expected a hypergraph, not a {type(data).__name__}: give the graph or hypergraph itself")
