"""The trusted checker of certificates, as docs/certificate.md specifies them. It needs the standard library only."""

from collections.abc import Callable

from .blocks import check_blocks
from .chordal import check_chordal
from .escape import check_escape
from .limits import BadLimit, OverLimit, allowance, meter, require_size
from .model import Blocks, Broken, Chordal, Escape, Trivial, Verdict, Violation
from .shapes import Unreadable, read
from .upper import upper_violations

__all__ = ["BadLimit", "OverLimit", "Unreadable", "Verdict", "Violation", "check"]


def check(data: bytes | str, tick: Callable[[], object] = lambda: None, limited: bool = True) -> Verdict:
    """Judge the text of a certificate, or raise `Unreadable` if it lacks the shapes of one.

    If `limited`, raise `OverLimit` past a limit on size or work, and `BadLimit` if the environment garbles a limit.
    Once the text is read, `tick` is called often. To abandon the check, raise from it: the exception passes unchanged.
    """
    if limited:
        require_size(len(data))
    spend = meter(allowance(len(data)) if limited else None, tick)
    kind, graph, upper, lower = read(data)
    violations = upper_violations(kind, graph, upper, spend) if upper else []
    try:
        if lower and kind == "td":
            raise Broken("lower-kind", "no method proves a lower bound on treewidth")
        if isinstance(lower, Chordal):
            check_chordal(kind, graph, lower, spend)
        elif isinstance(lower, Blocks):
            check_blocks(kind, graph, lower, spend)
        elif isinstance(lower, Escape):
            check_escape(kind, graph, lower, spend)
        elif isinstance(lower, Trivial) and lower.width > 0:
            raise Broken("trivial-width", f"the width {lower.width} is positive and needs a proof")
    except Broken as broken:
        violations.append(Violation(*broken.args))
    if violations:
        return Verdict(kind, graph.edges, None, None, tuple(violations))
    return Verdict(kind, graph.edges, lower.width if lower else None, upper.width if upper else None, ())
