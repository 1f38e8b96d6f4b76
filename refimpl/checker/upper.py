"""The upper half. A rule is passed over only where an earlier violation has left it without meaning."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from .limits import Spend, length
from .model import Decomposition, Hypergraph, Node, Vertex, Violation, numerators, shown

Tops = Mapping[Vertex, int]  # only the entries of vertex_tops that are right, as indices of nodes


class Tree:
    """The nodes, known by their index in the array. `order` lacks those that lie on or below a cycle."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self.nodes = nodes
        self.indices = {hex(node.id): i for i, node in enumerate(nodes)}
        self.parents = [self.find(node.parent) for node in nodes]
        stack: list[int] = []
        children: list[list[int]] = [[] for _ in nodes]
        for i, parent in enumerate(self.parents):
            (stack if parent is None else children[parent]).append(i)
        self.order: list[int] = []  # each node is directly followed by its descendants
        while stack:
            self.order.append(i := stack.pop())
            stack += children[i]

    def find(self, node_id: int | None) -> int | None:
        return None if node_id is None else self.indices.get(hex(node_id))


def upper_violations(kind: str, graph: Hypergraph, upper: Decomposition, spend: Spend) -> list[Violation]:
    found = []

    def report(violations: Iterable[Violation]) -> None:
        for violation in violations:
            spend(4 * len(violation.message))  # many messages can quote one long number
            found.append(violation)

    tree = Tree(upper.nodes)
    claimed = ((v, tree.find(top)) for v, top in upper.vertex_tops.items() if v in graph.vertices)
    tops = {v: i for v, i in claimed if i is not None and v in upper.nodes[i].bag}
    report(tree_violations(tree))
    is_tree = not found
    report(name_violations(graph, upper))
    if len(tree.indices) == len(upper.nodes):
        report(placement_violations(graph, upper, tree, tops))
    if is_tree:
        report(connectedness_violations(tree, tops))
    scattered = {violation.vertex for violation in found if violation.rule == "connectedness"}
    for node in upper.nodes:
        if kind == "td":
            spend(0)
            report(size_violations(node, upper.width))
        else:
            weights, unit = numerators(node.cover, spend)
            overlap = sum([min(len(node.bag), len(graph.edges.get(edge, ()))) for edge in weights])
            spend((4 * overlap + len(node.bag) * length(unit)) * length(unit))
            report(cover_violations(kind, graph, node, weights, unit, upper.width))
    if kind == "hd" and is_tree:
        report(special_violations(graph, tree, {v: top for v, top in tops.items() if v not in scattered}))
    return found


def tree_violations(tree: Tree) -> Iterator[Violation]:
    for shared, count in Counter([str(node.id) for node in tree.nodes]).items():
        if count > 1:
            yield Violation("node-id", f"several nodes have the id {shared}")
    if len(roots := [node.id for node in tree.nodes if node.parent is None]) != 1:
        yield Violation("tree-root", f"the nodes {roots} all lack a parent" if roots else "no node is the root")
    for i, node in enumerate(tree.nodes):
        if tree.parents[i] is None and node.parent is not None:
            yield Violation("tree-parent", f"node {node.id} has the parent {node.parent}, which is not a node")
    if roots and len(tree.indices) == len(tree.nodes):
        for i in sorted(set(range(len(tree.nodes))).difference(tree.order)):
            yield Violation("tree-cycle", f"following parents from node {tree.nodes[i].id} runs into a cycle")


def name_violations(graph: Hypergraph, upper: Decomposition) -> Iterator[Violation]:
    edges = set(graph.edges)
    for node in upper.nodes:
        for vertex in sorted(node.bag - graph.vertices):
            yield Violation("unknown-vertex", f"node {node.id} holds {vertex!r}, which is no vertex", node.id, vertex)
        for edge in sorted(set(node.cover) - edges):
            yield Violation("unknown-edge", f"node {node.id} uses {edge!r}, which is no edge", node.id, edge=edge)
    for vertex in sorted(set(upper.vertex_tops) - graph.vertices):
        yield Violation("unknown-vertex", f"vertex_tops lists {vertex!r}, which is not a vertex")
    for edge in sorted(set(upper.edge_homes) - edges):
        yield Violation("unknown-edge", f"edge_homes lists {edge!r}, which is not an edge")


