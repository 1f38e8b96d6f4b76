"""The game behind hw: marshals occupy edges, and a robber flees to ever smaller components of what is left.

A win for the marshals is an HD. A loss against all moves is an escape strategy. `reference/game.py` is the plain
form of this, and gives the sources.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from ..covers.interface import Cover, Spend
from ..model.masks import Mask, components, image, union
from .minor import Minor

Move = tuple[int, ...]
"""The indices of edges that hold a component's border and at least one of its vertices."""

Moves = Callable[[Mask, Mask], Iterable[Move]]
"""The moves to try, given a component and its border."""


class Game:
    """`won` gives a winning move for each component that has one. Games with as many marshals may share it."""

    def __init__(self, whole: Minor, moves: Moves, won: dict[Mask, Move], spend: Spend) -> None:
        self.whole, self.moves, self.won, self.spend = whole, moves, won, spend
        self.arenas = list(components(whole.graph, union(whole.edges)))
        # For each lost component, the lost components that answer its moves.
        self.lost: dict[Mask, dict[Mask, None]] = {}

    def play(self) -> Mask | None:
        """A component of the hypergraph on which all the moves tried lose, or None if there is none."""
        for arena in self.arenas:
            stack = [] if arena in self.won else [self._decide(arena)]
            while stack:
                if (component := next(stack[-1], None)) is None:
                    stack.pop()
                else:
                    stack.append(self._decide(component))
            if arena in self.lost:
                return arena
        return None

    def is_won(self) -> bool:
        """Play, and say whether the marshals have won."""
        return self.play() is None

    def _decide(self, component: Mask) -> Iterator[Mask]:
        """Enter a component as won or lost. Yields each smaller component that must be decided first."""
        answers: dict[Mask, None] = {}
        for move in self.moves(component, self._border(component)):
            left = self._left_by(component, move)
            for smaller in sorted(left, key=lambda r: (r not in answers, r not in self.lost, -r.bit_count())):
                if smaller not in self.won and smaller not in self.lost:
                    yield smaller
                if smaller in self.lost:
                    answers[smaller] = None
                    break
            else:
                self.won.setdefault(component, move)
                return
        self.lost[component] = answers

    def _border(self, component: Mask) -> Mask:
        return image(self.whole.graph, component) & ~component

    def _taken(self, move: Move) -> Mask:
        return union(self.whole.edges[e] for e in move)

    def _left_by(self, component: Mask, move: Move) -> list[Mask]:
        self.spend(8 + component.bit_count() // 3)
        return list(components(self.whole.graph, component & ~self._taken(move)))

    def nodes(self) -> list[tuple[int | None, Mask, Cover]]:
        """After a win: the parent, bag and cover of each node of the HD. Further components hang from the root."""
        nodes: list[tuple[int | None, Mask, Cover]] = []
        stack = [(arena, 0) for arena in reversed(self.arenas)]
        while stack:
            component, parent = stack.pop()
            move = self.won[component]
            stack += [(smaller, len(nodes)) for smaller in reversed(self._left_by(component, move))]
            bag = self._border(component) | component & self._taken(move)
            nodes.append((parent if nodes else None, bag, dict.fromkeys(move, Fraction(1))))
        return nodes

    def escape(self, arena: Mask) -> list[Mask]:
        """After a loss: the arena, and the components to which the robber may come to flee."""
        reached, seen = [arena], {arena}
        for component in reached:
            reached += [answer for answer in self.lost[component] if answer not in seen]
            seen.update(self.lost[component])
        return reached
