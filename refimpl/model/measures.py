"""Structural measures, each with its witness. Equal edges count separately here, so pass a `simple` hypergraph.

Section numbers are those of the paper.
"""

from collections import Counter
from dataclasses import dataclass

from .derived import Tick, carry_on, union
from .hypergraph import Hypergraph, Vertices


@dataclass(frozen=True)
class Witnessed:
    """A value, with the edges and vertices that attain it."""

    value: int
    edges: tuple[str, ...] = ()
    vertices: Vertices = frozenset()


def rank(hypergraph: Hypergraph) -> Witnessed:
    """The rank (Section 2.1), with a largest edge.

    >>> found = rank(Hypergraph.of({"r": "wx", "s": "xyz"}))
    >>> found.value, found.edges
    (3, ('s',))
    """
    return multi_intersection_width(hypergraph, 1)


def degree(hypergraph: Hypergraph) -> Witnessed:
    """The degree (Sections 1 and 5), with a vertex in the most edges.

    >>> degree(Hypergraph.of({"r": "xy", "s": "yz"}))
    Witnessed(value=2, edges=('r', 's'), vertices=frozenset({'y'}))
    """
    candidates = (Witnessed(len(names), names, frozenset({v})) for v, names in hypergraph.incidence.items())
    return max(candidates, key=lambda candidate: candidate.value, default=Witnessed(0))


def intersection_width(hypergraph: Hypergraph, tick: Tick = carry_on) -> Witnessed:
    """The intersection width (Section 5), with two edges that have the most vertices in common.

    >>> found = intersection_width(Hypergraph.of({"r": "axy", "s": "bxy", "t": "cx"}))
    >>> found.value, found.edges, sorted(found.vertices)
    (2, ('r', 's'), ['x', 'y'])
    """
    return multi_intersection_width(hypergraph, 2, tick)


def multi_intersection_width(hypergraph: Hypergraph, c: int, tick: Tick = carry_on) -> Witnessed:
    """The c-multi-intersection width (Section 5), with `c` edges that have the most vertices in common.

    >>> fan = Hypergraph.of({"r": "axy", "s": "bxy", "t": "cx"})
    >>> [multi_intersection_width(fan, c).value for c in (2, 3, 4)]
    [2, 1, 0]
    """
    names, best = list(hypergraph.edges), Witnessed(0)
    position = {name: i for i, name in enumerate(names)}
    crowded = frozenset(vertex for vertex, holders in hypergraph.incidence.items() if len(holders) >= c)
    stack: list[tuple[tuple[str, ...], Vertices]] = [((name,), hypergraph.edges[name] & crowded) for name in names]
    stack.reverse()
    while stack:
        tick()
        chosen, common = stack.pop()
        if len(common) <= best.value:
            continue
        if len(chosen) == c:
            best = Witnessed(len(common), chosen, common)
            continue
        shared = Counter(position[name] for vertex in common for name in hypergraph.incidence[vertex])
        later = sorted((i for i in shared if i > position[chosen[-1]] and shared[i] > best.value), reverse=True)
        if len(chosen) + len(later) >= c:
            stack += [((*chosen, names[i]), common & hypergraph.edges[names[i]]) for i in later]
    return best


def vc_dimension(hypergraph: Hypergraph, tick: Tick = carry_on) -> Witnessed:
    """The VC dimension (Section 7.2).

    The witness is a largest shattered set, and for each of its subsets an edge that meets it in exactly that subset.

    >>> found = vc_dimension(Hypergraph.of({"both": "xy", "first": "x", "second": "y", "neither": "z"}))
    >>> found.value, sorted(found.vertices)
    (2, ['x', 'y'])
    """
    holders = {vertex: frozenset(names) for vertex, names in hypergraph.incidence.items()}
    best = Witnessed(0)

    def extend(shattered: tuple[str, ...], classes: list[frozenset[str]]) -> None:
        """`classes` sorts the edges by what they hold of the set, and those that hold all of it come first."""
        nonlocal best
        if len(shattered) > best.value:
            best = Witnessed(len(shattered), tuple(map(min, classes)), frozenset(shattered))
        for vertex in sorted(union(hypergraph.edges[name] for name in classes[0])):
            tick()
            if not shattered or vertex > shattered[-1]:
                # To beat the best, each half must bear halving again for every vertex that is still to come.
                least, inside = 2 ** (best.value - len(shattered)), [edges & holders[vertex] for edges in classes]
                if all(least <= len(half) <= len(edges) - least for half, edges in zip(inside, classes, strict=True)):
                    extend((*shattered, vertex), inside + [edges - holders[vertex] for edges in classes])

    extend((), [frozenset(hypergraph.edges)])
    return best


@dataclass(frozen=True)
class EarRemoval:
    """An *ear* is an edge that shares with all the others only what one of them, its parent, holds.

    Removing ears leaves the `core`. It is empty exactly if the hypergraph is acyclic, and then `parents` is a join tree
    on each component.
    """

    parents: dict[str, str]
    core: tuple[str, ...]

    @property
    def acyclic(self) -> bool:
        """Whether every edge could be removed, so that the hypergraph has a join tree."""
        return not self.core


def remove_ears(hypergraph: Hypergraph, tick: Tick = carry_on) -> EarRemoval:
    """The GYO reduction: take away one ear after another until none is left, and note the parent of each.

    It decides acyclicity, which the paper takes as known (Section 1).

    >>> remove_ears(Hypergraph.of({"r": "xy", "s": "yz"})).acyclic
    True
    >>> remove_ears(Hypergraph.of({"r": "xy", "s": "yz", "t": "xz", "ear": "zw"})).core
    ('r', 's', 't')
    """
    edges, parents = dict(hypergraph.edges), {}
    holders = {vertex: dict.fromkeys(names) for vertex, names in hypergraph.incidence.items()}
    pending = list(edges)
    while pending:
        tick()
        if (name := pending.pop()) not in edges:
            continue
        if shared := sorted(vertex for vertex in edges[name] if len(holders[vertex]) > 1):
            others = min((holders[vertex] for vertex in shared), key=len)
            parent = next((other for other in others if other != name and edges[other].issuperset(shared)), None)
            if parent is None:
                continue
            parents[name] = parent
        del edges[name]
        for vertex in shared:
            del holders[vertex][name]
            if len(holders[vertex]) == 1:
                pending += holders[vertex]
    return EarRemoval(parents, tuple(edges))
