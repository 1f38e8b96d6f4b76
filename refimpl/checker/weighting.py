"""Exact sums of weights, in integers, which add faster than fractions. Each counts its own work."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import repeat
from math import ceil, lcm

from .work import Work, length


class Weighting:
    """The weight of a name is `scaled[name] / unit`. Sums of weights are scaled likewise."""

    def __init__(self, weights: Mapping[str, Fraction], work: Work) -> None:
        unit = 1  # becomes the common denominator
        for weight in weights.values():
            if weight.denominator != unit:
                unit = lcm(unit, weight.denominator)
                work.spend(length(unit) ** 2)
        self.unit, self.price, self.work = unit, length(unit), work
        work.spend(len(weights) * self.price**2)
        self.scaled = {name: w.numerator * (unit // w.denominator) for name, w in weights.items()}

    def total(self, names: frozenset[str]) -> int:
        """The weight of these names together. Those that are not listed weigh 0."""
        self.work.spend(2 * self.price * len(names))
        return sum(map(self.scaled.get, names, repeat(0)))

    def loads(self, members: frozenset[str], sets: Mapping[str, frozenset[str]]) -> dict[str, int]:
        """For each of the members, the weight of the names whose set holds it."""
        most = sum(self.scaled.values())  # no load is longer, since no weight is negative
        additions = sum([min(len(members), len(sets[name])) for name in self.scaled])
        self.work.spend(4 * length(most) * additions + len(members) * most.bit_length() // 8)
        loads = dict.fromkeys(members, 0)
        for name, weight in self.scaled.items():
            for member in members & sets[name]:
                loads[member] += weight
        return loads


def scaled_up(number: Fraction, unit: int, work: Work) -> int:
    """The least integer that is at least `number * unit`."""
    work.spend((length(unit) + length(number.numerator)) ** 2)
    return ceil(number * unit)


def shown(total: int, unit: int, work: Work) -> str:
    """`total / unit` for a message. A sum can pass Python's limit on digits though no term does."""
    work.spend(length(unit) ** 2)
    try:
        return str(Fraction(total, unit))
    except ValueError:
        return "a number too long to print"
