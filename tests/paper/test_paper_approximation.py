"""The approximation under bounded multi-intersection, and the scheme around it."""

import math
from fractions import Fraction
from itertools import islice, product
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from decompositions import broken_rules
from paper_support import H0, TRIANGLE, Stages, graph, is_frozen

from refimpl.model.derived import closure, with_singletons
from refimpl.model.width import Limit
from refimpl.paper import approximation
from refimpl.paper.approximation import approximation_scheme, find_fhd, nearly_covered, q_bound
from refimpl.paper.budget import Budget, Outgrown

HAIR = Fraction(1, 1000)


def test_only_many_light_edges_leave_a_vertex_outside():
    star = graph([*((0, i) for i in range(1, 11)), (1, 2)])
    gamma = dict.fromkeys(star.edges, Fraction(1, 10)) | {"e10": Fraction(1, 2)}
    assert nearly_covered(star, gamma, Fraction(1), 2) == ({"v1", "v2"}, {"v0"})


def test_the_two_thresholds():
    """For ε = 1/2 and c = 3, an edge counts from 1/24 on, and a vertex from 3/4 on."""
    path, epsilon = graph([(0, 1), (1, 2)]), Fraction(1, 2)

    def near(first, second):
        return nearly_covered(path, {"e0": first, "e1": second}, epsilon, 3)[0]

    assert near(Fraction(1, 24), Fraction(17, 24)) == {"v1"}
    assert near(Fraction(1, 24), Fraction(17, 24) - HAIR) == set()
    assert near(Fraction(1, 24) - HAIR, Fraction(17, 24) + HAIR) == set()
    assert nearly_covered(path, {"e0": Fraction(1)}, epsilon, 3) == ({"v0", "v1"}, set())


def test_the_bound_on_q():
    assert q_bound(Fraction(1), Fraction(1), 2, 3) == q_bound(Fraction(1), Fraction(5), 2, 3) == 2**8 + 3 * 4**2
    assert q_bound(Fraction(3, 2), Fraction(1, 2), 3, 5) == 2**36 + 5 * 12**3
    assert q_bound(Fraction(2), Fraction(1, 10**200), 2, 3) == math.inf


def test_the_bound_is_out_of_reach_from_an_exponent_of_64():
    assert q_bound(Fraction(1), Fraction(1, 8), 2, 0) == math.inf
    assert q_bound(Fraction(1), Fraction(1, 8) + HAIR, 2, 0) == 2**63


def test_the_error_is_relative():
    found = find_fhd(TRIANGLE, Fraction(5, 4), Fraction(1, 5), 2)
    assert found.width == Fraction(3, 2) and not broken_rules(TRIANGLE, "fhd", found)
    assert find_fhd(TRIANGLE, Fraction(5, 4), Fraction(1, 5) - HAIR, 2) is None


@pytest.mark.parametrize(("c", "used", "i"), [(1, 1, 3), (3, 3, 1), (10**12, 9, 0)])
def test_the_search_gets_the_constants_of_the_theorem(c, used, i, monkeypatch):
    monkeypatch.setattr(approximation, "from_q_sets", search := Mock())
    monkeypatch.setattr(approximation, "bmip_subedges", listing := Mock())
    k, epsilon, budget = Fraction(1), Fraction(3, 4), Budget(1000)
    find_fhd(H0, k, epsilon, c, budget)
    hypergraph, subedges, *rest = search.call_args.args
    assert (hypergraph, rest) == (H0, [q_bound(k, epsilon, used, i), Limit.at_most(Fraction(7, 4)), budget])
    subedges(5)
    listing.assert_called_once_with(with_singletons(closure(H0)), 5, 2**used, budget)


def test_the_preparation_is_within_the_budget():
    with pytest.raises(Outgrown, match=r"^intersections$"):
        find_fhd(H0, Fraction(2), Fraction(1), 2, Budget(5, stages := Stages()))
    assert "multi_intersection_width" in stages


def finder(fhw, lenient):
    """Where `find_fhd` may answer either way, this always does one thing. Its FHDs are as wide as they may be."""

    def find(k, epsilon):
        widest = k * (1 + epsilon)
        return SimpleNamespace(width=widest) if fhw <= (widest if lenient else k) else None

    return find


def test_the_rounds_of_the_scheme():
    rounds = list(islice(approximation_scheme(finder(2, lenient=False), Fraction(4), Fraction(1)), 9))
    assert [(str(one.k), str(one.lower), str(one.upper)) for one in rounds] == [
        ("4", "1", "5"),
        ("3", "1", "10/3"),
        ("13/6", "1", "5/2"),
        ("7/4", "7/4", "5/2"),
    ]
    assert [one.found and one.found.width for one in rounds] == [5, Fraction(10, 3), Fraction(5, 2), None]
    assert is_frozen(rounds[0])


def test_an_interval_of_exactly_epsilon_is_still_halved():
    rounds = islice(approximation_scheme(finder(1, lenient=False), Fraction(1), Fraction(3)), 9)
    assert [(one.lower, one.upper) for one in rounds] == [(1, 4), (1, Fraction(7, 2))]


def test_the_scheme_keeps_its_promise_with_the_worst_answers():
    widths, epsilons = [Fraction(n, 4) for n in range(4, 20)], [Fraction(1, 10), Fraction(1, 2), Fraction(2)]
    for fhw, most, epsilon, lenient in product(widths, map(Fraction, (1, 3)), epsilons, (False, True)):
        rounds = list(approximation_scheme(finder(fhw, lenient), most, epsilon))
        if found := [one.found.width for one in rounds if one.found]:
            assert all(one.lower <= fhw <= one.upper for one in rounds)
            assert found[-1] == rounds[-1].upper < fhw + epsilon
        else:
            assert len(rounds) == 1 and fhw > most
