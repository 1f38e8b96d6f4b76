"""Writes certificates as docs/certificate.md specifies them. The bytes depend on nothing but the content."""

import json
from collections.abc import Iterable
from fractions import Fraction
from json.encoder import encode_basestring_ascii as quoted

from ...model.decomposition import Decomposition, Node, with_short_numbers
from ...model.derived import Tick, carry_on
from ...model.hypergraph import Hypergraph, natural_key
from ...model.kinds import AnyKind
from ...model.placement import Placement
from ...model.refutation import Refutation
from ...resources.gc_pause import uncollected
from .refutation import Json, Listing, write_refutation

_ENCODER = json.JSONEncoder(check_circular=False)


@uncollected()
def write_certificate(
    hypergraph: Hypergraph,
    kind: AnyKind,
    upper: Decomposition | None,
    lower: Refutation | None,
    claimed: Fraction | None = None,
    tick: Tick = carry_on,
) -> bytes:
    """`claimed` is the width to claim for the decomposition, if not its own."""
    rank = {vertex: i for i, vertex in enumerate(hypergraph.vertices)}

    def listing(vertices: Iterable[str]) -> list[str]:
        tick()
        try:
            return sorted(vertices, key=rank.__getitem__)
        except KeyError:
            return sorted(vertices, key=natural_key)

    return dump(
        {
            "format": "refimpl-certificate",
            "version": None,  # `dump` fills it in
            "kind": kind,
            "hypergraph": {"edges": {name: listing(edge) for name, edge in hypergraph.edges.items()}},
            "upper": upper and _upper(hypergraph, upper, upper.width_as(kind) if claimed is None else claimed, listing),
            "lower": lower and write_refutation(lower, listing),
        }
    )


def read_decomposition(upper: Json) -> Decomposition:
    """The nodes of an upper half that the checker has been able to read."""
    nodes = (
        Node(node["id"], node["parent"], frozenset(node["bag"]), {e: Fraction(w) for e, w in node["cover"].items()})
        for node in upper["nodes"]
    )
    return with_short_numbers(Decomposition(tuple(nodes)), "the certificate")


def _upper(hypergraph: Hypergraph, decomposition: Decomposition, width: Fraction, listing: Listing) -> Json:
    """Adds the witnesses."""
    placement = Placement(decomposition.walk())
    ids, tops = [node.id for node in placement.nodes], placement.tops
    return {
        "width": str(width),
        "nodes": [
            {"id": n.id, "parent": n.parent, "bag": listing(n.bag), "cover": {e: str(w) for e, w in n.cover.items()}}
            for n in decomposition.nodes
        ],
        "edge_homes": {name: ids[placement.home(edge)] for name, edge in hypergraph.edges.items() if ids},
        "vertex_tops": {vertex: ids[tops[vertex]] for vertex in hypergraph.vertices if vertex in tops},
    }


def dump(certificate: Json) -> bytes:
    """JSON with a line for each edge, node, clause and step. It gets the lowest version that has its fields."""
    version = 2 if "dilution" in (certificate["lower"] or {}) else 1
    return (_laid_out(certificate | {"version": version}, 0) + "\n").encode("ascii")


def _laid_out(value: object, depth: int) -> str:
    if depth == 3 or not value or not isinstance(value, dict | list | tuple):
        return _in_one_line(value)
    if isinstance(value, dict):
        brackets, items = "{}", [f"{quoted(key)}: {_laid_out(item, depth + 1)}" for key, item in value.items()]
    else:
        brackets, items = "[]", [_in_one_line(item) for item in value]
    indent = "\n" + "  " * depth
    return f"{brackets[0]}{indent}  {f',{indent}  '.join(items)}{indent}{brackets[1]}"


def _in_one_line(value: object) -> str:
    """As `json.dumps`, which is slow to start."""
    return str(value) if type(value) is int else _ENCODER.encode(value)
