"""What else a program holds in a list or a mapping of collections, and the signs by which it differs from edges.

Each function stands for one such thing. It gives what to tell the caller, or None if its sign is absent.
"""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from numbers import Integral, Number
from typing import Any

from ...messages.phrases import as_text
from ...model.decomposition import Name
from ...model.hypergraph import natural_key
from ..hypergraphs.edge_list import WEIGHT
from ..text.headings import EDGE, END, VERTEX, is_heading
from .members import FROM_TABLE, GROUPS, classes_of

NEGATIONS = "-~!¬"
BITS = {-1, 0, 1, "0", "1"}
MAY_BE_A_MATRIX = (
    "each row is read as a list of vertices, but they may be the entries of a matrix; "
    "pass refimpl.from_incidence_matrix(matrix), or a networkx graph for an adjacency matrix"
)


@dataclass(frozen=True)
class Listing:
    """What was read as `edges`, and the `originals` of those. `outer_fields` head their columns, if anything does."""

    edges: Mapping[Name, list[Any]]
    originals: Sequence[Any]
    is_named: bool
    outer_fields: Sequence[Any] = ()

    @cached_property
    def degrees(self) -> Counter[Any]:
        """Each vertex, with the number of the edges that hold it."""
        return Counter(chain.from_iterable(map(set, self.edges.values())))

    @cached_property
    def rows(self) -> list[list[Any]]:
        """The edges, if they are the rows of a rectangle: each has an order, and all have the same length."""
        rows = list(self.edges.values())
        if len(set(map(len, rows))) > 1 or any(isinstance(edge, Set) for edge in self.originals):
            return []
        return rows

    @cached_property
    def columns(self) -> list[tuple[Any, ...]]:
        """Those of the rectangle, if there is one."""
        return list(zip(*self.rows, strict=True))

    @cached_property
    def repeating_rows(self) -> int:
        """How many rows hold some value twice, which an edge seldom does."""
        return sum(len(set(row)) < len(row) for row in self.rows)

    @property
    def has_arrays(self) -> bool:
        """Whether the edges are arrays."""
        return all(hasattr(edge, "ndim") for edge in self.originals)


def other_reading(listing: Listing) -> str | None:
    """What else the object may be, and what to pass if so. The surer signs come first.

    A decomposition holds its edges as a mapping to frozensets, so only one sure sign counts against that form.
    """
    if listing.is_named and all(isinstance(edge, frozenset) for edge in listing.originals):
        return _mutual_neighbours(listing)
    signs = (
        _nested_mappings,
        _groups_of_a_table,
        _headings,
        _records,
        _matrix_of_bits,
        _mutual_neighbours,
        _successors,
        _weighted_neighbours,
        _columns,
        _fields_of_different_sorts,
        _edges_as_keys,
        _collections_of_edges,
        _padding,
        _fractions,
        _weighted_edges,
        _matrix_of_numbers,
        _literals,
        _patterns,
        _column_of_labels,
    )
    remarks = (sign(listing) for sign in signs)
    return next(filter(None, remarks), None) if listing.edges else None


def _nested_mappings(listing: Listing) -> str | None:
    for name, edge in zip(listing.edges, listing.originals, strict=True):
        if isinstance(edge, Mapping):
            return (
                f"edge {name!r} is a mapping, of which only the keys are read as vertices; for neighbours, pass "
                "refimpl.from_adjacency(mapping), for a matrix, refimpl.from_incidence_matrix(pandas.DataFrame("
                "mapping)), and for edges with their attributes, list(mapping)"
            )
    return None


def _groups_of_a_table(listing: Listing) -> str | None:
    """Tables with different headings are the relations of a join."""
    are_tables = all(hasattr(edge, "columns") for edge in listing.originals)
    if are_tables and set(listing.degrees.values()) == {len(listing.edges)}:
        return f"each table is read as an edge of its headings; if its rows are incidences, pass {FROM_TABLE}"
    return None


def _headings(listing: Listing) -> str | None:
    """A dict of columns has them as its keys, and what `csv.reader` yields as its first row."""
    words = listing.edges if listing.is_named else next(iter(listing.edges.values()))
    headings = [word for word in words if any(is_heading(pattern, word) for pattern in (EDGE, VERTEX, END))]
    if len(headings) < 2 or 2 * len(headings) < len(words) or any(listing.degrees[word] > 1 for word in headings):
        return None
    return (
        f"{headings[0]!r} and {headings[1]!r} are read as names, but may be headings; "
        f"pass the edges alone or, for incidences, pass {FROM_TABLE}"
    )


