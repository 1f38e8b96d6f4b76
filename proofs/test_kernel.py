"""No premise can be slipped into a proof for all sizes."""

import re
from itertools import product
from pathlib import Path

import pytest
import z3
from all_sizes import logic
from all_sizes.hypergraph import Position
from all_sizes.kernel import Assumption, Every, Int, Lemma, Step, another_proof, prove, symbol

f = symbol("f of the kernel's tests", Int, result=Int)


@Assumption
def rising(k: Int):
    return f(k) < f(k + 1)


@Assumption
def doubling(k: Int):
    return f(k) == 2 * k


@Lemma
def twice(k: Int):
    return Step(then=f(k) + 2 <= f(k + 2), by=[rising(k), rising(k + 1)], wrong=f(k) + 3 <= f(k + 2))


@Lemma
def false_lemma(k: Int):
    return Step(then=f(k) > 0, wrong=False)


def test_a_proof_names_what_its_steps_assume():
    @Lemma
    def four_times(k: Int):
        return Step(then=f(k) + 4 <= f(k + 4), by=[twice(k), twice(k + 2)], wrong=False)

    @another_proof(rising)
    def by_doubling(k):
        return [doubling(k), doubling(k + 1)]

    assert (prove(four_times), prove(four_times, using=[by_doubling])) == ({"rising"}, {"doubling"})


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda k: Step(then=f(k) < f(k + 2), by=[rising(k)], wrong=False), "does not follow"),
        (lambda k: Step(then=f(k) > 0, by=[f(k) > 0], wrong=False), "no fact"),
        (lambda k: Step(then=f(k) > 0, by=[false_lemma(k)], wrong=False), "false_lemma does not follow"),
        (lambda k: Step(given=[k > 0, k < 0], then=k == 7, wrong=k == 8), "twin"),
        (lambda k: Step(then=f(k) < f(k + 1), by=[rising(k)], wrong=f(k) <= f(k + 1)), "twin"),
    ],
)
def test_a_bad_step_is_refused(step, message):
    with pytest.raises(AssertionError, match=message):
        prove(Lemma(step, [Int]))


def test_a_fact_keeps_what_its_lemma_was_given():
    positive = Lemma(lambda k: Step(given=[k > 0], then=k >= 1, wrong=k > 1), [Int])
    with pytest.raises(AssertionError, match="does not follow"):
        prove(Lemma(lambda k: Step(then=k >= 1, by=[positive(k)], wrong=False), [Int]))


def test_a_circle_is_refused():
    @another_proof(rising)
    def by_itself(k):
        return [rising(k)]

    with pytest.raises(AssertionError, match="rests on itself"):
        prove(twice, using=[by_itself])


def test_a_choice_cannot_hide_the_variable_that_it_depends_on():
    @Lemma
    def no_number_is_larger(k: Int):
        @Every
        def is_not_larger(other: Int):
            return other <= k

        return Step(then=is_not_larger.critic() > k, by=[is_not_larger.at(k + 1)], wrong=False)

    with pytest.raises(AssertionError, match="variables of another statement"):
        prove(no_number_is_larger)


def test_a_symbol_is_declared_once():
    with pytest.raises(AssertionError, match="taken"):
        symbol("f of the kernel's tests", Int, result=Int)


def test_only_the_kernel_makes_facts_and_statements_that_assume_nothing():
    sources = {path.name: path.read_text("utf-8") for path in (Path(__file__).parent / "all_sizes").glob("*.py")}
    assert [name for name, source in sources.items() if re.search(r"\b(Fact|Statement)\b", source)] == ["kernel.py"]


@pytest.mark.parametrize(
    "connective",
    [
        logic.And,
        logic.Or,
        logic.Implies,
        lambda p, q: logic.count([p, logic.Not(q)]) == 1,
        lambda p, q: logic.first_of((p, Position(1, 2)), (q, Position(3, 4)), otherwise=Position(5, 6)).j < 5,
    ],
)
def test_the_connectives_mean_the_same_in_python_and_in_z3(connective):
    for values in product([False, True], repeat=2):
        assert bool(z3.simplify(connective(*map(z3.BoolVal, values)))) is connective(*values)
