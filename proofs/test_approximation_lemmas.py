"""The supersets of `lem:bmip`, the approximation scheme, and the VC dimension.

Z3 proves two things for all sizes: the scaling step of `lem:bmip`, and the invariant of `theo:PTAS` on a model of one
round. The family that shows `lemma:BMIPvsVC` to have no converse is checked up to 8 vertices, or 13 in `make proofs`.
The rest is sampled on the real code, and `theo:ApproxVC` is also run on a family whose integrality gap grows.
"""

import math
from fractions import Fraction
from itertools import combinations, islice

import z3
from evidence import Claim, Statement, bound, on_all, prove, sampled
from hypothesis import strategies as st
from support import example, named, small, true_width, weighted

from refimpl.covers.named import NamedCovers
from refimpl.model.derived import dual, simple, union
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.measures import multi_intersection_width, vc_dimension
from refimpl.paper.approximation import approximation_scheme, nearly_covered, q_bound
from refimpl.paper.vc import guarantee
from refimpl.paper.weights import covered, weight


def test_scaling_covers_what_was_nearly_covered():
    epsilon = z3.Real("epsilon")
    enough = (1 + epsilon) * (1 - epsilon / 2) >= 1
    prove(Statement([epsilon > 0, epsilon <= 1], enough), twin=Statement([epsilon > 0, epsilon <= 2], enough))


STAR = Hypergraph.of(named((0, leaf) for leaf in range(1, 11)))


@sampled(weighted(), (STAR, dict.fromkeys(STAR.edges, Fraction(1, 10))), claims=3)
def test_the_superset(case):
    """`lem:bmip`."""
    hypergraph, gamma = case
    k, covers = weight(gamma), NamedCovers(hypergraph)
    for epsilon, c in [(Fraction(1), 2), (Fraction(1, 5), 2), (Fraction(1), 1)]:
        near, rest = nearly_covered(hypergraph, gamma, epsilon, c)
        cost, i = covers.fractional(near | rest).cost, multi_intersection_width(hypergraph, c).value
        yield Claim("its cost", covered(hypergraph, gamma) <= near | rest and cost <= k * (1 + epsilon), cost <= k)
        yield Claim("few single vertices", len(rest) <= i * (4 * k / epsilon) ** c, not rest)
        heavy = [hypergraph.edges[name] for name, share in gamma.items() if share >= epsilon / (4 * c)]
        terms = {frozenset.intersection(*(edge for edge in heavy if vertex in edge)) for vertex in near}
        few = len(heavy) <= 4 * c * k / epsilon and len(terms) + len(rest) <= q_bound(k, epsilon, c, i)
        yield Claim("a q-set", few and union(terms) == near, union(edge for edge in heavy if edge <= near) == near)


def one_round(error):
    """`t` is 1/2^m after m rounds, and `start` the first length of the interval."""
    lower, upper, fhw, found, epsilon, start, t = z3.Reals("lower upper fhw found epsilon start t")
    k, step, success = (lower + upper) / 2, epsilon / 3, z3.Bool("success")

    def invariant(low, high, share):
        return z3.And(low <= fhw, fhw <= high, high - low <= start * share + 2 * step * (1 - share))

    answer = z3.If(success, z3.And(fhw <= found, found <= k + error * step), fhw > k)
    after = z3.If(success, z3.And(invariant(lower, k + step, t / 2), found <= k + step), invariant(k, upper, t / 2))
    ends = z3.Implies(start * t <= step, upper - lower < epsilon)
    return Statement([epsilon > 0, t > 0, t <= 1, invariant(lower, upper, t), answer], z3.And(after, ends))


def test_a_round_keeps_the_invariant_and_halves_the_excess():
    prove(one_round(error=1), twin=one_round(error=2))


@sampled(st.tuples(st.fractions(1, 6), st.fractions("1/1000", 2), st.booleans()), claims=3)
def test_the_scheme_as_implemented(case):
    fhw, epsilon, generous = case

    def find(k, error):
        """The worst that `find_fhd` may answer, as a width."""
        return k * (1 + error) if fhw <= (k * (1 + error) if generous else k) else None

    rounds = list(approximation_scheme(find, Fraction(6), epsilon))
    best, most = min(r.found for r in rounds if r.found), (math.ceil(3 * (5 + epsilon) / epsilon) - 1).bit_length()
    yield Claim("the interval", all(r.lower <= fhw <= r.upper for r in rounds), all(fhw <= r.k for r in rounds))
    yield Claim("within ε", best < fhw + epsilon, best < fhw + epsilon / 3)
    yield Claim("⌈log(K'/ε')⌉ rounds", len(rounds) - 1 <= most, len(rounds) - 1 <= most / 2)


def test_with_no_error_the_scheme_does_not_end():
    rounds = approximation_scheme(lambda k, _: k if k >= Fraction(4, 3) else None, Fraction(2), Fraction(0))
    assert len(list(islice(rounds, 200))) == 200


@sampled(small, named(["ab", "ac", "d"]), example("fano"), claims=4, count=bound(60, 2000))
def test_the_vc_dimension(edges):
    """`lemma:BMIPvsVC`, and the steps to `theo:ApproxVC`."""
    hypergraph = simple(Hypergraph.of(edges))
    d, dual_d, covers = vc_dimension(hypergraph).value, vc_dimension(dual(hypergraph)).value, NamedCovers(hypergraph)
    for c in range(1, 6):
        i = multi_intersection_width(hypergraph, c).value
        yield Claim("vc ≤ c + i", d <= c + i, d <= i)
    yield Claim("the dual's", dual_d < 2 ** (d + 1), dual_d <= d)
    if hypergraph.vertices:
        whole, least = len(covers.integral(hypergraph.vertices)), covers.fractional(hypergraph.vertices).cost
        logarithm = int(11 * least).bit_length() - 1  # to base 2, rounded down
        yield Claim("the integrality gap", whole <= least * 2 ** (d + 2) * logarithm, whole <= least)
        hw, fhw = true_width(edges, "hd"), true_width(edges, "fhd")
        yield Claim("the guarantee", hw <= guarantee(fhw, d), hw <= fhw)


@on_all(lambda: range(2, 6))
def test_the_gap_grows_with_the_vc_dimension(d):
    """The complements of the hyperplanes of GF(2)^d: ρ* is below 2, and ρ is d. So no constant bounds the gap."""
    points = range(1, 2**d)
    hypergraph = Hypergraph.of(named([x for x in points if (x & y).bit_count() % 2] for y in points))
    least = NamedCovers(hypergraph).fractional(hypergraph.vertices).cost
    hitting = (chosen for size in range(d + 1) for chosen in combinations(hypergraph.edges.values(), size))
    whole = len(next(chosen for chosen in hitting if len(union(chosen)) == len(points)))
    yield Claim("within the guarantee", whole <= guarantee(least, vc_dimension(hypergraph).value), whole <= 2 * least)


@on_all(lambda: range(3, bound(9, 14)))
def test_bounded_vc_dimension_does_not_bound_intersections(n):
    hypergraph = Hypergraph.of(named(combinations(range(n), n - 1)))
    for c in range(1, n):
        d, i = vc_dimension(hypergraph).value, multi_intersection_width(hypergraph, c).value
        yield Claim("all edges but one vertex", d < 2 and i >= n - c, i <= d)
