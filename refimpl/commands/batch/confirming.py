"""A worker's answer or a stored row counts only once the checker has accepted its certificate on this machine."""

from fractions import Fraction

from ...formats.hypergraphs.given import Given
from ...formats.text.source import File
from ...messages.errors import CertificationError, InputError, TooLarge
from ...model.kinds import bounds_in_words
from ...paper.budget import UNLIMITED
from ..check.check import check
from ..solve.paper_methods import Method
from ..solve.task import PRACTICAL_METHODS, Task
from .jobs import OPEN, Outcome

ANSWERS = ("optimal", "yes", "no", "approximate")


def confirmed(claimed: Outcome, given: Given, task: Task) -> Outcome:
    """A worker's outcome, unless it claims to have proved what it has not. That raises `CertificationError`."""
    try:
        verdict = judged(claimed, claimed.certificate or b"", False, given, task)
    except TooLarge:
        raise
    except InputError as error:
        raise CertificationError(f"the checker cannot read the worker's certificate: {error}") from None
    if verdict.status == "failed":
        raise CertificationError(verdict.message)
    return claimed


def judged(claimed: Outcome, certificate: File, verified: bool, given: Given, task: Task) -> Outcome:
    """The status is `passed` if the certificate is valid for this hypergraph, and proves the claimed bounds and status.

    It is `undecided` if the status is an answer of one of the paper's methods that is admittedly not certified, and
    otherwise `failed`. Raises what `check` raises.
    """
    report = check(certificate, given, verified=verified)
    if not report.valid:
        return Outcome("failed", f"the checker refused the certificate: {report.violations[0]}")
    lower, upper = report.lower, report.upper
    if lower is None or upper is None:
        return Outcome("failed", "the certificate lacks one of the two bounds")
    if (report.kind, lower, upper) != (task.kind, claimed.lower, claimed.upper):
        found, wanted = (
            bounds_in_words(report.kind, lower, upper),
            bounds_in_words(task.kind, claimed.lower, claimed.upper),
        )
        return Outcome("failed", f"the certificate proves {found}, not {wanted}")
    if _follows(claimed.status, lower, upper, given, task):
        return Outcome("passed")
    if claimed.status in ANSWERS and not claimed.certified and task.method not in PRACTICAL_METHODS:
        return Outcome("undecided", f"its bounds hold, but {claimed.status!r} rests on the method {task.method} alone")
    return Outcome("failed", f"the status {claimed.status!r} does not follow from the certificate")


def _follows(status: str, lower: Fraction, upper: Fraction, given: Given, task: Task) -> bool:
    if status == "approximate" and task.method not in PRACTICAL_METHODS:
        guarantee = Method(given.hypergraph, task, UNLIMITED).guarantee
        return guarantee is not None and upper <= guarantee.allows(lower)
    most = task.width if task.max_width is None else task.max_width
    follows = {
        "optimal": lower == upper,
        "yes": most is not None and upper <= most,
        "no": most is not None and lower > most,
    }
    return follows.get(status, status in OPEN)
