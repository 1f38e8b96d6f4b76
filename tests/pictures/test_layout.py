"""The two ways to place boxes, for any forest."""

from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from refimpl.pictures.folding import fold, indents
from refimpl.pictures.layout import arrange


@st.composite
def forests(draw):
    """Parents tend to be recent boxes, so that the trees get deep."""
    entries = draw(st.lists(st.tuples(st.integers(1, 4), st.integers(30, 300), st.integers(1, 90)), max_size=40))
    return [i - back if back <= i else None for i, (back, _, _) in enumerate(entries)], [e[1:] for e in entries]


def apart(a, b):
    return a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]


@given(forests(), st.booleans())
def test_boxes_hang_below_their_parents_and_meet_no_other_box_or_line(forest, folded):
    above, sizes = forest
    places = fold(above, sizes, 900) if folded else arrange(above, sizes)
    frames = [(p.x, p.y, p.x + width, p.y + height) for p, (width, height) in zip(places, sizes, strict=True)]
    assert all(apart(a, b) for a, b in combinations(frames, 2))
    assert min((frame[0] for frame in frames), default=0) == 0
    assert not folded or all(frame[2] <= 900 for frame in frames)
    for up, (_, y, rail, port) in zip(above, places, strict=True):
        if up is not None:
            stem, bottom = places[up].port, frames[up][3]
            assert bottom < rail < y
            lines = [(stem, bottom + 1, stem, rail), (min(stem, port), rail, max(stem, port), rail)]
            assert all(apart(line, frame) for line in lines for frame in frames)


def test_a_deep_tree_that_forks_at_every_level_is_indented_little():
    above = [None] + [i - i % 2 for i in range(10_000)]
    assert max(indents(above)) < 200
