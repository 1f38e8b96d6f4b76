"""`check`: puts a certificate or a decomposition before the checker, and holds it against what the caller expects."""

import json
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from ... import checker
from ...checker import Verdict
from ...formats.certificates.certificate import dump, read_decomposition
from ...formats.decompositions.claims import Claim, Denial, StatedWidth
from ...formats.hypergraphs.given import Given
from ...formats.hypergraphs.naming import Naming
from ...formats.options import Reading
from ...formats.reading import Document
from ...formats.solver_output import read_output
from ...formats.table import Holds
from ...formats.text.source import File, Source
from ...messages.errors import InputError, TooLarge
from ...model.decomposition import Decomposition
from ...model.hypergraph import Hypergraph, natural_key
from ...model.kinds import ANY_KINDS, TRAITS, KindOrWidth, bounds_in_words, kind_among
from ...resources.borrowing import long_numbers
from ...resources.gc_pause import uncollected
from ..arguments import (
    AnyHypergraph,
    Width,
    exact_tolerance,
    exact_width,
    given_hypergraph,
    is_file,
    seconds,
    stated_width,
)
from .renaming import match, taken_over
from .report import Report, Violation, violation_lines
from .results import OwnCertificate, is_result, unpacked
from .verified_checker import VerifiedChecker, judge
from .wanted import Wanted

if TYPE_CHECKING:
    from ..solve.certifying import Progress, Stop
    from ..solve.solution import Solution

NO_DECOMPOSITION = Violation("no-decomposition", "the certificate holds no decomposition")


@long_numbers
def check(
    source: "File | Solution | Decomposition | AnyHypergraph",
    hypergraph: AnyHypergraph | None = None,
    *,
    kind: KindOrWidth | Literal["td", "tw"] | None = None,
    width: Width | None = None,
    claim: Width | None = None,
    tolerance: Width | None = None,
    optimal: bool = False,
    verified: bool = False,
    timeout: float | None = 60,
    progress: "Progress | None" = None,
    stop: "Stop | None" = None,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
    allow: Collection[str] = (),
) -> Report:
    """Check a certificate, a `Solution` or any solver's decomposition. A file is a path, or the content as bytes.

    Given `hypergraph`, in any form that `solve` takes, it must be about that hypergraph. Given `kind` or `width`, it
    must hold a decomposition of that kind and at most that width. `tolerance` repairs a decomposition's rounded covers
    first. `optimal` also asks whether it has least width. That takes a search, for which `timeout`, `progress` and
    `stop` are as in `solve`. With `verified`, the verified checker must reach the same verdict. The other arguments are
    as in `read_hypergraph`.

    A solver's "no" is judged at `width`. With `claim`, `source` is a hypergraph, and that bare width is judged,
    to within its rounding or any `tolerance`.

    >>> from refimpl import solve
    >>> solution = solve([(1, 2), (2, 3), (1, 3)], "ghd")
    >>> check(solution).valid, check(solution, width=1).valid
    (True, False)
    """
    deadline, reading = time.monotonic() + seconds(timeout), Reading(format, encoding, strict, schema, dialect, allow)
    asked, most, slack = kind and kind_among(kind, ANY_KINDS), exact_width(width), exact_tolerance(tolerance)
    second = VerifiedChecker.find() if verified else None
    wanted = Wanted(
        kind=asked, most=most, tolerance=slack, second=second, deadline=deadline, progress=progress, stop=stop
    )
    if claim is not None:
        if hypergraph is not None or (is_result(source) and not is_file(source)):
            raise InputError("a claimed width is judged of one hypergraph alone, without a decomposition")
        given = given_hypergraph(source, reading)
        report = _check_claim(Source("the claim", ""), stated_width(claim), given, wanted)
        return replace(report, _read=given.summary)
    about = None if hypergraph is None else given_hypergraph(hypergraph, reading)
    result, about = unpacked(source, about, reading, asked)
    report = examine(result, about, reading, wanted)
    accepted = report.certificate if report.claim is None else None
    report = replace(report, submitted=report.upper) if accepted else report
    if optimal and report.valid and report.claim is None:
        report = _with_optimality(report, about, wanted)
    report = replace(report, _origins=about.origins) if about else report
    return report._for_caller(about.naming if about else Naming(), accepted)


