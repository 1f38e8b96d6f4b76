"""The engines for hw. One plays the moves that the best GHD suggests. The other plays all, and can prove a loss."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, count, islice
from random import Random

from ..covers.branching import Brancher
from ..model.masks import Mask, members, union
from ..model.refutation import EscapeStrategy
from .best_bounds import BestBounds
from .pieces import Pieces
from .robber_game import Game, Move, Moves
from .triangulation import CliqueTree
from .turns import Meter, luby

SHORTEST_GAME = 10_000
MOVES_PER_AIM = 6


class Marshals:
    """The side that hunts the robber: it chooses the moves of each game, and offers the result as a bound on hw."""

    def __init__(self, bounds: BestBounds, pieces: Pieces, meter: Meter) -> None:
        self.bounds, self.pieces, self.whole, self.meter = bounds, pieces, pieces.whole, meter
        self.covers = Brancher(self.whole.size, self.whole.edges, meter.spend)
        self.holders: list[list[int]] = [[] for _ in range(self.whole.size)]
        for e in {edge: e for e, edge in reversed(list(enumerate(self.whole.edges)))}.values():
            for vertex in members(self.whole.edges[e]):
                self.holders[vertex].append(e)
        self.random = Random(0)

    def play_guided(self) -> None:
        """Seek narrower HDs for ever, in games whose moves follow the best GHD, restarting with varied budgets."""
        won: defaultdict[int, dict[Mask, Move]] = defaultdict(dict)
        for i in count(1):
            tree = self.pieces.tree(self.pieces.joined())
            pass_cost = sum(20 + 2 * bag.bit_count() + self.whole.size // 8 for bag in tree.bags)
            self.meter.spend(pass_cost // 2)
            least, most = int(max(self.pieces.bounds.upper, self.bounds.lower)), self.bounds.goal.floor()
            if i & (i - 1) == 0 or (most > least + 2 and i % 2):
                self.play(self.greedy_moves(self.guide(tree)), {})
            k = self.random.choice([least, most])
            if least > most:
                self.meter.spend(SHORTEST_GAME)
                continue
            with self.meter.attempt((SHORTEST_GAME + 3 * pass_cost) * luby(i)):
                self.play(self.guided_moves(self.guide(tree), k), won[k])

    def play_fully(self) -> None:
        """Play games with all moves for ever, at the width in question or, without one, at the lower bound."""
        while True:
            self.play_all_moves(int(self.bounds.lower if self.bounds.question is None else self.bounds.goal.floor()))

    def play_all_moves(self, k: int) -> None:
        """Decide whether `k` marshals win, and offer the HD or the escape strategy.

        The game is given up if another engine proves first that they lose.
        """
        with self.meter.attempt(wanted=lambda: self.bounds.lower <= k):
            game = Game(self.whole, lambda room, border: self.all_moves(room, border, k), {}, self.meter.spend)
            if arena := game.play():
                sets = tuple(frozenset(self.pieces.instance.names(room)) for room in game.escape(arena))
                self.bounds.offer(EscapeStrategy(Fraction(k + 1), sets))
            else:
                self.bounds.offer(self.pieces.instance.decomposition(game.nodes()))
        self.meter.spend(SHORTEST_GAME)

    def play(self, moves: Moves, won: dict[Mask, Move]) -> None:
        """Play one game with these moves, and offer its HD if it is won. A loss proves nothing, and is dropped."""
        game = Game(self.whole, moves, won, self.meter.spend)
        if game.play() is None:
            self.bounds.offer(self.pieces.instance.decomposition(game.nodes()))

    def guide(self, tree: CliqueTree) -> list[Mask]:
        """The bags from a random root down, most often a large one. Moves aim at the first that meets the room."""
        order = [max(self.random.choices(range(len(tree.bags)), k=2), key=lambda node: tree.bags[node].bit_count())]
        neighbours, seen = tree.neighbours, set(order)
        for node in order:
            order += [other for other in neighbours[node] if other not in seen]
            seen.update(neighbours[node])
        return [tree.bags[node] for node in order]

    def greedy_moves(self, guide: list[Mask]) -> Moves:
        """One move, of any size, that takes the next bag and little else of the room."""

        def moves(room: Mask, border: Mask) -> Iterator[Move]:
            needed, move = border | next(bag for bag in guide if bag & room) & room, []
            while needed:
                move.append(e := self.options(needed, room)[0])
                needed, room = needed & ~self.whole.edges[e], room & ~self.whole.edges[e]
            yield tuple(move)

        return moves

    def guided_moves(self, guide: list[Mask], k: int) -> Moves:
        """A few moves that take the next bag. Failing those, moves that take one vertex of it."""

        def moves(room: Mask, border: Mask) -> Iterator[Move]:
            aim = next(bag for bag in guide if bag & room) & room
            yield from islice(self.coverings(border | aim, room, k, {}), MOVES_PER_AIM)
            for vertex in members(aim) if border else ():
                yield from islice(self.coverings(border | 1 << vertex, room, k, {}), MOVES_PER_AIM)

        return moves

    def all_moves(self, room: Mask, border: Mask, k: int) -> Iterator[Move]:
        """For every part of the room that `k` edges can take, a move that takes it."""
        edges = self.whole.edges
        inner = {edges[e] & room: e for vertex in members(room) for e in self.holders[vertex]}
        self.meter.spend(len(inner))
        seen = {0}
        for covering in self.coverings(border, room, k, {}):
            base = union(edges[e] for e in covering) & room
            for size in range(k - len(covering), -1, -1):
                for extra in combinations(inner, size):
                    self.meter.spend(1)
                    if (taken := base | union(extra)) not in seen:
                        seen.add(taken)
                        yield (*covering, *(inner[trace] for trace in extra))

    def coverings(self, needed: Mask, room: Mask, k: int, visited: dict[tuple[Mask, Mask], int]) -> Iterator[Move]:
        """Covers of `needed` by at most `k` edges, all but those that leave the same room with no fewer edges."""
        if visited.get((needed, room), -1) >= k or self.covers.within(needed, k) is None:
            return
        visited[needed, room] = k
        if not needed:
            yield ()
            return
        for e in self.options(needed, room):
            rest = ~self.whole.edges[e]
            for others in self.coverings(needed & rest, room & rest, k - 1, visited):
                yield (e, *others)

    def options(self, needed: Mask, room: Mask) -> list[int]:
        """The edges at one needed vertex. Those that take much of what is needed, and little else, come first."""
        edges, holders = self.whole.edges, self.holders[self.covers.pivot(needed)]
        self.meter.spend(4 + len(holders))
        spare, noise = room & ~needed, self.random.random
        return sorted(holders, key=lambda e: (edges[e] & spare).bit_count() - (edges[e] & needed).bit_count() + noise())
