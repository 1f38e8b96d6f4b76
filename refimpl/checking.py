"""`check`: puts a certificate or a decomposition before the checker, and holds it against what the caller expects."""

import json
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from . import checker
from .arguments import Width, exact_width, one_of, seconds
from .certifying import Progress, Run, Stop
from .checker import Verdict, Violation
from .formats import pace
from .formats.certificate import dump, read_decomposition, write_certificate
from .formats.output import write_atomically
from .formats.source import PathLike, Source, load
from .model.decomposition import Decomposition
from .model.errors import InputError
from .model.hypergraph import Edges, Hypergraph, natural_key
from .model.width import KINDS, Kind, Limit
from .solution import conclude


@dataclass(frozen=True, kw_only=True)
class Report:
    """`lower` and `upper` are the bounds that `certificate` proves. All three are None if there are violations.

    `optimal` is None unless it was asked for and has been decided. If it is False, `narrower` is the evidence, and
    `upper` and `certificate` are about that decomposition.
    """

    kind: str
    violations: tuple[Violation, ...] = ()
    lower: Fraction | None = None
    upper: Fraction | None = None
    optimal: bool | None = None
    narrower: Decomposition | None = field(default=None, repr=False)
    reason: str | None = field(default=None, repr=False)
    certificate: bytes | None = field(default=None, repr=False)

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all."""
        if self.certificate is None:
            raise InputError("what is not valid has no certificate")
        write_atomically(path, self.certificate)


def check(
    source: PathLike | bytes,
    hypergraph: Edges | None = None,
    *,
    kind: Kind | None = None,
    width: Width | None = None,
    optimal: bool = False,
    timeout: float | None = 60,
    progress: Progress | None = None,
    stop: Stop | None = None,
) -> Report:
    """Check a certificate, or a decomposition in PACE format. `source` is a path, or the content as bytes.

    Given `hypergraph`, it must be about that hypergraph; given `kind` or `width`, it must hold a decomposition of that
    kind and at most that width. `optimal` also asks whether the decomposition has least width. That takes a search,
    for which `timeout`, `progress` and `stop` are as in `solve`.
    """
    deadline = time.monotonic() + seconds(timeout)
    most, expected = exact_width(width), None if hypergraph is None else Hypergraph.of(hypergraph)
    report = check_content(*load(source), expected, kind, most, needs_decomposition=optimal)
    if not optimal or report.certificate is None:
        return report
    fields = json.loads(report.certificate)
    given = read_decomposition(fields["upper"])
    if report.lower == given.width:
        return replace(report, optimal=True)
    run = Run(Hypergraph.of(fields["hypergraph"]["edges"]), fields["kind"], deadline, progress, stop)
    return _with_optimality(report, given, run)


def check_content(
    name: str,
    content: bytes,
    expected: Hypergraph | None,
    kind: Kind | None,
    most: Fraction | None,
    needs_decomposition: bool = False,
) -> Report:
    certificate = _as_certificate(Source.of(name, content), expected) or content
    verdict = judge(name, certificate)
    changes_kind = kind is not None and one_of("kind", kind, KINDS) != verdict.kind
    if changes_kind or (most is not None and verdict.upper is not None and verdict.upper > most):
        certificate = _amended(certificate, kind or verdict.kind, most)
        verdict = judge(name, certificate)
    violations = (*(_differences(verdict.edges, expected.edges) if expected else ()), *verdict.violations)
    if verdict.valid and verdict.upper is None and (changes_kind or most is not None or needs_decomposition):
        violations += (Violation("no-decomposition", "the certificate holds no decomposition"),)
    if violations:
        return Report(kind=verdict.kind, violations=violations)
    return Report(kind=verdict.kind, lower=verdict.lower, upper=verdict.upper, certificate=certificate)


def _as_certificate(source: Source, hypergraph: Hypergraph | None) -> bytes | None:
    """A decomposition with its witnesses added, or None if the file is to be read as a certificate."""
    if not pace.is_pace(source):
        return None
    if hypergraph is None:
        raise InputError(f"{source.name}: a PACE file is no certificate; give a hypergraph and then its decomposition")
    kind, claimed, decomposition = pace.parse_decomposition(source, hypergraph)
    return write_certificate(hypergraph, kind, decomposition, None, min(claimed, decomposition.width))


def judge(name: str, certificate: bytes) -> Verdict:
    try:
        return checker.check(certificate)
    except checker.Unreadable as error:
        raise InputError(f"{name}: not a readable certificate: {error}") from None


def _amended(certificate: bytes, kind: str, most: Fraction | None) -> bytes:
    """The same decomposition with the caller's claims in place of its own, so that the checker judges those too."""
    fields = json.loads(certificate) | {"kind": kind, "lower": None}
    if fields["upper"] and most is not None:
        fields["upper"]["width"] = str(min(most, Fraction(fields["upper"]["width"])))
    return dump(fields)


def _differences(found: Mapping[str, frozenset[str]], expected: Mapping[str, frozenset[str]]) -> Iterator[Violation]:
    for name in {**expected, **found}:
        if name not in found:
            yield Violation("other-hypergraph", f"the certificate lacks edge {name!r}")
        elif name not in expected:
            yield Violation("other-hypergraph", f"the certificate has an edge {name!r}, which the hypergraph lacks")
        elif odd := found[name] ^ expected[name]:
            vertex = min(odd, key=natural_key)
            where = "certificate" if vertex in found[name] else "hypergraph"
            yield Violation("other-hypergraph", f"edge {name!r} holds vertex {vertex!r} only in the {where}")


def _with_optimality(report: Report, given: Decomposition, run: Run) -> Report:
    if given.width <= run.upper.width:
        run.upper = given
    run.search("auto", question := Limit.below(given.width))
    solution = conclude(run, question)
    if solution.status == "unknown" and (report.lower or 0) >= solution.lower:
        return report
    return Report(
        kind=report.kind,
        lower=solution.lower,
        upper=solution.upper,
        optimal={"yes": False, "no": True}.get(solution.status),
        narrower=solution.decomposition if solution.status == "yes" else None,
        reason=solution.reason,
        certificate=solution.certificate,
    )
