"""htd's `--output human`: each `NODE` is indented below its parent, and followed by its covering edges."""

import re
from fractions import Fraction

from ...model.decomposition import Node
from ..text.lines import Line, lines
from ..text.source import Source
from .claims import Arc, Claim

NUMBERED_LIST = re.compile(r"(NODE|HYPEREDGE) ([0-9]{1,18}): \[([0-9, ]*)\]")


def parse(source: Source) -> Claim:
    """Vertices and edges go by their numbers. Without `--type hypertree`, htd prints no covers."""
    texts = source.text.split("\n")
    bags: dict[int, frozenset[str]] = {}
    covers: dict[int, dict[str, Fraction]] = {}
    edges: dict[str, frozenset[str]] = {}
    places: dict[int | tuple[int, str], int] = {}
    arcs: list[Arc] = []
    path: list[tuple[int, int]] = []  # from the root to the latest node, each with its indent
    for row in lines(source, ()):
        if path and row.words == ["COVERING", "EDGES:"]:
            covers.setdefault(path[-1][0], {})
            continue
        key, number, members = _numbered_list(row)
        if key == "HYPEREDGE" and path and path[-1][0] in covers:
            if edges.setdefault(str(number), members) != members:
                raise row.error(f"edge {number} had other vertices before")
            covers[path[-1][0]][str(number)], places[path[-1][0], str(number)] = Fraction(1), row.number
        elif key == "HYPEREDGE":
            raise row.expected("a node, and then 'COVERING EDGES:'")
        elif number in bags:
            raise row.error(f"node {number} is listed a second time")
        else:
            indent = texts[row.number - 1].index("NODE")
            while path and path[-1][1] >= indent:
                path.pop()
            arcs += [Arc(parent, number, row.number) for parent, _ in path[-1:]]
            path.append((number, indent))
            bags[number], places[number] = members, row.number
    nodes = tuple(Node(u, None, bag, covers.get(u, {})) for u, bag in bags.items())
    return Claim(nodes, tuple(arcs), None, places, is_numbered=True, has_covers=bool(covers), edges=edges)


def _numbered_list(row: Line) -> tuple[str, int, frozenset[str]]:
    if not (match := NUMBERED_LIST.fullmatch(" ".join(row.words))):
        raise row.expected("'NODE N: [ VERTEX, ... ]', 'COVERING EDGES:' or 'HYPEREDGE N: [ VERTEX, ... ]'")
    return match[1], int(match[2]), frozenset(match[3].replace(",", " ").split())
