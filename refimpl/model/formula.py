"""Formulas in conjunctive normal form. The literal `3` is the third variable, and `-3` its negation."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import count

from ..messages.errors import InputError

Clause = tuple[int, ...]
Assignment = Mapping[int, bool]


@dataclass(frozen=True)
class Formula:
    """A conjunction of clauses over the variables from 1 to `variables`."""

    variables: int
    clauses: tuple[Clause, ...]

    @staticmethod
    def of(clauses: Iterable[Iterable[int]]) -> "Formula":
        """From a caller's clauses, refusing anything that is not a literal."""
        if not isinstance(clauses, Iterable):
            raise InputError(f"expected a DIMACS file or a collection of clauses, not {clauses!r}")
        result = []
        for j, clause in enumerate(clauses, 1):
            literals = tuple(clause) if isinstance(clause, Iterable) else (0,)
            if not all(type(literal) is int and literal for literal in literals):
                raise InputError(f"clause {j}: expected a collection of integers other than 0, not {clause!r}")
            result.append(literals)
        return Formula(max((abs(literal) for clause in result for literal in clause), default=0), tuple(result))

    def values(self, assignment: Assignment) -> dict[int, bool]:
        """From a caller's assignment, a value for every variable: false where it gives none."""
        for variable, value in assignment.items():
            if variable not in range(1, self.variables + 1) or value not in (False, True):
                raise InputError(
                    f"expected variables up to {self.variables} with truth values, not {variable!r}: {value!r}"
                )
        return {variable: bool(assignment.get(variable)) for variable in range(1, self.variables + 1)}

    def first_false_clause(self, assignment: Assignment) -> int | None:
        """Its position, counted from 1. A variable without a value makes no literal true."""
        return next((j for j, clause in enumerate(self.clauses, 1) if not is_satisfied(clause, assignment)), None)


def is_satisfied(clause: Clause, assignment: Assignment) -> bool:
    """Whether some literal of the clause is true. A variable without a value makes none true."""
    return any(assignment.get(abs(literal)) == (literal > 0) for literal in clause)


def three_cnf(formula: Formula) -> Formula:
    """A formula with at least one clause, each of exactly three literals, that is satisfiable exactly if this one is.

    A short clause repeats its last literal. A long one becomes a chain, linked by fresh variables.
    """
    fresh, clauses = count(formula.variables + 1), list[Clause]()
    for clause in formula.clauses:
        if not clause:
            clauses += [(link := next(fresh),) * 3, (-link,) * 3]
            continue
        rest = list(reversed(clause))
        while len(rest) > 3:
            clauses.append((rest.pop(), rest.pop(), link := next(fresh)))
            rest.append(-link)
        clauses.append((*reversed(rest), rest[0], rest[0])[:3])
    return Formula(max(1, next(fresh) - 1), tuple(clauses) or ((1, -1, -1),))


def completed(model: Assignment, normal: Formula) -> dict[int, bool]:
    """From a model of a formula, one of its `three_cnf`. A link is true only if its clause needs it."""
    values = dict(model)
    for clause in normal.clauses:
        values.setdefault(abs(clause[-1]), not is_satisfied(clause, values))
    return values
