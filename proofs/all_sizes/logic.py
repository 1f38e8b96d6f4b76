"""Connectives that run on Python's values and on Z3's terms alike, so that one definition serves both."""

from itertools import combinations

import z3


def is_symbolic(*conditions):
    return not {bool}.issuperset(map(type, conditions))


def And(*conditions):
    return z3.And(*conditions) if is_symbolic(*conditions) else all(conditions)


def Or(*conditions):
    return z3.Or(*conditions) if is_symbolic(*conditions) else any(conditions)


def Not(condition):
    return z3.Not(condition) if is_symbolic(condition) else not condition


def Implies(condition, consequence):
    return Or(Not(condition), consequence)


def If(condition, yes, no):
    """It also chooses between named tuples."""
    if not is_symbolic(condition):
        return yes if condition else no
    if isinstance(yes, tuple):
        return type(yes)(*(If(condition, *fields) for fields in zip(yes, no, strict=True)))
    return z3.If(condition, yes, no)


def first_of(*cases, otherwise):
    """The value of the first pair whose condition holds."""
    for condition, value in reversed(cases):
        otherwise = If(condition, value, otherwise)
    return otherwise


def same(first, second):
    """Whether two tuples are equal."""
    return And(*(x == y for x, y in zip(first, second, strict=True)))


def are_distinct(tuples):
    return And(*(Not(same(first, second)) for first, second in combinations(tuples, 2)))


def within(x, least, most):
    return And(least <= x, x <= most)


def count(conditions):
    return sum(If(condition, 1, 0) for condition in conditions)
