"""Hands on a job's bounds while it runs, so that they are not lost if its process has to be killed."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ...formats.certificates.certificate import write_certificate
from ...model.decomposition import Decomposition
from ...model.refutation import Refutation
from ...model.width import Limit
from ..solve.certifying import Run, certify
from ..solve.solution import status_of
from .jobs import OPEN, Outcome

SHARE_OF_TIME = 0.03
"""New decompositions wait while checkpoints have taken more than this share of the run. A refutation never waits."""


@dataclass
class Checkpoints:
    """The watcher of a run. Both halves of each certificate that it hands on have passed the checker."""

    question: Limit | None
    hand_on: Callable[[Outcome], None]
    _upper: Decomposition
    _lower: Refutation
    _start: float = field(default_factory=time.monotonic)
    _seconds: float = 0

    def __call__(self, run: Run) -> None:
        """Hand on the run's bounds, if they are new and it is their turn."""
        now = time.monotonic()
        is_due = self._seconds <= SHARE_OF_TIME * (now - self._start)
        if run.lower is self._lower and (run.upper is self._upper or not is_due):
            return
        status = status_of(run, self.question)
        if status not in OPEN or not run.has_time_for_two_checks():  # the final certificate is about to follow
            return
        is_checked = run.lower.width > 1  # a run checks each refutation as it arrives, but not its first, trivial one
        certify(run.hypergraph, run.kind, run.upper, None if is_checked else run.lower)
        self._upper, self._lower = run.upper, run.lower
        certificate = write_certificate(run.hypergraph, run.kind, run.upper, run.lower)
        self.hand_on(Outcome(status, "", run.lower.width, run.upper.width, status != "unknown", certificate))
        self._seconds += time.monotonic() - now
