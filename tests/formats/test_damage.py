"""A damaged file of any format gives a result or a clear error, and nothing else."""

from contextlib import suppress
from functools import cache
from random import Random

import pytest
from formats.targets import GO, LIMITS, QUERIES, TARGETS
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, example

from refimpl import InputError, check, convert, read_hypergraph

pytestmark = pytest.mark.filterwarnings("ignore::refimpl.InputNote")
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
    return {"query": QUERIES[0], "go": GO}.get(to) or convert(EXAMPLES / "h0.hd.json", to).encode()


@cache
def seeds(name):
    return TARGETS[name].seeds()


def edited(content, changes):
    for place, length, insertion in changes:
        start = int(place * len(content))
        content = content[:start] + insertion + content[start + length :]
    return content


def outcome(read, to, changes):
    try:
        return read(edited(sample(to), changes))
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


@pytest.mark.parametrize("name", TARGETS)
@settings(max_examples=settings().max_examples // 4)
@given(changes=edits, seed=st.integers(0, 2**32))
def test_a_target_of_the_fuzzer(name, changes, seed):
    """The target holds the assertions."""
    target, random = TARGETS[name], Random(seed)
    content = random.choice(seeds(name))
    if target.mutate and seed % 4:
        with suppress(ValueError, RecursionError):
            for _ in changes:
                content = target.mutate(content, random)
    else:
        content = edited(content, changes)
    with pytest.MonkeyPatch.context() as patch, suppress(*target.errors):
        for variable, value in LIMITS.items():
            patch.setenv(variable, value)
        target.run(content)
