"""The text that BalancedGo and log-k-decomp print: a `Bag`, a `Cover`, and any `Children` between square brackets."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import dropwhile

from ...model.decomposition import Node
from ..text.lines import Line, lines
from ..text.source import Source
from .claims import Arc, Claim


def parse(source: Source) -> Claim:
    """The nodes have no ids, so they are numbered from 1. The lines around the tree are passed over."""
    rows = dropwhile(lambda row: row.words[0] != "Bag:", lines(source, ()))
    nodes: list[Node] = []
    arcs: list[Arc] = []
    places: dict[int | tuple[int, str], int] = {}
    open_nodes: list[int] = []
    for row in rows:
        if nodes and row.words[0] == "Children:" and nodes[-1].id not in open_nodes[-1:]:
            if (bracket := _next(source, rows)).words != ["["]:
                raise bracket.expected("'['")
            open_nodes.append(nodes[-1].id)
        elif open_nodes and row.words == ["]"]:
            open_nodes.pop()
            if not open_nodes:
                break
        elif open_nodes or not nodes:
            u, bag, cover = len(nodes) + 1, _names(row, "Bag"), _names(_next(source, rows), "Cover")
            nodes.append(Node(u, None, frozenset(bag), dict.fromkeys(cover, Fraction(1))))
            arcs += [Arc(parent, u, row.number) for parent in open_nodes[-1:]]
            places[u] = row.number
        else:
            _require_no_more(row)
            break
    if open_nodes:
        raise source.error(places[open_nodes[-1]], "the children of this node lack their ']'; is the file cut short?")
    for row in rows:
        _require_no_more(row)
    return Claim(tuple(nodes), tuple(arcs), None, places)


def _next(source: Source, rows: Iterator[Line]) -> Line:
    if (row := next(rows, None)) is None:
        raise source.error(source.line_at(len(source.text.rstrip())), "the file ends inside a node; is it cut short?")
    return row


def _names(row: Line, key: str) -> list[str]:
    if not (match := re.fullmatch(key + r": \{(.*)\}", " ".join(row.words))):
        raise row.expected(f"'{key}: {{NAME, ...}}'")
    return [name.strip() for name in match[1].split(",") if name.strip()]


def _require_no_more(row: Line) -> None:
    if row.words[0] in ("Bag:", "Cover:", "Children:") or row.words in (["["], ["]"]):
        raise row.error("the tree has ended already, and a file can hold only one")
