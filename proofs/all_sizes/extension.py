"""The direction "only if" for width 2 + ℓ, with ℓ = r/q and q ≥ 2, on what `Extension` makes with chords.

Take an FHD of that width. Empty the bags that lack a fresh vertex, and keep the old vertices of the others. This is a
tree decomposition of the old hypergraph. Its covers may use the *joins*, the edges from a fresh vertex to an old one,
which in effect sell a single old vertex for 1/2. That does not help wherever the proof for width 2 looks at a cover.
So `OTHER_PROOFS` takes the place of all that this proof assumes about the decomposition.
"""

from . import decomposition, gadget, only_if, principles, spine
from .complementary_edges import lightest_class, load_of_a_mark, mark, no_excess_is_negative, sum_by_classes
from .covering import exclusion, leads_to
from .decomposition import Node, between, gamma, holds, holds_core, home, is_core_cover
from .hypergraph import END_0, SLOTS, START_0, Edge, H, Vertex, a, clique, s, sizes, z
from .kernel import Assumption, Bool, Every, Int, Lemma, Real, Step, another_proof, symbol
from .logic import And, Implies, within
from .sums import Comparison, Weights, all_edges, covers, covers_s, holding, load, weight

R, Q, ELL = symbol("r", result=Int)(), symbol("q", result=Real)(), symbol("ell", result=Real)()
holds_old = symbol("holds old", Node, Vertex, result=Bool)
holds_fresh = symbol("holds fresh", Node, Int, result=Bool)

# `gamma` has the weights on the old edges. These are sums of the others.
on_ring = symbol("weight on the ring and the chords", Node, result=Real)
on_joins = symbol("weight on all joins", Node, result=Real)
on_joins_to = symbol("weight on the joins to", Node, Vertex, result=Real)


@Every
def is_full(u: Node, fresh: Int):
    """The bag holds all fresh vertices."""
    return Implies(within(fresh, 1, R), holds_fresh(u, fresh))


@Assumption
def old_part(u: Node, v: Vertex):
    """Definition: the bags of the old hypergraph."""
    return holds(u, v) == And(is_full(u), holds_old(u, v))


@Assumption
def cliques(e: Edge, v: Vertex):
    """`lem:clique`: an old edge and the fresh vertices are a clique, so they lie in one bag."""
    return Implies(H.is_edge(e), And(is_full(home(e)), Implies(H.is_in(v, e), holds_old(home(e), v))))


@Assumption
def extended_connectedness(v: Vertex, fresh: Int, a: Node, x: Node, b: Node):
    """Hypothesis: the nodes that hold a vertex are connected, whether it is old or fresh."""
    is_old_kept = Implies(And(holds_old(a, v), holds_old(b, v)), holds_old(x, v))
    is_fresh_kept = Implies(And(holds_fresh(a, fresh), holds_fresh(b, fresh)), holds_fresh(x, fresh))
    return Implies(between(a, x, b), And(is_old_kept, is_fresh_kept))


@Assumption
def extended_bag_cover(u: Node, v: Vertex):
    """Hypothesis: the weights of a node cover the old vertices of its bag."""
    return Implies(holds_old(u, v), load(gamma(u), v) + on_joins_to(u, v) >= 1)


@Assumption
def extended_width(u: Node):
    """Hypothesis: they sum to at most 2 + ℓ."""
    return And(Q >= 2, ELL * Q == R, weight(gamma(u)) + on_ring(u) + on_joins(u) <= 2 + ELL)


@Assumption
def sum_over_fresh_vertices(u: Node):
    return Implies(is_full(u), principles.fresh_loads(R, Q, on_ring(u), on_joins(u)))


@Assumption
def sum_over_joins(u: Node, v1: Vertex, v2: Vertex, v3: Vertex, v4: Vertex, v5: Vertex):
    return principles.disjoint_sums(on_joins(u), lambda v: on_joins_to(u, v), [v1, v2, v3, v4, v5])


