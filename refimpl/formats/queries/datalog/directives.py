"""Cuts a Datalog program into its clauses, and passes over the directives of Souffle and Prolog."""

from collections.abc import Iterator, Sequence

from ...text.source import Source
from .pieces import Piece

ENDS = (".", "?")
PROLOG_DIRECTIVES = frozenset(
    {"auto_table", "consult", "discontiguous", "dynamic", "ensure_loaded", "export", "import", "include"}
    | {"initialization", "module", "multifile", "op", "set_prolog_flag", "style_check", "table", "use_module"}
)


def clauses(source: Source, pieces: Sequence[Piece]) -> Iterator[Sequence[Piece]]:
    """Each rule, fact and query with its full stop, which only the last can lack. Those of components count too."""
    start = 0
    while start < len(pieces):
        if (first := pieces[start]).sort == "directive":
            end = _end_of_directive(source, pieces, start)
            if first.text == ".include":
                source.warn(
                    "statement", first.line, "the rules of an included file are left out; paste them in its place"
                )
            if first.text == ".comp" and pieces[end - 1].text == "{":
                yield from clauses(source, pieces[end - 1].inside)
        else:
            end = start + 1
            while end < len(pieces) and pieces[end - 1].text not in ENDS:
                if pieces[end].sort == "directive":
                    raise source.error(pieces[end - 1].line, f"expected '.' before the directive {pieces[end].text}")
                end += 1
            if not _is_prolog_directive(clause := pieces[start:end]):
                yield clause
        start = end


def _end_of_directive(source: Source, pieces: Sequence[Piece], start: int) -> int:
    """Souffle's have no mark at their end. They go on until another starts, or an atom that nothing leads up to."""
    for i in range(start + 1, len(pieces)):
        previous, piece, following = pieces[i - 1], pieces[i], pieces[min(i + 1, len(pieces) - 1)]
        opens_clause = piece.sort == "word" and (following.text == "(" or following.sort == "arrow")
        if piece.sort == "directive":
            return i
        if opens_clause and piece.text != "choice-domain" and (previous.is_operand or previous.text in (">", ">>")):
            return i
        if piece.sort == "arrow":
            raise source.error(piece.line, f"a rule starts inside the directive {pieces[start].text}")
        if piece.text == ".":
            return i + 1
    return len(pieces)


def _is_prolog_directive(clause: Sequence[Piece]) -> bool:
    """`:- table(X, Y), r(Y).` is a query, unlike `:- table path/2, edge/2.` and `:- dynamic(r/1).`"""
    if len(clause) < 3 or clause[0].text != ":-" or clause[1].text not in PROLOG_DIRECTIVES:
        return False
    return clause[2].text != "(" or len(clause) <= 4
