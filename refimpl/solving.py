"""`solve`: from a hypergraph to certified bounds on its width."""

import time
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from .arguments import METHODS, Width, exact_width, one_of, seconds
from .certifying import Progress, Run, Stop
from .explaining import explain
from .formats.output import write_atomically
from .formats.source import PathLike
from .model.decomposition import Decomposition
from .model.hypergraph import Edges, Hypergraph
from .model.width import KINDS, Kind, Limit

Status = Literal["optimal", "bounds", "yes", "no", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The checker has accepted `certificate`, which proves `lower` ≤ the width ≤ `upper`.

    `decomposition` has the width `upper`, and `reason` says in words why nothing is narrower than `lower`.
    """

    status: Status
    kind: Kind
    lower: Fraction
    upper: Fraction
    decomposition: Decomposition = field(repr=False)
    reason: str = field(repr=False)
    certificate: bytes = field(repr=False)

    @property
    def certified(self) -> bool:
        """Whether the status makes a claim, and the checker has accepted it."""
        return self.status != "unknown"

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all."""
        write_atomically(path, self.certificate)


def solve(
    hypergraph: Edges,
    kind: Kind = "ghd",
    *,
    width: Width | None = None,
    method: str = "auto",
    timeout: float | None = 60,
    progress: Progress | None = None,
    stop: Stop | None = None,
) -> Solution:
    """Find a decomposition of least width or, given `width`, decide whether there is one of at most that width.

    `hypergraph` maps the name of each edge to the names of its vertices. The search ends early, with the best bounds so
    far, after `timeout` seconds or once `stop()` is true. `progress(lower, upper)` is called whenever a bound improves;
    those figures are not yet certified.
    """
    deadline = time.monotonic() + seconds(timeout)
    most = exact_width(width)
    run = Run(Hypergraph.of(hypergraph), one_of("kind", kind, KINDS), deadline, progress, stop)
    return conclude(run, one_of("method", method, METHODS), None if most is None else Limit.at_most(most))


def conclude(run: Run, method: str, question: Limit | None) -> Solution:
    certificate = run.search(method, question)
    lower, upper = run.lower.width, run.upper.width
    status: Status = "optimal" if lower == upper else "bounds"
    if question:
        status = "yes" if question.admits(upper) else "unknown" if question.admits(lower) else "no"
    return Solution(
        status=status,
        kind=run.kind,
        lower=lower,
        upper=upper,
        decomposition=run.upper,
        reason=explain(run.lower),
        certificate=certificate,
    )
