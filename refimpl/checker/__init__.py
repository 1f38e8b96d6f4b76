"""The trusted checker of certificates. It needs the standard library only.

Each rule of docs/certificate.md is one function here: `edge-home` is `edge_home`.
"""

from .certificate import Certificate
from .hypergraph import Hypergraph
from .limits import BadLimit, OverLimit, allowance, require_size
from .lower import lower_violations
from .shapes import Unreadable, read_text, record
from .upper import upper_violations
from .verdict import Verdict, Violation
from .work import Stopped, Tick, Work

__all__ = ["BadLimit", "OverLimit", "Unreadable", "Verdict", "Violation", "check"]


def check(data: bytes | str, tick: Tick = lambda: None, limited: bool = True) -> Verdict:
    """Judge the text of a certificate, or raise `Unreadable` if it lacks the shapes of one.

    If `limited`, raise `OverLimit` past a limit on size or work, and `BadLimit` if the environment
    garbles a limit. The size of a `str` is its number of characters.

    To keep a deadline instead, pass `limited=False` and a `tick` that raises once the time is up.
    Its exception reaches the caller unchanged. `tick` is not called while the text is read. After
    that it is called whenever work is counted, so at least once for each node and each proof step.

    >>> verdict = check('''{"format": "refimpl-certificate", "version": 1, "kind": "ghd",
    ...     "hypergraph": {"edges": {"r": ["x"]}}, "lower": null,
    ...     "upper": {"width": "1", "edge_homes": {"r": 0}, "vertex_tops": {"x": 0},
    ...         "nodes": [{"id": 0, "parent": null, "bag": ["x"], "cover": {"r": "1"}}]}}''')
    >>> verdict.valid, verdict.upper
    (True, Fraction(1, 1))
    """
    if limited:
        require_size(len(data))
    work = Work(allowance(len(data)) if limited else None, tick)
    certificate = read_text(data, record(Certificate))
    kind, upper, lower = certificate.kind, certificate.upper, certificate.lower
    graph = Hypergraph(certificate.edges, work)
    try:
        violations = upper_violations(kind, graph, upper) if upper else []
        violations += lower_violations(kind, graph, lower) if lower else []
    except Stopped as stopped:
        raise stopped.args[0] from None
    at_least = lower.width if lower and not violations else None
    at_most = upper.width if upper and not violations else None
    return Verdict(kind, graph.edges, at_least, at_most, tuple(violations))
