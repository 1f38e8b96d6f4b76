"""`convert`: a hypergraph or a checked decomposition in another format."""

import json
import math
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction

from ..formats import bare_lines, datalog, gml, hif, hyperbench, pace, pace_decomposition, sql
from ..formats.arguments import given_hypergraph, one_of, positive
from ..formats.certificate import read_decomposition
from ..formats.detection import DECOMPOSITIONS, format_of
from ..formats.parsed_input import Given
from ..formats.reading import Reading, note_isolated
from ..formats.source import File, load
from ..messages.errors import InputError, InputNote
from ..messages.phrases import decimal
from ..model.decomposition import Decomposition
from ..model.hypergraph import Edges, Hypergraph
from ..resources.limits import BYTES
from ..validating.check import examine
from ..validating.report import violation_lines
from ..validating.wanted import Wanted

HYPERGRAPH_WRITERS: dict[str, Callable[[Given], list[str]]] = {
    "hyperbench": hyperbench.write,
    "pace": pace.write_hgr,
    "gr": pace.write_gr,
    "edge": pace.write_edge,
    "htd-input": pace.write_htd_input,
    "hmetis": bare_lines.write_hmetis,
    "hif": hif.write,
    "datalog": datalog.write,
    "sql": sql.write,
}
TARGETS = (*HYPERGRAPH_WRITERS, *pace_decomposition.KINDS, "gml")
NUMBERED = ("pace", "gr", "edge", "htd-input", "hmetis")


def convert(
    source: Edges | File | Decomposition,
    to: str,
    hypergraph: Edges | File | Given | None = None,
    *,
    digits: int | None = None,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
) -> str:
    """The text of a hypergraph, a certificate's hypergraph, or a decomposition, in the format `to`.

    A decomposition needs its `hypergraph`, and is only written if it passes `check`. `digits` rounds its weights up to
    so many decimal places. The other arguments are as in `read_hypergraph`.
    """
    reading, to = Reading(format, encoding, strict, schema, dialect), one_of("format to write", to, TARGETS)
    given = None if hypergraph is None else given_hypergraph(hypergraph, reading)
    if isinstance(source, Mapping):
        return _hypergraph_text(given_hypergraph(source, reading), to, given)
    if not isinstance(source, Decomposition):
        text = reading.source(source := load(source))
        if (found := format_of(text)) == "bare-answer":
            raise text.error(None, "this is a solver's answer without a decomposition, so there is nothing to convert")
        if found not in (*DECOMPOSITIONS, "certificate"):
            own = reading.hypergraph(text)
            if to in HYPERGRAPH_WRITERS and to not in NUMBERED:
                note_isolated(text, own)
            return _hypergraph_text(own, to, given)
    # Any valid decomposition is a tree decomposition, once the writer has given its isolated vertices a bag.
    report = examine(source, given, reading, Wanted(kind=None if to == "td" else pace_decomposition.KINDS.get(to)))
    if report.claim is not None:
        raise InputError('the solver says "no", so there is nothing to convert')
    if report.certificate is None:
        raise InputError(f"only what passes as {report.kind} is converted, but this is {next(violation_lines(report))}")
    fields = json.loads(report.certificate)
    given = given or Given(Hypergraph.of(fields["hypergraph"]["edges"]))
    if to in HYPERGRAPH_WRITERS:
        return _hypergraph_text(given, to, None)
    if fields["upper"] is None:
        raise InputError("the certificate holds no decomposition")
    kind, tree = pace_decomposition.KINDS.get(to, fields["kind"]), read_decomposition(fields["upper"])
    write = gml.write if to == "gml" else pace_decomposition.write
    return "\n".join([*write(given, kind, _in_decimals(tree, digits) if kind == "fhd" else tree), ""])


def _hypergraph_text(given: Given, to: str, other: Given | None) -> str:
    if other is not None or to not in HYPERGRAPH_WRITERS:
        raise InputError("the file to convert is a hypergraph; for a decomposition, give one or its certificate")
    if to in ("hif", "sql") and _spelled_out(given.hypergraph) > BYTES.value:
        raise BYTES.refusal("the converted file would have too many bytes")
    return "\n".join([*HYPERGRAPH_WRITERS[to](given), ""])


def _spelled_out(hypergraph: Hypergraph) -> int:
    """The length of the names, where those of an edge and a vertex are repeated for each incidence."""
    return sum(len(name) * len(edge) + sum(map(len, edge)) for name, edge in hypergraph.edges.items())


def _in_decimals(decomposition: Decomposition, digits: int | None) -> Decomposition:
    """Rounding up keeps every cover a cover."""
    if digits is None:
        if any("/" in decimal(share) for node in decomposition.nodes for share in node.cover.values()):
            warnings.warn("some weights are written as fractions; convert --digits rounds them up", InputNote, 3)
        return decomposition
    unit = 10 ** min(positive("--digits", digits), 30)
    return decomposition.with_covers(lambda n: {e: Fraction(math.ceil(w * unit), unit) for e, w in n.cover.items()})
