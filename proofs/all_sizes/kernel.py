"""Chains Z3's answers into proofs. A step can rest only on facts, and facts come only from this module.

A statement is a function whose annotated parameters are its variables. It holds for all their values. To call it is to
get the fact that it states about the arguments: the very formula that was proved, with terms in place of variables.
So Z3 never meets a quantifier.
"""

import inspect
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import z3
from evidence import is_satisfiable

from .logic import And, Implies, Not

Int, Real, Bool = z3.IntSort(), z3.RealSort(), z3.BoolSort()  # a named tuple of integers is a sort too
_symbols = set()


def _variable(sort):
    if isinstance(sort, z3.SortRef):
        return z3.FreshConst(sort, "variable")
    return sort(*(_variable(Int) for _ in sort._fields))


def _variables_in(*terms):
    return {name for term in terms for name in re.findall(r"variable!\d+", term.sexpr())}


def _flat(values):
    terms = [term for value in values for term in (value if isinstance(value, tuple) else [value])]
    return [z3.IntVal(term) if isinstance(term, int) else term for term in terms]


def sorts_of(function):
    return [parameter.annotation for parameter in inspect.signature(function).parameters.values()]


def symbol(name, *sorts, result):
    """A new function of which nothing is known."""
    assert name not in _symbols, f"the name {name} is taken"
    _symbols.add(name)
    if not isinstance(result, z3.SortRef):
        fields = [symbol(f"{name}.{field}", *sorts, result=Int) for field in result._fields]
        return lambda *arguments: result(*(field(*arguments) for field in fields))
    domain = [term.sort() for term in _flat(_variable(sort) for sort in sorts)]
    function = z3.Function(name, *domain, result)
    return lambda *arguments: function(*_flat(arguments))


class Fact(NamedTuple):
    formula: z3.BoolRef
    source: "Statement"


class Step(NamedTuple):
    """`then` follows from `given` and the facts in `by`. The conclusion `wrong` must not."""

    then: z3.BoolRef
    wrong: z3.BoolRef
    given: Sequence[z3.BoolRef] = ()
    by: Sequence[Fact] = ()


class Statement:
    def __init__(self, function, sorts=None):
        self.function, self.name = function, function.__name__
        self.variables = [_variable(sort) for sort in sorts or sorts_of(function)]

    def __call__(self, *arguments):
        pairs = zip(_flat(self.variables), _flat(arguments), strict=True)
        return Fact(z3.substitute(self.formula, *pairs), self)

    @cached_property
    def formula(self):
        formula = And(z3.BoolVal(True), self._formula())
        strangers = _variables_in(formula) - _variables_in(*_flat(self.variables))
        assert not strangers, f"{self.name} speaks of the variables of another statement"
        return formula

    def _formula(self):
        return self.function(*self.variables)

    def reasons(self):
        """The statements that it rests on, once it is seen to follow from them."""
        return []


class Assumption(Statement):
    """A statement that is not proved: a hypothesis of a theorem, a definition, or a principle."""


class Lemma(Statement):
    """A statement whose function gives its `Step`."""

    @cached_property
    def step(self):
        return self.function(*self.variables)

    def _formula(self):
        return Implies(And(*self.step.given), self.step.then)

    def reasons(self):
        return self._checked

    @cached_property
    def _checked(self):
        step = self.step
        assert all(type(fact) is Fact for fact in step.by), f"{self.name} rests on something that is no fact"
        premises = [*step.given, *(fact.formula for fact in step.by)]
        assert not is_satisfiable(*premises, Not(step.then)), f"{self.name} does not follow"
        assert is_satisfiable(*premises, Not(step.wrong)), f"the wrong twin of {self.name} follows too"
        return [fact.source for fact in step.by]


class Every:
    """That a condition holds for every value of its last parameter.

    By the axiom of choice, a function `critic` finds a value for which it fails, if there is one. So the condition
    holds for all exactly if it holds for that one.
    """

    def __init__(self, condition):
        *sorts, last = sorts_of(condition)
        self.critic = symbol(f"critic of {condition.__name__}", *sorts, result=last)
        self._condition = Statement(condition)
        self.at = Statement(lambda *values: Implies(self(*values[:-1]), self._of(*values)), [*sorts, last])

    def __call__(self, *arguments):
        return self._of(*arguments, self.critic(*arguments))

    def _of(self, *values):
        return self._condition(*values).formula


def another_proof(statement):
    """Makes a lemma that states the same as this statement, from a function that lists other facts to rest on."""

    def decorate(facts):
        def step(*variables):
            return Step(then=statement(*variables).formula, wrong=False, by=facts(*variables))

        step.__name__ = facts.__name__
        lemma = Lemma(step, sorts_of(statement.function))
        lemma.replaces = statement
        return lemma

    return decorate


def prove(theorem, using=()):
    """Check every step under a theorem, and name the assumptions that it rests on. `using` has other proofs."""
    replacements, known = {lemma.replaces: lemma for lemma in using}, {}

    def assumptions(statement):
        statement = replacements.get(statement, statement)
        if statement not in known:
            known[statement] = None
            own = {statement.name} if isinstance(statement, Assumption) else set()
            known[statement] = own.union(*map(assumptions, statement.reasons()))
        assert known[statement] is not None, f"{statement.name} rests on itself"
        return known[statement]

    return assumptions(theorem)
