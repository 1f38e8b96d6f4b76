"""The paper's families are polynomial, but of high degree. A budget ends their listing before memory does."""

import math
from dataclasses import dataclass
from itertools import count

from ..model.derived import Tick, carry_on


class Outgrown(Exception):
    """A family is too large to list. That decides nothing.

    A method that raises q step by step notes here how far it had come, and how far a "no" would have had to go.
    """

    q: int = 1
    bound: float = math.inf


class TooManyBags(Outgrown):
    """The family is that of the candidate bags, which grows with the width above all."""


@dataclass(frozen=True)
class Budget:
    """The listing of any one family may form `most` sets, repeats included."""

    most: float = math.inf
    tick: Tick = carry_on

    def counter(self, family: str, error: type[Outgrown] = Outgrown) -> Tick:
        """To be called for each set that is formed."""
        formed = count(1)

        def tick() -> None:
            self.tick()
            if next(formed) > self.most:
                raise error(family)

        return tick


UNLIMITED = Budget()
