"""`reduce`: from a formula to the hypergraph of the NP-hardness proof, and between models and decompositions."""

import json
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from ..formats import dimacs
from ..formats.certificates.certificate import read_decomposition
from ..formats.hypergraphs import hyperbench, names, pace
from ..formats.hypergraphs.given import Given
from ..formats.hypergraphs.names import Renaming
from ..formats.text.output import write_atomically
from ..formats.text.source import File, Loaded, PathLike, Source, load
from ..messages.errors import CertificationError, InputError, TooLarge
from ..messages.notes import muted, notify
from ..messages.phrases import counted
from ..model.decomposition import Decomposition
from ..model.formula import Formula, completed, three_cnf
from ..model.hypergraph import Hypergraph, is_number
from ..model.kinds import Kind
from ..paper import reduction
from ..paper.extension import Extension
from ..resources.borrowing import long_numbers
from .arguments import Width, exact_width, positive
from .check.check import check
from .check.report import Report, Violation
from .solve.certifying import certify

MAX_SIZE = 5_000_000


@long_numbers
def reduce(
    formula: File | Iterable[Iterable[int]], *, extend: Width = 0, numbered: bool = False, max_size: int = MAX_SIZE
) -> "Reduction":
    """The hypergraph that has width 2 exactly if the formula is satisfiable.

    `formula` is a DIMACS file, or its clauses. `extend` adds to that width. `numbered` names vertices and edges by
    number, as PACE files do. Raises `TooLarge` if the edges would hold more than `max_size` vertices in all.

    >>> hard = reduce([(1, 2, 3), (-1, 2, -3)])
    >>> len(hard.edges), hard.width
    (158, Fraction(2, 1))
    >>> hard.decompose({1: True, 2: True}).valid  # a model gives a GHD of that width
    True
    """
    if 0 < (ell := exact_width(extend, "the extension") or 0) < 1:
        raise InputError(f"the paper extends the width by 1 or more, not by {ell}")
    if isinstance(formula, str | bytes | os.PathLike | Loaded):
        given = dimacs.parse_formula(Source.of(formula))
    else:
        given = Formula.of(formula)
    normal, extension = three_cnf(given), Extension(Fraction(ell)) if ell else None
    size = reduction.layout_of(normal).size
    vertices, edges, entries = extension.size(*size) if extension else size
    if entries > positive("--max-size", max_size):
        raise TooLarge(
            f"the hypergraph would have {vertices:,} vertices and {edges:,} edges, with {entries:,} entries in all; "
            f"the limit is {max_size:,} (--max-size)"
        )
    if normal != given:
        odd = sum(len(clause) != 3 for clause in given.clauses)
        cause = f"{counted(odd, 'clause')} without exactly three literals" if odd else "no clause"
        result = f"{counted(len(normal.clauses), 'clause')} of three, on {counted(normal.variables, 'variable')}"
        notify(f"the formula has {cause}, so it is rewritten as {result}")
    return Reduction(given, normal, extension, numbered)


class Reduction:
    """`edges` has a decomposition of `width` exactly if the formula is satisfiable. Made by `reduce`."""

    def __init__(self, given: Formula, normal: Formula, extension: Extension | None, numbered: bool) -> None:
        self._given, self._normal, self._extension, self._is_numbered = given, normal, extension, numbered
        plain = reduction.reduction(normal)
        self._named = extension.of(plain) if extension else plain
        self.edges: Mapping[str, frozenset[str]] = (self._numbers.hypergraph if numbered else self._named).edges
        self.width: Fraction = Fraction(2) + (extension.ell if extension else 0)

    @cached_property
    def _numbers(self) -> Renaming:
        return names.numbered(self._named)

    def text(self) -> str:
        """The hypergraph in HyperBench format or, if it is numbered, in PACE format."""
        comment = [f"This has width {self.width} exactly if a formula is satisfiable.", *reduction.LEGEND.splitlines()]
        mark, write = ("c", pace.write_hgr) if self._is_numbered else ("%", hyperbench.write)
        return "\n".join([*(f"{mark} {line}" for line in comment), *write(Given(self._named)), ""])

    def save(self, path: PathLike) -> None:
        """Write `text()`, whole or not at all."""
        write_atomically(path, self.text().encode())

    def decompose(self, assignment: Mapping[int, bool] | File) -> Report:
        """The paper's decomposition, with its certificate. A variable that is not mentioned is false.

        `assignment` maps variables to values, or is what a SAT solver printed. If it is no model, the report says so.
        """
        if not isinstance(assignment, Mapping):
            assignment = dimacs.parse_assignment(Source.of(assignment), self._given.variables)
        model = completed(self._given.values(assignment), self._normal)
        kind: Kind = "ghd" if self.width.denominator == 1 else "fhd"
        if position := self._given.first_false_clause(model):
            return Report(kind=kind, violations=(Violation("false-clause", f"clause {position} has no true literal"),))
        found = reduction.decomposition_from(self._normal, model)
        found = self._extension.widened(found) if self._extension else found
        found = found.renamed(self._numbers.vertices, self._numbers.edges) if self._is_numbered else found
        return Report(kind=kind, upper=found.width, certificate=certify(Hypergraph(self.edges), kind, found, None))

    def check(self, source: File) -> Report:
        """Whether a file holds an FHD of this hypergraph, named or numbered, within its width."""
        return self._read(source)[0]

    def assignment(self, source: File) -> dict[int, bool]:
        """The model that such a decomposition holds. Raises `InputError` if `check` does not pass."""
        if self._extension:
            raise InputError("the paper reads an assignment only from a decomposition of width 2, without --extend")
        report, decomposition = self._read(source)
        if decomposition is None:
            raise InputError(f"that is no FHD of width 2 for this formula: {report.violations[0].message}")
        model = reduction.model_from(self._normal, decomposition)
        if self._given.first_false_clause(model):
            raise CertificationError("the assignment that was read from a valid decomposition is no model")
        return {variable: model[variable] for variable in range(1, self._given.variables + 1)}

    def _read(self, source: File) -> tuple[Report, Decomposition | None]:
        """`check` matches a PACE file to the names by itself. Other files may have names or numbers."""
        loaded = load(source)
        with muted():
            report = check(loaded, self._named.edges, kind="fhd", width=self.width)
            if numbered := any(fault.edge and is_number(fault.edge) for fault in report.violations):
                report = check(loaded, self._numbers.hypergraph.edges, kind="fhd", width=self.width)
        if report.certificate is None:
            return report, None
        found, back = read_decomposition(json.loads(report.certificate)["upper"]), self._numbers.inverse()
        return report, found.renamed(back.vertices, back.edges) if numbered else found
