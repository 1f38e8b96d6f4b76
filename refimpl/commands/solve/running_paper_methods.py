"""Solves with one of the paper's methods. The answer is that method's own; the search only proves its "no"."""

from dataclasses import replace

from ...messages.notes import notify
from ...model.decomposition import Decomposition
from ...model.width import Limit
from ...paper.budget import Budget, Outgrown
from ...search import schedule
from .certifying import Ended, Run
from .paper_methods import Method
from .solution import Solution, Status, conclude
from .task import Task


def solve_by_paper(run: Run, task: Task) -> Solution:
    """Follows the method to its end. If time or the budget ends first, the answer is the bounds so far."""
    method, best, denied = None, None, None
    try:
        method = Method(run.hypergraph, task, Budget(task.max_sets, run.tick))
        for finding in method.findings():
            if not isinstance(finding, Decomposition):
                run.prove(denied := finding, schedule.TURNS_FOR_A_PASSING_PROOF)
            elif best is None or finding.width < best.width:
                run.report(best := finding)
    except (Ended, Outgrown) as end:
        if isinstance(end, Outgrown):
            notify(str(end))
        return replace(conclude(run, task.question), parameters=method.case.parameters if method else {})
    status = _status(task, method, best)
    if denied and not _is_certified(status, run, method, denied):
        run.prove(denied)
    return replace(
        conclude(run, task.question),
        status=status,
        certified=_is_certified(status, run, method, denied),
        parameters=method.case.parameters,
        guarantee=method.guarantee.words if method.guarantee and status == "approximate" else None,
    )


def _status(task: Task, method: Method, best: Decomposition | None) -> Status:
    if best is None:
        return "no"
    if task.question and task.question.admits(best.width):
        return "yes"
    return "approximate" if method.guarantee else "optimal"


def _is_certified(status: Status, run: Run, method: Method, denied: Limit | None) -> bool:
    lower, upper = run.lower.width, run.upper.width
    if status == "no":
        return denied is not None and not denied.admits(lower)
    return status == "yes" or upper <= (method.guarantee.allows(lower) if method.guarantee else lower)
