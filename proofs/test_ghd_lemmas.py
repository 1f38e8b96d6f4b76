"""From normal forms, through critical paths and unions of intersections, to the families of candidate bags."""

from decompositions import broken_rules, can_grow, ghd_of, random_ghds
from evidence import Claim, bound, sampled
from hypothesis import strategies as st
from support import example, named, small, tangled, true_width

from refimpl.model.derived import components, reduced, simple, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import intersection_width, multi_intersection_width
from refimpl.paper.candidates import candidate_decomposition
from refimpl.paper.families import Unions
from refimpl.paper.intersection_tree import small_and_full, union_of_intersections_tree, value
from refimpl.paper.normal_forms import (
    bag_maximal,
    bag_maximal_normal_form,
    component_normal_form,
    critical_path,
    is_component_normal,
)
from refimpl.paper.subedges import bip_subedges, bmip_subedges, coarse_subedges
from refimpl.paper.weights import covered


@sampled(random_ghds(), claims=2)
def test_a_component_keeps_to_one_subtree(case):
    """`lem:52` and `lem:53`. The twins take all that is outside the bag, connected or not."""
    hypergraph, decomposition = case

    def tops(vertices):
        meeting = {node.id: node for node in decomposition.nodes if node.bag & vertices}
        return sum(node.parent not in meeting for node in meeting.values())

    for node in decomposition.nodes:
        outside = frozenset(hypergraph.vertices) - node.bag
        for component in components(hypergraph, outside):
            yield Claim("its nodes are connected", tops(component) == 1, tops(outside) == 1)
            for below in (decomposition.below[child.id] for child in decomposition.nodes if child.parent == node.id):
                if component & below:
                    yield Claim("it is all below that child", component <= below, outside <= below)


@sampled(random_ghds(), claims=3)
def test_the_normal_forms(case):
    """`lem:nfghd`. Bags can grow, although the proof of `lem:fhwreal` says that they do not."""
    hypergraph, given = case

    def is_normal(ghd):
        return not broken_rules(hypergraph, "ghd", ghd) and is_component_normal(hypergraph, ghd)

    def lies_within(ghd, reach):
        return all(any(new.cover == old.cover and new.bag <= reach(old) for old in given.nodes) for new in ghd.nodes)

    normal, both = component_normal_form(hypergraph, given), bag_maximal_normal_form(hypergraph, given)
    yield Claim("component normal", is_normal(normal) and lies_within(normal, lambda old: old.bag), is_normal(given))
    yield Claim("bag-maximal too", is_normal(both) and not can_grow(hypergraph, both), not can_grow(hypergraph, normal))
    stays = lies_within(both, lambda old: covered(hypergraph, old.cover))
    yield Claim("inside the old covers", stays, all(any(n.bag <= o.bag for o in given.nodes) for n in both.nodes))


def test_one_round_of_the_transformation_is_not_enough():
    hypergraph = Hypergraph.of(named([(1, 2), (2, 3), (2, 4)]))
    given = ghd_of((None, [1, 2], [0]), (0, [2, 3], [1]), (1, [2, 4], [0, 2]))
    assert not broken_rules(hypergraph, "ghd", given) and not can_grow(hypergraph, given)
    assert can_grow(hypergraph, component_normal_form(hypergraph, given))
    assert not can_grow(hypergraph, bag_maximal_normal_form(hypergraph, given))


@sampled(random_ghds())
def test_critical_paths(case):
    """`lem:crit`. The twin forgets to make the GHD bag-maximal."""
    hypergraph, given = case

    def equality_holds(ghd):
        return all(
            edge & node.bag == edge.intersection(*(covered(hypergraph, u.cover) for u in path[1:]))
            for node in ghd.nodes
            for edge in map(hypergraph.edges.get, node.cover)
            for path in [critical_path(ghd, node.id, edge)]
        )

    yield Claim("the equality", equality_holds(bag_maximal(hypergraph, given)), equality_holds(given))


@st.composite
def intersections_of_unions(draw):
    hypergraph, q = simple(Hypergraph.of(draw(tangled))), draw(st.integers(1, 3))
    names = st.sampled_from(list(hypergraph.edges))
    covers = st.lists(st.lists(names, min_size=1, max_size=q, unique=True), max_size=5)
    return hypergraph, q, draw(names), draw(covers), draw(st.integers(1, 3))


@sampled(intersections_of_unions(), (Hypergraph.of(example("h0")), 2, "e2", [["e3", "e7"]], 2), claims=3)
def test_the_union_of_intersections(case):
    """`lem:uitree` and `lem:mainintersect`. The first twin labels a child as printed, with its new edge alone."""
    hypergraph, q, name, covers, c = case
    tree = union_of_intersections_tree(name, covers)
    expected = hypergraph.edges[name].intersection(*(union(map(hypergraph.edges.get, cover)) for cover in covers))
    as_printed = (label[-1:] for label in tree.leaves())
    yield Claim("the leaves", value(hypergraph, tree.leaves()) == expected, value(hypergraph, as_printed) == expected)
    small_leaves, full = small_and_full(tree, c)
    yield Claim("few small ones", len(small_leaves) <= q ** (c - 1), len(small_leaves) <= 1)
    size, i = len(value(hypergraph, full)), multi_intersection_width(hypergraph, c).value
    yield Claim("few vertices in the others", size <= i * q**c, size == 0)


def test_a_label_at_depth_c_has_one_edge_more():
    assert list(union_of_intersections_tree("e", [["f"], ["g"]]).leaves()) == [("e", "f", "g")]


@sampled(random_ghds(), claims=5, count=bound(40, 1000))
def test_a_bag_maximal_ghd_uses_only_the_subedges(case):
    """The second part of `lem:ghdreal`, and the two families for the BIP. The twins take whole edges only."""
    hypergraph, given = case
    ghd, k, i = bag_maximal(hypergraph, given), int(given.width), intersection_width(hypergraph).value
    used = {hypergraph.edges[name] & node.bag for node in ghd.nodes for name in node.cover} - {frozenset()}
    families = {f"c = {c}": bmip_subedges(simple(hypergraph), k, c) for c in (1, 2, 3)}
    families |= {"fine": bip_subedges(hypergraph, k), "coarse": coarse_subedges(hypergraph, k, i)}
    for name, subedges in families.items():
        yield Claim(name, used.issubset(subedges), used.issubset(hypergraph.edges.values()))


@sampled(small, example("h0"), count=bound(60, 2000))
def test_the_family_decides_ghw(edges):
    """The first part of `lem:ghdreal`, on the family as it stands, with no trimming and any root."""
    hypergraph = reduced(Hypergraph.of(edges))
    for k in (1, 2):
        families = bmip_subedges(hypergraph, k, 2), list(hypergraph.edges.values())
        found = (candidate_decomposition(hypergraph, Unions(pieces, k)) for pieces in families)
        yield Claim("exactly if ghw ≤ k", *(bool(tree) == (true_width(edges, "ghd") <= k) for tree in found))
