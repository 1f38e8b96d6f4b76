"""Packings that are known already. Each is a lower bound on every set, so one of them often saves a linear program."""

from collections.abc import Sequence

import numpy as np

from ..model.masks import Mask, members
from ..model.width import Limit
from .interface import Packing, Spend

SCALE = 2**16
"""Weights are held as whole multiples of its inverse, so that floats add them in any order with the same result."""


class Pool:
    """Packings as the rows of a matrix, so that one product weighs many sets under all of them."""

    def __init__(self, size: int, spend: Spend) -> None:
        self._size, self._spend = size, spend
        self._rows = {Packing((), 1): 0}
        self._packings = list(self._rows)
        self._weights = np.zeros((8, size), np.float32)

    def add(self, packing: Packing) -> None:
        """Keep a packing for later questions, unless this very object is kept already."""
        if (row := self._rows.setdefault(packing, len(self._packings))) == len(self._packings):
            if row == len(self._weights):
                self._weights = np.concatenate([self._weights, np.zeros_like(self._weights)])
            weights = [0] * self._size
            for share, level in packing.levels:
                for vertex in members(level):
                    weights[vertex] = share * SCALE // packing.denominator
            self._weights[row] = weights
            self._packings.append(packing)

    def past(self, sets: Sequence[Mask], limit: Limit) -> list[Packing | None]:
        """For each set, the first packing that puts it past the limit. Floats propose it, and integers confirm it."""
        count, length = len(self._packings), self._size // 8 + 1
        self._spend(10 + len(sets) * (2 + count * self._size // 30_000) + count * self._size // 10_000)
        packed = np.frombuffer(b"".join([vertices.to_bytes(length, "little") for vertices in sets]), np.uint8)
        chosen = np.unpackbits(packed.reshape(-1, length), axis=1, count=self._size, bitorder="little")
        totals = np.minimum(chosen @ self._weights[:count].T, min(limit.floor(SCALE) + 1, self._size * SCALE))
        proposed = map(self._packings.__getitem__, totals.argmax(axis=1).tolist())
        return [
            packing if packing.numerator(vertices) > limit.floor(packing.denominator) else None
            for vertices, packing in zip(sets, proposed, strict=True)
        ]
