"""Reads what a solver has written: a decomposition, a "no", or only a width."""

import re
from dataclasses import replace
from fractions import Fraction

from ..messages.errors import InputError
from .decompositions import bare_answers
from .decompositions.claims import Claim, Denial, StatedWidth
from .decompositions.logs import without_logs
from .reading import Document
from .table import Holds
from .text.lines import lines
from .text.source import Source

ASKED_OF_BALANCEDGO = re.compile(r"(?m)^Result \( ran with K = ([0-9]{1,9}) \)")


def read_output(document: Document) -> Claim | Denial | StatedWidth:
    """What a document claims that is meant as a result, and is no certificate."""
    format, source = document.format_as_result, document.source
    if format.holds is not Holds.DECOMPOSITION or format.read is None:
        if (answer := bare_answers.parse(source)) is None:
            if format.holds is Holds.UNREAD:
                raise source.error(None, f"this is {format.title}, and no decomposition or certificate")
            raise _not_understood(source)
        return answer
    source = replace(source, read_as=format.title, quotes_lines=True)
    if format.amid_logs:
        source = without_logs(source, format.amid_logs)
    claim: Claim = format.read(source, document.reading)
    if format.name in ("balancedgo", "balancedgo-text") and _is_one_empty_node(claim):
        asked = ASKED_OF_BALANCEDGO.search(source.text)
        return Denial(Fraction(asked[1]) if asked else None)
    return replace(claim, spellings=source.spellings())


def _is_one_empty_node(claim: Claim) -> bool:
    return len(claim.nodes) == 1 and not claim.nodes[0].bag and not claim.nodes[0].cover


def _not_understood(source: Source) -> InputError:
    if not source.text.strip():
        return source.error(None, "the file is empty")
    first = next((row for row in lines(source, ("%", "#", "//")) if row.words[0] != "c"), None)
    if first is None:
        last = source.text.strip().rpartition("\n")[2].strip()[:60]
        return source.error(None, f"the file has only comments, so the solver may have given up; the last is {last!r}")
    cause = f"{' '.join(first.words)[:60]!r} is not understood: this is no certificate, and no decomposition"
    advice = "if it is a hypergraph, refimpl solve -o makes a certificate of it, and --claim judges a bare width"
    return first.error(f"{cause} in a format that refimpl reads; {advice}")
