"""Runs a search against the clock, and lets nothing out that the checker has not accepted."""

import math
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import count

from ... import checker
from ...formats.certificates.certificate import write_certificate
from ...messages.errors import CertificationError
from ...messages.notes import notify
from ...model.decomposition import Decomposition
from ...model.derived import Tick, carry_on
from ...model.hypergraph import Hypergraph
from ...model.kinds import Kind
from ...model.refutation import Refutation
from ...model.width import Limit
from ...resources.gc_pause import uncollected
from ...search import schedule
from ...search.acyclic import first_decomposition, first_refutation, single_bag
from ...search.best_bounds import BestBounds
from .final_check import FinalCheck

Progress = Callable[[Fraction, Fraction], None]
Stop = Callable[[], bool]
Watcher = Callable[["Run"], None]
"""Is called whenever the bounds of a run have improved, and at each of its ticks."""

BRIEF_CHECK = 0.5
"""A decomposition whose check takes no more seconds than this is taken even if time is up."""

WITH_A_JOIN_TREE = 1.3
"""To seek a join tree and then check a decomposition takes this many times as long as the check alone."""


class Ended(Exception):
    """Time is up, or the caller has asked to stop."""


class _OutOfTurns(Exception):
    pass


@uncollected()
def certify(
    hypergraph: Hypergraph, kind: Kind, upper: Decomposition | None, lower: Refutation | None, tick: Tick = carry_on
) -> bytes:
    """The certificate of these bounds, once the checker has confirmed that it proves exactly them.

    Anything else raises `CertificationError`. The checker's limits on size and work do not apply.
    """
    certificate = write_certificate(hypergraph, kind, upper, lower, tick=tick)
    tick()
    try:
        verdict = checker.check(certificate, tick=tick, limited=False)
    except checker.Unreadable as error:
        raise CertificationError(f"the checker cannot read our own certificate: {error}") from None
    if not verdict.valid:
        fault = verdict.violations[0]
        raise CertificationError(f"the checker refused our own certificate: {fault.rule}: {fault.message}")
    proved = (verdict.kind, verdict.edges, verdict.lower, verdict.upper)
    if proved != (kind, hypergraph.edges, lower and lower.width, upper and upper.width):
        raise CertificationError("our own certificate proves something other than it was meant to")
    return certificate


