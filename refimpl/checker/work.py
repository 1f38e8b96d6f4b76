"""The count of work, and the operations on sets that add to it."""

# A unit of work is about one look-up in a set, or one byte of memory that stays in use. The
# function of a rule never calls `spend` itself. Where its work can outgrow the file, it uses an
# operation that calls `spend`: most are here, in hypergraph.py and in weighting.py. A call of
# `spend` can end the check without a verdict, but never bears on which rule is broken.
#
# The count takes in all work that can outgrow the file, and is mostly paid before the work is done.
# The rest is linear in the file, apart from sorting. Reading takes at most about 100 bytes of
# memory for each byte of the file.
#
# The list below gives the cost of each part of a certificate. It counts a look-up or an addition as
# one step. Weights are added over their common denominator, so a long denominator makes each
# addition dearer. Each bound scales `width` to that denominator once, so that weighing a set takes
# no multiplication.
#
# - The upper half takes a few passes, with sorting. Beyond that, each edge of a cover costs the
#   size of that edge or of the bag, whichever is smaller, and for `hd` one binary search.
# - An entry of a dilution costs the sizes of the edges that lose their names.
# - `table` takes a few passes.
# - `chordal` takes one pass and no search. For each edge that meets a part of the minor, the
#   smaller of the two is paid for. A weighting costs the degrees of its vertices, and a split costs
#   its set once for each case. A heavy set costs its pairs, and a hint costs the length of the
#   hinted clause. The first test of whether two vertices are adjacent costs the smaller degree.
# - In `blocks`, the minor and the bounds cost the same as in `chordal`. A vertex costs the sizes of
#   its edges, and a block costs the neighbours of its vertices. A bundle finds its joins with one
#   bit mask over the blocks for each common neighbour, and for each vertex of its inside and
#   border. A bag costs its set, and so does a join whose result is not listed. A bag that is not
#   heavy also costs the neighbours of its vertices.
# - `escape` enumerates the moves, of which m edges allow up to m^k on each set. Each set and each
#   move costs up to one pass over the hypergraph. escape.py also pays an advance.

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