def _records(listing: Listing) -> str | None:
    """The fields of a named tuple must all be vertices, as `a, b, c`, `v1, v2, v3` and `tail, head` are."""
    for fields in {tuple(listing.outer_fields), *map(_fields_of, listing.originals)}:
        stems = [str(field).lower().rstrip("0123456789") for field in fields]
        has_name = any(stem in ("index", "id", "name") or is_heading(EDGE, stem) for stem in stems)
        are_letters = all(len(stem) == 1 and stem != "w" for stem in stems)
        if len(set(stems)) > 1 and (has_name or (len(stems) > 2 and not are_letters)):
            return (
                f"each of the fields {', '.join(map(str, fields))} is read as a vertex; "
                f"leave out those that are none or, for incidences, pass {FROM_TABLE}"
            )
    return None


def _fields_of(edge: Any) -> tuple[Any, ...]:
    """Those of a named tuple, or of a row from a database."""
    return tuple(edge.keys() if "sqlite3.Row" in classes_of(edge) else getattr(edge, "_fields", ()))


def _matrix_of_bits(listing: Listing) -> str | None:
    """Two pairs such as `(0, 1), (1, 1)` are more likely an edge and a loop."""
    is_large = len(listing.rows) > 2 or len(listing.columns) > 2
    is_likely = listing.has_arrays or (is_large and listing.repeating_rows > 0)
    return MAY_BE_A_MATRIX if listing.columns and is_likely and listing.degrees.keys() <= BITS else None


def _matrix_of_numbers(listing: Listing) -> str | None:
    rows, columns = listing.rows, listing.columns
    if len(columns) < 3 or not all(isinstance(vertex, Number) for vertex in listing.degrees):
        return None
    is_sparse = any(row.count(0) > 1 for row in rows)
    has_empty_diagonal = len(rows) == len(columns) and not any(row[i] for i, row in enumerate(rows))
    is_symmetric = listing.repeating_rows > 0 and list(map(tuple, rows)) == columns
    return MAY_BE_A_MATRIX if is_sparse or has_empty_diagonal or is_symmetric else None


def _mutual_neighbours(listing: Listing) -> str | None:
    """Neighbours list each other."""
    edges = listing.edges
    if not listing.degrees or not listing.degrees.keys() <= edges.keys():
        return None
    arcs = {(name, vertex) for name, edge in edges.items() for vertex in edge}
    are_mutual = all((vertex, name) in arcs for name, vertex in arcs)
    is_same_graph = set(map(frozenset, arcs)) == set(map(frozenset, edges.values()))
    all_hold_their_name = all((name, name) in arcs for name in edges)
    return _may_be_neighbours(listing) if are_mutual and not is_same_graph and not all_hold_their_name else None


def _successors(listing: Listing) -> str | None:
    """Successors do not list each other, but they too are names that the keys have."""
    edges = listing.edges
    keys_as_vertices = [name for name in edges if name in listing.degrees]
    if not listing.is_named or not keys_as_vertices:
        return None
    arcs = {(name, vertex) for name, edge in edges.items() for vertex in edge}
    if any((name, name) in arcs for name in edges) or all((vertex, name) in arcs for name, vertex in arcs):
        return None
    if all(as_text(name).isdigit() for name in edges):  # edges and vertices are often both numbered
        are_all_keys = len(keys_as_vertices) == len(listing.degrees)
        lead_upwards = all(natural_key(as_text(name)) < natural_key(as_text(vertex)) for name, vertex in arcs)
        is_likely = (are_all_keys or lead_upwards) and any(len(edge) < 2 for edge in edges.values())
    else:
        is_likely = 2 * len(keys_as_vertices) >= len(listing.degrees)
    return _may_be_neighbours(listing) if is_likely else None


def _may_be_neighbours(listing: Listing) -> str:
    mapping = "mapping" if listing.is_named else "dict(enumerate(lists))"
    remedy = f"pass refimpl.from_adjacency({mapping})"
    return f"each collection is read as an edge; if these are the neighbours in a graph, {remedy}"


