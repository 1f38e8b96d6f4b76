"""The cover program of one hypergraph: solved in floats by HiGHS, then made exact."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import TYPE_CHECKING

from ..model.masks import Mask, members
from .base import Cover, Packing, Spend
from .simplex import solve_exactly

if TYPE_CHECKING:
    from highspy import Highs

NOISE = 1e-9
LARGEST_GUESS = 10**6
"""The largest denominator that is read off a single float."""


@dataclass(frozen=True)
class Optimum:
    """A cover and a packing of the same weight, each of which proves the other optimal."""

    cost: Fraction
    cover: Cover
    packing: Packing


class CoverProgram:
    """Maximises the weight of a set's vertices, with at most 1 on each edge. The prices of the edges are a cover.

    Only the objective depends on the set, so each solve starts from the last basis.
    """

    def __init__(self, size: int, edges: Mapping[Mask, int], spend: Spend) -> None:
        """`edges` gives each edge with its index, by which covers will call it."""
        self._size, self._edges, self._indices, self._spend = size, list(edges), list(edges.values()), spend
        self._current: Mask = 0

    @cached_property
    def _highs(self) -> "Highs":
        import highspy

        self._spend(400)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        rows = [members(edge) for edge in self._edges]
        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = self._size, len(rows)
        program.col_cost_ = program.col_lower_ = [0.0] * self._size
        program.col_upper_ = [highspy.kHighsInf] * self._size
        program.row_lower_, program.row_upper_ = [-highspy.kHighsInf] * len(rows), [1.0] * len(rows)
        program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        program.a_matrix_.start_ = [0, *accumulate(map(len, rows))]
        program.a_matrix_.index_ = [vertex for row in rows for vertex in row]
        program.a_matrix_.value_ = [1.0] * sum(map(len, rows))
        highs.passModel(program)
        return highs

    def estimate(self, vertices: Mask) -> float:
        """The cost of a set, as a float."""
        self._spend(50 + self._size + len(self._edges))
        changed = members(vertices ^ self._current)
        self._highs.changeColsCost(len(changed), changed, [-float(vertices >> v & 1) for v in changed])
        self._current = vertices
        self._highs.run()
        return -self._highs.getObjectiveValue()

    def optimum(self, vertices: Mask) -> Optimum:
        """The exact optimum: HiGHS's, if its floats round to fractions that verify, else the rational simplex's."""
        if vertices != self._current or not vertices:
            self.estimate(vertices)
        solution = self._highs.getSolution()
        prices, values = solution.row_dual, solution.col_value
        cover = _rounded({e: -price for e, price in enumerate(prices) if price < -NOISE})
        packing = _rounded({v: values[v] for v in members(vertices) if values[v] > NOISE})
        self._spend(30 + self._size + 2 * len(self._edges))
        return self._verified(vertices, cover, packing) or self._slow_optimum(vertices)

    def _verified(self, vertices: Mask, cover: "Scaled", weights: "Scaled") -> Optimum | None:
        (prices, scale), packing = cover, _packing(weights)
        received = dict.fromkeys(members(vertices), 0)
        for e, price in prices.items():
            for vertex in members(self._edges[e] & vertices):
                received[vertex] += price
        cost = Fraction(sum(prices.values()), scale)
        if (
            cost == packing.weight(vertices)
            and all(amount >= scale for amount in received.values())
            and all(packing.numerator(edge) <= packing.denominator for edge in self._edges if edge & vertices)
        ):
            return Optimum(cost, {self._indices[e]: Fraction(p, scale) for e, p in prices.items() if p}, packing)
        return None

    def _slow_optimum(self, vertices: Mask) -> Optimum:
        column = {vertex: j for j, vertex in enumerate(members(vertices))}
        traces = {edge & vertices: e for e, edge in zip(self._indices, self._edges, strict=True) if edge & vertices}
        rows = [[column[vertex] for vertex in members(trace)] for trace in traces]
        prices, values = solve_exactly(len(column), rows, self._spend)
        scale = lcm(*(value.denominator for value in values))
        return Optimum(
            sum(prices, Fraction(0)),
            {e: price for e, price in zip(traces.values(), prices, strict=True) if price},
            _packing(({vertex: int(values[j] * scale) for vertex, j in column.items()}, scale)),
        )


Scaled = tuple[dict[int, int], int]
"""Numerators, and their common denominator."""


def _rounded(values: dict[int, float]) -> Scaled:
    """A guess at the fractions behind some floats. A basic solution has one common denominator."""
    scale = 1
    for value in values.values():
        scaled = value * scale
        if abs(scaled - round(scaled)) > NOISE * scale:
            scale *= Fraction(scaled).limit_denominator(LARGEST_GUESS).denominator
    return {key: round(value * scale) for key, value in values.items()}, scale


def _packing(weights: Scaled) -> Packing:
    levels: dict[int, Mask] = {}
    for vertex, numerator in weights[0].items():
        if numerator:
            levels[numerator] = levels.get(numerator, 0) | 1 << vertex
    return Packing(tuple(levels.items()), weights[1])
