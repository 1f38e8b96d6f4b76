"""A method that runs out of sets blames what is at fault: with that changed, the same number of sets suffices."""

import re
from itertools import combinations

import pytest
from paper_support import combed_cycle, wide_overlap
from support import named

from refimpl import InputNote, solve

SETS = 3000
CLIQUE = named(combinations(range(9), 2))


def cycle(length):
    return named((j, (j + 1) % length) for j in range(length))


def long_edges(size):
    """Two edges of this size that meet in one vertex, with a pendant edge at every vertex."""
    return named([range(size), range(size - 1, 2 * size - 1), *((j, f"{j}'") for j in range(2 * size - 1))])


def all_but_one(size):
    return named(combinations(range(size), size - 1))


def culprit(edges, kind, **options):
    with pytest.warns(InputNote, match="gave up: listing its .* takes more than 3,000 sets") as notes:
        solution = solve(edges, kind, max_sets=SETS, **options)
    assert solution.status in ("unknown", "bounds") or solution.lower == solution.upper
    return re.search("To blame is (.*)", str(notes[0].message))[1]


def is_decided(edges, kind, **options):
    return solve(edges, kind, max_sets=SETS, **options).status in ("yes", "no", "approximate")


@pytest.mark.parametrize(
    ("kind", "method", "parameter"),
    [
        ("ghd", "bip", "intersection width i = 1"),
        ("ghd", "bip-coarse", "intersection width i = 1"),
        ("ghd", "degree", "degree d = 8"),
        ("fhd", "bip", "intersection width i = 1"),
    ],
)
def test_the_width(kind, method, parameter):
    assert culprit(CLIQUE, kind, method=method, width=4) == f"the width k = 4, with the {parameter}"
    assert is_decided(CLIQUE, kind, method=method, width=1)


def test_the_width_and_not_a_small_parameter_makes_the_subedges_many():
    blamed = culprit(combed_cycle(12), "ghd", method="bip", width=4)
    assert blamed == "the width k = 4, with the intersection width i = 1"
    assert is_decided(combed_cycle(12), "ghd", method="bip", width=1)


def test_the_vc_dimension_plays_no_part_in_the_search():
    assert culprit(CLIQUE, "fhd", method="vc") == "the width k = 2 of the HD"


@pytest.mark.parametrize("kind", ["ghd", "fhd"])
def test_a_large_intersection(kind):
    blamed = culprit(wide_overlap(12), kind, method="bip", width=1)
    assert blamed == "the intersection width i = 12, with the width k = 1"
    assert is_decided(long_edges(12), kind, method="bip", width=1)


def test_a_large_rank_and_not_the_width_makes_the_bags_many():
    def with_a_triangle(size):
        last = f"v{2 * size - 2}"
        return long_edges(size) | {"r": [last, "x"], "s": ["x", "y"], "t": ["y", last]}

    assert culprit(with_a_triangle(12), "fhd", method="rank", width=1) == "the rank r = 12, with the width k = 1"
    assert is_decided(with_a_triangle(3), "fhd", method="rank", width=1)


def test_a_large_degree():
    assert culprit(all_but_one(10), "fhd", method="degree", width=1) == "the degree d = 9, with the width k = 1"
    assert is_decided(cycle(10), "fhd", method="degree", width=1)


def test_a_large_c():
    assert culprit(combed_cycle(10), "ghd", method="bmip", c=6, width=2) == "c = 6, with the width k = 2"
    assert is_decided(combed_cycle(10), "ghd", method="bip", width=2)


@pytest.mark.parametrize(("kind", "method"), [("ghd", "bip"), ("fhd", "bip"), ("fhd", "rank"), ("fhd", "vc")])
def test_the_size_when_nothing_else_is_large(kind, method):
    with pytest.warns(InputNote, match="To blame is the size of the hypergraph: 60 vertices, 60 edges$"):
        assert solve(cycle(60), kind, method=method, width=1, max_sets=50).status == "unknown"
    assert solve(named([(0, 1), (1, 2)]), kind, method=method, width=1, max_sets=50).status == "yes"


def test_epsilon_puts_the_bound_on_q_out_of_reach():
    assert culprit(combed_cycle(10), "fhd", method="bmip", width=1, epsilon="1/10") == (
        "the bound on q, which is out of reach for epsilon = 1/10, the width k = 1 "
        "and the multi-intersection width i = 1 for c = 2; q had risen to 2"
    )
    assert culprit(combed_cycle(10), "fhd", method="bmip", width=1, epsilon="1/2").startswith(
        f"the bound on q, which is {2**16 + 8**2} for epsilon = 1/2,"
    )


def test_a_width_just_under_2_raises_the_bound_on_q():
    assert culprit(combed_cycle(10), "fhd", method="bip", width="19/10") == (
        "the bound on q, which is 19 for the width k = 19/10 and the intersection width i = 1; q had risen to 3"
    )
    assert is_decided(combed_cycle(10), "fhd", method="bip", width="4/3")


def test_the_last_question_on_the_way_to_fhw_is_strict():
    assert culprit(combed_cycle(8), "fhd", method="bip").startswith(
        "the bound on q, which is out of reach for a width below 2"
    )
