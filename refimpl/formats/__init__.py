"""Files to the model and back, one module a format."""

from . import hyperbench, pace
from .source import PathLike, Source, load


def read_hypergraph(source: PathLike | bytes) -> dict[str, frozenset[str]]:
    """The edges of a HyperBench or PACE file, whichever its content shows it to be.

    `source` is a path, `"-"` for standard input, or the content as bytes. Raises `InputError` if it cannot be read, and
    warns with `InputNote` of what is left out or renamed.
    """
    text = Source.of(*load(source))
    if text.is_json:
        raise text.error(1, "this is JSON, not a hypergraph in the HyperBench or PACE format")
    return dict((pace if pace.is_pace(text) else hyperbench).parse_hypergraph(text).edges)
