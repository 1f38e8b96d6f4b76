"""Small hypergraphs that aim at the corners where solvers go wrong, and middling ones for the faults that are rare."""

from collections.abc import Callable, Iterator
from itertools import combinations, cycle, pairwise
from random import Random

Edges = list[list[int]]
MIDDLING = "middling"
H0 = [[1, 2], [2, 3, 9], [3, 4, 10], [4, 5], [5, 6, 9], [6, 7, 10], [7, 8, 9], [1, 8, 10]]
"""The paper's hypergraph with hw 3 and ghw 2. The subedge 3, 9 brings hw down to 2."""


def scattered(random: Random) -> Edges:
    """Random edges of two to four vertices each, drawn from a pool of five to ten."""
    size, rank = random.randint(5, 10), random.randint(2, 4)
    return [random.sample(range(size), random.randint(2, rank)) for _ in range(random.randint(size - 1, size + 5))]


def hw_above_ghw(random: Random) -> Edges:
    """H_0, perhaps with vertices of their own in some edges, or with a tail."""
    edges = [edge + [20 + i] * (random.random() < 0.2) for i, edge in enumerate(H0)]
    return edges + [[random.randint(1, 10), 40]] * random.randrange(2)


def subedge_that_matters(random: Random) -> Edges:
    """H_0 or a variant of it, with the subedge that brings hw down to 2. A solver must not drop that edge."""
    return [*hw_above_ghw(random), [3, 9]]


def nested(random: Random) -> Edges:
    """Subedges, among them repeated edges and ones of a single vertex."""
    edges = scattered(random)
    return edges + [random.sample(edge, random.randint(1, len(edge))) for edge in random.choices(edges, k=4)]


def fractional(random: Random) -> Edges:
    """An odd clique, the Fano plane, or the paper's long edge with its spokes."""
    n = random.randint(3, 6)
    clique = [list(pair) for pair in combinations(range(random.choice([3, 5, 7])), 2)]
    fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    return random.choice([clique, fano, [list(range(1, n + 1)), *([0, i] for i in range(1, n + 1))]])


def acyclic(random: Random) -> Edges:
    """A hypergraph of width 1, in which each further edge is part of an earlier one with one new vertex."""
    edges = [[0, 1, 2]]
    for fresh in range(3, random.randint(3, 10)):
        parent = random.choice(edges)
        edges.append([*random.sample(parent, random.randint(1, len(parent))), fresh])
    return edges


def disconnected(random: Random) -> Edges:
    """Two or three hypergraphs of other families, side by side with no vertex in common."""
    parts = random.choices([scattered, fractional, acyclic], k=random.randint(2, 3))
    return [[100 * i + vertex for vertex in edge] for i, part in enumerate(parts) for edge in part(random)]


def reducible_at_its_widest(random: Random) -> Edges:
    """A clique that hangs on a cheaper cycle, perhaps with one of its edges divided.

    The rules for simplicial and almost simplicial vertices remove the costliest bag, whose cost must not be forgotten.
    """
    size, length = random.randint(5, 7), random.randint(4, 6)
    clique = [list(pair) for pair in combinations(range(size), 2)]
    if random.randrange(2):
        clique[-1:] = [[size - 2, 30], [30, size - 1]]
    ring = [*range(random.randint(1, 2)), *range(10, 10 + length)]
    return clique + [list(pair) for pair in pairwise([*ring, ring[0]]) if list(pair) != [0, 1]]


def reducible_to_nothing(random: Random) -> Edges:
    """A chordal graph, which is cyclic as a hypergraph although the rule for simplicial vertices removes all of it."""
    cliques = [list(range(random.randint(3, 5)))]
    for fresh in range(10, random.randint(11, 15)):
        parent = random.choice(cliques)
        cliques.append([*random.sample(parent, random.randint(1, len(parent) - 1)), fresh])
    return [list(pair) for pair in sorted({pair for clique in cliques for pair in combinations(sorted(clique), 2)})]


def one_edge(random: Random) -> Edges:
    """Nothing is left of it to search."""
    return [list(range(random.randint(2, 5)))]


def middling(random: Random) -> Edges:
    """Random edges of two to four vertices, once or twice as many as the 14 to 20 vertices. Pruning matters here."""
    size = random.randint(14, 20)
    return [random.sample(range(size), random.randint(2, 4)) for _ in range(random.randint(size, 2 * size))]


FAMILIES: dict[str, Callable[[Random], Edges]] = {
    "acyclic": acyclic,
    "fractional": fractional,
    "hw-above-ghw": hw_above_ghw,
    "subedge-that-matters": subedge_that_matters,
    "disconnected": disconnected,
    "nested": nested,
    "random": scattered,
    "reducible-at-its-widest": reducible_at_its_widest,
    "reducible-to-nothing": reducible_to_nothing,
    "one-edge": one_edge,
    MIDDLING: middling,
}

ROUND = [*FAMILIES, *[MIDDLING] * 19]
DEFAULT_CASES = 10 * len(ROUND)
"""That makes 200 middling cases. A fault that shows on 3% of those then escapes one audit in 400."""


def generated(count: int, seed: int) -> Iterator[tuple[str, dict[str, frozenset[str]]]]:
    """The families of a round in turn, with edges and vertices shuffled."""
    random = Random(seed)
    for i, name in zip(range(1, count + 1), cycle(ROUND)):
        edges = FAMILIES[name](random)
        vertices = sorted({vertex for edge in edges for vertex in edge})
        names = {vertex: f"V{j}" for j, vertex in enumerate(random.sample(vertices, len(vertices)), 1)}
        shuffled = enumerate(random.sample(edges, len(edges)), 1)
        yield f"{name} case {i}", {f"E{j}": frozenset(names[vertex] for vertex in edge) for j, edge in shuffled}
