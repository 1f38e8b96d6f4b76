"""The upper half. A rule is passed over only where an earlier violation has left it without meaning."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from .model import Decomposition, Hypergraph, Node, Tick, Vertex, Violation, numerators, shown

Tree = Mapping[int, Node]  # by id
Tops = Mapping[Vertex, int]  # only the entries of vertex_tops that are right


def upper_violations(kind: str, graph: Hypergraph, upper: Decomposition, tick: Tick) -> list[Violation]:
    tree = {node.id: node for node in upper.nodes}
    tops = {v: t for v, t in upper.vertex_tops.items() if v in graph.vertices and t in tree and v in tree[t].bag}
    tree_faults = list(tree_violations(upper.nodes, tree))
    found = [*tree_faults, *name_violations(graph, upper)]
    if len(tree) == len(upper.nodes):
        found += placement_violations(graph, upper, tree, tops)
    scattered = set()
    for node in () if tree_faults else upper.nodes:
        for v in sorted(node.bag if node.parent is None else node.bag - tree[node.parent].bag):
            if v in tops and tops[v] != node.id:
                scattered.add(v)
                cause = f"cut off from its top, node {tops[v]}"
                found.append(Violation("connectedness", f"node {node.id} holds {v!r}, {cause}", node.id, v))
    for node in upper.nodes:
        tick()
        if kind != "td":
            found += cover_violations(kind, graph, node, upper.width)
        elif len(node.bag) - 1 > upper.width:
            cause = f"has {len(node.bag)} vertices, too many for the width {upper.width}"
            found.append(Violation("bag-size", f"node {node.id} {cause}", node.id))
    if kind == "hd" and not tree_faults:
        found += special_violations(graph, tree, {v: top for v, top in tops.items() if v not in scattered})
    return found


def preorder(tree: Tree) -> list[Node]:
    """The nodes that lie neither on nor below a cycle, each directly followed by its descendants."""
    children: dict[int | None, list[Node]] = {}
    for node in tree.values():
        children.setdefault(node.parent if node.parent in tree else None, []).append(node)
    order, stack = [], children.get(None, [])
    while stack:
        order.append(node := stack.pop())
        stack += children.get(node.id, [])
    return order


def tree_violations(nodes: tuple[Node, ...], tree: Tree) -> Iterator[Violation]:
    for shared in Counter(node.id for node in nodes) - Counter(tree.keys()):
        yield Violation("node-id", f"several nodes have the id {shared}")
    if len(roots := [node.id for node in nodes if node.parent is None]) != 1:
        yield Violation("tree-root", f"the nodes {roots} all lack a parent" if roots else "no node is the root")
    for node in nodes:
        if node.parent is not None and node.parent not in tree:
            yield Violation("tree-parent", f"node {node.id} has the parent {node.parent}, which is not a node")
    if roots and len(tree) == len(nodes):
        for lost in sorted(tree.keys() - {node.id for node in preorder(tree)}):
            yield Violation("tree-cycle", f"following parents from node {lost} runs into a cycle")


def name_violations(graph: Hypergraph, upper: Decomposition) -> Iterator[Violation]:
    for node in upper.nodes:
        for vertex in sorted(node.bag - graph.vertices):
            yield Violation("unknown-vertex", f"node {node.id} holds {vertex!r}, which is no vertex", node.id, vertex)
        for edge in sorted(set(node.cover).difference(graph.edges)):
            yield Violation("unknown-edge", f"node {node.id} uses {edge!r}, which is no edge", node.id, edge=edge)
    for vertex in sorted(upper.vertex_tops.keys() - graph.vertices):
        yield Violation("unknown-vertex", f"vertex_tops lists {vertex!r}, which is not a vertex")
    for edge in sorted(upper.edge_homes.keys() - graph.edges.keys()):
        yield Violation("unknown-edge", f"edge_homes lists {edge!r}, which is not an edge")


def placement_violations(graph: Hypergraph, upper: Decomposition, tree: Tree, tops: Tops) -> Iterator[Violation]:
    for edge, members in graph.edges.items():
        if (home := upper.edge_homes.get(edge)) is None or home not in tree:
            yield Violation("edge-home", f"edge {edge!r} has no node as its home: edge_homes gives {home}")
        elif missing := members - tree[home].bag:
            message = f"node {home}, the home of edge {edge!r}, lacks vertex {min(missing)!r}"
            yield Violation("edge-home", message, home, min(missing), edge)
    for v in sorted(graph.vertices.difference(tops)):
        cause = f"is not held by its top, node {upper.vertex_tops[v]}" if v in upper.vertex_tops else "has no top"
        yield Violation("vertex-top", f"vertex {v!r} {cause}", vertex=v)


def cover_violations(kind: str, graph: Hypergraph, node: Node, width: Fraction) -> Iterator[Violation]:
    weights, unit = numerators(node.cover)
    covered: dict[Vertex, Fraction | int] = dict.fromkeys(node.bag & graph.vertices, 0)
    for edge, weight in weights.items():
        if not 0 <= weight <= unit:
            message = f"node {node.id} gives edge {edge!r} {node.cover[edge]}, outside 0 to 1"
            yield Violation("weight-range", message, node.id, edge=edge)
        if kind != "fhd" and weight % unit:
            message = f"node {node.id} gives edge {edge!r} the fraction {node.cover[edge]}"
            yield Violation("weight-integral", message, node.id, edge=edge)
        for vertex in node.bag & graph.edges.get(edge, frozenset()):
            covered[vertex] += weight
    if all(edge in graph.edges and weight >= 0 for edge, weight in weights.items()):
        for v in sorted(v for v, total in covered.items() if total < unit):
            message = f"node {node.id} covers vertex {v!r} only to {shown(covered[v], unit)}"
            yield Violation("bag-cover", message, node.id, v)
    if (total := Fraction(sum(weights.values()), unit)) > width and all(w <= unit for w in weights.values()):
        message = f"the weights of node {node.id} sum to {shown(total)}, more than the width {width}"
        yield Violation("width", message, node.id)


def special_violations(graph: Hypergraph, tree: Tree, tops: Tops) -> Iterator[Violation]:
    """In preorder, the nodes strictly below a node are those after its `place`, up to and including its `last`."""
    order = preorder(tree)
    place = {node.id: i for i, node in enumerate(order)}
    last = dict(place)
    for node in reversed(order):
        if node.parent is not None:
            last[node.parent] = max(last[node.parent], last[node.id])
    rows = {edge: sorted((place[tops[v]], v) for v in members if v in tops) for edge, members in graph.edges.items()}
    for node in tree.values():
        for edge, weight in node.cover.items():
            row = rows.get(edge, [])
            after = bisect_right(row, place[node.id], key=lambda entry: entry[0])
            if weight > 0 and after < len(row) and row[after][0] <= last[node.id]:
                top, vertex = row[after]  # the name is cut short, since every node may quote it
                cause = f"whose vertex {vertex[:200]!r} has its top below, at node {order[top].id}"
                yield Violation(
                    "special-condition", f"node {node.id} uses edge {edge!r}, {cause}", node.id, vertex, edge
                )
