"""The proof that a cyclic hypergraph has a width above 1, in a few passes over it.

A hypergraph is cyclic if it has a clique that lies in no edge, or a cycle without a chord. One of them shows at the
first vertex where the search for a join tree fails. That cycles and cliques are all that can go wrong is from Beeri,
Fagin, Maier and Yannakakis, "On the desirability of acyclic database schemes" (1983).
"""

from collections import deque
from fractions import Fraction
from math import ceil

from ..model.derived import Tick, neighbourhood
from ..model.hypergraph import Hypergraph
from ..model.kinds import TRAITS, Kind
from ..model.refutation import ChordalRefutation, Cycle, Heavy, Step, Weights
from ..resources.gc_pause import uncollected
from .acyclic import ONE, cardinality_order


@uncollected()
def refute_width_1(hypergraph: Hypergraph, kind: Kind, tick: Tick) -> ChordalRefutation | None:
    """A lower bound above 1, or None if the hypergraph is acyclic."""
    order = cardinality_order(hypergraph)
    tick()
    if not (around := _first_failure(hypergraph, order)):
        return None
    tick()
    *others, last = clique = _in_no_edge(hypergraph, around)
    if neighbourhood(hypergraph, [last]).issuperset(others):
        return _of_clique(hypergraph, kind, clique)
    *path, end = _way_round(hypergraph, around[0], last)
    return _of_hole(around[0], last, path, end)


def _first_failure(hypergraph: Hypergraph, order: list[str]) -> list[str]:
    """The first vertex that has an earlier neighbour outside its first edge, and then all its earlier neighbours."""
    place: dict[str, int] = {}
    placed: dict[str, list[str]] = {name: [] for name in order}
    for name in order:
        edge, agreeing = hypergraph.edges[name], set()
        for vertex in sorted(vertex for vertex in edge if vertex not in place):
            for other in hypergraph.incidence[vertex]:
                if other not in agreeing and not edge.issuperset(placed[other]):
                    earlier = place.keys() & neighbourhood(hypergraph, [vertex])
                    return [vertex, *sorted(earlier, key=place.__getitem__)]
                agreeing.add(other)
                placed[other].append(vertex)
            place[vertex] = len(place)
    return []


def _in_no_edge(hypergraph: Hypergraph, vertices: list[str]) -> list[str]:
    """Few of the vertices, from the first on, such that an edge holds all but the last of them and none holds all."""
    chosen, holders = vertices[:1], set(hypergraph.incidence[vertices[0]])
    for vertex in vertices[1:]:
        if len(fewer := holders.intersection(hypergraph.incidence[vertex])) < len(holders):
            chosen.append(vertex)
            holders = fewer
    return chosen


def _way_round(hypergraph: Hypergraph, vertex: str, start: str) -> list[str]:
    """A shortest path, without `start`, to a neighbour of `vertex` that `start` lacks. It passes no other neighbour."""
    near = neighbourhood(hypergraph, [vertex])
    ends = near - neighbourhood(hypergraph, [start])
    source, queue, used = {start: start}, deque([start]), set()
    while (current := queue.popleft()) not in ends:
        for name in hypergraph.incidence[current]:
            if name not in used:
                used.add(name)
                fresh = sorted(v for v in hypergraph.edges[name] if v not in source and (v in ends or v not in near))
                source |= dict.fromkeys(fresh, current)
                queue += fresh
    path = [current]
    while source[path[-1]] != start:
        path.append(source[path[-1]])
    return path[::-1]


def _of_clique(hypergraph: Hypergraph, kind: Kind, clique: list[str]) -> ChordalRefutation:
    """Each vertex weighs as much as the edge that holds the most of them allows."""
    vertices = frozenset(clique)
    share = Fraction(1, max(len(edge & vertices) for edge in hypergraph.edges.values()))
    cost = share * len(clique)
    return ChordalRefutation(
        width=cost if TRAITS[kind].is_fractional else Fraction(ceil(cost)),
        minor=tuple((vertex,) for vertex in clique),
        bounds=(Weights(dict.fromkeys(clique, share)),),
        pairs=(),
        clauses=(Heavy(vertices, 0),),
        steps=(),
    )


def _of_hole(vertex: str, start: str, path: list[str], end: str) -> ChordalRefutation:
    """With the path merged into one vertex, the cycle has four. Either chord would cost 2."""
    chords = ((start, end), (vertex, path[0]))
    heavy = (Heavy(frozenset(chord), i) for i, chord in enumerate(chords))
    return ChordalRefutation(
        width=Fraction(2),
        minor=((vertex,), (start,), tuple(path), (end,)),
        bounds=tuple(Weights(dict.fromkeys(chord, ONE)) for chord in chords),
        pairs=chords,
        clauses=(*heavy, Cycle((vertex, start, path[0], end))),
        steps=(Step((), (0, 1, 2)),),
    )
