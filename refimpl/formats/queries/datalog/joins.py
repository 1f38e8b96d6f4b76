"""Datalog, Souffle and Prolog: `answer(X) :- r(X, Y), s(Y, 3).` Each atom of a body is an edge of its variables."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain, product

from ....messages.phrases import listed
from ....model.hypergraph import Hypergraph
from ....model.partition import Partition
from ....resources.limits import RULE_TERMS
from ...hypergraphs.given import Given
from ...hypergraphs.names import FreshNames, kept_apart, mapped
from ...text.doubtful_names import doubt_separators, warn_of_names
from ...text.source import Source
from ..blocks import QueryBlock, side_by_side
from .pieces import spelled
from .rules import Body, Literal, Rule, parse_program
from .variables import Meanings, meanings

MOST_WARNINGS = 20


def parse(source: Source, dialect: str) -> Given:
    """A query block for each body. `dialect` is `souffle` or `prolog`, or `datalog` if the content is to decide."""
    program = parse_program(source, dialect)
    all_literals = (literal for rule in program.rules for literal in rule.body.literals(nested=True))
    words = dict.fromkeys(word for literal in all_literals for word in literal.words)
    warn_of_names(source, words)
    doubt_separators(source, words, f"keep it whole with --from {dialect}")
    modeller = _Modeller(source)
    for rule, meaning in zip(program.rules, meanings(source, program, dialect), strict=True):
        modeller.add_rule(rule, meaning)
    modeller.name_what_is_left_out()
    return side_by_side(modeller.blocks)


class _Modeller:
    """Makes the blocks, and keeps track of the conditions that they leave out."""

    def __init__(self, source: Source) -> None:
        self._source, self._room = source, RULE_TERMS.value
        self.blocks: list[QueryBlock] = []
        self._links: dict[Literal, bool] = {}  # for each condition that is left out, whether it links atoms

    def add_rule(self, rule: Rule, meaning: Meanings) -> None:
        """The blocks of its body, and of the aggregates and negated joins in that."""
        name = (rule.head or "query")[:40]
        label = f"the rule for {name} in line {rule.line}" if rule.head else f"the query in line {rule.line}"
        self._add_body(rule.line, rule.body, meaning, label, f"{name}@{rule.line}")
        inner = [
            (literal, body)
            for literal in rule.body.literals(nested=True)
            for body in literal.bodies
            if not literal.is_negation or sum(each.relation is not None for each in body.literals()) > 1
        ]
        for i, (literal, body) in enumerate(inner, 1):
            what = "negation" if literal.is_negation else "aggregate"
            self._add_body(rule.line, body, meaning, f"{what} {i} of {label}", f"{name}@{rule.line}:{what}{i}")

    def name_what_is_left_out(self) -> None:
        """A condition within one atom only filters its rows, so that draws no more than a note.

        A test of one variable, such as `X > 3`, draws nothing.
        """
        linking = [literal for literal, links in self._links.items() if links]
        for literal in linking[:MOST_WARNINGS]:
            what = "a negation" if literal.is_negation else "an aggregate" if literal.bodies else "no equality"
            self._source.warn(
                "condition",
                literal.pieces[0].line,
                f"{spelled(literal.pieces)} is {what}, so it is left out of the hypergraph",
            )
        if rest := linking[MOST_WARNINGS:]:
            self._source.warn(
                "condition", rest[0].pieces[0].line, f"from here on, more conditions are left out: {len(rest):,}"
            )
        harmless = (literal for literal, links in self._links.items() if not links)
        if filters := [spelled(each.pieces) for each in harmless if each.is_negation or len(each.words) > 1]:
            self._source.note(f"conditions that link no atoms are left out: {listed(filters, 4)}")

    def _add_body(self, line: int, body: Body, meaning: Meanings, label: str, prefix: str) -> None:
        count, terms = _size(body, self._room)
        if count > 1:
            self._room -= terms
            if self._room < 0:
                raise RULE_TERMS.refusal(f"{self._source.place(line)}: the disjunctions expand to too many terms")
        for i, literals in enumerate(_conjunctions(body), 1):
            own_label, own_prefix = (f"branch {i} of {label}", f"{prefix}/{i}") if count > 1 else (label, prefix)
            self.blocks.append(QueryBlock(own_label, f"{own_prefix}.", self._hypergraph(literals, meaning)))

    def _hypergraph(self, literals: list[Literal], meaning: Meanings) -> Hypergraph:
        """Variables that the literals equate are one vertex."""
        same, conditions = Partition[str](), []
        for literal in literals:
            if literal.is_equality and all(meaning[word] == [word] != ["_"] for word in literal.words):
                same.join(*literal.words)
            elif literal.relation is None or literal.bodies:
                conditions.append(literal)

        def variables(words: list[str]) -> list[str]:
            return [same.first(name) for word in words for name in meaning[word]]

        atoms = [(literal.relation, variables(literal.words)) for literal in literals if literal.relation is not None]
        fresh = FreshNames(chain.from_iterable(names for _, names in atoms), "")
        edges = [(name, frozenset(fresh("_") if v == "_" else v for v in names)) for name, names in atoms]
        hypergraph = kept_apart(edges, None)
        scopes = {literal: (set(variables(literal.words)), set(variables(literal.enclosed))) for literal in conditions}
        for literal, links in _links(hypergraph, scopes):
            self._links[literal] = links or self._links.get(literal, False)
        return hypergraph


def _links(hypergraph: Hypergraph, scopes: dict[Literal, tuple[set[str], set[str]]]) -> Iterator[tuple[Literal, bool]]:
    """Whether each condition ties together variables that no one atom holds.

    `scopes` gives its own variables, and those that its bodies enclose. What nothing else mentions ties nothing.
    """
    uses = Counter(name for own, _ in scopes.values() for name in own if name != "_")

    @cache
    def is_in_one_atom(names: frozenset[str]) -> bool:
        fewest = min((hypergraph.incidence.get(name, ()) for name in names), key=len)
        return any(names <= hypergraph.edges[atom] for atom in fewest)

    for literal, (own, enclosed) in scopes.items():
        shared = frozenset(
            name for name in own | enclosed if name in hypergraph.incidence or uses[name] > (name in own)
        )
        yield literal, len(shared) > 1 and not is_in_one_atom(shared)


def _size(member: Literal | Body, most: int) -> tuple[int, int]:
    """How many conjunctions it expands to, and their terms in all. Counts past `most` are not told apart."""
    if isinstance(member, Literal):
        return 1, 1 + len(member.words) + len(member.enclosed)
    all_count = all_terms = 0
    for branch in member.branches:
        count, terms = 1, 1
        for own_count, own_terms in (_size(each, most) for each in branch):
            count, terms = min(count * own_count, most + 2), min(terms * own_count + own_terms * count, most + 2)
        all_count, all_terms = all_count + count, all_terms + terms
    return all_count, all_terms


def _conjunctions(member: Literal | Body) -> list[list[Literal]]:
    """The disjunctive normal form."""
    if isinstance(member, Literal):
        return [[member]]
    choices = (choice for branch in member.branches for choice in product(*map(_conjunctions, branch)))
    return [list(chain.from_iterable(choice)) for choice in choices]


def write(given: Given) -> list[str]:
    """The lines of a rule with one atom for each edge, after comments on the names that had to change."""

    def identifier(name: str, opening: str, prefix: str) -> str:
        name = re.sub("[^A-Za-z0-9_]", "_", name)
        return name if re.match(opening, name) else prefix + name

    names = mapped(given.hypergraph, lambda v: identifier(v, "[A-Z]", "V"), lambda e: identifier(e, "[A-Za-z]", "r"))
    atoms = (f"\n  {name}({', '.join(edge)})" for name, edge in names.rows())
    return [*names.legend("%"), f"answer() :-{','.join(atoms)}."]
