"""`convert`: a hypergraph or a checked decomposition in another format."""

import json
import math
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from ..formats import bare_lines, datalog, gml, hif, hyperbench, pace, pace_decomposition, sql
from ..formats.arguments import AnyHypergraph, given_hypergraph, is_file, one_of, positive
from ..formats.certificate import read_decomposition
from ..formats.detection import DECOMPOSITIONS, format_of
from ..formats.parsed_input import Given
from ..formats.reading import Reading, note_isolated
from ..formats.source import File, load
from ..messages.errors import InputError, InputNote
from ..messages.phrases import decimal
from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..resources.limits import BYTES
from ..validating.check import examine
from ..validating.report import violation_lines
from ..validating.results import is_result, unpacked
from ..validating.wanted import Wanted

if TYPE_CHECKING:
    from ..solving.solution import Solution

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
    source: "AnyHypergraph | Solution | Decomposition",
    to: str,
    hypergraph: AnyHypergraph | None = None,
    *,
    digits: int | None = None,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    schema: File | None = None,
    dialect: str | None = None,
) -> str:
    """The text of a hypergraph, or of a decomposition, in the format `to`. A `Solution` or a certificate has both.

    A hypergraph may have any form that `solve` takes. A decomposition needs its `hypergraph`, and is only written if it
    passes `check`. `digits` rounds its weights up to so many decimal places. The other arguments are as in
    `read_hypergraph`.
    """
    reading, to = Reading(format, encoding, strict, schema, dialect), one_of("format to write", to, TARGETS)
    given = None if hypergraph is None else given_hypergraph(hypergraph, reading)
    if not is_result(source):
        return _hypergraph_text(given_hypergraph(source, reading), to, given)
    if is_file(source):
        text = reading.source(source := load(source))
        if (found := format_of(text)) == "bare-answer":
            raise text.error(None, "this is a solver's answer without a decomposition, so there is nothing to convert")
        if found not in (*DECOMPOSITIONS, "certificate"):
            own = reading.hypergraph(text)
            if to in HYPERGRAPH_WRITERS and to not in NUMBERED:
                note_isolated(text, own)
            return _hypergraph_text(own, to, given)
    result, given = unpacked(source, given, reading)
    # Any valid decomposition is a tree decomposition, once the writer has given its isolated vertices a bag.
    report = examine(result, given, reading, Wanted(kind=None if to == "td" else pace_decomposition.KINDS.get(to)))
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
