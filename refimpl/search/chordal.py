"""Finds a chordal supergraph without a heavy clique, or the clauses and steps that show there is none.

The SAT solver proposes which pairs share a bag. Each proposal that has a chordless cycle or a heavy clique earns
clauses against it, until one has neither or no proposal is left.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..covers.base import Spend
from ..model.masks import Graph, Mask, components, everything, first, image, is_clique, maximal, members
from ..model.refutation import Step
from .sat import ProvingSolver
from .triangulation import cardinality_order

Reason = tuple[int, ...] | Mask
"""Why a clause holds: a cycle, or a heavy set."""


@dataclass(frozen=True)
class Contradiction:
    """Variable `i + 1` of the steps is `pairs[i]`, and their first hints are the clauses of `reasons`."""

    pairs: list[tuple[int, int]]
    reasons: list[Reason]
    steps: list[Step]


def settle(graph: Graph, fits: Callable[[Mask], bool], spend: Spend) -> list[Mask] | Contradiction:
    """The bags of a tree decomposition that all fit, or the proof that there is none."""
    if simple := _unfillable_hole(graph, fits, spend):
        return simple
    encoding = _Encoding(graph)
    reasons: list[Reason] = []
    with ProvingSolver(spend) as solver:
        proposal = graph
        while True:
            spend(4 * len(graph))
            objections: list[Reason] = list(_holes(proposal, spend))
            cliques = _cliques(proposal)
            objections += dict.fromkeys(_lighten(graph, clique, fits, spend) for clique in cliques if not fits(clique))
            if not objections:
                return cliques
            for reason in objections:
                clause = encoding.clause(reason)
                if not clause:
                    return Contradiction([], [reason], [])
                spend(4 + len(clause) // 2)
                solver.add(clause)
                reasons.append(reason)
            model = solver.solve()
            if model is None:
                core, steps = solver.refutation()
                return encoding.trimmed([reasons[position] for position in core], steps)
            spend(len(encoding.pairs) // 5)
            proposal = encoding.graph_of(model)


def _unfillable_hole(graph: Graph, fits: Callable[[Mask], bool], spend: Spend) -> Contradiction | None:
    """Below width 2 no bag holds a pair that is not adjacent, so one cycle without a chord is the whole proof."""
    hole = next(_holes(graph, spend), None)
    if hole is None or fits(1 << hole[1] | 1 << hole[-1]):
        return None
    v, a, *path, b = hole
    chords = [(a, b), *((v, p) for p in path)]
    reasons: list[Reason] = [*(1 << x | 1 << y for x, y in chords), hole]
    return Contradiction(chords, reasons, [Step((), tuple(range(len(reasons))))])


class _Encoding:
    """One variable for each pair that is not adjacent, numbered as clauses come to need them."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.pairs: list[tuple[int, int]] = []
        self.variables: list[dict[int, int]] = [{} for _ in graph]

    def variable(self, u: int, v: int) -> int:
        if v not in self.variables[u]:
            self.pairs.append((min(u, v), max(u, v)))
            self.variables[u][v] = self.variables[v][u] = len(self.pairs)
        return self.variables[u][v]

    def clause(self, reason: Reason) -> list[int]:
        graph = self.graph
        if isinstance(reason, int):
            return [-self.variable(u, v) for u in members(reason) for v in members(reason & ~graph[u] & -2 << u)]
        v, a, *path, b = reason
        sides = zip(reason, (*reason[1:], v), strict=True)
        denied = [-self.variable(x, y) for x, y in sides if not graph[x] >> y & 1]
        return [*denied, self.variable(a, b), *(self.variable(v, p) for p in path)]

    def graph_of(self, model: list[int]) -> Graph:
        graph = list(self.graph)
        for variable in model:
            u, v = self.pairs[variable - 1]
            graph[u] |= 1 << v
            graph[v] |= 1 << u
        return graph

    def trimmed(self, reasons: list[Reason], steps: list[Step]) -> Contradiction:
        """The same proof with only the variables that it uses."""
        used = {abs(literal) for reason in reasons for literal in self.clause(reason)}
        used.update(abs(literal) for step in steps for literal in step.clause)
        renamed = {sign * old: sign * new for new, old in enumerate(sorted(used), 1) for sign in (1, -1)}
        return Contradiction(
            [self.pairs[old - 1] for old in sorted(used)],
            reasons,
            [Step(tuple(map(renamed.__getitem__, step.clause)), step.hints) for step in steps],
        )


def _holes(graph: Graph, spend: Spend) -> Iterator[tuple[int, ...]]:
    """Short chordless cycles, at least one if the graph is not chordal."""
    if all(is_clique(graph, earlier) for _, earlier in cardinality_order(graph, everything(graph))):
        return
    for v, around in enumerate(graph):
        spend(3 + len(graph) // 3)
        far = everything(graph) & ~(around | 1 << v)
        for component in components(graph, far):
            border = image(graph, component) & around
            for a in members(border):
                if others := border & ~graph[a] & -2 << a:
                    spend(8)
                    yield (v, *_shortest_path(graph, a, others, component))


def _shortest_path(graph: Graph, start: int, ends: Mask, through: Mask) -> list[int]:
    """A shortest path from one of `ends` to `start` whose inner vertices are in `through`."""
    layers = [1 << start]
    while not (reach := image(graph, layers[-1])) & ends:
        layers.append(reach & through)
        through &= ~reach
    path = [first(reach & ends)]
    for layer in reversed(layers):
        path.append(first(layer & graph[path[-1]]))
    return path


def _cliques(graph: Graph) -> list[Mask]:
    """Some cliques, and all the maximal ones if the graph is chordal."""
    order = cardinality_order(graph, everything(graph))
    return maximal(earlier | 1 << v for v, earlier in order if is_clique(graph, earlier))


def _lighten(graph: Graph, heavy: Mask, fits: Callable[[Mask], bool], spend: Spend) -> Mask:
    """A heavy subset with few pairs that are not adjacent, which makes for a short clause."""
    undecided = members(heavy)
    while undecided:
        spend(2 + len(undecided) // 4)
        vertex = max(undecided, key=lambda v: (heavy & ~graph[v]).bit_count())
        if heavy & ~graph[vertex] == 1 << vertex and not is_clique(graph, heavy):
            break  # the vertices that are left add nothing to the clause
        undecided.remove(vertex)
        if not fits(heavy ^ 1 << vertex):
            heavy ^= 1 << vertex
    return heavy
