"""The result of `solve`."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from ...formats.hypergraphs.given import Given
from ...formats.text.output import write_atomically
from ...formats.text.source import PathLike
from ...model.decomposition import Decomposition
from ...model.explaining import explain
from ...model.kinds import Kind, bounds_in_words
from ...model.width import Limit
from .certifying import Run

if TYPE_CHECKING:
    from ...pictures.scene import Scene

Status = Literal["optimal", "bounds", "approximate", "yes", "no", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The checker has accepted `certificate`, which proves `lower` ≤ the width ≤ `upper`.

    `certified` tells whether the status makes a claim that follows from those two bounds. `decomposition` has the width
    `upper`, and `reason` says in words why nothing is narrower than `lower`. The paper's methods add the `parameters`
    that they computed, and the status `approximate` comes with its `guarantee` in words.
    """

    status: Status
    kind: Kind
    lower: Fraction
    upper: Fraction
    certified: bool
    parameters: Mapping[str, int] = field(default_factory=dict, repr=False)
    guarantee: str | None = field(default=None, repr=False)
    decomposition: Decomposition = field(repr=False)
    reason: str = field(repr=False)
    certificate: bytes = field(repr=False)
    _given: Given | None = field(default=None, repr=False, compare=False)  # what was solved

    def __bool__(self) -> bool:
        """Always true, as for any object. It warns where that could be mistaken for a "yes"."""
        if self.status in ("no", "unknown"):
            remark = f"a Solution is always true, but this one has the status {self.status!r}; test its status instead"
            warnings.warn(remark, UserWarning, stacklevel=2)
        return True

    def save(self, path: PathLike) -> None:
        """Write the certificate, whole or not at all."""
        write_atomically(path, self.certificate)

    def _repr_svg_(self) -> str:
        """What a notebook shows."""
        from ...pictures import svg

        return svg.write(self._scene().abridged())

    def _scene(self) -> "Scene":
        from ...pictures.scene import Scene

        scene = Scene.of(self.kind, self.certificate)
        return replace(scene, origins=self._given.origins) if self._given else scene


@contextmanager
def keeping_bounds(solution_so_far: Callable[[], Solution]) -> Iterator[None]:
    """Ctrl-C is raised as ever, but with the certified bounds so far as its `solution`."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        solution = vars(interrupt)["solution"] = solution_so_far()
        bounds = bounds_in_words(solution.kind, solution.lower, solution.upper)
        where = "this exception's .solution, which at a prompt or in a notebook is sys.last_value.solution"
        interrupt.add_note(f"refimpl has certified {bounds}. That result is {where}")
        raise


def in_callers_terms(solution: Solution, given: Given) -> Solution:
    """The same with the caller's own values as names."""
    return replace(
        solution, decomposition=given.naming.restored(solution.decomposition, given.hypergraph), _given=given
    )


def status_of(run: Run, question: Limit | None) -> Status:
    """What the bounds alone have to say."""
    lower, upper = run.lower.width, run.upper.width
    if question is None:
        return "optimal" if lower == upper else "bounds"
    return "yes" if question.admits(upper) else "unknown" if question.admits(lower) else "no"


def conclude(run: Run, question: Limit | None) -> Solution:
    """The solution of the run's bounds as they are now, which are certified."""
    status = status_of(run, question)
    return Solution(
        status=status,
        kind=run.kind,
        lower=run.lower.width,
        upper=run.upper.width,
        certified=status != "unknown",
        decomposition=run.upper,
        reason=explain(run.lower),
        certificate=run.certificate(),
    )
