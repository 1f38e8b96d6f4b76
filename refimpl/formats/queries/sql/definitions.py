"""What CREATE, ALTER, DROP, RENAME, ROLLBACK, USE and SET do to the catalog.

Only names matter here, so this works on tokens. Each dump tool writes options that a full parser would stumble over.
"""

import re
from dataclasses import replace

from .catalog import Catalog, Doubt, Table, TableName
from .columns import actions, altered, columns_of, declared
from .queries import without_trailer
from .statements import Statement, defined_object, statements_in
from .words import Words

SCHEMA_SETTERS = ["USE SCHEMA", "USE", "SET SCHEMA", "SET SEARCH_PATH", "SET LOCAL SEARCH_PATH"]
SCHEMA_SETTERS += ["SET SESSION SEARCH_PATH", "ALTER SESSION SET CURRENT_SCHEMA"]


def define(catalog: Catalog, statement: Statement) -> None:
    """A statement that changes no table and no view is passed over. Those in a string for DO or EXEC count too."""
    _follow(catalog, statement)
    verb, words = statement.tokens[0].word, {token.word for token in statement.tokens}
    if verb == "DO" or (verb not in ("CREATE", "ALTER", "INSERT") and words & {"EXEC", "EXECUTE"}):
        for string in (token for token in statement.tokens if token.kind == "string"):
            for inner in statements_in(string, statement.source):
                _follow(catalog, inner)
            if "SP_RENAME" in words:
                _doubt(catalog, statement, re.findall(r"\w+", string.text), "sp_rename is not followed")


def _follow(catalog: Catalog, statement: Statement) -> None:
    if not (tokens := tuple(token for token in statement.tokens if token.kind != "hash")):
        return
    statement = replace(statement, tokens=tokens)
    verb, (kind, position) = tokens[0].word, defined_object(tokens)
    words = Words(tokens, position)
    if verb == "DROP":
        for item in words.items() if kind in ("TABLE", "VIEW") else ():
            if table := catalog.only(item.table_name()):
                catalog.remove(table)
    elif verb in ("BEGIN", "START", "COMMIT"):
        catalog.uncommitted.clear()
    elif verb in ("ROLLBACK", "ABORT"):
        _doubt(catalog, statement, sorted(catalog.uncommitted), f"this {verb} is not followed")
    elif kind == "VIEW" and any(token.word == "AS" for token in tokens):
        _create_view(catalog, statement, words)
    elif (verb, kind) == ("CREATE", "TABLE"):
        _create_table(catalog, statement, words)
    elif verb == "ALTER" and kind in ("TABLE", "VIEW"):
        if table := catalog.only(words.table_name()):
            catalog.uncommitted.add(table.name.lower)
            _alter(catalog, statement, table, words)
    elif kind == "SYNONYM" or (kind in ("FUNCTION", "MACRO") and re.search(r"(?i)\b(select|from)\b", statement.text())):
        _doubt(catalog, statement, [words.table_name().name.text], f"this {kind.lower()} is not followed")
    elif kind == "RULE" and words.name().lower == "_return" and words.take("AS ON SELECT TO"):
        _doubt(catalog, statement, [words.table_name().name.text], "this rule is not followed")
    elif words.take("RENAME COLUMN"):
        _doubt(catalog, statement, [words.table_name().schema or ""], "this RENAME is not followed")
    elif words.take("RENAME TABLE") or words.take("RENAME"):
        for item in words.items():
            if (table := catalog.only(item.table_name())) and item.take("TO"):
                _rename(catalog, statement, table, item.table_name())
    elif any(map(words.take, SCHEMA_SETTERS)):
        if not words.take("TO"):
            words.take("=")
        catalog.search_path = [name for item in words.items() for name in item.table_name().name.lower.split(",")]
    elif setting := re.match(r"(?i)select (?:pg_catalog\.)?set_config\('search_path', *'([^']*)'", statement.text()):
        catalog.search_path = re.findall(r"\w+", setting[1].lower())


def _doubt(catalog: Catalog, statement: Statement, names: list[str], remark: str) -> None:
    catalog.doubts |= {name.lower(): Doubt(statement, remark) for name in names}


