"""What `solve` is asked to do."""

from dataclasses import dataclass
from fractions import Fraction

from .width import Kind, Limit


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
        return None if self.width is None else Limit.at_most(self.width)
