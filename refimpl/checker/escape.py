"""The method `escape`: whatever the move, the robber has a listed set to run to."""

# The first set is the arena, and k is the largest integer below `width`. A move on a set is a
# choice of at most k edges that together hold its whole border in the arena, and at least one of
# its own vertices. What they do not hold of the set is the rest.

from collections.abc import Iterator, Sequence, Set
from math import ceil, comb

from .certificate import Escape
from .hypergraph import Edge, Hypergraph, VertexSet
from .kinds import KINDS
from .verdict import Broken
from .work import KEEP, STEP

Sets = Set[VertexSet]
Move = tuple[list[Edge], VertexSet]  # its edges, and the rest that they leave


def check_escape(kind: str, graph: Hypergraph, proof: Escape) -> None:
    """Check the sets, and then every move on each. A set is the robber's component."""
    escape_kind(kind)
    for i in range(max(len(proof.sets), 1)):  # at least once, since a first set must exist
        escape_arena(i, proof.sets, graph)
        escape_connected(i, proof.sets[i], graph)
    k = max(ceil(proof.width) - 1, 0)
    traces = graph.traces(proof.sets[0])
    arena = Hypergraph({edge: trace for trace, edge in traces.items()}, graph.work)
    # An estimate of the moves on the arena is counted ahead, so that a hopeless check ends at once.
    # Of the choices of at most k edges, it takes the size that has the most: k, or half of the
    # edges if that is less. The cap of 64 keeps `comb` itself fast, and then gives over 10^37.
    # The advance is 256 units for each such choice, or for each subset of the arena if those are
    # fewer. The moves are then paid for again as they are made. So a hopeless escape is undecided
    # even if an early move would have shown it to be invalid.
    choices = comb(len(traces), min(k, len(traces) // 2, 64))
    graph.work.spend(4 * KEEP * min(choices, 2 ** len(arena.vertices)))
    listed = frozenset(proof.sets)
    for i, component in enumerate(proof.sets):
        escape_caught(i, component, arena, k, listed)


def escape_kind(kind: str) -> None:
    """The kind is `hd`."""
    if not KINDS[kind].special_condition:
        raise Broken("escape-kind", f"an escape bounds hw only, but the kind is {kind!r}")


def escape_arena(i: int, sets: Sequence[VertexSet], graph: Hypergraph) -> None:
    """There is a first set, and every set is a subset of it and of the hypergraph's vertices."""
    if not sets:
        raise Broken("escape-arena", "there is no first set")
    outside = (sets[i] - sets[0]) | (sets[i] - graph.vertices)
    if outside:
        message = f"set {i} holds {min(outside)!r}, which is not a vertex within the arena"
        raise Broken("escape-arena", message)


def escape_connected(i: int, component: VertexSet, graph: Hypergraph) -> None:
    """Every set is connected, and so not empty: it has exactly one component."""
    count = len(graph.components(component))
    if count != 1:
        raise Broken("escape-connected", f"set {i} has {count} components")


def escape_caught(i: int, component: VertexSet, arena: Hypergraph, k: int, sets: Sets) -> None:
    """For every set and every move on it, some component of the rest is one of `sets`."""
    for edges, rest in moves(arena, component, k):
        # A rest that is one of `sets` is connected, so it is its own component.
        if rest not in sets and sets.isdisjoint(arena.components(rest)):
            message = f"on set {i}, the edges {sorted(edges)} leave no component that is listed"
            raise Broken("escape-caught", message)


def moves(arena: Hypergraph, component: VertexSet, k: int) -> Iterator[Move]:
    """Each rest that a move can leave of the component, with the edges of one such move."""
    # Only the trace of an edge on the component and its border matters. The edges of a move can be
    # so ordered that each holds the least border vertex still open, until none is. Any further edge
    # either takes more of the component or is idle.
    work = arena.work
    scene = arena.held_by(work.union(*[arena.holders[v] for v in component]))
    border, traces = scene - component, arena.traces(scene)
    work.spend(sum([len(v) + len(traces) for v in border]))
    holding = {v: [trace for trace in traces if v in trace] for v in sorted(border)}
    fewest: dict[VertexSet, int] = {}  # the fewest edges, k at most, that have taken these vertices
    stack: list[tuple[list[Edge], VertexSet]] = [([], frozenset())]  # edges, and what they take
    while stack:
        edges, taken = stack.pop()
        if taken not in fewest and taken > border:  # the whole border, and some of the component
            work.spend(len(component))
            yield edges, component - taken
        fewest.setdefault(taken, k)
        # Go on if another edge is allowed, and these vertices were never taken with as few.
        if len(edges) < fewest[taken]:
            fewest[taken] = len(edges)
            # The traces that hold the first open border vertex, or all of them if none is open.
            options = next((holding[v] for v in holding if v not in taken), traces)
            work.spend(len(scene) + sum([KEEP + STEP * (len(taken) + len(t)) for t in options]))
            stack += [([*edges, traces[trace]], taken | trace) for trace in options]
