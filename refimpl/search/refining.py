"""Grows a minor that has a narrow decomposition into one that has none, by undoing some of the steps that made it.

A larger minor is slower to decide, so each step that is undone has to count. The best are those without which the
decomposition that was just found stops working, because its separators and bags become too costly to cover. The idea is
from Tamaki, "A contraction-recursive algorithm for treewidth" (2023).
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from heapq import nlargest
from random import Random
from typing import Generic, Protocol, TypeVar

from ..model.kinds import Kind
from ..model.masks import Mask, components, everything, graph_of, image, mask_of
from ..model.width import Limit
from . import schedule
from .minor import Minor
from .triangulation import CliqueTree
from .turns import Meter

Step = TypeVar("Step", bound=Hashable)


class Shrinking(Protocol[Step]):
    """Steps that make an atom smaller, the least harmful first. Any selection of them gives a minor."""

    atom: Minor
    steps: list[Step]

    def minor(self, steps: Sequence[Step]) -> Minor:
        """What these steps leave of the atom. Without any, it is the atom itself."""


@dataclass(frozen=True)
class Cut:
    """A bag or a separator of a minor's decomposition, and the components that it leaves, in original vertices."""

    vertices: Mask
    sides: list[Mask]

    def within(self, finer: Minor) -> Mask:
        """The vertices of a larger minor that stand for it."""
        return mask_of(vertex for vertex, part in enumerate(finer.parts) if part & self.vertices)


class Refinement(Generic[Step]):
    """`minor` is what `steps` leave of the atom. It starts as small as can be, and ends as the atom itself."""

    choosing = schedule.CHOOSING_DILUTIONS

    def __init__(self, shrinking: Shrinking[Step], kind: Kind, limit: Limit, random: Random, meter: Meter) -> None:
        self._shrinking, self._kind, self._limit, self._random, self._meter = shrinking, kind, limit, random, meter
        self.steps = list(shrinking.steps)
        self.minor = shrinking.minor(self.steps)

    def grow(self) -> None:
        """Undo the last few steps."""
        undone = len(self._shrinking.steps) - len(self.steps)
        count = schedule.steps_in_order(undone, self._shrinking.atom.size)
        self._undo(self.steps[-count:])

    def grow_against(self, bags: list[Mask], work: int) -> None:
        """Go on to a larger minor, given the bags of a decomposition of this one and the work that they took."""
        size = self._shrinking.atom.size
        if work < schedule.CHEAP_DECISION * size:
            self.grow()
        else:
            gains = self._gains(_cuts(self.minor, bags), schedule.budget_of_choice(self.choosing, work, size))
            count = schedule.steps_by_choice(self.choosing, work)
            self._undo(nlargest(count, gains, key=gains.__getitem__))

    def _undo(self, chosen: list[Step]) -> None:
        self.steps = [step for step in self.steps if step not in chosen]
        self.minor = self._shrinking.minor(self.steps)

    def _gains(self, cuts: list[Cut], budget: int) -> dict[Step, float]:
        """What undoing a step would achieve, for as many steps as the budget allows and at least for one."""
        gains, end = {}, self._meter.spent + budget
        for step in self._random.sample(self.steps, len(self.steps)):
            finer = self._shrinking.minor([other for other in self.steps if other != step])
            self._meter.spend(len(cuts) * (2 + finer.size // 16))
            gains[step] = self._gain(cuts, finer)
            if self._meter.spent > end:
                break
        return gains

    def _gain(self, cuts: list[Cut], finer: Minor) -> float:
        """The number of cuts that become heavy, and a little for each vertex that comes back."""
        return self._heavy([cut.within(finer) for cut in cuts], finer) + 0.2 * (finer.size - self.minor.size)

    def _heavy(self, sets: list[Mask], finer: Minor) -> int:
        fitting = finer.covers(self._kind, self._meter.spend).fitting(sets, self._limit)
        return sum(vertices not in fitting for vertices in sets)


class Splitting(Refinement[Step]):
    """For steps that merge vertices. Undoing one splits a vertex into two halves, and is worth choosing with care."""

    choosing = schedule.CHOOSING_SPLITS

    def _gain(self, cuts: list[Cut], finer: Minor) -> float:
        """A cut needs a half only if that touches two of its sides. An even split counts for a little more."""
        halves = [vertex for vertex, part in enumerate(finer.parts) if part not in self.minor.parts]
        near = {half: image(finer.parts, finer.graph[half]) for half in halves}
        sets = []
        for cut in cuts:
            needless = mask_of(half for half in halves if sum(bool(near[half] & side) for side in cut.sides) < 2)
            sets.append(cut.within(finer) & ~needless)
        return self._heavy(sets, finer) + 0.3 * min(finer.parts[half].bit_count() for half in halves)


def _cuts(minor: Minor, bags: list[Mask]) -> list[Cut]:
    vertices = everything(minor.graph)
    tree = CliqueTree.of(graph_of(minor.size, bags), vertices)
    separators = {bag & tree.bags[up] for bag, up in zip(tree.bags, tree.parents, strict=True) if up is not None}
    return [
        Cut(image(minor.parts, cut), [image(minor.parts, side) for side in components(minor.graph, vertices & ~cut)])
        for cut in [*tree.bags, *separators]
    ]
