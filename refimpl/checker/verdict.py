"""The outcome of a check: the bounds that are proved, or the rules that are broken."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple


class Violation(NamedTuple):
    """A broken rule. The last three fields name what it is about, for those who say more."""

    rule: str
    message: str
    node: int | None = None
    vertex: str | None = None
    edge: str | None = None


class Verdict(NamedTuple):
    """`lower` and `upper` are the bounds proved. Both are None unless the certificate is valid."""

    kind: str
    edges: Mapping[str, frozenset[str]]
    lower: Fraction | None
    upper: Fraction | None
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        """Whether no rule is broken."""
        return not self.violations

    def __bool__(self) -> bool:  # as a mere tuple, it would be true even if invalid
        return self.valid


class Broken(Exception):
    """Ends the check of a lower half. Its arguments are the rule and the message."""
