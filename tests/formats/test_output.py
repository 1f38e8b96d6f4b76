"""A file is written whole or not at all."""

import errno
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, run

from refimpl import InputError, check
from refimpl.formats.text.output import write_atomically

NO_SPACE, TOO_LARGE, BROKEN_PIPE = map(os.strerror, (errno.ENOSPC, errno.EFBIG, errno.EPIPE))
CERTIFICATE = EXAMPLES / "h0.hd.json"
WRITERS = {
    "solve": ["solve", EXAMPLES / "star-join.hg", "-o"],
    "check": ["check", CERTIFICATE, "-o"],
    "junit": ["check", CERTIFICATE, "--junit"],
    "convert": ["convert", CERTIFICATE, "--to", "gml", "-o"],
    "reduce": ["reduce", ROOT / "certificates/reduction/satisfiable.cnf", "-o"],
}
SIGNALLED = """
import os, sys, threading
from refimpl.cli import main
threading.Thread(target=threading.Event().wait, daemon=True).start()  # as the solvers' libraries have
os.fsync = lambda _: os.kill(os.getpid(), int(sys.argv[1]))
main(sys.argv[2:])
"""
UNPRIVILEGED = """
import os, sys
from refimpl.formats.text.output import write_atomically
if os.getuid() == 0:
    os.setuid(65534)
write_atomically(sys.argv[1], b"new")
"""
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")


def python(*arguments, stdout=subprocess.PIPE, **options):
    command = [sys.executable, "-B", *map(str, arguments)]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, **options)


def errors(text):
    """Standard error without the line that says what was read."""
    return re.sub(r"\Aread .*\n", "", text)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_write_that_runs_out_of_room_keeps_the_old_file(tmp_path, writer):
    def confine():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    (target := tmp_path / "out").write_bytes(b"old")
    result = python("-m", "refimpl", *WRITERS[writer], target, preexec_fn=confine)
    assert (result.returncode, errors(result.stderr)) == (2, f"error: {target}: cannot be written: {TOO_LARGE}\n")
    assert contents(tmp_path) == {"out": b"old"}


@needs_full_device
@pytest.mark.parametrize("writer", WRITERS)
def test_a_full_device_as_the_file(writer):
    code, _, error = run(*WRITERS[writer], "/dev/full")
    assert (code, errors(error)) == (2, f"error: /dev/full: cannot be written: {NO_SPACE}\n")


def test_a_full_disk_keeps_the_old_file(tmp_path):
    def on_a_small_disk(script):
        """It is mounted in a namespace of its own, and vanishes with the shell."""
        shell = ["sh", "-c", f'mount -t tmpfs -o size=1 tmpfs "$0" && cd "$0" && {script}', tmp_path]
        command = [sys.executable, "-m", "refimpl", *WRITERS["check"]]
        return subprocess.run(["unshare", "-rm", *shell, *command], capture_output=True, text=True)

    if not shutil.which("unshare") or on_a_small_disk("true").returncode:
        pytest.skip("no file system may be mounted here")
    result = on_a_small_disk('echo old > out; "$@" out > /dev/null; echo $? $(ls -A; cat out)')
    assert (result.stdout, errors(result.stderr)) == ("2 out old\n", f"error: out: cannot be written: {NO_SPACE}\n")


@needs_full_device
def test_a_full_device_as_standard_output_does_not_cost_the_certificate(tmp_path):
    with open("/dev/full", "w") as full:
        result = python("-m", "refimpl", *WRITERS["solve"], tmp_path / "out", stdout=full)
    assert (result.returncode, check(tmp_path / "out").upper) == (2, 1)
    assert errors(result.stderr) == f"error: standard output cannot be written: {NO_SPACE}\n"


