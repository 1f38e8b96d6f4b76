"""A caller may name vertices and edges by any hashable values. The search and the certificate know only text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from ...messages.phrases import as_text
from ...model.decomposition import Decomposition, Name
from ...model.hypergraph import Hypergraph
from .names import FreshNames


@dataclass(frozen=True)
class Names:
    """The text of each value, either for vertices or for edges. Without `texts`, each name is its own text."""

    texts: Mapping[Name, str] = field(default_factory=dict)
    values: Mapping[str, Name] = field(default_factory=dict)

    def including(self, values: Iterable[Name]) -> "Names":
        """These names and some more. A value whose text is taken gets its type added, as in `1 (int)`.

        Strings choose first, and the rest in the order of their types. So the order of the values does not matter,
        unless some have both the same type and the same text.
        """
        new = [value for value in dict.fromkeys(values) if value not in self.texts]
        new.sort(key=lambda value: (not isinstance(value, str), type(value).__name__))
        wishes = {value: as_text(value) for value in new}
        texts, taken = dict(self.texts), set(self.values)
        fresh = FreshNames([*taken, *wishes.values()], " #")
        for value, wish in wishes.items():
            texts[value] = fresh(f"{wish} ({type(value).__name__})") if wish in taken else wish
            taken.add(wish)
        return Names(texts, {text: value for value, text in texts.items()})

    def text(self, value: Name) -> str:
        """What the certificate calls this value."""
        return self.texts.get(value, value)

    def value(self, text: str | None) -> Name:
        """What the caller calls this text."""
        return None if text is None else self.values.get(text, text)


@dataclass(frozen=True)
class Naming:
    """The names of one hypergraph. They are empty if all are strings, as those from a file are."""

    vertices: Names = field(default_factory=Names)
    edges: Names = field(default_factory=Names)

    def including(self, hypergraph: Hypergraph, vertices: list[Name], edges: list[Name]) -> "Naming":
        """Also the names that a caller uses with this hypergraph, which may be none of its own."""
        if self == Naming() and all(isinstance(name, str) for name in [*vertices, *edges]):
            return self
        own_vertices = self.vertices.including(map(self.vertices.value, hypergraph.vertices))
        own_edges = self.edges.including(map(self.edges.value, hypergraph.edges))
        return Naming(own_vertices.including(vertices), own_edges.including(edges))

    def restored(self, tree: Decomposition, hypergraph: Hypergraph) -> Decomposition:
        """A decomposition of the hypergraph as a caller gets it: in their own values, and knowing its edges."""
        if self == Naming():
            return replace(tree, edges=hypergraph.edges)
        vertices = {text: self.vertices.value(text) for text in hypergraph.vertices}
        edges = {text: self.edges.value(text) for text in hypergraph.edges}
        return replace(tree.renamed(vertices, edges), edges=self.own_edges(hypergraph))

    def own_edges(self, hypergraph: Hypergraph) -> dict[Name, frozenset[Name]]:
        """The hypergraph in the caller's own values."""
        edges = hypergraph.edges.items()
        return {self.edges.value(name): frozenset(map(self.vertices.value, edge)) for name, edge in edges}
