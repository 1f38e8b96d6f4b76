"""A process with all that it starts. On Windows a venv's `python.exe` only launches the one that does the work."""

import subprocess
import time
from contextlib import suppress

import psutil


class ProcessTree:
    """The processes of one job. One that has been seen stays a member, even if its parent ends."""

    def __init__(self, root: subprocess.Popen[bytes]) -> None:
        self._root = root
        self._members: set[psutil.Process] = set()
        self._next_search = 0.0

    def memory(self) -> int:
        """The resident memory of all members together, in MiB."""
        if time.monotonic() >= self._next_search:
            self._search()
        total = 0
        for member in self._members:
            with suppress(psutil.Error):
                total += member.memory_info().rss if member.is_running() else 0
        return total // 2**20

    def kill(self) -> None:
        """End every member that is still running."""
        self._search()
        self._root.kill()
        for member in self._members:
            with suppress(psutil.Error):
                member.kill()

    def _search(self) -> None:
        """This goes through every process of the machine, so the longer it takes, the less often it is done."""
        start = time.monotonic()
        if self._root.poll() is None:
            with suppress(psutil.Error):
                root = psutil.Process(self._root.pid)
                self._members.update([root, *root.children(recursive=True)])
        self._next_search = start + min(100 * (time.monotonic() - start), 2)
