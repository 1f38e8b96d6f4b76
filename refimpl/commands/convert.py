"""`convert`: a hypergraph or a checked decomposition in another format."""

import json
import math
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ..formats.certificates.certificate import read_decomposition
from ..formats.hypergraphs.given import Given
from ..formats.options import Reading
from ..formats.reading import Document
from ..formats.table import TARGETS, Holds
from ..formats.text.source import File
from ..messages.errors import InputError
from ..messages.notes import notify
from ..messages.phrases import decimal
from ..model.decomposition import Decomposition
from ..model.hypergraph import Hypergraph
from ..model.kinds import KIND_OF_PACE_WORD, TRAITS
from ..resources.borrowing import long_numbers
from ..resources.limits import BYTES
from .arguments import AnyHypergraph, given_hypergraph, is_file, one_of, positive
from .check.check import examine
from .check.own_trees import is_tree_of_bags
from .check.report import violation_lines
from .check.results import is_result, unpacked
from .check.wanted import Wanted

if TYPE_CHECKING:
    from .solve.solution import Solution


@long_numbers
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
    allow: Collection[str] = (),
) -> str:
    """The text of a hypergraph, or of a decomposition, in the format `to`. A `Solution` or a certificate has both.

    A hypergraph may have any form that `solve` takes. A decomposition needs its `hypergraph`, and is only written if it
    passes `check`. `digits` rounds its weights up to so many decimal places. The other arguments are as in
    `read_hypergraph`.

    >>> print(convert({"r": ["x", "y"], "s": ["y", "z"]}, "hyperbench"), end="")
    r(x,y),
    s(y,z).
    """
    reading = Reading(format, encoding, strict, schema, dialect, allow)
    target = TARGETS[one_of("format to write", to, list(TARGETS))]
    given = None if hypergraph is None else given_hypergraph(hypergraph, reading)
    if not is_result(source) and not (given and is_tree_of_bags(source)):
        return _hypergraph_text(given_hypergraph(source, reading), to, given)
    if is_file(source):
        source = document = Document.open(source, reading)
        if document.format.holds is Holds.BARE_ANSWER:
            cause = "this is a solver's answer without a decomposition, so there is nothing to convert"
            raise document.source.error(None, cause)
        if document.format.holds not in (Holds.DECOMPOSITION, Holds.CERTIFICATE):
            drops_isolated = target.holds is Holds.HYPERGRAPH and not target.is_numbered
            return _hypergraph_text(
                document.hypergraph_to_solve() if drops_isolated else document.hypergraph(), to, given
            )
    result, given = unpacked(source, given, reading, None)
    # Any valid decomposition is a tree decomposition, once the writer has given its isolated vertices a bag.
    declared = KIND_OF_PACE_WORD.get(to)
    report = examine(
        result, given, reading, Wanted(kind=declared if declared and TRAITS[declared].has_covers else None)
    )
    if report.claim is not None:
        raise InputError('the solver says "no", so there is nothing to convert')
    if report.certificate is None:
        raise InputError(f"only what passes as {report.kind} is converted, but this is {next(violation_lines(report))}")
    fields = json.loads(report.certificate)
    given = given or Given(Hypergraph.of(fields["hypergraph"]["edges"]))
    if target.holds is Holds.HYPERGRAPH:
        return _hypergraph_text(given, to, None)
    if fields["upper"] is None:
        raise InputError("the certificate holds no decomposition")
    kind, tree = declared or fields["kind"], read_decomposition(fields["upper"])
    if left_out := given.left_out:  # the hypergraph is written without them too
        tree = Decomposition(tuple(replace(node, bag=node.bag - left_out) for node in tree.nodes))
    if TRAITS[kind].is_fractional:
        tree = _in_decimals(tree, digits)
    return "\n".join([*target.write[to](given, kind, tree), ""])


def _hypergraph_text(given: Given, to: str, other: Given | None) -> str:
    if other is not None or TARGETS[to].holds is not Holds.HYPERGRAPH:
        raise InputError("the file to convert is a hypergraph; for a decomposition, give one or its certificate")
    if TARGETS[to].repeats_names and _spelled_out(given.hypergraph) > BYTES.value:
        raise BYTES.refusal("the converted file would have too many bytes")
    return "\n".join([*TARGETS[to].write[to](given), ""])


def _spelled_out(hypergraph: Hypergraph) -> int:
    """The length of the names, where those of an edge and a vertex are repeated for each incidence."""
    return sum(len(name) * len(edge) + sum(map(len, edge)) for name, edge in hypergraph.edges.items())


def _in_decimals(decomposition: Decomposition, digits: int | None) -> Decomposition:
    """Rounding up keeps every cover a cover."""
    if digits is None:
        if any("/" in decimal(share) for node in decomposition.nodes for share in node.cover.values()):
            notify("some weights are written as fractions; convert --digits rounds them up")
        return decomposition
    unit = 10 ** min(positive("--digits", digits), 30)
    return decomposition.with_covers(lambda n: {e: Fraction(math.ceil(w * unit), unit) for e, w in n.cover.items()})
