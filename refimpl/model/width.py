"""Widths as exact numbers, and limits on them."""

import re
from dataclasses import dataclass
from fractions import Fraction

from ..messages.errors import InputError
from ..resources.limits import require_digits

NUMBER = re.compile(r"-?(?:[0-9]+/0*[1-9][0-9]*|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?0*(0|[1-9][0-9]*))?)")


def parse_number(text: str) -> Fraction:
    """The exact value of `2`, `1.5`, `3/2` or `5e-1`. An exponent counts as so many digits."""
    if not (match := NUMBER.fullmatch(text)):
        raise InputError(f"expected a number such as 2, 1.5 or 3/2, but found {text[:40]!r}")
    require_digits(sum(map(str.isdigit, text)) + int((match[1] or "0")[:20]), f"the number {text[:40]!r}")
    return Fraction(text)


def exact(number: object) -> Fraction:
    """A caller's number as a fraction. A float stands for the decimal that it prints as, so 1.1 is 11/10."""
    return number if isinstance(number, Fraction) else parse_number(str(number).strip())


@dataclass(frozen=True)
class Limit:
    """The costs up to `value`, or strictly below it. A set whose cost is not admitted is *heavy*."""

    value: Fraction
    strict: bool

    @staticmethod
    def below(value: Fraction | int) -> "Limit":
        """The limit that admits only costs less than the value."""
        return Limit(Fraction(value), strict=True)

    @staticmethod
    def at_most(value: Fraction | int) -> "Limit":
        """The limit that admits the value itself and any smaller cost."""
        return Limit(Fraction(value), strict=False)

    def admits(self, cost: Fraction | int) -> bool:
        """Whether the cost is within the limit."""
        return cost < self.value if self.strict else cost <= self.value

    def floor(self, scale: int = 1) -> int:
        """The largest integer `k` such that `k / scale` is admitted."""
        return (self.value.numerator * scale - self.strict) // self.value.denominator
