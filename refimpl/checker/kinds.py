"""The kinds, with all that a rule may ask about one. No rule tests the name of a kind."""

# Each `match` on a cost ends in `assert_never`. So mypy refuses a new cost until every rule has a
# case for it, and none can pass for another in silence.

from enum import Enum, auto
from typing import NamedTuple


class Cost(Enum):  # of a bag
    SIZE = auto()  # the number of its vertices, less 1
    INTEGRAL = auto()  # the weight of a cover by whole edges
    FRACTIONAL = auto()  # the weight of a cover whose weights may be fractions


class Kind(NamedTuple):
    width_name: str
    cost: Cost
    special_condition: bool
    lower_half: bool  # whether minors, dilutions and tables bound its width from below


KINDS = {
    "td": Kind("tw", Cost.SIZE, special_condition=False, lower_half=False),
    "hd": Kind("hw", Cost.INTEGRAL, special_condition=True, lower_half=True),
    "ghd": Kind("ghw", Cost.INTEGRAL, special_condition=False, lower_half=True),
    "fhd": Kind("fhw", Cost.FRACTIONAL, special_condition=False, lower_half=True),
}
