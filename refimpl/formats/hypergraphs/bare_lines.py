"""Tells apart hMETIS, METIS and edge lists, whose lines are bare numbers or names. A file may be legal in all three."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from ...messages.errors import InputError
from ...model.hypergraph import Vertices
from ..text.lines import Line, first_of, lines
from ..text.source import Source
from ..text.stated_format import stating
from . import edge_list, hmetis, metis
from .given import Given

MEANINGS = {"metis": "a METIS graph", "hmetis": "hMETIS", "edge-list": "an edge list"}


def likeliest_format(source: Source) -> str:
    """The format to read, with a warning if another gives another hypergraph. If none fits, the one to complain in."""
    first = first_of(source, lines(source, ("%", "#")))
    rows = _edge_rows(source)
    if legal := _legal_formats(source, rows):
        if len(legal) > 1:
            others = " or as ".join(MEANINGS[format] for format in legal[1:])
            remark = f"this is read as {MEANINGS[legal[0]]}, but as {others} it is legal too, and another hypergraph"
            source.warn(
                "format", first.number, f"{remark}; {' or '.join(f'--from {format}' for format in legal)} settles it"
            )
        return legal[0]
    if rows:
        _require_two_ends(source, rows)
    if rows and rows[0].number == first.number:  # else the first line has the headings of the columns
        _doubt_header(source, rows)
    if rows or not "".join(first.words).isdigit():
        return "edge-list"
    return "metis" if _is_nearer_to_metis(source, first) else "hmetis"


def write_hmetis(given: Given) -> list[str]:
    """As `hmetis.write`, with a comment that names the format if the file would pass for another."""
    written = hmetis.write(given)
    source = Source("", "\n".join([*written, ""]))
    is_plain = _legal_formats(source, _edge_rows(source)) == ["hmetis"]
    return written if is_plain else [stating("hmetis"), *written]


def _legal_formats(source: Source, rows: list[Line]) -> list[str]:
    """Those that give different hypergraphs, the least likely to fit by chance first. None, unless a header fits."""
    as_metis, as_hmetis = _edges(metis.read, source), _edges(hmetis.read, source)
    legal = [] if as_metis in (None, as_hmetis) else ["metis"]
    legal += [] if as_hmetis is None else ["hmetis"]
    return [*legal, "edge-list"] if legal and rows and _is_telling_edge(rows) else legal


def _edges(read: Callable[[Source], Given], source: Source) -> Counter[Vertices] | None:
    with suppress(InputError):
        return Counter(read(source).hypergraph.edges.values())
    return None


def _edge_rows(source: Source) -> list[Line]:
    """This is only a trial, so it raises none of the doubts of an edge list."""
    with suppress(InputError):
        return list(edge_list.rows(replace(source, is_stated=True)))
    return []


def _is_telling_edge(rows: list[Line]) -> bool:
    """Whether the header, taken as an edge, could change a width. A loop, a repeated edge or a pendant one cannot."""
    first, *others = (frozenset(row.words[:2]) for row in rows)
    if len(rows[0].words) > 2:  # then the other lines have two readings as well
        return len(first) == 2 and bool(others)
    return len(first) == 2 and first not in others and first <= frozenset[str]().union(*others)


def _doubt_header(source: Source, rows: list[Line]) -> None:
    """Only an edge list is legal. But it may be a damaged file of another format, or open with its own counts."""
    first, *others = rows
    names = [name for row in others for name in row.words[:2]]
    if not all(name.isascii() and name.isdigit() for name in [*first.words, *names]):
        return
    a, b, *numbers = map(float, [*first.words[:2], *names])  # unlike int, this takes any number of digits
    highest = max(numbers, default=0)
    if highest <= b and 0 not in numbers and len(others) <= a:
        try:
            hmetis.read(replace(source, read_as="hMETIS"))
        except InputError as error:
            raise type(error)(f"{error}; if its first line is an edge too, give --from edge-list") from None
    if (a > 0 and highest <= b) or len(others) == a or (highest <= a and len(others) == b):
        remark = "this line is read as an edge of an edge list, but it may be a header with two counts"
        source.warn(
            "format", first.number, f"{remark}; give --from edge-list, after deleting the line if it is a header"
        )


def _require_two_ends(source: Source, rows: list[Line]) -> None:
    """Lines of three whole numbers are as likely to be hyperedges as to be edges with weights."""
    if all(len(row.words) > 2 and "".join(row.words).isdigit() for row in rows):
        cause = "this is neither hMETIS nor METIS, and in an edge list the third column may be weights or vertices"
        remedy = "--from edge-list takes it for weights; for vertices, add the header 'p tw VERTICES EDGES'"
        raise source.error(rows[0].number, f"{cause}; {remedy}")


def _is_nearer_to_metis(source: Source, header: Line) -> bool:
    """Whether only METIS has such a header, or else whether the first vertex's neighbours all list it in turn."""
    if not hmetis.is_header(header.words) or len(header.words) > 2:
        return metis.is_header(header.words) and not hmetis.is_header(header.words)
    rows = {str(i): line.words for i, line in enumerate(lines(source, "%"))}
    neighbours = set(rows.get("1", [])).intersection(rows)
    return bool(neighbours) and "1" not in neighbours and all("1" in rows[v] for v in neighbours)
