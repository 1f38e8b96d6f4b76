"""Tells the format of a file from its content."""

import re

from .lines import lines
from .source import Source

DECOMPOSITIONS = ("pace-decomposition", "gml", "balancedgo")
GAP = r"(?:\s+|--.*|/\*(?s:.*?)\*/|\()*+"


def format_of(source: Source) -> str:
    """One of the formats of hypergraphs or of decompositions, or `certificate`. HyperBench is the last resort."""
    text = source.text
    if re.match(r'\s*\{\s*("|\}|$)', text):
        if re.search(r'"format"\s*:\s*"refimpl', text) or re.search(r'"(upper|lower)"\s*:\s*(null|\{\s*"width")', text):
            return "hif" if re.search(r'"incidences"\s*:\s*\[\s*(\]|\{)', text) else "certificate"
        return "balancedgo" if re.search(r'"Root"\s*:', text) and '"incidences"' not in text else "hif"
    if re.match(r'(?:\s+|#.*|\w+[ \t]+(?:"[^"]*"|[0-9.]+))*+graph\s*\[', text):
        return "gml"
    if _opens_with(source, "c", r"([psbwe]|[0-9]+) [^(),%]+"):
        if header := re.search(r"(?m)^[ \t]*([ps])[ \t]", text):
            return "pace" if header[1] == "p" else "pace-decomposition"
        if re.search(r"(?m)^[ \t]*b[ \t]", text):
            return "pace-decomposition"
        return "hmetis" if _opens_with(source, "%", "[0-9 ]+") else "pace"
    if _opens_with(source, "%", "[0-9]+ [0-9 ]+"):
        return "hmetis"
    if re.match(rf"(?i){GAP}(select|with|create|insert|update|delete)(?![\w:])(?!\s*\((?s:(?!.*\sfrom\s)))", text):
        return "sql"
    bare = re.sub(r"%.*|//.*|/\*(?s:.*?)(?:\*/|\Z)", "", text)
    return "datalog" if re.search(r"(\A\s*+\w*+|\))\s*+(:-|<-|←|\?-)", bare) else "hyperbench"


def _opens_with(source: Source, comment: str, pattern: str) -> bool:
    first = next(lines(source, comment), None)
    return first is not None and re.fullmatch(pattern, " ".join(first.words)) is not None
