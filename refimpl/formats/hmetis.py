"""hMETIS: a header `EDGES VERTICES [FORMAT]`, then a line of vertices for each edge, with `%` comments."""

from ..model.errors import InputError
from ..model.given import Given
from ..model.hypergraph import Hypergraph
from .lines import Line, lines
from .names import numbered
from .pace import numbered_rows, vertex_count
from .source import Source


def parse(source: Source) -> Given:
    """With the format 1 each edge opens with its weight, with 10 the vertices' weights follow, and with 11 both."""
    header, *rows = list(lines(source, "%")) or [Line(source, 1, [""])]
    if len(header.words) not in (2, 3) or header.words[2:] not in ([], ["0"], ["1"], ["10"], ["11"]):
        raise header.expected("the hMETIS header 'EDGES VERTICES', perhaps with 1, 10 or 11")
    edge_count, vertices, style = (header.integer(word, "count") for word in [*header.words, "0"][:3])
    what, weights = ("lines of edges and of vertex weights", vertices) if style >= 10 else ("edges, as hMETIS", 0)
    header.require_count(what, edge_count + weights, len(rows))
    for row in rows[edge_count:]:
        if len(row.words) != 1:
            raise row.expected("the weight of a vertex")
    for row in rows if style % 10 else rows[edge_count:]:
        row.fraction(row.words[0])
    if style:
        source.note("the weights are left out, since no width depends on them")
    edges = {str(i): row.vertices(row.words[style % 10 :], vertices) for i, row in enumerate(rows[:edge_count], 1)}
    return Given(Hypergraph(edges), vertices)


def write(given: Given) -> list[str]:
    if empty := [name for name, edge in given.hypergraph.edges.items() if not edge]:
        raise InputError(f"edge {empty[0]!r} is empty, which the hMETIS format cannot say")
    numbers = numbered(given.hypergraph)
    header = f"{len(numbers.edges)} {vertex_count(given, numbers)}"
    return [*numbers.legend("%"), header, *(" ".join(edge) for _, edge in numbered_rows(numbers))]
