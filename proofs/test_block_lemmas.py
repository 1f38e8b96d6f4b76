"""The appendix: blocks, bases and `alg:bre`, here to the letter, so that its lemmas can be seen at work."""

from itertools import product

from decompositions import candidate_instances, is_tree_decomposition, random_ghds
from evidence import Claim, sampled

from refimpl.model.decomposition import Decomposition, Node
from refimpl.model.derived import components, neighbourhood, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.paper.candidates import candidate_decomposition
from refimpl.paper.exact_cover import exact_cover_instance, has_candidate_decomposition
from refimpl.paper.families import Listed
from refimpl.paper.normal_forms import component_normal_form, is_component_normal

NOTHING = frozenset()
NO_EXACT_COVER = exact_cover_instance("123", [frozenset("12"), frozenset("23")])


def headed_by(hypergraph, bag):
    return [(bag, component) for component in (NOTHING, *components(hypergraph, set(hypergraph.vertices) - bag))]


def blocks_below(hypergraph, bag, block):
    head, component = block
    return [(x, y) for x, y in headed_by(hypergraph, bag) if x | y <= head | component and y <= component]


def reaches_all_of(hypergraph, bag, block):
    """Conditions 1 and 2 of a basis."""
    reach = bag | union(y for _, y in blocks_below(hypergraph, bag, block))
    return neighbourhood(hypergraph, block[1]) <= reach


def marked(hypergraph, bags, corrected):
    """For each block that the algorithm marks, the subtrees to hang from its head. A tree is a bag and its subtrees."""
    blocks = [block for bag in bags for block in headed_by(hypergraph, bag)]
    subtrees = {block: [] for block in blocks if not block[1]}
    for _, block, bag in product(blocks, blocks, bags):
        if block in subtrees or bag == block[0] or (corrected and not bag <= block[0] | block[1]):
            continue
        below = blocks_below(hypergraph, bag, block)
        if all(smaller in subtrees for smaller in below) and reaches_all_of(hypergraph, bag, block):
            subtrees[block] = [(bag, [tree for smaller in below for tree in subtrees[smaller]])]
    return subtrees


def is_normal_decomposition(hypergraph, vertices, bag, subtrees):
    """Of the subhypergraph on the vertices."""
    part, nodes = Hypergraph({name: edge & vertices for name, edge in hypergraph.edges.items()}), []
    pending = [(None, (bag, subtrees))]
    for parent, (bag, subtrees) in pending:
        pending += [(len(nodes), tree) for tree in subtrees]
        nodes.append(Node(len(nodes), parent, bag, {}))
    tree = Decomposition(tuple(nodes))
    return tree.below[0] == vertices and is_tree_decomposition(part, nodes) and is_component_normal(part, tree)


def verdicts(hypergraph, bags, corrected):
    subtrees = marked(hypergraph, bags, corrected)
    each = all(is_normal_decomposition(hypergraph, b | c, b, trees) for (b, c), trees in subtrees.items())
    roots = [bag for bag in bags if all(block in subtrees for block in headed_by(hypergraph, bag))]
    united = ([tree for block in headed_by(hypergraph, root) for tree in subtrees[block]] for root in roots)
    whole = frozenset(hypergraph.vertices)
    together = all(is_normal_decomposition(hypergraph, whole, *tree) for tree in zip(roots, united, strict=True))
    return each, together, bool(roots) == bool(candidate_decomposition(hypergraph, Listed(bags)))


@sampled(candidate_instances(), NO_EXACT_COVER, claims=3)
def test_bases_make_decompositions(case):
    """`lem:suptotd`, `lem:tdunion` with `lem:totalsup`, and `thm:frameworkalg`. The twins are as printed."""
    names = "a marked block has a decomposition", "their union is one of the whole", "the same answer as ours"
    yield from map(Claim, names, verdicts(*case, corrected=True), verdicts(*case, corrected=False))


def test_the_printed_algorithm_accepts_too_much():
    hypergraph, bags = NO_EXACT_COVER
    subtrees = marked(hypergraph, bags, corrected=False)
    assert any(all(block in subtrees for block in headed_by(hypergraph, bag)) for bag in bags)
    assert not has_candidate_decomposition(hypergraph, bags)


def test_an_exact_cover_gives_leaves_that_are_disjoint():
    hypergraph, (centre, *leaves) = exact_cover_instance("12", [frozenset("1"), frozenset("2")])
    nodes = [Node(0, None, centre, {}), *(Node(u, 0, leaf, {}) for u, leaf in enumerate(leaves, 1))]
    assert is_tree_decomposition(hypergraph, nodes) and not leaves[0] & leaves[1]


@sampled(random_ghds(), claims=2)
def test_decompositions_make_bases(case):
    """`lem:support`."""
    hypergraph, tree = case[0], component_normal_form(*case)
    for node in tree.nodes[1:]:
        head = tree.nodes[node.parent].bag
        block = head, tree.below[node.id] - head
        children = {tree.below[child.id] - node.bag for child in tree.nodes if child.parent == node.id} | {NOTHING}
        yield Claim("a basis", *(reaches_all_of(hypergraph, bag, block) for bag in (node.bag, node.bag - head)))
        below, every = blocks_below(hypergraph, node.bag, block), headed_by(hypergraph, node.bag)
        yield Claim("the blocks below", *({y for _, y in blocks} == children for blocks in (below, every)))
