"""Edge lists, as NetworkX, SNAP and spreadsheets have them: each line is two ends, and perhaps a weight or data."""

import re
from collections.abc import Iterator
from itertools import permutations

from ...model.hypergraph import Hypergraph
from ..text.cells import rows_of_cells
from ..text.headings import EDGE, END, VERTEX
from ..text.lines import Line
from ..text.source import Source
from .given import Given

WEIGHT = re.compile(r"[-+]?(?:[0-9]++[.,]?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
MARKED_EDGE = re.compile(r"(?m)^([#%][^\s,;#%]++)[ \t,;]++([^\s,;]++)[-+.0-9 \t,;]*+$")
MISSING = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "\\N")
"""What programs write into a cell without a value."""


def parse(source: Source) -> Given:
    """The edges are numbered as they first appear. One that is listed again, in either direction, counts once."""
    listed = list(rows(source))
    if not listed:
        raise source.error(1, "there is no edge here")
    if any(len(row.words) > 2 and row.words[2:] != ["{}"] for row in listed):
        source.note("what follows the two ends of an edge is left out, since no width depends on weights")
    _doubt_headings(source, listed)
    _doubt_spellings(source, listed)
    _doubt_missing(source, listed)
    _doubt_comments(source, listed)
    edges = dict.fromkeys(frozenset(row.words[:2]) for row in listed)
    return Given(Hypergraph({str(i): edge for i, edge in enumerate(edges, 1)}))


def _doubt_headings(source: Source, listed: list[Line]) -> None:
    """A table of incidences has two columns as well. Words among numbers may be headings that we do not know."""
    first = listed[0]
    worded = [row for row in listed if not all(map(WEIGHT.fullmatch, row.words[:2]))]
    if any(EDGE.fullmatch(one) and VERTEX.fullmatch(other) for one, other in permutations(first.words[:2])):
        remedy = "for a table of incidences, pass pandas.read_csv(...) to refimpl in Python, or convert it to HIF"
        source.doubt(
            "format", first.number, f"these headings are read as an edge of a graph, like each later line; {remedy}"
        )
    elif len(worded) == 1 and len(listed) > 2:
        remark = "this line is read as an edge, but all others have numbers, so it may be a heading or a total"
        source.doubt("format", worded[0].number, f"{remark}; delete it, or keep it with --from edge-list")


def _doubt_spellings(source: Source, listed: list[Line]) -> None:
    """A spreadsheet may have `1` in one column and `1.0` in the other, or `Bonn` and `BONN`."""
    spellings: dict[str, str] = {}
    ends = ((row.number, name) for row in listed for name in row.words[:2])
    for line, name in ends:
        if (first := spellings.setdefault(_plainest(name), name)) != name:
            remark = f"{first[:40]} and {name[:40]} are read as different names"
            source.doubt("names", line, f"{remark}; write them the same way, or keep them apart with --from edge-list")
            return


def _plainest(name: str) -> str:
    """Short names such as `x` and `X` differ on purpose."""
    whole, _, places = name.replace(",", ".").partition(".")
    if whole.isdigit() and not places.strip("0"):
        return whole.lstrip("0")
    return name.lower() if len(name) > 2 else name


def _doubt_missing(source: Source, listed: list[Line]) -> None:
    for row in listed:
        if marks := [name for name in row.words[:2] if name in MISSING]:
            remark = f"{marks[0]!r} is read as a vertex, but may mark a missing value"
            source.doubt("names", row.number, f"{remark}; delete the line, or keep the name with --from edge-list")
            return


def _doubt_comments(source: Source, listed: list[Line]) -> None:
    """A name may open with the mark of a comment, as `#tag` and `#REF!` do. `#1 2` is an edge that is commented out."""
    vertices = {name for row in listed for name in row.words[:2]}
    for match in MARKED_EDGE.finditer(source.text):
        first, second = match.groups()
        if first in vertices or (second in vertices and first[1:] not in vertices):
            remark = f"this line is read as a comment, but {first[:40]!r} may be a vertex"
            remedy = "put the name in double quotes, or a space after the mark of a comment"
            source.warn("format", source.line_at(match.start()), f"{remark}; {remedy}")
            return


def rows(source: Source) -> Iterator[Line]:
    """The lines of the edges. All must have as many columns.

    A first line such as `source,target` holds the headings of the columns. Those to the left of the first heading are
    passed over, since they are a margin or pandas's index.
    """
    table = list(rows_of_cells(source))
    headings = table[0][0].words if table else []
    margin = _margin(headings)
    if len(headings) >= margin + 2 and all(map(END.fullmatch, headings[margin : margin + 2])):
        table = table[1:]
    else:
        margin = min((_margin(line.words) for line, _ in table), default=0)
        table = _split_further(source, table)
    columns = None
    for line, data in table:
        words = line.words[margin:]
        columns = columns or len(words)
        if len(words) < 2 or "" in words[:2] or not all(map(WEIGHT.fullmatch, filter(None, words[2:]))):
            raise line.expected("the two ends of an edge, and perhaps its weight")
        if len(words) != columns:
            raise line.expected(f"{columns} columns, as in the lines before")
        yield Line(source, line.number, [*words, data] if data else words)


def _margin(cells: list[str]) -> int:
    """How many empty cells come first."""
    return next((i for i, cell in enumerate(cells) if cell), 0)


def _split_further(source: Source, table: list[tuple[Line, str]]) -> list[tuple[Line, str]]:
    """Without quotes, `1 2 0,5` may be two names, or two names and a weight. If all lines allow it, the latter."""
    spaced = next((line for line, _ in table if any(" " in cell for cell in line.words[:2])), None)
    if spaced is None or '"' in source.text:
        return table
    split = [(line._replace(words=" ".join(line.words).split()), data) for line, data in table]
    have_weights = all(WEIGHT.fullmatch(word) for line, _ in split for word in line.words[2:])
    if not have_weights or len({len(line.words) for line, _ in split}) > 1:
        return table
    remark = "a space is read as parting two columns, although another mark parts others"
    source.doubt("format", spaced.number, f"{remark}; put names in double quotes, or confirm it with --from edge-list")
    return split
