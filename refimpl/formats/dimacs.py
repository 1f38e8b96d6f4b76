"""DIMACS formulas, and the assignments that SAT solvers print."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..model.formula import Clause, Formula
from .text.lines import Line, first_of, lines
from .text.source import Source

HEADER = re.compile(r"p cnf ([0-9]+) ([0-9]+)")


def _lines(source: Source) -> Iterator[Line]:
    """SATLIB's files end in a line with `%` and one with `0`, which is no clause."""
    return takewhile(lambda line: not line.words[0].startswith("%"), lines(source))


def _literal(line: Line, word: str, variables: int) -> int:
    if not re.fullmatch("[-+]?[0-9]{1,18}", word):
        raise line.error(f"expected a literal such as 3 or -3, but found {word[:40]!r}")
    if abs(literal := int(word)) > variables:
        raise line.error(f"there is no variable {abs(literal)}: the formula declares {variables}")
    return literal


def parse_formula(source: Source) -> Formula:
    """The formula of a `p cnf` file, which must keep to the counts in its header. A clause may span lines."""
    top = first_of(source, rows := _lines(source))
    if not (header := HEADER.fullmatch(" ".join(top.words))):
        raise top.expected("the header 'p cnf VARIABLES CLAUSES'")
    variables, declared = map(top.declared, header.groups(), ("variables", "clauses"))
    clauses: list[Clause] = []
    clause: list[int] = []
    for line in rows:
        for word in line.words:
            if literal := _literal(line, word, variables):
                clause.append(literal)
            else:
                clauses.append(tuple(clause))
                clause.clear()
    top.require_count("clauses", declared, len(clauses) + bool(clause))
    if clause:
        source.note("the last clause lacks its closing 0, and is taken to be whole")
        clauses.append(tuple(clause))
    return Formula(variables, tuple(clauses))


def parse_assignment(source: Source, variables: int) -> dict[int, bool]:
    """Literals, with or without the `s` and `v` of the SAT competition or the `SAT` of MiniSat."""
    values: dict[int, bool] = {}
    for line in _lines(source):
        if line.words not in (["s", "SATISFIABLE"], ["SAT"], ["SATISFIABLE"]):
            for word in " ".join(line.words).removeprefix("v").replace(",", " ").split():
                literal = _literal(line, word, variables)
                if literal and values.setdefault(abs(literal), literal > 0) != (literal > 0):
                    raise line.error(f"variable {abs(literal)} is both true and false")
    return values
