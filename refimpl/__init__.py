"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from .checker import Violation
from .checking import Report, check
from .formats import read_hypergraph
from .measuring import Measure, Stats, stats
from .model.decomposition import Decomposition, Node
from .model.errors import CertificationError, InputError, InputNote, TooLarge
from .reducing import Reduction, reduce
from .solution import Solution
from .solving import candidate_decomposition, solve

__all__ = [
    "CertificationError",
    "Decomposition",
    "InputError",
    "InputNote",
    "Measure",
    "Node",
    "Reduction",
    "Report",
    "Solution",
    "Stats",
    "TooLarge",
    "Violation",
    "candidate_decomposition",
    "check",
    "read_hypergraph",
    "reduce",
    "solve",
    "stats",
]
