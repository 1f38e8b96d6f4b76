"""The union-of-intersections tree (Section 5), which multiplies out an intersection of unions of edges."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..model.derived import union
from ..model.hypergraph import Hypergraph, Vertices

Label = tuple[str, ...]


@dataclass(frozen=True)
class Tree:
    """A node with its subtrees. Its label names edges, and stands for their intersection."""

    label: Label
    children: tuple["Tree", ...] = ()

    def leaves(self) -> Iterator[Label]:
        """The labels of the leaves, from left to right."""
        if not self.children:
            yield self.label
        for child in self.children:
            yield from child.leaves()


def union_of_intersections_tree(edge: str, covers: Sequence[Sequence[str]]) -> Tree:
    """The edge, intersected with the union of each cover, is the union over the leaves of their labels' intersections.

    No cover may be empty. A child's label is its parent's and one more edge, which the printed algorithm misstates.

    >>> tree = union_of_intersections_tree("e", [["r", "s"], ["s", "t"]])  # e, with r or s, and with s or t
    >>> list(tree.leaves())
    [('e', 'r', 's'), ('e', 'r', 't'), ('e', 's')]
    """

    def grow(label: Label, remaining: Sequence[Sequence[str]]) -> Tree:
        for j, cover in enumerate(remaining):
            if set(label).isdisjoint(cover):
                return Tree(label, tuple(grow((*label, other), remaining[j + 1 :]) for other in cover))
        return Tree(label)

    return grow((edge,), covers)


def value(hypergraph: Hypergraph, labels: Iterable[Label]) -> Vertices:
    """The vertices that the labels stand for: the union of their intersections."""
    return union(frozenset.intersection(*(hypergraph.edges[name] for name in label)) for label in labels)


def small_and_full(tree: Tree, c: int) -> tuple[list[Label], list[Label]]:
    """The leaves of at most `c` edges, and the others: the small and the full leaves of Section 5.

    With covers of `q` edges, there are at most q^(c-1) of the first, and the others hold at most i·q^c vertices.

    >>> small_and_full(union_of_intersections_tree("e", [["r", "s"], ["s", "t"]]), c=2)
    ([('e', 's')], [('e', 'r', 's'), ('e', 'r', 't')])
    """
    leaves = list(tree.leaves())
    return [label for label in leaves if len(label) <= c], [label for label in leaves if len(label) > c]
