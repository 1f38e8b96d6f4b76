"""Check(GHD, k) in the paper's tractable cases (Section 5).

Each function returns a GHD of width at most `k`, or None if there is none.
"""

from ..covers.named import NamedCovers
from ..model import measures
from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph, Vertices
from .budget import UNLIMITED, Budget, TooManyBags
from .candidates import candidate_decomposition, largest_edge
from .families import Unions
from .subedges import bip_subedges, bmip_subedges, coarse_subedges


def bip(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """Bounded intersection, with the finer of the two families at the end of Section 5.

    >>> square = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz", "u": "zw"})
    >>> bip(square, 1), bip(square, 2).width
    (None, Fraction(2, 1))
    """
    return from_subedges(hypergraph, bip_subedges(hypergraph, k, budget), k, budget)


def bip_coarse(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """Bounded intersection, with the coarser family of Section 5, which takes every small subset of an edge.

    >>> square = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz", "u": "zw"})
    >>> bip_coarse(square, 1), bip_coarse(square, 2).width
    (None, Fraction(2, 1))
    """
    i = measures.intersection_width(hypergraph, budget.tick).value
    return from_subedges(hypergraph, coarse_subedges(hypergraph, k, i, budget), k, budget)


def bmip(hypergraph: Hypergraph, k: int, c: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The theorem that the LogBMIP makes the problem tractable (Section 5).

    It is right for every `c`, and polynomial if any `c` edges share logarithmically few vertices.

    >>> square = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz", "u": "zw"})
    >>> bmip(square, 1, c=3), bmip(square, 2, c=3).width
    (None, Fraction(2, 1))
    """
    return from_subedges(hypergraph, bmip_subedges(hypergraph, k, c, budget), k, budget)


def degree(hypergraph: Hypergraph, k: int, budget: Budget = UNLIMITED) -> Decomposition | None:
    """The corollary for bounded degree (Section 5): with degree d, no d + 1 edges share a vertex.

    >>> square = Hypergraph.of({"r": "wx", "s": "xy", "t": "yz", "u": "zw"})
    >>> degree(square, 1), degree(square, 2).width
    (None, Fraction(2, 1))
    """
    return bmip(hypergraph, k, measures.degree(hypergraph).value + 1, budget)


def from_subedges(
    hypergraph: Hypergraph, subedges: list[Vertices], k: int, budget: Budget = UNLIMITED
) -> Decomposition | None:
    """The candidate bags are the unions of `k` subedges, as in the lemma on the candidate bags for GHDs (Section 5).

    >>> triangle = Hypergraph.of({"r": "xy", "s": "yz", "t": "xz"})
    >>> tree = from_subedges(triangle, list(triangle.edges.values()), 2)
    >>> tree.width, sorted(tree.nodes[-1].bag)
    (Fraction(2, 1), ['x', 'y', 'z'])
    """
    family = Unions(subedges, k, tick=budget.counter("candidate bags", TooManyBags), trimmed=True)
    tree = candidate_decomposition(hypergraph, family, largest_edge(hypergraph))
    covers = NamedCovers(hypergraph, budget.tick)
    return tree and tree.with_covers(lambda node: covers.integral(node.bag))
