"""`lem:bmipcomb`: of numbers from 0 to δ that sum to w ≥ δc or more, the products of c sum to (w - δc)^c or more.

The products are those of all c-tuples of different indices. The numbers are `x(1)`, `x(2)` and so on.
"""

import z3

from . import principles
from .kernel import Assumption, Every, Int, Lemma, Real, Step, symbol
from .logic import And, If, Implies, within

DELTA = symbol("delta", result=Real)()
x = symbol("x", Int, result=Real)
total = symbol("sum of the first", Int, result=Real)
tuples = symbol("sum over the tuples from the first", Int, Int, result=Real)
power = symbol("power", Real, Int, result=Real)


def recurrences(x, total, tuples, power, n, c, base):
    """A tuple either lacks the last number, or has it in one of its `c` places."""
    with_last = c * x(n) * tuples(n - 1, c - 1)
    return And(
        total(0) == 0,
        tuples(n, 0) == 1,
        power(base, 0) == 1,
        Implies(n >= 1, total(n) == total(n - 1) + x(n)),
        Implies(c >= 1, And(tuples(0, c) == 0, power(base, c) == base * power(base, c - 1))),
        Implies(And(n >= 1, c >= 1), tuples(n, c) == tuples(n - 1, c) + with_last),
    )


@Assumption
def definitions(n: Int, c: Int, base: Real):
    return recurrences(x, total, tuples, power, n, c, base)


@Assumption
def small_numbers(n: Int):
    """Hypothesis. A finite list goes on with zeros."""
    return within(x(n), 0, DELTA)


def gains(total, c, longer, shorter):
    """Each tuple of c - 1 goes on with any of the other numbers, which sum to `total - (c - 1)δ` or more."""
    return And(longer >= 0, longer >= (total - (c - 1) * DELTA) * shorter)


@Lemma
def one_more_number(total: Real, new: Real, c: Real, longer: Real, middle: Real, shorter: Real):
    """The arithmetic of the induction, for the sums over tuples of c, c - 1 and c - 2."""
    after = longer + c * new * middle, middle + (c - 1) * new * shorter
    return Step(
        given=[
            within(new, 0, DELTA),
            c >= 1,
            middle >= 0,
            shorter >= 0,
            gains(total, c, longer, middle),
            Implies(c > 1, gains(total, c - 1, middle, shorter)),
        ],
        then=gains(total + new, c, *after),
        wrong=gains(total + new + DELTA, c, *after),
    )


@Every
def all_gain(n: Int, c: Int):
    return Implies(c >= 1, gains(total(n), c, tuples(n, c), tuples(n, c - 1)))


first_without_gain = symbol("first without gain", Int, result=Int)


@Assumption
def induction_on_the_numbers(n: Int):
    return principles.induction(all_gain, n, first_without_gain(n))


@Lemma
def longer_tuples_gain(n: Int):
    k = first_without_gain(n)
    c = all_gain.critic(k)
    before = [tuples(k - 1, c), tuples(k - 1, c - 1), If(c > 1, tuples(k - 1, c - 2), 0)]
    return Step(
        given=[n >= 0],
        then=all_gain(n),
        by=[
            induction_on_the_numbers(n),
            small_numbers(k),
            *(definitions(i, length, DELTA) for i in (k, k - 1) for length in (c, c - 1)),
            *(all_gain.at(k - 1, length) for length in (c, c - 1, c - 2)),
            one_more_number(total(k - 1), x(k), z3.ToReal(c), *before),
        ],
        wrong=tuples(n, 1) > 0,
    )


def reaches(n, base):
    return lambda c: And(power(base, c) >= 0, tuples(n, c) >= power(base, c))


first_too_small = symbol("first too small", Int, Real, Int, result=Int)


@Assumption
def induction_on_the_length(n: Int, base: Real, c: Int):
    return principles.induction(reaches(n, base), c, first_too_small(n, base, c))


@Lemma
def products_grow(a: Real, b: Real, larger_a: Real, larger_b: Real):
    return Step(
        given=[within(a, 0, larger_a), within(b, 0, larger_b)],
        then=within(a * b, 0, larger_a * larger_b),
        wrong=a * b < larger_a * larger_b,
    )


@Lemma
def tuple_sum_lemma(n: Int, c: Int, w: Real):
    base = w - DELTA * c
    k = first_too_small(n, base, c)
    return Step(
        given=[n >= 0, c >= 1, total(n) >= w, w >= DELTA * c],
        then=tuples(n, c) >= power(base, c),
        by=[
            induction_on_the_length(n, base, c),
            small_numbers(1),
            definitions(n, k, base),
            longer_tuples_gain(n),
            all_gain.at(n, k),
            products_grow(base, power(base, k - 1), total(n) - (k - 1) * DELTA, tuples(n, k - 1)),
        ],
        wrong=tuples(n, c) >= power(w, c),
    )
