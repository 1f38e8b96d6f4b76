"""Hypergraphs as Python programs hold them. Other libraries' classes are known by name, so none is imported."""

import math
import reprlib
from collections.abc import Hashable, ItemsView, Iterable, Mapping, Set
from itertools import chain
from numbers import Number
from typing import Any

from ...messages.errors import InputError
from ...messages.phrases import as_text
from ...model.decomposition import Name
from ...model.hypergraph import Hypergraph, natural_key
from ...resources.gc_pause import uncollected
from ..text.source import Source
from .given import Given, note_isolated
from .incidence_table import edges_of_table
from .naming import Names, Naming

EXPECTED = (
    "a mapping from names to edges, an iterable of edges, a path, a networkx graph, an XGI or HyperNetX hypergraph, "
    "or a pandas DataFrame of incidences"
)


@uncollected()
def parse(data: object, source: Source) -> Given:
    """The hypergraph under names that are text, with the way back to the caller's values."""
    edges: dict[Name, list[Name]] = {}
    for name, members in _named_edges(data, source):
        if name in edges:
            raise source.error(None, f"two edges have the name {reprlib.repr(name)}")
        edges[name] = names_in(members, "edge", name)
    if all(isinstance(name, str) for name in chain(edges, *edges.values())):
        return Given(Hypergraph.of(edges))
    if any(isinstance(name, float) and math.isnan(name) for name in chain(edges, *edges.values())):
        raise source.error(None, "NaN cannot be a name, since it does not equal itself")
    naming = Naming(Names().including(chain(*edges.values())), Names().including(edges))
    as_texts = {naming.edges.text(name): map(naming.vertices.text, edge) for name, edge in edges.items()}
    return Given(Hypergraph.of(as_texts), naming=naming)


def names_in(members: object, owner: str, name: Name) -> list[Name]:
    """A caller's collection of vertices. `owner` and `name` say whose it is, such as edge 3."""
    if isinstance(members, str | bytes) or not isinstance(members, Iterable):
        raise InputError(f"{owner} {name!r}: expected a collection of vertex names, not {reprlib.repr(members)}")
    vertices = list(members)
    try:
        hash(tuple(vertices))
    except TypeError as error:
        raise InputError(f"{owner} {name!r}: a vertex must be hashable, but there is an {error}") from None
    return vertices


def _named_edges(data: Any, source: Source) -> Iterable[tuple[Hashable, object]]:
    classes = {f"{each.__module__.partition('.')[0]}.{each.__name__}" for each in type(data).__mro__}
    if "networkx.Graph" in classes:
        _note_losses(source, data.nodes, (edge[:2] for edge in data.edges), data.is_directed())
        return [(edge, edge[:2]) for edge in data.edges]
    if "networkx.OutEdgeDataView" in classes:  # `graph.edges(data=...)`, in which a third entry is no vertex
        return enumerate(edge[:2] for edge in data)
    if classes & {"xgi.EdgeView", "xgi.DiEdgeView"}:
        return dict(data.members(dtype=dict)).items()
    if "networkx.OutEdgeView" in classes:  # `graph.edges`, which maps each edge to its attributes
        return [(edge, edge[:2]) for edge in data]
    if classes & {"xgi.Hypergraph", "xgi.DiHypergraph"}:
        edges = dict(data.edges.members(dtype=dict))
        _note_losses(source, data.nodes, edges.values(), "xgi.DiHypergraph" in classes)
        return edges.items()
    if "hypernetx.Hypergraph" in classes:
        edges = dict(data.incidence_dict)
        _note_losses(source, data.nodes, edges.values(), is_directed=False)
        return edges.items()
    if "pandas.DataFrame" in classes:
        return edges_of_table(data, source).items()
    if isinstance(data, Mapping) or "pandas.Series" in classes:
        return _entries(list(data.items()), source)
    if isinstance(data, ItemsView):
        return data
    if not isinstance(data, Iterable) or hasattr(data, "read") or hasattr(data, "columns"):
        raise InputError(f"expected a hypergraph, not a {type(data).__name__}: give {EXPECTED}")
    if isinstance(data, Set):  # it has no positions, so each edge is its own name
        return [(edge, edge) for edge in sorted(data, key=lambda edge: natural_key(as_text(edge)))]
    return enumerate(_rows(data, source))


def _note_losses(source: Source, vertices: Iterable[Name], edges: Iterable[Iterable[Name]], is_directed: bool) -> None:
    held = set(chain.from_iterable(edges))
    isolated = [as_text(vertex) for vertex in vertices if vertex not in held]
    note_isolated(source, isolated, len(isolated))
    if is_directed:
        source.note("directions are left out: each edge is its head and its tail together")


def _entries(entries: list[tuple[Name, object]], source: Source) -> list[tuple[Name, object]]:
    """Edges with names. A nested mapping or the neighbours in a graph would pass for those."""
    for name, edge in entries:
        if isinstance(edge, Mapping) and not all(value is None or isinstance(value, Number) for value in edge.values()):
            source.warn("object", None, f"edge {name!r} is a mapping, of which only the keys are read as vertices")
            return entries
    if _is_adjacency(entries):
        source.warn(
            "object",
            None,
            "each list is read as an edge; if these are the neighbours in a graph, pass a networkx graph",
        )
    return entries


def _is_adjacency(entries: list[tuple[Name, object]]) -> bool:
    """Whether they are lists of each other's names, as `networkx.to_dict_of_lists` makes them."""
    lists = {name: edge for name, edge in entries if isinstance(edge, list)}
    if len(lists) < len(entries) or not all(isinstance(v, str | int) and v in lists for v in chain(*lists.values())):
        return False
    arcs = {(name, vertex) for name, edge in lists.items() for vertex in edge}
    return bool(arcs) and all(name != vertex and (vertex, name) in arcs for name, vertex in arcs)


def _rows(data: Iterable[object], source: Source) -> list[list[Name]]:
    """Edges without names. Some other things that a program holds in a list would pass for those."""
    rows = []
    for i, row in enumerate(data):
        if isinstance(row, Mapping):
            raise source.error(None, f"edge {i} is a mapping; if these are records of incidences, pass a DataFrame")
        rows.append(names_in(row, "edge", i))
    is_rectangle = len(set(map(len, rows))) == 1
    if is_rectangle and len(rows[0]) > 2 and set(chain(*rows)) <= {0, 1}:
        source.warn("object", None, "each row is read as a list of the vertices 0 and 1; pass a matrix as a DataFrame")
    elif is_rectangle and len(rows[0]) == 2 and all(_is_name_and_edge(*row) for row in rows):
        source.warn(
            "object", None, "each pair is read as an edge of two vertices; if it is a name and an edge, pass a dict"
        )
    return rows


def _is_name_and_edge(first: Name, second: Name) -> bool:
    return isinstance(second, tuple | frozenset) and not isinstance(first, tuple | frozenset)
