"""The grammar of Datalog's rules, wide enough for Souffle and for Prolog."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....messages.errors import InputError
from ...text.source import Source
from .directives import ENDS, clauses
from .pieces import Piece, cut_short, pieces_of, spelled

ANDS = (",", "&", "∧", "->", "*->", "AND", "and")
ORS = (";", "|", "\u2228", "OR", "or")
NEGATIONS = ("!", "\\+", "¬", "~", "not", "NOT")
EQUALS = ("=", "==")
INFIX_WORDS = frozenset(
    {"is", "in", "mod", "rem", "div", "xor", "band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor"}
)
INFIX_SIGNS = frozenset({"+", "-", "\u2212", "*", "**", "/", "//", "%", "^", "|", ",", ":"})
PREFIXES = ("-", "\u2212", "+", "bnot", "lnot")
AGGREGATES = ("count", "sum", "min", "max", "mean")
SOUFFLE_TESTS = ("match", "contains")
GOAL_PLACES = {
    **dict.fromkeys(["findall", "bagof", "setof", "aggregate", "aggregate_all"], (1,)),
    **dict.fromkeys(["once", "call", "ignore", "catch"], (0,)),
    "forall": (0, 1),
}
"""Prolog's predicates that take goals, with the places of those."""


@dataclass(eq=False)
class Literal:
    """An atom of a `relation`, or without one a condition, such as a comparison, a negation or an aggregate.

    `words` are the names in its terms. It may hold `bodies` of its own, and `enclosed` are the names in those.
    """

    pieces: Sequence[Piece]
    relation: str | None = None
    is_negation: bool = False
    words: list[str] = field(default_factory=list)
    bodies: list["Body"] = field(default_factory=list)
    enclosed: list[str] = field(default_factory=list)

    @property
    def is_equality(self) -> bool:
        """Whether it sets one name equal to another."""
        return (
            len(self.pieces) == 3 and self.pieces[1].text in EQUALS and self.words == [p.text for p in self.pieces[::2]]
        )

    def enclose(self, body: "Body") -> None:
        """Add a body of its own."""
        self.bodies.append(body)
        self.enclosed += (word for literal in body.literals() for word in (*literal.words, *literal.enclosed))


class Body(NamedTuple):
    """A disjunction of conjunctions, whose members are literals or bodies in brackets."""

    branches: list[list["Literal | Body"]]

    def literals(self, nested: bool = False) -> Iterator[Literal]:
        """Each once, and those inside negations and aggregates only if `nested`."""
        for member in (member for branch in self.branches for member in branch):
            if isinstance(member, Body):
                yield from member.literals(nested)
                continue
            yield member
            for body in member.bodies if nested else ():
                yield from body.literals(nested)


class Rule(NamedTuple):
    """`head` is the name of its relation, or None for a query, and `head_words` are the names in its terms."""

    line: int
    head: str | None
    head_words: list[str]
    body: Body


class Program(NamedTuple):
    """The rules and queries, and the names that stand in the facts."""

    rules: list[Rule]
    fact_words: set[str]


def parse_program(source: Source, dialect: str) -> Program:
    """Atoms without an arrow are a query if there are several, or if the file has nothing else."""
    program, parser = Program([], set()), _Parser(source, dialect)
    all_clauses = list(clauses(source, pieces_of(source, dialect)))
    for clause in all_clauses:
        is_stopped = clause[-1].text in ENDS
        parser.last = None if is_stopped else clause[-1]
        rule = parser.rule(clause[:-1] if is_stopped else clause, clause[-1])
        if not is_stopped:
            source.warn("cut-short", clause[-1].line, "the final full stop is missing, so the file may be cut short")
        literals = list(rule.body.literals(nested=True))
        is_bare = clause[-1].text != "?" and not any(piece.sort == "arrow" for piece in clause)
        if is_bare and len(literals) == 1 and (len(all_clauses) > 1 or dialect == "souffle"):
            program.fact_words.update(literals[0].words)
        else:
            program.rules.append(rule)
    if not program.rules:
        raise source.error(None, "there is no rule here, and facts and directives join nothing")
    return program


