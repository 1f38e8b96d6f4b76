"""Makes a rooted tree of a file's arcs, and finds a root at which a GHD is an HD."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from ....formats.decompositions.claims import Arc, Claim
from ....model.decomposition import Decomposition, Node
from ....model.hypergraph import Hypergraph
from ....model.partition import Partition
from ....model.placement import Placement
from ..report import Violation


def orient(claim: Claim, directed: bool) -> tuple[Decomposition, list[Violation]]:
    """The root is the first node that no arc points to. An arc that would close a cycle is left out, and reported."""
    faults, arcs, parents = [], [], dict[int, int]()
    joined = Partition[int]()
    for arc in claim.arcs:
        if not joined.join(arc.parent, arc.child):
            message = f"the edge from node {arc.parent} to node {arc.child} closes a cycle in the tree"
            faults.append(Violation("tree-cycle", message, arc.child, line=arc.line))
            continue
        arcs.append(arc)
        if parents.setdefault(arc.child, arc.parent) != arc.parent and directed:
            message = f"node {arc.child} has the parents {parents[arc.child]} and {arc.parent}"
            faults.append(
                Violation("tree-direction", f"{message}, but an HD's edges point down", arc.child, line=arc.line)
            )
    nodes = claim.nodes or (Node(1, None, frozenset(), {}),)
    return _hung(nodes, arcs, (node.id for node in nodes if node.id not in parents)), faults


def _hung(nodes: Sequence[Node], arcs: Iterable[Arc], roots: Iterable[int]) -> Decomposition:
    """Each part of a forest hangs from the first of the roots that it has."""
    neighbours: dict[int, list[int]] = {node.id: [] for node in nodes}
    for u, w, _ in arcs:
        neighbours[u].append(w)
        neighbours[w].append(u)
    parents: dict[int, int | None] = {}
    for root in roots:
        reached = [] if root in parents else [root]
        parents.setdefault(root, None)
        for u in reached:
            for w in neighbours[u]:
                if w not in parents:
                    parents[w] = u
                    reached.append(w)
    return Decomposition(tuple(Node(node.id, parents[node.id], node.bag, node.cover) for node in nodes))


def better_root(hypergraph: Hypergraph, ghd: Decomposition) -> Decomposition | None:
    """If a node uses an edge that its bag does not hold, the root must be on the side where that edge lies.

    In preorder a subtree is a range, so each such demand rules out one range, or all but one.
    """
    order = (placement := Placement(ghd.walk())).nodes
    place, end = {node.id: i for i, node in enumerate(order)}, list(range(1, len(order) + 1))
    children: list[list[int]] = [[] for _ in order]
    for i, node in enumerate(order):
        if node.parent is not None:
            children[place[node.parent]].append(i)
    for i in reversed(range(len(order))):
        end[i] = end[children[i][-1]] if children[i] else end[i]
    homes = {name: placement.home(edge) for name, edge in hypergraph.edges.items()}
    changes = [0] * (len(order) + 1)
    for i, node in enumerate(order):
        for home in {homes[e] for e, share in node.cover.items() if share and not hypergraph.edges[e] <= node.bag}:
            ranges = [(i, end[i])]
            if i < home < end[i]:
                child = children[i][bisect_right(children[i], home) - 1]
                ranges = [(0, child), (end[child], len(order))]
            for start, stop in ranges:
                changes[start] += 1
                changes[stop] -= 1
    root = next((node.id for node, objections in zip(order, accumulate(changes), strict=False) if not objections), None)
    arcs = (Arc(node.parent, node.id, None) for node in order if node.parent is not None)
    return None if root is None else _hung(ghd.nodes, arcs, [root])
