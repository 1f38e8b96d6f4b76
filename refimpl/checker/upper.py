"""The upper half. Each rule yields all its violations."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import assert_never

from .certificate import Decomposition, Node
from .hypergraph import Edge, Hypergraph, Vertex
from .kinds import KINDS, Cost
from .verdict import Violation
from .weighting import Weighting, shown

Violations = Iterator[Violation]


class Tree:
    def __init__(self, nodes: Sequence[Node]) -> None:
        self.nodes = nodes
        self.by_id = {hex(node.id): node for node in nodes}
        self.parents = {node: self.find(node.parent) for node in nodes}
        self.roots = [node.id for node in nodes if node.parent is None]
        children: dict[Node | None, list[Node]] = {node: [] for node in (None, *nodes)}
        for node, parent in self.parents.items():
            children[parent].append(node)
        # Walk down from the nodes that have no parent, and give each node the next place. Those
        # strictly below a node then have the places after its own and before its end. The walk
        # misses exactly the nodes that lie on a cycle or below one.
        self.places: dict[Node, int] = {}
        self.ends: dict[Node, int] = {}
        stack = children[None]
        while stack:
            node = stack.pop()
            if node not in self.places:
                self.places[node] = len(self.places)
                stack += [node, *children[node]]  # come back to it after those below
            else:
                self.ends[node] = len(self.places)

    def find(self, wanted: int | None) -> Node | None:
        """The node with this id, if there is one."""
        return None if wanted is None else self.by_id.get(hex(wanted))


def upper_violations(kind: str, graph: Hypergraph, upper: Decomposition) -> list[Violation]:
    """Apply the rules. One is passed over only where an earlier violation leaves it no meaning.

    >>> from refimpl.checker import Work, shapes
    >>> graph = Hypergraph({"r": frozenset("x")}, Work(None, lambda: None))
    >>> empty = shapes.Fields({"width": "1", "nodes": [], "edge_homes": {}, "vertex_tops": {}}, ())
    >>> [violation.rule for violation in upper_violations("ghd", graph, Decomposition(empty))]
    ['tree-root', 'edge-home', 'vertex-top']
    """
    collected = graph.work.collected
    tree = Tree(upper.nodes)
    has_distinct_ids = len(tree.by_id) == len(tree.nodes)
    # `tops` keeps the entries of `vertex_tops` that give a vertex a node whose bag holds it.
    given = {v: tree.find(top) for v, top in upper.vertex_tops.items() if v in graph.vertices}
    tops = {v: top for v, top in given.items() if top and v in top.bag}
    found = collected(node_id(tree), tree_root(tree), tree_parent(tree))
    if tree.roots and has_distinct_ids:
        found += collected(tree_cycle(tree))
    is_tree = not found
    for node in (*upper.nodes, None):  # None stands for `vertex_tops` and `edge_homes`
        found += collected(unknown_vertex(graph, upper, node), unknown_edge(graph, upper, node))
    if has_distinct_ids:
        found += collected(edge_home(graph, upper, tree), vertex_top(graph, upper, tops))
    if is_tree:
        found += collected(connectedness(tree, tops))
    for node in upper.nodes:
        match cost := KINDS[kind].cost:
            case Cost.SIZE:
                found += collected(bag_size(node, upper.width))
            case Cost.INTEGRAL | Cost.FRACTIONAL:
                found += collected(cover_violations(kind, graph, node, upper.width))
            case _:
                assert_never(cost)
    if KINDS[kind].special_condition and is_tree:
        # A vertex whose nodes are not connected has no top to speak of.
        scattered = {violation.vertex for violation in found if violation.rule == "connectedness"}
        tops = {vertex: top for vertex, top in tops.items() if vertex not in scattered}
        found += collected(special_condition(graph, tree, tops))
    return found


def cover_violations(kind: str, graph: Hypergraph, node: Node, claimed: Fraction) -> Violations:
    """Apply the rules on weights to one node."""
    cover = Weighting(node.cover, graph.work)
    for edge in node.cover:
        yield from weight_range(node, cover, edge)
        yield from weight_integral(kind, node, edge)
    # An unknown edge or a weight out of range has been reported, and may be why the rest fails.
    if all(edge in graph.edges and weight >= 0 for edge, weight in cover.scaled.items()):
        yield from bag_cover(graph, node, cover)
    if all(weight <= cover.unit for weight in cover.scaled.values()):
        yield from width(node, cover, claimed)


def node_id(tree: Tree) -> Violations:
    """No two nodes have the same id."""
    for shared, count in Counter([str(node.id) for node in tree.nodes]).items():
        if count > 1:
            yield Violation("node-id", f"several nodes have the id {shared}")


def tree_root(tree: Tree) -> Violations:
    """Exactly one node, the root, has the parent `null`."""
    if len(tree.roots) != 1:
        several = f"the nodes {tree.roots} all lack a parent"
        yield Violation("tree-root", several if tree.roots else "no node is the root")


def tree_parent(tree: Tree) -> Violations:
    """Every other parent is the id of a node."""
    for node, parent in tree.parents.items():
        if node.parent is not None and not parent:
            message = f"node {node.id} has the parent {node.parent}, which is not a node"
            yield Violation("tree-parent", message)


def tree_cycle(tree: Tree) -> Violations:
    """Following parents from any node leads to the root, not into a cycle."""
    # A node has no place exactly if its parents run into a cycle. If they end at a second root or
    # at an id that no node has, `tree_root` or `tree_parent` reports that.
    for node in tree.nodes:
        if node not in tree.places:
            message = f"following parents from node {node.id} runs into a cycle"
            yield Violation("tree-cycle", message)


def unknown_vertex(graph: Hypergraph, upper: Decomposition, node: Node | None) -> Violations:
    """Every name in a bag, and every key of `vertex_tops` (without a node), is a vertex."""
    names = node.bag if node else frozenset(upper.vertex_tops)
    for name in sorted(names - graph.vertices):
        if node:
            message = f"node {node.id} holds {name!r}, which is no vertex"
            yield Violation("unknown-vertex", message, node.id, name)
        else:
            yield Violation("unknown-vertex", f"vertex_tops lists {name!r}, which is not a vertex")


def unknown_edge(graph: Hypergraph, upper: Decomposition, node: Node | None) -> Violations:
    """Every key of a cover, and every key of `edge_homes` (without a node), is an edge."""
    names = node.cover if node else upper.edge_homes
    for name in sorted([name for name in names if name not in graph.edges]):
        if node:
            message = f"node {node.id} uses {name!r}, which is no edge"
            yield Violation("unknown-edge", message, node.id, edge=name)
        else:
            yield Violation("unknown-edge", f"edge_homes lists {name!r}, which is not an edge")


def edge_home(graph: Hypergraph, upper: Decomposition, tree: Tree) -> Violations:
    """For every edge, `edge_homes` gives a node whose bag holds all of its vertices."""
    for edge, members in graph.edges.items():
        given = upper.edge_homes.get(edge)
        home = tree.find(given)
        if not home:
            message = f"edge {edge!r} has no node as its home: edge_homes gives {given}"
            yield Violation("edge-home", message)
        elif not members <= home.bag:
            vertex = min(members - home.bag)
            message = f"node {home.id}, the home of edge {edge!r}, lacks vertex {vertex!r}"
            yield Violation("edge-home", message, home.id, vertex, edge)


def vertex_top(graph: Hypergraph, upper: Decomposition, tops: dict[Vertex, Node]) -> Violations:
    """For every vertex, `vertex_tops` gives a node, its top, whose bag holds it."""
    for vertex in sorted(graph.vertices.difference(tops)):
        given = upper.vertex_tops.get(vertex)
        cause = "no top" if given is None else f"the top {given}, which is not a node that holds it"
        yield Violation("vertex-top", f"vertex {vertex!r} has {cause}", vertex=vertex)


def connectedness(tree: Tree, tops: dict[Vertex, Node]) -> Violations:
    """Every node that holds a vertex and is not its top has a parent that holds it."""
    for node, parent in tree.parents.items():
        not_in_parent = node.bag - parent.bag if parent else node.bag
        for v in sorted(not_in_parent):
            if v in tops and tops[v] is not node:
                message = f"node {node.id} holds {v!r}, cut off from its top, node {tops[v].id}"
                yield Violation("connectedness", message, node.id, v)


def bag_size(node: Node, claimed: Fraction) -> Violations:
    """No bag has more than `width` + 1 vertices."""
    if len(node.bag) - 1 > claimed:
        message = f"node {node.id} has {len(node.bag)} vertices, too many for the width {claimed}"
        yield Violation("bag-size", message, node.id)


def weight_range(node: Node, cover: Weighting, edge: Edge) -> Violations:
    """Every weight is at least 0 and at most 1."""
    if not 0 <= cover.scaled[edge] <= cover.unit:
        message = f"node {node.id} gives edge {edge!r} {node.cover[edge]}, outside 0 to 1"
        yield Violation("weight-range", message, node.id, edge=edge)


def weight_integral(kind: str, node: Node, edge: Edge) -> Violations:
    """For `hd` and `ghd`, every weight is an integer."""
    match cost := KINDS[kind].cost:
        case Cost.INTEGRAL:
            if node.cover[edge].denominator != 1:
                message = f"node {node.id} gives edge {edge!r} the fraction {node.cover[edge]}"
                yield Violation("weight-integral", message, node.id, edge=edge)
        case Cost.FRACTIONAL | Cost.SIZE:
            pass
        case _:
            assert_never(cost)


def bag_cover(graph: Hypergraph, node: Node, cover: Weighting) -> Violations:
    """For every vertex in a bag, the weights of the node's edges that hold it sum to at least 1."""
    loads = cover.loads(node.bag & graph.vertices, graph.edges)
    for vertex in sorted([vertex for vertex, load in loads.items() if load < cover.unit]):
        load = shown(loads[vertex], cover.unit, cover.work)
        message = f"node {node.id} covers vertex {vertex!r} only to {load}"
        yield Violation("bag-cover", message, node.id, vertex)


