"""Packings that are known already. Each is a lower bound on every set, so one of them often saves a linear program."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.masks import Mask
from ..model.width import Limit
from .interface import Packing, Spend
from .libraries import one_blas_thread

Matrix = NDArray[np.float32]

SCALE = 55_440
"""Weights are rounded down to multiples of its inverse. It is a multiple of all small denominators."""

EXACT_UP_TO = 2**24
"""Floats add whole numbers without error up to here, so a sum that passes a lower limit has really passed it."""

ENTRIES_PER_PRODUCT, FEWEST_PACKINGS = 40_000, 32
"""The size of one product. After each, the sets that it has caught drop out."""

OVERHEAD_IN_SETS, OVERHEAD_IN_VERTICES = 8, 40
"""A product takes as long as if its matrices were larger by so much."""

MULTIPLICATIONS_PER_MICROSECOND = 30_000


def as_matrix(sets: Sequence[Mask], size: int) -> Matrix:
    """A row for each set, with a 1 in the column of each of its vertices."""
    length = size // 8 + 1
    packed = np.frombuffer(b"".join([vertices.to_bytes(length, "little") for vertices in sets]), np.uint8)
    return np.unpackbits(packed.reshape(-1, length), axis=1, count=size, bitorder="little").astype(np.float32)


class Pool:
    """Packings as the rows of a matrix, so that one product weighs many sets under all of them."""

    def __init__(self, size: int, spend: Spend) -> None:
        self._size, self._spend = size, spend
        self._packings: list[Packing] = []
        self._kept: set[Packing] = set()
        self._weights = np.zeros((8, size), np.float32)

    def add(self, packing: Packing) -> None:
        """Keep a packing for later questions, unless this very object is kept already."""
        if packing in self._kept:
            return
        self._spend(8 + self._size // 8)
        if (row := len(self._packings)) == len(self._weights):
            self._weights = np.concatenate([self._weights, np.zeros_like(self._weights)])
        self._weights[row, list(packing.shares)] = [
            share * SCALE // packing.denominator for share in packing.shares.values()
        ]
        self._packings.append(packing)
        self._kept.add(packing)

    @one_blas_thread
    def past(self, sets: Sequence[Mask], limit: Limit) -> list[Packing | None]:
        """For each set, the first packing that puts it past the limit. Most are caught by the first few."""
        most, count = limit.floor(SCALE), len(self._packings)
        if not sets or not count or most >= EXACT_UP_TO:
            return [None] * len(sets)
        chosen, left, rows = as_matrix(sets, self._size), np.arange(len(sets)), np.full(len(sets), -1)
        start = 0
        while start < count and len(left):
            height = len(left) + OVERHEAD_IN_SETS
            end = min(count, start + max(ENTRIES_PER_PRODUCT // height, FEWEST_PACKINGS))
            multiplications = height * (end - start) * (self._size + OVERHEAD_IN_VERTICES)
            self._spend(15 + len(left) // 3 + multiplications // MULTIPLICATIONS_PER_MICROSECOND)
            is_past = chosen[left] @ self._weights[start:end].T > most
            is_caught = is_past.any(axis=1)
            rows[left[is_caught]] = start + is_past.argmax(axis=1)[is_caught]
            left, start = left[~is_caught], end
        return [None if row < 0 else self._packings[row] for row in rows.tolist()]
