"""`batch --compare`: published tables as people save them, against certified bounds."""

import json
import shutil

import pytest
from support import EXAMPLES, run

from refimpl import InputError, InputWarning, batch


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """For fano, fhw = 7/3 and hw = 3. For the triangle, they are 3/2 and 2."""
    folder = tmp_path_factory.mktemp("compare")
    shutil.copy(EXAMPLES / "fano.hg", folder)
    (folder / "sub").mkdir()
    shutil.copy(EXAMPLES / "triangle.hg", folder / "sub")
    return folder


def compared(folder, table, **options):
    """A table about fano alone is held against that file alone."""
    if isinstance(table, str) and "fano" in table and "triangle" not in table:
        options = {"match": "fano.hg", "output": folder / "fano"} | options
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
    with pytest.warns(InputWarning, match="neither confirm nor contradict any"):
        assert compared(folder, table, timeout=0, output=folder / "brief") == ([], 0, 3)
    with pytest.raises(InputError, match="neither confirm nor contradict any"):
        compared(folder, table, timeout=0, output=folder / "brief", strict=True)


@pytest.mark.parametrize(
    "table",
    [
        b"name,hw,ghw,fhw,\nfano.hg,3,,2.300,\ntriangle.hg,-,,1.500,\nfano.hg,,,2.333\n",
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
    with pytest.warns(InputWarning) as notes:
        assert compared(tmp_path, "name,hw\nq,5\nq.hg,1\nother,5", kind="hd") == ([], 1, 0)
    assert [str(note.message).removeprefix("the input: not compared: ") for note in notes] == [
        "1 name that no instance has: other",
        "1 name that several instances have: q",
        "1 instance that the table does not name: q.dtl",
    ]
    with pytest.raises(InputError, match="no name in the table"):
        compared(tmp_path, "name,hw\nother,5")


def by_command(folder, table, *options):
    return run("batch", folder, "--kind", "hd", "-o", folder / "hd", "--compare", "-", *options, stdin=table)


@pytest.mark.parametrize("title", ["fhtw", "FHWD", "ghw_ub", "htw", "fwh", "ghd", "fractional width"])
def test_a_misspelt_column_warns(folder, title):
    table = f"name,hw,{title}\nfano,3,9\ntriangle,2,9"
    code, _, err = by_command(folder, table)
    assert code == 0 and f"warning: standard input, line 1: the column {title!r} is not compared" in err
    code, _, err = by_command(folder, table, "--strict")
    assert code == 2 and title in err


def test_other_columns_are_named_and_pass_strict(folder):
    code, _, err = by_command(folder, "name,hw,fhw_seconds,edges,\nfano,3,9,7,x\ntriangle,?,9,3,", "--strict")
    assert (code, err) == (0, "note: standard input: columns that are not compared: fhw_seconds, edges, column 5\n")


@pytest.mark.parametrize(
    ("lines", "total", "field", "names"),
    [
        ("fano,3\ntriangle,2\nfanno,9\nfanno,8", "1 name without exactly one instance", "unmatched", ["fanno"]),
        ("fano,3", "1 instance that the table does not name", "unlisted", ["sub/triangle.hg"]),
    ],
)
def test_unmatched_names_are_counted(folder, lines, total, field, names):
    code, out, err = by_command(folder, table := f"name,hw\n{lines}")
    assert code == 0 and out.endswith(f"0 undecided; not compared: {total}\n") and err.startswith("warning: ")
    assert json.loads(by_command(folder, table, "--json")[1])["comparison"][field] == names
    code, _, err = by_command(folder, table, "--strict")
    assert code == 2 and names[0] in err


def test_what_match_leaves_out_is_counted_without_a_warning(folder):
    code, out, err = by_command(folder, "name,hw\nfano,3\ntriangle,2", "--match", "fano*", "--strict")
    assert (code, "warning" in err) == (0, False) and out.endswith("not compared: 1 name outside --match\n")


def test_the_command_names_line_and_certificate(folder):
    command = ["batch", folder, "--kind", "hd", "--kind", "fhd", "-o", folder / "out", "--compare", "-"]
    code, out, _ = run(*command, stdin="name,hw\nfano,3\ntriangle,1")
    assert code == 1 and "contradiction: sub/triangle.hg: line 3 of the table says hw = 1, but " in out
    code, out, _ = run(*command, "--json", stdin="name,hw\nfano,3\ntriangle,")
    totals = {"contradictions": [], "confirmed": 1, "undecided": 0, "unmatched": [], "unlisted": [], "left_out": 0}
    assert (code, json.loads(out)["comparison"]) == (0, totals)
