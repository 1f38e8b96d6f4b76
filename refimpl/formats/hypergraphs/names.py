"""Other names for vertices and edges, where a format cannot hold the user's own."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from unicodedata import normalize

from ...messages.phrases import listed
from ...model.hypergraph import Hypergraph, Vertices, is_number
from ..text.source import Source

PORTABLE = re.compile("[A-Za-z0-9_][A-Za-z0-9_:]*")


@dataclass(frozen=True)
class Renaming:
    """It depends on the hypergraph alone, so a solver's output can be matched to the file that was converted for it."""

    original: Hypergraph
    vertices: Mapping[str, str]
    edges: Mapping[str, str]
    earlier: "Renaming | None" = None  # the one of an earlier release, whose names mean the same here or nothing

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The original under the new names."""
        edges = self.original.edges.items()
        return Hypergraph({self.edges[name]: frozenset(self.vertices[v] for v in edge) for name, edge in edges})

    @cached_property
    def changes_nothing(self) -> bool:
        """Whether every vertex and every edge keeps its name."""
        return all(old == new for names in (self.vertices, self.edges) for old, new in names.items())

    def inverse(self) -> "Renaming":
        """The renaming that leads from the new names, and from the `earlier` ones, back to the original ones."""
        if self.changes_nothing:
            return self
        vertices, edges = ({new: old for old, new in names.items()} for names in (self.vertices, self.edges))
        if self.earlier:
            back = self.earlier.inverse()
            vertices, edges = {**back.vertices, **vertices}, {**back.edges, **edges}
        return Renaming(self.hypergraph, vertices, edges)

    def rows(self) -> Iterator[tuple[str, list[str]]]:
        """Each edge with its vertices, in the natural order of the new names."""
        place = {vertex: i for i, vertex in enumerate(self.hypergraph.vertices)}
        return ((name, sorted(edge, key=place.__getitem__)) for name, edge in self.hypergraph.edges.items())

    def legend(self, comment: str) -> list[str]:
        """A comment line for each name that changes."""
        both = ("vertex", self.vertices), ("edge", self.edges)
        return [f"{comment} {what} {n} is {json.dumps(o)}" for what, names in both for o, n in names.items() if o != n]


def numbered(hypergraph: Hypergraph) -> Renaming:
    """Vertices count from 1 in natural order, and edges in their own. What is numbered already stays as it is."""
    if set(hypergraph.edges) == set(map(str, range(1, len(hypergraph.edges) + 1))):
        edges = {name: name for name in hypergraph.edges}
        if all(map(is_number, hypergraph.vertices)):
            return Renaming(hypergraph, {vertex: vertex for vertex in hypergraph.vertices}, edges)
    else:
        edges = {name: str(i) for i, name in enumerate(hypergraph.edges, 1)}
    return Renaming(hypergraph, {name: str(i) for i, name in enumerate(hypergraph.vertices, 1)}, edges)


def portable(hypergraph: Hypergraph) -> Renaming:
    """Names that det-k-decomp and BalancedGo both read: in ASCII, and none for both an edge and a vertex.

    An earlier release stopped at the first step, which keeps the letters of every script. The second step gives out
    none of the first one's names anew, so a decomposition in either set of names has one meaning.
    """
    first = mapped(hypergraph, _without_signs, _without_signs)
    old_vertices, old_edges = set(first.vertices.values()), set(first.edges.values())
    fresh = FreshNames(old_vertices | old_edges, "_")
    vertices = {
        name: name if PORTABLE.fullmatch(name) else fresh(_in_ascii(name, "V")) for name in sorted(old_vertices)
    }
    edges = {name: name for name in first.edges.values()}
    for name in edges:
        if not PORTABLE.fullmatch(name):
            edges[name] = fresh(_in_ascii(name, "E"))
        elif name in old_vertices:
            edges[name] = fresh(f"E{name}")
    return Renaming(
        hypergraph,
        {own: vertices[name] for own, name in first.vertices.items()},
        {own: edges[name] for own, name in first.edges.items()},
        earlier=first,
    )


def _without_signs(name: str) -> str:
    return name if name.isalnum() else re.sub(r"[^\w:]", "_", name) or "_"


def _in_ascii(name: str, prefix: str) -> str:
    """Accents are dropped, and so are letters of other scripts."""
    rest = re.sub("[^A-Za-z0-9_:]", "", normalize("NFKD", name))
    return rest if rest[:1].isalpha() else prefix + rest


def mapped(hypergraph: Hypergraph, vertex: Callable[[str], str], edge: Callable[[str], str]) -> Renaming:
    """A name that its rule leaves alone stays. Others take what it makes of them, with a number if need be."""
    return Renaming(hypergraph, _distinct(hypergraph.vertices, vertex), _distinct(hypergraph.edges, edge))


def _distinct(names: Iterable[str], rule: Callable[[str], str]) -> dict[str, str]:
    wishes = {name: rule(name) for name in names}
    fresh = FreshNames((name for name, wish in wishes.items() if name == wish), "_")
    return {name: name if name == wish else fresh(wish) for name, wish in wishes.items()}


class FreshNames:
    """Hands out names that differ from each other, and from those that were `taken` at the start."""

    def __init__(self, taken: Iterable[str], separator: str) -> None:
        self._taken, self._separator = set(taken), separator
        self._numbers: dict[str, Iterator[int]] = {}

    def __call__(self, wish: str) -> str:
        """Take the name `wish` if it is free, or else that name with the separator and a number from 2 up."""
        name, numbers = wish, self._numbers.setdefault(wish, count(2))
        while name in self._taken:
            name = f"{wish}{self._separator}{next(numbers)}"
        self._taken.add(name)
        return name


def kept_apart(written: Iterable[tuple[str, Vertices]], source: Source | None) -> Hypergraph:
    """An edge with the name and the vertices of another is that edge. With the name alone, it is renamed."""
    different = list(dict.fromkeys(written))
    fresh, edges, renamed = FreshNames((name for name, _ in different), "#"), dict[str, Vertices](), []
    for name, members in different:
        if name in edges:
            renamed.append(name := fresh(name))
        edges[name] = members
    if renamed and source:
        source.note(f"different edges share a name, so the later ones are called {listed(renamed, 6)}")
    return Hypergraph(edges)
