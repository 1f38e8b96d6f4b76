"""Many sets at a time, against one exact program or one plain search for each."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import scattered

from refimpl.covers import integral
from refimpl.covers.interface import Packing, weight
from refimpl.covers.linear_program import CoverProgram
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.masks import mask_of, members, union
from refimpl.model.width import Limit
from refimpl.search.numbering import Instance

seeds = st.integers(0, 10**6)
few = settings(max_examples=settings.default.max_examples // 4)


def free(work):
    pass


def questions(seed):
    random = Random(seed)
    whole = Instance(Hypergraph.of(scattered(seed, 18, 24, random.randint(2, 5))), twins_fuse=True).whole
    return whole, list({mask_of(random.sample(range(whole.size), random.randint(1, 10))) for _ in range(400)})


def assert_is_covered(whole, vertices, cover, limit):
    assert limit.admits(weight(cover))
    assert all(sum(share for e, share in cover.items() if whole.edges[e] >> v & 1) >= 1 for v in members(vertices))


def value(whole, witness, vertices):
    """What the witness proves for the set, by the rules of docs/certificate.md."""
    if isinstance(witness, Packing):
        assert all(witness.weight(edge) <= 1 for edge in whole.edges)
        return witness.weight(vertices)
    assert not witness.vertices & ~vertices
    for edge in whole.edges:
        assert not edge >> witness.pivot & 1 or any(not edge & witness.vertices & ~trace for trace in witness.cases)
    return 1 + min(value(whole, case, witness.vertices & ~trace) for trace, case in witness.cases.items())


@few
@given(seed=seeds)
def test_fractional_covers(seed):
    whole, sets = questions(seed)
    covers = whole.covers("fhd", free)
    program = CoverProgram(whole.size, covers.brancher.maximal, free)
    costs = {vertices: program.optimum(vertices).cost for vertices in sets}
    for limit in (Limit.at_most(4), Limit.below(Fraction(7, 2)), Limit.at_most(3), Limit.below(3)):
        fitting = covers.fitting(sets, limit)
        assert fitting == {vertices for vertices in sets if limit.admits(costs[vertices])}
        for vertices in sorted(fitting)[-10:]:
            assert_is_covered(whole, vertices, covers.cover(vertices, limit), limit)
        heavy = [vertices for vertices in sets if vertices not in fitting]
        witnesses = covers.witnesses(heavy, limit)
        assert not any(limit.admits(value(whole, witnesses[vertices], vertices)) for vertices in heavy)


@few
@given(seed=seeds, k=st.integers(2, 3))
def test_integral_covers(seed, k):
    whole, sets = questions(seed)
    unions, limit = {union(edges) for edges in combinations(whole.edges, k)}, Limit.at_most(k)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(integral, "BUSY", 0)
        covers = whole.covers("ghd", free)
        fitting = covers.fitting(sets, limit)
    assert fitting == {vertices for vertices in sets if any(not vertices & ~held for held in unions)}
    for vertices in fitting:
        assert_is_covered(whole, vertices, covers.cover(vertices, limit), limit)
    heavy = [vertices for vertices in sets if vertices not in fitting]
    witnesses = covers.witnesses(heavy, limit)
    assert all(value(whole, witnesses[vertices], vertices) > k for vertices in heavy)