def width(node: Node, cover: Weighting, claimed: Fraction) -> Violations:
    """The weights of every node sum to at most `width`."""
    total = sum(cover.scaled.values())
    if total * claimed.denominator > claimed.numerator * cover.unit:
        cause = f"sum to {shown(total, cover.unit, cover.work)}, more than the width {claimed}"
        yield Violation("width", f"the weights of node {node.id} {cause}", node.id)


def special_condition(graph: Hypergraph, tree: Tree, tops: dict[Vertex, Node]) -> Violations:
    """No vertex of an edge with positive weight at a node has its top strictly below that node."""
    rows = {}  # for each edge, its vertices by the places of their tops
    for edge, members in graph.edges.items():
        rows[edge] = sorted([(tree.places[tops[v]], v) for v in members if v in tops])
    for node in tree.nodes:
        for edge, weight in node.cover.items():
            # If any top in the row lies below the node, then the first one after the node does.
            row = rows.get(edge, [])
            after = bisect_left(row, (tree.places[node] + 1,))
            if after < len(row) and row[after][0] < tree.ends[node] and weight > 0:
                _, vertex = row[after]
                # The vertex's name is cut short, since every node may quote it.
                message = f"node {node.id} uses edge {edge!r}, whose vertex {vertex[:200]!r}"
                message += f" has its top below, at node {tops[vertex].id}"
                yield Violation("special-condition", message, node.id, vertex, edge)
