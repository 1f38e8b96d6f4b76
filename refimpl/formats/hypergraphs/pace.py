"""Hypergraphs with a `p` line: PACE 2019's `p htd`, the `p tw` of PACE 2016 and htd, and DIMACS's `p edge`.

htd_validate writes hyperedges after `p edge`, and others write weights there.
"""

from collections.abc import Collection, Iterator
from itertools import accumulate

from ...messages.errors import InputError
from ...messages.notes import notify
from ...model.derived import neighbourhood, primal_edges
from ...model.hypergraph import Hypergraph
from ...resources.limits import COUNT
from ..text.lines import Line, header_and_rows, warn_of_blank_lines
from ..text.source import Source
from ..text.stated_format import stating
from .given import Given
from .names import Renaming, numbered

HEADERS = "'p htd VERTICES EDGES', or the same with tw or edge"
DIALECTS = {"htd": "htd", "htw": "htd", "tw": "tw", "edge": "edge", "edges": "edge", "col": "edge"}


def parse(source: Source) -> Given:
    """Vertices and edges are named by their numbers. Only `p htd` states those of the edges."""
    header, rows = header_and_rows(source, "p", HEADERS)
    if len(header.words) != 4 or not (dialect := DIALECTS.get(header.words[1])):
        raise header.expected(f"the header {HEADERS}")
    vertex_count, edge_count = map(header.declared, header.words[2:], ("vertices", "edges"))
    if dialect == "edge":
        rows = _dimacs_edges(source, rows, vertex_count)
    edges: dict[str, frozenset[str]] = {}
    first_of_length: dict[int, Line] = {}
    for row in rows:
        name = row.name(row.words[0], "edge", edge_count) if dialect == "htd" else str(len(edges) + 1)
        if name in edges:
            raise row.error(f"edge {name} is listed a second time")
        edges[name] = row.vertices(row.words[dialect != "tw" :], vertex_count)
        first_of_length.setdefault(len(row.words), row)
    header.require_count("edges", edge_count, len(edges), goes_on=str(edge_count) in edges)
    if dialect == "tw" and max(first_of_length, default=0) <= 2:
        _require_graph(source, first_of_length)
    return Given(Hypergraph(edges), vertex_count)


def _dimacs_edges(source: Source, rows: Iterator[Line], vertex_count: int) -> Iterator[Line]:
    """The `e` lines. An `n` line gives a vertex its weight."""
    edges, has_weights = [], False
    for row in rows:
        if row.words[0] == "e":
            edges.append(row)
        elif row.words[0] == "n" and len(row.words) == 3:
            row.identifier(row.words[1], "vertex", vertex_count)
            row.fraction(row.words[2])
            has_weights = True
        else:
            raise row.expected("'e VERTEX...' or 'n VERTEX WEIGHT'")
    if has_weights:
        source.note("the weights of the vertices are left out, since no width depends on them")
    if _may_have_weights({len(row.words) - 1 for row in edges}):
        first = next(row for row in edges if len(row.words) == 4)
        remark = "the third number is read as a vertex, but it may be a weight"
        source.doubt("format", first.number, f"{remark}; delete the weights, or keep the vertices with --from pace")
    return iter(edges)


def _may_have_weights(sizes: Collection[int]) -> bool:
    """Whether `e` lines with so many numbers could be those of a graph with weights."""
    return 3 in sizes and all(size in (2, 3) for size in sizes)


def _require_graph(source: Source, first_of_length: dict[int, Line]) -> None:
    """PACE 2016 is stricter than htd, and nothing in this file shows that it is meant for htd."""
    if half := first_of_length.get(1):
        if 2 not in first_of_length:
            raise half.expected("the two ends of an edge")
        source.warn(
            "cut-short", half.number, "this edge may have lost an end; if it has one vertex only, write that twice"
        )
    warn_of_blank_lines(source, ".gr")


def vertex_count(given: Given, numbers: Renaming) -> int:
    """The count of vertices for a header: the one that the input declared, or else the highest number in use."""
    return given.vertex_count or max(map(int, numbers.vertices.values()), default=0)


def numbered_rows(numbers: Renaming) -> list[tuple[str, list[str]]]:
    """Each edge with its vertices, in the order of the edges' numbers."""
    return sorted(numbers.rows(), key=lambda row: int(row[0]))


def write_hgr(given: Given) -> list[str]:
    """The lines of a `p htd` file, in which each edge opens with its number, after comments on the numbering."""
    numbers = numbered(given.hypergraph)
    header = f"p htd {vertex_count(given, numbers)} {len(numbers.edges)}"
    return [*numbers.legend("c"), header, *(" ".join([name, *edge]) for name, edge in numbered_rows(numbers))]


def write_edge(given: Given) -> list[str]:
    """The lines of a `p edge` file, in which each edge opens with `e`, after comments on the numbering."""
    numbers = numbered(given.hypergraph)
    header = f"p edge {vertex_count(given, numbers)} {len(numbers.edges)}"
    sizes = set(map(len, given.hypergraph.edges.values()))
    settled = [stating("pace", "c")] if _may_have_weights(sizes) else []
    return [*settled, *numbers.legend("c"), header, *(" ".join(["e", *edge]) for _, edge in numbered_rows(numbers))]


def write_htd_input(given: Given) -> list[str]:
    """The lines of a `p tw` file with edges of any size, as htd reads it. An edge of one vertex becomes a loop."""
    require_no_empty_edge(given, "htd's input")
    numbers = numbered(given.hypergraph)
    header = f"p tw {vertex_count(given, numbers)} {len(numbers.edges)}"
    rows = (edge * 2 if len(edge) == 1 else edge for _, edge in numbered_rows(numbers))
    return [*numbers.legend("c"), header, *map(" ".join, rows)]


def require_no_empty_edge(given: Given, format: str) -> None:
    """For the formats in which a line is nothing but the vertices of an edge."""
    if empty := [name for name, edge in given.hypergraph.edges.items() if not edge]:
        raise InputError(f"edge {empty[0]!r} is empty, which {format} cannot say")


def write_gr(given: Given) -> list[str]:
    """A graph keeps its edges, with a loop for one of a single vertex. Anything else becomes its primal graph."""
    numbers = numbered(given.hypergraph)
    rows, legend = [f"{edge[0]} {edge[-1]}" for _, edge in numbered_rows(numbers) if edge], numbers.legend("c")
    if any(len(edge) not in (1, 2) for edge in given.hypergraph.edges.values()):
        degrees = (len(neighbourhood(given.hypergraph, [vertex])) - 1 for vertex in given.hypergraph.vertices)
        if any(ends > 2 * COUNT.value for ends in accumulate(degrees)):
            raise COUNT.refusal("the primal graph has too many edges")
        notify("this is no graph, so its primal graph is written, with the same treewidth")
        rows = [f"{u} {v}" for u, v in primal_edges(numbers.hypergraph)]
        legend = [line for line in legend if line.startswith("c vertex")]
    return [*legend, f"p tw {vertex_count(given, numbers)} {len(rows)}", *rows]
