"""Cuts a Datalog program into words, constants, signs and bracketed groups."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....messages.errors import InputError
from ...signs import ARROW, SOUFFLE_DIRECTIVE
from ...text.source import Source

LETTER = r"(?:\w|[^\s\x00-\x7f←⟵⇐∧\u2228¬≠≤≥\u2212\u2018“”„«»「」])"
QUOTED = (
    r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.|'')*+'|<[a-z]++:[^\s<>]*+>|``[^`'\n]*+''|`[^`'\n]*+[`']"""
    r"""|[“”„][^“”„"\n]*+[“”"]|[\u2018\u2019][^\u2018\u2019'\n]*+[\u2018\u2019']|«[^«»\n]*+»|「[^「」\n]*+」"""
)
REST_OF_LINE = re.compile(".*")
REST_OF_A_SUM = re.compile(r"[ \t]*+\w++[ \t]*+[,.)=<>!]")
OPERATORS = {"souffle": "%", "prolog": "//"}
"""What is arithmetic in one dialect, and opens a comment in the others."""

CLOSERS = {"(": ")", "[": "]", "{": "}"}
DEEPEST = 100


class Piece(NamedTuple):
    """`sort` is a group of `_pattern`, or `group` for brackets. Those have the opening one as their `text`."""

    sort: str
    text: str
    line: int
    inside: Sequence["Piece"] = ()

    @property
    def is_operand(self) -> bool:
        """Whether it can stand beside an operator."""
        return self.sort in ("word", "constant", "functor", "group")


def pieces_of(source: Source, dialect: str) -> list[Piece]:
    """The pieces outside all brackets."""
    top: list[Piece] = []
    stack = [(Piece("group", "", 1), top)]
    token = stack[0][0]
    for token in _tokens(source, dialect):
        group, inside = stack[-1]
        if token.text in CLOSERS:
            if len(stack) > DEEPEST:
                raise source.error(token.line, f"brackets are nested more than {DEEPEST} deep")
            members: list[Piece] = []
            inside.append(opened := Piece("group", token.text, token.line, members))
            stack.append((opened, members))
        elif token.text == CLOSERS.get(group.text):
            stack.pop()
        elif token.text in CLOSERS.values() and not group.text:
            raise source.error(token.line, f"this {token.text!r} closes no bracket")
        elif token.text in CLOSERS.values() or (token.text == "." and group.text in ("(", "[")):
            raise source.error(
                group.line, f"this {group.text!r} is not closed before the {token.text!r} in line {token.line}"
            )
        else:
            inside.append(token)
    if opener := stack[-1][0].text:
        raise cut_short(source, token.line, f"{CLOSERS[opener]!r} for the {opener!r} in line {stack[-1][0].line}")
    return top


def cut_short(source: Source, line: int, wanted: str) -> InputError:
    """The error for a file that ends where something is `wanted`."""
    return source.error(line, f"expected {wanted}, but the file ends; is it cut short?")


def spelled(pieces: Sequence[Piece]) -> str:
    """About what the file says, for a message."""
    text = ""
    for piece in pieces[:30]:
        is_tight = piece.text == "," or (piece.text == "(" and text[-1:].isalnum()) or text in ("", "!", "¬", "~")
        text += piece.text[:60] if is_tight else f" {piece.text[:60]}"
        if piece.sort == "group":
            text += spelled(piece.inside) + CLOSERS[piece.text]
        if len(text) > 60:
            return text[:57] + "..."
    return text


def _pattern(dialect: str) -> re.Pattern[str]:
    """A name may hold a colon, as in `rdf:type`, but in Souffle `count:r(x)` is an aggregate."""
    joints = "-." if dialect == "souffle" else "-.:"
    name = rf"{LETTER}++(?:[{joints}]{LETTER}++)*+'*+"
    return re.compile(
        r"(?P<preprocessor>(?<!\S)#(?:include|define|if|ifdef|ifndef)\s(?:\\\n|.)*+)"
        r"|(?P<comment>/\*(?s:.*?)\*/|(?<!\S)(?:#(?!(?:count|sum|min|max|times)\s*\{|\\?[=<>])|--(?![>0-9])).*)"
        r"|(?P<comment_or_operator>%|//)"
        rf"|(?P<directive>(?<!\w){SOUFFLE_DIRECTIVE})"
        rf"|(?P<constant>{QUOTED}|(?=[0-9]){name})"
        rf"|(?P<arrow>{ARROW})"
        rf"|(?P<word>\??{name})"
        r"|(?P<functor>[$@#][A-Za-z_]\w*+(?:\.\w++)*+)"
        r"|(?P<sign>/\*|\*\*|\*?->|\\\+|=\.\.|=:=|=\\=|!=|[#@]?\\?[<>=]{1,2}|\S)"
    )


def _tokens(source: Source, dialect: str) -> Iterator[Piece]:
    text, line, counted, at = source.text, 1, 0, 0
    pattern, previous = _pattern(dialect), Piece("sign", "", 0)
    while match := pattern.search(text, at):
        line, counted, at = line + text.count("\n", counted, match.start()), match.start(), match.end()
        token = Piece(match.lastgroup or "", match[0], line)
        if token.sort == "comment_or_operator":
            follows_operand = previous.line == line and (previous.is_operand or previous.text == ")")
            if follows_operand and OPERATORS.get(dialect) == token.text:
                token = token._replace(sort="sign")
            else:
                if follows_operand and previous.text != ")" and REST_OF_A_SUM.match(text, at):
                    _doubt_comment(source, dialect, token)
                at = next(REST_OF_LINE.finditer(text, at)).end()
                continue
        if token.text == "/*":
            raise source.error(line, "this comment is never closed")
        if token.text in ('"', "'"):
            raise source.error(line, "a quote is not closed in this line")
        if token.sort == "preprocessor":
            remark = f"{token.text.split()[0]} is passed over, so rules may be missed or misread"
            source.warn("statement", line, f"{remark}; put the file through a C preprocessor first")
        elif token.sort != "comment":
            yield (previous := token)


def _doubt_comment(source: Source, dialect: str, token: Piece) -> None:
    if dialect == "datalog":
        other = next(name for name, operator in OPERATORS.items() if operator == token.text)
        remark = f"{token.text!r} is read as opening a comment, but may be arithmetic"
        source.warn("dialect", token.line, f"{remark}; give --from {other}, or move the comment to a line of its own")
