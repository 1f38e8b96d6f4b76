"""Families of candidate bags (Section 4). They are asked only for the members that could serve one block."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from ..model.derived import Tick, carry_on
from ..model.hypergraph import Vertices


class Family(Protocol):
    """What `candidate_decomposition` needs to know about its candidate bags."""

    @property
    def trimmed(self) -> bool:
        """Whether a member may be cut down to the vertices that its block needs. That never makes a bag costlier."""

    def between(self, low: Vertices, high: Vertices) -> Iterator[Vertices]:
        """Each member that includes `low` and lies inside `high`, or can be trimmed to, once."""


class Listed:
    """Exactly the given bags.

    >>> family = Listed(map(frozenset, ["wx", "xy", "yz"]))
    >>> [sorted(bag) for bag in family.between(frozenset("x"), frozenset("xyz"))]
    [['x', 'y']]
    """

    trimmed = False

    def __init__(self, bags: Iterable[Vertices]) -> None:
        self.bags = list(dict.fromkeys(bags))

    def between(self, low: Vertices, high: Vertices) -> Iterator[Vertices]:
        """Each bag that includes `low` and lies inside `high`, in the given order."""
        return (bag for bag in self.bags if low <= bag <= high)


@dataclass
class Unions:
    """The unions of at most `q` pieces that fit. The subsets of a set that fits must fit too.

    If the pieces are the edges, these are the paper's q-sets (Section 5). `cut_short` turns true once a listing has
    ended because of `q`. Until then, every listing that ran to its end was the same as for any larger `q`.

    >>> ["".join(sorted(union)) for union in Unions([frozenset("wx"), frozenset("xy"), frozenset("z")], q=2)]
    ['', 'wx', 'xy', 'z', 'wxy', 'wxz', 'xyz']
    """

    pieces: list[Vertices]
    q: int
    fits: Callable[[Vertices], bool] = lambda _: True
    tick: Tick = carry_on
    trimmed: bool = False
    cut_short: bool = False

    def __iter__(self) -> Iterator[Vertices]:
        return self.between(Vertices(), Vertices().union(*self.pieces))

    def between(self, low: Vertices, high: Vertices) -> Iterator[Vertices]:
        """Each union that includes `low` and lies inside `high`, once. Those of fewer pieces come first."""
        usable = (piece & high for piece in self.pieces if self.trimmed or piece <= high)
        pieces = sorted(dict.fromkeys(usable), key=len, reverse=True)
        holders: dict[str, list[Vertices]] = {vertex: [] for vertex in low}
        for piece in pieces:
            for vertex in piece & low:
                holders[vertex].append(piece)
        seen = {Vertices()}

        def one_more(level: list[Vertices]) -> Iterator[Vertices]:
            """While a union lacks a vertex of `low`, only the pieces with that vertex need to be tried."""
            for union in level:
                for piece in holders[min(missing)] if (missing := low - union) else pieces:
                    self.tick()
                    if (larger := union | piece) not in seen:
                        seen.add(larger)
                        if self.fits(larger):
                            yield larger

        level, terms = [Vertices()], 0
        if not low:
            yield Vertices()
        while level and terms < self.q:
            last, level, terms = level, [], terms + 1
            for union in one_more(last):
                level.append(union)
                if low <= union:
                    yield union
        self.cut_short = self.cut_short or any(one_more(level))
