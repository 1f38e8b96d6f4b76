"""The reduction from 3SAT to Check(GHD, 2) and Check(FHD, 2) (Section 3), and its two directions.

Names consist of letters, digits and underscores, so that other solvers can read them. A `p` after a letter stands for
the paper's prime. The table matches each sort of name to the paper. `LEGEND` is a shorter form of it, which is written
at the top of each file.

    in the file                       in the paper
    a1 to d2, ap1 to dp2              a_1 to d_2 and a'_1 to d'_2, the vertices of the two gadgets
    y3, yp3, z1, z2                   y_3, y'_3, z_1 and z_2
    a_4_2, ap_4_2                     the vertices of A and A' at the position (4,2)
    s_4_2_1                           the vertex ((4,2) | 1) of S
    a1b2                              the edge {a_1, b_2} of a gadget
    a1b1M1, ap2bp2Mp2                 the union of {a_1, b_1} and M_1, and that of {a'_2, b'_2} and M'_2
    e_y3                              the edge {y_3, y'_3}
    e_4_2                             the edge of the long path at (4,2)
    e0_4_2_1, e1_4_2_1                the two edges for the first literal at (4,2)
    e0_0_0, e1_0_0, e0_max, e1_max    the edges at the two ends of the long path

For a width above 2, `extension.py` adds these:

    v1                                a fresh vertex
    ring1                             an edge of the ring on which the fresh vertices lie
    v1v3                              an edge between two fresh vertices that no edge of the ring holds together
    v1_z2                             the edge between a fresh vertex and an old one
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product

from ..model.decomposition import Decomposition, Node
from ..model.formula import Assignment, Formula, is_satisfied
from ..model.hypergraph import Hypergraph, Vertices
from .normal_forms import critical_path

LEGEND = """A p after a letter is the paper's prime, and _i_j is the position (i,j).
Vertices: a1 to d2 and ap1 to dp2 in the gadgets; z1, z2; y1 and yp1 for the first variable;
  a_i_j and ap_i_j in A and A'; s_i_j_k for ((i,j) | k) in S.
