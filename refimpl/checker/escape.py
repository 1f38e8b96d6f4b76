"""The method `escape`: whatever the move, the robber has a listed set to run to."""

from math import ceil, comb

from .limits import KEEP, STEP, Spend
from .model import Broken, Edge, Escape, Hypergraph, VertexSet


def check_escape(kind: str, graph: Hypergraph, proof: Escape, spend: Spend) -> None:
    if kind != "hd":
        raise Broken("escape-kind", f"an escape bounds hw only, but the kind is {kind!r}")
    if not proof.sets:
        raise Broken("escape-arena", "there is no first set")
    arena, listed, k = proof.sets[0] & graph.vertices, frozenset(proof.sets), max(ceil(proof.width) - 1, 0)
    for i, room in enumerate(proof.sets):
        if outside := room - arena:
            raise Broken("escape-arena", f"set {i} holds {min(outside)!r}, which is not a vertex within the arena")
        spend(graph.sweep(room))
        if (count := len(list(graph.components(room)))) != 1:
            raise Broken("escape-connected", f"set {i} has {count} components")
    traces = {members & arena: edge for edge, members in graph.edges.items() if not members.isdisjoint(arena)}
    graph = Hypergraph({edge: trace for trace, edge in traces.items()})
    # No set has more rests than the arena. An estimate of those is paid ahead, so that a hopeless check ends at once.
    rests = min(comb(len(traces), min(k, len(traces) // 2, 64)), 2 ** len(arena))
    spend(rests * 4 * KEEP)
    for i, room in enumerate(proof.sets):
        if move := catching_move(graph, room, k, listed, spend):
            raise Broken("escape-caught", f"on set {i}, the edges {sorted(move)} leave no component that is listed")


def catching_move(graph: Hypergraph, room: VertexSet, k: int, listed: frozenset[VertexSet], spend: Spend) -> list[Edge]:
    """The edges of a move on `room` that leaves no listed component, or none. `graph` is the arena.

    Only the trace of an edge on the room and its border matters. The edges of a move can be so ordered that each holds
    the least border vertex still open, until none is. Any further edge either takes more of the room or is idle.
    """
    scene = frozenset().union(*(members for members in graph.edges.values() if not members.isdisjoint(room)))
    border, sweep = scene - room, graph.sweep(room)
    traces = {members & scene: edge for edge, members in graph.edges.items() if not members.isdisjoint(scene)}
    spend(graph.sweep(graph.vertices) + sum(len(vertex) + len(traces) for vertex in border))
    holding = {vertex: [trace for trace in traces if vertex in trace] for vertex in sorted(border)}
    fewest: dict[VertexSet, int] = {}  # the fewest edges, k at most, with which these vertices have been taken
    stack: list[tuple[list[Edge], VertexSet]] = [([], frozenset())]
    while stack:
        move, taken = stack.pop()
        if taken not in fewest and taken > border:  # a new move: it takes the whole border and some of the room
            spend(sweep)
            if (rest := room - taken) not in listed and listed.isdisjoint(graph.components(rest)):
                return move
        if len(move) < fewest.setdefault(taken, k):
            fewest[taken] = len(move)
            options = next((holding[vertex] for vertex in holding if vertex not in taken), traces)
            spend(len(scene) + sum([KEEP + STEP * (len(taken) + len(trace)) for trace in options]))
            stack += [([*move, traces[trace]], taken | trace) for trace in options]
    return []