class Run:
    """Each refutation is checked as it arrives, since its check may be too long for the time that is left.

    Decompositions take linear time to check, so only the last one is. That final check reads the whole certificate.
    The search leaves it as much time as the refutation took before, and an estimate for the rest. A bound that cannot
    be checked in the time left is dropped, even a join tree.
    """

    def __init__(
        self, hypergraph: Hypergraph, kind: Kind, deadline: float, progress: Progress | None, stop: Stop | None
    ) -> None:
        self.hypergraph, self.kind, self.deadline, self.progress, self.stop = hypergraph, kind, deadline, progress, stop
        self.watcher: Watcher | None = None
        self._final_check = FinalCheck(hypergraph, lambda sample, upper: certify(sample, kind, upper, None))
        self.upper = single_bag(hypergraph)
        self.lower = first_refutation(hypergraph)
        self._accepted: bytes | None = None  # the certificate of both as they are now, once it has been checked
        self._for_upper, self._for_lower = self._final_check.seconds(self.upper), 0.0  # the seconds to leave

    def seek_join_tree(self) -> None:
        """Take a join tree as the decomposition, if there is one and there is time to check it."""
        if self._has_time(WITH_A_JOIN_TREE * self._for_upper):
            with suppress(Ended):
                self._take(first_decomposition(self.hypergraph))

    def certificate(self) -> bytes:
        """The certificate of the best bounds so far, which is checked now unless it has been already."""
        return self._accepted or certify(self.hypergraph, self.kind, self.upper, self.lower)

    def has_time_for_two_checks(self) -> bool:
        """Whether the decomposition can be checked once more before its final check."""
        return self._has_time(2 * self._for_upper)

    def tick(self) -> None:
        """Raise `Ended` if the caller asks to stop, or if only the time for the final check is left."""
        if self.watcher:
            self.watcher(self)
        if time.monotonic() + self._for_upper + self._for_lower >= self.deadline or (self.stop and self.stop()):
            raise Ended

    def search(self, method: str, question: Limit | None) -> None:
        """Improve the bounds until they answer the question, meet or run out of time."""
        bounds = self._bounds = BestBounds(
            self.kind, question, self.lower.width, self.upper.width, self.report, self.tick
        )
        searches = {
            "auto": self._search_automatically,
            "reference": self._search_plainly,
            "exhaustive": self._search_exhaustively,
        }
        try:
            searches[method](bounds)
        except Ended:
            pass
        except MemoryError:
            notify("the search ran out of memory; these are its bounds so far")

    def prove(self, denied: Limit, turns: float = math.inf) -> None:
        """Seek the proof of a "no" that another method has found. No decomposition is taken from this search."""
        taken = count()

        def tick() -> None:
            self.tick()
            if next(taken) > turns:
                raise _OutOfTurns

        def report(found: Decomposition | Refutation) -> None:
            if not isinstance(found, Decomposition):
                self.report(found)

        bounds = self._bounds = BestBounds(self.kind, denied, self.lower.width, self.upper.width, report, tick)
        with suppress(Ended, _OutOfTurns):
            self._search_automatically(bounds)
        if denied.admits(bounds.upper):
            raise CertificationError(f"the method denied that there is a decomposition of width {bounds.upper}")

    def report(self, found: Decomposition | Refutation) -> None:
        """Take a better bound from a search, and tell `progress`. A refutation must pass the checker first."""
        if isinstance(found, Decomposition):
            self._take(found)
        else:
            start, final = time.monotonic(), not self._bounds.goal.admits(found.width)
            certificate = certify(self.hypergraph, self.kind, self.upper if final else None, found, self.tick)
            self.lower, self._accepted = found, certificate if final else None
            self._for_lower = time.monotonic() - start
        if self.watcher:
            self.watcher(self)
        if self.progress:
            self.progress(self.lower.width, self.upper.width)

    def _take(self, upper: Decomposition) -> None:
        """Raises `Ended` if the decomposition is too large to check in the time that is left."""
        if not self._has_time(seconds := self._final_check.seconds(upper)):
            raise Ended
        self.upper, self._for_upper, self._accepted = upper, seconds, None

    def _has_time(self, seconds: float) -> bool:
        return seconds <= BRIEF_CHECK or time.monotonic() + seconds + self._for_lower < self.deadline

    def _search_in_linear_time(self, bounds: BestBounds) -> None:
        from ...search.cyclic import refute_width_1
        from ...search.greedy import greedy_decomposition

        bounds.tick()
        if bounds.lower == 1 and (proof := refute_width_1(self.hypergraph, self.kind, bounds.tick)):
            bounds.offer(proof)
        if not bounds.settled:
            bounds.offer(greedy_decomposition(self.hypergraph, self.kind, bounds.tick))

    def _search_automatically(self, bounds: BestBounds) -> None:
        if not bounds.settled and len(self.hypergraph.vertices) > schedule.LARGE:
            self._search_in_linear_time(bounds)
        if bounds.settled:
            return
        from ...search import auto  # only now, since it loads the solvers

        if self._is_within(schedule.MOST_VERTICES, "auto"):
            auto.search(self.hypergraph, bounds)

    def _search_plainly(self, bounds: BestBounds) -> None:
        """What the reference solver finds is taken even if it only equals the first bounds, so that it is shown."""
        from ...reference import widths

        findings: Iterable[Decomposition | Refutation]
        try:
            if bounds.question is None:
                findings = widths.solve(self.hypergraph, self.kind, self.tick)
            else:
                findings = [widths.decide(self.hypergraph, self.kind, bounds.question, self.tick)]
            for found in findings:
                if self._is_no_worse(found):
                    self.report(found)
        except RecursionError:
            remark = "the method reference went past Python's limit on recursion; these are its bounds so far"
            notify(remark)

    def _search_exhaustively(self, bounds: BestBounds) -> None:
        """The exhaustive search finds the width, but cannot explain it. The reference solver supplies the proof."""
        from ...reference import widths
        from ...search import exhaustive

        if self._is_within(schedule.MOST_FOR_EXHAUSTIVE, "exhaustive"):
            bounds.offer(best := exhaustive.narrowest(self.hypergraph, self.kind, self.tick))
            while not bounds.settled:
                bounds.offer(widths.decide(self.hypergraph, self.kind, bounds.goal, self.tick))
            if bounds.upper < best.width:
                raise CertificationError(f"the exhaustive search found width {best.width}, but {bounds.upper} exists")

    def _is_no_worse(self, found: Decomposition | Refutation) -> bool:
        if isinstance(found, Decomposition):
            return found.width <= self.upper.width
        return found.width >= self.lower.width

    def _is_within(self, most: int, method: str) -> bool:
        if (size := len(self.hypergraph.vertices)) > most:
            remark = f"the method {method} searches at most {most} vertices, not {size}, so the first bounds stand"
            notify(remark)
        return size <= most
