"""The list of the forms in which a Python object is read as a hypergraph. Anything else is refused."""

import reprlib
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain
from typing import Any

from ...messages.errors import InputError
from ...messages.phrases import as_text
from ...model.decomposition import Name
from ...model.hypergraph import Hypergraph, natural_key
from ...resources.gc_pause import uncollected
from ..hypergraphs.given import Given, note_isolated
from ..hypergraphs.naming import Names, Naming
from ..text.source import Source
from .frames import edges_of_frame
from .libraries import edges_of_library, in_no_edge, is_of_a_library
from .lookalikes import Listing, other_reading
from .members import FROM_TABLE, SureEdges, classes_of, is_collection, names_in, require_names

EXPECTED = (
    "a mapping from names to edges, an iterable of edges, a path, a networkx graph, an XGI or HyperNetX hypergraph, "
    "or a pandas DataFrame of incidences"
)


@uncollected()
def parse(data: object, source: Source) -> Given:
    """The hypergraph under names that are text, with the way back to the caller's values."""
    edges = _edges(data, source)
    left_out = in_no_edge(getattr(data, "nodes", ()), edges.values()) if is_of_a_library(data) else []
    note_isolated(source, map(as_text, left_out), len(left_out))
    if all(isinstance(name, str) for name in chain(edges, *edges.values(), left_out)):
        return Given(Hypergraph.of(edges), left_out=frozenset(left_out))
    naming = Naming(Names().including(chain(*edges.values())).including(left_out), Names().including(edges))
    as_texts = {naming.edges.text(name): map(naming.vertices.text, edge) for name, edge in edges.items()}
    return Given(Hypergraph.of(as_texts), naming=naming, left_out=frozenset(map(naming.vertices.text, left_out)))


def _edges(data: Any, source: Source) -> dict[Name, list[Name]]:
    classes = classes_of(data)
    if isinstance(data, SureEdges):
        return _checked(data.items(), source)
    if is_of_a_library(data):
        return _checked(edges_of_library(data, source).items(), source)
    if "pandas.DataFrame" in classes:
        return _checked(edges_of_frame(data, source).items(), source)
    _require_plain(data)
    if isinstance(data, Mapping) or "pandas.Series" in classes:
        return _named(list(data.items()), source)
    if isinstance(data, ItemsView):
        return _named(list(data), source)
    return _unnamed(data, source)


def _require_plain(data: Any) -> None:
    """Refuse what does not yield edges when it is iterated."""
    if hasattr(data, "tocoo"):
        remedy = "give refimpl.from_incidence_matrix(matrix), or a networkx graph for an adjacency matrix"
    elif hasattr(data, "columns") or getattr(getattr(data, "dtype", None), "names", None):
        remedy = f"give {FROM_TABLE}"
    elif hasattr(data, "read"):
        remedy = "give the path of the file, or its content as bytes"
    elif isinstance(dimensions := getattr(data, "ndim", None), int) and dimensions not in (1, 2):
        remedy = f"it has {dimensions} dimensions, and an array of edges has 2"
    elif not is_collection(data):
        remedy = f"give {EXPECTED}"
    else:
        return
    raise InputError(f"expected a hypergraph, not a {type(data).__name__}: {remedy}")


def _named(entries: list[tuple[Any, Any]], source: Source) -> dict[Name, list[Name]]:
    edges = _checked(entries, source)
    _doubt(Listing(edges, [edge for _, edge in entries], is_named=True), source)
    return edges


def _unnamed(data: Any, source: Source) -> dict[Name, list[Name]]:
    """An edge is called by its position. A set has none, so there each edge is its own name."""
    fields = _headings(data)
    originals = list(data.A if "numpy.matrix" in classes_of(data) else data)
    if isinstance(data, Iterator) and not originals:
        source.warn("object", None, "the iterator yields no edge, so it may have been used up; pass a list")
    for i, edge in enumerate(originals):
        if isinstance(edge, Mapping):
            remedy = "if these are records of incidences, pass refimpl.from_table(rows, edge=..., vertex=...)"
            raise source.error(None, f"edge {i} is a mapping; {remedy}")
    if isinstance(data, Set):
        originals.sort(key=lambda edge: natural_key(as_text(edge)))
        edges = _checked(((edge, edge) for edge in originals), source)
    else:
        edges = _checked(enumerate(originals), source)
    _doubt(Listing(edges, originals, is_named=False, outer_fields=fields), source)
    return edges


def _headings(data: Any) -> Sequence[Any]:
    """Those of an index of pandas, or of a database's cursor."""
    if hasattr(data, "fetchall"):
        return [column[0] for column in getattr(data, "description", None) or ()]
    return data.names if "pandas.MultiIndex" in classes_of(data) else ()


def _checked(entries: Iterable[tuple[Any, Any]], source: Source) -> dict[Name, list[Name]]:
    edges: dict[Name, list[Name]] = {}
    for name, members in entries:
        if name is not None:
            require_names([name], f"{source.name}, among the names of its edges")
        if name in edges:
            raise source.error(None, f"two edges have the name {reprlib.repr(name)}")
        edges[name] = names_in(members, "edge", name)
        require_names((vertex for vertex in edges[name] if vertex is not None), f"edge {name!r}")
    return edges


def _doubt(listing: Listing, source: Source) -> None:
    if "object" not in source.allow and (remark := other_reading(listing)):
        source.warn("object", None, f"{remark}; if they really are edges, add allow='object'")
