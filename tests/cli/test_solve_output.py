"""What `solve` writes, and where."""

import json
from pathlib import Path

import pytest
from support import EXAMPLES, run

from refimpl import check

pytestmark = [pytest.mark.usefixtures("elsewhere"), pytest.mark.filterwarnings("ignore::refimpl.InputNote")]
H0 = EXAMPLES / "h0.hg"


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (["solve", H0, "-o", "out.htd"], "--to FORMAT"),
        (["solve", H0, "-o", "out.SVG"], "refimpl draw"),
        (["check", EXAMPLES / "h0.ghd.json", "-o", "out.gml"], "refimpl convert"),
    ],
)
def test_a_certificate_under_a_misleading_name_draws_a_warning(call, advice):
    code, _, error = run(*call)
    assert code == 0 and error.startswith("warning: out.") and advice in error
    assert json.loads(Path(call[-1]).read_text())["format"] == "refimpl-certificate"


@pytest.mark.parametrize(
    ("options", "opening", "width"),
    [
        (["--to=htd"], "s htd", 3),
        (["--to=ghtd"], "s ghtd", 2),
        (["--to=ghtd", "--kind=hd"], "s ghtd", 3),
        (["--to=gml"], "graph [", 2),
        (["--to=certificate"], '"format"', 2),
    ],
)
def test_to_writes_what_was_meant(options, opening, width):
    code, _, error = run("solve", H0, "-o", "out.htd", *options)
    assert code == 0 and "warning" not in error and opening in Path("out.htd").read_text()
    assert check("out.htd", H0).upper == width
    code, out, error = run("solve", H0, *options)
    assert (code, out) == (0, Path("out.htd").read_text()) and "(optimal, certified)" in error


@pytest.mark.parametrize(
    ("options", "code"),
    [
        (["--to=htd", "--kind=ghd", "-o", "out"], 2),
        (["--to=gml", "--json"], 2),
        (["--to=htd", "--width=2", "-o", "out"], 1),
    ],
)
def test_nothing_else_is_written_in_its_place(options, code):
    assert run("solve", H0, *options)[0] == code and not Path("out").exists()
