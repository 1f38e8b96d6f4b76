"""`batch --scheduler`, on a real scheduler and workers on loopback."""

import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import psutil
import pytest
from manual import DOCS, snippets
from support import example, hard, run
from test_batch import PATH, fill, has_ended, stored, until, workplace  # noqa: F401
from test_batch_limits import GRID, WIDTH, proved, scripted, searches

import refimpl
from refimpl import InputError, batch
from refimpl.commands.batch.jobs import Outcome, Settings
from refimpl.commands.solve.task import make_task
from refimpl.formats.options import Reading

distributed = pytest.importorskip("distributed")
cluster = pytest.importorskip("refimpl.commands.batch.cluster")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    """The address, the scheduler and two workers. They run in a folder from which `in` leads nowhere."""
    (elsewhere := tmp_path / "elsewhere").mkdir()
    with ExitStack() as stack:

        def start(program, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *LOOPBACK, *arguments]
            process = stack.enter_context(subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return psutil.Process(process.pid)

        file = ["--scheduler-file", str(elsewhere / "scheduler.json")]
        scheduler = start("scheduler", "--port", "0", *file)
        workers = [start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", ".", *file) for _ in "12"]
        with distributed.Client(scheduler_file=file[1], set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, scheduler, workers


def test_a_batch_outlives_a_worker_and_not_its_scheduler(dask):
    address, scheduler, (victim, survivor) = dask
    slow = refimpl.convert(hard(), "hyperbench")
    fill({"a.hg": PATH, "b.hg": slow, "c.hg": slow, "d.hg": "r(x", "e.hg": PATH})
    orphans = []

    def kill_midway():
        if not orphans and stored() and (children := victim.children()):
            orphans.extend(children)
            victim.kill()

    result = batch("in", scheduler=address, timeout=1, stop=kill_midway)
    assert orphans and until(lambda: all(map(has_ended, orphans)))
    assert [row.status for row in stored()] == ["optimal", "bounds", "bounds", "unreadable", "optimal"]
    for row in filter(lambda row: row.certificate, result.rows):
        assert refimpl.check(Path("batch-results", row.certificate), Path("in", row.file)).upper == row.upper
    assert batch("in", timeout=1).reused == 5

    endless = {"scheduler": address, "timeout": None, "match": "b.hg", "output": "endless"}
    assert batch("in", stop=survivor.children, **endless).pending == 1
    until(lambda: not survivor.children())

    with pytest.raises(InputError, match="lost the scheduler"):
        batch("in", stop=lambda: survivor.children() and scheduler.kill(), **endless)
    assert refimpl.Batch.read("endless").rows == ()


@pytest.mark.parametrize(
    ("lie", "message"),
    [
        ({"certificate": refimpl.solve({"other": ["x"]}).certificate}, "other-hypergraph"),
        ({"certificate": None}, "cannot read"),
        ({"lower": Fraction(2)}, "the certificate proves ghw = 1, not"),
        ({"status": "no"}, "does not follow"),
    ],
    ids=["hypergraph", "missing", "bound", "status"],
)
def test_a_worker_is_not_believed(monkeypatch, lie, message):
    edges = example("star-join")
    honest = Outcome("optimal", "", Fraction(1), Fraction(1), True, refimpl.solve(edges).certificate)
    monkeypatch.setattr(cluster.Cluster, "_solve_there", lambda *_: replace(honest, **lie))
    settings = Settings(make_task("ghd", "auto", None, None, None, None, 1), 60, 4096, Reading())
    outcome = cluster.Cluster(None, "", 1).solve(settings, refimpl.convert(edges, "hyperbench").encode(), lambda: False)
    assert (outcome.status, outcome.upper, outcome.certificate) == ("bug", None, None) and message in outcome.message


@pytest.mark.parametrize("listens", [False, True])
def test_an_unreachable_scheduler(monkeypatch, listens):
    fill({"a.hg": PATH})
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        if listens:
            deaf.listen()
        code, _, err = run("batch", "in", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert code == 2 and "no Dask scheduler can be reached at tcp://127.0.0.1" in err
    assert not Path("batch-results").exists()


@pytest.mark.parametrize("address", ["", "8786", "http://127.0.0.1:0", "tcp://127.0.0.1"])
def test_what_is_no_address(address):
    fill({"a.hg": PATH})
    with pytest.raises(InputError, match="such as tcp://host:8786"):
        batch("in", scheduler=address)


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    fill({"a.hg": PATH})
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "refimpl.commands.batch.cluster")
    with pytest.raises(InputError, match=r"pip install '\.\[cluster\]'"):
        batch("in", scheduler="")


@pytest.mark.parametrize(
    ("patience", "code", "words"),
    [(2, 2, "error: lost the scheduler"), (3600, 3, "note: interrupted")],
    ids=["waiting", "ctrl-c"],
)
def test_a_frozen_scheduler_does_not_hang_the_batch(dask, patience, code, words):
    address, scheduler, workers = dask
    fill({"slow.hg": refimpl.convert(hard(), "hyperbench")})
    script = (
        f"import refimpl.commands.batch.cluster as c, refimpl.cli; c.SILENT_SECONDS = {patience}; refimpl.cli.main()"
    )
    command = [sys.executable, "-c", script, "batch", "in", "--scheduler", address, "--timeout", "inf"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            until(lambda: any(worker.children() for worker in workers))
            scheduler.suspend()
            if code == 3:
                time.sleep(cluster.COUNT_SECONDS + 0.5)  # until a question to the scheduler is open
                process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == code and err.startswith(words) and err.count("\n") == 1, err


def test_a_large_file_draws_no_note_from_dask(dask):
    fill({"large.hg": f"% {'x' * 11_000_000}\n{PATH}"})
    code, _, err = run("batch", "in", "--scheduler", dask[0])
    assert (code, err) == (0, "")


def test_a_cluster_keeps_the_best_of_both_halves(dask):
    fill({"grid.hg": refimpl.convert(GRID, "hyperbench"), "q.hg": PATH})

    def install(command):
        from refimpl.commands.batch import isolation

        isolation.COMMAND = command

    for timeout, what in ((10, "lower"), (20, "crashed"), (30, "upper")):
        with distributed.Client(dask[0], set_as_default=False) as client:
            client.run(install, scripted(what))
        grid, _ = batch("in", scheduler=dask[0], timeout=timeout).rows
        assert grid.lower == WIDTH
    assert proved(grid) == ("optimal", WIDTH, WIDTH) and searches() == [2, *[len(GRID)] * 3]


def test_a_limit_on_checking_a_workers_answer_is_no_bug(monkeypatch):
    fill({"fano.hg": refimpl.convert(example("fano"), "hyperbench")})
    honest = Outcome("optimal", "", Fraction(3), Fraction(3), True, refimpl.solve(example("fano")).certificate)
    monkeypatch.setattr(cluster.Cluster, "_solve_there", lambda *_: honest)
    monkeypatch.setenv("REFIMPL_MAX_WORK", "1")
    settings = Settings(make_task("ghd", "auto", None, None, None, None, 1), 60, 4096, Reading())
    outcome = cluster.Cluster(None, "", 1).solve(settings, Path("in/fano.hg").read_bytes(), lambda: False)
    assert outcome.status == "memory" and "REFIMPL_MAX_WORK" in outcome.message


def test_the_commands_for_a_cluster_in_the_manual():
    """As they stand, but on loopback and on a free port."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    text = next(text for _, language, text in snippets(DOCS / "batch.md") if language == "sh")
    scheduler, worker, solving = (line.split() for line in text.replace("head:8786", f"127.0.0.1:{port}").splitlines())
    Path("instances").mkdir()
    Path("instances/a.hg").write_text(PATH)
    with ExitStack() as stack:
        for command in ([*scheduler, "--port", str(port)], worker):
            process = stack.enter_context(subprocess.Popen([sys.executable, "-m", *command, *LOOPBACK]))
            stack.callback(process.terminate)
        with distributed.Client(solving[-1], timeout=120, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=120)
        assert run(*solving[1:])[:2] == (0, "ghd: 1 optimal\n1 row in batch-results/results.csv\n")
