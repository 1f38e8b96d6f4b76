"""DIMACS formulas, and the assignments that SAT solvers print."""

import re
from collections.abc import Iterator

from ..model.formula import Clause, Formula
from .source import Source

HEADER = re.compile(r"p cnf ([0-9]{1,18}) ([0-9]{1,18})")


def _lines(source: Source) -> Iterator[tuple[int, list[str]]]:
    """SATLIB's files end in a line with `%` and one with `0`, which is no clause."""
    for number, text in enumerate(source.text.split("\n"), 1):
        if (words := text.split()) and not words[0].startswith("c"):
            if words[0].startswith("%"):
                return
            yield number, words


def _literal(source: Source, line: int, word: str, variables: int) -> int:
    if not re.fullmatch("[-+]?[0-9]{1,18}", word):
        raise source.error(line, f"expected a literal such as 3 or -3, but found {word[:40]!r}")
    if abs(literal := int(word)) > variables:
        raise source.error(line, f"there is no variable {abs(literal)}: the formula declares {variables}")
    return literal


def parse_formula(source: Source) -> Formula:
    lines = _lines(source)
    top, words = next(lines, (1, []))
    if not (header := HEADER.fullmatch(" ".join(words))):
        raise source.error(top, f"expected the header 'p cnf VARIABLES CLAUSES', but found {' '.join(words)[:40]!r}")
    variables, declared = map(int, header.groups())
    clauses: list[Clause] = []
    clause: list[int] = []
    for line, words in lines:
        for word in words:
            if literal := _literal(source, line, word, variables):
                clause.append(literal)
            else:
                clauses.append(tuple(clause))
                clause.clear()
    if (found := len(clauses) + bool(clause)) != declared:
        doubt = "; is it cut short?" if found < declared else ""
        raise source.error(top, f"the header declares {declared} clauses, but the file has {found}{doubt}")
    if clause:
        source.note("the last clause lacks its closing 0, and is taken to be whole")
        clauses.append(tuple(clause))
    return Formula(variables, tuple(clauses))


def parse_assignment(source: Source, variables: int) -> dict[int, bool]:
    """Literals, with or without the `s` and `v` of the SAT competition or the `SAT` of MiniSat."""
    values: dict[int, bool] = {}
    for line, words in _lines(source):
        if words not in (["s", "SATISFIABLE"], ["SAT"], ["SATISFIABLE"]):
            for word in " ".join(words).removeprefix("v").replace(",", " ").split():
                literal = _literal(source, line, word, variables)
                if literal and values.setdefault(abs(literal), literal > 0) != (literal > 0):
                    raise source.error(line, f"variable {abs(literal)} is both true and false")
    return values
