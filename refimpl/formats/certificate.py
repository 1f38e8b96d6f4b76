"""Writes certificates as docs/certificate.md specifies them. The bytes depend on nothing but the content."""

import json
from collections.abc import Iterable
from fractions import Fraction

from ..model.decomposition import Decomposition, Node
from ..model.hypergraph import Hypergraph, natural_key
from ..model.refutation import Refutation
from ..model.width import AnyKind
from .refutation import Json, Listing, numbers, write_refutation


def write_certificate(
    hypergraph: Hypergraph,
    kind: AnyKind,
    upper: Decomposition | None,
    lower: Refutation | None,
    claimed: Fraction | None = None,
) -> bytes:
    """`claimed` is the width to claim for the decomposition, if not its own."""
    rank = {vertex: i for i, vertex in enumerate(hypergraph.vertices)}

    def listing(vertices: Iterable[str]) -> list[str]:
        try:
            return sorted(vertices, key=rank.__getitem__)
        except KeyError:
            return sorted(vertices, key=natural_key)

    return dump(
        {
            "format": "refimpl-certificate",
            "version": 1,
            "kind": kind,
            "hypergraph": {"edges": {name: listing(edge) for name, edge in hypergraph.edges.items()}},
            "upper": upper and _upper(hypergraph, upper, upper.width_as(kind) if claimed is None else claimed, listing),
            "lower": lower and write_refutation(lower, listing),
        }
    )


def read_decomposition(upper: Json) -> Decomposition:
    """The nodes of an upper half that the checker has been able to read."""
    return Decomposition(
        tuple(
            Node(node["id"], node["parent"], frozenset(node["bag"]), {e: Fraction(w) for e, w in node["cover"].items()})
            for node in upper["nodes"]
        )
    )


def _upper(hypergraph: Hypergraph, decomposition: Decomposition, width: Fraction, listing: Listing) -> Json:
    """Adds the witnesses. In a valid decomposition, an edge lies in the bag at the lowest of its vertices' tops."""
    nodes = [node for _, node in decomposition.walk()]
    place: dict[str, int] = {}
    for i, node in enumerate(nodes):
        for vertex in node.bag:
            place.setdefault(vertex, i)

    def home(edge: frozenset[str]) -> int:
        lowest = nodes[max((place.get(vertex, 0) for vertex in edge), default=0)]
        return (lowest if edge <= lowest.bag else max(nodes, key=lambda node: len(edge & node.bag))).id

    return {
        "width": str(width),
        "nodes": [
            {"id": node.id, "parent": node.parent, "bag": listing(node.bag), "cover": numbers(node.cover, node.cover)}
            for node in decomposition.nodes
        ],
        "edge_homes": {name: home(edge) for name, edge in hypergraph.edges.items() if nodes},
        "vertex_tops": {vertex: nodes[place[vertex]].id for vertex in hypergraph.vertices if vertex in place},
    }


def dump(certificate: Json) -> bytes:
    """JSON with a line for each edge, node, clause and step."""
    return (_laid_out(certificate, 0) + "\n").encode("ascii")


def _laid_out(value: object, depth: int) -> str:
    if depth == 3 or not value or not isinstance(value, dict | list | tuple):
        return json.dumps(value)
    if isinstance(value, dict):
        brackets, items = "{}", (f"{json.dumps(key)}: {_laid_out(item, depth + 1)}" for key, item in value.items())
    else:
        brackets, items = "[]", (json.dumps(item) for item in value)
    indent = "\n" + "  " * depth
    return f"{brackets[0]}{indent}  {f',{indent}  '.join(items)}{indent}{brackets[1]}"
