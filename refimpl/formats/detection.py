"""Tells the format of a file from its content."""

import re
from itertools import islice

from . import bb4fhd
from .bare_answers import is_bare_answer
from .lines import lines
from .logs import embedded_format
from .source import Source

DECOMPOSITIONS = {
    "pace-decomposition": "a PACE decomposition",
    "gml": "GML",
    "balancedgo": "BalancedGo's JSON",
    "balancedgo-text": "the text of BalancedGo or log-k-decomp",
    "htd-human": "htd's text",
    "bb4fhd": "BB4fhd's bags",
}
"""The formats of decompositions, with what messages call them."""

OTHER_RESULTS = {
    "certificate": "a certificate",
    "bare-answer": "a solver's answer",
    "summary": "what refimpl solve --json prints",
}

UNREAD = {
    "sparql": "this is SPARQL, which is not read; write its triple patterns as the atoms of a Datalog rule",
    "xcsp3": "this is XCSP3, which is not read; write the scope of each constraint as an edge in HyperBench format",
    "xcsp": "this is XCSP, which is not read; write the scope of each constraint as an edge in HyperBench format",
    "xml": "this is XML, which is not read",
    "matrix-market": "this is a Matrix Market file, which is not read; without its line of sizes it is an edge list",
}
"""The formats that are only recognised, each with its refusal."""

ARROW = r":-|:\u2212|:\u2013|<-|←|⟵|⇐|\?-"
SOUFFLE_DIRECTIVE = (
    r"\.(?:decl|input|output|printsize|limitsize|type|symbol_type|number_type|comp|init|override|functor|pragma|plan"
    r"|include|lattice)(?=\s+[\w?\"])"
)
STATED = re.compile(r"(?m)^(?:%|#|//) *refimpl --from +([\w-]+) *$")
SQL_OPENING = re.compile(
    r"(?i)(?:[\s(;]+|--.*|#.*|/\*(?s:.*?)\*/)*+"
    r"(?:(?:select|with|create|insert|update|delete|merge|explain|set|use|drop|alter|begin|start|prepare|declare"
    r"|pragma|delimiter|values)(?=[\s(;*\"'`\[@]|--|/\*|\Z)|\\[a-z!?][^\s(]*+)"
)
SPARQL_OPENING = re.compile(
    r"(?i)(?:\s+|#.*)*+(?:prefix\s+[\w.-]*:\s*<|base\s*<\w+:"
    r"|(?:select|ask|construct|describe)(?=[\s*?{])(?:(?!\bfrom\s++(?!<|named))[^{;'\"])*+\{(?s:.*?)[?$][a-z_])"
)
COMMENT_OR_STRING = re.compile(r"%.*|//.*|/\*(?s:.*?)(?:\*/|\Z)|(?<!\S)(?:#|--).*|\"[^\"\n]*\"|(?<!\w)'[^'\n]*'")
SIGN_OF_A_QUERY = re.compile(r"(?i);\s*+\Z|\)\s*+(?:\{|,\s*+\()|[^,\s]\s*+\b(?:select|from|where)\b(?!\s*+[,)])")
PAIR = re.compile(r"([^\s,;(){}]+)[\s,;]+([^\s,;(){}]+)(?:[\s,;]+(?:[-+.0-9eE]+|\{.*))?[\s,;]*+")
HEADING = r'"?(?i:source|target|from|to|src|dst|(?:node|id)_?[12])"?'
"""Of a column in an edge list."""

MOST_SAMPLED = 100


def stated_format(source: Source) -> str | None:
    """The format that the file names for itself, in a comment such as `% refimpl --from hmetis`."""
    match = STATED.search(source.text) if "refimpl --from" in source.text else None
    return match[1] if match else None


def stating(format: str) -> str:
    """The comment by which a file names its own format."""
    return f"% refimpl --from {format}"


