"""The one table of the kinds of decomposition. Other code asks it about a kind, and never tests the kind's name.

The checker has a table of its own, so that one mistake cannot sit on both sides.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from typing import Literal, TypeGuard, TypeVar, get_args

from ..messages.errors import InputError

Kind = Literal["hd", "ghd", "fhd"]
"""The kinds that can be solved."""

AnyKind = Literal["td", "hd", "ghd", "fhd"]
"""The kinds that can be checked."""

KindOrWidth = Kind | Literal["hw", "ghw", "fhw"]
"""A caller may name a kind by its width."""

KINDS: tuple[Kind, ...] = get_args(Kind)
ANY_KINDS: tuple[AnyKind, ...] = get_args(AnyKind)
DEFAULT_KIND: Kind = "ghd"

Choice = TypeVar("Choice", bound=str)


class Cost(Enum):
    """What a bag costs. The width of a decomposition is the cost of its costliest bag."""

    SIZE = auto()  # the number of its vertices, less 1
    INTEGRAL = auto()  # the number of edges that cover it, ρ
    FRACTIONAL = auto()  # the weight of a fractional edge cover, ρ*


@dataclass(frozen=True, kw_only=True)
class Traits:
    """One row of the table."""

    title: str
    width_name: str
    pace_word: str  # in the header of a PACE file, and as its extension
    cost: Cost
    special_condition: bool  # with it, the width depends on more than the bags, so clique separators are not safe
    weaker: Kind | None  # each decomposition is one of that kind too, so its lower bounds hold here
    twins_fuse: bool  # keeping one of the vertices that lie in the same edges keeps the width
    dilution_holds: bool  # a lower bound on a dilution is one on the hypergraph
    table_holds: bool  # a table of n rows shows that the width is at least n

    @property
    def has_covers(self) -> bool:
        """Whether each node has weights on edges beside its bag."""
        return self.cost in (Cost.INTEGRAL, Cost.FRACTIONAL)

    @property
    def is_fractional(self) -> bool:
        """Whether weights and widths may be other than whole numbers."""
        return self.cost is Cost.FRACTIONAL


TRAITS: Mapping[str, Traits] = {
    "td": Traits(
        title="tree decomposition",
        width_name="tw",
        pace_word="td",
        cost=Cost.SIZE,
        special_condition=False,
        weaker=None,
        twins_fuse=False,
        dilution_holds=False,
        table_holds=False,
    ),
    "hd": Traits(
        title="hypertree decomposition",
        width_name="hw",
        pace_word="htd",
        cost=Cost.INTEGRAL,
        special_condition=True,
        weaker="ghd",
        twins_fuse=True,
        dilution_holds=True,
        table_holds=True,
    ),
    "ghd": Traits(
        title="generalized hypertree decomposition",
        width_name="ghw",
        pace_word="ghtd",
        cost=Cost.INTEGRAL,
        special_condition=False,
        weaker="fhd",
        twins_fuse=True,
        dilution_holds=True,
        table_holds=True,
    ),
    "fhd": Traits(
        title="fractional hypertree decomposition",
        width_name="fhw",
        pace_word="fhtd",
        cost=Cost.FRACTIONAL,
        special_condition=False,
        weaker=None,
        twins_fuse=True,
        dilution_holds=True,
        table_holds=True,
    ),
}

KIND_OF_PACE_WORD: Mapping[str, AnyKind] = {TRAITS[kind].pace_word: kind for kind in ANY_KINDS}


def kind_among(name: str, kinds: Sequence[Choice]) -> Choice:
    """One of these kinds, which may also be named by its width: `ghw` is `ghd`."""
    for kind in kinds:
        if name in (kind, TRAITS[kind].width_name):
            return kind
    raise InputError(f"the kind must be one of {', '.join(kinds)}, not {name!r}")


def can_be_solved(kind: str) -> TypeGuard[Kind]:
    """Whether refimpl searches for decompositions of this kind."""
    return kind in KINDS


def implies(kind: str, other: str) -> bool:
    """Whether each decomposition of the one kind is one of the other too, of the same width."""
    weaker = TRAITS[kind].weaker
    return kind == other or (weaker is not None and implies(weaker, other))


def bounds_in_words(kind: str, lower: Fraction | None, upper: Fraction | None) -> str:
    """Such as `2 <= ghw <= 3`. Both checkers print the same words."""
    name = TRAITS[kind].width_name
    if lower is None:
        return f"nothing is claimed about {name}" if upper is None else f"{name} <= {upper}"
    if upper is None:
        return f"{name} >= {lower}"
    return f"{name} = {upper}" if lower == upper else f"{lower} <= {name} <= {upper}"
