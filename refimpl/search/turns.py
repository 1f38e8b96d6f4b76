"""Engines take turns by work that is counted rather than timed, so that a search takes the same path on every run.

Each engine runs in a greenlet, so it can be written as a plain loop and still pause deep inside a call. Threads would
make the order of turns depend on the machine.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

from greenlet import getcurrent, greenlet

from ..covers.interface import OutOfReach
from .schedule import TURNS_IN_A_ROUND, Activity

Result = TypeVar("Result")

Turn = Callable[[], int]
"""How much work an engine may do before it pauses."""


class Abandoned(Exception):
    """The budget of a computation is spent, or its question has been settled elsewhere."""


class Meter:
    """Counts the work of one engine, and calls `pause` whenever that engine has had its turn.

    Work is in nominal microseconds: fixed estimates of what each step takes. The code of a step states its own estimate
    when it calls `spend`. How much work an engine gets is for `schedule` to say.
    """

    def __init__(self, turn: Turn, pause: Callable[[], object]) -> None:
        self.spent = 0
        self.activity = Activity.SEARCHING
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
            if not self._is_wanted():
                raise Abandoned
        if self.spent > self._budget_ends:
            raise Abandoned

    def wait_until(self, ready: Callable[[], bool]) -> None:
        """Leave the turns to the other engines until `ready` says yes."""
        while not ready():
            self._pause()

    def idle(self) -> NoReturn:
        """Leave all turns to the other engines, until an enclosing `attempt` is no longer wanted."""
        while True:
            self.spend(self._turn_ends - self.spent)

    @contextmanager
    def doing(self, activity: Activity) -> Iterator[None]:
        """Say what the engine is doing in the body of the `with`."""
        before, self.activity = self.activity, activity
        try:
            yield
        finally:
            self.activity = before

    def attempt(
        self, task: Callable[[], Result], budget: float = math.inf, wanted: Callable[[], bool] = lambda: True
    ) -> Result | None:
        """What the task returns, or None if it was cut short, having spent the budget or being no longer wanted."""
        outer = self._budget_ends
        self._budget_ends = min(outer, self.spent + budget)
        self._wanted.append(wanted)
        try:
            with suppress(Abandoned, OutOfReach):
                return task()
        finally:
            self._budget_ends = outer
            self._wanted.pop()
        if self.spent > outer or not self._is_wanted():  # an enclosing attempt has ended too
            raise Abandoned
        return None

    def _is_wanted(self) -> bool:
        return all(wanted() for wanted in self._wanted)


Engine = Callable[[Meter], None]


def take_turns(engines: Sequence[tuple[Engine, Turn]], done: Callable[[], bool], tick: Callable[[], None]) -> None:
    """Run engines in rotation, each for its own length of turn, until the work is done or `tick` raises."""
    pause = getcurrent().switch
    players = [(greenlet(engine), Meter(turn, pause)) for engine, turn in engines]
    try:
        while running := [(player, meter) for player, meter in players if not player.dead]:
            for player, meter in running:
                taken = 0
                while taken < TURNS_IN_A_ROUND[meter.activity]:
                    if done():
                        return
                    tick()
                    player.switch(meter)
                    taken += 1
    finally:
        for player, _ in players:
            player.throw()
