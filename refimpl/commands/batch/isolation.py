"""Runs one job in a process of its own, under limits on time and memory."""

import os
import pickle
import platform
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib import metadata
from tempfile import TemporaryFile
from typing import IO

from ...messages.errors import InputError
from ..processes import ProcessTree
from .jobs import Outcome, Request, Settings, Step

COMMAND = [sys.executable, "-P", "-m", "refimpl.commands.batch.child"]
GRACE = 10.0
"""The search keeps its own timeout. A process is killed only when it overruns that by a quarter and these seconds."""

KILLED = -9
"""The status after SIGKILL, with which the system ends a process when the machine runs out of memory."""


class Abandoned(Exception):
    """The batch has ended, and no longer wants this job."""


def run_isolated(
    settings: Settings, content: bytes, abandoned: Callable[[], bool], step: Step | None = None
) -> Outcome:
    """Solve the file, or take the step. If the process is killed, the bounds that it has handed on are the outcome."""
    return run_together([Request(settings, content, step)], abandoned)[0]


def run_together(requests: Sequence[Request], abandoned: Callable[[], bool]) -> list[Outcome]:
    """Short requests share a process, which has the limits of one. Any that it does not finish gets a new process."""
    outcomes: list[Outcome] = []
    while len(outcomes) < len(requests):
        outcomes += _in_one_process(requests[len(outcomes) :], abandoned)
    return outcomes


def _in_one_process(requests: Sequence[Request], abandoned: Callable[[], bool]) -> list[Outcome]:
    """The outcomes of the first few. Only the very first may fail, since no other has had the limits to itself.

    The streams are files without names, so that none can fill up and block, and a kill leaves none behind.
    """
    settings = requests[0].settings
    environment = {**os.environ, **settings.environment}
    environment |= {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    try:
        with TemporaryFile() as asked, TemporaryFile() as answers, TemporaryFile() as log:
            for request in requests:
                pickle.dump(request, asked)
            asked.seek(0)
            start, command = time.monotonic(), [*COMMAND, str(os.getpid())]
            with ProcessTree(command, asked, answers, log, environment) as tree:
                failure, peak = _watch(tree, settings, abandoned)
            finished, so_far = _outcomes_in(answers)
            outcomes = finished or [failure or _crash(tree.root.returncode, log)]
    except OSError as error:
        raise InputError(f"a job cannot be started on {platform.node()}: {error}") from None
    was_killed = failure or tree.root.returncode == KILLED
    if so_far and not outcomes[0].certificate and (was_killed or outcomes[0].status == "memory"):
        remarks = so_far.message, f"{outcomes[0].message}; these are its bounds so far"
        outcomes[0] = replace(so_far, message="; ".join(filter(None, remarks)), rerun_failure=outcomes[0].status)
    seconds = round(time.monotonic() - start, 3)
    return [replace(outcome, seconds=seconds, peak_memory=peak, versions=versions()) for outcome in outcomes]


@cache
def versions() -> dict[str, str]:
    """The releases of Python, refimpl and those installed libraries that can change a result."""
    found = {}
    for package in ("refimpl", "highspy", "numpy", "sqlglot"):
        with suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    return found | {"python": platform.python_version()}


def _watch(tree: ProcessTree, settings: Settings, abandoned: Callable[[], bool]) -> tuple[Outcome | None, int]:
    """Wait for its end or for a limit. Returns the failure, if any, and the most resident memory seen, in MiB."""
    patience = settings.timeout * 1.25 + GRACE
    deadline, peak = time.monotonic() + patience, 0
    while tree.root.poll() is None:
        peak = max(peak, tree.memory())
        if abandoned():
            raise Abandoned
        if peak > settings.memory:
            return Outcome("memory", f"killed for using more than {settings.memory} MiB"), peak
        if time.monotonic() > deadline:
            return Outcome("timeout", f"killed after {patience:g} s without an answer"), peak
        tree.wait(0.02)
    return None, peak


def _outcomes_in(answers: IO[bytes]) -> tuple[list[Outcome], Outcome | None]:
    """The final outcomes, and the last of the others. A kill may have cut the file short."""
    finished, so_far = [], None
    answers.seek(0)
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            outcome, is_final = pickle.load(answers)
            if is_final:
                finished.append(outcome)
            else:
                so_far = outcome
    return finished, so_far


def _crash(code: int, log: IO[bytes]) -> Outcome:
    log.seek(max(0, log.seek(0, os.SEEK_END) - 300))
    last_words = log.read().decode(errors="replace").strip().splitlines()[-1:]
    cause = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
    return Outcome("crashed", ": ".join([f"the process ended with {cause}", *last_words]))
