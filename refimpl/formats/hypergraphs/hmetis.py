"""hMETIS: a header `EDGES VERTICES [FORMAT]`, then a line of vertices for each edge, with `%` comments."""

from ...model.hypergraph import Hypergraph
from ..text.lines import first_of, lines
from ..text.source import Source
from .given import Given
from .names import numbered
from .pace import numbered_rows, require_no_empty_edge, vertex_count


def parse(source: Source) -> Given:
    """The hypergraph, with a note if it has weights."""
    given = read(source)
    if first_of(source, lines(source, "%")).words[2:] not in ([], ["0"]):
        source.note("the weights are left out, since no width depends on them")
    return given


def is_header(words: list[str]) -> bool:
    """Whether there are two words, and perhaps one of the formats that hMETIS knows."""
    return len(words) in (2, 3) and words[2:] in ([], ["0"], ["1"], ["10"], ["11"])


def read(source: Source) -> Given:
    """With the format 1 each edge opens with its weight, with 10 the vertices' weights follow, and with 11 both."""
    header = first_of(source, rows := lines(source, "%"))
    if not is_header(header.words):
        raise header.expected("the hMETIS header 'EDGES VERTICES', perhaps with 1, 10 or 11")
    edge_count, vertices = map(header.declared, header.words, ("edges", "vertices"))
    style = int("".join(header.words[2:]) or 0)
    what, weights = ("lines of edges and of vertex weights", vertices) if style >= 10 else ("edges, as hMETIS", 0)
    edges, found = {}, 0
    for found, row in enumerate(rows, 1):
        is_weight = edge_count < found <= edge_count + weights
        if is_weight and len(row.words) != 1:
            raise row.expected("the weight of a vertex")
        if is_weight or style % 10:
            row.fraction(row.words[0])
        if found <= edge_count:
            edges[str(found)] = row.vertices(row.words[style % 10 :], vertices)
    header.require_count(what, edge_count + weights, found)
    return Given(Hypergraph(edges), vertices)


def write(given: Given) -> list[str]:
    """The lines of an hMETIS file without weights, after comments on the numbering. An empty edge is an error."""
    require_no_empty_edge(given, "the hMETIS format")
    numbers = numbered(given.hypergraph)
    header = f"{len(numbers.edges)} {vertex_count(given, numbers)}"
    return [*numbers.legend("%"), header, *(" ".join(edge) for _, edge in numbered_rows(numbers))]
