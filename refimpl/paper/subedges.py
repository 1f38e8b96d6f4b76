"""The sets Sub of Section 5.

In a bag-maximal GHD of width `k`, each edge of a cover meets its bag in one of these subedges.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..model.derived import Tick, intersections
from ..model.hypergraph import Hypergraph, Vertices
from .budget import UNLIMITED, Budget
from .families import Unions


def bip_subedges(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> list[Vertices]:
    """The edges, and every subset of what an edge shares with `k` others.

    >>> hypergraph = Hypergraph.of({"r": "wxy", "s": "yz"})
    >>> sorted("".join(sorted(subedge)) for subedge in bip_subedges(hypergraph, k=1))
    ['wxy', 'y', 'yz']
    """
    tick, found = budget.counter("subedges"), list(hypergraph.edges.values())
    for name, edge in hypergraph.edges.items():
        others = sorted({other for vertex in edge for other in hypergraph.incidence[vertex]} - {name})
        found += _subsets(Unions([edge & hypergraph.edges[other] for other in others], k, tick=tick), tick)
    return _distinct(found)


def coarse_subedges(hypergraph: Hypergraph, k: int, i: int, budget: Budget = UNLIMITED) -> list[Vertices]:
    """The edges, and all their subsets of at most k·i vertices, where `i` is the intersection width.

    >>> hypergraph = Hypergraph.of({"r": "wxy", "s": "yz"})
    >>> sorted("".join(sorted(subedge)) for subedge in coarse_subedges(hypergraph, k=1, i=1))
    ['w', 'wxy', 'x', 'y', 'yz', 'z']
    """
    tick, found = budget.counter("subedges"), list(hypergraph.edges.values())
    for edge in hypergraph.edges.values():
        for size in range(1, min(k * i, len(edge)) + 1):
            for subset in combinations(sorted(edge), size):
                tick()
                found.append(frozenset(subset))
    return _distinct(found)


def bmip_subedges(hypergraph: Hypergraph, k: int, c: int, budget: Budget = UNLIMITED) -> list[Vertices]:
    """Inside an edge: a (k^(c-1), c)-set together with k^c subsets of intersections of `c` edges.

    This is Sub in the proof of the lemma on the candidate bags for GHDs (Section 5).

    >>> fan = Hypergraph.of({"r": "axy", "s": "bxy", "t": "cx"})
    >>> sorted("".join(sorted(subedge)) for subedge in bmip_subedges(fan, k=1, c=3))
    ['axy', 'bxy', 'cx', 'x', 'xy']
    """
    tick, found = budget.counter("subedges"), []
    c = min(c, len(hypergraph.edges) + 1)  # a larger one changes nothing
    inside: dict[str, list[Vertices]] = {name: [] for name in hypergraph.edges}
    crowded = set()
    for common in intersections(hypergraph, c, tick):
        budget.tick()
        fewest = min((hypergraph.incidence[vertex] for vertex in common), key=len)
        holders = [name for name in fewest if common <= hypergraph.edges[name]]
        for name in holders:
            inside[name].append(common)
        if len(holders) >= c:
            crowded.add(common)
    for terms in inside.values():
        small = list(_subsets(Unions([term for term in terms if term in crowded], k**c, tick=tick), tick))
        for large in Unions(terms, k ** (c - 1), tick=tick):
            for subset in small:
                tick()
                found.append(large | subset)
    return _distinct(found)


def _subsets(sets: Iterable[Vertices], tick: Tick) -> Iterator[Vertices]:
    """Each subset of any of the sets, once."""
    seen: set[Vertices] = set()
    for largest in sets:
        stack = [largest]
        while stack:
            tick()
            if (subset := stack.pop()) not in seen:
                seen.add(subset)
                yield subset
                stack += [subset - {vertex} for vertex in sorted(subset)]


def _distinct(subedges: Iterable[Vertices]) -> list[Vertices]:
    return [subedge for subedge in dict.fromkeys(subedges) if subedge]
