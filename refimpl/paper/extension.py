"""From width 2 to width 2 + ℓ, by fresh vertices that cost ℓ to cover and are joined to every old one.

The paper gives this construction at the end of Section 3.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph, Vertices


@dataclass(frozen=True)
class Extension:
    """For ℓ = r/q: r fresh vertices on a ring, with an edge for every q in a row. An integer counts as 2ℓ/2.

    >>> extension = Extension(Fraction(3, 2))
    >>> [sorted(edge) for edge in extension.ring().values()]
    [['v1', 'v2'], ['v2', 'v3'], ['v1', 'v3']]
    >>> extension.of(Hypergraph.of({"r": "xy"})).vertices
    ('v1', 'v2', 'v3', 'x', 'y')
    """

    ell: Fraction

    @property
    def q(self) -> int:
        """The number of vertices in an edge of the ring: the denominator of ℓ, but at least 2."""
        return max(2, self.ell.denominator)

    @property
    def r(self) -> int:
        """The number of fresh vertices, ℓ·q."""
        return int(self.ell * self.q)

    @property
    def fresh(self) -> list[str]:
        """The names of the fresh vertices, in their order on the ring."""
        return [f"v{i}" for i in range(1, self.r + 1)]

    def ring(self) -> dict[str, Vertices]:
        """An edge for every q fresh vertices in a row. If r = q, these are all one edge."""
        twice = self.fresh * 2
        return {f"ring{i + 1}": frozenset(twice[i : i + self.q]) for i in range(self.r if self.r > self.q else 1)}

    def chords(self) -> dict[str, Vertices]:
        """The pairs that no edge of the ring holds."""
        pairs = combinations(enumerate(self.fresh), 2)
        return {u + v: frozenset({u, v}) for (i, u), (j, v) in pairs if self.q <= j - i <= self.r - self.q}

    def of(self, hypergraph: Hypergraph, chords: bool = True) -> Hypergraph:
        """The paper leaves out the chords unless ℓ is an integer. Then no bag need hold all fresh vertices."""
        joins = {f"{v}_{old}": frozenset({v, old}) for v in self.fresh for old in hypergraph.vertices}
        return Hypergraph({**hypergraph.edges, **self.ring(), **(self.chords() if chords else {}), **joins})

    def size(self, vertices: int, edges: int, incidences: int) -> tuple[int, int, int]:
        """Those numbers for the extended hypergraph."""
        ring = self.r if self.r > self.q else 1
        pairs = self.r * vertices + self.r * max(0, self.r - 2 * self.q + 1) // 2
        return vertices + self.r, edges + ring + pairs, incidences + ring * self.q + 2 * pairs

    def widened(self, decomposition: Decomposition) -> Decomposition:
        """Every bag takes the fresh vertices. If ℓ is an integer, a GHD stays one."""
        names = list(self.ring())
        whole = self.ell.denominator == 1
        cover = dict.fromkeys(names[::2], Fraction(1)) if whole else dict.fromkeys(names, Fraction(1, self.q))
        fresh = set(self.fresh)
        return Decomposition(
            tuple(replace(n, bag=n.bag | fresh, cover={**n.cover, **cover}) for n in decomposition.nodes)
        )
