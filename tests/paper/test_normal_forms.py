"""Normal forms, critical paths and the union-of-intersections tree, on the paper's figure and on random GHDs."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from hypothesis import given
from hypothesis import strategies as st
from support import example, hypergraphs, named, tangled, true_width

from refimpl import checker
from refimpl.formats.certificate import write_certificate
from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.derived import simple, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import multi_intersection_width
from refimpl.paper.intersection_tree import small_and_full, union_of_intersections_tree, value
from refimpl.paper.normal_forms import (
    bag_maximal,
    bag_maximal_normal_form,
    component_normal_form,
    critical_path,
    is_component_normal,
)
from refimpl.paper.vc import hypertree_decomposition
from refimpl.paper.weights import covered

H0 = Hypergraph.of(example("h0"))


def ghd_of(*rows):
    return Decomposition(
        tuple(
            Node(i, parent, frozenset(f"v{v}" for v in bag), {f"e{e}": Fraction(1) for e in cover})
            for i, (parent, bag, cover) in enumerate(rows)
        )
    )


SPINE = [(None, [3, 6, 7, 9, 10], [2, 6]), (0, [3, 7, 8, 9, 10], [3, 7]), (1, [1, 2, 3, 8, 9, 10], [2, 8])]
FIGURE_A = ghd_of(*SPINE, (0, [3, 6, 9, 10], [3, 5]), (3, [3, 4, 5, 6, 9, 10], [3, 5]))
FIGURE_B = ghd_of(*SPINE, (0, [3, 4, 5, 6, 9, 10], [3, 5]))


def broken_rules(hypergraph, kind, decomposition):
    return {fault.rule for fault in checker.check(write_certificate(hypergraph, kind, decomposition, None)).violations}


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


def can_grow(hypergraph, decomposition):
    def with_vertex(node, vertex):
        return Decomposition(tuple(replace(n, bag=n.bag | {vertex}) if n is node else n for n in decomposition.nodes))

    return any(
        not broken_rules(hypergraph, "ghd", with_vertex(node, vertex))
        for node in decomposition.nodes
        for vertex in covered(hypergraph, node.cover) - node.bag
    )


def test_the_figures_of_h0():
    assert [broken_rules(H0, "ghd", figure) for figure in (FIGURE_A, FIGURE_B)] == [set(), set()]
    assert broken_rules(H0, "hd", FIGURE_B) == {"special-condition"}
    assert can_grow(H0, FIGURE_A) and not can_grow(H0, FIGURE_B)
    assert bag_maximal(H0, FIGURE_A).nodes[3].bag == FIGURE_B.nodes[3].bag
    assert {node.bag for node in bag_maximal_normal_form(H0, FIGURE_A).nodes} == {node.bag for node in FIGURE_B.nodes}
    path = critical_path(FIGURE_B, 0, H0.edges["e2"])
    tree = union_of_intersections_tree("e2", [list(node.cover) for node in path[1:]])
    assert [node.id for node in path] == [0, 1, 2]
    assert list(tree.leaves()) == [("e2", "e3"), ("e2", "e7")]
    assert value(H0, tree.leaves()) == {"v3", "v9"}


def test_the_hd_of_h0_lists_one_vertex_too_many():
    root, right = (None, [1, 2, 3, 6, 7, 9, 10], [1, 2, 6]), (0, [1, 7, 8, 9, 10], [7, 8])
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 7, 9, 10], [3, 5]), right)) == {"bag-cover"}
    assert broken_rules(H0, "hd", ghd_of(root, (0, [3, 4, 5, 6, 9, 10], [3, 5]), right)) == set()


@given(random_ghds())
def test_component_normal_form_only_shrinks_bags(instance):
    hypergraph, given = instance
    normal = component_normal_form(hypergraph, given)
    assert not broken_rules(hypergraph, "ghd", normal) and is_component_normal(hypergraph, normal)
    assert all(any(new.bag <= old.bag and new.cover == old.cover for old in given.nodes) for new in normal.nodes)


@given(random_ghds())
def test_both_normal_forms_and_the_critical_paths(instance):
    hypergraph, given = instance
    normal = bag_maximal_normal_form(hypergraph, given)
    assert not broken_rules(hypergraph, "ghd", normal) and normal.width <= given.width
    assert is_component_normal(hypergraph, normal) and not can_grow(hypergraph, normal)
    for node in normal.nodes:
        for edge in map(hypergraph.edges.get, node.cover):
            path = critical_path(normal, node.id, edge)
            assert edge & node.bag == edge.intersection(*(covered(hypergraph, other.cover) for other in path[1:]))


def test_one_round_of_the_transformation_is_not_enough():
    hypergraph = Hypergraph.of(named([(1, 2), (2, 3), (2, 4)]))
    given = ghd_of((None, [1, 2], [0]), (0, [2, 3], [1]), (1, [2, 4], [0, 2]))
    once = component_normal_form(hypergraph, given)
    assert not broken_rules(hypergraph, "ghd", given) and not can_grow(hypergraph, given)
    assert not is_component_normal(hypergraph, given) and can_grow(hypergraph, once)
    assert not can_grow(hypergraph, bag_maximal_normal_form(hypergraph, given))


@given(tangled, st.integers(1, 3), st.integers(1, 3), st.data())
def test_the_union_of_intersections(edges, q, c, data):
    hypergraph = simple(Hypergraph.of(edges))
    names = st.sampled_from(list(hypergraph.edges))
    name, covers = data.draw(names), data.draw(st.lists(st.lists(names, min_size=1, max_size=q, unique=True)))
    tree = union_of_intersections_tree(name, covers[:5])
    unions = (union(hypergraph.edges[other] for other in cover) for cover in covers[:5])
    assert value(hypergraph, tree.leaves()) == hypergraph.edges[name].intersection(*unions)
    small, full = small_and_full(tree, c)
    assert len(small) <= q ** (c - 1)
    assert len(value(hypergraph, full)) <= multi_intersection_width(hypergraph, c).value * q**c


@given(hypergraphs)
def test_whole_edges_give_an_hd(edges):
    hypergraph, width = Hypergraph.of(edges), true_width(edges, "hd")
    found = hypertree_decomposition(hypergraph, int(width))
    assert not broken_rules(hypergraph, "hd", found) and found.width == width
