"""Hypertree, generalized and fractional hypertree decompositions, with a certificate for both bounds."""

from .checker import Violation
from .checking import Report, check
from .formats import read_hypergraph
from .model.decomposition import Decomposition, Node
from .model.errors import CertificationError, InputError, InputNote
from .solving import Solution, solve

__all__ = [
    "CertificationError",
    "Decomposition",
    "InputError",
    "InputNote",
    "Node",
    "Report",
    "Solution",
    "Violation",
    "check",
    "read_hypergraph",
    "solve",
]