def test_a_closed_pipe_does_not_cost_the_certificate(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    shown = python("-m", "refimpl", *WRITERS["solve"], tmp_path / "out", stdout=writer)
    piped = python("-m", "refimpl", *WRITERS["solve"], f"/dev/fd/{writer}", pass_fds=[writer])
    os.close(writer)
    assert (shown.returncode, errors(shown.stderr), check(tmp_path / "out").upper) == (0, "", 1)
    assert (piped.returncode, errors(piped.stderr)) == (
        2,
        f"error: /dev/fd/{writer}: cannot be written: {BROKEN_PIPE}\n",
    )


@pytest.mark.parametrize(("name", "code"), [("SIGINT", 3), ("SIGTERM", -signal.SIGTERM), ("SIGHUP", -signal.SIGHUP)])
def test_a_signal_waits_until_the_file_is_whole(tmp_path, name, code):
    def heed():
        signal.signal(signal.Signals[name], signal.SIG_DFL)

    (target := tmp_path / "out").write_bytes(b"old")
    result = python("-c", SIGNALLED, signal.Signals[name].value, *WRITERS["check"], target, preexec_fn=heed)
    assert (result.returncode, contents(tmp_path)) == (code, {"out": CERTIFICATE.read_bytes()})


@pytest.mark.parametrize(
    ("folder_mode", "file_mode", "cause"), [(0o555, 0o666, "its folder is not writable"), (0o777, 0o444, "read-only")]
)
def test_what_may_not_be_written_is_kept(folder_mode, file_mode, cause):
    with tempfile.TemporaryDirectory() as name:  # unlike tmp_path, another user can reach it
        (target := Path(name, "out")).write_bytes(b"old")
        target.chmod(file_mode)
        target.parent.chmod(folder_mode)
        assert python("-c", UNPRIVILEGED, target).stderr.endswith(f"{cause}\n")
        assert contents(target.parent) == {"out": b"old"}


def test_any_thread_can_write(tmp_path):
    with ThreadPoolExecutor() as pool:
        pool.submit(write_atomically, tmp_path / "out", b"new").result()
    assert contents(tmp_path) == {"out": b"new"}


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (target := tmp_path / "out").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    (target := tmp_path / "out").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert (os.read(reader, 9), pipe.is_fifo()) == (b"new", True)
    os.close(reader)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc")
@pytest.mark.parametrize("redirection", [">>", ">"])
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/dev/fd/7 7>&1", "link"])
def test_an_open_descriptor_is_written_to_and_not_replaced(tmp_path, path, redirection):
    (log := tmp_path / "log").write_text("old\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    solve = f"{sys.executable} -m refimpl solve {EXAMPLES / 'triangle.hg'} -o {path}"
    subprocess.run(f"(echo before; {solve}; echo after) {redirection} log", shell=True, cwd=tmp_path, check=True)
    old = "old\n" * (redirection == ">>")
    match = re.fullmatch(rf"(?s){old}before\n(\{{.*\}}\n)ghw = 2 .*after\n", log.read_text())
    assert check(match[1].encode()).upper == 2


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc")
def test_the_descriptor_of_another_process_is_added_to(tmp_path):
    with (tmp_path / "log").open("ab", buffering=0) as log:
        log.write(b"old ")
        with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=log) as other:
            write_atomically(f"/proc/{other.pid}/fd/1", b"new")
    assert (tmp_path / "log").read_text() == "old new"


def test_a_descriptor_that_is_open_for_reading_is_refused(tmp_path):
    (tmp_path / "kept").write_text("old")
    with (tmp_path / "kept").open() as file, pytest.raises(InputError, match="not open for writing"):
        write_atomically(f"/dev/fd/{file.fileno()}", b"new")
    assert (tmp_path / "kept").read_text() == "old"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs /dev/full")
@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["--version"]])
def test_help_on_a_full_device(arguments):
    with open("/dev/full", "w") as full:
        result = subprocess.run([sys.executable, "-m", "refimpl", *arguments], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr.count(b"\n")) == (2, 1) and b"cannot be written" in result.stderr
