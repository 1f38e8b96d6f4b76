"""The trusted checker of certificates, as docs/certificate.md specifies them. It needs the standard library only."""

from .blocks import check_blocks
from .chordal import check_chordal
from .escape import check_escape
from .model import Blocks, Broken, Chordal, Escape, Tick, Trivial, Verdict, Violation
from .shapes import Unreadable, read
from .upper import upper_violations

__all__ = ["Unreadable", "Verdict", "Violation", "check"]


def check(data: bytes | str, tick: Tick = lambda: None) -> Verdict:
    """Judge the text of a certificate, or raise `Unreadable` if it lacks the shapes of one.

    Once the text is read, `tick` is called often. To abandon the check, raise from it: the exception passes unchanged.
    """
    certificate = read(data)
    kind, graph, lower, upper = certificate.kind, certificate.hypergraph, certificate.lower, certificate.upper
    violations = upper_violations(kind, graph, upper, tick) if upper else []
    try:
        if lower and kind == "td":
            raise Broken("lower-kind", "no method proves a lower bound on treewidth")
        if isinstance(lower, Chordal):
            check_chordal(kind, graph, lower, tick)
        elif isinstance(lower, Blocks):
            check_blocks(kind, graph, lower, tick)
        elif isinstance(lower, Escape):
            check_escape(kind, graph, lower, tick)
        elif isinstance(lower, Trivial) and lower.width > 0:
            raise Broken("trivial-width", f"the width {lower.width} is positive and needs a proof")
    except Broken as broken:
        violations.append(Violation(*broken.args))
    if violations:
        return Verdict(kind, graph.edges, None, None, tuple(violations))
    return Verdict(kind, graph.edges, lower.width if lower else None, upper.width if upper else None, ())
