"""The HyperBench format: `name(v1, v2), other(v2, v3).`, with `%` comments."""

import re
from collections.abc import Iterator

from ..model.hypergraph import Vertices
from .names import kept_apart, mapped
from .parsed_input import Given
from .source import Source
from .tokens import END, Tokens

TOKEN = re.compile(r"(?P<skip>%.*)|[(),]|[^\s(),%]+")


def parse(source: Source) -> Given:
    """The hypergraph of the listed edges. Of different edges with one name, the later ones are renamed."""
    return Given(kept_apart(_edges(Tokens(source, TOKEN)), source))


def _edges(tokens: Tokens) -> Iterator[tuple[str, Vertices]]:
    if tokens.token == END:
        raise tokens.source.error(1, "there is no hypergraph here (one without edges is written as a full stop)")
    if tokens.token != ".":
        yield _edge(tokens)
        while tokens.accept(","):
            yield _edge(tokens)
    stopped = tokens.accept(".")
    tokens.expect(END, "nothing after the full stop" if stopped else "',' or '.' after an edge")
    if not stopped:
        tokens.source.warn(tokens.line, "the final full stop is missing, so the file may be cut short")


def _edge(tokens: Tokens) -> tuple[str, Vertices]:
    name = _name(tokens, "the name of an edge")
    tokens.expect("(", f"'(' after the edge name {name!r}")
    members, wanted = [], f"a vertex of edge {name!r}"
    if tokens.token != ")":
        members.append(_name(tokens, wanted))
        while tokens.accept(","):
            members.append(_name(tokens, wanted))
    tokens.expect(")", f"',' or ')' in edge {name!r}")
    return name, frozenset(members)


def _name(tokens: Tokens, wanted: str) -> str:
    if tokens.token in ("(", ")", ",", ".", END):
        raise tokens.expected(wanted)
    return tokens.take()


def write(given: Given) -> list[str]:
    """The text of a HyperBench file with an edge on each line, after comments on the names that had to change."""
    names = mapped(given.hypergraph)
    return [*names.legend("%"), ",\n".join(f"{name}({','.join(edge)})" for name, edge in names.rows()) + "."]
