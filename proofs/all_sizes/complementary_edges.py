"""`lem:compl_edge`, corrected: the edges with one trace on S weigh as much as those with the complementary trace.

The edges with z1 are side 1, and those with z2 are side 2. Each has a *mark* in S: an edge of side 1 lacks it, and one
of side 2 holds it. The edges with one mark are a *class*.
"""

from . import principles
from .decomposition import Node, core_is_covered, gamma, holds_core, is_core_cover
from .hypergraph import END_0, END_1, LITERAL_0, LITERAL_1, WITH_M, Edge, H, Vertex, own_position, position, s, sizes, z
from .kernel import Assumption, Every, Int, Lemma, Step, symbol
from .logic import And, Implies, first_of, same, within
from .sums import Comparison, Family, Weights, all_edges, covers_s, holding, is_positive, load, only, sum_of_one

SAMPLE_OF_S = [s((0, 0), 1), s((0, 1), 1), s((1, 0), 1)]  # the marks of three different classes


def side(e):
    """It is 0 for an edge with neither z1 nor z2."""
    return first_of((H.is_in(z(1), e), 1), (H.is_in(z(2), e), 2), otherwise=0)


def mark(e):
    return first_of(
        (within(e.kind, LITERAL_0, LITERAL_1), s(position(e), e.k)),
        (within(e.kind, END_0, END_1), s(H.last, 1)),
        (e.kind == WITH_M, s(own_position(e.i), 1)),
        otherwise=s((0, 0), 1),
    )


@Family
def in_class(wanted: Int, c: Vertex, e: Edge):
    """The edges of one side that have the mark `c`."""
    return And(H.is_in(z(wanted), e), same(mark(e), c))


def excess(g, c):
    """By how much side 2 of a class outweighs side 1."""
    return in_class(2, c).total(g) - in_class(1, c).total(g)


lightest_class = symbol("lightest class", Weights, Vertex, Vertex, result=Vertex)


@Assumption
def sum_by_classes(g: Weights, c: Vertex, d: Vertex):
    """The excesses of all classes sum to that of the whole of side 2 over side 1."""
    whole = load(g, z(2)) - load(g, z(1))
    return principles.grouping(whole, lambda key: excess(g, key), [c, d], lightest_class(g, c, d))


@Lemma
def both_sides_weigh_1(g: Weights):
    """No edge holds both z1 and z2."""
    return Step(
        given=[is_core_cover(g)],
        then=And(load(g, z(1)) == 1, load(g, z(2)) == 1),
        by=[Comparison(g, [holding(z(1)), holding(z(2))], [all_edges()]).fact],
        wrong=load(g, z(1)) > 1,
    )


@Lemma
def other_edges_weigh_nothing(g: Weights, e: Edge):
    return Step(
        given=[is_core_cover(g), is_positive(g, e)],
        then=side(e) != 0,
        by=[Comparison(g, [holding(z(1)), holding(z(2)), only(e)], [all_edges()]).fact, sum_of_one(g, e)],
        wrong=side(e) == 1,
    )


@Lemma
def load_of_a_mark(g: Weights, e: Edge):
    """A mark gets the weight of side 1, less that of its own class there, and that of its class on side 2."""
    c = mark(e)
    return Step(
        given=[H.is_edge(e)],
        then=And(H.in_s(c), load(g, c) <= load(g, z(1)) + excess(g, c)),
        by=[sizes(), Comparison(g, [holding(c), in_class(1, c)], [holding(z(1)), in_class(2, c)]).fact],
        wrong=load(g, c) <= load(g, z(1)),
    )


@Lemma
def no_excess_is_negative(g: Weights, c: Vertex):
    """Or else the mark would not be covered."""
    heavier = Comparison(g, [in_class(1, c)], [in_class(2, c)])
    return Step(
        given=[covers_s(g), load(g, z(1)) <= 1],
        then=excess(g, c) >= 0,
        by=[heavier.fact, load_of_a_mark(g, heavier.edge), covers_s.at(g, c)],
        wrong=excess(g, c) > 0,
    )


