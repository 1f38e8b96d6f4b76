"""Which names in a Datalog program are variables. Souffle, Prolog and the textbooks do not agree on that."""

from collections import Counter
from typing import NamedTuple

from ....messages.phrases import listed
from ...text.source import Source
from .rules import Program, Rule

Meanings = dict[str, list[str]]
"""The variables that each word of a rule stands for: itself, none if it is a constant, or several as in `x-y`."""


class _Convention(NamedTuple):
    """The names that are variables, and those that another plausible convention would take the other way."""

    variables: set[str]
    doubtful: set[str]


def meanings(source: Source, program: Program, dialect: str) -> list[Meanings]:
    """Those of each rule. One convention holds for the whole file, with a warning if another would join otherwise."""
    parts = [_parts(rule, dialect) for rule in program.rules]
    names = {name for of_rule in parts for of_word in of_rule.values() for name in of_word}
    convention = _convention(program, names, dialect)
    if dialect == "datalog":
        convention.doubtful.update(filter(_looks_like_a_value, convention.variables))
    joining = [
        (rule, _joining(rule, of_rule) & convention.doubtful)
        for rule, of_rule in zip(program.rules, parts, strict=True)
    ]
    if doubt := next(((rule, words) for rule, words in joining if words), None):
        _warn(source, *doubt, convention)
    if dialect == "datalog" and (constants := sorted(names - convention.variables)):
        source.note(f"of the names without quotes, these are constants: {listed(constants, 6)}")
    return [
        {word: [name for name in of_word if name in convention.variables] for word, of_word in of_rule.items()}
        for of_rule in parts
    ]


def _parts(rule: Rule, dialect: str) -> Meanings:
    """A hyphen is a minus in Souffle and Prolog. Elsewhere it is one only next to a name that also stands alone."""
    words = {word for literal in rule.body.literals() for word in (*literal.words, *literal.enclosed)}
    words.update(rule.head_words)
    parts = {}
    for word in words:
        sides = word.split("-")
        is_difference = dialect != "datalog" or not words.isdisjoint(sides)
        parts[word] = [side for side in sides if not side[0].isdigit()] if is_difference else [word]
    return parts


def _convention(program: Program, names: set[str], dialect: str) -> _Convention:
    marked = {name for name in names if name[0] == "?"}
    hyphenated = {name for name in names - marked if "-" in name}
    plain = names - marked - hyphenated
    capital = {name for name in plain if name[0].isupper()}
    lower = {name for name in plain - capital if name[0] != "_"}
    if dialect == "souffle":
        return _Convention(names - {"nil"}, set())
    if dialect == "prolog":
        return _Convention(names - lower, set())
    if marked:
        constants = capital | lower | hyphenated
        return _Convention(names - constants, constants - program.fact_words)
    if not (capital and lower):
        return _Convention(plain, hyphenated | (lower & program.fact_words))
    if any(_uses_as_variables(rule, lower - program.fact_words) for rule in program.rules):
        return _Convention(plain, {name for name in names if name[0] != "_"})
    has_prolog_facts = any(word[0].islower() for word in program.fact_words)
    return _Convention(plain - lower, set() if has_prolog_facts else lower | hyphenated)


def _looks_like_a_value(name: str) -> bool:
    return name in ("true", "false", "null", "nil") or not (name[0].isalpha() or name[0] in "_?")


def _uses_as_variables(rule: Rule, names: set[str]) -> bool:
    """Constants are seldom passed from the body to the head, and seldom fill an atom of several terms."""
    passed = names.intersection(rule.head_words)
    return any(
        not passed.isdisjoint(atom.words) or (len(atom.words) > 1 and names.issuperset(atom.words))
        for atom in rule.body.literals(nested=True)
    )


def _joining(rule: Rule, parts: Meanings) -> set[str]:
    """The names in several literals. No width depends on whether any other is a variable."""
    literals = rule.body.literals(nested=True)
    counts = Counter(name for literal in literals for name in {name for word in literal.words for name in parts[word]})
    return {name for name, count in counts.items() if count > 1}


def _warn(source: Source, rule: Rule, names: set[str], convention: _Convention) -> None:
    as_variables, as_constants = sorted(names & convention.variables), sorted(names - convention.variables)
    if as_variables:
        doubt = f"read as variables, but some may be constants: {listed(as_variables, 6)}"
    else:
        doubt = f"read as constants, but they may be variables: {listed(as_constants, 6)}"
    remedy = "--from souffle takes every name without quotes for a variable, and --from prolog those with a capital"
    source.warn("variables", rule.line, f"these names are {doubt}; {remedy}")