def _weighted_neighbours(listing: Listing) -> str | None:
    if not (listing.is_named and listing.degrees):
        return None
    for name, edge in listing.edges.items():
        if not all(is_weighted_neighbour(vertex, listing.edges) and vertex[0] not in {name} for vertex in edge):
            return None
    return "each pair is read as a vertex; if it is a neighbour with a weight, give refimpl.from_adjacency the first"


def is_weighted_neighbour(vertex: object, keys: Mapping[Name, object]) -> bool:
    """Whether it is none of the keys, but a pair that opens with one."""
    return isinstance(vertex, tuple) and len(vertex) == 2 and vertex[0] in keys and vertex not in keys


def _columns(listing: Listing) -> str | None:
    """A few long rows, such as the sources and the targets of all the edges of a graph."""
    rows, length = listing.rows, len(listing.columns)
    if not 2 <= len(rows) < length:
        return None
    is_reordered = set(rows[0]) == set(rows[1]) and any(len(set(column)) > 1 for column in listing.columns)
    is_edge_index = len(rows) == 2 and (listing.has_arrays or is_reordered)
    if is_edge_index or listing.repeating_rows > 1 or (listing.repeating_rows and length > 3):
        return (
            f"{len(rows)} sequences of {length} are read as {len(rows)} edges, but they may be columns; "
            f"if each place holds an edge, pass zip(*columns), and for incidences, pass {FROM_TABLE}"
        )
    return None


def _fields_of_different_sorts(listing: Listing) -> str | None:
    """As in a name and an edge, an edge and its weight, or a scope and its table."""
    sorts = [set(map(_sort, set(column))) for column in listing.columns[:8]]
    has_groups = any(isinstance(vertex, GROUPS) for vertex in listing.degrees)
    if len(listing.rows) < 2 and not has_groups:
        return None
    for i, j in combinations(range(len(sorts)), 2):
        if sorts[i].isdisjoint(sorts[j]):
            return (
                f"all entries are read as vertices, but those at the places {i} and {j} are of different sorts; "
                "if it is a name and an edge, pass a dict, for a name and a vertex, pass refimpl.from_table(rows, "
                "edge=0, vertex=1), and leave out weights, labels and tables"
            )
    return None


def _sort(value: object) -> object:
    if isinstance(value, GROUPS):
        return frozenset(map(_sort, value))
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int
    return str if isinstance(value, str) else type(value)


def _edges_as_keys(listing: Listing) -> str | None:
    """As where each scope leads to its table. A key such as `("row", 1)` is a mere name."""
    keys: list[Any] = list(listing.edges)
    if not listing.is_named or not all(isinstance(key, GROUPS) for key in keys):
        return None
    members = set(chain.from_iterable(keys))
    are_vertices = all(key in listing.degrees for key in keys)
    are_their_edges = all(
        set(edge) <= set(key) and edge for key, edge in zip(keys, listing.edges.values(), strict=True)
    )
    if len(set(map(_sort, members))) == 1 and not are_vertices and not are_their_edges:
        return (
            "the values are read as edges, and the keys as their names; if the keys are the edges, pass list(mapping)"
        )
    return None


def _collections_of_edges(listing: Listing) -> str | None:
    """Tuples that are vertices, as in a grid, have one length and join edges. Edges one level too deep do not."""
    groups = [vertex for vertex in listing.degrees if isinstance(vertex, GROUPS)]
    if not any(edge and all(isinstance(vertex, GROUPS) for vertex in edge) for edge in listing.edges.values()):
        return None
    if len(listing.columns) == 2:
        firsts, seconds = (
            {len(vertex) for vertex in column if isinstance(vertex, GROUPS)} for column in listing.columns
        )
        is_likely = firsts != seconds and set(listing.columns[0]).isdisjoint(listing.columns[1])
    else:
        is_likely = all(listing.degrees[group] == 1 for group in groups)
    if is_likely:
        return f"{as_text(groups[0])[:40]} is read as one vertex; if it is an edge, pass a list of such edges alone"
    return None


def _weighted_edges(listing: Listing) -> str | None:
    if len(listing.columns) == 3 and not listing.is_named and _has_weights(listing.rows):
        return (
            "each triple is read as three vertices, but its last entry may be a weight or a key; "
            "if so, pass [edge[:2] for edge in edges]"
        )
    return None