def _with_optimality(report: Report, given: Given | None, wanted: Wanted) -> Report:
    if report.upper is None:
        return Report(kind=report.kind, violations=(NO_DECOMPOSITION,), _read=report._read)
    from .optimality import with_optimality  # only now, so that a check alone starts quickly

    decided = with_optimality(report, given, wanted)
    return decided if decided.certificate == report.certificate else _seconded(decided, wanted.second)


def _seconded(report: Report, second: VerifiedChecker | None) -> Report:
    """For a certificate from our own search."""
    if second is None or report.certificate is None:
        return report
    second.confirm(report.certificate, f"valid: {bounds_in_words(report.kind, report.lower, report.upper)}")
    return replace(report, verified=True)


def examine(source: File | Claim, given: Given | None, reading: Reading, wanted: Wanted) -> Report:
    """The report on a certificate or a solver's output: all of `check` but the search for a narrower decomposition."""
    output: Claim | Denial | StatedWidth
    wanted = replace(wanted, limited=not isinstance(source, OwnCertificate))
    with uncollected():
        if isinstance(source, Claim):
            text, output = Source("the decomposition", ""), source
        else:
            document = Document.open(source, reading)
            text, format = document.source, document.format_as_result
            if format.holds is Holds.SUMMARY:
                raise text.error(None, f"this is {format.title}, and no proof; solve -o writes the certificate")
            if format.holds not in (Holds.DECOMPOSITION, Holds.BARE_ANSWER) and text.text.lstrip().startswith("{"):
                with _within_limits(text):
                    return _check_certificate(text, given, wanted)
            output = read_output(document)
        if given is None:
            what = "a decomposition" if isinstance(output, Claim) else "a solver's answer"
            raise text.error(None, f"this is {what}, not a certificate; give its hypergraph too")
        if isinstance(output, Claim):
            from .foreign.validate import validate  # only now, since a certificate does without it

            with _within_limits(text):
                return validate(text, output, given, wanted)
    return _check_claim(text, output, given, wanted)


def _check_claim(source: Source, claim: Denial | StatedWidth, given: Given, wanted: Wanted) -> Report:
    from .bare_claims import judge_denial, judge_width  # only now, since they load the search

    if isinstance(claim, Denial):
        return _seconded(judge_denial(source, claim, given.hypergraph, wanted), wanted.second)
    return _seconded(judge_width(source, claim, given.hypergraph, wanted), wanted.second)


@contextmanager
def _within_limits(source: Source) -> Iterator[None]:
    try:
        yield
    except checker.OverLimit as error:
        raise TooLarge(f"{source.name}: {error}") from None
    except checker.BadLimit as error:
        raise InputError(str(error)) from None


