"""Component normal form (Section 4), and bag-maximal GHDs and their critical paths (Section 5)."""

from collections.abc import Mapping
from dataclasses import replace

from ..model.decomposition import Decomposition, Node
from ..model.derived import components
from ..model.hypergraph import Hypergraph, Vertices
from .weights import covered


def is_component_normal(hypergraph: Hypergraph, decomposition: Decomposition) -> bool:
    """Whether each subtree adds to the bag of its parent exactly one component of that bag.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> tree = Decomposition((Node(0, None, frozenset("y"), {}), Node(1, 0, frozenset("xyz"), {})))
    >>> is_component_normal(path, tree)  # the child adds two components, {x} and {z}
    False
    """
    bags, below = {node.id: node.bag for node in decomposition.nodes}, decomposition.below
    return all(
        below[node.id] - bags[node.parent] in components(hypergraph, set(hypergraph.vertices) - bags[node.parent])
        for node in decomposition.nodes
        if node.parent is not None
    )


def component_normal_form(hypergraph: Hypergraph, decomposition: Decomposition) -> Decomposition:
    """Each component of a bag gets its own copy of the nodes that meet it, cut down to the component and the bag.

    The copies keep their covers, so this serves for every kind of decomposition but HDs.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> tree = Decomposition((Node(0, None, frozenset("y"), {}), Node(1, 0, frozenset("xyz"), {})))
    >>> [(node.parent, sorted(node.bag)) for node in component_normal_form(path, tree).nodes]
    [(None, ['y']), (0, ['x', 'y']), (0, ['y', 'z'])]
    """
    root, *others = (node for _, node in decomposition.walk())
    nodes = [replace(root, id=0)]
    pending = [(nodes[0], frozenset(hypergraph.vertices))]
    for parent, vertices in pending:
        for component in components(hypergraph, vertices - parent.bag):
            top = next(node for node in others if node.bag & component)
            nodes.append(Node(len(nodes), parent.id, top.bag & (component | parent.bag), top.cover))
            pending.append((nodes[-1], component))
    return Decomposition(tuple(nodes))


def bag_maximal(hypergraph: Hypergraph, decomposition: Decomposition) -> Decomposition:
    """A bag takes each vertex that its cover covers and a neighbour holds. Any other would break connectedness.

    >>> path = Hypergraph.of({"r": "xy", "s": "yz"})
    >>> tree = Decomposition((Node(0, None, frozenset("y"), {"r": 1}), Node(1, 0, frozenset("xyz"), {"r": 1, "s": 1})))
    >>> sorted(bag_maximal(path, tree).root.bag)
    ['x', 'y']
    """
    bags, neighbours = {node.id: node.bag for node in decomposition.nodes}, _neighbours(decomposition)
    reach = {node.id: covered(hypergraph, node.cover) for node in decomposition.nodes}
    changed = list(bags)
    for source in changed:
        for target in neighbours[source]:
            if gained := bags[source] & reach[target] - bags[target]:
                bags[target] |= gained
                changed.append(target)
    return Decomposition(tuple(replace(node, bag=bags[node.id]) for node in decomposition.nodes))


def bag_maximal_normal_form(hypergraph: Hypergraph, decomposition: Decomposition) -> Decomposition:
    """Both at once, with the same covers: the lemma that a GHD can have both normal forms (Section 5).

    The paper does one after the other, but the second gives nodes new parents, from which their bags can grow again.
    Repeating ends: the root's bag only grows, and once a bag has settled, so do those of its children.

    >>> star = Hypergraph.of({"r": "ox", "s": "oy", "t": "oz"})
    >>> top, below = Node(0, None, frozenset("o"), {"r": 1}), Node(1, 0, frozenset("oxyz"), {"r": 1, "s": 1, "t": 1})
    >>> ["".join(sorted(node.bag)) for node in bag_maximal_normal_form(star, Decomposition((top, below))).nodes]
    ['ox', 'oxy', 'oxz']
    """
    while True:
        decomposition = component_normal_form(hypergraph, bag_maximal(hypergraph, decomposition))
        if bag_maximal(hypergraph, decomposition) == decomposition:
            return decomposition


def critical_path(decomposition: Decomposition, start: int, edge: Vertices) -> list[Node]:
    """The nodes from `start` to the nearest one whose bag includes the edge.

    >>> nodes = Node(0, None, frozenset("wx"), {}), Node(1, 0, frozenset("xy"), {}), Node(2, 1, frozenset("xyz"), {})
    >>> [node.id for node in critical_path(Decomposition(nodes), 0, frozenset("xz"))]
    [0, 1, 2]
    """
    nodes, neighbours = {node.id: node for node in decomposition.nodes}, _neighbours(decomposition)
    paths = [[start]]
    for path in paths:
        if edge <= nodes[path[-1]].bag:
            return [nodes[u] for u in path]
        paths += [[*path, u] for u in neighbours[path[-1]] if u not in path[-2:]]
    raise ValueError("no bag includes the edge")


def _neighbours(decomposition: Decomposition) -> Mapping[int, list[int]]:
    neighbours: dict[int, list[int]] = {node.id: [] for node in decomposition.nodes}
    for node in decomposition.nodes:
        if node.parent is not None:
            neighbours[node.id].append(node.parent)
            neighbours[node.parent].append(node.id)
    return neighbours
