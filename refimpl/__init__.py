"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from .auditing import Audit, Failure, audit
from .checking import assert_valid, check
from .converting import convert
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
    "candidate_decomposition",
    "check",
    "convert",
    "read_hypergraph",
    "reduce",
    "solve",
    "stats",
]
