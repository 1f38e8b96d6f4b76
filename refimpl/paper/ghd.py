"""Check(GHD, k) in the paper's tractable cases. Each returns a GHD of width at most `k`, or None if there is none."""

from ..covers.named import NamedCovers
from ..model import measures
from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph, Vertices
from .budget import UNLIMITED, Budget, TooManyBags
from .candidates import candidate_decomposition, largest_edge
from .families import Unions
from .subedges import bip_subedges, bmip_subedges, coarse_subedges


def bip(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """Bounded intersection, with the finer of the two families."""
    return from_subedges(hypergraph, bip_subedges(hypergraph, k, budget), k, budget)


def bip_coarse(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """Bounded intersection, with the family that takes every small subset of an edge."""
    i = measures.intersection_width(hypergraph, budget.tick).value
    return from_subedges(hypergraph, coarse_subedges(hypergraph, k, i, budget), k, budget)


def bmip(hypergraph: Hypergraph, k: int, c: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """`theo:LogBMIP`. It is right for every `c`, and polynomial if any `c` edges share logarithmically few vertices."""
    return from_subedges(hypergraph, bmip_subedges(hypergraph, k, c, budget), k, budget)


def degree(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """`corol:degreeGHD`: with degree d, no d + 1 edges share a vertex."""
    return bmip(hypergraph, k, measures.degree(hypergraph).value + 1, budget)


def from_subedges(
    hypergraph: Hypergraph, subedges: list[Vertices], k: int, budget: Budget = UNLIMITED
) -> Decomposition | None:
    """The candidate bags are the unions of `k` subedges (`lem:ghdreal`)."""
    family = Unions(subedges, k, tick=budget.counter("candidate bags", TooManyBags), trimmed=True)
    tree = candidate_decomposition(hypergraph, family, largest_edge(hypergraph))
    covers = NamedCovers(hypergraph, budget.tick)
    return tree and tree.with_covers(lambda node: covers.integral(node.bag))
