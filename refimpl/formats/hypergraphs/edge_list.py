"""Edge lists, as NetworkX and SNAP have them: each line is the two ends of an edge, and perhaps its weight or data."""

import re
from collections.abc import Iterator
from itertools import permutations

from ...model.hypergraph import Hypergraph
from ..text.lines import Line, lines
from ..text.source import Source
from .given import Given
from .incidence_table import EDGE, VERTEX

HEADING = r'"?(?i:source|target|from|to|src|dst|(?:node|id)_?[12])"?'
"""Of a column in an edge list."""

WEIGHT = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")


def parse(source: Source) -> Given:
    """The edges are numbered as they first appear. One that is listed again, in either direction, counts once."""
    listed = list(rows(source))
    if not listed:
        raise source.error(1, "there is no edge here")
    if any(len(row.words) > 2 and row.words[2:] != ["{}"] for row in listed):
        source.note("what follows the two ends of an edge is left out, since no width depends on weights")
    _doubt_headings(source, listed[0])
    _doubt_numbers(source, listed)
    edges = dict.fromkeys(frozenset(row.words[:2]) for row in listed)
    return Given(Hypergraph({str(i): edge for i, edge in enumerate(edges, 1)}))


def _doubt_headings(source: Source, first: Line) -> None:
    """A table of incidences has two columns as well."""
    if any(EDGE.fullmatch(one) and VERTEX.fullmatch(other) for one, other in permutations(first.words[:2])):
        remedy = "for a table of incidences, pass pandas.read_csv(...) to refimpl in Python, or convert it to HIF"
        source.doubt(
            "format", first.number, f"these headings are read as an edge of a graph, like each later line; {remedy}"
        )


def _doubt_numbers(source: Source, listed: list[Line]) -> None:
    """A spreadsheet may write the same number as `1` in one column and as `1.0` in the other."""
    spellings: dict[str, str] = {}
    ends = ((row.number, name) for row in listed for name in row.words[:2])
    for line, name in ends:
        whole, _, places = name.partition(".")
        if whole.isdigit() and not places.strip("0") and spellings.setdefault(whole.lstrip("0"), name) != name:
            remark = f"{spellings[whole.lstrip('0')][:40]} and {name[:40]} are read as different names"
            source.doubt("names", line, f"{remark}; write them the same way, or keep them apart with --from edge-list")
            return


def rows(source: Source) -> Iterator[Line]:
    """The lines of the edges, split at white space, commas and semicolons. All must have as many columns.

    A first line such as `source,target` holds the headings of the columns.
    """
    columns = None
    for i, line in enumerate(lines(source, ("#", "%"))):
        names, brace, data = " ".join(line.words).partition(" #")[0].partition("{")
        words = names.replace(",", " ").replace(";", " ").replace('"', " ").split()
        if i == 0 and words[1:] and all(re.fullmatch(HEADING, word) for word in words[:2]):
            continue
        if not words and not brace:  # an empty row of a spreadsheet
            continue
        columns = columns or len(words)
        if len(words) < 2 or not all(map(WEIGHT.fullmatch, words[2:])):
            raise line.expected("the two ends of an edge, and perhaps its weight")
        if len(words) != columns:
            raise line.expected(f"{columns} columns, as in the lines before")
        yield Line(source, line.number, [*words, brace + data] if brace else words)
