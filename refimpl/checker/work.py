"""The count of work, and the operations on sets that add to it."""

# A unit of work is about one look-up in a set, or one byte of memory that stays in use. The
# function of a rule never calls `spend` itself. Where its work can outgrow the file, it uses an
# operation that calls `spend`: most are here, in hypergraph.py and in weighting.py. A call of
# `spend` can end the check without a verdict, but never bears on which rule is broken.

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, combinations

from .limits import OverLimit
from .verdict import Violation

Tick = Callable[[], object]
STEP = 16  # the units for a few lines of Python
KEEP = 64  # the units for an entry that stays in a set or a dictionary


class Stopped(Exception):
    """Carries a StopIteration from `tick` to `check`, so that no iterator takes it for its end."""


def length(number: int) -> int:
    """The units for an addition of integers this long. A product or a fraction costs the square."""
    return 1 + number.bit_length() // 256


class Work:
    def __init__(self, limit: int | None, tick: Tick) -> None:
        self.limit, self.tick, self.spent = limit, tick, 0

    def spend(self, units: int) -> None:
        """Call `tick`, and count these units and a step besides."""
        try:
            self.tick()
        except StopIteration as stop:
            raise Stopped(stop) from None
        self.spent += units + STEP
        if self.limit is not None and self.spent > self.limit:
            cause = f"the check needs more than {self.limit} units of work"
            raise OverLimit(f"{cause}; set REFIMPL_MAX_WORK to allow more")

    def union(self, *sets: frozenset[str]) -> frozenset[str]:
        """The names that are in any of the sets."""
        self.spend(2 * sum(map(len, sets)))
        return frozenset().union(*sets)

    def kept(self, names: frozenset[str]) -> frozenset[str]:
        """The same set, which is to stay in memory."""
        self.spend(KEEP * len(names))
        return names

    def pairs(self, names: frozenset[str]) -> Iterator[tuple[str, str]]:
        """Every two different names."""
        self.spend(4 * len(names) ** 2)
        return combinations(sorted(names), 2)

    def collected(self, *rules: Iterable[Violation]) -> list[Violation]:
        """All that the rules yield. The messages count, since many can quote one long number."""
        self.spend(0)
        found = []
        for violation in chain(*rules):
            self.spend(4 * len(violation.message))
            found.append(violation)
        return found