def _new(catalog: Catalog, words: Words) -> Table:
    return Table(*words.table_name(), home=next(iter(catalog.search_path), None))


def _enter(catalog: Catalog, statement: Statement, new: Table) -> None:
    """If a table is defined twice and differently, its columns are not known."""
    if old := catalog.namesake(new):
        opening = {token.word for token in statement.tokens[:8]}
        if "EXISTS" in opening:
            return
        catalog.remove(old)
        if not new.query and not opening & {"REPLACE", "TEMP", "TEMPORARY"} and old.columns() != new.columns():
            new.own_columns = None
    catalog.add(new)
    catalog.doubts.pop(new.name.lower, None)


def _create_view(catalog: Catalog, statement: Statement, words: Words) -> None:
    view = _new(catalog, words)
    view.own_columns = [item.name() for item in words.bracketed() or ()]
    for index, token in enumerate(words.rest()[:-1], words.position):
        if token.word == "AS" and not token.depth:
            view.query = without_trailer(statement.part(index + 1))
            _enter(catalog, statement, view)
            return


def _create_table(catalog: Catalog, statement: Statement, words: Words) -> None:
    table = _new(catalog, words)
    if words.take("CLUSTER BY"):
        words.bracketed()
    if words.take("LIKE") or words.take("CLONE"):
        table.own_columns = columns_of(catalog, words)
    elif words.take("PARTITION OF"):
        table.own_columns, table.parents = [], [catalog.only(words.table_name()) or replace(table)]
    elif (elements := words.bracketed()) is not None and all(token.word != "SELECT" for token in statement.tokens):
        table.own_columns = declared(catalog, elements, [])
        if words.take("INHERITS"):
            unknown = replace(table, own_columns=None)
            table.parents = [catalog.only(item.table_name()) or unknown for item in words.bracketed() or ()]
        while words.rest() and table.own_columns is not None:
            if words.take("PARTITIONED BY"):  # in Hive, this declares further columns
                table.own_columns += [item.name() for item in words.bracketed() or ()]
            words.position += 1
    _enter(catalog, statement, table)


def _alter(catalog: Catalog, statement: Statement, table: Table, words: Words) -> None:
    for verb, action in actions(words):
        is_one_name = len(action.rest()) == 1
        if verb == "RENAME" and (action.take("TO") or action.take("AS") or is_one_name):
            _rename(catalog, statement, table, action.table_name())
        elif verb == "SET" and action.take("SCHEMA"):
            _rename(catalog, statement, table, TableName(table.name, action.name().lower))
        elif verb == "SWAP" and action.take("WITH"):
            _doubt(catalog, statement, [table.name.text, action.table_name().name.text], "SWAP is not followed")
        elif verb == "RENAME" and table.query:
            _doubt(catalog, statement, [table.name.text], "renaming a column of a view is not followed")
        elif table.own_columns is not None and not table.query:
            before, table.own_columns = table.own_columns, altered(catalog, verb, action, table.own_columns)
            if table.own_columns != before:
                _doubt_views_on(catalog, statement, table, only_if_implicit=verb in ("ADD", "DROP"))


def _rename(catalog: Catalog, statement: Statement, table: Table, new: TableName) -> None:
    _doubt_views_on(catalog, statement, table, only_if_implicit=False)
    catalog.remove(table)
    table.name, table.schema = new.name, new.schema or table.schema
    catalog.add(table)


def _doubt_views_on(catalog: Catalog, statement: Statement, table: Table, only_if_implicit: bool) -> None:
    """We read a view where it is used, but some engines fix its meaning when it is made.

    A column that comes or goes matters only to a view that takes columns implicitly, by `*` or NATURAL.
    """
    for view in catalog.views():
        words = {token.text.strip('"`[]').lower() for token in view.query.tokens} if view.query else set()
        if table.name.lower in words and (words & {"*", "natural"} or not only_if_implicit):
            remark = f"this changes {table.name.text!r} under a view, which is read as if it were made afterwards"
            _doubt(catalog, statement, [view.name.text], remark)
