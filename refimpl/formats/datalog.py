"""A conjunctive query as a rule: `answer(X) :- r(X, Y), s(Y, 3).` Each atom of the body is an edge of its variables."""

import re
from typing import NamedTuple

from ..messages.phrases import listed
from ..model.partition import Partition
from .names import FreshNames, kept_apart, mapped
from .parsed_input import Given
from .source import Source
from .tokens import END, Tokens

QUOTED = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?!\w)"
LETTER = r"(?:\w|[^\s\x00-\x7f←∧¬])"
WORD = rf"\??{LETTER}++(?:[:.]{LETTER}++)*+'*"
TOKEN = re.compile(rf"(?P<skip>%.*|//.*|/\*(?s:.*?)\*/)|{QUOTED}|:-|<-|\?-|{NUMBER}|{WORD}|[<>=!\\]+\+?|\S")
ARROWS = (":-", "<-", "←", "?-")
COMPARISONS = ("=", "==", "!=", "\\=", "<>", "<", ">", "<=", "=<", ">=")


class Atom(NamedTuple):
    """A comparison is an atom too, named by its sign."""

    name: str
    terms: list[str]
    line: int


def parse(source: Source) -> Given:
    """The hypergraph of the one rule in the text, in which variables that the rule equates are one vertex."""
    tokens = Tokens(source, TOKEN)
    head = [] if tokens.token in ARROWS else _atom(tokens).terms
    if tokens.token not in ARROWS:
        raise tokens.expected("':-' after the head of the one rule")
    tokens.take()
    body = [] if tokens.token == "." else [_atom(tokens)]
    while any(map(tokens.accept, (",", "&", "∧"))):
        body.append(_atom(tokens))
    stopped = tokens.accept(".")
    tokens.expect(END, "nothing after the one rule" if stopped else "',' or '.' after an atom")
    if not stopped:
        source.warn(tokens.line, "the final full stop is missing, so the file may be cut short")
    variables = _variables(source, [*head, *(term for atom in body for term in atom.terms)])
    same, fresh = Partition[str](), FreshNames(variables, "")
    for sign, terms, line in body:
        if sign in COMPARISONS and variables.issuperset(terms):
            if sign in ("=", "=="):
                same.join(*terms)
            else:
                source.warn(line, f"{terms[0]} {sign} {terms[1]} is no equality, so it is left out of the hypergraph")
    atoms = (
        (name, frozenset(fresh("_") if term == "_" else same.first(term) for term in terms if term in variables))
        for name, terms, _ in body
        if name not in COMPARISONS
    )
    return Given(kept_apart(atoms, None))


def _atom(tokens: Tokens) -> Atom:
    line, name = tokens.line, tokens.token
    if name in ("!", "\\+", "¬", "~") or (_term(tokens) in ("not", "NOT") and re.match(r"\w", tokens.token)):
        raise tokens.source.error(line, "a negation, which a conjunctive query cannot have")
    if tokens.token in COMPARISONS:
        return Atom(tokens.take(), [name, _term(tokens)], line)
    terms = []
    if tokens.accept("(") and not tokens.accept(")"):
        terms.append(_term(tokens))
        while tokens.accept(","):
            terms.append(_term(tokens))
        tokens.expect(")", f"',' or ')' in the atom {name!r}")
    return Atom(name, terms, line)


def _term(tokens: Tokens) -> str:
    if not re.fullmatch(f"{QUOTED}|{NUMBER}|{WORD}", tokens.token):
        raise tokens.expected("a name or a constant")
    return tokens.take()


def _variables(source: Source, terms: list[str]) -> set[str]:
    """Papers write variables in lower case, and Prolog constants. They are constants beside Prolog's variables."""
    words = {term for term in terms if not re.fullmatch(f"{QUOTED}|{NUMBER}", term)}
    lower = {word for word in words if word[0].islower()}
    if not lower or not any(word[0].isupper() or word[0] == "?" for word in words):
        return words
    source.note(f"beside variables with a capital or '?', these are constants: {listed(sorted(lower), 6)}")
    return words - lower


def write(given: Given) -> list[str]:
    """The lines of a rule with one atom for each edge, after comments on the names that had to change."""

    def identifier(name: str, opening: str, prefix: str) -> str:
        name = re.sub("[^A-Za-z0-9_]", "_", name)
        return name if re.match(opening, name) else prefix + name

    names = mapped(given.hypergraph, lambda v: identifier(v, "[A-Z]", "V"), lambda e: identifier(e, "[A-Za-z]", "r"))
    atoms = (f"\n  {name}({', '.join(edge)})" for name, edge in names.rows())
    return [*names.legend("%"), f"answer() :-{','.join(atoms)}."]
