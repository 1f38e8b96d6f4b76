"""Small hypergraphs that aim at the corners where solvers go wrong."""

from collections.abc import Callable, Iterator
from itertools import combinations, cycle
from random import Random

Edges = list[list[int]]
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


FAMILIES: dict[str, Callable[[Random], Edges]] = {
    "acyclic": acyclic,
    "fractional": fractional,
    "hw-above-ghw": hw_above_ghw,
    "subedge-that-matters": subedge_that_matters,
    "disconnected": disconnected,
    "nested": nested,
    "random": scattered,
}


def generated(count: int, seed: int) -> Iterator[tuple[str, dict[str, frozenset[str]]]]:
    """Each family in turn, with edges and vertices shuffled."""
    random = Random(seed)
    for i, name in zip(range(1, count + 1), cycle(FAMILIES)):
        edges = FAMILIES[name](random)
        vertices = sorted({vertex for edge in edges for vertex in edge})
        names = {vertex: f"V{j}" for j, vertex in enumerate(random.sample(vertices, len(vertices)), 1)}
        shuffled = enumerate(random.sample(edges, len(edges)), 1)
        yield f"{name} case {i}", {f"E{j}": frozenset(names[vertex] for vertex in edge) for j, edge in shuffled}
