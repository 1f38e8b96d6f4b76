"""Finds the query in a statement, such as that after EXPLAIN, and names the statements whose joins are left out."""

import re

from .statements import ROUTINES, Statement, defined_object

HOLDERS = {"EXPLAIN", "DESCRIBE", "DESC", "PREPARE", "DECLARE", "INSERT", "REPLACE", "SET", "USE", "BEGIN"}
"""Statements that may end in a query. In SQL Server, the next statement may follow with no semicolon between."""

CHANGES = {"UPDATE", "DELETE", "MERGE"}
WITHOUT_JOINS = HOLDERS | {"CREATE", "ALTER", "DROP", "RENAME", "COMMENT", "TRUNCATE", "COPY", "LOAD", "ATTACH"}
WITHOUT_JOINS |= {"START", "COMMIT", "ROLLBACK", "END", "SAVEPOINT", "RELEASE", "LOCK", "UNLOCK", "RESET", "PRAGMA"}
WITHOUT_JOINS |= {"ANALYZE", "VACUUM", "REFRESH", "SHOW", "PRINT", "DEALLOCATE", "EXIT", "QUIT", "VALUES", "INSTALL"}
TRAILERS = {"ON CONFLICT", "ON DUPLICATE", "WITH CHECK", "WITH LOCAL", "WITH CASCADED", "WITH READ"}
TRAILERS |= {"WITH DATA", "WITH NO"}


def query_in(statement: Statement) -> Statement | None:
    """None if there is none to read now. A view's query is read where the view is used."""
    verb, (kind, _) = statement.tokens[0].word, defined_object(statement.tokens)
    if kind == "VIEW" or verb in ("GRANT", "REVOKE"):
        return None
    if verb in ("SELECT", "WITH", "(", "FROM"):
        return without_trailer(statement)
    start = _start_of_query(statement) if verb in HOLDERS or (verb, kind) == ("CREATE", "TABLE") else None
    words = [token.word for token in statement.tokens[:start]]
    changes_rows = verb in ("EXPLAIN", "PREPARE") and CHANGES.intersection(words)
    routine_selects = kind in ROUTINES and re.search(r"(?i)\bselect\b", statement.text())
    if verb not in WITHOUT_JOINS or changes_rows or routine_selects or "SELECT" in words:
        opening = f"{verb} {kind}".strip() or statement.tokens[0].text
        remark = f"this {opening[:40]} statement is left out; only queries with SELECT are read"
        statement.source.warn(statement.line, remark)
        return None
    return None if start is None else without_trailer(statement.part(start))


def _start_of_query(statement: Statement) -> int | None:
    tokens = statement.tokens
    for index, token in enumerate(tokens):
        if token.depth:
            continue
        following = [later.word for later in tokens[index + 1 : index + 9]]
        opens_with = token.word == "WITH" and (following[:1] == ["RECURSIVE"] or following[1:2] in (["AS"], ["("]))
        first_inside = next((word for word in following if word != "("), "")
        if token.word == "SELECT" or opens_with or (token.word == "(" and first_inside in ("SELECT", "WITH")):
            return index
    return None


def without_trailer(statement: Statement) -> Statement:
    """Cuts off what belongs to the statement around a query, such as a view's WITH CHECK OPTION."""
    tokens = statement.tokens
    for index in range(1, len(tokens) - 1):
        token = tokens[index]
        if not token.depth and (f"{token.word} {tokens[index + 1].word}" in TRAILERS or token.word == "RETURNING"):
            is_a_name = tokens[index - 1].word in (".", "AS") or [t.word for t in tokens[index + 2 : index + 3]] == [
                "."
            ]
            if not is_a_name and (token.word != "WITH" or tokens[index - 1].word != "("):
                return statement.part(0, index)
    return statement
