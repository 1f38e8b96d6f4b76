"""The signs of formats that are not read. They are recognised so that a refusal can name them."""

import re

from .signs import is_gml
from .text.source import Source

LEADING_COMMENTS = r"(?:\s+|//.*|[#%].*|/\*(?s:.*?)\*/)*+"
NODE_PATTERN = r"\s*+(?:\w++\s*+=\s*+\w*+)?\([^()]*+\)"
RELATIONSHIP = r"\s*+<?-(?:\[[^\[\]]*+\])?->?\s*+\("
SQL_COMMENT_OR_STRING = re.compile(
    r"--.*|/\*(?s:.*?)(?:\*/|\Z)|(?m:^[ \t]*[%#].*)|'[^']*'|\"[^\"\n]*\"|\$\$(?s:.*?)\$\$"
)
TEMPLATE_CODE = re.compile(r"\{%[-+]?\s*+[a-z]++\s|\{#-?\s|\{\{-?\s*+[A-Za-z_]\w*+\s*+[(.|\[]|\A\s*+\{\{\s")
ZINC_VARIABLE = re.compile(r"(?m)^[ \t]*+(?:array\s*+\[[^\]\n]*+\]\s*+of\s++)?var[ \t]++[^\s:;(][^:;\n]*+:\s*+\w")
ZINC_ITEM = re.compile(r"(?m)(?:^|;)[ \t]*+(?:constraint|solve)\s")
UNFLATTENED = re.compile(r"(?m)^[ \t]*+(?:include\s|constraint\s++(?!\w++\([^()\n]*+\)\s*+(?:;|::)))")


def is_xml(source: Source) -> bool:
    """It opens with a declaration, a comment, or an element that holds instances or graphs."""
    return re.match(r"\s*<(\?xml|!--|!DOCTYPE|(instance|graphml|gexf)[\s>])", source.text) is not None


def is_xcsp3(source: Source) -> bool:
    """XML that names that format."""
    return is_xml(source) and "XCSP3" in source.text


def is_xcsp(source: Source) -> bool:
    """XML with an instance."""
    return is_xml(source) and "<instance" in source.text


def is_graphml(source: Source) -> bool:
    """XML with that element."""
    return is_xml(source) and "<graphml" in source.text


def is_matrix_market(source: Source) -> bool:
    """It opens with that name."""
    return source.text.startswith("%%MatrixMarket")


def is_gml_graph(source: Source) -> bool:
    """Whole GML with edges, in which no label has the braces of a bag."""
    text = source.text
    if not is_gml(source) or not text.rstrip().endswith("]"):
        return False
    return re.search(r"\bedge\s*\[", text) is not None and re.search(r'label\s*"[^"{]*+\{', text) is None


def is_dot(source: Source) -> bool:
    """It opens with `graph` or `digraph`, perhaps a name, and a brace."""
    return _opens(source, r'(?:strict\s++)?(?:di)?graph\b\s*+(?:\w++|"[^"]*+")?\s*+\{')


def is_pajek(source: Source) -> bool:
    """It opens with the count of its vertices, perhaps after the name of the network."""
    return _opens(source, r"(?:\*network\b.*\s++)?\*vertices[ \t]++[0-9]")


def is_tgf(source: Source) -> bool:
    """The Trivial Graph Format has numbered vertices with labels, a line with `#`, and then the edges."""
    return re.match(r"(?:[0-9]++ [^\s0-9].*\n)++#[ \t]*+\n[0-9]++ [0-9]", source.text) is not None


def resembles_cypher(source: Source) -> bool:
    """It opens with one of its clauses, and has either a path, or a node that it goes on to return."""
    if not _opens(source, r"(?:match|optional|create|merge|unwind|with|call|use|explain|profile|cypher)\b"):
        return False
    path = rf"\b(?:match|create|merge){NODE_PATTERN}{RELATIONSHIP}"
    has_path = re.search(path, source.text, re.IGNORECASE) is not None
    return has_path or _opens(source, rf"(?:optional\s++)?match{NODE_PATTERN}(?s:[^%]*?)\sreturn\s++[^\s(,)]")


def resembles_template(source: Source) -> bool:
    """It has Jinja's code outside comments and strings. A mere `{{ name }}` is a parameter, which SQL may hold."""
    has_code = TEMPLATE_CODE.search(source.text) is not None
    return has_code and TEMPLATE_CODE.search(SQL_COMMENT_OR_STRING.sub(" ", source.text)) is not None


def resembles_minizinc(source: Source) -> bool:
    """It declares a variable, and has a constraint or says what to solve."""
    return ZINC_VARIABLE.search(source.text) is not None and ZINC_ITEM.search(source.text) is not None


def resembles_flatzinc(source: Source) -> bool:
    """MiniZinc in which each constraint is a single call."""
    return resembles_minizinc(source) and UNFLATTENED.search(source.text) is None


def _opens(source: Source, pattern: str) -> bool:
    return re.match(LEADING_COMMENTS + pattern, source.text, re.IGNORECASE) is not None
