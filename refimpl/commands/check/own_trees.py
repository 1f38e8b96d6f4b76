"""A decomposition that a caller holds in Python: as a `Decomposition`, or as a graph of networkx."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...formats.decompositions.claims import Arc, Claim
from ...formats.hypergraphs.given import Given
from ...formats.objects.members import classes_of, names_in
from ...messages.errors import InputError
from ...model.decomposition import Decomposition, Name, Node
from ...model.kinds import TRAITS, AnyKind
from ...model.node import NoCover
from ...model.width import exact


def is_tree_of_bags(source: Any) -> bool:
    """Whether it is a graph, or a width and a graph, as the functions of networkx for treewidth return them."""
    is_pair = isinstance(source, tuple) and len(source) == 2
    return "networkx.Graph" in classes_of(source[1] if is_pair else source)


def claim_of(source: Any, given: Given, kind: AnyKind | None) -> tuple[Claim, Given]:
    """A caller's own nodes in text, and the hypergraph with a naming that takes in all their names.

    Their weights may be written in any way that a width may.

    It is a tree of bare bags if no node was given a cover. Empty covers count as none if the `kind` lets us add some.
    """
    own, arcs = (source.nodes, None) if isinstance(source, Decomposition) else _nodes_and_arcs(source)
    bags: dict[int, list[Name]] = {}
    for node in own:
        if not isinstance(node, Node) or type(node.id) is not int or node.id in bags:
            raise InputError(f"expected nodes with integer ids, each once, but found {node!r}")
        if not isinstance(node.cover, Mapping):
            raise InputError(f"node {node.id}: expected a cover that maps edge names to weights")
        bags[node.id] = names_in(node.bag, "node", node.id)
    vertices = [vertex for bag in bags.values() for vertex in bag]
    naming = given.naming.including(given.hypergraph, vertices, [e for node in own for e in node.cover])
    nodes: dict[int, Node] = {}
    for node in own:
        cover = {naming.edges.text(name): exact(share) for name, share in node.cover.items()}
        nodes[node.id] = Node(node.id, None, frozenset(map(naming.vertices.text, bags[node.id])), cover)
    if arcs is None:
        arcs = [Arc(node.parent, node.id, None) for node in own if node.parent is not None]
    for parent, child, _ in arcs:
        if type(parent) is not int or parent not in nodes:
            raise InputError(f"node {child} has the parent {parent!r}, which is no node")
    may_add = kind is not None and not TRAITS[kind].special_condition
    are_bare = all(isinstance(node.cover, NoCover) or (may_add and not node.cover) for node in own)
    has_covers = not are_bare or not any(bags.values())
    return Claim(tuple(nodes.values()), tuple(arcs), has_covers=has_covers), replace(given, naming=naming)


def _nodes_and_arcs(source: Any) -> tuple[list[Node], list[Arc]]:
    """Each node of the graph is a bag, or has one as its attribute `bag`, and then perhaps a `cover` too."""
    stated, graph = source if isinstance(source, tuple) else (None, source)
    has_ids = all(isinstance(key, Node) for key in graph)
    ids = {key: key.id if has_ids else number for number, key in enumerate(graph, 1)}
    nodes = []
    for key, attributes in graph.nodes(data=True):
        own = {"bag": key.bag, "cover": key.cover} if isinstance(key, Node) else {"bag": key, "cover": NoCover()}
        bag, cover = (attributes.get(name, default) for name, default in own.items())
        if not isinstance(bag, frozenset | set | tuple | list):
            raise InputError(f"expected a tree whose nodes are bags, and then the hypergraph, but one node is {key!r}")
        nodes.append(Node(ids[key], None, frozenset(names_in(bag, "node", ids[key])), cover))
    if stated is not None and stated != (width := max((len(node.bag) for node in nodes), default=0) - 1):
        raise InputError(f"the tree comes with the width {stated!r}, but its largest bag gives it treewidth {width}")
    return nodes, [Arc(ids[u], ids[v], None) for u, v in graph.edges()]
