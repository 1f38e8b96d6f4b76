"""A certificate passes for a hypergraph that is its own under other names, and for no other."""

import json
import shutil
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import EXAMPLES, KINDS, hypergraphs, run

from refimpl import Batch, InputNote, check, checker, convert, read_hypergraph, solve
from refimpl.commands.check import check as checking
from refimpl.commands.check.renaming import Match, match, taken_over
from refimpl.model.hypergraph import Hypergraph

STORED = Path(__file__).parent / "stored-query"
"""Written by a release in which a column that is named without its table was no vertex. Never make these again."""

QUERY = "SELECT 1 FROM r, s, t WHERE r.a = s.b AND s.c = t.d AND t.e = r.f"


def checked_with_a_note(certificate, hypergraph, words, **options):
    with pytest.warns(InputNote, match=f"this hypergraph under other names: .*{words}"):
        return check(certificate, hypergraph, strict=True, **options)


@pytest.mark.parametrize(
    ("edited", "words"),
    [
        (QUERY.replace("r.a = s.b", "s.b = r.a"), "its vertex 'a' is 'b'"),
        (QUERY.replace("r, s, t", "t, r, s").replace("s.c = t.d", "t.d = s.c"), "its vertex 'c' is 'd'"),
        (QUERY.replace("r,", "r AS x,").replace("r.", "x."), "its edge 'r' is 'x'"),
        (QUERY.replace("1", "s.more"), "it lacks the column 'more'"),
    ],
)
@pytest.mark.parametrize("kind", KINDS)
def test_a_harmless_edit(kind, edited, words):
    solution = solve(QUERY.encode(), kind)
    report = checked_with_a_note(solution.certificate, edited.encode(), words)
    assert (report.lower, report.upper) == (solution.lower, solution.upper)
    assert report.decomposition.edges == checker.check(report.certificate).edges == read_hypergraph(edited.encode())


@pytest.mark.parametrize("edited", [QUERY.replace("t.e = r.f", "t.e = r.a"), QUERY.partition(" AND t.e")[0]])
def test_an_edit_that_changes_the_join_is_refused(edited):
    assert {each.rule for each in check(solve(QUERY.encode()).certificate, edited.encode()).violations} == {
        "other-hypergraph"
    }


def test_only_a_query_may_have_more_vertices():
    assert not check(solve(b"r(x,y), s(y,z).").certificate, b"r(x,y,more), s(y,z).")


def test_a_further_column_could_raise_the_treewidth():
    plain = check(solve(QUERY.encode()).certificate, kind="td").certificate
    assert not check(plain, QUERY.replace("1", "s.one, s.two, s.three").encode())


@pytest.mark.parametrize("to", ["pace", "hmetis", "datalog"])
def test_a_conversion_has_the_same_certificates(to):
    converted = convert(EXAMPLES / "h0.hg", to).encode()
    certificate = solve(converted, "hd").certificate
    assert checked_with_a_note(certificate, EXAMPLES / "h0.hg", "its vertex").lower == 3
    assert (
        checked_with_a_note(
            json.dumps(json.loads(certificate), sort_keys=True).encode(), EXAMPLES / "h0.hg", "its vertex"
        ).lower
        == 3
    )
    assert checked_with_a_note(EXAMPLES / "h0.hd.json", converted, "its vertex").lower == 3


def test_the_command_says_so_and_passes_under_strict(elsewhere):
    assert run("convert", EXAMPLES / "h0.hg", "-o", "h0.hgr")[0] == run("solve", "h0.hgr", "-o", "h0.json")[0] == 0
    code, output, errors = run("check", EXAMPLES / "h0.hg", "h0.json", "--strict")
    assert (code, output) == (0, "valid: ghw = 2\n") and "note: h0.json: the certificate is about this" in errors


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_every_sort_of_proof_can_be_taken_over(path):
    verdict = checker.check(path.read_bytes())
    edges = {f"{name}'": [f"{vertex}'" for vertex in edge] for name, edge in verdict.edges.items()}
    report = checked_with_a_note(path, edges, "its")
    assert (report.lower, report.upper) == (verdict.lower, verdict.upper)


@pytest.mark.parametrize("kind", KINDS)
@given(edges=hypergraphs, data=st.data())
def test_vertices_in_one_edge_can_be_added_to_any_certificate(kind, edges, data):
    assume(any(edges.values()))
    chosen = data.draw(st.sets(st.sampled_from([name for name, edge in edges.items() if edge])))
    more = Hypergraph.of({name: [*edge, *[f"{name}!"] * (name in chosen)] for name, edge in edges.items()})
    solution = solve(edges, kind)
    verdict = checker.check(taken_over(solution.certificate, match(Hypergraph.of(edges), more, may_lack=True), more))
    assert (verdict.edges, verdict.lower, verdict.upper) == (more.edges, solution.lower, solution.upper)


@pytest.mark.filterwarnings("ignore::refimpl.InputNote")
def test_a_wrong_match_gets_nothing_past_the_checker(monkeypatch):
    monkeypatch.setattr(checking, "match", lambda found, *_: Match({v: v for v in "xyz"}, {e: e for e in "rst"}, ()))
    assert not check(solve(b"r(x,y), s(y,z), t(z).").certificate, b"r(x,y), s(y,z), t(z,x).")


def test_a_forgery_stays_one_under_other_names():
    forged = json.loads((EXAMPLES / "triangle.fhd.json").read_bytes())
    forged["upper"]["width"] = "1"
    report = checked_with_a_note(json.dumps(forged).encode(), b"a(p,q), b(q,o), c(p,o).", "its")
    assert [violation.rule for violation in report.violations] == ["width"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_certificate_that_a_release_stored_for_a_query_still_passes(kind):
    (path,) = STORED.glob(f"results/certificates/*.{kind}.*.json")
    report = checked_with_a_note(path, STORED / "queries/orders.sql", "lacks the column")
    assert report.lower == report.upper == (1.5 if kind == "fhd" else 2)


def test_and_so_does_its_batch(tmp_path):
    shutil.copytree(STORED, tmp_path / "stored")
    with pytest.warns(InputNote, match="under other names"):
        verification = Batch.verify(tmp_path / "stored/queries", output=tmp_path / "stored/results")
    assert verification and len(verification.rows) == 3
