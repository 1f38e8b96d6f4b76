"""Decompositions and families of bags for the tests and the proofs, and plain ways to judge them."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from hypothesis import strategies as st
from support import hypergraphs

from refimpl import checker
from refimpl.formats.certificates.certificate import write_certificate
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.derived import union
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.weights import covered

small_sets = st.frozensets(st.sampled_from("abcde"), max_size=4)


def ghd_of(*rows):
    return Decomposition(
        tuple(
            Node(i, parent, frozenset(f"v{v}" for v in bag), {f"e{e}": Fraction(1) for e in cover})
            for i, (parent, bag, cover) in enumerate(rows)
        )
    )


def broken_rules(hypergraph, kind, decomposition):
    return {fault.rule for fault in checker.check(write_certificate(hypergraph, kind, decomposition, None)).violations}


def is_tree_decomposition(hypergraph, nodes):
    tops = [v for node in nodes for v in node.bag if node.parent is None or v not in nodes[node.parent].bag]
    return len(tops) == len(set(tops)) and all(any(e <= node.bag for node in nodes) for e in hypergraph.edges.values())


def can_grow(hypergraph, decomposition):
    def with_vertex(node, vertex):
        return Decomposition(tuple(replace(n, bag=n.bag | {vertex}) if n is node else n for n in decomposition.nodes))

    return any(
        not broken_rules(hypergraph, "ghd", with_vertex(node, vertex))
        for node in decomposition.nodes
        for vertex in covered(hypergraph, node.cover) - node.bag
    )


@st.composite
def random_ghds(draw):
    """From a random elimination order, with random covers and a random root."""
    hypergraph, random = Hypergraph.of(draw(hypergraphs)), Random(draw(st.integers(0, 10**6)))
    order = random.sample(hypergraph.vertices, len(hypergraph.vertices))
    cliques, bags = list(hypergraph.edges.values()), []
    for vertex in order:
        bags.append(bag := union(clique for clique in cliques if vertex in clique))
        cliques = [clique for clique in cliques if vertex not in clique] + [bag - {vertex}]
    parents = [min(map(order.index, bag - {order[i]}), default=len(order)) for i, bag in enumerate(bags)] + [None]
    node, above = random.randrange(len(parents)), None
    while node is not None:
        parents[node], node, above = above, parents[node], node
    covers = [{random.choice(hypergraph.incidence[v]): Fraction(1) for v in sorted(bag)} for bag in bags]
    nodes = map(Node, range(len(parents)), parents, [*bags, frozenset()], [*covers, {}])
    return hypergraph, Decomposition(tuple(nodes))


@st.composite
def candidate_instances(draw):
    """Edges lie inside bags, so that both answers are common."""
    bags = draw(st.lists(small_sets.filter(bool), min_size=1, max_size=4, unique=True))
    edges = [draw(st.frozensets(st.sampled_from(sorted(bag)), max_size=2)) for bag in bags * 3]
    hypergraph = Hypergraph({f"e{i}": edge for i, edge in enumerate(edges)})
    return hypergraph, list(dict.fromkeys(bag & set(hypergraph.vertices) for bag in bags))
