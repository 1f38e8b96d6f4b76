"""Keeps this machine, or a cluster, supplied with jobs."""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Protocol, TypeVar

from ...messages.errors import InputError
from ..solve.certifying import Stop
from .instances import content_of
from .isolation import run_isolated, versions
from .jobs import Job, Outcome, Settings, Step, digest
from .joining import best_of

MOST_AT_ONCE = 2000

Item = TypeVar("Item")
Result = TypeVar("Result")


class Machines(Protocol):
    """Where the jobs of a batch are solved: on this machine or on a cluster."""

    def capacity(self) -> int:
        """How many jobs to have under way."""

    def solve(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Called from many threads. A certificate in the outcome has passed the checker on this machine."""

    def take(self, settings: Settings, content: bytes, abandoned: Stop, step: Step) -> Outcome:
        """Take the step on this machine, in a process of its own. Called from many threads too."""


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

    def take(self, settings: Settings, content: bytes, abandoned: Stop, step: Step) -> Outcome:
        """Take the step in a new process, under the same limits."""
        return run_isolated(settings, content, abandoned, step)


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def machines_for(scheduler: str | None, processes: int) -> Iterator[Machines]:
    """The cluster of the scheduler at this address or, without one, this machine.

    `processes` is how many may solve or check here at once.
    """
    if scheduler is None:
        yield ThisMachine(processes)
        return
    try:
        from .cluster import connected
    except ImportError:
        raise InputError("--scheduler needs Dask: in a clone of refimpl, run pip install '.[cluster]'") from None
    with connected(scheduler, processes) as cluster:
        yield cluster


def job_for(folder: Path, name: str, settings: Settings) -> Job:
    """The job for a file of the folder, with the digest of its present content if that can be read."""
    with suppress(InputError):
        return Job(name, digest(content_of(folder / name)), settings)
    return Job(name, None, settings)


def run_jobs(
    folder: Path,
    jobs: Iterable[Job],
    machines: Machines,
    earlier: Callable[[Job], Sequence[Outcome]],
    record: Callable[[Job, Outcome], None],
    stop: Stop,
) -> None:
    """Solve each job, and `record` the best of its outcome and the `earlier` ones."""

    def attempt(job: Job, abandoned: Stop) -> tuple[Job, Outcome]:
        """The file may have changed since the batch began, so the job is renewed from the bytes that are solved."""
        try:
            content = content_of(folder / job.name)
        except InputError as error:
            return replace(job, sha256=None), Outcome("unreadable", str(error), versions=versions())
        job, fresh = replace(job, sha256=digest(content)), machines.solve(job.settings, content, abandoned)
        untimed = replace(job.settings, timeout=math.inf)  # an earlier half may have had longer for its check
        return job, best_of(fresh, earlier(job), partial(machines.take, untimed, content, abandoned))

    def finish(result: tuple[Job, Outcome]) -> None:
        job, outcome = result
        has_failed = not outcome.certificate or outcome.rerun_failure
        if not (has_failed and stop()):  # a signal that stops us may be what made it fail
            record(job, outcome)

    in_parallel(jobs, attempt, finish, machines.capacity, stop)


def in_parallel(
    items: Iterable[Item],
    work: Callable[[Item, Stop], Result],
    finish: Callable[[Result], None],
    capacity: Callable[[], int],
    stop: Stop,
) -> None:
    """`finish` is called in the caller's thread. However this ends, `work` is told so, and none is left running."""
    waiting, ended = deque(items), threading.Event()
    running: set[Future[Result]] = set()
    with ThreadPoolExecutor(MOST_AT_ONCE) as threads:
        try:
            while (waiting or running) and not stop():
                for _ in range(min(len(waiting), capacity() - len(running))):
                    running.add(threads.submit(work, waiting.popleft(), ended.is_set))
                done, running = wait(running, 0.1, FIRST_COMPLETED)
                for future in sorted(done, key=lambda future: future.exception() is not None):
                    finish(future.result())
        finally:
            ended.set()
