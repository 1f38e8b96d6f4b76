"""Files to the model and back, one module a format."""

from ..model.hypergraph import Hypergraph
from . import hyperbench, pace
from .source import Source


def parse_hypergraph(source: Source) -> Hypergraph:
    """Read HyperBench or PACE text, whichever the content shows it to be."""
    if pace.is_pace(source):
        return pace.parse_hypergraph(source)
    if source.is_json:
        raise source.error(1, "this is JSON, not a hypergraph in the HyperBench or PACE format")
    return hyperbench.parse_hypergraph(source)