def assert_valid(
    source: "File | Solution | Decomposition | AnyHypergraph", hypergraph: AnyHypergraph | None = None, **options: Any
) -> Report:
    """`check` for a test. Raises `AssertionError` with the violations, or if `optimal` is asked for and not proved.

    >>> from refimpl import Decomposition, Node
    >>> one_bag = Decomposition((Node(0, None, frozenset("xyz"), {"r": 1, "s": 1}),))
    >>> assert_valid(one_bag, {"r": ["x", "y"], "s": ["y", "z"]}, kind="ghd", optimal=True)
    Traceback (most recent call last):
    AssertionError: valid, but not optimal: there is a decomposition of width 1
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = check(source, hypergraph, **options)
    if report.violations:
        raise AssertionError("\n".join(violation_lines(report)))
    if report.claim == "no":
        raise AssertionError('the solver says "no"')
    if not report.valid:
        raise AssertionError("the claimed width is undecided: the search ran out of time")
    if report.optimal is False:
        raise AssertionError(f"valid, but not optimal: there is a decomposition of width {report.upper}")
    if options.get("optimal") and report.optimal is None and report.claim is None:
        raise AssertionError("valid, but undecided whether optimal: the search ran out of time")
    return report


def _check_certificate(source: Source, given: Given | None, wanted: Wanted) -> Report:
    kind, most, second = wanted.kind, wanted.most, wanted.second
    verdict = _judge(source, certificate := source.text.encode("utf-8", "surrogatepass"), wanted)
    changes_kind = kind not in (None, verdict.kind)
    have_covers = TRAITS[verdict.kind].has_covers and TRAITS[kind or verdict.kind].has_covers
    if changes_kind or (most is not None and verdict.upper is not None and verdict.upper > most):
        verdict = _judge(source, certificate := _amended(certificate, kind or verdict.kind, most), wanted)
    differences: list[Violation] = []
    if given:
        held = Hypergraph(verdict.edges).vertices
        expected = given.hypergraph if have_covers else given.with_isolated(list(filter(given.is_isolated, held)))
        may_lack = given.format == "sql" and have_covers  # a column that joins nothing changes no width but tw
        matched = None if verdict.edges == expected.edges else match(Hypergraph(verdict.edges), expected, may_lack)
        if matched:
            source.note(matched.in_words())
            if verdict.valid:
                verdict = _judge(source, certificate := taken_over(certificate, matched, expected), wanted)
        if verdict.valid or not matched:
            differences = list(_differences(verdict.edges, expected.edges))
    violations = [*differences, *map(Violation.of, verdict.violations)]
    if verdict.valid and verdict.upper is None and (changes_kind or most is not None):
        violations.append(NO_DECOMPOSITION)
    if verdict.valid and not violations and verdict.lower is None and verdict.upper is None:
        source.warn("result", None, "this certificate has neither half, so it proves nothing")
    report = Report(kind=verdict.kind, _read=Given(Hypergraph(verdict.edges), format="certificate").summary)
    if violations:
        verified = bool(second) and not verdict.valid
        return replace(report, violations=tuple(violations), verified=verified, _refused=certificate)
    return replace(report, lower=verdict.lower, upper=verdict.upper, verified=bool(second), certificate=certificate)


def _judge(source: Source, certificate: bytes, wanted: Wanted) -> Verdict:
    try:
        return judge(certificate, wanted.second, wanted.limited)
    except checker.Unreadable as error:
        raise source.error(None, f"not a readable certificate: {error}") from None


def _amended(certificate: bytes, kind: str, most: Fraction | None) -> bytes:
    """The same decomposition with the caller's claims in place of its own, so that the checker judges those too."""
    fields = json.loads(certificate)
    if upper := fields["upper"]:
        width = Fraction(upper["width"])
        if TRAITS[kind].has_covers != TRAITS[fields["kind"]].has_covers:
            width = read_decomposition(upper).width_as(kind)
        upper["width"] = str(width if most is None else min(most, width))
    return dump(fields | {"kind": kind, "lower": None})


def _differences(found: Mapping[str, frozenset[str]], expected: Mapping[str, frozenset[str]]) -> Iterator[Violation]:
    for name in {**expected, **found}:
        if name not in found:
            yield Violation("other-hypergraph", f"the certificate lacks edge {name!r}", edge=name)
        elif name not in expected:
            message = f"the certificate has an edge {name!r}, which the hypergraph lacks"
            yield Violation("other-hypergraph", message, edge=name)
        elif odd := found[name] ^ expected[name]:
            vertex = min(odd, key=natural_key)
            where, other = ("certificate", "hypergraph") if vertex in found[name] else ("hypergraph", "certificate")
            message = f"edge {name!r} holds vertex {vertex!r} in the {where}, but not in the {other}"
            yield Violation("other-hypergraph", message, vertex=vertex, edge=name)