@Lemma
def price_of_joins(u: Node, v: Vertex):
    return Step(
        given=[holds(u, v)],
        then=And(weight(gamma(u)) + on_joins(u) / 2 <= 2, load(gamma(u), v) + on_joins_to(u, v) >= 1),
        by=[
            old_part(u, v),
            extended_bag_cover(u, v),
            extended_width(u),
            sum_over_fresh_vertices(u),
            sum_over_joins(u, v, v, v, v, v),
        ],
        wrong=weight(gamma(u)) + on_joins(u) <= 2,
    )


@Lemma
def four_loads(g: Weights, v: Vertex, w: Vertex):
    """No edge holds more than two of these four, or both z1 and z2."""
    four = [z(1), z(2), v, w]
    return Step(
        given=[leads_to(0, v), leads_to(1, w)],
        then=And(sum(load(g, x) for x in four) <= 2 * weight(g), load(g, z(1)) + load(g, z(2)) <= weight(g)),
        by=[
            Comparison(g, [holding(x) for x in four], [all_edges(), all_edges()]).fact,
            Comparison(g, [holding(z(1)), holding(z(2))], [all_edges()]).fact,
        ],
        wrong=sum(load(g, x) for x in four) <= weight(g),
    )


@Lemma
def s_needs_all_of_both_sides(g: Weights):
    """What side 1 lacks, side 2 must make up in each of two classes."""
    edges = [Edge(START_0), Edge(END_0)]
    marks = [mark(e) for e in edges]
    return Step(
        given=[covers_s(g), load(g, z(1)) <= 1, load(g, z(2)) <= 1],
        then=And(covers(g, z(1)), covers(g, z(2))),
        by=[
            sizes(),
            *(load_of_a_mark(g, e) for e in edges),
            *(covers_s.at(g, c) for c in marks),
            sum_by_classes(g, *marks),
            no_excess_is_negative(g, lightest_class(g, *marks)),
        ],
        wrong=weight(g) == 2,
    )


@Lemma
def joins_do_not_help(u: Node, v: Vertex, w: Vertex, x: Vertex):
    """z1, z2, `v` and `w` use up the width, so the old edges must cover S, and then they weigh 2."""
    g, four = gamma(u), [z(1), z(2), v, w]
    in_s = covers_s.critic(g)
    return Step(
        given=[holds_core(u), leads_to(0, v), leads_to(1, w), holds(u, v), holds(u, w)],
        then=And(is_core_cover(g), Implies(holds(u, x), covers(g, x))),
        by=[
            four_loads(g, v, w),
            s_needs_all_of_both_sides(g),
            *(holds_core.at(u, vertex) for vertex in (z(1), z(2), in_s)),
            *(price_of_joins(u, vertex) for vertex in [*four, in_s, x]),
            *(sum_over_joins(u, *four, fifth) for fifth in (in_s, x, s((0, 0), 1))),
        ],
        wrong=covers(g, x),
    )


@another_proof(decomposition.homes)
def homes(e, v):
    return [cliques(e, v), old_part(home(e), v)]


@another_proof(decomposition.connectedness)
def connectedness(v, a, x, b):
    fresh = is_full.critic(x)
    return [
        extended_connectedness(v, fresh, a, x, b),
        *(old_part(u, v) for u in (a, x, b)),
        *(is_full.at(u, fresh) for u in (a, b)),
    ]


@another_proof(gadget.bag_of_a_clique)
def bag_of_a_clique(u, prime, letter, v):
    five = [*clique(prime, letter), v]
    return [
        gadget.five_loads(gamma(u), prime, letter, v),
        sum_over_joins(u, *five),
        *(price_of_joins(u, w) for w in five),
    ]


@another_proof(spine.exclusion_in_a_bag)
def exclusion_in_a_bag(x, v, w):
    return [joins_do_not_help(x, v, w, v), joins_do_not_help(x, v, w, w), exclusion(gamma(x), v, w)]


@another_proof(only_if.bag_lacks_a_negation)
def bag_lacks_a_negation(u, p):
    ends, negations = [a(0, p), a(1, p)], [only_if.negation(H.literal(p.j, slot)) for slot in SLOTS]
    return [only_if.used_literal(gamma(u), p), *(joins_do_not_help(u, *ends, v) for v in ends + negations)]


OTHER_PROOFS = [homes, connectedness, bag_of_a_clique, exclusion_in_a_bag, bag_lacks_a_negation]
