"""The tokens of a script. Dumps also hold text for the client, such as `GO`, which no SQL parser reads."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...text.source import Source

ESCAPED_STRING = r"'(?:[^'\\]|\\(?s:.)|'')*+'"
STANDARD_STRING = r"'(?:[^']|'')*+'"
ESCAPED_NAME = r'"(?:[^"\\]|\\(?s:.)|"")*+"'
STANDARD_NAME = r'"(?:[^"]|"")*+"'
ORACLE_STRING = r"[qQ]'\[(?:(?![qQ]'\[)(?s:.))*?\]'"
REST_AFTER_HASH = r"#[ \t#](?:[^;()\n]|\([^;()\n]*+\)){0,1000}+$"  # bounded, or a line of many would take too long
DOLLAR_TAG = r"\$(?:[^\W\d]\w*+)?\$"
PLAIN_COMMENT = r"/\*(?s:.*?)\*/"
NESTED_COMMENT = rf"/\*(?:(?!/\*|\*/)(?s:.)|{PLAIN_COMMENT})*+\*/"
MIGRATION = r"^-- *(?:migrate:|\+goose |\+migrate )"
UNDOING_SECTION = rf"{MIGRATION}(?i:down)\b(?s:.*?)(?={MIGRATION}(?i:up)\b|\Z)"
PARAMETERS = [
    r"[$:?]\w+|@@?\w[\w.]*|%(?:\(\w+\))?s\b",  # of drivers
    r"[$#]\{\w+\}|\{\{ *\w+ *\}\}|__\[POSTCOMPILE_\w+\]",  # of templates
    r":'\w+'|\$\(\w+\)|(?:(?<=[=<>(,])|(?<=[=<>(,] ))&\w+",  # of clients
    r"(?<=\()\.\.\.",  # of query logs
]
NEXT_STATEMENT = r"\Z|--|/\*|(?:CREATE|ALTER|DROP|INSERT|SELECT|WITH|BEGIN|DECLARE|GRANT|COMMIT|SET|SHOW|EXIT)\b"

BETWEEN_STATEMENTS = re.compile(
    r"""
      DELIMITER [ \t]+ (?P<delimiter>\S+) .*
    | \\?COPY \b (?= [^;]*? \b FROM \s+ STDIN \b) (?s:.*?) (?: ^\\\.$ | \Z)  # with its rows of data
    | (?: \.[a-z] | // | \#[ \t\#] | \\(?!copy\s*\() | (?: REM | REMARK | PROMPT) \b) .*
    """,
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
LINE_THAT_ENDS = re.compile(
    rf"^[ \t]*+(?:GO(?:[ \t]+[0-9]+)?;?[ \t]*+(?:--.*)?$|/[ \t]*+$(?=\s*+(?:{NEXT_STATEMENT})))",
    re.IGNORECASE | re.MULTILINE,
)


class Token(NamedTuple):
    """`gap` is the white space and the comments before it, and `depth` the number of round brackets around it.

    The kinds are `word`, `mark`, `string`, `parameter` and `name`, which is one in quotes of any sort. A `hash` is the
    rest of a line that is a comment in some dialects only. A `semicolon` may lie inside a routine, but an `end` is the
    client's, and ends a statement in any case. A `command` is a line for the client, and an `executable` a comment
    that only MySQL would run. Neither of those two is part of a statement.
    """

    kind: str
    text: str
    gap: str
    line: int
    depth: int

    @property
    def word(self) -> str:
        """In capitals, to compare with keywords and marks. It is empty for whatever is in quotes."""
        return self.text.upper() if self.kind in ("word", "mark") else ""


class Lexicon(NamedTuple):
    """How a script is written. If it is not known whether `#` opens a comment, `hash_comments` is None.

    MySQL runs what a comment such as `/*! ... */` holds. If it is not known whether this is MySQL, `runs_comments` is
    None. A version number after the `!` is then taken for a sign that it is.
    """

    backslash_escapes: bool
    hash_comments: bool | None
    nested_comments: bool
    runs_comments: bool | None = None


def _pattern(lexicon: Lexicon) -> re.Pattern[str]:
    string, name = (ESCAPED_STRING, ESCAPED_NAME) if lexicon.backslash_escapes else (STANDARD_STRING, STANDARD_NAME)
    comments = [UNDOING_SECTION, "--.*", NESTED_COMMENT if lexicon.nested_comments else PLAIN_COMMENT]
    comments += {True: ["#(?![>{-]).*"], None: ["^#.*"], False: []}[lexicon.hash_comments]
    kinds = {
        "conditional": {True: r"/\*M?![0-9]*", None: r"/\*M?![0-9]+", False: "(?!)"}[lexicon.runs_comments],
        "executable": r"/\*[MT]?!(?s:.*?)\*/" if lexicon.runs_comments is not False else "(?!)",
        "command": r"^[ \t]*\\(?![gG]|copy\s*\().*",
        "gap": "|".join([r"[^\S\n]+|\n", *comments]),
        "hash": REST_AFTER_HASH if lexicon.hash_comments is None else "(?!)",
        "end": r"\\(?:[gG]|gx|gset|gexec|gdesc)\b.*",
        "semicolon": ";",
        "string": rf"[eE]{ESCAPED_STRING}|{ORACLE_STRING}|{string}|(?P<tag>{DOLLAR_TAG})(?s:.*?)(?P=tag)",
        "name": rf"{name}|`(?:[^`]|``)*+`|(?<![\w\[\])\"])(?<!(?i:array) )\[[^\W\d][^\[\]\n]*+\]",
        "unclosed": rf"['\"`]|/\*|{DOLLAR_TAG}",
        "parameter": rf"(?<![\w:\[\])\"'])(?:{'|'.join(PARAMETERS)})",
        "word": r"\w[\w$]*",
        "mark": "::",
    }
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items()), re.MULTILINE)


def tokens(source: Source, lexicon: Lexicon, line: int = 1) -> Iterator[Token]:
    """The text begins in this `line`. An `unclosed` quote or comment is the last token."""
    text, pattern = source.text, _pattern(lexicon)
    position, depth, gap = 0, 0, list[str]()
    delimiter, is_between, is_conditional = ";", True, False
    while position < len(text):
        if delimiter != ";" and text.startswith(delimiter, position):
            kind, found = "end", delimiter
        elif is_between and (command := BETWEEN_STATEMENTS.match(text, position)):
            kind, found, delimiter = "command", command[0], command["delimiter"] or delimiter
        elif is_conditional and text.startswith("*/", position):
            kind, found = "conditional", "*/"
        elif not depth and (ending := LINE_THAT_ENDS.match(text, position)):
            kind, found = "end", ending[0]
        else:
            kind, found = _next(pattern, text, position, delimiter)

        if kind in ("command", "executable") or (kind == "end" and found.startswith("\\gexec")):
            yield Token("executable" if kind == "executable" else "command", found, "", line, depth)
        if kind in ("conditional", "command", "executable"):
            is_conditional = found.startswith("/*") if kind == "conditional" else is_conditional
            gap.append(" " + "\n" * found.count("\n"))
        elif kind == "gap":
            gap.append(found)
        else:
            is_between = kind in ("end", "semicolon")
            depth = 0 if is_between else max(0, depth - (found == ")"))
            yield Token(kind, found, "".join(gap), line, depth)
            if kind == "unclosed":
                return
            depth, gap = depth + (found == "("), []
        position, line = position + len(found), line + found.count("\n")


def _next(pattern: re.Pattern[str], text: str, position: int, delimiter: str) -> tuple[str, str]:
    """The kind and the text of a token. A delimiter such as `$$` may follow a word without a space."""
    match = pattern.match(text, position)
    if not (match and match.lastgroup):
        return "mark", text[position]
    if match.lastgroup == "word" and delimiter != ";":
        return "word", match[0].partition(delimiter)[0]
    return match.lastgroup, match[0]
