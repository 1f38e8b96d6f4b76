"""What a caller asks of `check`."""

import math
import time
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ...model.kinds import AnyKind
from .verified_checker import VerifiedChecker

if TYPE_CHECKING:
    from ..solve.certifying import Progress, Stop


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """`most` is the greatest width to accept, and `second` the verified checker if it is to be asked too.

    The last three bound any search. The `deadline` is on the clock of `time.monotonic`.
    """

    kind: AnyKind | None = None
    most: Fraction | None = None
    tolerance: Fraction | None = None
    second: VerifiedChecker | None = None
    limited: bool = True  # whether the checker's limits on size and work apply
    deadline: float = math.inf
    progress: "Progress | None" = None
    stop: "Stop | None" = None

    def is_out_of_time(self) -> bool:
        """Whether the deadline has passed, or the caller has asked to stop."""
        return time.monotonic() >= self.deadline or bool(self.stop and self.stop())
