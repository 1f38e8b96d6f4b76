"""Judges a "no" or a width that comes without a decomposition, by a search of our own."""

import time
from dataclasses import replace

from ...formats.decompositions.claims import Denial, StatedWidth
from ...formats.text.source import Source
from ...messages.errors import InputError
from ...messages.phrases import decimal
from ...model.hypergraph import Hypergraph
from ...model.kinds import TRAITS, AnyKind, can_be_solved
from ...model.width import Limit
from ..solve.certifying import Run
from ..solve.solution import conclude, keeping_bounds
from .foreign.evidence import ROUNDING, tolerance_hint
from .report import Report, Violation
from .wanted import Wanted

SECONDS_FOR_THE_TRUTH = 1
"""Once a claim is decided, the search goes on for so long, to tell what the width really is."""


def judge_denial(source: Source, denial: Denial, hypergraph: Hypergraph, wanted: Wanted) -> Report:
    """Without a kind it is taken to be about hw: if that is wrong, it is wrong of every kind."""
    kind, width = wanted.kind, wanted.most
    if source.strict:
        raise source.error(None, 'the solver says "no", so there is no decomposition (an error under --strict)')
    if width is None:
        example = "K" if denial.width is None else denial.width
        source.note(f'--width {example} and --kind decide whether its "no" is right')
        return Report(kind=kind or "hd", claim="no")
    if denial.width is not None and width > denial.width:
        raise source.error(None, f'the solver says "no" to the width {denial.width}, which leaves {width} open')
    run = _new_run(hypergraph, kind or "hd", wanted)
    _search(run, Limit.at_most(width))
    is_wrong, name = run.upper.width <= width, TRAITS[run.kind].width_name
    report = replace(_proved(run, is_wrong), claim="no")
    if is_wrong:
        message = f'the solver says "no" to {name} <= {width}, but there is a decomposition of width {run.upper.width}'
        return replace(report, confirmed=False, violations=(Violation("wrong-no", message),))
    if kind is None:
        source.warn("result", None, 'its "no" is taken to be about hw; --kind names another width')
    return replace(report, confirmed=True if run.lower.width > width else None)


def judge_width(source: Source, stated: StatedWidth, hypergraph: Hypergraph, wanted: Wanted) -> Report:
    """It is confirmed once both of our bounds lie within its rounding, or the tolerance."""
    if (kind := wanted.kind or stated.kind) is None:
        raise source.error(None, "a bare width needs its kind: give --kind hd, ghd or fhd")
    if stated.kind and TRAITS[stated.kind].is_fractional != TRAITS[kind].is_fractional:
        names = TRAITS[stated.kind].width_name, TRAITS[kind].width_name
        source.warn("result", None, "it states {}, but is judged as a claim about {}, as --kind asks".format(*names))
    if wanted.most is not None and stated.width > wanted.most:
        message = f"the stated width {decimal(stated.width)} is more than {decimal(wanted.most)}"
        return Report(kind=kind, claim=stated.width, violations=(Violation("width", message),))
    window, run = stated.window(wanted.tolerance), _new_run(hypergraph, kind, wanted)
    too_low, top = window
    _search(run, top)
    if too_low.admits(run.lower.width) and not too_low.admits(run.upper.width):
        _search(run, too_low)
    is_wrong = too_low.admits(run.upper.width) or not top.admits(run.lower.width)
    is_right = window.holds(run.lower.width) and window.holds(run.upper.width)
    report = replace(_proved(run, is_wrong or is_right), claim=stated.width)
    lower, upper = run.lower.width, run.upper.width
    if not is_wrong:
        return replace(report, confirmed=True if is_right else None)
    message = f"{TRAITS[kind].width_name} is not {decimal(stated.width)}: "
    message += (
        f"there is a decomposition of width {upper}" if too_low.admits(upper) else f"none is narrower than {lower}"
    )
    if (error := max(stated.width - lower, upper - stated.width)) <= ROUNDING:
        message += tolerance_hint(error, "off")
    return replace(report, confirmed=False, violations=(Violation("wrong-width", message),))


def _new_run(hypergraph: Hypergraph, kind: AnyKind, wanted: Wanted) -> Run:
    if not can_be_solved(kind):
        raise InputError("only a claim about hw, ghw or fhw can be judged; refimpl does not compute treewidth")
    run = Run(hypergraph, kind, wanted.deadline, wanted.progress, wanted.stop)
    run.seek_join_tree()
    return run


def _search(run: Run, question: Limit | None) -> None:
    with keeping_bounds(lambda: conclude(run, None)):
        run.search("auto", question)


def _proved(run: Run, is_decided: bool) -> Report:
    if is_decided:
        run.deadline = min(run.deadline, time.monotonic() + SECONDS_FOR_THE_TRUTH)
        _search(run, None)
    solution = conclude(run, None)
    return Report(
        kind=run.kind,
        lower=solution.lower,
        upper=solution.upper,
        reason=solution.reason,
        certificate=solution.certificate,
    )
