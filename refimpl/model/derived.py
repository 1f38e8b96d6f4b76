"""What the paper derives from a hypergraph: components, and the primal, dual, reduced and closed hypergraphs.

Section numbers are those of the paper.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import count

from .hypergraph import Hypergraph, Vertices

Tick = Callable[[], None]
"""Called for each small step of a long computation. It may raise to abandon it."""


def carry_on() -> None:
    """The `Tick` of a computation that runs to its end."""


def union(sets: Iterable[Vertices]) -> Vertices:
    """The vertices that lie in at least one of the sets."""
    return Vertices().union(*sets)


def neighbourhood(hypergraph: Hypergraph, vertices: Iterable[str]) -> Vertices:
    """The union of the edges that meet the vertices."""
    return union(hypergraph.edges[name] for name in {name for v in vertices for name in hypergraph.incidence[v]})


def components(hypergraph: Hypergraph, vertices: Iterable[str]) -> Iterator[Vertices]:
    """The maximal connected sets among the vertices. The paper's [S]-components (Section 2.1) are those of V - S.

    >>> path = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz"})
    >>> [sorted(component) for component in components(path, set(path.vertices) - {"x"})]
    [['w'], ['y', 'z']]
    """
    rest = set(vertices)
    for start in sorted(rest):
        if start in rest:
            layers = [frozenset({start})]
            while layers[-1]:
                rest -= layers[-1]
                layers.append(neighbourhood(hypergraph, layers[-1]) & rest)
            yield union(layers)


def primal_edges(hypergraph: Hypergraph) -> Iterator[tuple[str, str]]:
    """The edges of the primal graph (Section 2.1): each pair of vertices that share an edge, once.

    >>> list(primal_edges(Hypergraph.of({"r": "wxy", "s": "yz"})))
    [('w', 'x'), ('w', 'y'), ('x', 'y'), ('y', 'z')]
    """
    for u in hypergraph.vertices:
        yield from ((u, v) for v in sorted(neighbourhood(hypergraph, [u])) if u < v)


def dual(hypergraph: Hypergraph) -> Hypergraph:
    """The dual hypergraph (Section 2.1). Edges and vertices change places, and keep their names.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> {name: sorted(edge) for name, edge in dual(path).edges.items()}
    {'x': ['r'], 'y': ['r', 's'], 'z': ['s']}
    """
    return Hypergraph({vertex: frozenset(holders) for vertex, holders in hypergraph.incidence.items()})


def simple(hypergraph: Hypergraph) -> Hypergraph:
    """A hypergraph in the paper's sense (Section 2.1): no edge is empty, and of equal edges only the first is kept.

    >>> list(simple(Hypergraph.of({"r": "xy", "again": "yx", "empty": "", "s": "yz"})).edges)
    ['r', 's']
    """
    names: dict[Vertices, str] = {}
    for name, edge in hypergraph.edges.items():
        names.setdefault(edge, name)
    return Hypergraph({name: edge for edge, name in names.items() if edge})


def reduced(hypergraph: Hypergraph) -> Hypergraph:
    """The reduced hypergraph (Section 6.2): the simple one, with only the first of each class of twins.

    It has the same three widths.

    >>> reduced(Hypergraph.of({"r": "abx", "s": "xyz"})).vertices  # b is a twin of a, and z of y
    ('a', 'x', 'y')
    """
    kept = {twins[0] for twins in hypergraph.twins}
    return simple(Hypergraph({name: edge & kept for name, edge in hypergraph.edges.items()}))


def intersections(hypergraph: Hypergraph, most: int, tick: Tick = carry_on) -> Iterator[Vertices]:
    """Each intersection of at most `most` edges that is not empty, once.

    With p for `most`, a union of at most q of these is a (q, p)-set (Section 5).

    >>> fan = Hypergraph.of({"r": "axy", "s": "bxy", "t": "cx"})
    >>> ["".join(sorted(common)) for common in intersections(fan, 2)]
    ['axy', 'bxy', 'cx', 'xy', 'x']
    """
    level = list(simple(hypergraph).edges.values())
    seen = set(level)
    yield from level
    for _ in range(most - 1):
        level, last = [], level
        for common in last:
            for name in sorted({name for vertex in common for name in hypergraph.incidence[vertex]}):
                tick()
                if (smaller := common & hypergraph.edges[name]) not in seen:
                    seen.add(smaller)
                    level.append(smaller)
                    yield smaller


def closure(hypergraph: Hypergraph, tick: Tick = carry_on) -> Hypergraph:
    """The closure under intersection of edges, H^∩ (Section 6.1).

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> {name: sorted(edge) for name, edge in closure(path).edges.items()}
    {'r': ['x', 'y'], 's': ['y', 'z'], 'sub1': ['y']}
    """
    return _extended(hypergraph, intersections(hypergraph, len(hypergraph.edges), tick))


def with_singletons(hypergraph: Hypergraph) -> Hypergraph:
    """The hypergraph with every edge of one vertex, H^1 (Section 6.3).

    >>> [sorted(edge) for edge in with_singletons(Hypergraph.of({"r": "xy"})).edges.values()]
    [['x', 'y'], ['x'], ['y']]
    """
    return _extended(hypergraph, (frozenset({vertex}) for vertex in hypergraph.vertices))


def _extended(hypergraph: Hypergraph, subedges: Iterable[Vertices]) -> Hypergraph:
    present = set(hypergraph.edges.values())
    names = (name for number in count(1) if (name := f"sub{number}") not in hypergraph.edges)
    return Hypergraph({**hypergraph.edges, **{next(names): edge for edge in subedges if edge not in present}})
