"""hMETIS: a header `EDGES VERTICES [FORMAT]`, then a line of vertices for each edge, with `%` comments."""

from ..messages.errors import InputError
from ..model.hypergraph import Hypergraph
from .lines import first_of, lines
from .names import numbered
from .pace import numbered_rows, vertex_count
from .parsed_input import Given
from .source import Source


def parse(source: Source) -> Given:
    """With the format 1 each edge opens with its weight, with 10 the vertices' weights follow, and with 11 both."""
    header = first_of(source, rows := lines(source, "%"))
    if len(header.words) not in (2, 3) or header.words[2:] not in ([], ["0"], ["1"], ["10"], ["11"]):
        raise header.expected("the hMETIS header 'EDGES VERTICES', perhaps with 1, 10 or 11")
    edge_count, vertices = map(header.declared, header.words, ("edges", "vertices"))
    style = int("".join(header.words[2:]) or 0)
    what, weights = ("lines of edges and of vertex weights", vertices) if style >= 10 else ("edges, as hMETIS", 0)
    header.require_count(what, edge_count + weights, sum(1 for _ in lines(source, "%")) - 1)
    edges = {}
    for i, row in enumerate(rows, 1):
        if i > edge_count and len(row.words) != 1:
            raise row.expected("the weight of a vertex")
        if i > edge_count or style % 10:
            row.fraction(row.words[0])
        if i <= edge_count:
            edges[str(i)] = row.vertices(row.words[style % 10 :], vertices)
    if style:
        source.note("the weights are left out, since no width depends on them")
    return Given(Hypergraph(edges), vertices)


def write(given: Given) -> list[str]:
    """The lines of an hMETIS file without weights, after comments on the numbering. An empty edge is an error."""
    if empty := [name for name, edge in given.hypergraph.edges.items() if not edge]:
        raise InputError(f"edge {empty[0]!r} is empty, which the hMETIS format cannot say")
    numbers = numbered(given.hypergraph)
    header = f"{len(numbers.edges)} {vertex_count(given, numbers)}"
    return [*numbers.legend("%"), header, *(" ".join(edge) for _, edge in numbered_rows(numbers))]
