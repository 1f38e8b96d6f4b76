"""`check --optimal`: searches for a narrower decomposition than the one that was checked."""

import json
from dataclasses import replace

from ...formats.certificates.certificate import read_decomposition
from ...formats.hypergraphs.given import Given
from ...messages.errors import InputError
from ...model.hypergraph import Hypergraph
from ...model.kinds import can_be_solved
from ...model.width import Limit
from ..solve.certifying import Run
from ..solve.solution import conclude, in_callers_terms, keeping_bounds
from .report import Report
from .wanted import Wanted


def with_optimality(report: Report, about: Given | None, wanted: Wanted) -> Report:
    """The report of a valid decomposition, with what a search until the deadline finds out about its width."""
    if not can_be_solved(report.kind):
        raise InputError("--optimal is for hw, ghw and fhw; refimpl does not compute treewidth")
    fields = json.loads(report.certificate or b"")
    given = read_decomposition(fields["upper"])
    if report.lower == given.width:
        return replace(report, optimal=True)
    hypergraph = Hypergraph.of(fields["hypergraph"]["edges"])
    run = Run(hypergraph, fields["kind"], wanted.deadline, wanted.progress, wanted.stop)
    run.seek_join_tree()
    if given.width <= run.upper.width:
        run.upper = given
    question = Limit.below(given.width)
    with keeping_bounds(lambda: in_callers_terms(conclude(run, None), about or Given(hypergraph))):
        run.search("auto", question)
        if question.admits(run.upper.width):
            run.search("auto", None)  # to tell how far from optimal it is
    solution = conclude(run, question)
    if solution.status == "unknown" and (report.lower or 0) >= solution.lower:
        return report
    return replace(
        report,
        lower=solution.lower,
        upper=solution.upper,
        optimal={"yes": False, "no": True}.get(solution.status),
        narrower=solution.decomposition if solution.status == "yes" else None,
        reason=solution.reason,
        certificate=solution.certificate,
    )
