"""The result of `check`."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ... import checker
from ...formats.certificates.certificate import read_decomposition
from ...formats.hypergraphs.given import Origins, Summary
from ...formats.hypergraphs.naming import Naming
from ...formats.text.output import write_atomically
from ...formats.text.source import PathLike
from ...messages.errors import InputError
from ...messages.phrases import counted
from ...model.decomposition import Decomposition, Name
from ...model.hypergraph import Hypergraph
from ...resources.borrowing import long_numbers

if TYPE_CHECKING:
    from ...pictures.scene import Scene

MOST_SHOWN = 50


@dataclass(frozen=True)
class Violation:
    """A broken rule. The other fields say where, as far as that applies: `line` is in the file that was checked."""

    rule: str
    message: str
    node: int | None = None
    vertex: Name = None
    edge: Name = None
    line: int | None = None

    @staticmethod
    def of(found: checker.Violation) -> "Violation":
        """One of the checker's violations in the public form, as yet without a line."""
        return Violation(found.rule, found.message, found.node, found.vertex, found.edge)

    def __str__(self) -> str:
        return f"{self.rule}: {f'line {self.line}: ' if self.line else ''}{self.message}"


@dataclass(frozen=True, kw_only=True)
class Report:
    """`lower` and `upper` are the bounds that `certificate` proves. All three are None if there are violations.

    `optimal` is None unless it was asked for and has been decided. If it is False, `narrower` is the evidence, and
    `upper` and `certificate` are about that decomposition, while `submitted` stays the width of the one that was
    checked. `repaired` counts the covers that a tolerance has changed. `verified` says that the verified checker was
    asked too, and has reached the same verdict.

    In place of a decomposition there may be only a `claim`: a width, or a solver's "no". Then `confirmed` says whether
    it is right, or is None if that is undecided. The bounds and the certificate are our own, also if it is wrong.
    """

    kind: str
    violations: tuple[Violation, ...] = ()
    lower: Fraction | None = None
    upper: Fraction | None = None
    optimal: bool | None = None
    submitted: Fraction | None = field(default=None, repr=False)
    claim: Fraction | Literal["no"] | None = None
    confirmed: bool | None = None
    verified: bool = field(default=False, repr=False)
    repaired: int = field(default=0, repr=False)
    narrower: Decomposition | None = field(default=None, repr=False)
    reason: str | None = field(default=None, repr=False)
    certificate: bytes | None = field(default=None, repr=False)
    _refused: bytes | None = field(default=None, repr=False, compare=False)  # what was judged, if it is not valid
    _accepted: bytes | None = field(default=None, repr=False, compare=False)  # or if it is, before any search
    _naming: Naming = field(default_factory=Naming, repr=False, compare=False)
    _origins: Origins = field(default_factory=Origins, repr=False, compare=False)
    _in_text: tuple[Violation, ...] | None = field(default=None, repr=False, compare=False)  # the violations
    _read: Summary | None = field(default=None, repr=False, compare=False)  # of the hypergraph in a certificate

    @property
    def valid(self) -> bool:
        """Whether no rule is broken, or a claimed width is confirmed. A "no" is never valid, even if it is right."""
        return not self.violations and (self.claim is None or (self.claim != "no" and self.confirmed is True))

    def __bool__(self) -> bool:
        return self.valid

    @property
    def optimum(self) -> Fraction | None:
        """The least width, if the bounds have met."""
        return self.upper if self.lower == self.upper else None

    @property
    def gap(self) -> Fraction | None:
        """By how much the submitted width exceeds the optimum, if both are known."""
        return None if self.submitted is None or self.optimum is None else self.submitted - self.optimum

    @cached_property
    def decomposition(self) -> Decomposition | None:
        """The tree that was checked, if it is valid. It has any covers that `check` has repaired or added."""
        return self._tree_in(self._accepted)

    @long_numbers
    def _tree_in(self, certificate: bytes | None) -> Decomposition | None:
        if certificate is None or (fields := json.loads(certificate))["upper"] is None:
            return None
        return self._naming.restored(read_decomposition(fields["upper"]), Hypergraph.of(fields["hypergraph"]["edges"]))

    def _for_caller(self, naming: Naming, accepted: bytes | None) -> "Report":
        """The same in the caller's own values, where `accepted` is the certificate of the tree that they gave."""
        violations = tuple(
            replace(each, vertex=naming.vertices.value(each.vertex), edge=naming.edges.value(each.edge))
            for each in self.violations
        )
        report = replace(self, violations=violations, _in_text=self.violations, _naming=naming, _accepted=accepted)
        return replace(report, narrower=report._tree_in(self.certificate)) if self.narrower else report

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all."""
        if self.certificate is None:
            raise InputError("what is not valid has no certificate")
        write_atomically(path, self.certificate)

    def _repr_svg_(self) -> str:
        """What a notebook shows."""
        from ...pictures import svg

        return svg.write(self._scene().abridged())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """The text that a notebook keeps beside the picture."""
        printer.text(repr(self) if len(self.violations) <= MOST_SHOWN else "\n".join(violation_lines(self)))

    @long_numbers
    def _scene(self) -> "Scene":
        return replace(self._plain_scene(), origins=self._origins)

    def _plain_scene(self) -> "Scene":
        from ...pictures.scene import Scene

        if self.claim is not None:
            remark = "No decomposition was given, so this one is refimpl's own."
            return Scene.of(self.kind, self.certificate, (), [remark] if self.certificate else [])
        remarks = []
        if self.narrower:
            remarks.append("The one that was checked is not optimal. This is a narrower one.")
        elif self.repaired:
            remarks.append(f"It is shown after repairing {counted(self.repaired, 'cover')}.")
        certificate = self.certificate if self.valid else self._refused
        return Scene.of(self.kind, certificate, self._in_text or self.violations, remarks)


def violation_lines(report: Report) -> Iterator[str]:
    """A line for each of the first `MOST_SHOWN` violations, and then one that counts any others."""
    word = "refuted" if report.confirmed is False else "invalid"
    yield from (f"{word}: {violation}" for violation in report.violations[:MOST_SHOWN])
    if (total := len(report.violations)) > MOST_SHOWN:
        yield f"and {total - MOST_SHOWN:,} more: {total:,} violations in all"
