"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .auditing import Audit, Failure, audit
    from .batching import Batch, batch
    from .checking import assert_valid, check
    from .converting import convert
    from .drawing import draw
    from .formats import read_hypergraph
    from .measuring import Measure, Stats, stats
    from .model.decomposition import Decomposition, Node
    from .model.errors import CertificationError, InputError, InputNote, InputWarning, TooLarge
    from .reducing import Reduction, reduce
    from .report import Report, Violation
    from .solution import Solution
    from .solving import candidate_decomposition, solve

__all__ = [
    "Audit",
    "Batch",
    "CertificationError",
    "Decomposition",
    "Failure",
    "InputError",
    "InputNote",
    "InputWarning",
    "Measure",
    "Node",
    "Reduction",
    "Report",
    "Solution",
    "Stats",
    "TooLarge",
    "Violation",
    "assert_valid",
    "audit",
    "batch",
    "candidate_decomposition",
    "check",
    "convert",
    "draw",
    "read_hypergraph",
    "reduce",
    "solve",
    "stats",
]

_MODULES = {
    ".auditing": ("Audit", "Failure", "audit"),
    ".batching": ("Batch", "batch"),
    ".checking": ("assert_valid", "check"),
    ".converting": ("convert",),
    ".drawing": ("draw",),
    ".formats": ("read_hypergraph",),
    ".measuring": ("Measure", "Stats", "stats"),
    ".model.decomposition": ("Decomposition", "Node"),
    ".model.errors": ("CertificationError", "InputError", "InputNote", "InputWarning", "TooLarge"),
    ".reducing": ("Reduction", "reduce"),
    ".report": ("Report", "Violation"),
    ".solution": ("Solution",),
    ".solving": ("candidate_decomposition", "solve"),
}


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """A module is imported when one of its names is first used, so that a short command starts quickly."""
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
