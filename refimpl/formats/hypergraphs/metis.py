"""METIS graphs: a header `VERTICES EDGES [FORMAT [WEIGHTS]]`, then a line of neighbours for each vertex."""

import re

from ...model.hypergraph import Hypergraph
from ..text.lines import Line, first_of, lines
from ..text.source import Source
from .given import Given


def parse(source: Source) -> Given:
    """The graph, with a note if it has weights."""
    given, header = read(source), first_of(source, lines(source, "%"))
    if (declared := header.declared(header.words[1], "edges")) != (found := len(given.hypergraph.edges)):
        source.warn(
            "untidy", header.number, f"the header counts each edge twice: it declares {declared}, and there are {found}"
        )
    if "1" in "".join(header.words[2:3]):
        source.note("the weights are left out, since no width depends on them")
    return given


def is_header(words: list[str]) -> bool:
    """Whether there are two to four words, of which the third is a format that METIS knows."""
    return len(words) in (2, 3, 4) and re.fullmatch("[01]{0,3}", "".join(words[2:3])) is not None


def read(source: Source) -> Given:
    """The edges are numbered as they first appear. Each must be listed from both of its ends."""
    header = first_of(source, lines(source, "%"))
    if not is_header(header.words):
        raise header.expected("the METIS header 'VERTICES EDGES', perhaps with a format such as 011")
    vertices, edge_count = map(header.declared, header.words, ("vertices", "edges"))
    rows = _rows(header, vertices)
    neighbours = [_neighbours(header, row, vertices) for row in rows]
    header.require_count("vertices, each with a line", vertices, len(rows))
    edges: dict[str, frozenset[str]] = {}
    for u, row in enumerate(rows, 1):
        for v in neighbours[u - 1]:
            if u == v:
                raise row.error(f"vertex {u} is its own neighbour, which METIS does not allow")
            if u not in neighbours[v - 1]:
                raise row.error(f"vertex {u} lists {v} as a neighbour, but {v} does not list {u}")
            if u < v:
                edges[str(len(edges) + 1)] = frozenset({str(u), str(v)})
    if edge_count != 2 * len(edges):
        header.require_count("edges", edge_count, len(edges), goes_on=True)
    return Given(Hypergraph(edges), vertices)


def _rows(header: Line, vertices: int) -> list[Line]:
    """A blank line is a vertex without neighbours, unless all vertices have had their lines."""
    texts = enumerate(header.source.text.split("\n")[header.number :], header.number + 1)
    rows = [Line(header.source, number, text.split()) for number, text in texts if not text.lstrip().startswith("%")]
    while rows and not rows[-1].words and len(rows) != vertices:
        rows.pop()
    return rows


def _neighbours(header: Line, row: Line, vertices: int) -> dict[int, None]:
    """The format's three digits say whether there are a size, weights of the vertex, and a weight after each edge."""
    has_size, has_weights, has_edge_weights = (digit == "1" for digit in "".join(header.words[2:3]).zfill(3))
    weights = header.declared(header.words[3], "weights") if len(header.words) == 4 else 1
    start = has_size + has_weights * weights
    rest = row.words[start:]
    if len(row.words) < start or (has_edge_weights and len(rest) % 2):
        raise row.expected("the weights that the header declares")
    for word in row.words[:start] + (rest[1::2] if has_edge_weights else []):
        row.fraction(word)
    return dict.fromkeys(row.identifier(word, "vertex", vertices) for word in rest[:: 1 + has_edge_weights])
