"""After a public call the caller's process is as it was, and an interrupted call loses nothing."""

import gc
import logging
import os
import signal
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import highspy
import pytest
from support import EXAMPLES, hard, named, scattered
from threadpoolctl import threadpool_info, threadpool_limits

import refimpl
from refimpl.covers import linear_program, relaxation
from refimpl.covers.named import NamedCovers
from refimpl.model.hypergraph import Hypergraph

NEEDS_HIGHS = named(list(combinations(range(7), 3))[::2])
NEEDS_NUMPY = scattered(1, 24, 45, 4)


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if "numpy" in library["filepath"]}


def state():
    return {
        "recursion": sys.getrecursionlimit(),
        "digits": sys.get_int_max_str_digits(),
        "logger": logging.getLogger("sqlglot").disabled,
        "collector": gc.isenabled(),
        "filters": list(warnings.filters),
        "environment": dict(os.environ),
        "signals": [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        "threads": blas_threads(),
    }


def test_many_calls_at_once_leave_nothing_behind(monkeypatch, tmp_path):
    def nested(depth):
        return len(refimpl.read_hypergraph(f"SELECT * FROM r, s WHERE {'(' * depth}r.a = s.a{')' * depth}".encode()))

    long = b"s fhtd 1 1 1 1\nb 1 1\nw 1 1 1." + b"0" * 5000 + b"\n"
    calls = [
        *[lambda: nested(2) == 2, lambda: nested(60) == 2] * 10,
        lambda: refimpl.solve(NEEDS_NUMPY, "fhd").status == "optimal",
        lambda: refimpl.check(long, b"p htd 1 1\n1 1\n").decomposition.width == 1,
        lambda: refimpl.stats(NEEDS_HIGHS).complete,
        lambda: refimpl.audit(refimpl.solve, cases=2, output=tmp_path).finished,
        lambda: refimpl.draw(EXAMPLES / "h0.hg").save(tmp_path / "h0.svg") is None,
    ]
    monkeypatch.setenv("REFIMPL_MAX_DIGITS", "6000")
    assert all(call() for call in calls[-7:])  # a library may add a filter for its own warnings as it is imported
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(4) as pool:
        before = state()
        assert all(pool.map(lambda call: call(), calls * 2))
        assert state() == before and before["digits"] < 5000


def test_our_products_have_one_thread(monkeypatch):
    seen, as_matrix = [], relaxation.as_matrix

    def watched(sets, size):
        seen.append(blas_threads() if len(seen) < 5 else {1})
        return as_matrix(sets, size)

    monkeypatch.setattr(relaxation, "as_matrix", watched)
    with threadpool_limits(2, "blas"):
        refimpl.solve(NEEDS_NUMPY, "fhd")
        assert blas_threads() == {2} and seen[1] == {1}


def test_the_callers_own_highs_keeps_its_threads():
    def own_model(threads):
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", threads)
        highs.addVariable(0, 1, -1)
        return highs.run().name

    def calls():
        first = refimpl.solve(NEEDS_HIGHS, "fhd").upper
        assert own_model(3) == "kOk"
        assert refimpl.solve(NEEDS_HIGHS, "fhd").upper == first
        assert (own_model(2), own_model(3)) == ("kError", "kOk")
        highspy.Highs.resetGlobalScheduler(True)

    with ThreadPoolExecutor(1) as pool:  # each thread has a scheduler of its own
        pool.submit(calls).result()


def test_highs_returns_often_enough_to_be_stopped(monkeypatch):
    hypergraph = Hypergraph.of(scattered(1, 150, 200, 20))
    whole = NamedCovers(hypergraph).fractional(hypergraph.vertices).cost
    events, run_highs = [], linear_program.run_highs

    def watched(highs):
        run_highs(highs)
        events.append(highs.getInfo().simplex_iteration_count)

    monkeypatch.setattr(linear_program, "run_highs", watched)
    monkeypatch.setattr(linear_program, "MICROSECONDS_AT_A_TIME", 0)
    assert NamedCovers(hypergraph, lambda: events.append("tick")).fractional(hypergraph.vertices).cost == whole
    runs = [i for i, event in enumerate(events) if event != "tick"]
    assert len(runs) > 5 and all(events[i] <= linear_program.FEWEST_STEPS and events[i - 1] == "tick" for i in runs)


@pytest.mark.parametrize(
    "call",
    [
        lambda edges, **hooks: refimpl.solve(edges, **hooks),
        lambda edges, **hooks: refimpl.check(edges, claim=2, kind="ghd", **hooks),
        lambda edges, **hooks: refimpl.check(refimpl.solve(edges, timeout=0), optimal=True, **hooks),
    ],
)
def test_ctrl_c_is_raised_with_the_bounds_so_far(call):
    bounds = []

    def stop():
        if bounds:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt, match=r"sys.last_value.solution") as caught:
        call(hard(), progress=lambda *both: bounds.append(both), stop=stop)
    report = refimpl.check(caught.value.solution.certificate, hard())
    assert caught.type is KeyboardInterrupt and (report.lower, report.upper) == bounds[-1]


def test_an_early_ctrl_c_has_no_traceback():
    for module in ("click", "refimpl.cli.solve"):
        code = f"""
import sys
class Interrupt:
    def find_spec(name, *_):
        if name == {module!r}:
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt)
from refimpl.__main__ import run
run()"""
        result = subprocess.run([sys.executable, "-c", code, "solve"], capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (3, "undecided: interrupted\n")