def _has_weights(triples: list[list[Any]]) -> bool:
    """Whether the third entries behave unlike the others. Where they do not, nothing tells weights from vertices."""
    firsts, seconds, thirds = map(set, zip(*triples, strict=True))
    ends = firsts | seconds
    if all(isinstance(third, str) and WEIGHT.fullmatch(third) for third in thirds):
        return not any(WEIGHT.fullmatch(as_text(end)) for end in ends)
    if len(triples) < 2 or not all(isinstance(value, Integral | float) for value in ends | thirds):
        return False
    if any(u != v and third in (u, v) for u, v, third in triples):
        return True
    can_be_connected = len(ends) <= len(triples) + 1 and not firsts.isdisjoint(seconds)
    recur_apart = thirds.isdisjoint(ends) and 1 < len(thirds) < len(triples)
    are_sorted = all(u < v for u, v, _ in triples)
    stand_out = recur_apart and (not are_sorted or max(thirds) > 2 * max(ends))
    break_the_order = are_sorted and any(third < v for _, v, third in triples)
    return can_be_connected and (stand_out or break_the_order)


def _fractions(listing: Listing) -> str | None:
    for edge, original in zip(listing.edges.values(), listing.originals, strict=True):
        fractions = [vertex for vertex in edge if isinstance(vertex, float) and not vertex.is_integer()]
        if fractions and not isinstance(original, Set):
            return f"{fractions[0]} is read as a vertex; if it is a weight or other data, leave it out"
    return None


def _padding(listing: Listing) -> str | None:
    """What fills short rows up to the length of the others."""
    if None in listing.degrees:
        return "None is read as a vertex; if it marks a missing value, leave it out"
    if len(listing.columns) < 3:
        return None
    negatives = [vertex for vertex in listing.degrees if isinstance(vertex, Integral) and vertex < 0]
    for filler in ("", "{}", -1):
        is_alone = filler == -1 and len(negatives) == 1 and len(listing.rows) != len(listing.columns)
        if listing.degrees[filler] > 1 and (is_alone or listing.degrees[filler] == listing.columns[-1].count(filler)):
            return f"{filler!r} is read as a vertex; if it only fills up short rows, leave it out"
    return None


def _literals(listing: Listing) -> str | None:
    """A variable and its negation, as `2` and `-2`, `"x"` and `"~x"`, or `("x", True)` and `("x", False)`."""
    vertices = listing.degrees
    if 0 in vertices and not all(edge[-1:] == [0] for edge in listing.edges.values()):  # 0 can only end a clause
        return None
    texts = set(map(as_text, vertices))
    for vertex in vertices:
        text = as_text(vertex)
        has_sign = text.startswith(tuple(NEGATIONS)) and text[1:] in texts
        has_flag = isinstance(vertex, tuple) and "False" in text and text.replace("False", "True") in texts
        if has_sign or has_flag:
            return (
                f"{text[:40]} and its opposite are read as different vertices; "
                "if these are clauses, pass their variables without signs"
            )
    return None


def _patterns(listing: Listing) -> str | None:
    """The atoms or triple patterns of a query, in which only names such as `?x` are variables."""
    texts = [vertex for vertex in listing.degrees if isinstance(vertex, str)]
    constants = [text for text in texts if not text.startswith("?") and listing.degrees[text] > 1]
    if constants and any(text.startswith("?") for text in texts):
        return f"{min(constants)[:40]!r} is read as a vertex; if it is a constant beside variables, leave it out"
    return None


def _column_of_labels(listing: Listing) -> str | None:
    """Text that recurs in one column only, as the relation in `("R", "x", "y")` or the edge in an array of incidences.

    The other columns must share names. If none do, these are the ordinary edges between several sorts of vertex.
    """
    if listing.is_named or not all(isinstance(vertex, str) for vertex in listing.degrees):
        return None
    columns = [set(column) for column in listing.columns]
    homes = Counter(chain.from_iterable(columns))
    apart = [column for column in columns if all(homes[name] == 1 for name in column)]
    is_likely = len(apart) == 1 or (len(columns) == 2 and listing.has_arrays)
    if apart and is_likely and 1 < len(apart[0]) < len(listing.rows):
        return (
            f"{min(apart[0])[:40]!r} is read as a vertex, but its column may hold labels; "
            f"leave that out or, for incidences, pass {FROM_TABLE}"
        )
    return None