def placement_violations(graph: Hypergraph, upper: Decomposition, tree: Tree, tops: Tops) -> Iterator[Violation]:
    for edge, members in graph.edges.items():
        if (i := tree.find(home := upper.edge_homes.get(edge))) is None:
            yield Violation("edge-home", f"edge {edge!r} has no node as its home: edge_homes gives {home}")
        elif missing := members - tree.nodes[i].bag:
            message = f"node {home}, the home of edge {edge!r}, lacks vertex {min(missing)!r}"
            yield Violation("edge-home", message, home, min(missing), edge)
    for v in sorted(graph.vertices.difference(tops)):
        cause = f"is not held by its top, node {upper.vertex_tops[v]}" if v in upper.vertex_tops else "has no top"
        yield Violation("vertex-top", f"vertex {v!r} {cause}", vertex=v)


def connectedness_violations(tree: Tree, tops: Tops) -> Iterator[Violation]:
    for i, parent in enumerate(tree.parents):
        node = tree.nodes[i]
        for v in sorted(node.bag if parent is None else node.bag - tree.nodes[parent].bag):
            if tops.get(v, i) != i:
                cause = f"cut off from its top, node {tree.nodes[tops[v]].id}"
                yield Violation("connectedness", f"node {node.id} holds {v!r}, {cause}", node.id, v)


def size_violations(node: Node, width: Fraction) -> Iterator[Violation]:
    if len(node.bag) - 1 > width:
        cause = f"has {len(node.bag)} vertices, too many for the width {width}"
        yield Violation("bag-size", f"node {node.id} {cause}", node.id)


def cover_violations(
    kind: str, graph: Hypergraph, node: Node, weights: Mapping[str, int], unit: int, width: Fraction
) -> Iterator[Violation]:
    """The node's cover is `weights`, divided by `unit`."""
    for edge, weight in weights.items():
        if not 0 <= weight <= unit:
            message = f"node {node.id} gives edge {edge!r} {node.cover[edge]}, outside 0 to 1"
            yield Violation("weight-range", message, node.id, edge=edge)
        if kind != "fhd" and weight % unit:
            message = f"node {node.id} gives edge {edge!r} the fraction {node.cover[edge]}"
            yield Violation("weight-integral", message, node.id, edge=edge)
    if all(edge in graph.edges and weight >= 0 for edge, weight in weights.items()):
        covered = dict.fromkeys(node.bag & graph.vertices, 0)
        for edge, weight in weights.items():
            share = min(weight, unit)  # keeps the sums short
            for vertex in node.bag & graph.edges[edge]:
                covered[vertex] += share
        for v in sorted([v for v, total in covered.items() if total < unit]):
            message = f"node {node.id} covers vertex {v!r} only to {shown(covered[v], unit)}"
            yield Violation("bag-cover", message, node.id, v)
    total = sum(weights.values())
    if total * width.denominator > width.numerator * unit and all(weight <= unit for weight in weights.values()):
        message = f"the weights of node {node.id} sum to {shown(total, unit)}, more than the width {width}"
        yield Violation("width", message, node.id)


def special_violations(graph: Hypergraph, tree: Tree, tops: Tops) -> Iterator[Violation]:
    """In `tree.order`, the nodes strictly below a node are those after its `place`, up to and including its `last`."""
    place = sorted(range(len(tree.order)), key=tree.order.__getitem__)
    last = place.copy()
    for i in reversed(tree.order):
        if (parent := tree.parents[i]) is not None:
            last[parent] = max(last[parent], last[i])
    rows = {edge: sorted([(place[tops[v]], v) for v in members if v in tops]) for edge, members in graph.edges.items()}
    for i, node in enumerate(tree.nodes):
        for edge, weight in node.cover.items():
            row = rows.get(edge, [])
            after = bisect_left(row, (place[i] + 1,))
            if after < len(row) and row[after][0] <= last[i] and weight > 0:
                vertex = row[after][1]  # the name is cut short, since every node may quote it
                cause = f"whose vertex {vertex[:200]!r} has its top below, at node {tree.nodes[tops[vertex]].id}"
                message = f"node {node.id} uses edge {edge!r}, {cause}"
                yield Violation("special-condition", message, node.id, vertex, edge)
