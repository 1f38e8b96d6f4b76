"""The HyperBench format: `name(v1, v2), other(v2, v3).`, with `%` comments."""

import re
from collections.abc import Iterator

from ..model.hypergraph import Hypergraph
from ..model.phrases import listed
from .source import Source

TOKEN = re.compile(r"%.*|[(),]|[^\s(),%]+")
END = ""


def parse_hypergraph(source: Source) -> Hypergraph:
    """An edge with the name and the vertices of another is that edge. With the name alone, it is renamed."""
    written = list(_Parser(source).edges())
    taken = {name for name, _ in written}
    edges: dict[str, frozenset[str]] = {}
    last_number: dict[str, int] = {}
    renamed = []
    for name, members in dict.fromkeys(written):
        unique, number = name, last_number.get(name, 1)
        if name in edges:
            while unique in taken:
                number += 1
                unique = f"{name}#{number}"
            renamed.append(unique)
        edges[unique], last_number[name] = members, number
    if renamed:
        source.note(f"different edges share a name, so the later ones are called {listed(renamed, 6)}")
    return Hypergraph(edges)


def write_hypergraph(hypergraph: Hypergraph, comment: str) -> str:
    """The names must be ones that this format can hold."""
    place = {vertex: i for i, vertex in enumerate(hypergraph.vertices)}
    edges = (f"{name}({','.join(sorted(edge, key=place.__getitem__))})" for name, edge in hypergraph.edges.items())
    return "".join(f"% {line}\n" for line in comment.splitlines()) + ",\n".join(edges) + ".\n"


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tokens = (match for match in TOKEN.finditer(source.text) if not match[0].startswith("%"))
        self.token, self.offset = END, 0
        self.advance()

    def edges(self) -> Iterator[tuple[str, frozenset[str]]]:
        if self.token == END:
            raise self.source.error(1, "there is no hypergraph here (one without edges is written as a full stop)")
        if self.token != ".":
            yield self.edge()
            while self.accept(","):
                yield self.edge()
        stopped = self.accept(".")
        self.expect(END, "nothing after the full stop" if stopped else "',' or '.' after an edge")

    def edge(self) -> tuple[str, frozenset[str]]:
        name = self.name("the name of an edge")
        self.expect("(", f"'(' after the edge name {name!r}")
        members = []
        if self.token != ")":
            members.append(self.name(f"a vertex of edge {name!r}"))
            while self.accept(","):
                members.append(self.name(f"a vertex of edge {name!r}"))
        self.expect(")", f"',' or ')' in edge {name!r}")
        return name, frozenset(members)

    def name(self, wanted: str) -> str:
        token = self.token
        self.expect(None if token in ("(", ")", ",", ".", END) else token, wanted)
        return token

    def expect(self, token: str | None, wanted: str) -> None:
        if not self.accept(token):
            found = "the file ends; is it cut short?" if self.token == END else f"found {self.token[:40]!r}"
            raise self.source.error(self.source.line_at(self.offset), f"expected {wanted}, but {found}")

    def accept(self, token: str | None) -> bool:
        if self.token != token:
            return False
        self.advance()
        return True

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.token, self.offset = (match[0], match.start()) if match else (END, self.offset)
