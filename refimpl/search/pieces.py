"""The best GHD or FHD so far, kept as pieces that can be improved and refuted one at a time.

`__init__.py` defines piece and atom. Atoms are from Tarjan, "Decomposition by clique separators" (1985).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from ..covers.interface import Cover, weight
from ..model.masks import Mask, everything, graph_of
from .best_bounds import BestBounds
from .dilution import sparseness
from .numbering import Instance
from .triangulation import CliqueTree


@dataclass(frozen=True)
class Piece:
    """A decomposition of one atom, given as the cover of each of its bags."""

    atom: Mask
    covers: Mapping[Mask, Cover]

    @cached_property
    def profile(self) -> tuple[Fraction, int]:
        """The width, and the number of bags that reach it."""
        weights = [weight(cover) for cover in self.covers.values()]
        return max(weights), weights.count(max(weights))

    @property
    def width(self) -> Fraction:
        """The weight of its costliest cover."""
        return self.profile[0]


class Pieces:
    """The piece of every atom. They always fit together, since a clique lies in some bag of any decomposition.

    Their covers may use any edge of the whole hypergraph. `widest` is the smallest piece of the greatest width.
    """

    def __init__(self, instance: Instance, bounds: BestBounds, covers: Mapping[Mask, Cover]) -> None:
        self.instance, self.bounds, self.whole = instance, bounds, instance.whole
        self.widest = Piece(everything(self.whole.graph), covers)
        self.tight: Fraction | None = None  # a width that an exact search has found least, with no proof as yet
        self.sparseness = cache(lambda atom: sparseness(self.whole.induced(atom)))
        self._by_atom = {self.widest.atom: self.widest}
        self.adopt(self.widest)

    def adopt(self, piece: Piece) -> None:
        """Replace the decomposition of an atom, unless that makes it worse. The atom may fall into smaller ones."""
        if piece.atom not in self._by_atom or piece.profile > self._by_atom[piece.atom].profile:
            return
        del self._by_atom[piece.atom]
        for atom, bags in self.tree(piece).atoms(self.whole.graph).items():
            self._by_atom[atom] = Piece(atom, {bag: piece.covers[bag] for bag in bags})
        self.widest = max(self._by_atom.values(), key=lambda piece: (piece.width, -piece.atom.bit_count(), piece.atom))
        if self.widest.width < self.bounds.upper:
            joined = self.joined()
            tree = self.tree(joined)
            covers = (joined.covers[bag] for bag in tree.bags)
            self.bounds.offer(self.instance.decomposition(zip(tree.parents, tree.bags, covers, strict=True)))

    def joined(self) -> Piece:
        """The bags and covers of all the pieces, as one piece whose atom is the whole hypergraph."""
        covers = {bag: cover for piece in self._by_atom.values() for bag, cover in piece.covers.items()}
        return Piece(everything(self.whole.graph), covers)

    def tree(self, piece: Piece) -> CliqueTree:
        """The maximal bags of a piece, arranged as a tree decomposition of its atom."""
        self.bounds.tick()
        return CliqueTree.of(graph_of(self.whole.size, piece.covers), piece.atom)
