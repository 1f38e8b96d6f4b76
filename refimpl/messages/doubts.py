"""The sorts of warning, by the names under which `--allow` accepts them."""

from typing import Literal, get_args

Doubt = Literal[
    "untidy",  # the format does not allow it, but its meaning is clear
    "cut-short",  # something may be missing at the end of a file or a line
    "encoding",  # the text is not Unicode
    "names",  # names look alike, hide a character, or may be lists
    "format",  # the text has another reading, in another format or in the same
    "log",  # lines around a decomposition are passed over
    "object",  # a Python object has another reading
    "variables",  # it is a guess which names in a rule are variables
    "condition",  # a condition across tables or atoms is left out
    "outer-join",  # a join of another sort is read as an inner one
    "correlation",  # a subquery depends on the query around it
    "construct",  # SQL that is not modelled may change the join
    "resolution",  # it is a guess what a name in SQL stands for
    "dialect",  # dialects of SQL or Datalog disagree
    "statement",  # a statement, or an included file, is left out
    "result",  # a result is missing, proves nothing, or does not say its kind
    "comparison",  # part of a table of published widths is not compared
    "digest",  # an instance has changed, although its hypergraph has not
]

DOUBTS: tuple[Doubt, ...] = get_args(Doubt)


def under_strict(sort: Doubt) -> str:
    """The end of the error that `--strict` makes of a warning."""
    return f"(an error under --strict, unless you add --allow {sort})"
