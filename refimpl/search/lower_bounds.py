"""The engines that try to refute a limit on ghw or fhw, on the atom of the widest piece or on its minors.

`__init__.py` defines atom, piece and block.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

from ..covers.interface import Covers, fits
from ..model.kinds import TRAITS
from ..model.masks import Mask
from ..model.width import Limit
from . import blocks, cliques_and_holes, schedule
from .best_bounds import BestBounds
from .contraction import Contractions
from .dilution import Dilutions
from .minor import Minor
from .pieces import Piece, Pieces
from .refining import Refinement, Splitting
from .schedule import Activity
from .turns import Meter
from .writing_proofs import Obstacle, Writer

Decision = tuple[Minor, Covers, list[Mask] | Obstacle]
"""The atom with its bags, or one of its minors with an obstacle."""

Aim = Callable[[BestBounds], Limit | None]
"""The limit to refute, or None if there is nothing to do for now."""


def final_aim(bounds: BestBounds) -> Limit | None:
    """The limit whose refutation would end the search, or None if the bounds are settled."""
    return None if bounds.settled else bounds.goal


def modest_aim(bounds: BestBounds) -> Limit | None:
    """A limit just past what is proved, so that a search that runs out of time still has a good lower bound."""
    width = schedule.modest_width(bounds.lower, TRAITS[bounds.kind].is_fractional)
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

        def has_same_limit() -> bool:
            return limit == self.aim(self.bounds)

        def has_same_question() -> bool:
            return atom == self.pieces.widest.atom and has_same_limit()

        if decision := self.meter.attempt(partial(self.decide, atom, limit), wanted=has_same_question):
            self.meter.attempt(partial(self.pass_on, atom, limit, decision), wanted=has_same_limit)

    def pass_on(self, atom: Mask, limit: Limit, decision: Decision) -> None:
        """Adopt its bags as the atom's piece, or prove its obstacle."""
        minor, covers, outcome = decision
        if isinstance(outcome, list):
            self.pieces.adopt(Piece(atom, minor.covered(outcome, covers, limit)))
        else:
            self.prove(minor, covers, limit, outcome)

    def prove(self, minor: Minor, covers: Covers, limit: Limit, obstacle: Obstacle) -> None:
        """Write an obstacle out as a refutation and offer it. A small heavy clique is preferred, if one turns up."""
        if limit == Limit.below(self.bounds.upper):
            self.pieces.tight = self.bounds.upper
        graph, test, spend = minor.graph, fits(covers, limit), self.meter.spend
        with self.meter.doing(Activity.FINAL_PROOF if limit == self.bounds.goal else Activity.SEARCHING):
            if isinstance(obstacle, cliques_and_holes.HeavyClique):
                obstacle = cliques_and_holes.lightened(obstacle.vertices, test)
            elif isinstance(obstacle, blocks.Growth):
                seek_clique = partial(cliques_and_holes.heavy_clique, graph, test, spend)
                obstacle = self.meter.attempt(seek_clique, schedule.SEARCH_FOR_A_CLIQUE) or obstacle
            self.bounds.offer(Writer(self.pieces.instance, minor, covers, limit, spend).write(obstacle))


class OnAtom(Refuter):
    """Grows blocks on the atom itself, and keeps what it learns about covers while the atom stays the same."""

    known: tuple[Mask, Minor, Covers] | None = None

    def decide(self, atom: Mask, limit: Limit) -> Decision:
        """The outcome of `grow`. If that takes too long, this idles until the atom or the limit changes."""
        decision = self.meter.attempt(lambda: self.grow(atom, limit), schedule.LONGEST_GROWTH)
        if decision is None:
            self.known = None
            self.meter.idle()
        return decision

    def grow(self, atom: Mask, limit: Limit) -> Decision:
        """Grow blocks on the whole atom, until they give bags within the limit or an obstacle to them."""
        if self.known is None or self.known[0] != atom:
            minor = self.whole.induced(atom)
            self.known = atom, minor, minor.covers(self.bounds.kind, self.meter.spend)
        _, minor, covers = self.known
        return minor, covers, blocks.decompose(minor.graph, covers, limit, self.meter.spend)


class OnMinors(Refuter):
    """Takes ever larger minors, or dilutions if the atom is very sparse. It starts again when that takes too long."""

    shortest_hunt = schedule.SHORTEST_HUNT

    def decide(self, atom: Mask, limit: Limit) -> Decision:
        """The first obstacle that one of the atom's minors shows, or else bags for the atom itself.

        If the limit does not admit 2, a cycle without a chord is sought first.
        """
        induced, random, spend = self.whole.induced(atom), Random(0), self.meter.spend
        if not limit.admits(2) and (hole := cliques_and_holes.hole(induced.graph, spend)):
            return induced, induced.covers(self.bounds.kind, spend), hole

        def hunt_afresh() -> Decision:
            return self.hunt(self.start(induced, self.pieces.sparseness(atom), limit, random), limit)

        decision, attempts = None, 0
        while decision is None:
            attempts += 1
            decision = self.meter.attempt(hunt_afresh, schedule.budget_of_hunt(self.shortest_hunt, attempts))
        return decision

    def start(self, atom: Minor, sparseness: float, limit: Limit, random: Random) -> Refinement[Any]:
        """The smallest of a new series of minors, of the sort that suits the atom."""
        kind, meter = self.bounds.kind, self.meter
        if sparseness >= schedule.VERY_SPARSE and TRAITS[kind].dilution_holds:
            return Refinement(Dilutions(atom, random, meter.spend), kind, limit, random, meter)
        avoid_hubs = sparseness >= schedule.SPARSE
        return Splitting(Contractions(atom, random, meter.spend, avoid_hubs), kind, limit, random, meter)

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

    shortest_hunt = schedule.SHORTEST_CHOSEN_HUNT

    def grow(self, refinement: Refinement[Any], bags: list[Mask], work: int) -> None:
        """Go on to a minor for which these bags no longer do."""
        refinement.grow_against(bags, work)
