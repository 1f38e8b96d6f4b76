"""The HyperBench format: `name(v1, v2), other(v2, v3).`, with `%` comments."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from ...messages.errors import InputError
from ...messages.phrases import listed
from ...model.hypergraph import Vertices, natural_key
from ..text.doubtful_names import doubt_separators
from ..text.source import Source
from ..text.stated_format import stating
from ..text.tokens import END, Tokens
from .given import Given
from .names import kept_apart, portable

TOKEN = re.compile(r"(?P<skip>%.*)|[(),]|[^\s(),%]+")
OTHER_MARK = re.compile(r"\A(?:#|--)|(?<!:)//|/\*")
"""What makes a name look as if it held a comment. The `//` of a URL does not."""

TOKEN_WITH_OTHER_COMMENTS = re.compile(
    r"(?P<skip>(?:%|//|#|--).*|/\*(?s:.*?)\*/)|/\*(?s:.*)|[(),]|(?:://|(?!/[/*])[^\s(),%])++"
)
DECLARATIONS = re.compile(r"(?:(?:\s+|%.*)*+<\s*def(?:Var|Rel)\s*:(?:[^<>()%]+|%.*)*+(?P<closer>>?))*+")
"""Those of det-k-decomp, which passes over them too unless it is asked to enforce them."""

SERIAL_NUMBER = re.compile("[0-9]{3}")
"""Programs put such numbers into names, and people who write rules do not."""

NUMBER_OR_QUOTED = re.compile(r"[-+]?[0-9][0-9.]*|[\"'`\u2018\u201c\u201e«].*|.*[\"\u201d»]")


class _Listing(NamedTuple):
    """What one reading of the text gives: the edges and the line of the last token, or else an error there."""

    edges: list[tuple[str, Vertices]]
    line: int
    is_stopped: bool = False
    error: InputError | None = None


def parse(source: Source) -> Given:
    """The hypergraph of the listed edges. Of different edges with one name, the later ones are renamed."""
    listing = _likelier_listing(source)
    if listing.error:
        raise listing.error
    if not listing.is_stopped:
        source.warn("cut-short", listing.line, "the final full stop is missing, so the file may be cut short")
    hypergraph = kept_apart(listing.edges, source)
    doubt_separators(source, hypergraph.vertices, "keep it whole with --from hyperbench")
    if terms := _no_vertices_in_datalog(hypergraph.edges.values()):
        remark = f"this may be the body of a rule, in which not all of these would be variables: {listed(terms, 6)}"
        remedy = "--from hyperbench takes every name for a vertex, as here, and --from datalog does not"
        source.doubt("variables", source.line_of(terms[0]), f"{remark}; {remedy}")
    elif negated := next((name for name in hypergraph.edges if name.startswith(("!", "\\+", "¬", "~"))), None):
        remedy = "--from hyperbench takes it for an edge, as here, and --from datalog does not"
        source.doubt(
            "format", source.line_of(negated), f"{negated[:40]!r} may be a negated atom in the body of a rule; {remedy}"
        )
    return Given(hypergraph)


def _likelier_listing(source: Source) -> _Listing:
    """Other tools and people take `//` and the like for comments, but the format lets them open a name."""
    literal = _listing(source, TOKEN)
    if not any(mark in source.text for mark in ("//", "#", "--", "/*")) or (source.is_stated and not literal.error):
        return literal
    commented = _listing(source, TOKEN_WITH_OTHER_COMMENTS)
    if literal.error and commented.error:
        return commented if commented.line > literal.line else literal
    if literal.error:
        return _doubting_comments(source, commented, literal)
    tokens = Tokens(source, TOKEN)
    while tokens.token != END and not OTHER_MARK.search(tokens.token):
        tokens.take()
    if tokens.token == END:
        return literal
    is_comment = not commented.error and commented.is_stopped >= literal.is_stopped
    remark = (
        f"{tokens.token[:40]!r} may be a name or open a comment, and is read as a {'comment' if is_comment else 'name'}"
    )
    source.warn("format", tokens.line, f"{remark}; open a comment with '%', or keep the name with --from hyperbench")
    return commented if is_comment else literal


def _doubting_comments(source: Source, commented: _Listing, literal: _Listing) -> _Listing:
    """Where an edge's comma is due, `--`, `//` and `#` may be operators of another language, as in `f(a)-->(b)`.

    If such a comment would swallow more brackets, only a full stop after it shows that the text is HyperBench at all.
    """
    for previous, match in pairwise(TOKEN_WITH_OTHER_COMMENTS.finditer(source.text)):
        follows_an_edge = previous[0] == ")" and "\n" not in source.text[previous.end() : match.start()]
        if follows_an_edge and match[0].startswith(("--", "//", "#")) and "(" in match[0]:
            if not commented.is_stopped:
                return literal
            remark = f"{match[0][:40]!r} is read as a comment, but may be part of the text"
            source.warn("format", source.line_at(match.start()), f"{remark}; open a comment with '%'")
            break
    return commented


def _listing(source: Source, pattern: re.Pattern[str]) -> _Listing:
    declarations = DECLARATIONS.match(source.text)
    tokens = Tokens(source, pattern, declarations.end() if declarations else 0)
    edges = []
    try:
        if declarations and declarations["closer"] == "":
            raise tokens.expected("'>' at the end of a declaration")
        if tokens.token == END:
            raise source.error(1, "there is no hypergraph here (one without edges is written as a full stop)")
        if tokens.token != ".":
            edges.append(_edge(tokens))
            while tokens.accept(","):
                edges.append(_edge(tokens))
        stopped = tokens.accept(".")
        tokens.expect(END, "nothing after the full stop" if stopped else "',' or '.' after an edge")
    except InputError as error:
        return _Listing([], tokens.line, error=error)
    return _Listing(edges, tokens.line, stopped)


def _edge(tokens: Tokens) -> tuple[str, Vertices]:
    name = _name(tokens, "the name of an edge")
    tokens.expect("(", f"'(' after the edge name {name[:40]!r}")
    members, wanted = [], f"a vertex of edge {name[:40]!r}"
    if tokens.token != ")":
        members.append(_name(tokens, wanted))
        while tokens.accept(","):
            members.append(_name(tokens, wanted))
    tokens.expect(")", f"',' or ')' in edge {name[:40]!r}")
    return name, frozenset(members)


def _name(tokens: Tokens, wanted: str) -> str:
    if tokens.token in ("(", ")", ",", ".", END):
        raise tokens.expected(wanted)
    return tokens.take()


def _no_vertices_in_datalog(edges: Collection[Vertices]) -> list[str]:
    """The names that look like constants beside the others, or like `_`. One in a single edge changes no width."""
    degrees = Counter(vertex for edge in edges for vertex in edge)
    words = [name for name in degrees if name[0].isalpha() or name[0] == "?"]
    has_lower = any(word[0].islower() for word in words)
    has_capital = any(word[0].isupper() and not SERIAL_NUMBER.search(word) for word in words)
    has_mark = any(word[0] == "?" for word in words)

    def is_suspect(name: str) -> bool:
        if NUMBER_OR_QUOTED.fullmatch(name):
            return bool(words)
        if name[0].isalpha() and has_mark:
            return True
        if not any(map(str.isalnum, name)):  # a placeholder, such as _ or *
            return True
        is_word = name.replace("_", "").replace("-", "").isalpha()
        return has_lower and has_capital and is_word and name[-1].islower()

    return sorted((name for name, degree in degrees.items() if degree > 1 and is_suspect(name)), key=natural_key)


def write(given: Given) -> list[str]:
    """The text of a HyperBench file with an edge on each line, after comments on the names that had to change."""
    names = portable(given.hypergraph)
    settled = [stating("hyperbench")] if _no_vertices_in_datalog(names.hypergraph.edges.values()) else []
    edges = ",\n".join(f"{name}({','.join(edge)})" for name, edge in names.rows())
    return [*settled, *names.legend("%"), edges + "."]
