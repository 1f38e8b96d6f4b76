"""The closed list of what a query may be built of. Whatever is not on it draws a warning that names it.

sqlglot's tree has a node for each construct, and each clause of that is a key of the node.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from sqlglot import exp

from .catalog import Catalog, Name, TableName
from .dialects import JOIN_WORDS
from .text import Text, shown


class Known(NamedTuple):
    """The keys of one sort of node that are modelled, or that cannot link two tables."""

    always: str
    without_subqueries: str = ""  # these order or cut the rows of a result, and may name its columns
    without_columns: str = ""  # these choose rows of one table, unless they depend on another


KNOWN: dict[type[exp.Expr], Known] = {
    exp.Select: Known(
        "with_ kind expressions hint distinct into operation_modifiers from_ joins laterals prewhere where group having"
        " qualify windows distribute sort cluster order limit offset locks sample format options for_"
    ),
    exp.SetOperation: Known(
        "with_ this expression distinct by_name side kind on", "order limit offset locks format options for_"
    ),
    exp.Subquery: Known("this alias with_ joins laterals pivots", "order limit offset locks", "sample"),
    exp.Values: Known("expressions alias pivots", "order limit offset"),
    exp.With: Known("expressions recursive search cycle"),
    exp.CTE: Known("this alias materialized scalar key_expressions"),
    exp.Table: Known(
        "this alias db catalog joins laterals pivots hints indexed only partition ordinality rows_from format pattern",
        without_columns="system_time version when changes sample",
    ),
    exp.TableFromRows: Known("this alias joins pivots", without_columns="sample"),
    exp.Lateral: Known("this alias view cross_apply ordinality"),
    exp.Unnest: Known("expressions alias offset offset_base explode_array"),
    exp.Join: Known("this on using side kind method hint global_ directed"),
    exp.Column: Known("this table db catalog join_mark shadow"),
}

ENTRIES_OF_FROM = (exp.Table, exp.Subquery, exp.Lateral, exp.Unnest, exp.Values, exp.TableFromRows, exp.Paren)
TITLES = {
    "connect": "CONNECT BY",
    "match": "MATCH_RECOGNIZE",
    "pivots": "PIVOT",
    "version": "FOR SYSTEM_TIME or the like",
    "when": "AT or BEFORE",
    "expressions": "the rest of this list",
}
"""What to call a key that is not its own keyword."""

WORDS_BEFORE_JOIN = JOIN_WORDS | {"ANY", "GLOBAL", "DIRECTED", "LATERAL", "WINDOW", "LT", "SPLICE", "NEAREST", "KEY"}
"""In some engine, each makes a join of another sort. The others take it for an alias."""


def name_unknown_clauses(root: exp.Expr, text: Text) -> None:
    """Go through a query down to each SELECT within it, which has its turn when it is used."""
    for node in root.walk(prune=lambda part: isinstance(part, exp.Select) and part is not root):
        if isinstance(node, exp.Select) and node is not root:
            continue
        for sort, known in KNOWN.items():
            if isinstance(node, sort):
                _name_unknown_keys(node, known, text)
        if isinstance(node, exp.From | exp.Join) and not isinstance(node.this, ENTRIES_OF_FROM):
            joined = f" after {node.kind} JOIN" if isinstance(node, exp.Join) and node.kind else ""
            text.warn("construct", node, f"{shown(node.this)}{joined} is taken for a function in FROM")
        elif isinstance(node, exp.TableAlias) and _may_be_part_of_a_join(node, text):
            remedy = "put AS before an alias, or give the --dialect that has this join"
            text.warn("construct", node, f"{node.name} is taken for an alias, not for a sort of JOIN; {remedy}")
        elif isinstance(node, exp.PropertyEQ) and isinstance(node.this, exp.Paren | exp.Parameter):
            text.warn("construct", node, f"this assignment is left out, but may link tables: {shown(node)}")
        elif isinstance(node, exp.Column) and not isinstance(node.this, exp.Identifier | exp.Star):
            text.warn(
                "construct", node, f"{shown(node)} is taken for a further column; write the name of the one meant"
            )


def name_hidden_query(function: exp.Expr, catalog: Catalog, text: Text) -> None:
    """A function in FROM, such as dblink, may run a query that it is given as a string, or a view that this names."""
    for string in function.find_all(exp.Literal, exp.RawString, exp.National, exp.Heredoc):
        if re.search(r"(?is)\bselect\b.*\bfrom\b", string.name):
            text.warn("construct", function, f"the query in this string is left out: {shown(string)}")
        elif any(table.query for table in catalog.find(TableName.of([Name(string.name.replace('"', ""))]))):
            text.warn("construct", function, f"the view {shown(string)} is not unfolded here; put its name in FROM")


def _name_unknown_keys(node: exp.Expr, known: Known, text: Text) -> None:
    for key, value in node.args.items():
        if not value or key in known.always.split():
            continue
        parts = [part for part in (value if isinstance(value, list) else [value]) if isinstance(part, exp.Expr)]
        if key in known.without_subqueries.split() and not any(part.find(exp.Query) for part in parts):
            continue
        if key in known.without_columns.split() and not any(part.find(exp.Query, exp.Column) for part in parts):
            continue
        title = TITLES.get(key, key.strip("_").upper())
        written = f": {shown(parts[0])}" if parts else ""
        text.warn("construct", parts[0] if parts else node, f"{title} is left out of the hypergraph{written}")


def _may_be_part_of_a_join(alias: exp.TableAlias, text: Text) -> bool:
    """Whether it is such a word, stands before JOIN without an AS, and qualifies no column."""
    word = alias.name.upper()
    if word not in WORDS_BEFORE_JOIN:
        return False
    words = [token.word for token in text.statement.tokens]
    if (word, ".") in pairwise(words):
        return False
    triples = zip(words, words[1:], words[2:], strict=False)
    return any(before != "AS" and own == word and after in (*JOIN_WORDS, "JOIN") for before, own, after in triples)
