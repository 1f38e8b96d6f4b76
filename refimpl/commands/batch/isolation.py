"""Runs one job in a process of its own, under limits on time and memory."""

import os
import pickle
import platform
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib import metadata
from tempfile import TemporaryFile
from typing import IO

from ...messages.errors import InputError
from ..processes import ProcessTree
from .jobs import Outcome, Settings, Step

COMMAND = [sys.executable, "-P", "-m", "refimpl.commands.batch.child"]
GRACE = 10.0
"""The search keeps its own timeout. A process is killed only when it overruns that by a quarter and these seconds."""


class Abandoned(Exception):
    """The batch has ended, and no longer wants this job."""


def run_isolated(
    settings: Settings, content: bytes, abandoned: Callable[[], bool], step: Step | None = None
) -> Outcome:
    """The streams are files without names, so that none can fill up and block, and a kill leaves none behind."""
    environment = {**os.environ, **settings.environment}
    environment |= {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    try:
        with TemporaryFile() as request, TemporaryFile() as answer, TemporaryFile() as log:
            pickle.dump((settings, content, step), request)
            request.seek(0)
            start, command = time.monotonic(), [*COMMAND, str(os.getpid())]
            with ProcessTree(command, request, answer, log, environment) as tree:
                failure, peak = _watch(tree, settings, abandoned)
            outcome = failure or _outcome(tree.root.returncode, answer, log)
    except OSError as error:
        raise InputError(f"a job cannot be started on {platform.node()}: {error}") from None
    return replace(outcome, seconds=round(time.monotonic() - start, 3), peak_memory=peak, versions=versions())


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


def _outcome(code: int, answer: IO[bytes], log: IO[bytes]) -> Outcome:
    answer.seek(0)
    if code == 0 and (pickled := answer.read()):
        outcome: Outcome = pickle.loads(pickled)
        return outcome
    log.seek(max(0, log.seek(0, os.SEEK_END) - 300))
    last_words = log.read().decode(errors="replace").strip().splitlines()[-1:]
    cause = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
    return Outcome("crashed", ": ".join([f"the process ended with {cause}", *last_words]))
