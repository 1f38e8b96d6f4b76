"""The moves to try in the game of `robber_game.py`: a few that follow a tree decomposition, or all of them."""

from collections.abc import Iterator
from itertools import combinations, islice
from random import Random

from ..covers.branching import Brancher
from ..covers.interface import Spend
from ..model.masks import Mask, members, union
from . import schedule
from .minor import Minor
from .robber_game import Move, Moves
from .triangulation import CliqueTree


class Marshals:
    """The side that hunts the robber on one hypergraph."""

    def __init__(self, minor: Minor, spend: Spend) -> None:
        self.minor, self.spend = minor, spend
        self.covers = Brancher(minor.size, minor.edges, spend)
        self.holders: list[list[int]] = [[] for _ in range(minor.size)]
        for e in {edge: e for e, edge in reversed(list(enumerate(minor.edges)))}.values():
            for vertex in members(minor.edges[e]):
                self.holders[vertex].append(e)
        self.random = Random(0)

    def guide(self, tree: CliqueTree) -> list[Mask]:
        """The bags from a random root down, most often a large one. Moves aim at the first that meets the component."""
        order = [max(self.random.choices(range(len(tree.bags)), k=2), key=lambda node: tree.bags[node].bit_count())]
        neighbours, seen = tree.neighbours, set(order)
        for node in order:
            order += [other for other in neighbours[node] if other not in seen]
            seen.update(neighbours[node])
        return [tree.bags[node] for node in order]

    def greedy_moves(self, guide: list[Mask]) -> Moves:
        """One move, of any size, that takes the next bag and little else of the component."""

        def moves(component: Mask, border: Mask) -> Iterator[Move]:
            needed, move = border | next(bag for bag in guide if bag & component) & component, []
            while needed:
                move.append(e := self.options(needed, component)[0])
                needed, component = needed & ~self.minor.edges[e], component & ~self.minor.edges[e]
            yield tuple(move)

        return moves

    def guided_moves(self, guide: list[Mask], k: int) -> Moves:
        """A few moves that take the next bag. Failing those, moves that take one vertex of it."""

        def moves(component: Mask, border: Mask) -> Iterator[Move]:
            aim = next(bag for bag in guide if bag & component) & component
            yield from islice(self.coverings(border | aim, component, k, {}), schedule.MOVES_PER_AIM)
            for vertex in members(aim) if border else ():
                yield from islice(self.coverings(border | 1 << vertex, component, k, {}), schedule.MOVES_PER_AIM)

        return moves

    def all_moves(self, component: Mask, border: Mask, k: int) -> Iterator[Move]:
        """For every part of the component that `k` edges can take, a move that takes it."""
        edges = self.minor.edges
        inner = {edges[e] & component: e for vertex in members(component) for e in self.holders[vertex]}
        self.spend(len(inner))
        seen = {0}
        for covering in self.coverings(border, component, k, {}):
            base = union(edges[e] for e in covering) & component
            for size in range(k - len(covering), -1, -1):
                for extra in combinations(inner, size):
                    self.spend(1)
                    if (taken := base | union(extra)) not in seen:
                        seen.add(taken)
                        yield (*covering, *(inner[trace] for trace in extra))

    def coverings(self, needed: Mask, component: Mask, k: int, visited: dict[tuple[Mask, Mask], int]) -> Iterator[Move]:
        """Covers of `needed` by at most `k` edges, all but those that leave the same component with no fewer edges."""
        if visited.get((needed, component), -1) >= k or self.covers.within(needed, k) is None:
            return
        visited[needed, component] = k
        if not needed:
            yield ()
            return
        for e in self.options(needed, component):
            rest = ~self.minor.edges[e]
            for others in self.coverings(needed & rest, component & rest, k - 1, visited):
                yield (e, *others)

    def options(self, needed: Mask, component: Mask) -> list[int]:
        """The edges at one needed vertex. Those that take much of what is needed, and little else, come first."""
        edges, holders = self.minor.edges, self.holders[self.covers.pivot(needed)]
        self.spend(4 + len(holders))
        spare, noise = component & ~needed, self.random.random
        return sorted(holders, key=lambda e: (edges[e] & spare).bit_count() - (edges[e] & needed).bit_count() + noise())
