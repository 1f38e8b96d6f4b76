"""A hypergraph as a join query."""

import re

from ...hypergraphs.given import Given
from ...hypergraphs.names import mapped


def write(given: Given) -> list[str]:
    """The text of a SELECT with a table for each edge, which equates the columns that stand for one vertex."""

    def printable(name: str) -> str:
        return re.sub('["\\\\]', "_", "".join(c if c.isprintable() else "_" for c in name)) or "_"

    names = mapped(given.hypergraph, printable, printable)
    if any(len({v.lower() for v in edge}) < len(edge) for edge in names.hypergraph.edges.values()):
        # Many engines take columns that differ only in their capitals for one, even in quotes.
        names = mapped(given.hypergraph, lambda name: printable(name).lower(), printable)
    columns = {v: [f'"{edge}"."{v}"' for edge in holders] for v, holders in names.hypergraph.incidence.items()}
    equalities = [f"{first} = {other}" for first, *others in columns.values() for other in others]
    return [
        *names.legend("--"),
        "SELECT " + (",\n       ".join(first for first, *_ in columns.values()) or "1"),
        *(["FROM " + ",\n     ".join(f'"{name}"' for name in names.hypergraph.edges)] if names.edges else []),
        *(["WHERE " + "\n  AND ".join(equalities)] if equalities else []),
        ";",
    ]
