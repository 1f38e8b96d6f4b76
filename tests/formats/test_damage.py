"""A damaged file of any format gives a result or a clear error, and nothing else."""

from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import EXAMPLES, example

from refimpl import InputError, check, convert, read_hypergraph

pytestmark = pytest.mark.filterwarnings("ignore::refimpl.InputNote")
QUERY = b"CREATE TABLE b (x int); SELECT a.x FROM a JOIN b USING (x), (c JOIN d ON c.y = d.y) WHERE a.x > c.z"
GO = b'{"Root": {"Bag": ["v1"], "Cover": ["e1"], "Children": [{"Bag": [], "Cover": null}]}}'
edits = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 3) | st.just(10**6),
        st.sampled_from([b"", b"''", b"\xa0", *map(str.encode, '\n ()[]{},.-"01x')]),
    ),
    min_size=1,
    max_size=3,
)


@cache
def sample(to):
    return {"query": QUERY, "go": GO}.get(to) or convert(EXAMPLES / "h0.hd.json", to).encode()


def outcome(read, to, changes):
    content = sample(to)
    for place, length, insertion in changes:
        start = int(place * len(content))
        content = content[:start] + insertion + content[start + length :]
    try:
        return read(content)
    except InputError as error:
        assert str(error).startswith("the input")
        return None


@pytest.mark.parametrize("to", ["hyperbench", "pace", "edge", "hmetis", "hif", "datalog", "sql", "query"])
@given(changes=edits)
def test_a_hypergraph(to, changes):
    edges = outcome(read_hypergraph, to, changes)
    assert edges is None or read_hypergraph(convert(edges, "hif").encode()) == edges


@pytest.mark.parametrize("to", ["td", "htd", "fhtd", "gml", "go"])
@given(changes=edits)
def test_a_decomposition(to, changes):
    report = outcome(lambda content: check(content, example("h0"), tolerance="1e-5"), to, changes)
    assert not report or check(report.certificate, example("h0")).upper == report.upper
