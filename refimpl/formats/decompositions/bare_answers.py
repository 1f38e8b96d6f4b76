"""What solvers print in place of a decomposition: a "no", or only a width."""

import re
from fractions import Fraction

from ...model.kinds import Kind
from ..text.json_text import parse_json
from ..text.source import Source
from .claims import NOISE_OF_FLOATS, Denial, StatedWidth

WORD_FOR_NO = r"(?:s )?(?:no|none|null|false|unsat|unsatisfiable)\.?"
SENTENCE_FOR_NO = (
    r"no(?: \w+){0,2} (?:decomposition|solution|[gf]?hd)"
    r"(?: (?:of|with) width (?:<= ?)?[0-9./]+| was| found| exists)*\.?"
    r"|no: [gf]?hw > .*"
)
SAYS_NO = re.compile(rf"(?im)^[ \t]*+(?:{WORD_FOR_NO}|{SENTENCE_FOR_NO})[ \t]*$")
DET_K_NO = re.compile(r"(?m)^Hypertree of width ([0-9]{1,9}) not found")
DET_K_FILE = re.compile(r"(?m)^GML output written to: *(.*)")
HTDLEO = re.compile(r"(?m)^Result: *([0-9]{1,9})[ \t]+Valid: *\w+[ \t]+SP: *(\w+)")
BB4FHD = re.compile(r"^fhw = [0-9]{1,9}\.[0-9]{1,30}[ \t]*$", re.MULTILINE)
FRASMT = re.compile(r'(?m)^[ \t]*+\{(?=\s*+"#hyperedges"\s*:)')


def is_bare_answer(source: Source) -> bool:
    """Whether the text is surely one, and no hypergraph."""
    text = source.text
    if len(text) < 200 and SAYS_NO.fullmatch(text.strip()):
        return True
    signs = ("Hypertree of", DET_K_NO), ("GML output", DET_K_FILE), ("Result:", HTDLEO), ("#hyperedges", FRASMT)
    return any(words in text and pattern.search(text) for words, pattern in signs)


def parse(source: Source) -> Denial | StatedWidth | None:
    """None if the text has no answer that is known here."""
    if log := DET_K_FILE.search(source.text):
        cause = f"this is det-k-decomp's log; the decomposition is in {log[1].strip()!r}, so check that file"
        raise source.error(source.line_at(log.start()), cause)
    if widths := DET_K_NO.findall(source.text):
        return Denial(Fraction(max(map(int, widths))))
    if results := list(HTDLEO.finditer(source.text)):
        if len(results) > 1:
            raise source.error(source.line_at(results[1].start()), "a second result")
        # Its modes for hw and ghw print alike. If the special condition holds, both claim that this is hw.
        return StatedWidth(Fraction(results[0][1]), "hd" if results[0][2] == "True" else None)
    if start := FRASMT.search(source.text):
        return _of_frasmt(source, start.start())
    return of_bb4fhd(source) or (Denial(None) if SAYS_NO.search(source.text) else None)


def of_bb4fhd(source: Source) -> StatedWidth | None:
    """Its line `fhw = 2.000000`, if the text has one."""
    results = list(BB4FHD.finditer(source.text))
    if len(results) > 1:
        raise source.error(source.line_at(results[1].start()), "a second result")
    return StatedWidth.written(results[0][0].split()[-1], "fhd") if results else None


def _of_frasmt(source: Source, start: int) -> StatedWidth:
    line, end = source.line_at(start), source.text.rfind("}") + 1
    fields = parse_json(Source(source.name, "\n" * (line - 1) + source.text[start : end or None]))
    if not fields.get("solved") or "width" not in fields:
        raise source.error(line, "FraSMT says that it has not solved the instance")
    exact = fields.get("width_fractional")
    parts = (exact.get("numerator"), exact.get("denominator")) if isinstance(exact, dict) else (fields["width"], 1)
    numerator, denominator = (source.number(str(part), line) for part in parts)
    if denominator <= 0 or numerator < 0:
        raise source.error(line, f"{numerator}/{denominator} is no width")
    kind: Kind = "ghd" if fields.get("ghtd") else "fhd"
    width = numerator / denominator
    return StatedWidth(width, kind, None if width.denominator == 1 else NOISE_OF_FLOATS)
