"""Small minors that keep much of the width. If one has no decomposition within a limit, it is quick to refute.

The choice of pairs follows Bodlaender, Koster and Wolle, "Contraction and treewidth lower bounds" (2006).
"""

from collections.abc import Sequence
from random import Random

from ..covers.interface import Spend
from ..model.masks import components, everything, first, graph_of, image, mask_of, members
from .minor import Minor

Pair = tuple[int, int]


class Contractions:
    """Implements `Shrinking`. A step merges two adjacent vertices.

    The vertex with the fewest neighbours goes first, into the neighbour with which it shares the fewest others. In a
    sparse atom that is often a hub, and a vertex in so many edges is too cheap to cover. So with `avoid_hubs`, edges
    are counted in place of neighbours, and they count against the vertex that is merged into as well.
    """

    def __init__(self, atom: Minor, random: Random, spend: Spend, avoid_hubs: bool = False) -> None:
        self.atom, self._spend = atom, spend
        self.steps: list[Pair] = []
        graph, holders = list(atom.graph), [0] * atom.size
        for e, edge in enumerate(atom.edges):
            for vertex in members(edge):
                holders[vertex] |= 1 << e

        def loss(vertex: int, into: int) -> float:
            shared = (graph[vertex] & graph[into]).bit_count()
            if avoid_hubs:
                return shared + (holders[vertex] | holders[into]).bit_count() + random.random()
            return shared + graph[into].bit_count() / 10 + random.random() / 2

        groups = {vertex: 1 << vertex for vertex in range(atom.size)}
        noise = {vertex: 1.5 * random.random() for vertex in groups}
        counted = holders if avoid_hubs else graph
        scores = {vertex: counted[vertex].bit_count() + noise[vertex] for vertex in groups}
        while groups:
            del scores[vertex := min(scores, key=scores.__getitem__)]
            group, around = groups.pop(vertex), graph[vertex]
            spend(8 + len(groups) // 16 + 2 * around.bit_count())
            if around:
                into = min(members(around), key=lambda v: loss(vertex, v))
                end = random.choice(members(image(atom.graph, group) & groups[into]))
                self.steps.append((end, first(atom.graph[end] & group)))
                groups[into] |= group
                holders[into] |= holders[vertex]
                for other in members(around):
                    graph[other] ^= 1 << vertex
                    graph[other] |= around ^ 1 << into if other == into else 1 << into
                    scores[other] = counted[other].bit_count() + noise[other]

    def minor(self, steps: Sequence[Pair]) -> Minor:
        """The atom with each of these pairs merged."""
        self._spend(self.atom.size + len(self.atom.edges))
        forest = graph_of(self.atom.size, map(mask_of, steps))
        return self.atom.quotient(list(components(forest, everything(forest))))
