"""Each format is one entry of the table, and a file is opened and recognised once."""

import builtins
import shutil
from collections import Counter

import pytest
from support import EXAMPLES, ROOT, run

from refimpl.formats import reading
from refimpl.formats.table import FORMATS, Holds


def test_exactly_the_hypergraphs_and_decompositions_have_readers():
    readable = {name for name, format in FORMATS.items() if format.holds in (Holds.HYPERGRAPH, Holds.DECOMPOSITION)}
    assert readable == {name for name, format in FORMATS.items() if format.read}


@pytest.mark.parametrize(
    "command",
    [
        "solve h0.hg",
        "solve h0.hg --to gml",
        "stats h0.hg",
        "check h0.hg h0.json",
        "check h0.hg h0.txt",
        "check h0.txt",
        "check h0.hg --kind hd --claim 3",
        "convert h0.hg --to pace",
        "convert h0.hg h0.txt --to gml",
        "draw h0.hg",
        "draw h0.hg h0.txt",
    ],
)
def test_a_file_is_opened_and_recognised_once(elsewhere, monkeypatch, command):
    shutil.copy(EXAMPLES / "h0.hg", "h0.hg")
    shutil.copy(EXAMPLES / "h0.hd.json", "h0.json")
    shutil.copy(ROOT / "tests/commands/check/solvers/balancedgo.txt", "h0.txt")
    opened, recognised, plain_open, detect = Counter(), Counter(), open, reading.detect
    monkeypatch.setattr(builtins, "open", lambda file, *a, **k: opened.update([file]) or plain_open(file, *a, **k))
    monkeypatch.setattr(reading, "detect", lambda source: recognised.update([source.name]) or detect(source))
    assert run(*command.split())[0] == 0
    for name in {"h0.hg", *(word for word in command.split() if word.startswith("h0."))}:
        assert (opened[name], recognised[name]) == (1, 1), name
