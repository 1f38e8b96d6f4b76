"""A pandas DataFrame of incidences: a row for each pair of an edge and a vertex, or a matrix of zeros and ones."""

import re
from collections.abc import Iterable
from numbers import Number
from typing import Any

from ...messages.phrases import listed
from ...model.decomposition import Name
from ..text.headings import EDGE, VERTEX, is_heading
from ..text.source import Source
from .libraries import note_left_out
from .members import FROM_TABLE, GROUPS, is_missing, require_names


def edges_of_frame(table: Any, source: Source) -> dict[Name, list[Name]]:
    """The headings say what stands for edges and what for vertices. Where they do not, it warns of its reading."""
    headings = list(table.columns)
    of_edges, of_vertices = _places(EDGE, headings), _places(VERTEX, headings)
    if len(of_edges) == len(of_vertices) == 1:
        edges = _pairs(table, of_edges[0], of_vertices[0], source)
        _doubt_cells(edges, len(table), source)
        _doubt_other_columns(table, of_edges + of_vertices, source)
        return edges
    has_one_heading = len(headings) == 2 and len(of_edges + of_vertices) == 1
    if not has_one_heading and table.isin([0, 1]).all(axis=None):
        return _matrix(table, source)
    if len(headings) != 2:
        found = listed([repr(heading) for heading in headings], 6)
        remedy = f"pass {FROM_TABLE} or refimpl.from_incidence_matrix(table)"
        raise source.error(None, f"expected one column called 'edge' and one called 'vertex', not {found}; {remedy}")
    edge, vertex = (1, 0) if of_edges == [1] or of_vertices == [0] else (0, 1)
    edges = _pairs(table, edge, vertex, source)
    remark = f"the column {headings[edge]!r} is read as edges, and {headings[vertex]!r} as their vertices"
    remedy = f"{FROM_TABLE} confirms that; if each row is an edge, pass table.itertuples(index=False)"
    source.warn("object", None, f"{remark}; {remedy}")
    return edges


def grouped(
    incidences: Iterable[tuple[Any, Any, Any]], headings: tuple[Name, Name], source: Source
) -> dict[Name, list[Name]]:
    """The vertices of each edge. An incidence is the label of a row, an edge and a vertex."""
    edges: dict[Name, list[Name]] = {}
    for row, edge, vertex in incidences:
        try:
            hash((edge, vertex))
        except TypeError as error:
            cause = f"row {row!r} must hold one edge and one vertex, but has an {error}"
            raise source.error(None, f"{cause}; if it holds a whole edge, pass a dict from names to edges") from None
        for heading, cell in zip(headings, (edge, vertex), strict=True):
            if is_missing(cell):
                raise source.error(None, f"row {row!r} has no value in the column {heading!r}")
        require_names((edge, vertex), f"{source.name}, row {row!r}")
        edges.setdefault(edge, []).append(vertex)
    return edges


def _places(word: re.Pattern[str], headings: list[Name]) -> list[int]:
    return [i for i, heading in enumerate(headings) if is_heading(word, heading)]


def _pairs(table: Any, of_edges: int, of_vertices: int, source: Source) -> dict[Name, list[Name]]:
    edges, vertices = table.iloc[:, of_edges], table.iloc[:, of_vertices]
    incidences = zip(table.index, edges.tolist(), vertices.tolist(), strict=True)
    return grouped(incidences, (edges.name, vertices.name), source)


def _doubt_cells(edges: dict[Name, list[Name]], rows: int, source: Source) -> None:
    """If no two rows share their edge, or none share their vertex, a cell may hold a whole list."""
    vertices = {vertex for edge in edges.values() for vertex in edge}
    for names, others in ((edges.keys(), vertices), (vertices, edges.keys())):
        lists = [cell for cell in others if _may_be_a_list(cell)]
        if len(names) == rows and lists:
            remark = f"the cell {min(map(repr, lists))[:40]} is read as one name, which {FROM_TABLE} confirms"
            source.warn("object", None, f"{remark}; if it lists several, give each a row, as table.explode does")
            return


def _may_be_a_list(cell: object) -> bool:
    return isinstance(cell, GROUPS) or (isinstance(cell, str) and re.search(r"[\s,;|]", cell) is not None)


def _doubt_other_columns(table: Any, read: list[int], source: Source) -> None:
    """Weights and constants change nothing. Anything else may say which rows count, as in a stacked matrix."""
    for place, (heading, column) in enumerate(table.items()):
        cells = column.tolist()
        if place in read or len(set(map(repr, cells))) == 1:
            continue
        if not all(isinstance(cell, Number) and not is_missing(cell) and cell for cell in cells):
            remark = f"every row is read as an incidence, whatever the column {heading!r} holds"
            source.warn("object", None, f"{remark}; drop the rows that are none, and pass {FROM_TABLE}")
            return


def _matrix(table: Any, source: Source) -> dict[Name, list[Name]]:
    """`pandas.crosstab` names both axes. Without such names, it is as XGI and HyperNetX have it."""
    upright = is_heading(VERTEX, table.index.name) + is_heading(EDGE, table.columns.name)
    turned = is_heading(EDGE, table.index.name) + is_heading(VERTEX, table.columns.name)
    if turned > upright:
        table = table.T
    require_names([*table.index, *table.columns], f"{source.name}, among its labels")
    for what, labels in (("edges", table.columns), ("vertices", table.index)):
        if not labels.is_unique:
            raise source.error(None, f"two {what} have the name {labels[labels.duplicated()].tolist()[0]!r}")
    may_be_adjacency = not set(table.index).isdisjoint(table.columns)
    if upright == turned or (upright + turned == 1 and may_be_adjacency):
        vertices, others = ("columns", "rows") if turned > upright else ("rows", "columns")
        remark = f"the {vertices} of the matrix are read as vertices, and its {others} as edges"
        remedy = f"refimpl.from_incidence_matrix(table, edges={others!r}) confirms that"
        source.warn("object", None, f"{remark}; {remedy}; for an adjacency matrix, pass a networkx graph")
    edges = {edge: column.index[column == 1].tolist() for edge, column in table.items()}
    note_left_out(source, table.index.tolist(), edges.values())
    return edges