@Lemma
def no_class_has_an_excess(g: Weights, c: Vertex):
    """The excesses sum to 0, and none is negative."""
    other = c._replace(k=c.k + 1)  # any class but `c`
    classes = [c, other, lightest_class(g, c, other)]
    return Step(
        given=[is_core_cover(g)],
        then=excess(g, c) == 0,
        by=[both_sides_weigh_1(g), sum_by_classes(g, c, other), *(no_excess_is_negative(g, key) for key in classes)],
        wrong=in_class(1, c).total(g) == 0,
    )


@Every
def are_complementary(e: Edge, f: Edge, v: Vertex):
    """`def:complementary`."""
    return Implies(H.in_s(v), H.is_in(v, e) != H.is_in(v, f))


@Every
def have_one_trace(e: Edge, f: Edge, v: Vertex):
    return Implies(H.in_s(v), H.is_in(v, e) == H.is_in(v, f))


@Family
def with_the_trace_of(e: Edge, f: Edge):
    return have_one_trace(e, f)


@Lemma
def complementary_edges_share_a_class(e: Edge, f: Edge):
    return Step(
        given=[H.is_edge(e), H.is_edge(f), are_complementary(e, f)],
        then=And(side(e) + side(f) == 3, same(mark(e), mark(f))),
        by=[sizes(), *(are_complementary.at(e, f, v) for v in [mark(e), mark(f), *SAMPLE_OF_S])],
        wrong=side(e) == 1,
    )


@Lemma
def a_trace_is_one_side_of_a_class(e: Edge, f: Edge):
    return Step(
        given=[H.is_edge(e), H.is_edge(f), side(e) != 0],
        then=have_one_trace(e, f) == in_class(side(e), mark(e)).has(f),
        by=[sizes(), *(have_one_trace.at(e, f, v) for v in [mark(e), mark(f), *SAMPLE_OF_S])],
        wrong=have_one_trace(e, f) == same(e, f),
    )


@Lemma
def weight_of_a_trace(g: Weights, e: Edge):
    trace, own_class = with_the_trace_of(e), in_class(side(e), mark(e))
    both_ways = [Comparison(g, [trace], [own_class]), Comparison(g, [own_class], [trace])]
    return Step(
        given=[H.is_edge(e), side(e) != 0],
        then=trace.total(g) == own_class.total(g),
        by=[*(way.fact for way in both_ways), *(a_trace_is_one_side_of_a_class(e, way.edge) for way in both_ways)],
        wrong=trace.total(g) == 0,
    )


@Lemma
def complementary_edge_lemma(u: Node, e: Edge, f: Edge):
    """The wrong twin is the lemma as the paper words it."""
    g = gamma(u)
    return Step(
        given=[holds_core(u), H.is_edge(e), H.is_edge(f), are_complementary(e, f)],
        then=with_the_trace_of(e).total(g) == with_the_trace_of(f).total(g),
        by=[
            core_is_covered(u),
            complementary_edges_share_a_class(e, f),
            no_class_has_an_excess(g, mark(e)),
            weight_of_a_trace(g, e),
            weight_of_a_trace(g, f),
        ],
        wrong=only(e).total(g) == only(f).total(g),
    )


def _other_side(g, e):
    return Comparison(g, [in_class(3 - side(e), mark(e))], [])


def partner(g, e):
    return _other_side(g, e).edge


@Lemma
def partners(g: Weights, e: Edge):
    """How the lemma is used: an edge of positive weight has a complementary one of positive weight."""
    f = partner(g, e)
    return Step(
        given=[is_core_cover(g), is_positive(g, e)],
        then=And(is_positive(g, f), side(e) + side(f) == 3, same(mark(e), mark(f))),
        by=[
            other_edges_weigh_nothing(g, e),
            sum_of_one(g, e),
            Comparison(g, [only(e)], [in_class(side(e), mark(e))]).fact,
            no_class_has_an_excess(g, mark(e)),
            _other_side(g, e).fact,
        ],
        wrong=side(f) == 2,
    )
