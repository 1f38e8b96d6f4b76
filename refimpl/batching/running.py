"""Keeps this machine, or a cluster, supplied with jobs."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol

from ..messages.errors import InputError
from ..solving.certifying import Stop
from .instances import content_of
from .isolation import run_isolated, versions
from .jobs import Job, Outcome, Settings, digest

MOST_AT_ONCE = 2000


class Machines(Protocol):
    """Where the jobs of a batch are solved: on this machine or on a cluster."""

    def capacity(self) -> int:
        """How many jobs to have under way."""

    def solve(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Called from many threads. A certificate in the outcome has passed the checker on this machine."""


@dataclass(frozen=True)
class ThisMachine:
    """Solves jobs here, each in a process of its own."""

    processes: int

    def capacity(self) -> int:
        """One job for each of the processes that may run at once."""
        return self.processes

    def solve(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Solve the file in a new process, under the limits on time and memory, and wait for its outcome."""
        return run_isolated(settings, content, abandoned)


@contextmanager
def machines_for(scheduler: str | None, processes: int | None) -> Iterator[Machines]:
    """The cluster of the scheduler at this address or, without one, this machine.

    `processes` is how many may solve or check here at once, by default one for each core.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if scheduler is None:
        yield ThisMachine(processes or cores)
        return
    try:
        from .cluster import connected
    except ImportError:
        raise InputError("--scheduler needs Dask: in a clone of refimpl, run pip install '.[cluster]'") from None
    with connected(scheduler, processes or cores) as cluster:
        yield cluster


def job_for(folder: Path, name: str, settings: Settings) -> Job:
    """The job for a file of the folder, with the digest of its present content if that can be read."""
    with suppress(InputError):
        return Job(name, digest(content_of(folder / name)), settings)
    return Job(name, None, settings)


def run_jobs(
    folder: Path, jobs: Iterable[Job], machines: Machines, record: Callable[[Job, Outcome], None], stop: Stop
) -> None:
    """`record` is called in the caller's thread. However this ends, no job is left running."""
    waiting, ended = deque(jobs), threading.Event()
    running: set[Future[tuple[Job, Outcome]]] = set()

    def attempt(job: Job) -> tuple[Job, Outcome]:
        """The file may have changed since the batch began, so the job is renewed from the bytes that are solved."""
        try:
            content = content_of(folder / job.name)
        except InputError as error:
            return replace(job, sha256=None), Outcome("unreadable", str(error), versions=versions())
        return replace(job, sha256=digest(content)), machines.solve(job.settings, content, ended.is_set)

    with ThreadPoolExecutor(MOST_AT_ONCE) as threads:
        try:
            while (waiting or running) and not stop():
                for _ in range(min(len(waiting), machines.capacity() - len(running))):
                    running.add(threads.submit(attempt, waiting.popleft()))
                done, running = wait(running, 0.1, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    job, outcome = future.result()
                    if outcome.certificate or not stop():  # a signal that stops us may be what made it fail
                        record(job, outcome)
        finally:
            ended.set()
