"""Finds a table or a view that a query names in the catalog."""

from sqlglot import exp

from .catalog import Catalog, Name, Table, TableName
from .scope import Scope
from .text import Remark, name_of


def table_named(node: exp.Table, catalog: Catalog, scope: Scope) -> Table | None:
    """None if it is not defined, or if several are, which draws a warning."""
    marks = "#" * (bool(node.this.args.get("temporary")) + 2 * bool(node.this.args.get("global_")))
    name = name_of(node.this)._replace(text=marks + node.name)
    is_dotted = "." in name.text and not node.db and scope.text.dialect.name != "postgres"
    written = TableName.of([Name(name.text)] if is_dotted else [Name(node.catalog), Name(node.db), name])
    raise_doubt(written.name.text, catalog, scope)
    found = catalog.find(written, scope.text.schema)
    if server := node.meta.get("server"):
        namesake = "the table or view of that name here" if found else "a table"
        remark = f"the four-part name of {node.name!r} lies on the server {server!r}, but is taken for {namesake}"
        scope.text.warn("resolution", node, remark)
    if not found and () in scope.aliases.get(node.db.lower(), ()):
        scope.text.warn(
            "resolution", node, f"{node.db}.{node.name} is taken for a table, but may be a column; write UNNEST for one"
        )
    if any(table.query or table.columns() != found[0].columns() for table in found) and len(found) > 1:
        scope.text.warn("resolution", node, f"there are several tables called {node.name!r}; name its schema")
        return None
    return found[0] if found else None


def raise_doubt(name: str, catalog: Catalog, scope: Scope) -> None:
    """Warns if a statement that we do not follow may have changed what the name means."""
    if doubt := catalog.doubts.get(name.lower()):
        remark = f"{doubt.remark}, so {name!r} may be misread"
        scope.text.remarks.append(Remark("resolution", doubt.statement.source, doubt.statement.line, remark))
