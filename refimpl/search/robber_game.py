"""The game behind hw: marshals occupy edges, and a robber flees to ever smaller *rooms*, connected sets of vertices.

A win for the marshals is an HD. A loss against all moves is an escape strategy.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from ..covers.interface import Cover, Spend
from ..model.masks import Mask, components, image, union
from .minor import Minor

Move = tuple[int, ...]
"""The indices of edges that hold a room's border and at least one of its vertices."""

Moves = Callable[[Mask, Mask], Iterable[Move]]
"""The moves to try, given a room and its border."""


class Game:
    """`won` gives a winning move for each room that has one. Games with the same number of marshals may share it."""

    def __init__(self, whole: Minor, moves: Moves, won: dict[Mask, Move], spend: Spend) -> None:
        self.whole, self.moves, self.won, self.spend = whole, moves, won, spend
        self.arenas = list(components(whole.graph, union(whole.edges)))
        self.lost: dict[Mask, dict[Mask, None]] = {}  # for each lost room, the lost rooms that answer its moves

    def play(self) -> Mask | None:
        """A component of the hypergraph on which all the moves tried lose, or None if there is none."""
        for arena in self.arenas:
            stack = [] if arena in self.won else [self._decide(arena)]
            while stack:
                if (room := next(stack[-1], None)) is None:
                    stack.pop()
                else:
                    stack.append(self._decide(room))
            if arena in self.lost:
                return arena
        return None

    def _decide(self, room: Mask) -> Iterator[Mask]:
        """Enter a room as won or lost. Yields each smaller room that must be decided first."""
        answers: dict[Mask, None] = {}
        for move in self.moves(room, self._border(room)):
            rooms = self._rooms(room, move)
            for smaller in sorted(rooms, key=lambda r: (r not in answers, r not in self.lost, -r.bit_count())):
                if smaller not in self.won and smaller not in self.lost:
                    yield smaller
                if smaller in self.lost:
                    answers[smaller] = None
                    break
            else:
                self.won.setdefault(room, move)
                return
        self.lost[room] = answers

    def _border(self, room: Mask) -> Mask:
        return image(self.whole.graph, room) & ~room

    def _taken(self, move: Move) -> Mask:
        return union(self.whole.edges[e] for e in move)

    def _rooms(self, room: Mask, move: Move) -> list[Mask]:
        self.spend(8 + room.bit_count() // 3)
        return list(components(self.whole.graph, room & ~self._taken(move)))

    def nodes(self) -> list[tuple[int | None, Mask, Cover]]:
        """After a win: the parent, bag and cover of each node of the HD. Further components hang from the root."""
        nodes: list[tuple[int | None, Mask, Cover]] = []
        stack = [(arena, 0) for arena in reversed(self.arenas)]
        while stack:
            room, parent = stack.pop()
            move = self.won[room]
            stack += [(smaller, len(nodes)) for smaller in reversed(self._rooms(room, move))]
            bag = self._border(room) | room & self._taken(move)
            nodes.append((parent if nodes else None, bag, dict.fromkeys(move, Fraction(1))))
        return nodes

    def escape(self, arena: Mask) -> list[Mask]:
        """After a loss: the arena, and the rooms to which the robber may come to flee."""
        rooms, seen = [arena], {arena}
        for room in rooms:
            rooms += [answer for answer in self.lost[room] if answer not in seen]
            seen.update(self.lost[room])
        return rooms
