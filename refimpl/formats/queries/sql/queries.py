"""Finds the query in a statement, such as that after EXPLAIN, and names the statements whose joins are left out."""

import re
from itertools import pairwise

from .statements import NEVER_LAST, ROUTINES, Statement, defined_object

HOLDERS = {"EXPLAIN", "DESCRIBE", "DESC", "PREPARE", "DECLARE", "INSERT", "REPLACE", "SET", "COPY"}
"""Statements that may hold a query in brackets. A bare one may follow any: SQL Server needs no semicolon."""

CHANGES = {"UPDATE", "DELETE", "MERGE"}
WITHOUT_JOINS = HOLDERS | {"CREATE", "ALTER", "DROP", "RENAME", "COMMENT", "TRUNCATE", "LOAD", "ATTACH"}
WITHOUT_JOINS |= {"START", "COMMIT", "ROLLBACK", "END", "SAVEPOINT", "RELEASE", "LOCK", "UNLOCK", "RESET", "PRAGMA"}
WITHOUT_JOINS |= {"ANALYZE", "VACUUM", "REFRESH", "SHOW", "PRINT", "DEALLOCATE", "EXIT", "QUIT", "VALUES", "INSTALL"}
WITHOUT_JOINS |= {"USE", "BEGIN", "GRANT", "REVOKE", "DETACH", "CHECKPOINT"}
TRAILER = re.compile(
    r"ON (CONFLICT (\(|DO|ON)|DUPLICATE KEY) |RETURNING "
    r"|WITH (CHECK|LOCAL|CASCADED|READ|NO|SCHEMA) (?!AS )|WITH DATA $"
)


def query_in(statement: Statement) -> Statement | None:
    """None if there is none to read now. A view's query is read where the view is used."""
    verb, (kind, _) = statement.tokens[0].word, defined_object(statement.tokens)
    if kind == "VIEW" and verb != "DROP":
        return None
    if verb in ("SELECT", "WITH", "(", "FROM"):
        return without_trailer(statement)
    is_routine = kind in ROUTINES and verb != "DROP"
    start = None if is_routine else _start_of_query(statement, verb in HOLDERS or (verb, kind) == ("CREATE", "TABLE"))
    rest = statement.part(0, start)
    changes_rows = verb in ("EXPLAIN", "PREPARE") and any(token.word in CHANGES for token in rest.tokens)
    code = rest.text() if is_routine or verb == "PREPARE" else " ".join(token.word for token in rest.tokens)
    hides_a_query = verb not in ("GRANT", "REVOKE") and re.search(r"(?i)\bselect\b", code)
    is_a_script = verb == "START" and [token.word for token in statement.tokens[1:2]] != ["TRANSACTION"]  # SQL*Plus
    if verb not in WITHOUT_JOINS or is_a_script or changes_rows or hides_a_query:
        opening = " ".join(statement.text().split()[:2])[:40]
        statement.source.warn(
            "statement", statement.line, f"the statement '{opening} ...' is left out; only SELECT is read"
        )
    if start is None or changes_rows:
        return None
    if verb == "COPY" and statement.tokens[start].word == "(":
        closings = (index + 1 for index, token in enumerate(statement.tokens) if index > start and not token.depth)
        return statement.part(start, next(closings, None))
    return without_trailer(statement.part(start))


def _start_of_query(statement: Statement, may_be_bracketed: bool) -> int | None:
    tokens = statement.tokens
    for index, (before, token) in enumerate(pairwise(tokens), 1):
        following = [later.word for later in tokens[index + 1 : index + 9]]
        match "" if token.depth else token.word:
            case "SELECT":
                is_an_event = tokens[0].word in ("CREATE", "ALTER") and before.word in ("ON", "FOR")  # of a policy
                found = not is_an_event and before.word not in ("GRANT", "REVOKE", ",")
            case "WITH":
                found = following[:1] == ["RECURSIVE"] or following[1:2] in (["AS"], ["("])
            case "FROM":  # DuckDB needs no SELECT
                found = may_be_bracketed and (before.word in ("AS", "EXPLAIN") or tokens[0].word == "INSERT")
            case "(":
                found = may_be_bracketed and next((word for word in following if word != "("), "") in ("SELECT", "WITH")
            case _:
                found = False
        if found:
            return index
    return None


def without_trailer(statement: Statement) -> Statement:
    """Cuts off what belongs to the statement around a query, such as a view's WITH CHECK OPTION."""
    tokens = statement.tokens
    for index, (before, token) in enumerate(pairwise(tokens), 1):
        if token.depth or before.word in NEVER_LAST:
            continue
        if TRAILER.match("".join(f"{later.word} " for later in tokens[index : index + 3])):
            return statement.part(0, index)
    return statement
