"""What BB4fhd writes: the number of bags, a line of names for each, and the edges of the tree, counted from 0."""

import re
from collections.abc import Sequence

from ...model.decomposition import Node
from ..text.lines import Line, lines
from ..text.source import Source
from .bare_answers import BB4FHD, of_bb4fhd
from .claims import Arc, Claim
from .logs import keeping

COUNT = re.compile(r"(?m)^[ \t]*+[1-9][0-9]{0,8}[ \t]*+$")
NUMBERS = re.compile(r"[-0-9]+")
BAG = re.compile(r"[^(),{}]*[^(),{}:.]")


def is_in(source: Source) -> bool:
    """Whether the text holds a count that is followed by bags."""
    return bool(COUNT.search(source.text)) and _start(list(lines(source, ()))) is not None


def _start(rows: Sequence[Line]) -> int | None:
    """The index of the count. Below a log that is not BB4fhd's, an edge of the tree must stand where it should."""
    has_own_log = any(BB4FHD.fullmatch(" ".join(row.words)) for row in rows)
    for i, row in enumerate(rows[:-1]):
        if COUNT.fullmatch(" ".join(row.words)) and all(map(BAG.fullmatch, rows[i + 1].words)):
            first_arc = i + 1 + int(row.words[0])
            if i == 0 or has_own_log or (first_arc < len(rows) and _is_arc(rows[first_arc])):
                return i
    return None


def _is_arc(row: Line) -> bool:
    return len(row.words) == 2 and all(re.fullmatch("[0-9]{1,18}", word) for word in row.words)


def parse(source: Source) -> Claim:
    """There are no covers. Its log, which states the width, may stand before or after the bags."""
    rows = list(lines(source, ()))
    if (start := _start(rows)) is None:
        raise source.error(None, "expected the number of bags on a line of its own, and then the bags")
    top, *rest = rows[start:]
    count = int(top.words[0])
    bags, rest = rest[:count], rest[count:]
    top.require_count("bags", count, len(bags))
    while rest and not NUMBERS.fullmatch("".join(rest[-1].words)):
        rest.pop()
    arcs = []
    for row in rest:
        if not _is_arc(row) or max(map(int, row.words)) >= count:
            raise row.expected(f"an edge of the tree, as two numbers from 0 to {count - 1}")
        arcs.append(Arc(int(row.words[0]), int(row.words[1]), row.number))
    offsets = [match.start() for match in re.finditer(r"(?m)^", source.text)] + [len(source.text)]
    keeping(source, offsets[top.number - 1], offsets[(rest or bags)[-1].number], BB4FHD.pattern)  # for its warning
    nodes = tuple(Node(u, None, frozenset(row.words), {}) for u, row in enumerate(bags))
    places: dict[int | tuple[int, str], int] = {u: row.number for u, row in enumerate(bags)}
    return Claim(nodes, tuple(arcs), None, places, has_covers=False, stated=of_bb4fhd(source))
