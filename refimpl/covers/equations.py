"""Sparse linear equations in rational arithmetic."""

from collections.abc import Iterable
from fractions import Fraction

from .interface import Spend

CONSTANT = -1
SHORT = 256
"""Each so many bits in a fraction add as much to the time of a sum as a short one takes."""


def solve_equations(equations: Iterable[tuple[Iterable[int], int]], spend: Spend) -> dict[int, Fraction]:
    """Each equation lists unknowns and their sum. If the system is singular, the result may fail some of them."""
    rows = [dict.fromkeys(unknowns, Fraction(1)) | {CONSTANT: Fraction(-total)} for unknowns, total in equations]
    solved: list[tuple[int, dict[int, Fraction]]] = []
    while rows := [row for row in rows if len(row) > 1]:
        spend(len(rows) // 2)
        rows.sort(key=len, reverse=True)  # the shortest row, and then its rarest unknown, keep the others sparse
        row = rows.pop()
        unknown = min(row.keys() - {CONSTANT}, key=lambda j: (sum(j in other for other in rows), j))
        coefficient = row.pop(unknown)
        solved.append((unknown, terms := {j: -entry / coefficient for j, entry in row.items()}))
        for other in rows:
            if factor := other.pop(unknown, None):
                spend(3 * len(terms) * (1 + factor.denominator.bit_length() // SHORT))
                for j, entry in terms.items():
                    other[j] = other.get(j, 0) + factor * entry
                    if not other[j] and j != CONSTANT:
                        del other[j]
    values = {CONSTANT: Fraction(1)}
    for unknown, terms in reversed(solved):
        spend(len(terms))
        values[unknown] = sum((entry * values.get(j, 0) for j, entry in terms.items()), Fraction(0))
    del values[CONSTANT]
    return values