Edges: a1b1M1, a1b2, ap1bp1Mp1 and the like in the gadgets; e_y1; e_i_j on the long path;
  e0_i_j_k and e1_i_j_k for the k-th literal at (i,j); e0_0_0, e1_0_0, e0_max and e1_max at the ends."""

Position = tuple[int, int]
Edges = dict[str, Vertices]
SLOTS = (1, 2, 3)
PRIMES = ("", "p")


def name(letter: str, *indices: int) -> str:
    """The name of a vertex or an edge with indices, such as `s_1_2_3`."""
    return "_".join([letter, *map(str, indices)])


def gadget(prime: str, m1: Vertices, m2: Vertices) -> Edges:
    """The three 4-cliques in a row of the gadget lemma (Section 3).

    >>> edges = gadget("", m1=frozenset({"m"}), m2=frozenset({"n"}))
    >>> len(edges), sorted(edges["a1b1M1"]), sorted(edges["a1b2"])
    (16, ['a1', 'b1', 'm'], ['a1', 'b2'])
    """
    edges = {f"{x}{prime}1{x}{prime}2": frozenset({f"{x}{prime}1", f"{x}{prime}2"}) for x in "abcd"}
    for (x, y), i, j in product(pairwise("abcd"), (1, 2), (1, 2)):
        u, v = f"{x}{prime}{i}", f"{y}{prime}{j}"
        if i == j:
            edges[f"{u}{v}M{prime}{i}"] = (m1 if i == 1 else m2) | {u, v}
        else:
            edges[f"{u}{v}"] = frozenset({u, v})
    return edges


def clique(letters: str, prime: str) -> Vertices:
    """Both vertices of each letter, in the gadget that `prime` chooses. Two letters in a row give a 4-clique."""
    return frozenset(f"{x}{prime}{i}" for x in letters for i in (1, 2))


@dataclass(frozen=True)
class Layout:
    """The sets of the construction, which depend only on the numbers `n` of variables and `m` of clauses.

    >>> layout = Layout(n=2, m=1)
    >>> len(layout.positions), sorted(layout.y("p")), sorted(layout.s_at((4, 1)))
    (7, ['yp1', 'yp2'], ['s_4_1_1', 's_4_1_2', 's_4_1_3'])
    """

    n: int
    m: int

    @property
    def size(self) -> tuple[int, int, int]:
        """The numbers of vertices, of edges and of vertices in all edges together, without building anything."""
        n, length = self.n, (2 * self.n + 3) * self.m
        s = 3 * (length + 3)
        along = (length - 1) * (length + 1 + 3 * (length + s + 2 * n + 2))
        gadgets, ends = 2 * (20 + 3 * (s + n + 6)), 2 * (length + s + 2 * n + 3)
        return s + 2 * length + 2 * n + 18, 7 * (length - 1) + n + 36, along + gadgets + ends + 2 * n

    @cached_property
    def positions(self) -> list[Position]:
        """[2n+3; m], in order. The long path has an edge for each but the last."""
        return list(product(range(1, 2 * self.n + 4), range(1, self.m + 1)))

    def s_at(self, q: Position) -> Vertices:
        """The three vertices of S at a position, one for each literal of a clause."""
        return frozenset(name("s", *q, k) for k in SLOTS)

    @cached_property
    def s(self) -> Vertices:
        """S, which has three vertices for each position and for (0,0), (0,1) and (1,0)."""
        return frozenset(name("s", *q, k) for q in [(0, 0), (0, 1), (1, 0), *self.positions] for k in SLOTS)

    @cached_property
    def core(self) -> Vertices:
        """S with z1 and z2, which every bag between the gadgets holds."""
        return self.s | {"z1", "z2"}

    def y(self, prime: str) -> Vertices:
        """Y, or Y' if `prime` is `p`. Each has one vertex for each variable."""
        return frozenset(f"y{prime}{variable}" for variable in range(1, self.n + 1))

    def a_from(self, p: Position) -> Vertices:
        """The vertices of A at `p` and after it."""
        return frozenset(name("a", *q) for q in self.positions if q >= p)

    def a_primed_to(self, p: Position) -> Vertices:
        """The vertices of A' at `p` and before it."""
        return frozenset(name("ap", *q) for q in self.positions if q <= p)

    def path_edge(self, p: Position) -> Vertices:
        """The edge of the long path at `p`. Each step along the path trades a vertex of A for one of A'."""
        return self.a_primed_to(p) | self.a_from(p)

    def literal_edges(self, p: Position, k: int, literal: int) -> Edges:
        """Two complementary edges. Of Y and Y' they miss only the vertex that stands for the literal's negation."""
        slot, missed = {name("s", *p, k)}, {f"yp{literal}" if literal > 0 else f"y{-literal}"}
        return {
            name("e0", *p, k): self.a_from(p) | self.s - slot | self.y("") - missed | {"z1"},
            name("e1", *p, k): self.a_primed_to(p) | slot | self.y("p") - missed | {"z2"},
        }

    def fixed_edges(self) -> Edges:
        """All the other edges."""
        s, y, y_primed, least, last = self.s, self.y(""), self.y("p"), self.positions[0], self.positions[-1]
        return {
            **gadget("", s - self.s_at((0, 1)) | {"z1"}, y | self.s_at((0, 1)) | {"z2"}),
            **gadget("p", s - self.s_at((1, 0)) | {"z1"}, y_primed | self.s_at((1, 0)) | {"z2"}),
            **{name("e", *p): self.path_edge(p) for p in self.positions[:-1]},
            **{f"e_y{variable}": frozenset({f"y{variable}", f"yp{variable}"}) for variable in range(1, self.n + 1)},
            "e0_0_0": self.a_from(least) | s - self.s_at((0, 0)) | y | {"a1", "z1"},
            "e1_0_0": self.s_at((0, 0)) | y_primed | {"z2"},
            "e0_max": s - self.s_at(last) | y | {"z1"},
            "e1_max": self.a_primed_to(last) | self.s_at(last) | y_primed | {"ap1", "z2"},
        }


def layout_of(formula: Formula) -> Layout:
    """The sets of the construction for a formula of this size."""
    return Layout(formula.variables, len(formula.clauses))


def reduction(formula: Formula) -> Hypergraph:
    """For a formula in `three_cnf`: ghw and fhw are 2 if it is satisfiable, and more if it is not.

    >>> hypergraph = reduction(Formula.of([(1, -2, 3), (-1, 2, -3)]))
    >>> len(hypergraph.vertices), len(hypergraph.edges)
    (123, 158)
    """
    layout = layout_of(formula)
    edges = layout.fixed_edges()
    for (i, j), k in product(layout.positions[:-1], SLOTS):
        edges |= layout.literal_edges((i, j), k, formula.clauses[j - 1][k - 1])
    return Hypergraph(edges)


