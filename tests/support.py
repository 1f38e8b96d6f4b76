"""Hypergraphs for the tests and the proofs, the oracle, and how many cases to try."""

import os
from fractions import Fraction
from functools import cache
from itertools import combinations
from pathlib import Path
from random import Random

from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from refimpl import read_hypergraph
from refimpl.cli import main
from refimpl.formats.objects.members import SureEdges
from refimpl.model.derived import simple
from refimpl.model.hypergraph import Hypergraph
from refimpl.search.exhaustive import narrowest

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared/data"
EXAMPLES = ROOT / "certificates/examples"
KINDS = ["hd", "ghd", "fhd"]
THOROUGH = bool(os.environ.get("THOROUGH"))

settings.register_profile(
    "ours",
    max_examples=2000 if THOROUGH else 100,
    derandomize=not THOROUGH,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("ours")


def run(*arguments, stdin=None):
    result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
    return result.exit_code, result.stdout, result.stderr


def example(name):
    return read_hypergraph(EXAMPLES / f"{name}.hg")


def named(edges):
    return {f"e{i}": [f"v{vertex}" for vertex in edge] for i, edge in enumerate(edges)}


def subsets(things):
    """As tuples, the smallest first."""
    return [chosen for size in range(len(things) + 1) for chosen in combinations(things, size)]


def scattered(seed, vertices, edges, rank):
    random = Random(seed)
    return named(random.sample(range(vertices), random.randint(2, rank)) for _ in range(edges))


def hard():
    """Far too hard to finish, so a search on it can only be stopped."""
    return scattered(1, 150, 400, 3)


def true_width(edges, kind):
    return _true_width(tuple((name, frozenset(edge)) for name, edge in edges.items()), kind)


@cache
def _true_width(edges, kind):
    return narrowest(Hypergraph.of(dict(edges)), kind).width


@st.composite
def near_h0(draw):
    """Random hypergraphs hardly ever have hw > ghw. Small changes to H_0 often do."""
    edges = {name: sorted(edge) for name, edge in example("h0").items()}
    vertices = st.sampled_from([f"v{i}" for i in range(1, 12)])
    extra = draw(st.lists(st.lists(vertices, min_size=1, max_size=2), max_size=2))
    return edges | {f"x{i}": edge for i, edge in enumerate(extra)}


@st.composite
def weighted(draw):
    """A hypergraph, and any weights on its edges."""
    hypergraph = simple(Hypergraph.of(draw(tangled)))
    shares = st.sampled_from([Fraction(n, 12) for n in (0, 0, 0, 0, 1, 4, 6, 8, 11, 11, 12)])
    return hypergraph, {name: draw(shares) for name in hypergraph.edges}


def long_edge(n):
    return named([range(1, n + 1), *((0, i) for i in range(1, n + 1))])


untidy = st.lists(st.lists(st.integers(0, 6), max_size=4), max_size=9).map(named).map(SureEdges)
"""Lists with many repeats could also be columns or a matrix, so these are marked as edges."""
graphs = st.lists(st.sampled_from(list(combinations(range(7), 2))), min_size=7, max_size=18, unique=True).map(named)
tangled = st.builds(scattered, st.integers(0, 10**6), st.integers(5, 8), st.integers(6, 13), st.integers(3, 4))
small = st.one_of(untidy, graphs, tangled)
hypergraphs = st.one_of(untidy, graphs, tangled, near_h0())
