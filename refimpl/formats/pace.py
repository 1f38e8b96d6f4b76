"""The formats of PACE 2019: hypergraphs (`p htd`) and decompositions (`s htd`, `s ghtd`, `s fhtd`)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice

from ..model.decomposition import Decomposition, Node
from ..model.errors import InputError
from ..model.hypergraph import Hypergraph
from ..model.phrases import listed
from ..model.width import Kind, parse_number
from .source import Source

HEADER_KINDS: dict[str, Kind] = {"htd": "hd", "ghtd": "ghd", "fhtd": "fhd"}


@dataclass(frozen=True)
class Line:
    source: Source
    number: int
    words: list[str]

    def error(self, cause: str) -> InputError:
        return self.source.error(self.number, cause)

    def integer(self, word: str, what: str) -> int:
        if not re.fullmatch("[0-9]{1,18}", word):
            raise self.error(f"expected a whole number for {what}, but found {word[:40]!r}")
        return int(word)

    def identifier(self, word: str, what: str, declared: int) -> int:
        if not 1 <= (value := self.integer(word, f"the {what}")) <= declared:
            raise self.error(f"there is no {what} {value}: the header declares {declared}, numbered from 1")
        return value

    def fraction(self, word: str) -> Fraction:
        try:
            return parse_number(word)
        except InputError as error:
            raise self.error(str(error)) from None


def _lines(source: Source) -> Iterator[Line]:
    for number, text in enumerate(source.text.split("\n"), 1):
        if (words := text.split()) and not words[0].startswith("c"):
            yield Line(source, number, words)


def is_pace(source: Source) -> bool:
    """Whether the text opens, comments aside, with a header or a row of numbers. HyperBench would have a bracket."""
    first = next(_lines(source), None)
    opening = re.compile(r"([ps]|[0-9]+) [^(),%]+")
    return first is not None and opening.fullmatch(" ".join(first.words)) is not None


def parse_hypergraph(source: Source) -> Hypergraph:
    """Vertices and edges are named by their numbers."""
    header, *rows = _lines(source)
    if header.words[:2] != ["p", "htd"] or len(header.words) != 4:
        raise header.error(f"expected the header 'p htd VERTICES EDGES', but found {' '.join(header.words)[:40]!r}")
    vertex_count, edge_count = (header.integer(word, "a count") for word in header.words[2:])
    edges: dict[str, frozenset[str]] = {}
    for row in rows:
        name = str(row.identifier(row.words[0], "edge", edge_count))
        if name in edges:
            raise row.error(f"edge {name} is listed a second time")
        edges[name] = frozenset(str(row.identifier(word, "vertex", vertex_count)) for word in row.words[1:])
    if len(edges) != edge_count:
        raise header.error(f"the header declares {edge_count} edges, but the file has {len(edges)}; is it cut short?")
    used = frozenset[str]().union(*edges.values())
    if isolated := vertex_count - len(used):
        some = islice((name for name in map(str, count(1)) if name not in used), min(isolated, 5))
        more = f" and {isolated - 5} more" if isolated > 5 else ""
        source.note(f"vertices in no edge are left out: {', '.join(some)}{more}")
    return Hypergraph(edges)


class Numbering:
    """Numbers from 1 in place of a hypergraph's names, in the order of its vertices and of its edges."""

    def __init__(self, hypergraph: Hypergraph) -> None:
        self._vertices = {name: str(i) for i, name in enumerate(hypergraph.vertices, 1)}
        self._edges = {name: str(i) for i, name in enumerate(hypergraph.edges, 1)}
        self.hypergraph = Hypergraph(
            {self._edges[name]: frozenset(self._vertices[v] for v in edge) for name, edge in hypergraph.edges.items()}
        )

    def text(self) -> str:
        rows = (" ".join([name, *sorted(edge, key=int)]) for name, edge in self.hypergraph.edges.items())
        return "\n".join([f"p htd {len(self._vertices)} {len(self._edges)}", *rows, ""])

    def numbered(self, decomposition: Decomposition) -> Decomposition:
        return decomposition.renamed(self._vertices, self._edges)

    def named(self, decomposition: Decomposition) -> Decomposition:
        vertices, edges = ({i: name for name, i in numbers.items()} for numbers in (self._vertices, self._edges))
        return decomposition.renamed(vertices, edges)


