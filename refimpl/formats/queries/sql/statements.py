"""Cuts a script into statements, without parsing them. One that we do not understand cannot harm the next."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from ...text.source import Source
from .commands import name_unknown_command
from .tokens import Lexicon, Token, tokens

ROUTINES = {"FUNCTION", "PROCEDURE", "PROC", "TRIGGER", "PACKAGE", "EVENT", "MACRO"}
OBJECTS = {"TABLE", "VIEW", "INDEX", "TYPE", "SCHEMA", "SEQUENCE", "DATABASE", "DOMAIN", "RULE", "SYNONYM", *ROUTINES}
AFTER_A_QUERY = {"SET", "DECLARE", "PRINT", "COMMIT", "ROLLBACK", "END", "INSERT", "UPDATE", "DELETE", "EXEC"}
NEVER_LAST = {"SELECT", "FROM", "JOIN", "ON", "USING", "WHERE", "AND", "OR", "NOT", "AS", "BY", "IN", "UNION", "WITH"}
NEVER_LAST |= {"FOR", "DO", *",.(=<>+-"}
BEFORE_A_BRANCH = {"UNION", "INTERSECT", "EXCEPT", "MINUS", "ALL", "DISTINCT", "NAME", "CORRESPONDING"}
BACKSLASH_DIALECTS = {"mysql", "bigquery", "clickhouse", "snowflake", "spark", "databricks", "hive", "redshift"}
HASH_DIALECTS = {"mysql", "bigquery", "clickhouse"}
NESTING_DIALECTS = {"postgres", "tsql", "duckdb", "spark", "databricks"}
RUNNING_DIALECTS = {"mysql", "singlestore", "doris", "starrocks"}
SIGNS_OF_MYSQL = r"(?i)`|/\*![0-9]|\bENGINE\s*="


@dataclass(frozen=True)
class Statement:
    """At least one token. It `is_open` if the file ends in it, with no semicolon."""

    source: Source
    tokens: tuple[Token, ...]
    is_open: bool = False

    @property
    def line(self) -> int:
        """The line of its first token."""
        return self.tokens[0].line

    def part(self, start: int, stop: int | None = None) -> "Statement":
        """Some of its tokens, as a statement."""
        return replace(self, tokens=self.tokens[start:stop], is_open=self.is_open and stop is None)

    def text(self) -> str:
        """With its lines as they are, and without what came before its first token."""
        return "".join(token.gap + token.text for token in self.tokens)[len(self.tokens[0].gap) :]


def defined_object(tokens: list[Token] | tuple[Token, ...]) -> tuple[str, int]:
    """What a CREATE, ALTER or DROP statement is about, such as `VIEW`, and the index after that word."""
    if tokens and tokens[0].word in ("CREATE", "ALTER", "DROP", "REPLACE"):
        for index, token in enumerate(tokens[:24], 1):
            if token.word in ("ON", "FOR", "AS", "INTO"):
                break
            if token.word in OBJECTS:
                return token.word, index
    return "", 0


def statements(source: Source, dialect: str | None) -> Iterator[Statement]:
    """A routine is one statement, with all that its body holds."""
    if dialect:
        lexicon = Lexicon(
            dialect in BACKSLASH_DIALECTS,
            dialect in HASH_DIALECTS,
            dialect in NESTING_DIALECTS,
            dialect in RUNNING_DIALECTS,
        )
    else:
        lexicon = Lexicon(
            _has_backslash_escapes(source), True if re.search(SIGNS_OF_MYSQL, source.text) else None, False
        )
    return _statements(source, tokens(source, lexicon))


def statements_in(string: Token, source: Source) -> Iterator[Statement]:
    """Those that a string holds, for DO or EXEC to run. It may be a mere piece, so an open quote only ends them."""
    opening = string.text[: string.text.index("$", 1) + 1] if string.text.startswith("$") else "'"
    text = string.text.partition(opening)[2].removesuffix(opening)
    inner = replace(source, text=text.replace("''", "'") if opening == "'" else text)
    script = tokens(inner, Lexicon(False, False, False), string.line)
    return _statements(source, (token for token in script if token.kind != "unclosed"))


def _statements(source: Source, script: Iterator[Token]) -> Iterator[Statement]:
    for batch, ending in _batches(_without_asides(source, script)):
        if ending and ending.kind == "unclosed":
            what = "comment" if ending.text == "/*" else "quote"
            raise source.error(ending.line, f"this SQL ends in a {what} that opens here; is it cut short?")
        start = 0
        while start < len(batch):
            if batch[start].kind == "semicolon":
                start += 1
                continue
            if batch[start].word != "DROP" and defined_object(batch[start : start + 24])[0] in ROUTINES:
                stop = _end_of_routine(source, batch, start, runs_to_the_end=ending is not None)
            else:
                stop = _end_of_statement(batch, start)
            yield Statement(source, tuple(batch[start:stop]), is_open=ending is None and stop == len(batch))
            start = stop


def _without_asides(source: Source, script: Iterator[Token]) -> Iterator[Token]:
    for token in script:
        if token.kind == "command":
            name_unknown_command(token, source)
        elif token.kind == "executable":
            remark = f"{' '.join(token.text.split())[:60]} is read as a comment, but MySQL or its like would run it"
            source.warn("dialect", token.line, f"{remark}; --dialect settles it")
        else:
            yield token


def _has_backslash_escapes(source: Source) -> bool:
    """`'it\\'s'` is one string in MySQL, and `'C:\\'` is one elsewhere."""
    if not re.search(r"""\\['"]""", source.text):
        return False
    standard, escaped = (
        [token for token in tokens(source, Lexicon(escapes, None, False)) if token.kind in ("semicolon", "unclosed")]
        for escapes in (False, True)
    )
    closes_as_standard, closes_as_escaped = (not ends or ends[-1].kind != "unclosed" for ends in (standard, escaped))
    if closes_as_standard != closes_as_escaped:
        return closes_as_escaped
    if re.search(SIGNS_OF_MYSQL, source.text):
        return True
    if doubtful := next((one or other for one, other in zip_longest(standard, escaped) if one != other), None):
        source.warn(
            "dialect",
            doubtful.line,
            "in MySQL, a backslash before a quote makes a statement end elsewhere; give --dialect",
        )
    return False


def _batches(script: Iterator[Token]) -> Iterator[tuple[list[Token], Token | None]]:
    """The tokens up to each of the client's own ends, with that end. Rows of data are dropped, as they may be many."""
    batch: list[Token] = []
    is_insert = is_data = False
    for token in script:
        if token.kind in ("end", "unclosed"):
            yield batch, token
            batch, is_insert, is_data = [], False, False
        elif not (is_data and (token.depth or token.word in ("(", ")", ",")) and token.word != "SELECT"):
            batch.append(token)
            is_data = is_insert and token.word == "VALUES" and not token.depth
            is_insert = token.word == "INSERT" or (is_insert and token.kind != "semicolon" and not is_data)
    yield batch, None


def _end_of_statement(batch: list[Token], start: int) -> int:
    """SQL Server needs no semicolon, so a word that can only open a statement ends the last one too."""
    has_select, open_cases = batch[start].word == "SELECT", 0
    for index in range(start + 1, len(batch)):
        before, token, after = batch[index - 1].word, batch[index], batch[min(index + 1, len(batch) - 1)].word
        if token.kind == "semicolon":
            return index
        if token.depth or before == ".":
            continue
        if token.word == "CREATE" or (token.word in ("ALTER", "DROP") and after in ("TABLE", "VIEW")):
            opens = before not in ("GRANT", "REVOKE", "SHOW", ",", "OR", "AS")
        elif token.word == "SELECT":
            opens = has_select and before not in BEFORE_A_BRANCH
        else:
            opens = has_select and token.word in AFTER_A_QUERY and "\n" in token.gap and not open_cases
            opens = opens and after != "(" and before not in (*NEVER_LAST, "KEY", "UPDATE")
        if opens:
            return index
        has_select |= token.word == "SELECT"
        open_cases = max(0, open_cases + (token.word == "CASE") - (token.word == "END"))
    return len(batch)


def _end_of_routine(source: Source, batch: list[Token], start: int, runs_to_the_end: bool) -> int:
    """A client's end closes it, if there is one. Else it is the first semicolon outside every BEGIN and END."""
    depth = 0
    for index in range(start + 1, len(batch)):
        before, token, after = batch[index - 1].word, batch[index], batch[min(index + 1, len(batch) - 1)].word
        if token.word in ("BEGIN", "CASE") and before not in ("END", ".") and after not in ("TRAN", "TRANSACTION"):
            depth += 1
        elif token.word == "END" and before != "." and after not in ("IF", "LOOP", "WHILE", "REPEAT"):
            depth -= 1
        elif token.kind == "semicolon" and depth <= 0 and (after == "CREATE" or not runs_to_the_end):
            return index
    if depth > 0 and not runs_to_the_end:
        source.warn(
            "statement",
            batch[start].line,
            "this routine has a BEGIN without an END, so the rest of the file is passed over",
        )
    return len(batch)