def complementary_pairs(hypergraph: Hypergraph, s: Vertices) -> Iterator[tuple[str, str]]:
    """The edges that share S between them, which Section 3 calls complementary. The one with z1 comes first.

    >>> formula = Formula.of([(1, 2, 3)])
    >>> pairs = complementary_pairs(reduction(formula), layout_of(formula).s)
    >>> [second for first, second in pairs if first == "e0_4_1_2"]
    ['e1_4_1_2']
    """
    for first, second in product(hypergraph.incidence["z1"], hypergraph.incidence["z2"]):
        if hypergraph.edges[first] & s == s - hypergraph.edges[second]:
            yield first, second


def decomposition_from(formula: Formula, model: Assignment) -> Decomposition:
    """The path of the paper's table, a GHD of width 2. The model must give every variable a value.

    >>> path = decomposition_from(Formula.of([(1, 2, 3)]), {1: True, 2: False, 3: False})
    >>> path.width, list(path.root.cover)
    (Fraction(2, 1), ['c1d1M1', 'c2d2M2'])
    """
    layout = layout_of(formula)
    core, (least, *_, last) = layout.core, layout.positions
    z = {f"y{variable}" if value else f"yp{variable}" for variable, value in model.items()}
    true_slot = [next(k for k in SLOTS if is_satisfied(clause[k - 1 : k], model)) for clause in formula.clauses]

    def gadget_rows(prime: str) -> Iterator[tuple[Vertices, list[str]]]:
        for x, y in pairwise("abcd"):
            cover = [f"{x}{prime}{i}{y}{prime}{i}M{prime}{i}" for i in (1, 2)]
            yield clique(x + y, prime) | layout.y(prime), cover

    rows = [
        *reversed(list(gadget_rows(""))),
        (layout.a_from(least) | layout.y("") | z | {"a1"}, ["e0_0_0", "e1_0_0"]),
        *(
            (layout.path_edge((i, j)) | z, [name(e, i, j, true_slot[j - 1]) for e in ("e0", "e1")])
            for i, j in layout.positions[:-1]
        ),
        (layout.a_primed_to(last) | layout.y("p") | z | {"ap1"}, ["e0_max", "e1_max"]),
        *gadget_rows("p"),
    ]
    return Decomposition(
        tuple(
            Node(u, u - 1 if u else None, bag | core, dict.fromkeys(cover, Fraction(1)))
            for u, (bag, cover) in enumerate(rows)
        )
    )


def long_path(layout: Layout, decomposition: Decomposition) -> list[Node]:
    """In an FHD of width at most 2: the nodes from u_B to u'_B, the middle nodes of the two gadgets.

    >>> formula = Formula.of([(1, 1, 1)])
    >>> first, *_, last = long_path(layout_of(formula), decomposition_from(formula, {1: True}))
    >>> list(first.cover), list(last.cover)
    (['b1c1M1', 'b2c2M2'], ['bp1cp1Mp1', 'bp2cp2Mp2'])
    """
    start, end = (clique("bc", prime) | layout.y(prime) | layout.core for prime in PRIMES)
    return critical_path(decomposition, next(node.id for node in decomposition.nodes if start <= node.bag), end)


def model_from(formula: Formula, decomposition: Decomposition) -> dict[int, bool]:
    """A model of the formula, from any FHD of width at most 2 (Claim I in Section 3).

    Along the long path Y only shrinks and Y' only grows, so in one of the 2n+3 rounds through the clauses both stay.

    >>> formula = Formula.of([(1, 1, 1), (-2, -2, -2)])
    >>> model_from(formula, decomposition_from(formula, {1: True, 2: False}))
    {1: True, 2: False}
    """
    layout = layout_of(formula)
    path, both = long_path(layout, decomposition), layout.y("") | layout.y("p")
    starts = (layout.path_edge((i, 1)) for i in range(1, 2 * layout.n + 3))
    held = (next(node.bag & both for node in path if start <= node.bag) for start in starts)
    steady = next(before for before, after in pairwise(held) if before == after)
    return {variable: f"y{variable}" in steady for variable in range(1, layout.n + 1)}
