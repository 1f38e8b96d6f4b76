"""Engines take turns by work that is counted rather than timed, so that a search takes the same path on every run.

Each engine runs in a greenlet, so it can be written as a plain loop and still pause deep inside a call. Threads would
make the order of turns depend on the machine.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from greenlet import getcurrent, greenlet

from ..covers.interface import OutOfReach

Turn = Callable[[], int]
"""How much work an engine may do before it pauses."""


class Abandoned(Exception):
    """The budget of a computation is spent, or its question has been settled elsewhere."""


class Meter:
    """Counts the work of one engine, and calls `pause` whenever that engine has had its turn.

    Work is in nominal microseconds: fixed estimates of what each step takes.
    """

    def __init__(self, turn: Turn, pause: Callable[[], object]) -> None:
        self.spent = 0
        self.turns = 1  # in each round
        self._turn, self._turn_ends = turn, turn()
        self._pause = pause
        self._budget_ends = math.inf
        self._wanted: list[Callable[[], bool]] = []

    def spend(self, work: int) -> None:
        """Count work, and pause for each turn that it uses up.

        Raises `Abandoned` if an enclosing `attempt` is over its budget or is no longer wanted.
        """
        self.spent += work
        while self.spent >= self._turn_ends:
            self._turn_ends += self._turn()
            self._pause()
            if not all(wanted() for wanted in self._wanted):
                raise Abandoned
        if self.spent > self._budget_ends:
            raise Abandoned

    def wait_until(self, ready: Callable[[], bool]) -> None:
        """Leave the turns to the other engines until `ready` says yes."""
        while not ready():
            self._pause()

    @contextmanager
    def hurry(self, decisive: bool) -> Iterator[None]:
        """Give the engine ten turns in each round if the work is `decisive`, that is, sure to end the search."""
        self.turns = 10 if decisive else 1
        try:
            yield
        finally:
            self.turns = 1

    @contextmanager
    def attempt(self, budget: float = math.inf, wanted: Callable[[], bool] = lambda: True) -> Iterator[None]:
        """Leave the body of the `with` early once it has spent the budget or is no longer wanted."""
        outer = self._budget_ends
        self._budget_ends = min(outer, self.spent + budget)
        self._wanted.append(wanted)
        abandoned = False
        try:
            yield
        except (Abandoned, OutOfReach):
            abandoned = True
        finally:
            self._budget_ends = outer
            self._wanted.pop()
        if abandoned and (self.spent > outer or not all(wanted() for wanted in self._wanted)):
            raise Abandoned


Engine = Callable[[Meter], None]


def take_turns(engines: Sequence[tuple[Engine, Turn]], done: Callable[[], bool], tick: Callable[[], None]) -> None:
    """Run engines in rotation, each for its own length of turn, until the work is done or `tick` raises."""
    pause = getcurrent().switch
    players = [(greenlet(engine), Meter(turn, pause)) for engine, turn in engines]
    try:
        while running := [(player, meter) for player, meter in players if not player.dead]:
            for player, meter in running:
                taken = 0
                while taken < meter.turns:
                    if done():
                        return
                    tick()
                    player.switch(meter)
                    taken += 1
    finally:
        for player, _ in players:
            player.throw()


def luby(i: int) -> int:
    """Term `i` of 1, 1, 2, 1, 1, 2, 4, …: budgets for restarts that give equal time to each scale."""
    while i & (i + 1):
        i -= (1 << i.bit_length() - 1) - 1
    return (i + 1) // 2
