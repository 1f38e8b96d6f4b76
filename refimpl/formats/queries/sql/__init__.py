"""SQL. Each table in FROM is an edge, and columns that the query equates are one vertex. docs/sql.md has the rules.

`tokens` and `statements` cut a script into statements. `definitions` and `columns` take tables and views from those
into the `catalog`, and `queries` finds the queries. `dialects` has sqlglot parse one, and `unfolding` turns its tree
into a `join` for each query block, with `from_clause`, `lookup`, `scope`, `conditions` and `selects` for the parts.
`reading` runs it all.

sqlglot only parses. We resolve names and unfold subqueries ourselves, because its optimizer has three faults, each of
which would give a wrong width without a warning. It guesses the table of a USING column when there is no schema. It
binds nested and comma-separated NATURAL JOINs wrongly. And it does not unfold a WITH query that is used twice.

pyproject.toml holds sqlglot to one major version, because the keys of its trees change between major versions.

The tests compare this model with SQLite. On random small queries and tables, the join that the hypergraph describes
must have as many rows as the query.
"""

from importlib.util import find_spec

from ...hypergraphs.given import Given
from ...text.source import Source
from .writing import write

__all__ = ["parse", "write"]


def parse(source: Source, schema: Source | None = None, dialect: str | None = None) -> Given:
    """The query blocks of all the queries in a script, side by side."""
    if not find_spec("sqlglot"):
        raise source.error(None, "reading SQL needs sqlglot: in a clone of refimpl, run pip install '.[sql]'")
    from .reading import read_script

    return read_script(source, schema, dialect)
