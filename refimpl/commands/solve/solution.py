"""The result of `solve`."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from ...formats.hypergraphs.given import Given
from ...formats.text.output import write_atomically
from ...formats.text.source import PathLike
from ...model.decomposition import Decomposition
from ...model.explaining import explain
from ...model.kinds import Kind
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


def conclude(run: Run, question: Limit | None) -> Solution:
    """What the certified bounds alone have to say."""
    lower, upper = run.lower.width, run.upper.width
    status: Status = "optimal" if lower == upper else "bounds"
    if question:
        status = "yes" if question.admits(upper) else "unknown" if question.admits(lower) else "no"
    return Solution(
        status=status,
        kind=run.kind,
        lower=lower,
        upper=upper,
        certified=status != "unknown",
        decomposition=run.upper,
        reason=explain(run.lower),
        certificate=run.certificate(),
    )
