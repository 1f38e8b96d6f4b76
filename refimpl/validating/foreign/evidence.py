"""The checker speaks of witnesses, which the file's author never wrote. This gives the evidence in the file's terms."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache

from ... import checker
from ...formats.parsed_input import Claim
from ...messages.phrases import decimal, listed
from ...model.decomposition import Decomposition
from ...model.hypergraph import Hypergraph, natural_key
from ...model.placement import Placement
from ..report import Violation
from .repair import received

ROUNDING = Fraction(1, 100)
"""An error up to this may well come from rounding."""


def with_evidence(
    found: Iterable[checker.Violation], claim: Claim, hypergraph: Hypergraph, decomposition: Decomposition
) -> Iterator[Violation]:
    """An edge is said to lie in no bag only where that is certain. Where it is not, there are other violations."""
    nodes, placement = {node.id: node for node in decomposition.nodes}, Placement(decomposition)
    tops = {vertex: placement.nodes[i].id for vertex, i in placement.tops.items()}

    @lru_cache(maxsize=1)  # the violations of one node come together
    def amounts(u: int) -> dict[str, Fraction]:
        return received(hypergraph, nodes[u], nodes[u].cover)

    def message(fault: checker.Violation) -> str:
        u, v, e = fault.node, fault.vertex, fault.edge
        match fault.rule:
            case "tree-root":
                roots = [str(node.id) for node in decomposition.nodes if node.parent is None]
                return f"the tree falls into {len(roots)} parts: no path joins any two of the nodes {listed(roots)}"
            case "vertex-top":
                return f"vertex {v!r} is in no bag"
            case "edge-home" if u is not None and e is not None:
                lacking = sorted(hypergraph.edges[e] - nodes[u].bag, key=natural_key)
                return f"edge {e!r} lies in no bag; node {u} comes close, and lacks {listed([*map(repr, lacking)])}"
            case "connectedness" if u is not None and v is not None:
                return f"vertex {v!r} is in nodes {tops[v]} and {u}, but not in node {nodes[u].parent} between them"
            case "special-condition" if v is not None:
                return f"node {u} uses edge {e!r} but lacks its vertex {v[:200]!r}, which is in node {tops[v]} below"
            case "bag-cover" if u is not None and v is not None:
                return fault.message + _rounding(1 - amounts(u)[v], "short")
            case "weight-range" if u is not None and e is not None:
                return fault.message + _rounding(max(-nodes[u].cover[e], nodes[u].cover[e] - 1), "out")
            case "weight-integral" if u is not None and e is not None:
                return fault.message + _rounding(abs(round(nodes[u].cover[e]) - nodes[u].cover[e]), "off")
        return fault.message

    for fault in found:
        edge = hypergraph.edges.get(fault.edge or "", frozenset())
        if fault.rule == "edge-home" and placement.may_be_missed(edge):
            continue
        at_weight = fault.rule != "edge-home" and claim.lines.get((fault.node or 0, fault.edge or ""))
        line = at_weight or (None if fault.node is None else claim.lines.get(fault.node))
        yield Violation(fault.rule, message(fault), fault.node, fault.vertex, fault.edge, line)


def _rounding(error: Fraction, how: str) -> str:
    if error > ROUNDING:
        return ""
    places = max(places for places in range(2, 6) if error <= Fraction(1, 10**places))
    return f"; that is just {how}, as rounding would leave it, and --tolerance 1e-{places} allows for that"


def header_violations(
    claim: Claim, written: Decomposition, repaired: Decomposition, tolerance: Fraction | None
) -> Iterator[Violation]:
    """With a tolerance, the header may be that far from the width before or after the repair."""
    if (header := claim.header) is None:
        return
    if header.kind == "td":
        widest = max(written.nodes, key=lambda node: len(node.bag))
        if header.width != len(widest.bag):
            evidence = f"the largest, node {widest.id}, has {len(widest.bag)}"
            message = f"the header gives {decimal(header.width)} as the size of the largest bag, but {evidence}"
            yield Violation("header-width", message, widest.id, line=header.line)
    elif (error := min(abs(header.width - found.width) for found in (written, repaired))) > (tolerance or 0):
        widest = max(written.nodes, key=lambda node: node.weight)
        evidence = f"the widest node, {widest.id}, has {decimal(widest.weight)}{_rounding(error, 'off')}"
        message = f"the header gives the width {decimal(header.width)}, but {evidence}"
        yield Violation("header-width", message, widest.id, line=header.line)
