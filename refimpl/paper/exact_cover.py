"""Without a normal form, candidate tree decomposition is NP-complete, even on trees (Section 4)."""

from collections.abc import Collection, Iterable
from itertools import combinations

from ..model.hypergraph import Hypergraph, Vertices
from ..model.measures import remove_ears


def exact_cover_instance(universe: Collection[str], sets: Iterable[Vertices]) -> tuple[Hypergraph, list[Vertices]]:
    """A tree and candidate bags that have a decomposition exactly if some of the sets partition the universe.

    >>> has_candidate_decomposition(*exact_cover_instance("123", [frozenset("12"), frozenset("3")]))
    True
    >>> has_candidate_decomposition(*exact_cover_instance("123", [frozenset("12"), frozenset("23")]))
    False
    """
    edges = {}
    for x in universe:
        edges[f"inner_{x}"] = frozenset({"v", f"v_{x}"})
        edges[f"outer_{x}"] = frozenset({f"v_{x}", f"u_{x}"})
    centre = frozenset(vertex for x in universe for vertex in edges[f"inner_{x}"])
    return Hypergraph(edges), [centre, *(frozenset(v for x in subset for v in edges[f"outer_{x}"]) for subset in sets)]


def has_candidate_decomposition(hypergraph: Hypergraph, bags: Collection[Vertices]) -> bool:
    """By brute force, in any form. Some bags make a tree decomposition if they hold every edge and have a join tree.

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> has_candidate_decomposition(triangle, [frozenset("xyz")])
    True
    >>> has_candidate_decomposition(triangle, list(triangle.edges.values()))
    False
    """
    return any(
        all(any(edge <= bag for bag in chosen) for edge in hypergraph.edges.values())
        and remove_ears(Hypergraph({str(i): bag for i, bag in enumerate(chosen)})).acyclic
        for size in range(1, len(bags) + 1)
        for chosen in combinations(bags, size)
    )
