"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from importlib import import_module

TYPE_CHECKING = False  # `typing` is slow to import, and the command cannot catch a Ctrl-C until this file has run
if TYPE_CHECKING:
    from .commands.audit.audit import Audit, audit
    from .commands.audit.failures import Failure
    from .commands.batch.batch import Batch, batch
    from .commands.check.check import assert_valid, check
    from .commands.check.report import Report, Violation
    from .commands.convert import convert
    from .commands.draw import draw
    from .commands.reduce import Reduction, reduce
    from .commands.solve.solution import Solution
    from .commands.solve.solve import candidate_decomposition, solve
    from .commands.stats import Measure, Stats, stats
    from .formats.objects.constructors import from_adjacency, from_incidence_matrix, from_table
    from .formats.queries.meaning import Query
    from .formats.read_queries import read_queries
    from .formats.reading import read_hypergraph
    from .messages.errors import CertificationError, InputError, InputNote, InputWarning, TooLarge
    from .model.decomposition import Decomposition, Node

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
    "Query",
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
    "from_adjacency",
    "from_incidence_matrix",
    "from_table",
    "read_hypergraph",
    "read_queries",
    "reduce",
    "solve",
    "stats",
]

_MODULES = {
    ".commands.audit.audit": ("Audit", "audit"),
    ".commands.audit.failures": ("Failure",),
    ".commands.batch.batch": ("Batch", "batch"),
    ".commands.check.check": ("assert_valid", "check"),
    ".commands.convert": ("convert",),
    ".commands.draw": ("draw",),
    ".formats.objects.constructors": ("from_adjacency", "from_incidence_matrix", "from_table"),
    ".formats.reading": ("read_hypergraph",),
    ".formats.read_queries": ("read_queries",),
    ".formats.queries.meaning": ("Query",),
    ".commands.stats": ("Measure", "Stats", "stats"),
    ".model.decomposition": ("Decomposition", "Node"),
    ".messages.errors": ("CertificationError", "InputError", "InputNote", "InputWarning", "TooLarge"),
    ".commands.reduce": ("Reduction", "reduce"),
    ".commands.check.report": ("Report", "Violation"),
    ".commands.solve.solution": ("Solution",),
    ".commands.solve.solve": ("candidate_decomposition", "solve"),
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
