"""Minors that grow against the decomposition that each has."""

from functools import partial
from itertools import combinations, permutations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import hypergraphs, named, true_width
from test_engines import free, instance_of, proved, refutation

from refimpl import solve
from refimpl.model.derived import carry_on, dual
from refimpl.model.hypergraph import Hypergraph
from refimpl.model.masks import everything
from refimpl.model.width import Limit
from refimpl.search.contraction import Contractions
from refimpl.search.dilution import Dilutions
from refimpl.search.numbering import Instance
from refimpl.search.refining import Refinement, Splitting
from refimpl.search.turns import Meter

duals = st.lists(st.sampled_from(list(combinations(range(6), 2))), min_size=4, max_size=9, unique=True).map(
    lambda graph: dict(dual(Hypergraph.of(named(graph))).edges)
)
each_sort = pytest.mark.parametrize("sort", [Contractions, partial(Contractions, avoid_hubs=True), Dilutions])


def refinement_of(shrinking, limit, sort=None):
    sort = sort or (Splitting if isinstance(shrinking, Contractions) else Refinement)
    return sort(shrinking, "ghd", limit, Random(0), Meter(lambda: 10**9, carry_on))


@each_sort
@pytest.mark.parametrize("kind", ["ghd", "fhd"])
@given(edges=st.one_of(hypergraphs, duals), random=st.randoms(use_true_random=False))
def test_any_selection_of_steps_gives_a_minor_that_is_no_wider(sort, kind, edges, random):
    instance = instance_of(edges)
    shrinking = sort(instance.whole, Random(0), free)
    minor = shrinking.minor([step for step in shrinking.steps if random.random() < 0.4])
    assert refutation(instance, minor, kind, Limit.at_most(true_width(edges, kind))) is None
    if proof := refutation(instance, minor, kind, Limit.below(2)):
        assert proved(edges, kind, lower=proof) == 2


@each_sort
@given(edges=st.one_of(hypergraphs, duals), work=st.sampled_from([0, 10_000, 10**6]))
def test_it_ends_with_the_atom_itself(sort, edges, work):
    atom = instance_of(edges).whole
    refinement = refinement_of(sort(atom, Random(0), free), Limit.at_most(2))
    while before := len(refinement.steps):
        refinement.grow_against([everything(refinement.minor.graph)], work)
        assert len(refinement.steps) < before
    assert refinement.minor == atom


@pytest.mark.parametrize("place", range(3))
def test_the_step_that_hides_the_width_is_undone_first(place):
    """Two edges cover the one bag, also with the vertices 4 and 6. Only 5 needs a third."""
    instance = Instance(
        Hypergraph.of(named([(0, 1, 4), (2, 3, 6), (0, 2), (0, 3), (1, 2), (1, 3), (3, 5)])), twins_fuse=True
    )
    shrinking = Contractions(instance.whole, Random(0), free)
    shrinking.steps = [(0, 4), (2, 6)]
    shrinking.steps.insert(place, (3, 5))
    refinement = refinement_of(shrinking, Limit.at_most(2), Refinement)
    refinement.grow_against([everything(refinement.minor.graph)], 10_000)
    assert refinement.steps == [(0, 4), (2, 6)]


@pytest.mark.parametrize("steps", list(permutations([(2, 3), (4, 5)])))
def test_a_split_counts_only_if_both_halves_separate(steps):
    """The vertices 2, 3 and 4 separate 0 from 1, while 5 merely hangs from 4."""
    edges = [(side, vertex) for side in (0, 1) for vertex in (2, 3, 4)] + [(2, 3), (2, 4), (4, 5)]
    shrinking = Contractions(Instance(Hypergraph.of(named(edges)), twins_fuse=True).whole, Random(0), free)
    shrinking.steps = list(steps)
    refinement = refinement_of(shrinking, Limit.at_most(1))
    refinement.grow_against([0b1101, 0b1110], 10_000)
    assert refinement.steps == [(4, 5)]


def test_chains_through_a_few_hubs_are_settled_on_a_small_minor():
    """Merging a link of a chain into its hub would lose the width."""
    random = Random(1)
    chains = [
        [(f"{c}.{i}", hub, f"{c}.{i + 1}") for i, hub in enumerate(random.sample(range(8), 5))] for c in range(16)
    ]
    solution = solve(named(edge for chain in chains for edge in chain), width=5, timeout=None)
    assert solution.status == "no" and "on a minor with" in solution.reason
