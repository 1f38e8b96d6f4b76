"""The GML of the det-k-decomp family. A node's label is `{cover} {bag}`, or `{edges} {e=0.5, ...} {bag}`."""

import html
import re
from dataclasses import dataclass, field
from fractions import Fraction

from ...messages.phrases import decimal
from ...model.decomposition import Decomposition, Node
from ...model.hypergraph import natural_key
from ...model.kinds import TRAITS, AnyKind
from ...resources.limits import GML_DEPTH
from ..hypergraphs.given import Given
from ..hypergraphs.names import portable
from ..text.source import Source
from ..text.tokens import END, Tokens
from .claims import Arc, Claim

TOKEN = re.compile(r'(?P<skip>#.*)|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
KEY = re.compile(r"[A-Za-z_]\w*")
LABEL = re.compile(r"\s*\{([^{}]*)\}\s*(?:\{([^{}]*)\}\s*)?\{([^{}]*)\}\s*")


@dataclass(slots=True)
class _List:
    key: str
    line: int
    values: dict[str, tuple[str, int]] = field(default_factory=dict)  # each with its line


def parse(source: Source) -> Claim:
    """The nodes and arcs of the one graph in the text, with the bag and the cover that each label states."""
    nodes: dict[int, Node] = {}
    lines: dict[int | tuple[int, str], int] = {}
    arcs = []
    for entry in _entries(source):
        if entry.key == "edge":
            arcs.append(Arc(_integer(source, entry, "source"), _integer(source, entry, "target"), entry.line))
        elif (u := _integer(source, entry, "id")) in nodes:
            raise source.error(entry.line, f"a second node has the id {u}")
        else:
            label, lines[u] = entry.values.get("label", ("", entry.line))
            nodes[u] = _node(source, u, label, lines[u])
    for arc in arcs:
        if unknown := {arc.parent, arc.child}.difference(nodes):
            raise source.error(arc.line, f"an edge of the tree ends at {min(unknown)}, which is no node")
    return Claim(tuple(nodes.values()), tuple(arcs), None, lines)


def _entries(source: Source) -> list[_List]:
    """The nodes and edges of the one graph."""
    tokens, stack, entries, graphs = Tokens(source, TOKEN), [_List("", 1)], [], 0
    deepest = GML_DEPTH.value
    while tokens.token != END or len(stack) > 1:
        if len(stack) > 1 and tokens.accept("]"):
            if (closed := stack.pop()).key in ("node", "edge") and [outer.key for outer in stack[:3]] == ["", "graph"]:
                entries.append(closed)
            continue
        if not KEY.fullmatch(tokens.token):
            raise tokens.expected("a key or ']'")
        line, key = tokens.line, tokens.take()
        if tokens.accept("["):
            if (graphs := graphs + (key == "graph" and len(stack) == 1)) > 1:
                raise source.error(line, "a second graph")
            if len(stack) > deepest:
                raise GML_DEPTH.refusal(f"{source.place(line)}: its lists are nested too deeply")
            stack.append(_List(key, line))
        elif tokens.token in ("]", END):
            raise tokens.expected(f"a value for {key!r}")
        elif key in stack[-1].values and key in ("id", "label", "source", "target"):
            raise source.error(line, f"a second value for {key!r}")
        else:
            stack[-1].values[key] = tokens.take().strip('"'), line
    return entries


def _integer(source: Source, entry: _List, key: str) -> int:
    text, line = entry.values.get(key, ("", entry.line))
    if not re.fullmatch("-?[0-9]{1,18}", text):
        raise source.error(line, f"this {entry.key} needs a whole number as its {key}")
    return int(text)


def _node(source: Source, u: int, label: str, line: int) -> Node:
    label = re.sub(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);", lambda entity: html.unescape(entity[0]), label)
    if not (match := LABEL.fullmatch(label)):
        raise source.error(line, f"expected the label '{{EDGES}} {{VERTICES}}' for node {u}, but found {label[:40]!r}")
    edges, shares, bag = ([name.strip() for name in (part or "").split(",") if name.strip()] for part in match.groups())
    cover = dict.fromkeys(edges, Fraction(1)) if match[2] is None else {}
    for name, _, weight in (share.rpartition("=") for share in shares):
        if not name and cover and weight.isdigit():
            raise source.error(line, f"node {u} has a weight with a decimal comma, which here parts the edges")
        if not name or name.strip() in cover:
            raise source.error(line, f"node {u} must give each edge once, as EDGE=WEIGHT")
        cover[name.strip()] = source.number(weight.strip(), line)
    return Node(u, None, frozenset(bag), dict.fromkeys(edges, Fraction(0)) | cover)


def write(given: Given, kind: AnyKind, decomposition: Decomposition) -> list[str]:
    """The lines of a decomposition as a GML graph, in the names that the HyperBench format would give.

    Only the labels of an FHD state weights.
    """

    def braced(names: list[str]) -> str:
        return "{" + ", ".join(names) + "}"

    names, lines = portable(given.hypergraph), []
    walk = [node for _, node in decomposition.walk()]
    for node in walk:
        cover = {names.edges[name]: share for name, share in node.cover.items() if share}
        parts = [list(cover), sorted((names.vertices.get(vertex, vertex) for vertex in node.bag), key=natural_key)]
        if TRAITS[kind].is_fractional:
            parts.insert(1, [f"{name}={decimal(share)}" for name, share in cover.items()])
        lines += ["  node [", f"    id {node.id}", f'    label "{" ".join(map(braced, parts))}"', "  ]"]
    for node in walk[1:]:
        lines += ["  edge [", f"    source {node.parent}", f"    target {node.id}", "  ]"]
    return ["graph [", *names.legend("#"), "  directed 0", *lines, "]"]
