"""`batch --compare`: published tables as people save them, against certified bounds."""

import json
import shutil

import pytest
from support import EXAMPLES, run

from refimpl import InputError, InputNote, batch


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """For fano, fhw = 7/3 and hw = 3. For the triangle, they are 3/2 and 2."""
    folder = tmp_path_factory.mktemp("compare")
    shutil.copy(EXAMPLES / "fano.hg", folder)
    (folder / "sub").mkdir()
    shutil.copy(EXAMPLES / "triangle.hg", folder / "sub")
    return folder


def compared(folder, table, **options):
    content = table.encode() if isinstance(table, str) else table
    options = {"kind": ["hd", "fhd"], "output": folder / "out"} | options
    comparison = batch(folder, compare=content, **options).comparison
    found = [(each.published, each.certified) for each in comparison.contradictions]
    return found, comparison.confirmed, comparison.undecided


@pytest.mark.parametrize("cell", ["2.333", "2.33", "2.3", "7/3", "2.3333333333333335", "<=3", "≥2"])
def test_rounding_is_no_contradiction(folder, cell):
    assert compared(folder, f"name,fhw\nfano.hg,{cell}") == ([], 1, 0)


@pytest.mark.parametrize("cell", ["2.334", "2.332", "2.000", "2", "5/2", "<= 2.3330", ">= 3"])
def test_any_other_value_is_one(folder, cell):
    published = f"fhw {cell}" if " " in cell else f"fhw = {cell}"
    assert compared(folder, f"name,fhw\nfano.hg,{cell}") == ([(published, "fhw = 7/3")], 0, 0)


def test_bounds_carry_over_to_other_kinds(folder):
    table = "name,ghw\nfano,2\nfano,3\nfano,4"
    assert compared(folder, table) == ([("ghw = 2", "fhw = 7/3"), ("ghw = 4", "hw = 3")], 0, 1)


def test_open_bounds_contradict_nothing_between_them(folder):
    table = "name,hw,ghw,fhw\nfano,3,3,2.333"
    assert compared(folder, table, timeout=0, output=folder / "brief") == ([], 0, 3)


@pytest.mark.parametrize(
    "table",
    [
        b"name,hw,ghw,fhw,seconds\nfano.hg,3,,2.300,1\ntriangle.hg,-,,1.500,1\nfano.hg,,,2.333\n",
        "\ufeffName;HW;ghw;fhw\r\nfano.hg;3;;2,3\r\nsub\\triangle.hg;;;1,5\r\nfano;;;2,333\r\n;;;\r\n".encode(),
        b'sep=,\nTable 1\n\ninstance, hw, fhw\nfano,3.0,"2,300"\ntriangle,n/a,"1,500"\nfano,,"2,333"',
        "fhw\tname\thw\n2.300\tfano\t3\n1.500\tsub/triangle\n2.333\tfano\n".encode("utf-16"),
    ],
    ids=["script", "excel", "titled", "utf-16"],
)
def test_tables_as_they_are_saved(folder, table):
    (contradiction,), confirmed, undecided = compared(folder, table)
    assert (contradiction[1], confirmed, undecided) == ("fhw = 7/3", 3, 0)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,width\nfano,3", "expected a header"),
        ("name,fhw\nfano,02-Mar", "line 2: expected fhw as"),
        ("name,fhw\nfano,2,333", "line 2: more cells"),
        ("name,hw\n\nfano,2.5", "line 3: hw is a whole number"),
        ("name,hw,hw\nfano,2,3", "two columns"),
        ('name,hw\n"fano,2\nfano,3', "line 2: not CSV"),
        ("name,hw\nfano,", "gives no width"),
    ],
    ids=["header", "date", "comma", "whole", "twice", "quote", "empty"],
)
def test_a_table_in_doubt_is_refused(folder, table, message):
    with pytest.raises(InputError, match=message):
        compared(folder, table)


def test_a_name_must_fit_one_file(tmp_path):
    for name in ("q.hg", "q.dtl"):
        (tmp_path / name).write_text("r(x).")
    with pytest.warns(InputNote) as notes:
        assert compared(tmp_path, "name,hw\nq,5\nq.hg,1\nother,5", kind="hd") == ([], 1, 0)
    assert [str(note.message).split(", since ")[1] for note in notes] == [
        "no file has that name: other",
        "several files have that name: q",
    ]
    with pytest.warns(InputNote), pytest.raises(InputError, match="no name in the table"):
        compared(tmp_path, "name,hw\nother,5")


def test_the_command_names_line_and_certificate(folder):
    command = ["batch", folder, "--kind", "hd", "--kind", "fhd", "-o", folder / "out", "--compare", "-"]
    code, out, _ = run(*command, stdin="name,hw\nfano,3\ntriangle,1")
    assert code == 1 and "contradiction: sub/triangle.hg: line 3 says hw = 1, but " in out
    code, out, _ = run(*command, "--json", stdin="name,hw\nfano,3")
    assert (code, json.loads(out)["comparison"]) == (0, {"contradictions": [], "confirmed": 1, "undecided": 0})
