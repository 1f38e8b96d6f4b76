"""Rough solutions of the cover programs of many sets at once, at a tenth of the cost of solving each.

The method is from Chambolle and Pock, "A first-order primal-dual algorithm for convex problems with applications to
imaging" (2011): weights on vertices and prices on edges each step towards what the other allows.
It is stopped early, and both are then scaled until they are feasible.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.masks import Mask, members
from .interface import Packing, Spend
from .known_packings import Matrix, as_matrix
from .libraries import one_blas_thread

DENOMINATOR = 720
STEPS = (30, 60, 120)
"""After each of these numbers of further steps, the sets that are on one side of the threshold are left alone."""

TINY = np.float32(1e-6)


class Relaxation:
    """The programs of one hypergraph. In each matrix here, a row belongs to one set."""

    def __init__(self, size: int, edges: Sequence[Mask], spend: Spend) -> None:
        self._size, self._spend = size, spend
        self._incidence = as_matrix(edges, size)
        self._transposed = np.ascontiguousarray(self._incidence.T)
        self._members = _padded([members(edge) for edge in edges])
        self._holders = _padded([np.flatnonzero(column).tolist() for column in self._transposed])

    @one_blas_thread
    def solve(self, sets: Sequence[Mask], threshold: float) -> "Solutions":
        """Packings and covers, good enough to put most of the sets on one side of the threshold."""
        chosen = as_matrix(sets, self._size)
        weights, prices = np.zeros_like(chosen), np.zeros((len(sets), len(self._incidence)), np.float32)
        packings, costs = np.zeros_like(chosen), np.zeros(len(sets), np.float32)
        left = np.arange(len(sets))
        for steps in STEPS:
            self._spend((steps + 20) * (10 + len(left) * (self._incidence.size + 2000) // 10_000))
            weights[left], prices[left] = self._advanced(chosen[left], weights[left], prices[left], steps)
            packings[left] = self._packings(chosen[left], weights[left])
            costs[left] = self._costs(chosen[left], prices[left])
            left = np.flatnonzero(((packings * chosen).sum(axis=1) <= threshold * DENOMINATOR) & (costs > threshold))
            if not len(left):
                break
        return Solutions(self._incidence, chosen, packings, costs.tolist())

    def _advanced(self, chosen: Matrix, weights: Matrix, prices: Matrix, steps: int) -> tuple[Matrix, Matrix]:
        weight_steps = chosen / self._incidence.sum(axis=0)
        price_steps = 1 / np.maximum(chosen @ self._transposed, 1)
        for _ in range(steps):
            new: Matrix = np.maximum(weights + weight_steps * (1 - prices @ self._incidence), 0)
            prices = np.maximum(prices + price_steps * ((2 * new - weights) @ self._transposed - 1), 0)
            weights = new
        return weights, prices

    def _packings(self, chosen: Matrix, weights: Matrix) -> Matrix:
        """Numerators. What the edges have to spare goes to the vertices outside the set, so that it serves others."""
        for _ in range(2):
            weights = np.divide(weights, np.maximum(_greatest(weights @ self._transposed, self._holders), TINY))
        shares = np.floor(weights * DENOMINATOR + 0.01)
        shares[(shares @ self._transposed).max(axis=1) > DENOMINATOR] = 0  # whatever the floats did, this is exact
        spare = (DENOMINATOR - shares @ self._transposed) // np.maximum((1 - chosen) @ self._transposed, 1)
        filled: Matrix = shares - (1 - chosen) * _greatest(-spare, self._holders)
        return filled

    def _costs(self, chosen: Matrix, prices: Matrix) -> Matrix:
        """Of covers: each price is raised by as much as the least covered of its vertices needs."""
        prices = prices + TINY
        costs: Matrix = (prices * _greatest(chosen / (prices @ self._incidence), self._members)).sum(axis=1)
        return costs


class Solutions:
    """For each set, by its index: a packing, and in `costs` the cost of some fractional cover, as a float."""

    def __init__(self, incidence: Matrix, chosen: Matrix, shares: Matrix, costs: list[float]) -> None:
        self._incidence, self._chosen, self._shares, self.costs = incidence, chosen, shares, costs

    def packing(self, i: int) -> Packing:
        """The packing that was found for this set."""
        shares = self._shares[i].astype(int).tolist()
        return Packing({vertex: share for vertex, share in enumerate(shares) if share}, DENOMINATOR)

    @one_blas_thread
    def served(self, most: int) -> NDArray[np.bool_]:
        """For each set, whether each packing gives it a numerator above `most`."""
        return self._chosen @ self._shares.T > most

    @one_blas_thread
    def pivots(self, k: int) -> list[int]:
        """For each set, its vertex with the fewest edges after which its packing allows `k - 1` more to do."""
        inside = self._shares * self._chosen
        is_viable = inside.sum(axis=1, keepdims=True) - inside @ self._incidence.T <= (k - 1) * DENOMINATOR
        branches = (is_viable.astype(np.float32) + 1 / 16) @ self._incidence
        pivots: list[int] = np.where(self._chosen > 0, branches, np.inf).argmin(axis=1).tolist()
        return pivots


def _padded(lists: Sequence[list[int]]) -> NDArray[np.intp]:
    """The lists as the columns of a table. A short one repeats its first entry."""
    longest = max(map(len, lists))
    return np.array([entries + entries[:1] * (longest - len(entries)) for entries in lists]).T


def _greatest(values: Matrix, table: NDArray[np.intp]) -> Matrix:
    """In each row of `values`, the greatest at the indices in each column of `table`."""
    greatest: Matrix = np.ascontiguousarray(values.T)[table].max(axis=0).T
    return greatest
