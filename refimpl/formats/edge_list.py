"""Edge lists, as NetworkX and SNAP have them: each line is the two ends of an edge, and perhaps its weight or data."""

import re
from collections.abc import Iterator

from ..model.hypergraph import Hypergraph
from .lines import Line, lines
from .parsed_input import Given
from .source import Source

WEIGHT = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
HEADINGS = re.compile(r"(?i)source target|from to|src dst|node_?1 node_?2|id_?1 id_?2")


def parse(source: Source) -> Given:
    """The edges are numbered as they first appear. One that is listed again, in either direction, counts once."""
    listed = list(rows(source))
    if not listed:
        raise source.error(1, "there is no edge here")
    if any(len(row.words) > 2 and row.words[2:] != ["{}"] for row in listed):
        source.note("what follows the two ends of an edge is left out, since no width depends on weights")
    edges = dict.fromkeys(frozenset(row.words[:2]) for row in listed)
    return Given(Hypergraph({str(i): edge for i, edge in enumerate(edges, 1)}))


def rows(source: Source) -> Iterator[Line]:
    """The lines of the edges, split at white space, commas and semicolons. All must have as many columns.

    A first line such as `source,target` holds the headings of the columns.
    """
    columns = None
    for i, line in enumerate(lines(source, ("#", "%"))):
        names, brace, data = " ".join(line.words).partition(" #")[0].partition("{")
        words = names.replace(",", " ").replace(";", " ").replace('"', " ").split()
        if i == 0 and HEADINGS.fullmatch(" ".join(words[:2])):
            continue
        columns = columns or len(words)
        if len(words) < 2 or not all(map(WEIGHT.fullmatch, words[2:])):
            raise line.expected("the two ends of an edge, and perhaps its weight")
        if len(words) != columns:
            raise line.expected(f"{columns} columns, as in the lines before")
        yield Line(source, line.number, [*words, brace + data] if brace else words)
