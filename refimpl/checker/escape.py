"""The method `escape`: whatever the move, the robber has a listed set to run to."""

from collections.abc import Iterator
from math import ceil

from .model import Broken, Edge, Escape, Hypergraph, Tick, VertexSet

Position = tuple[list[Edge], VertexSet | None]


def check_escape(kind: str, graph: Hypergraph, proof: Escape, tick: Tick) -> None:
    if kind != "hd":
        raise Broken("escape-kind", f"an escape bounds hw only, but the kind is {kind!r}")
    if not proof.sets:
        raise Broken("escape-arena", "there is no first set")
    arena, listed = proof.sets[0] & graph.vertices, frozenset(proof.sets)
    for i, room in enumerate(proof.sets):
        tick()
        if outside := room - arena:
            raise Broken("escape-arena", f"set {i} holds {min(outside)!r}, which is not a vertex within the arena")
        if (count := len(list(graph.components(room)))) != 1:
            raise Broken("escape-connected", f"set {i} has {count} components")
    for i, room in enumerate(proof.sets):
        for move, rest in positions(graph, arena, room, ceil(proof.width) - 1):
            tick()
            if rest is not None and rest not in listed and listed.isdisjoint(graph.components(rest)):
                raise Broken("escape-caught", f"on set {i}, the edges {sorted(move)} leave no component that is listed")


def positions(graph: Hypergraph, arena: VertexSet, room: VertexSet, k: int) -> Iterator[Position]:
    """Choices of edges, each with a rest or None. Every rest that a move on `room` can leave comes once, with a move.

    Only the trace of an edge on the room and its border matters. The edges of a move can be so ordered that each holds
    the least border vertex still open, until none is. Any further edge either takes more of the room or is idle.
    """
    scene = arena & frozenset().union(*(members for members in graph.edges.values() if not members.isdisjoint(room)))
    border = scene - room
    traces = {members & scene: edge for edge, members in graph.edges.items() if not members.isdisjoint(scene)}
    holding = {vertex: [trace for trace in traces if vertex in trace] for vertex in border}
    fewest: dict[VertexSet, int] = {}  # the fewest edges, k at most, with which these vertices have been taken
    stack: list[tuple[list[Edge], VertexSet]] = [([], frozenset())]
    if len(traces) <= k:  # the move that takes everything goes first, since it ends the check
        stack.append((list(traces.values()), scene))
    while stack:
        move, taken = stack.pop()
        is_new_move = taken not in fewest and taken > border  # the whole border and some of the room
        yield move, room - taken if is_new_move else None
        if len(move) < fewest.setdefault(taken, k):
            fewest[taken] = len(move)
            options = holding[min(border - taken)] if border - taken else traces
            stack += [([*move, traces[trace]], taken | trace) for trace in options if not trace <= taken]
