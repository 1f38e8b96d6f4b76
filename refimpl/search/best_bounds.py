"""The best bounds so far, where every engine can read and improve them."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ..model.decomposition import Decomposition
from ..model.kinds import Kind
from ..model.refutation import Refutation
from ..model.width import Limit


@dataclass
class BestBounds:
    """The lower and the upper bound on one width, which the engines of a search share.

    With a `question`, the task is to learn whether it admits the width. Without one, it is to find the width.

    `report` hears of each improvement before it takes effect, and `tick` is called every few hundredths of a second.
    Either may raise to end the search.
    """

    kind: Kind
    question: Limit | None
    lower: Fraction
    upper: Fraction
    report: Callable[[Decomposition | Refutation], None]
    tick: Callable[[], None]

    @property
    def goal(self) -> Limit:
        """The widths that are worth finding or refuting."""
        return self.question or Limit.below(self.upper)

    @property
    def settled(self) -> bool:
        """Whether the bounds answer the question or, if there is none, have met."""
        return self.goal.admits(self.upper) or not self.goal.admits(self.lower)

    def offer(self, found: Decomposition | Refutation) -> None:
        """Report a decomposition or a refutation and take its width as a bound, unless that is no improvement."""
        if isinstance(found, Decomposition):
            if found.width < self.upper:
                self.report(found)
                self.upper = found.width
        elif found.width > self.lower:
            self.report(found)
            self.lower = found.width
