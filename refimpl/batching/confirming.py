"""Another machine's answer counts only once the checker has accepted it on this one."""

from ..messages.errors import CertificationError, InputError, TooLarge
from ..model.hypergraph import Edges
from ..solving.task import PRACTICAL_METHODS, Task
from ..validating.check import check
from .jobs import Outcome


def confirmed(claimed: Outcome, edges: Edges, task: Task) -> Outcome:
    """The claimed outcome, if its certificate is valid for these edges and proves its bounds.

    Otherwise, or if a status that ought to be certified does not follow from them, it raises `CertificationError`.
    """
    try:
        report = check(claimed.certificate or b"", edges)
    except TooLarge:
        raise
    except InputError as error:
        raise CertificationError(f"the checker cannot read the worker's certificate: {error}") from None
    if not report.valid:
        raise CertificationError(f"the checker refused the worker's certificate: {report.violations[0]}")
    lower, upper = report.lower, report.upper
    if lower is None or upper is None or (report.kind, lower, upper) != (task.kind, claimed.lower, claimed.upper):
        raise CertificationError("the worker's certificate proves something other than it was meant to")
    most = task.width if task.max_width is None else task.max_width
    follows = {
        "optimal": lower == upper,
        "yes": most is not None and upper <= most,
        "no": most is not None and lower > most,
        "bounds": True,
        "approximate": True,
        "unknown": True,
    }
    if (claimed.certified or task.method in PRACTICAL_METHODS) and not follows.get(claimed.status):
        raise CertificationError(f"the worker's status {claimed.status!r} does not follow from its certificate")
    return claimed
