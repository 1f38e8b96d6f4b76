"""Tries the solver on trivial cases first, so that a mistake in the call is not taken for a bug."""

from dataclasses import replace
from fractions import Fraction

from ...messages.errors import InputError
from .function import Function
from .interpreting import Unclear, gist
from .judging import Case, Judge, Verdict
from .solver import Answer

TRIANGLE = {"E1": ["V1", "V2"], "E2": ["V2", "V3"], "E3": ["V1", "V3"]}
PATH = {"E1": ["V1", "V2"], "E2": ["V2", "V3"]}
OF_THE_NAMES = ("unknown-vertex", "unknown-edge", "other-hypergraph")
MOST_LINES = 12


def try_out(judge: Judge) -> None:
    """Raises `InputError` unless the solver is understood on a triangle or on a path. Its runs are not counted."""
    trial = replace(judge, heuristic=False)
    triangle = trial.case(TRIANGLE)
    if problem := _problem(trial, triangle, judge.heuristic):
        if problem[0].fault == "hang" or _problem(trial, trial.case(PATH), judge.heuristic):
            raise _refusal(judge, *problem)
    elif judge.solver.has("width"):
        # Having solved the triangle, it now shows how it says "no".
        answer = trial.run(triangle, Fraction(1))
        if answer.status is not None and _is_unclear(judge, answer):
            judge.interpreter.own_no = gist(answer)


def _is_unclear(judge: Judge, answer: Answer) -> bool:
    return isinstance(judge.interpreter.meaning(answer, Fraction(1)), Unclear)


def _problem(trial: Judge, case: Case, heuristic: bool) -> tuple[Verdict, Answer] | None:
    """A decomposition in the right names is understood. If it is wrong, the audit proper will say so."""
    width = next(trial.widths(case.truth))
    verdict = trial.verdict(case, width, answer := trial.run(case, width))
    if verdict is None or (verdict.fault == "invalid" and verdict.detail not in OF_THE_NAMES):
        return None
    if verdict.fault == "not-least" and (heuristic or not trial.interpreter.pattern):
        return None
    return verdict, answer


def _refusal(judge: Judge, verdict: Verdict, answer: Answer) -> InputError:
    """What was printed is in the error's notes."""
    cause = f"the solver is not audited, because the call fails on a triangle already: {verdict.message}"
    error = InputError(f"{cause}. {_advice(judge, verdict)}")
    streams = {"standard output": answer.stdout, "standard error": answer.stderr, "its file": answer.written}
    for name, content in streams.items():
        if lines := content[:10_000].decode(errors="replace").strip().expandtabs(2).splitlines():
            error.add_note(f"In {name}{', among more' if len(lines) > MOST_LINES else ''}:")
            for line in lines[:MOST_LINES]:
                error.add_note(f"  {line[:200]}")
    if not any(content.strip() for content in streams.values()):
        error.add_note("It printed nothing.")
    return error


def _advice(judge: Judge, verdict: Verdict) -> str:
    solver = judge.solver
    if isinstance(solver, Function):
        return 'It gets a dict from names to edges, and should return a decomposition, a width, or None for "no".'
    given = "a file" if solver.has("hypergraph") else "standard input (for a file, put {hypergraph} in the call)"
    of_input = f"It gets {solver.format} (see --format) from {given}."
    if verdict.fault == "hang":
        return f"If it is slow to start, raise --timeout. If it runs until a signal, give it a time limit. {of_input}"
    if verdict.fault == "crash":
        return f"If that status is an answer, give --yes-status or --no-status. Else check its options. {of_input}"
    if verdict.fault == "invalid":
        return f"Its decomposition must use the names or the numbers of its input. {of_input}"
    if judge.interpreter.pattern:
        return "Check that the first group of --answer matches its width, and that --kind names that width."
    of_output = "the one that {output} names" if solver.has("output") else "{output} in the call"
    of_width = "" if solver.has("width") else " If it needs a width, put {width} in the call."
    return (
        "Check that its options choose an algorithm and ask for the decomposition. "
        f"For a file, it should get {of_output}. If it prints only a width, give --answer REGEX.{of_width} {of_input}"
    )
