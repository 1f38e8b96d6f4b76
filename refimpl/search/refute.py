"""Lower bounds on ghw and fhw. One engine hunts for an obstruction, while another refutes the best one so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from random import Random

from ..model.masks import Mask
from ..model.width import Limit
from . import blocks, chordal
from .board import Board
from .meter import Meter, luby
from .minor import Minor
from .obstruction import contractions, loosen, shrink, slim
from .patchwork import Patchwork, Piece
from .proof import write_proof

SHORTEST_HUNT = 100_000
MANY_PAIRS = 600
WORTH_A_RESTART = 0.93
"""A refutation starts again on a new obstruction that has at most this share of the open pairs."""

Aim = Callable[[Board], Limit | None]
"""The limit to refute, or None if there is nothing to do for now."""


def final_aim(board: Board) -> Limit | None:
    return None if board.settled else board.goal


def modest_aim(board: Board) -> Limit | None:
    """A little more than is proved, so that a search that runs out of time still has a good lower bound."""
    step = Fraction(1, 2) if board.kind == "fhd" else Fraction(1)
    width = step * (math.floor(board.lower / step) + 1 + board.lower // 8)
    return Limit.below(width) if not board.settled and board.goal.admits(width) else None


@dataclass
class _Case:
    limit: Limit
    atom: Mask
    minor: Minor  # the atom, until an obstruction is found
    found: bool = False
    failures: int = 0  # the attempts in a row that have not improved the obstruction


class Refuter:
    """If the atom turns out to have a decomposition within the limit, either engine passes that on instead."""

    def __init__(self, patchwork: Patchwork, aim: Aim) -> None:
        self.patchwork, self.board, self.whole, self.aim = patchwork, patchwork.board, patchwork.whole, aim
        self.case: _Case | None = None
        self.random = Random(0)

    @property
    def is_promising(self) -> bool:
        """Whether a refutation may be in reach."""
        return self.case is None or self.case.minor.open_pairs <= (MANY_PAIRS if self.case.found else MANY_PAIRS // 2)

    @property
    def failures(self) -> int:
        return self.case.failures if self.case else 0

    def is_current(self, case: _Case) -> bool:
        return case.limit == self.aim(self.board) and (case.found or case.atom == self.patchwork.widest.atom)

    def next_case(self, meter: Meter) -> _Case:
        meter.wait_until(lambda: self.aim(self.board) is not None)
        if self.case is None or not self.is_current(self.case):
            atom = self.patchwork.widest.atom
            self.case = _Case(self.aim(self.board) or self.board.goal, atom, self.whole.induced(atom))
        return self.case

    def hunt(self, meter: Meter) -> None:
        while True:
            self.hunt_for(self.next_case(meter), meter)

    def hunt_for(self, case: _Case, meter: Meter) -> None:
        def is_obstruction(minor: Minor) -> bool:
            covers = minor.covers(self.board.kind, meter.spend)
            bags = blocks.decompose(minor.graph, covers, case.limit, meter.spend)
            if bags and minor.size == case.atom.bit_count():
                self.patchwork.adopt(Piece(case.atom, minor.covered(bags, covers, case.limit)))
            return bags is None

        with meter.attempt(wanted=lambda: self.is_current(case)):
            atom = case.minor
            for i in count(1):
                minors = contractions(atom, self.random, meter.spend)
                with meter.attempt(SHORTEST_HUNT * luby(i) ** 2):
                    if obstruction := next(filter(is_obstruction, minors), None):
                        case.minor, case.found = obstruction, True
                        break
            if case.limit == Limit.below(self.board.upper):
                self.patchwork.tight = self.board.upper
            start = case.minor
            while True:
                for minor in shrink(start, is_obstruction, self.random, meter.spend):
                    if minor.open_pairs < case.minor.open_pairs:
                        case.failures = 0
                    if minor.open_pairs <= case.minor.open_pairs:
                        case.minor = minor
                case.failures += 1
                meter.spend(200)
                start = loosen(self.whole, case.atom, case.minor, self.random)

    def prove(self, meter: Meter) -> None:
        while True:
            self.prove_for(self.next_case(meter), meter)

    def prove_for(self, case: _Case, meter: Meter) -> None:
        pairs, outcome = case.minor.open_pairs, None
        with meter.attempt(wanted=lambda: self.is_current(case) and case.minor.open_pairs >= WORTH_A_RESTART * pairs):
            minor = slim(self.whole, case.minor, meter.spend)
            covers = minor.covers(self.board.kind, meter.spend)
            outcome = chordal.settle(minor.graph, covers.fits(case.limit), meter.spend)
        with meter.attempt(wanted=lambda: self.is_current(case)):
            if isinstance(outcome, chordal.Contradiction):
                self.board.offer(write_proof(self.patchwork.instance, minor, covers, case.limit, outcome, meter.spend))
            elif outcome:
                self.patchwork.adopt(Piece(case.atom, minor.covered(outcome, covers, case.limit)))
