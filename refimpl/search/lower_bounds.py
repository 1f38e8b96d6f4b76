"""The engines that try to refute a limit on ghw or fhw, on the atom of the widest piece or on its minors.

`__init__.py` defines atom, piece and block.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

from ..covers.interface import Covers, fits
from ..model.masks import Mask
from ..model.width import Limit
from . import blocks, cliques_and_holes
from .best_bounds import BestBounds
from .contraction import Contractions
from .dilution import SPARSE, VERY_SPARSE, Dilutions
from .minor import Minor
from .pieces import Piece, Pieces
from .refining import Refinement, Splitting
from .turns import Meter, luby
from .writing_proofs import Obstacle, Writer

LONGEST_GROWTH = 100_000_000
"""A growth on the atom keeps all that it finds. After this much work that can be 2 GB, so it is given up."""

BRIEFLY = 20_000
"""The work that goes into seeking a heavy clique, once blocks have given a longer reason."""

Decision = tuple[Minor, Covers, list[Mask] | Obstacle]
"""The atom with its bags, or one of its minors with an obstacle."""

Aim = Callable[[BestBounds], Limit | None]
"""The limit to refute, or None if there is nothing to do for now."""


def final_aim(bounds: BestBounds) -> Limit | None:
    """The limit whose refutation would end the search, or None if the bounds are settled."""
    return None if bounds.settled else bounds.goal


def modest_aim(bounds: BestBounds) -> Limit | None:
    """A limit just past what is proved, so that a search that runs out of time still has a good lower bound."""
    step = Fraction(1, 2) if bounds.kind == "fhd" else Fraction(1)
    width = step * (math.floor(bounds.lower / step) + 1 + bounds.lower // 8)
    return Limit.below(width) if not bounds.settled and bounds.goal.admits(width) else None


class Refuter(ABC):
    """An engine that tries to refute the limit that `aim` gives, on the atom of the widest piece.

    If the atom turns out to have a decomposition within the limit, that is passed on instead.
    """

    def __init__(self, pieces: Pieces, aim: Aim, meter: Meter) -> None:
        self.pieces, self.bounds, self.whole = pieces, pieces.bounds, pieces.whole
        self.aim, self.meter = aim, meter

    @abstractmethod
    def decide(self, atom: Mask, limit: Limit) -> Decision:
        """Find bags within the limit for the atom, or an obstacle to them in the atom or one of its minors.

        It may go on for ever, and is abandoned once the atom or the limit has changed.
        """

    def run(self) -> None:
        """Pursue the aim on the atom of the widest piece for ever, and pause while there is no aim."""
        while True:
            self.meter.wait_until(lambda: self.aim(self.bounds) is not None)
            self.pursue(self.pieces.widest.atom, self.aim(self.bounds) or self.bounds.goal)

    def pursue(self, atom: Mask, limit: Limit) -> None:
        """Decide the limit on the atom, and pass on the new piece or the refutation, unless the aim moves first."""
        outcome = None
        with self.meter.attempt(wanted=lambda: (atom, limit) == (self.pieces.widest.atom, self.aim(self.bounds))):
            minor, covers, outcome = self.decide(atom, limit)
        with self.meter.attempt(wanted=lambda: limit == self.aim(self.bounds)):
            if isinstance(outcome, list):
                self.pieces.adopt(Piece(atom, minor.covered(outcome, covers, limit)))
            elif outcome:
                self.prove(minor, covers, limit, outcome)

    def prove(self, minor: Minor, covers: Covers, limit: Limit, obstacle: Obstacle) -> None:
        """Write an obstacle out as a refutation and offer it. A small heavy clique is preferred, if one turns up."""
        if limit == Limit.below(self.bounds.upper):
            self.pieces.tight = self.bounds.upper
        graph, test, spend = minor.graph, fits(covers, limit), self.meter.spend
        with self.meter.hurry(limit == self.bounds.goal):
            if isinstance(obstacle, cliques_and_holes.HeavyClique):
                obstacle = cliques_and_holes.lightened(obstacle.vertices, test)
            elif isinstance(obstacle, blocks.Growth):
                with self.meter.attempt(BRIEFLY):
                    obstacle = cliques_and_holes.heavy_clique(graph, test, spend) or obstacle
            self.bounds.offer(Writer(self.pieces.instance, minor, covers, limit, spend).write(obstacle))


class OnAtom(Refuter):
    """Grows blocks on the atom itself, and keeps what it learns about covers while the atom stays the same."""

    known: tuple[Mask, Minor, Covers] | None = None

    def decide(self, atom: Mask, limit: Limit) -> Decision:
        """The outcome of `grow`. If that takes more than `LONGEST_GROWTH`, this idles until it is abandoned."""
        with self.meter.attempt(LONGEST_GROWTH):
            return self.grow(atom, limit)
        self.known = None
        while True:
            self.meter.spend(BRIEFLY)  # idle, until the atom or the limit changes

    def grow(self, atom: Mask, limit: Limit) -> Decision:
        """Grow blocks on the whole atom, until they give bags within the limit or an obstacle to them."""
        if self.known is None or self.known[0] != atom:
            minor = self.whole.induced(atom)
            self.known = atom, minor, minor.covers(self.bounds.kind, self.meter.spend)
        _, minor, covers = self.known
        return minor, covers, blocks.decompose(minor.graph, covers, limit, self.meter.spend)


class OnMinors(Refuter):
    """Takes ever larger minors, or dilutions if the atom is very sparse. It starts again when that takes too long."""

    shortest_hunt = 100_000

    def decide(self, atom: Mask, limit: Limit) -> Decision:
        """The first obstacle that one of the atom's minors shows, or else bags for the atom itself.

        If the limit does not admit 2, a cycle without a chord is sought first.
        """
        induced, random, spend = self.whole.induced(atom), Random(0), self.meter.spend
        if not limit.admits(2) and (hole := cliques_and_holes.hole(induced.graph, spend)):
            return induced, induced.covers(self.bounds.kind, spend), hole
        i = 0
        while True:
            with self.meter.attempt(self.shortest_hunt * luby(i := i + 1) ** 2):
                return self.hunt(self.start(induced, self.pieces.sparseness(atom), limit, random), limit)

    def start(self, atom: Minor, sparseness: float, limit: Limit, random: Random) -> Refinement[Any]:
        """The smallest of a new series of minors, of the sort that suits the atom."""
        kind, meter = self.bounds.kind, self.meter
        if sparseness >= VERY_SPARSE:
            return Refinement(Dilutions(atom, random, meter.spend), kind, limit, random, meter)
        return Splitting(Contractions(atom, random, meter.spend, sparseness >= SPARSE), kind, limit, random, meter)

    def hunt(self, refinement: Refinement[Any], limit: Limit) -> Decision:
        """Decide ever larger minors, until one has no decomposition or the atom itself has one."""
        while True:
            minor, before = refinement.minor, self.meter.spent
            covers = minor.covers(self.bounds.kind, self.meter.spend)
            outcome = blocks.decompose(minor.graph, covers, limit, self.meter.spend)
            if not isinstance(outcome, list) or not refinement.steps:
                return minor, covers, outcome
            self.grow(refinement, outcome, self.meter.spent - before)

    def grow(self, refinement: Refinement[Any], bags: list[Mask], work: int) -> None:
        """Go on to the next minor. Taking them in a fixed order is quickest while the limit is well below the width."""
        refinement.grow()


class OnChosenMinors(OnMinors):
    """Chooses each minor against the decomposition of the one before, which pays if the limit is near the width."""

    shortest_hunt = 20_000_000

    def grow(self, refinement: Refinement[Any], bags: list[Mask], work: int) -> None:
        """Go on to a minor for which these bags no longer do."""
        refinement.grow_against(bags, work)