def parse_decomposition(source: Source, hypergraph: Hypergraph) -> tuple[Kind, Fraction, Decomposition]:
    """The kind and width that the header claims, and the nodes. Whether those are valid is for the checker to say."""
    header, *rows = _lines(source)
    if len(header.words) != 6 or header.words[0] != "s" or header.words[1] not in HEADER_KINDS:
        raise header.error("expected the header 's htd BAGS WIDTH VERTICES EDGES', or the same with ghtd or fhtd")
    kind, width = HEADER_KINDS[header.words[1]], header.fraction(header.words[3])
    bag_count, vertex_count, edge_count = (header.integer(header.words[i], "a count") for i in (2, 4, 5))
    if edge_count != len(hypergraph.edges):
        raise header.error(f"the header declares {edge_count} edges, but the hypergraph has {len(hypergraph.edges)}")
    if not all(name.isdecimal() for name in (*hypergraph.edges, *hypergraph.vertices)):
        raise header.error("this file calls vertices and edges by number, but the hypergraph has other names for them")
    bags: dict[int, frozenset[str]] = {}
    covers: dict[int, dict[str, Fraction]] = {}
    arcs = []
    for row in rows:
        match row.words:
            case ["b", bag, *vertices]:
                if (node := row.identifier(bag, "bag", bag_count)) in bags:
                    raise row.error(f"bag {node} is listed a second time")
                bags[node] = frozenset(str(row.identifier(word, "vertex", vertex_count)) for word in vertices)
            case ["w", bag, edge, weight]:
                cover = covers.setdefault(row.identifier(bag, "bag", bag_count), {})
                if (name := str(row.identifier(edge, "edge", edge_count))) in cover:
                    raise row.error(f"bag {bag} weighs edge {name} a second time")
                cover[name] = row.fraction(weight)
            case [parent, child] if parent != "w":
                arcs.append((row, row.identifier(parent, "bag", bag_count), row.identifier(child, "bag", bag_count)))
            case _:
                raise row.error("expected 'b BAG VERTEX...', 'w BAG EDGE WEIGHT' or 'PARENT CHILD'")
    if len(bags) != bag_count:
        raise header.error(f"the header declares {bag_count} bags, but the file has {len(bags)}; is it cut short?")
    parents = _parents(arcs if kind == "hd" else _directed(arcs))
    isolated = frozenset[str]().union(*bags.values()).difference(hypergraph.vertices)
    if isolated:
        source.note(f"vertices in no edge are left out of the bags: {listed(sorted(isolated, key=int), 6)}")
    nodes = (Node(i, parents.get(i), bag - isolated, covers.get(i, {})) for i, bag in bags.items())
    return kind, width, Decomposition(tuple(nodes))


Arc = tuple[Line, int, int]


def _parents(arcs: list[Arc]) -> dict[int, int]:
    parents: dict[int, int] = {}
    for row, parent, child in arcs:
        if child in parents:
            raise row.error(f"bag {child} gets a second parent, so the bags form no rooted tree")
        parents[child] = parent
    return parents


def _directed(arcs: list[Arc]) -> list[Arc]:
    """Only an HD needs its arcs to point away from a root. Others are turned that way, unless they do already."""
    if len({child for _, _, child in arcs}) == len(arcs):
        return arcs
    around: dict[int, list[Arc]] = {}
    for row, u, v in arcs:
        around.setdefault(u, []).append((row, u, v))
        around.setdefault(v, []).append((row, v, u))
    directed: dict[int, Arc] = {}
    stack = sorted(around, reverse=True)
    while stack:
        for arc in around.pop(stack.pop(), []):
            if directed.setdefault(arc[0].number, arc) is arc:
                stack.append(arc[2])
    return list(directed.values())
