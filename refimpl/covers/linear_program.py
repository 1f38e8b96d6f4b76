"""The cover program of one hypergraph: solved in floats by HiGHS, then made exact."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import TYPE_CHECKING

from ..model.hypergraph import Hypergraph
from ..model.masks import Mask, mask_of, members
from ..reference.simplex import cover_and_packing
from .equations import solve_equations
from .interface import Cover, Packing, Spend
from .libraries import load_numpy, run_highs

if TYPE_CHECKING:
    from highspy import Highs

NOISE = 1e-9
LARGEST_GUESS = 10**6
"""The largest denominator that is read off a single float."""

MICROSECONDS_AT_A_TIME, FEWEST_STEPS = 100_000, 10
ENTRIES_PER_MICROSECOND = 50
"""A step of the simplex method may go through all the entries of the program."""

Scaled = tuple[dict[int, int], int]
"""Numerators, and their common denominator."""


@dataclass(frozen=True)
class Optimum:
    """A cover and a packing that give a set the same weight, so that each proves the other optimal.

    Both reach beyond the set: `covered` is all that the cover covers, and no vertex can be added to the packing.
    """

    cost: Fraction
    cover: Cover
    covered: Mask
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
    def _rows(self) -> list[list[int]]:
        return [members(edge) for edge in self._edges]

    @cached_property
    def _columns(self) -> list[list[int]]:
        columns: list[list[int]] = [[] for _ in range(self._size)]
        for e, row in enumerate(self._rows):
            for vertex in row:
                columns[vertex].append(e)
        return columns

    @cached_property
    def _entries(self) -> int:
        return self._size + sum(map(len, self._rows))

    @cached_property
    def _steps_at_a_time(self) -> int:
        """HiGHS heeds neither our deadline nor a signal, so it has to return every so often."""
        return max(FEWEST_STEPS, MICROSECONDS_AT_A_TIME * ENTRIES_PER_MICROSECOND // self._entries)

    @cached_property
    def _highs(self) -> "Highs":
        load_numpy()
        import highspy

        self._spend(400)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)  # all entries are 1 already
        highs.setOptionValue("simplex_strategy", 4)  # primal, for which the last basis is still feasible
        program, rows = highspy.HighsLp(), self._rows
        highs.setOptionValue("simplex_iteration_limit", self._steps_at_a_time)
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

    def _run(self, vertices: Mask) -> None:
        self._spend(60 + 3 * self._size + len(self._edges))
        changed = members(vertices ^ self._current)
        self._highs.changeColsCost(len(changed), changed, [-float(vertices >> v & 1) for v in changed])
        self._current = vertices
        run_highs(self._highs)
        while self._highs.getModelStatus().name == "kIterationLimit":
            self._spend(self._steps_at_a_time * self._entries // ENTRIES_PER_MICROSECOND)
            run_highs(self._highs)

    def optimum(self, vertices: Mask) -> Optimum:
        """The first that verifies: HiGHS's floats rounded, its basis solved exactly, or the rational simplex's."""
        self._run(vertices)
        solution = self._highs.getSolution()
        prices, values = solution.row_dual, solution.col_value
        cover = _rounded({e: -price for e, price in enumerate(prices) if price < -NOISE})
        packing = _rounded({v: values[v] for v in members(vertices) if values[v] > NOISE})
        self._spend(50 + 2 * self._size + len(self._edges))
        optimum = (
            self._verified(vertices, cover, packing)
            or self._verified(vertices, *self._solve_basis(vertices))
            or self._verified(vertices, *self._solve_slowly(vertices))
        )
        if optimum is None:
            raise ArithmeticError("the rational simplex method missed the optimum")
        return optimum

    def _verified(self, vertices: Mask, cover: Scaled, packing: Scaled) -> Optimum | None:
        (prices, scale), (weights, unit) = cover, packing
        received = [0] * self._size
        for e, price in prices.items():
            for vertex in self._rows[e]:
                received[vertex] += price
        covered = mask_of([vertex for vertex, amount in enumerate(received) if amount >= scale])
        slack = [unit] * len(self._edges)
        for vertex, weight in weights.items():
            for e in self._columns[vertex]:
                slack[e] -= weight
        if vertices & ~covered or min(slack) < 0 or sum(prices.values()) * unit != sum(weights.values()) * scale:
            return None
        shares = {self._indices[e]: Fraction(price, scale) for e, price in prices.items() if price}
        return Optimum(Fraction(sum(prices.values()), scale), shares, covered, self._filled(weights, unit, slack))

    def _filled(self, weights: dict[int, int], unit: int, slack: list[int]) -> Packing:
        shares: dict[int, int] = {}
        for vertex, column in enumerate(self._columns):
            if extra := min([slack[e] for e in column]):
                for e in column:
                    slack[e] -= extra
            if weight := weights.get(vertex, 0) + extra:
                shares[vertex] = weight
        return Packing(shares, unit)

    def _solve_basis(self, vertices: Mask) -> tuple[Scaled, Scaled]:
        basis = self._highs.getBasis()
        basic = {v for v, status in enumerate(basis.col_status) if status.name == "kBasic"}
        tight = {e for e, status in enumerate(basis.row_status) if status.name != "kBasic"}
        prices = solve_equations([(tight & {*self._columns[v]}, vertices >> v & 1) for v in basic], self._spend)
        values = solve_equations([(basic & {*self._rows[e]}, 1) for e in tight], self._spend)
        return (
            _scaled({e: price for e, price in prices.items() if price > 0}),
            _scaled({v: value for v, value in values.items() if value > 0 and vertices >> v & 1}),
        )

    def _solve_slowly(self, vertices: Mask) -> tuple[Scaled, Scaled]:
        """By the reference solver's simplex method, for which numbers are spelled as names."""
        traces = {edge & vertices: e for e, edge in enumerate(self._edges) if edge & vertices}
        hypergraph = Hypergraph.of({str(e): map(str, members(trace)) for trace, e in traces.items()})
        cover, packing = cover_and_packing(hypergraph, lambda: self._spend(2 * vertices.bit_count()))
        return (
            _scaled({int(name): price for name, price in cover.items()}),
            _scaled({int(name): weight for name, weight in packing.items()}),
        )


def _scaled(values: dict[int, Fraction]) -> Scaled:
    scale = lcm(*(value.denominator for value in values.values()))
    return {key: int(value * scale) for key, value in values.items()}, scale


def _rounded(values: dict[int, float]) -> Scaled:
    """A guess at the fractions behind some floats. A basic solution has one common denominator."""
    scale = 1
    for value in values.values():
        scaled = value * scale
        if abs(scaled - round(scaled)) > NOISE * scale:
            scale *= Fraction(scaled).limit_denominator(LARGEST_GUESS).denominator
    return {key: round(value * scale) for key, value in values.items()}, scale
