"""PACE's decompositions: `s td` of 2016, `s htd` of 2019, and htd_validate's `s ghtd` and `s fhtd`."""

from fractions import Fraction

from ...messages.phrases import decimal
from ...model.decomposition import Decomposition, Node
from ...model.kinds import KIND_OF_PACE_WORD, TRAITS, AnyKind
from ...resources.limits import COUNT
from ..hypergraphs.given import Given
from ..hypergraphs.names import numbered
from ..hypergraphs.pace import vertex_count
from ..text.lines import header_and_rows, warn_of_blank_lines
from ..text.source import Source
from .claims import Arc, Claim, Header

HEADERS = "'s htd BAGS WIDTH VERTICES EDGES', the same with ghtd or fhtd, or 's td BAGS SIZE VERTICES'"


def parse(source: Source) -> Claim:
    """The header, bags, covers and arcs that the file states, each with its line. Weights of 0 are dropped."""
    top, rows = header_and_rows(source, "s", HEADERS)
    kind = KIND_OF_PACE_WORD.get("".join(top.words[1:2]))
    if kind is None or len(top.words) != (6 if TRAITS[kind].has_covers else 5):
        raise top.expected(f"the header {HEADERS}")
    bag_count, vertices, *edges = map(top.declared, (top.words[2], *top.words[4:]), ("bags", "vertices", "edges"))
    header = Header(top.number, kind, top.fraction(top.words[3]), vertices, edges[0] if edges else None)
    bags: dict[int, frozenset[str]] = {}
    covers: dict[int, dict[str, Fraction]] = {}
    lines: dict[int | tuple[int, str], int] = {}
    arcs: list[Arc] = []
    for row in rows:
        match row.words:
            case ["b", bag, *members]:
                if (node := row.identifier(bag, "bag", bag_count)) in bags:
                    raise row.error(f"bag {node} is listed a second time")
                bags[node], lines[node] = row.vertices(members, vertices), row.number
                if len(bags[node]) < len(members):
                    source.warn("untidy", row.number, f"bag {node} lists a vertex twice")
            case ["w", bag, edge, weight] if edges:
                cover = covers.setdefault(node := row.identifier(bag, "bag", bag_count), {})
                if (name := row.name(edge, "edge", edges[0])) in cover:
                    raise row.error(f"bag {node} weighs edge {name} a second time")
                cover[name], lines[node, name] = row.fraction(weight), row.number
            case [parent, child] if parent != "w":
                ends = row.identifier(parent, "bag", bag_count), row.identifier(child, "bag", bag_count)
                arcs.append(Arc(*ends, row.number))
            case _:
                raise row.expected(
                    "'b BAG VERTEX...' or 'PARENT CHILD'" + (", or 'w BAG EDGE WEIGHT'" if edges else "")
                )
    top.require_count("bags", bag_count, len(bags), goes_on=bool(arcs) or bag_count in bags)
    if not TRAITS[kind].has_covers:
        warn_of_blank_lines(source, ".td")
        if arcs and (late := max(lines.values())) > (arcs[0].line or 0):
            source.warn("untidy", late, "a bag after an edge of the tree, which the .td format does not allow")
    nodes = (Node(i, None, bag, {e: w for e, w in covers.get(i, {}).items() if w}) for i, bag in bags.items())
    return Claim(tuple(nodes), tuple(arcs), header, lines, is_numbered=True, has_covers=TRAITS[kind].has_covers)


def write(given: Given, kind: AnyKind, decomposition: Decomposition) -> list[str]:
    """The bags are numbered from the root down. A weight that is no finite decimal stays a fraction."""
    numbers = numbered(given.hypergraph)
    walk = [node for _, node in decomposition.walk()]
    place = {node.id: i for i, node in enumerate(walk, 1)}
    # A tree decomposition has its isolated vertices too, and those go by their own numbers.
    bags = [sorted((numbers.vertices.get(vertex, vertex) for vertex in node.bag), key=int) for node in walk]
    arcs = [f"{place[node.parent]} {place[node.id]}" for node in walk if node.parent is not None]
    vertices, word = vertex_count(given, numbers), TRAITS[kind].pace_word
    if not TRAITS[kind].has_covers:
        if vertices > COUNT.value:
            raise COUNT.refusal(f"the vertices are numbered up to {vertices}, and each needs a bag")
        held = {vertex for bag in bags for vertex in bag}
        lonely = [[vertex] for vertex in map(str, range(1, vertices + 1)) if vertex not in held]
        bags, arcs = bags + lonely, arcs + [f"1 {len(bags) + i}" for i in range(1, len(lonely) + 1)]
        header, weights = f"s td {len(bags)} {max(map(len, bags))} {vertices}", []
    else:
        header = f"s {word} {len(bags)} {decimal(decomposition.width)} {vertices} {len(numbers.edges)}"
        weights = [f"w {place[n.id]} {numbers.edges[e]} {decimal(w)}" for n in walk for e, w in n.cover.items() if w]
    rows = (" ".join(["b", str(i), *bag]) for i, bag in enumerate(bags, 1))
    return [*numbers.legend("c"), header, *rows, *arcs, *weights]