def format_of(source: Source) -> str:
    """A format of hypergraphs or decompositions, or one of `UNREAD` or `OTHER_RESULTS`. HyperBench is the last resort.

    `hmetis` and `edge-list` stand for any lines without a header word, which `bare_lines` tells apart.
    """
    text = source.text
    if re.match(r'\s*\{\s*("|\}|$)', text):
        return _sort_of_json(text)
    if re.match(r'(?:\s+|#.*|\w+[ \t]+(?:"[^"]*"|[0-9.]+))*+graph\s*\[', text):
        return "gml"
    if re.match(r"\s*<(\?xml|!--|!DOCTYPE|(instance|graphml|gexf)[\s>])", text):
        return "xcsp3" if "XCSP3" in text else "xcsp" if "<instance" in text else "xml"
    if text.startswith("%%MatrixMarket"):
        return "matrix-market"
    if _opens_with(source, "c", r"[ps] [a-z]+( [0-9./,]+){2,}"):
        return _sort_of_pace(source)
    if embedded := embedded_format(text):
        return embedded
    if is_bare_answer(text):
        return "bare-answer"
    if SPARQL_OPENING.match(text) and not _is_atoms(text, 0):
        return "sparql"
    if (opening := SQL_OPENING.match(text)) and not _is_atoms(text, opening.end()):
        return "sql"
    if _has_headings(source) or _is_pairs(source):
        return "edge-list"
    if _opens_with(source, "c", r"([psbwe]|[0-9]+) [^(),%]+"):
        return _sort_of_pace(source)
    if _opens_with(source, ("%", "#"), "[0-9]+ [0-9 ]+"):
        return "hmetis"
    found = _sort_of_atoms(text)
    return "bb4fhd" if found == "hyperbench" and bb4fhd.is_in(source) else found


def format_of_result(source: Source) -> str:
    """`format_of` for a text that is meant as a result. BB4fhd's has no header, so a log can pass for a hypergraph."""
    found = format_of(source)
    may_be_a_log = found not in (*DECOMPOSITIONS, *OTHER_RESULTS, "hmetis")
    return "bb4fhd" if may_be_a_log and bb4fhd.is_in(source) else found


def _sort_of_json(text: str) -> str:
    if re.search(r'"format"\s*:\s*"refimpl', text) or re.search(r'"(upper|lower)"\s*:\s*(null|\{\s*"width")', text):
        return "hif" if re.search(r'"incidences"\s*:\s*\[\s*(\]|\{)', text) else "certificate"
    if '"incidences"' in text:
        return "hif"
    if re.search(r'"Root"\s*:', text):
        return "balancedgo"
    if re.match(r'\s*\{\s*"status"', text) and '"certified"' in text:
        return "summary"
    return embedded_format(text) or ("bare-answer" if is_bare_answer(text) else "hif")


def _sort_of_pace(source: Source) -> str:
    if header := re.search(r"(?m)^[ \t]*([ps])[ \t]", source.text):
        return "pace" if header[1] == "p" else "pace-decomposition"
    if re.search(r"(?m)^[ \t]*b[ \t]", source.text):
        return "pace-decomposition"
    return "hmetis" if _opens_with(source, "%", "[0-9 ]+") else "pace"


def _sort_of_atoms(text: str) -> str:
    bare = COMMENT_OR_STRING.sub(lambda match: '""' if match[0][0] in "\"'" else "", text)
    if re.search(rf"(?<!\w){SOUFFLE_DIRECTIVE}", bare):
        return "souffle"
    has_rule = re.search(rf"(?:\A\s*+[\w-]*+|\)(?:\s*+\.\s*+[\w-]*+)?)\s*+(?:{ARROW})", bare)
    return "datalog" if has_rule else "hyperbench"


def _is_atoms(text: str, start: int) -> bool:
    """Whether the keyword at or just before `start` is only the name of an edge, or of a rule's head."""
    bare = COMMENT_OR_STRING.sub(" ", text[start:])
    if re.match(rf"\s*+(?:{ARROW})", bare):
        return True
    if not re.match(r"\w*+\s*+\(", bare):
        return False
    if re.search(rf"\)\s*+(?:\.(?![\w*])|(?:{ARROW})(?!\s*[0-9]))", bare):
        return True
    return not SIGN_OF_A_QUERY.search(bare)


def _has_headings(source: Source) -> bool:
    return _opens_with(source, ("%", "#"), f"(?:{HEADING}(?:[ ,;]++|\\Z)){{2}}[^()]*")


def _is_pairs(source: Source) -> bool:
    """Whether the first lines are those of an edge list. Lest prose pass for one, a name must be a number or recur."""
    names: list[str] = []
    for line in islice(lines(source, ("%", "#")), MOST_SAMPLED):
        if not (pair := PAIR.fullmatch(" ".join(line.words))):
            return False
        names += pair.groups()
    if set(names[::2]) in ({"c"}, {"b"}):  # the remains of a PACE file
        return False
    return len(names) == 2 * MOST_SAMPLED or len(set(names)) < len(names) or "".join(names).isdigit()


def _opens_with(source: Source, comment: str | tuple[str, ...], pattern: str) -> bool:
    first = next(lines(source, comment), None)
    return first is not None and re.fullmatch(pattern, " ".join(first.words)) is not None
