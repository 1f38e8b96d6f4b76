"""Runs a program without a shell, for a limited time, and leaves none of its processes behind."""

import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..messages.errors import InputError
from ..model.derived import Tick

MARK = "REFIMPL_AUDIT_RUN"
"""A variable that the program's processes inherit, by which those are found that outlive their parents."""


def run(command: Sequence[str], stdin: Path, stdout: Path, stderr: Path, timeout: float, tick: Tick) -> int | None:
    """The exit status, negative for a signal, or None if time ran out.

    The streams are files, so that neither a flood of output nor a child that keeps one open can hold up the wait.
    """
    import psutil

    mark, start = os.urandom(8).hex(), time.time() - 2
    with stdin.open("rb") as given, stdout.open("wb") as out, stderr.open("wb") as error:
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=out, stderr=error, start_new_session=True, env=os.environ | {MARK: mark}
            )
        except (OSError, ValueError) as fault:
            raise InputError(f"{command[0]}: cannot be run: {getattr(fault, 'strerror', fault)}") from None
    deadline, descendants = time.monotonic() + timeout, set()
    try:
        while process.poll() is None and time.monotonic() < deadline:
            tick()
            with suppress(psutil.Error):  # some may leave the process group, so they are noted while they can be found
                descendants.update(psutil.Process(process.pid).children(recursive=True))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
        return process.poll()
    finally:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        for other in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if other in descendants or (other.create_time() >= start and other.environ().get(MARK) == mark):
                    other.kill()
        process.kill()
        process.wait()
