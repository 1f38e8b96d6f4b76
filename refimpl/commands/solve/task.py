"""What `solve` is asked to do."""

from dataclasses import dataclass
from fractions import Fraction

from ...messages.errors import InputError
from ...model.kinds import KINDS, TRAITS, Kind, kind_among
from ...model.width import Limit
from ..arguments import Width, exact_width, one_of, positive

PRACTICAL_METHODS = ("auto", "reference", "exhaustive")
METHODS: dict[str, tuple[Kind, ...]] = dict.fromkeys(PRACTICAL_METHODS, KINDS) | {
    "bip": ("ghd", "fhd"),
    "bip-coarse": ("ghd",),
    "bmip": ("ghd", "fhd"),
    "degree": ("ghd", "fhd"),
    "rank": ("fhd",),
    "vc": ("fhd",),
}
MAX_SETS = 1_000_000


@dataclass(frozen=True)
class Task:
    """The fields are the arguments of `solve`, once they are known to suit each other."""

    kind: Kind
    method: str
    width: Fraction | None
    epsilon: Fraction | None
    max_width: Fraction | None
    c: int | None
    max_sets: int

    @property
    def question(self) -> Limit | None:
        """The limit that the width is to be held against, or None if no `width` was asked about."""
        return None if self.width is None else Limit.at_most(self.width)


def takes_epsilon(method: str, kind: str) -> bool:
    """Whether this is the paper's approximation of fhw under the BMIP."""
    return method == "bmip" and TRAITS[kind].is_fractional


def make_task(
    named_kind: str,
    method: str,
    width: Width | None,
    epsilon: Width | None,
    max_width: Width | None,
    c: int | None,
    max_sets: int,
) -> Task:
    """The task for these arguments of `solve`, or an `InputError` if one is bad or they do not go together."""
    kind = kind_among(named_kind, KINDS)
    if kind not in (kinds := METHODS[one_of("method", method, list(METHODS))]):
        raise InputError(f"the method {method} does not find the kind {kind}; ask for --kind {' or '.join(kinds)}")
    error, most = exact_width(epsilon, "epsilon"), exact_width(max_width)
    if not takes_epsilon(method, kind):
        if error is not None or most is not None:
            raise InputError("--epsilon and --max-width go with --kind fhd --method bmip only")
    elif error is None or (width is None) == (most is None):
        raise InputError("for fhd the method bmip approximates: give --epsilon, and either --width or --max-width")
    if error == 0:
        raise InputError("epsilon must be greater than 0")
    if most is not None and most < 1:
        raise InputError(f"--max-width must be at least 1, not {max_width}")
    if c is not None and method != "bmip":
        raise InputError("-c goes with --method bmip only")
    c = None if c is None else positive("-c", c)
    return Task(kind, method, exact_width(width), error, most, c, positive("--max-sets", max_sets))
