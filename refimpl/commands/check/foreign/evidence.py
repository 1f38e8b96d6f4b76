"""The checker speaks of witnesses, which the file's author never wrote. This gives the evidence in the file's terms."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from .... import checker
from ....formats.decompositions.claims import Claim
from ....messages.phrases import listed
from ....model.decomposition import Decomposition
from ....model.hypergraph import Hypergraph, natural_key
from ....model.kinds import TRAITS
from ....model.placement import Placement
from ..report import Violation
from .repair import received

ROUNDING = Fraction(1, 100)
"""An error up to this may well come from rounding."""


def tolerance_hint(error: Fraction, how: str) -> str:
    """The end of a message, for an error of at most `ROUNDING`."""
    places = max(places for places in range(2, 6) if error <= Fraction(1, 10**places))
    return f"; that is just {how}, as rounding would leave it, and --tolerance 1e-{places} allows for that"


@dataclass
class RoundingHint:
    """Gives the hint once: with the first violation that rounding may explain, for the largest such error."""

    first: tuple[Violation, str] | None = None
    largest: Fraction = Fraction(0)

    def note(self, violation: Violation, error: Fraction, how: str) -> Violation:
        """Takes note of how far the violation is off, and returns it."""
        if error <= ROUNDING:
            self.first, self.largest = self.first or (violation, how), max(self.largest, error)
        return violation

    def added_to(self, violations: Sequence[Violation]) -> tuple[Violation, ...]:
        """The violations, one of them perhaps with the hint."""
        if self.first is None:
            return tuple(violations)
        first, how = self.first
        hinted = replace(first, message=first.message + tolerance_hint(self.largest, how))
        return tuple(hinted if violation is first else violation for violation in violations)


def with_evidence(
    found: Iterable[checker.Violation],
    claim: Claim,
    hypergraph: Hypergraph,
    decomposition: Decomposition,
    most: Fraction | None,
    hint: RoundingHint,
) -> Iterator[Violation]:
    """An edge is said to lie in no bag only where that is certain. Where it is not, there are other violations."""
    nodes, placement = {node.id: node for node in decomposition.nodes}, Placement(decomposition.walk())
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
                return f"node {u} covers vertex {v!r} only to {claim.spelled(amounts(u)[v])}"
            case "weight-range" if u is not None and e is not None:
                return f"node {u} gives edge {e!r} {claim.spelled(nodes[u].cover[e])}, outside 0 to 1"
            case "weight-integral" if u is not None and e is not None:
                return f"node {u} gives edge {e!r} the fraction {claim.spelled(nodes[u].cover[e])}"
            case "width" if u is not None and most is not None:
                total, allowed = claim.spelled(nodes[u].weight), claim.spelled(most)
                return f"the weights of node {u} sum to {total}, more than the width {allowed}"
        return fault.message

    def noted(violation: Violation) -> Violation:
        u, v, e = violation.node, violation.vertex, violation.edge
        match violation.rule:
            case "bag-cover" if u is not None and v is not None:
                return hint.note(violation, 1 - amounts(u)[v], "short")
            case "weight-range" if u is not None and e is not None:
                return hint.note(violation, max(-nodes[u].cover[e], nodes[u].cover[e] - 1), "out")
            case "weight-integral" if u is not None and e is not None:
                return hint.note(violation, abs(round(nodes[u].cover[e]) - nodes[u].cover[e]), "off")
        return violation

    for fault in found:
        edge = hypergraph.edges.get(fault.edge or "", frozenset())
        if fault.rule == "edge-home" and placement.may_be_missed(edge):
            continue
        if fault.rule == "edge-home" and fault.node is not None and 2 * len(edge & nodes[fault.node].bag) < len(edge):
            yield Violation(fault.rule, f"edge {fault.edge!r} lies in no bag", edge=fault.edge)  # none comes close
            continue
        at_weight = fault.rule != "edge-home" and claim.lines.get((fault.node or 0, fault.edge or ""))
        line = at_weight or (None if fault.node is None else claim.lines.get(fault.node))
        yield noted(Violation(fault.rule, message(fault), fault.node, fault.vertex, fault.edge, line))


def header_violations(
    claim: Claim, written: Decomposition, repaired: Decomposition, tolerance: Fraction | None, hint: RoundingHint
) -> Iterator[Violation]:
    """With a tolerance, the header may be that far from the width before or after the repair."""
    if (header := claim.header) is None:
        return
    if not TRAITS[header.kind].has_covers:
        widest = max(written.nodes, key=lambda node: len(node.bag))
        if header.width != len(widest.bag):
            evidence = f"the largest, node {widest.id}, has {len(widest.bag)}"
            message = f"the header gives {claim.spelled(header.width)} as the size of the largest bag, but {evidence}"
            yield Violation("header-width", message, widest.id, line=header.line)
    elif (error := min(abs(header.width - found.width) for found in (written, repaired))) > (tolerance or 0):
        widest = max(written.nodes, key=lambda node: node.weight)
        evidence = f"the widest node, {widest.id}, has {claim.spelled(widest.weight)}"
        message = f"the header gives the width {claim.spelled(header.width)}, but {evidence}"
        yield hint.note(Violation("header-width", message, widest.id, line=header.line), error, "off")
