"""Joins a run with the earlier ones of its row, so that neither bound gets worse."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ... import checker
from ...formats.certificates.certificate import dump
from ...formats.certificates.refutation import Json
from ...formats.hypergraphs.given import Given
from ...messages.errors import CertificationError
from ..solve.task import Task
from .jobs import OPEN, Outcome, Step, is_as_good, is_proved

KEPT = "the bounds are from earlier runs, since the last one failed"


def best_of(fresh: Outcome, earlier: Sequence[Outcome], take: Callable[[Step], Outcome]) -> Outcome:
    """The fresh outcome, with any better half of the earlier ones. `take` takes a step in a process of its own.

    If the run or that step has failed, the earlier bounds stay, and the outcome says why.
    """
    if all(is_as_good(fresh, other) for other in earlier):
        return fresh
    earlier = [replace(other, message=other.message.partition(KEPT)[0].removesuffix("; ")) for other in earlier]
    bounded = [fresh, *earlier] if fresh.certificate else earlier
    best = take(partial(joined, bounded)) if len(bounded) > 1 else earlier[0]
    if failed := next((outcome for outcome in (fresh, best) if not outcome.certificate), None):
        best = best if best.certificate else earlier[0]
        remarks = best.message, f"{KEPT}: {failed.message}"
        best = replace(best, message="; ".join(filter(None, remarks)), rerun_failure=failed.status)
    return replace(best, seconds=fresh.seconds, peak_memory=fresh.peak_memory, versions=fresh.versions)


def joined(outcomes: Sequence[Outcome], given: Given, task: Task) -> Outcome:
    """The best half of either sort in one certificate, which the checker has accepted.

    An outcome is left out if it is about other edges, as when another release has read the file differently.
    """
    expected = given.hypergraph.edges
    parsed = [(outcome, json.loads(outcome.certificate or b"")) for outcome in outcomes]
    if not (fitting := [(outcome, fields) for outcome, fields in parsed if _edges(fields) == expected]):
        raise CertificationError("no earlier certificate is about this hypergraph")
    outcomes, certificates = zip(*fitting, strict=True)
    halves = {
        half: best((fields[half] for fields in certificates), key=lambda found: Fraction(found["width"]))
        for half, best in (("lower", max), ("upper", min))
    }
    verdict = checker.check(certificate := dump(certificates[0] | halves), limited=False)
    if verdict.lower is None or verdict.upper is None:
        fault = verdict.violations[0]
        raise CertificationError(f"the checker refused the joined certificate: {fault.rule}: {fault.message}")
    claim = _claim(outcomes, task, verdict.lower, verdict.upper)
    return replace(claim, lower=verdict.lower, upper=verdict.upper, certificate=certificate)


def _edges(certificate: Json) -> dict[str, frozenset[str]]:
    return {name: frozenset(edge) for name, edge in certificate["hypergraph"]["edges"].items()}


def _claim(outcomes: Sequence[Outcome], task: Task, lower: Fraction, upper: Fraction) -> Outcome:
    """The status, with its message. An answer of one of the paper's methods stays, unless the bounds now say more."""
    first = outcomes[0]
    if is_proved(first.status, first.certified):
        return first
    if task.width is None and lower == upper:
        return replace(first, status="optimal", certified=True)
    if task.width is not None and not lower <= task.width < upper:
        return replace(first, status="yes" if upper <= task.width else "no", certified=True)
    return next((outcome for outcome in outcomes if outcome.status not in OPEN), first)