def is_comparison(piece: Piece) -> bool:
    """`x<-1` holds what looks like an arrow."""
    is_sign = piece.sort == "sign" and piece.text not in ANDS and not set("<>=≠≤≥").isdisjoint(piece.text)
    return is_sign or piece.text == "<-"


class _Parser:
    """`last` is the piece with which the file ends, if the clause at hand has no full stop."""

    def __init__(self, source: Source, dialect: str) -> None:
        self._source, self._is_souffle = source, dialect == "souffle"
        self.last: Piece | None = None

    def rule(self, pieces: Sequence[Piece], end: Piece) -> Rule:
        """A clause without its full stop. That, or else its last piece, is `end`."""
        arrow = next((i for i, piece in enumerate(pieces) if piece.sort == "arrow"), None)
        if arrow is None:
            if forward := next((piece for piece in pieces if piece.text == "->"), None):
                raise self._source.error(forward.line, "'->' does not make a rule; write it as 'HEAD :- BODY.'")
            body = self._body(pieces, end)
            return Rule(pieces[0].line, None, [], body)
        head, rest = pieces[:arrow], pieces[arrow + 1 :]
        if head and head[0].sort != "word" and head[0].text not in ("{", "-"):
            raise self._unexpected(head[0], "the head of a rule")
        terms = [*head, *(piece for group in head for piece in group.inside)]
        if joining := next((piece for piece in terms if piece.text in ("{", "<=")), None):
            self._source.warn(
                "condition", joining.line, f"a head plays no part, so what {spelled(head)} joins is left out"
            )
        words = [piece.text for piece in terms[len(head) :] if piece.sort == "word"]
        body = self._body(rest, pieces[arrow]) if rest or self.last else Body([[]])
        return Rule(pieces[0].line, head[0].text if head else None, words, body)

    def _body(self, pieces: Sequence[Piece], before: Piece) -> Body:
        return Body(
            [
                [self._member(member, mark) for mark, member in _split(branch, ANDS, start)]
                for start, branch in _split(pieces, ORS, before)
            ]
        )

    def _member(self, pieces: Sequence[Piece], before: Piece) -> Literal | Body:
        if not pieces:
            raise self._missing(before, "an atom")
        first, literal = pieces[0], Literal(pieces)
        if len(pieces) == 1 and first.text == "(":
            return self._body(first.inside, first)
        if len(pieces) == 1 and first.text == "!":  # Prolog's cut
            return Body([[]])
        if _is_negation(pieces):
            start = next((i for i, piece in enumerate(pieces) if piece.text not in NEGATIONS), len(pieces) - 1)
            literal.is_negation = True
            literal.enclose(self._body(pieces[start:], first))
        elif first.sort == "word" and [piece.text for piece in pieces[1:]] in ([], ["("]):
            self._atom(literal, first.text, pieces[-1])
        elif any(is_comparison(piece) or piece.text in ("is", "in") for piece in pieces):
            self._terms(literal, pieces, literal.words)
        elif first.sort != "word":
            raise self._unexpected(first, "an atom")
        else:
            raise self._unexpected(
                pieces[1 + (pieces[1].text == "(")], f"',' or '.' after the atom {first.text[:40]!r}"
            )
        return literal

    def _atom(self, literal: Literal, name: str, brackets: Piece) -> None:
        arguments = _split(brackets.inside, (",",), brackets) if brackets.inside else []
        for i, (before, argument) in enumerate(arguments):
            if not argument:
                raise self._missing(before, f"a term of the atom {name[:40]!r}")
            if i in GOAL_PLACES.get(name, ()) and argument[-1].text == "(":
                start = max((j + 1 for j, piece in enumerate(argument) if piece.text == "^"), default=0)
                literal.enclose(self._body(argument[start:], before))
            else:
                self._terms(literal, argument, literal.words)
        is_test = (self._is_souffle and name in SOUFFLE_TESTS) or (name in GOAL_PLACES and literal.bodies)
        literal.relation = None if is_test else name

    def _terms(self, literal: Literal, pieces: Sequence[Piece], words: list[str]) -> None:
        """Operands and operators must take turns. The names among them go to `words`, and bodies to the literal."""
        colons = [i for i, piece in enumerate(pieces) if piece.text == ":"][::-1]
        i, wants_operand = 0, True
        while i < len(pieces):
            piece, following = pieces[i], pieces[i + 1] if i + 1 < len(pieces) else None
            while colons and colons[-1] < i:
                colons.pop()
            if not wants_operand:
                if not (piece.text in INFIX_WORDS or piece.text in INFIX_SIGNS or is_comparison(piece)):
                    raise self._unexpected(piece, f"',' or an operator after {spelled(pieces[i - 1 : i])!r}")
                i, wants_operand = i + 1, True
            elif following and piece.text in PREFIXES:
                i += 1
            elif piece.text in AGGREGATES and colons:
                i, wants_operand = self._aggregate(literal, pieces, i, colons[-1]), False
            else:
                i, wants_operand = i + self._operand(literal, piece, following, words), False
        if pieces and wants_operand:
            raise self._missing(pieces[-1], "a term")

    def _operand(self, literal: Literal, piece: Piece, following: Piece | None, words: list[str]) -> int:
        """Returns how many pieces it takes."""
        if piece.sort in ("word", "functor") and following and following.text in ("(", "{"):
            words += piece.text.split("-")[:-1]  # as in x-f(y)
            if self._is_souffle and piece.text == "as":  # its last term is a type
                following = following._replace(inside=following.inside[:-2])
            return 1 + self._operand(literal, following, None, words)
        if piece.text == "$" and self._is_souffle:  # the counter
            return 1
        if piece.text == "{":
            start = next((i + 1 for i, member in enumerate(piece.inside) if member.text == ":"), 0)
            literal.enclose(self._body(piece.inside[start:], piece))
        elif piece.sort == "group":
            self._terms(literal, piece.inside, words)
        elif piece.sort == "word":
            words.append(piece.text)
        elif piece.sort not in ("constant", "functor") or (piece.sort == "functor" and not self._is_souffle):
            raise self._unexpected(piece, "a name or a constant")
        return 1

    def _aggregate(self, literal: Literal, pieces: Sequence[Piece], start: int, colon: int) -> int:
        """Souffle's `sum TERM : { BODY }` or `sum TERM : ATOM`. Returns where it ends."""
        self._terms(literal, pieces[start + 1 : colon], literal.enclosed)
        if colon + 1 < len(pieces) and (braces := pieces[colon + 1]).text == "{":
            literal.enclose(self._body(braces.inside, braces))
            return colon + 2
        literal.enclose(self._body(pieces[colon + 1 : colon + 3], pieces[colon]))
        return colon + 3

    def _unexpected(self, piece: Piece, wanted: str) -> InputError:
        return self._source.error(piece.line, f"expected {wanted}, but found {piece.text[:40]!r}")

    def _missing(self, before: Piece, wanted: str) -> InputError:
        if before is self.last:
            return cut_short(self._source, before.line, wanted)
        return self._source.error(before.line, f"{wanted} is missing beside {before.text[:40]!r}")


def _split(pieces: Sequence[Piece], marks: Sequence[str], before: Piece) -> list[tuple[Piece, list[Piece]]]:
    """The runs between the marks, each with the piece before it. A word such as `and` is a mark only after an atom."""
    runs: list[tuple[Piece, list[Piece]]] = [(before, [])]
    for piece in pieces:
        run = runs[-1][1]
        if piece.text in marks and (piece.sort == "sign" or (run and run[-1].is_operand)):
            runs.append((piece, []))
        else:
            run.append(piece)
    return runs


def _is_negation(pieces: Sequence[Piece]) -> bool:
    """`not(X, Y)` is an atom, unlike `not(r(X))` and `not(X = Y)`."""
    if len(pieces) < 2 or pieces[0].text not in NEGATIONS:
        return False
    if pieces[0].sort == "sign":
        return True
    if pieces[1].text == "(":
        return any(piece.text == "(" or is_comparison(piece) for piece in pieces[1].inside)
    return pieces[1].sort == "word"
