"""Grows a minor that has a narrow decomposition into one that has none, by undoing some of the steps that made it.

A larger minor is slower to decide, so each step that is undone has to count. The best are those without which the
decomposition that was just found stops working, because its separators and bags become too costly to cover.
"""

from collections.abc import Hashable, Sequence
from heapq import nlargest
from random import Random
from typing import Generic, Protocol, TypeVar

from ..model.masks import Mask, everything, graph_of, image, mask_of
from ..model.width import Kind, Limit
from .minor import Minor
from .triangulation import CliqueTree
from .turns import Meter

Step = TypeVar("Step", bound=Hashable)

CHEAP = 100
"""The work for each vertex of the atom up to which a decision is so cheap that no choice of steps would pay."""

LEAST_CHOICE = 400
"""Otherwise a choice gets this much for each vertex, or half the work of the last decision if that is more."""

COSTLY = (50_000, 300_000)
"""For each of these amounts of work that the last decision has passed, one more step is undone."""

GROWTH = 0.2
"""Each vertex that comes back counts for so much, beside 1 for each set that becomes heavy."""


class Shrinking(Protocol[Step]):
    """Steps that make an atom smaller, the least harmful first. Any selection of them gives a minor."""

    atom: Minor
    steps: list[Step]

    def minor(self, steps: Sequence[Step]) -> Minor:
        """What these steps leave of the atom. Without any, it is the atom itself."""


class Refinement(Generic[Step]):
    """`minor` is what `steps` leave of the atom. It starts as small as can be, and ends as the atom itself."""

    def __init__(self, shrinking: Shrinking[Step], kind: Kind, limit: Limit, random: Random, meter: Meter) -> None:
        self._shrinking, self._kind, self._limit, self._random, self._meter = shrinking, kind, limit, random, meter
        self.steps = list(shrinking.steps)
        self.minor = shrinking.minor(self.steps)

    def grow(self) -> None:
        """Undo the last few steps. A large atom takes more at once, since each of its minors is slow to build."""
        undone = len(self._shrinking.steps) - len(self.steps)
        self._undo(self.steps[-1 - undone // 12 - self._shrinking.atom.size // 200 :])

    def grow_against(self, bags: list[Mask], work: int) -> None:
        """Go on to a larger minor, given the bags of a decomposition of this one and the work that they took."""
        size = self._shrinking.atom.size
        if work < CHEAP * size:
            self.grow()
        else:
            gains = self._gains(self._cuts(bags), max(work // 2, LEAST_CHOICE * size))
            count = 1 + sum(work > amount for amount in COSTLY)
            self._undo(nlargest(count, gains, key=gains.__getitem__))

    def _undo(self, chosen: list[Step]) -> None:
        self.steps = [step for step in self.steps if step not in chosen]
        self.minor = self._shrinking.minor(self.steps)

    def _cuts(self, bags: list[Mask]) -> list[Mask]:
        """The bags and the separators of the decomposition, in original vertices."""
        tree = CliqueTree.of(graph_of(self.minor.size, bags), everything(self.minor.graph))
        separators = {bag & tree.bags[up] for bag, up in zip(tree.bags, tree.parents, strict=True) if up is not None}
        return [image(self.minor.parts, cut) for cut in [*tree.bags, *separators]]

    def _gains(self, cuts: list[Mask], budget: int) -> dict[Step, float]:
        """What undoing a step would achieve, for as many steps as the budget allows and at least for one."""
        gains, end = {}, self._meter.spent + budget
        for step in self._random.sample(self.steps, len(self.steps)):
            finer = self._shrinking.minor([other for other in self.steps if other != step])
            self._meter.spend(len(cuts) * (2 + finer.size // 16))
            sets = [mask_of(v for v, part in enumerate(finer.parts) if part & cut) for cut in cuts]
            fitting = finer.covers(self._kind, self._meter.spend).fitting(sets, self._limit)
            heavy = sum(vertices not in fitting for vertices in sets)
            gains[step] = heavy + GROWTH * (finer.size - self.minor.size)
            if self._meter.spent > end:
                break
        return gains
