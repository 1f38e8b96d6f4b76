"""The cover program in rational arithmetic: slow, and right however large the denominators get."""

from collections.abc import Sequence
from fractions import Fraction

from .interface import Spend


def solve_exactly(size: int, edges: Sequence[Sequence[int]], spend: Spend) -> tuple[list[Fraction], list[Fraction]]:
    """Optimal edge weights that cover the vertices `0 … size - 1`, and vertex weights of the same total.

    This is the simplex method on the dual: maximise the vertex weights, with at most 1 on each edge. Zero is
    feasible, so there is no first phase. Bland's rule prevents cycling. Every vertex must lie in an edge.
    """
    # Row i reads: basic[i] + Σ row[j] · free[j] = row[-1]. The slack of edge e is the variable size + e.
    free = list(range(size))
    basic = [size + e for e in range(len(edges))]
    rows = [[Fraction(v in edge) for v in range(size)] + [Fraction(1)] for edge in edges]
    objective = [Fraction(-1)] * size + [Fraction(0)]
    while improving := [j for j in range(size) if objective[j] < 0]:
        j = min(improving, key=free.__getitem__)
        _, _, i = min((row[-1] / row[j], basic[i], i) for i, row in enumerate(rows) if row[j] > 0)
        pivot, rows[i][j] = rows[i][j], Fraction(1)
        rows[i] = [entry / pivot for entry in rows[i]]
        for row in [*rows, objective]:
            if row is not rows[i] and row[j]:
                spend(2 * size)
                factor, row[j] = row[j], Fraction(0)
                row[:] = [entry - factor * other for entry, other in zip(row, rows[i], strict=True)]
        free[j], basic[i] = basic[i], free[j]
    prices = dict(zip(free, objective, strict=False))
    values = {variable: row[-1] for variable, row in zip(basic, rows, strict=True)}
    return (
        [prices.get(size + e, Fraction(0)) for e in range(len(edges))],
        [values.get(v, Fraction(0)) for v in range(size)],
    )
