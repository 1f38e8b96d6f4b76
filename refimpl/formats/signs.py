"""The signs by which the content of a file shows its format. `table` says in which order they count."""

import re
from itertools import islice

from .text.cells import QUOTED
from .text.headings import END
from .text.lines import lines
from .text.source import Source

ARROW = r":-|:\u2212|:\u2013|<-|←|⟵|⇐|\?-"
SOUFFLE_DIRECTIVE = (
    r"\.(?:decl|input|output|printsize|limitsize|type|symbol_type|number_type|comp|init|override|functor|pragma|plan"
    r"|include|lattice)(?=\s+[\w?\"])"
)
BEFORE_SQL = r"(?:[\s(;]+|--.*|#.*|/\*(?s:.*?)\*/|\.output[ \t].*)*+"
"""SQLite's `.output` is Souffle's too, so what follows it decides."""

AFTER_A_KEYWORD = r"(?=[\s(;*\"'`\[@]|--|/\*|\Z)"
SQL_OPENING = re.compile(
    rf"(?i){BEFORE_SQL}"
    r"(?:(?:select|with|create|insert|update|delete|merge|explain|set|use|drop|alter|begin|start|prepare|declare"
    rf"|pragma|delimiter|values){AFTER_A_KEYWORD}|\\[a-z!?][^\s(]*+)"
)
RARER_SQL_OPENING = re.compile(
    rf"(?i){BEFORE_SQL}(?:from|copy|attach|load|install|(?!{SOUFFLE_DIRECTIVE})\.[a-z]++){AFTER_A_KEYWORD}"
)
SPARQL_OPENING = re.compile(
    r"(?i)(?:\s+|#.*)*+(?:prefix\s+[\w.-]*:\s*<|base\s*<\w+:"
    r"|(?:select|ask|construct|describe)(?=[\s*?{])(?:(?!\bfrom\s++(?!<|named))[^{;'\"])*+\{(?s:.*?)[?$][a-z_])"
)
COMMENT_OR_STRING = re.compile(r"%.*|//.*|/\*(?s:.*?)(?:\*/|\Z)|(?<!\S)(?:#|--).*|\"[^\"\n]*\"|(?<!\w)'[^'\n]*'")
SIGN_OF_A_QUERY = re.compile(r"(?i);\s*+\Z|\)\s*+(?:\{|,\s*+\()|[^,\s]\s*+\b(?:select|from|where)\b(?!\s*+[,)])")
PACE_HEADER = re.compile(r"(?m)^[ \t]*([ps])[ \t]")
NAME = rf"{QUOTED}|[^\s,;(){{}}]+"
PAIR = re.compile(rf'({NAME})[\s,;]+({NAME})(?:[\s,;]+(?:"?[-+.0-9eE]+"?|\{{.*))?[\s,;]*+')

MOST_SAMPLED = 100


def is_json(source: Source) -> bool:
    """Whether it opens as a JSON object does."""
    return re.match(r'\s*\{\s*("|\}|$)', source.text) is not None


def is_certificate(source: Source) -> bool:
    """It has the name of our format, or one of the halves. HIF may hold either among its metadata."""
    if not is_json(source) or re.search(r'"incidences"\s*:\s*\[\s*(\]|\{)', source.text):
        return False
    return re.search(r'"format"\s*:\s*"refimpl|"(upper|lower)"\s*:\s*(null|\{\s*"width")', source.text) is not None


def is_hif(source: Source) -> bool:
    """JSON with the one field that HIF requires."""
    return is_json(source) and '"incidences"' in source.text


def is_balancedgo(source: Source) -> bool:
    """JSON with a `Root`."""
    return is_json(source) and re.search(r'"Root"\s*:', source.text) is not None


def is_summary(source: Source) -> bool:
    """JSON with the fields of `solve --json`."""
    return re.match(r'\s*\{\s*"status"', source.text) is not None and '"certified"' in source.text


def is_gml(source: Source) -> bool:
    """Only comments and simple keys come before `graph [`."""
    return re.match(r'(?:\s+|#.*|\w+[ \t]+(?:"[^"]*"|[0-9.]+))*+graph\s*\[', source.text) is not None


def has_p_header(source: Source) -> bool:
    """The first line that is no comment is such as `p htd 3 3`."""
    return _opens_with(source, "c", r"p [a-z]+( [0-9./,]+){2,}")


def has_s_header(source: Source) -> bool:
    """The first line that is no comment is such as `s htd 1 2 3 3`."""
    return _opens_with(source, "c", r"s [a-z]+( [0-9./,]+){2,}")


def resembles_sparql(source: Source) -> bool:
    """It opens with a prefix, or with a query that has a pattern in braces."""
    return SPARQL_OPENING.match(source.text) is not None and not _is_atoms(source.text, 0)


def resembles_sql(source: Source) -> bool:
    """It opens with a keyword that is more than the name of an edge. An edge list may open with `from to`."""
    opening = SQL_OPENING.match(source.text)
    if opening is None and (opening := RARER_SQL_OPENING.match(source.text)):
        has_a_clause = re.search(r"(?i)\b(?:select|where|join)\s", source.text) is not None
        if resembles_edge_list(source) and not has_a_clause:
            return False
    return opening is not None and not _is_atoms(source.text, opening.end())


def resembles_edge_list(source: Source) -> bool:
    """It has the headings of one, or lines of two names."""
    return _has_headings(source) or _is_pairs(source)


def resembles_pace_decomposition(source: Source) -> bool:
    """It has PACE's lines, with a damaged or misplaced `s` header, or with bags and no header."""
    if not _has_pace_lines(source):
        return False
    header = PACE_HEADER.search(source.text)
    return header[1] == "s" if header else re.search(r"(?m)^[ \t]*b[ \t]", source.text) is not None


def resembles_pace(source: Source) -> bool:
    """It has PACE's lines, and either a header somewhere or more than bare numbers."""
    if not _has_pace_lines(source):
        return False
    return PACE_HEADER.search(source.text) is not None or not _opens_with(source, "%", "[0-9 ]+")


def resembles_hmetis(source: Source) -> bool:
    """It opens with bare numbers."""
    return _opens_with(source, ("%", "#"), "[0-9]+ [0-9 ]+")


def resembles_souffle(source: Source) -> bool:
    """It has a directive outside comments and strings. The whole text is tried first, since that is quicker."""
    directive = re.compile(rf"(?<!\w){SOUFFLE_DIRECTIVE}")
    return directive.search(source.text) is not None and directive.search(_bare(source.text)) is not None


def resembles_datalog(source: Source) -> bool:
    """It has an arrow where a rule would."""
    return re.search(rf"(?:\A\s*+[\w-]*+|\)(?:\s*+\.\s*+[\w-]*+)?)\s*+(?:{ARROW})", _bare(source.text)) is not None


def _has_pace_lines(source: Source) -> bool:
    return _opens_with(source, "c", r"([psbwe]|[0-9]+) [^(),%]+")


def _bare(text: str) -> str:
    """Without comments, and with its strings emptied."""
    return COMMENT_OR_STRING.sub(lambda match: '""' if match[0][0] in "\"'" else "", text)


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
    return _opens_with(source, ("%", "#"), rf'(?:(?:"")?[,;])*+(?:"?{END.pattern}"?(?:[ ,;]++|\Z)){{2}}[^()]*')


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
