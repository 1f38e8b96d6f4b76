"""One sort of warning can be accepted by its name, while `strict` holds for the rest."""

import ast
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, run

import refimpl
from refimpl import InputError, InputWarning, read_hypergraph
from refimpl.messages.doubts import DOUBTS

OUTER = b"SELECT 1 FROM r LEFT JOIN s ON r.b = s.b"
BOTH = OUTER + b" WHERE r.a < s.c"


def test_the_error_names_the_sort_and_the_rest_stay_errors():
    with pytest.raises(InputError, match="unless you add --allow outer-join"):
        read_hypergraph(BOTH, strict=True)
    with pytest.raises(InputError, match="unless you add --allow condition"):
        read_hypergraph(BOTH, strict=True, allow="outer-join")
    assert len(read_hypergraph(BOTH, strict=True, allow={"outer-join", "condition"})) == 2


def test_without_strict_it_silences_that_sort_alone():
    with pytest.warns(InputWarning) as caught:
        read_hypergraph(BOTH, allow=["outer-join"])
    assert ["no equality" in str(warning.message) for warning in caught] == [True]


@pytest.mark.parametrize("allow", ["outer", ["outer-join", 1], 3, None])
def test_an_unknown_name_is_refused(allow):
    with pytest.raises(InputError, match="a warning to allow must be one of untidy"):
        read_hypergraph(OUTER, allow=allow)


def test_every_function_that_reads_takes_it():
    options = {"strict": True, "allow": ["outer-join"]}
    solution = refimpl.solve(OUTER, **options)
    assert refimpl.check(solution.certificate, OUTER, **options).upper == 1
    assert refimpl.stats(OUTER, **options).measures["edges"].value == 2
    assert refimpl.convert(OUTER, "hyperbench", **options) == "r(b),\ns(b).\n"
    assert "ghw = 1" in refimpl.draw(OUTER, **options)


@pytest.mark.parametrize("command", ["solve", "stats", "draw", "convert --to pace", "check --kind hd --claim 1"])
def test_every_command_that_reads_takes_it(command):
    call = [*command.split(), "-", "--strict"]
    assert [run(*call, *more, stdin=OUTER)[0] for more in ([], ["--allow", "outer-join"])] == [2, 0]


@pytest.mark.filterwarnings("ignore:moved 1 line")
def test_a_batch_reads_again_when_that_could_change_a_row(elsewhere):
    Path("in").mkdir()
    Path("in/q.sql").write_bytes(OUTER)
    seen = []
    for allow in ([], ["outer-join"], ["outer-join", "log"], []):
        result = refimpl.batch("in", strict=True, allow=allow)
        seen.append((result.rows[0].status, result.reused))
    assert seen == [("unreadable", 0), ("optimal", 0), ("optimal", 1), ("unreadable", 1)]  # the first row again


def test_a_missing_result_can_be_accepted(elsewhere):
    for folder in ("in", "out"):
        Path(folder).mkdir()
    for name in ("in/h0.hg", "in/other.hg"):
        Path(name).write_bytes((EXAMPLES / "h0.hg").read_bytes())
    Path("out/h0.json").write_bytes((EXAMPLES / "h0.hd.json").read_bytes())
    call = ["check", "out", "--hypergraphs", "in", "--strict"]
    assert [run(*call, *more)[0] for more in ([], ["--allow", "result"])] == [2, 0]


def test_each_sort_is_in_use_and_in_the_manual():
    sources = [path for path in ROOT.glob("refimpl/**/*.py") if path.name != "doubts.py"]
    nodes = [node for path in sources for node in ast.walk(ast.parse(path.read_bytes()))]
    calls = [node for node in nodes if isinstance(node, ast.Call) and node.args]
    used = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    page = (ROOT / "docs/formats.md").read_text("utf-8")
    assert [sort for sort in DOUBTS if sort not in used or f"`{sort}`" not in page] == []
