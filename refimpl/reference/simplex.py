"""A least fractional edge cover, by the simplex method in exact fractions.

A *packing* gives weights to vertices, none negative, so that the vertices of any one edge weigh at most 1. No cover
weighs less than a packing does: each vertex must receive 1 from its edges, and an edge of weight w pays for at most w
of the packing. By the duality of linear programs, the best of both weigh the same, and so prove each other optimal.

We maximise the packing, because weights that are all 0 give a valid start. Each edge gives an equation, in which a
*slack* variable takes up what its vertices lack of 1. The method is Dantzig's. Choosing by the lowest column keeps it
from going round in circles: see Bland, "New finite pivoting rules for the simplex method" (1977).
"""

from fractions import Fraction

from ..model.derived import Tick
from ..model.hypergraph import Hypergraph

ZERO, ONE = Fraction(0), Fraction(1)

Row = list[Fraction]
"""An equation: a coefficient for each vertex, then one for the slack of each edge, and last the right-hand side."""


def cover_and_packing(hypergraph: Hypergraph, tick: Tick) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """A least cover of all the vertices, and a greatest packing. Weights of 0 are left out.

    >>> cover, packing = cover_and_packing(Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"}), tick=lambda: None)
    >>> print(cover["r"], packing["x"], sum(cover.values()), sum(packing.values()))
    1/2 1/2 3/2 3/2
    """
    vertices, edges = hypergraph.vertices, hypergraph.edges
    rows: list[Row] = []
    for name, edge in edges.items():
        tick()
        weights = [ONE if vertex in edge else ZERO for vertex in vertices]
        slacks = [ONE if other == name else ZERO for other in edges]
        rows.append([*weights, *slacks, ONE])
    # Each row is solved for one variable, which equals its right-hand side. All other variables are 0.
    solved_for = [len(vertices) + i for i in range(len(edges))]  # by its column; at first it is the slack
    # For each column, how much the packing gains for each unit by which that variable rises from 0.
    gains: Row = [ONE] * len(vertices) + [ZERO] * (len(edges) + 1)

    while gaining := [column for column, gain in enumerate(gains[:-1]) if gain > 0]:
        column = min(gaining)
        # That variable can rise until the variable of some row falls to 0. It then takes that row over.
        limiting = [i for i, row in enumerate(rows) if row[column] > 0]
        tightest = min(limiting, key=lambda i: (rows[i][-1] / rows[i][column], solved_for[i]))
        solved_for[tightest] = column
        equation = [entry / rows[tightest][column] for entry in rows[tightest]]
        for i, row in enumerate(rows):
            tick()
            rows[i] = equation if i == tightest else substituted(row, equation, column)
        gains = substituted(gains, equation, column)

    # What the packing would lose by a unit of slack on an edge is the weight of that edge in a least cover.
    cover = {name: -gains[len(vertices) + i] for i, name in enumerate(edges)}
    packing = {vertices[column]: rows[i][-1] for i, column in enumerate(solved_for) if column < len(vertices)}
    return without_zeros(cover), without_zeros(packing)


def substituted(row: Row, equation: Row, column: int) -> Row:
    """The row, less the multiple of the equation that leaves a 0 in this column. The equation has a 1 there."""
    factor = row[column]
    if factor == 0:
        return row
    # Most entries of the equation are 0, and fractions are slow, so those are passed over.
    return [entry - factor * other if other else entry for entry, other in zip(row, equation, strict=True)]


def without_zeros(weights: dict[str, Fraction]) -> dict[str, Fraction]:
    """The weights that are not 0."""
    return {name: weight for name, weight in weights.items() if weight != 0}
