"""A process with all that it starts, and the one way to end them all.

On Windows even a venv's `python.exe` only launches the process that does the work.
"""

import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO

import psutil

MARK = "REFIMPL_PROCESS_TREE"
"""A variable that the processes of a tree inherit, by which those are found that outlive their parents."""

SLACK_OF_START_TIMES = 2
"""The seconds by which the system may date a process too early."""


class ProcessTree:
    """Starts a program without a shell. When the `with` around it ends, none of its processes is left.

    The streams are files, so that neither a flood of output nor a child that keeps one open can hold up the wait.
    """

    def __init__(
        self, command: Sequence[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes], env: Mapping[str, str]
    ) -> None:
        self._mark, self._started = os.urandom(8).hex(), time.time() - SLACK_OF_START_TIMES
        self._members: set[psutil.Process] = set()  # one that has been seen stays a member, even if its parent ends
        self._next_search = 0.0
        self.root = subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, env={**env, MARK: self._mark}, start_new_session=True
        )

    def __enter__(self) -> "ProcessTree":
        return self

    def __exit__(self, *_: object) -> None:
        """End all that are in the root's group, that have been seen below it, or that carry its mark."""
        self._search()
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.root.pid, signal.SIGKILL)
        self.root.kill()
        for pid in psutil.pids():
            with suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                if process in self._members or self._is_marked(process):
                    process.kill()
        self.root.wait()

    def wait(self, seconds: float) -> None:
        """Wait so long at most for the root to end. Its descendants are noted while they can still be found."""
        if time.monotonic() >= self._next_search:
            self._search()
        with suppress(subprocess.TimeoutExpired):
            self.root.wait(seconds)

    def memory(self) -> int:
        """The resident memory of all members together, in MiB."""
        total = 0
        for member in self._members:
            with suppress(psutil.Error):
                total += member.memory_info().rss if member.is_running() else 0
        return total // 2**20

    def _is_marked(self, process: psutil.Process) -> bool:
        return process.create_time() >= self._started and process.environ().get(MARK) == self._mark

    def _search(self) -> None:
        """This goes through every process of the machine, so the longer it takes, the less often it is done."""
        start = time.monotonic()
        if self.root.poll() is None:
            with suppress(psutil.Error):
                root = psutil.Process(self.root.pid)
                self._members.update([root, *root.children(recursive=True)])
        self._next_search = start + min(20 * (time.monotonic() - start), 2)
