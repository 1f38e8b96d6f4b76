"""Results as lines of text, and as the fields of `--json`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import TYPE_CHECKING

from .. import Decomposition, Report
from ..commands.check.report import violation_lines
from ..commands.solve.task import Task
from ..formats.hypergraphs.given import Summary
from ..formats.table import FORMATS
from ..messages.phrases import counted, decimal
from ..model.hypergraph import natural_key
from ..model.kinds import TRAITS, bounds_in_words
from ..model.outline import outline

if TYPE_CHECKING:
    from .. import Solution

MOST_NODES = 40
MOST_NAMES = 30
MOST_IN_JSON = 1000


def reading_line(read: Mapping[str, Summary]) -> str:
    """What these files, by their names, were read as. Of several it gives the totals."""
    titles = sorted({FORMATS[summary.format or ""].title for summary in read.values()})
    vertices, edges = sum(each.vertices for each in read.values()), sum(each.edges for each in read.values())
    sizes = f"{vertices:,} {'vertex' if vertices == 1 else 'vertices'}, {counted(edges, 'edge')}"
    if len(read) == 1:
        return f"read {next(iter(read))} as {titles[0]}: {sizes}"
    return f"read {len(read):,} files, each as {' or '.join(titles)}: {sizes} in all"


def solution_fields(solution: "Solution") -> dict[str, object]:
    """The object that `solve --json` prints, with the bounds as strings so that they stay exact."""
    return {
        "status": solution.status,
        "kind": solution.kind,
        "lower": str(solution.lower),
        "upper": str(solution.upper),
        "certified": solution.certified,
        "reason": solution.reason,
        "parameters": solution.parameters,
        "guarantee": solution.guarantee,
    }


def tree_fields(decomposition: Decomposition) -> dict[str, object]:
    """The field that `solve --json --tree` adds. Each node comes before its descendants."""
    nodes = [
        {
            "id": node.id,
            "parent": node.parent,
            "bag": sorted(node.bag, key=natural_key),
            "cover": {edge: str(share) for edge, share in node.cover.items()},
        }
        for _, node in decomposition.walk()
    ]
    homes = {edge: node.id for edge, node in decomposition.homes.items()}
    return {"decomposition": {"nodes": nodes, "homes": homes}}


def report_fields(report: Report) -> dict[str, object]:
    """The JSON fields for one checked file. All violations are counted, but at most `MOST_IN_JSON` are listed."""
    return {
        "valid": report.valid if report.valid or report.violations else None,
        "claim": _text(report.claim),
        "confirmed": report.confirmed,
        "verified": report.verified,
        "kind": report.kind,
        "lower": _text(report.lower),
        "upper": _text(report.upper),
        "submitted": _text(report.submitted),
        "optimum": _text(report.optimum),
        "gap": _text(report.gap),
        "optimal": report.optimal,
        "reason": report.reason,
        "repaired": report.repaired,
        "violation_count": len(report.violations),
        "violations": [asdict(violation) for violation in report.violations[:MOST_IN_JSON]],
    }


def _text(width: Fraction | str | None) -> str | None:
    return None if width is None else str(width)


def solution_lines(solution: "Solution", task: Task, blocks: Iterable[str] = (), whole: bool = False) -> Iterator[str]:
    """What `solve` prints: the answer and how far it is certified, lines on query `blocks`, a reason and a tree.

    A large tree is only summarised, unless it is wanted `whole`.
    """
    name, bounds = TRAITS[solution.kind].width_name, bounds_in_words(solution.kind, solution.lower, solution.upper)
    width = task.max_width or task.width
    support = f"certified: {bounds}" if solution.certified else f"uncertified: the proof reaches only {bounds}"
    yield {
        "optimal": f"{name} = {solution.upper} (optimal, {'certified' if solution.certified else support})",
        "bounds": f"{bounds} (both bounds certified; the exact width is undecided)",
        "approximate": f"approximate: width {solution.upper} ({support})",
        "yes": f"yes: {name} <= {width} ({support})",
        "no": f"no: {name} > {width} ({support})",
        "unknown": f"undecided whether {name} <= {width} (certified: {bounds})",
    }[solution.status]
    yield from blocks
    if solution.parameters:
        yield f"Method {task.method}, with " + ", ".join(f"{key} = {n}" for key, n in solution.parameters.items())
    if solution.guarantee:
        yield f"Guarantee: {solution.guarantee}"
    if solution.status != "yes":
        yield f"Not below {solution.lower}: {solution.reason}"
    if solution.status not in ("no", "unknown"):
        yield from _tree_lines(solution.decomposition, whole)


def report_lines(report: Report, asked_optimal: bool) -> Iterator[str]:
    """What `check` prints for one file: its violations, or its bounds and, if asked, whether it is optimal."""
    if report.claim is not None:
        yield from _claim_lines(report)
        return
    if not report.valid:
        yield from violation_lines(report)
        if report.verified:
            yield "The verified checker refuses it too."
        return
    bounds = bounds_in_words(report.kind, report.lower, report.upper)
    bounds += f" (after repairing {counted(report.repaired, 'cover')})" if report.repaired else ""
    confirmed = " (confirmed by the verified checker)" if report.verified else ""
    bounds += confirmed
    if not asked_optimal:
        yield f"valid: {bounds}"
    elif report.narrower:
        gap = f"{report.gap}" if report.gap else f"at least {(report.submitted or 0) - (report.upper or 0)}"
        yield f"valid, but not optimal: its width is {report.submitted} and {bounds}, so the gap is {gap}"
        yield f"Here is a narrower decomposition, of width {report.upper}:"
        yield from _tree_lines(report.narrower)
    else:
        yield f"valid and optimal: {bounds}" if report.optimal else f"valid, but undecided whether optimal: {bounds}"
        if report.reason:
            yield f"Not below {report.lower}: {report.reason}"


def _claim_lines(report: Report) -> Iterator[str]:
    if report.certificate is None:
        yield from violation_lines(report) if report.violations else ['undecided: the solver says "no"']
        return
    bounds = bounds_in_words(report.kind, report.lower, report.upper)
    support = f"(certified: {bounds}{', confirmed by the verified checker' if report.verified else ''})"
    claim = 'the solver\'s "no"' if report.claim == "no" else f"the width {decimal(report.claim or Fraction(0))}"
    if report.violations:
        yield from (f"{line} {support}" for line in violation_lines(report))
    elif report.confirmed and report.claim not in ("no", report.optimum):
        truth = "our bounds" if report.optimum is None else report.optimum
        yield f"confirmed: {claim} agrees with {truth} within the tolerance {support}"
    elif report.confirmed:
        yield f"confirmed: {claim} is right {support}"
    else:
        yield f"undecided whether {claim} is right {support}"
    yield f"Not below {report.lower}: {report.reason}"


def _tree_lines(decomposition: Decomposition, whole: bool = False) -> Iterator[str]:
    walk = list(decomposition.walk())
    largest = max(len(node.bag) for node in decomposition.nodes)
    yield ""
    if whole or (len(walk) <= MOST_NODES and largest <= MOST_NAMES):
        yield from outline(walk)
        return
    depth, widest = max(depth for depth, _ in walk), max(decomposition.nodes, key=lambda node: node.weight)
    yield f"The tree has {counted(len(walk), 'node')}, depth {depth} and up to {largest:,} vertices in a bag."
    yield f"A widest node is {widest.text(MOST_NAMES)}"
    yield "The certificate (-o FILE) holds all of it."
