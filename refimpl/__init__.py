"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .auditing.audit import Audit, audit
    from .auditing.failures import Failure
    from .batching.batch import Batch, batch
    from .formats.reading import read_hypergraph
    from .measuring import Measure, Stats, stats
    from .messages.errors import CertificationError, InputError, InputNote, InputWarning, TooLarge
    from .model.decomposition import Decomposition, Node
    from .solving.solution import Solution
    from .solving.solve import candidate_decomposition, solve
    from .tools.convert import convert
    from .tools.draw import draw
    from .tools.reduce import Reduction, reduce
    from .validating.check import assert_valid, check
    from .validating.report import Report, Violation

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
    ".auditing.audit": ("Audit", "audit"),
    ".auditing.failures": ("Failure",),
    ".batching.batch": ("Batch", "batch"),
    ".validating.check": ("assert_valid", "check"),
    ".tools.convert": ("convert",),
    ".tools.draw": ("draw",),
    ".formats.reading": ("read_hypergraph",),
    ".measuring": ("Measure", "Stats", "stats"),
    ".model.decomposition": ("Decomposition", "Node"),
    ".messages.errors": ("CertificationError", "InputError", "InputNote", "InputWarning", "TooLarge"),
    ".tools.reduce": ("Reduction", "reduce"),
    ".validating.report": ("Report", "Violation"),
    ".solving.solution": ("Solution",),
    ".solving.solve": ("candidate_decomposition", "solve"),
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
