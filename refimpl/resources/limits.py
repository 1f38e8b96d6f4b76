"""The limits on input that docs/limits.md lists. Each has an environment variable, which is read at every use."""

import os
import re
from typing import NamedTuple

from ..messages.errors import InputError, TooLarge


class Ceiling(NamedTuple):
    """A limit on input, with the environment variable that overrides its default."""

    variable: str
    default: int

    @property
    def value(self) -> int:
        """The limit now in force. Raises `InputError` if the variable is set to anything but a positive integer."""
        if not (text := os.environ.get(self.variable)):
            return self.default
        if not re.fullmatch("[1-9][0-9]{0,99}", text):
            wanted = f"a positive whole number, such as {self.default}"
            raise InputError(f"the environment variable {self.variable} must be {wanted}, not {text[:40]!r}")
        return int(text)

    def refusal(self, what: str) -> TooLarge:
        """The error for input that passes the limit: it says `what` is too large, and how to raise the limit."""
        return TooLarge(f"{what}; the limit is {self.value:,}, and the environment variable {self.variable} raises it")


BYTES = Ceiling("REFIMPL_MAX_BYTES", 2**28)
"""It holds for each file, pipe or device, before and after unpacking. It also holds for the certificate that is made
from another solver's file, and for the names that a conversion to HIF or SQL repeats."""

COUNT = Ceiling("REFIMPL_MAX_COUNT", 10**7)
"""It holds for the vertices, edges, bags, variables and clauses that a header declares. It also holds for the edges of
a `.gr` file and the vertices of a `.td` file that `convert` writes."""

DIGITS = Ceiling("REFIMPL_MAX_DIGITS", 1000)
"""It holds for a weight or a width in a decomposition or an option, where an exponent counts as so many digits. It also
holds for the common denominator of a cover, and for an integer in HIF."""

JSON_DEPTH = Ceiling("REFIMPL_MAX_JSON_DEPTH", 10**6)
"""It holds for HIF and for BalancedGo's JSON, which takes two levels for each level of the tree."""

RULE_TERMS = Ceiling("REFIMPL_MAX_RULE_TERMS", 10**6)
"""It holds for all the Datalog rules of one file that have disjunctions, once those are multiplied out."""

GML_DEPTH = Ceiling("REFIMPL_MAX_GML_DEPTH", 1000)
"""It counts lists within lists. A decomposition needs three levels."""

SQL_DEPTH = Ceiling("REFIMPL_MAX_SQL_DEPTH", 200)
"""It counts brackets, and any other nesting that takes sqlglot as deep."""

SQL_STEPS = Ceiling("REFIMPL_MAX_SQL_STEPS", 10**5)
"""A query may take 10 steps for each token, and this many more. That holds for sqlglot's parser, which may backtrack,
and again for unfolding views and WITH queries, whose size may double at each level."""


def require_digits(digits: int, what: str) -> None:
    """Raise `TooLarge` if a number has too many. `borrowing.long_numbers` keeps Python's own limit above this one."""
    if digits > DIGITS.value:
        raise DIGITS.refusal(f"{what} has too many digits")
