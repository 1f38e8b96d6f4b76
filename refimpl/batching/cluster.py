"""Runs jobs on Dask distributed. Files go out and certificates come back in messages, so no disk is shared."""

import asyncio
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import distributed
from distributed.comm.addressing import get_address_host_port

from ..messages.errors import InputError, InputNote
from ..solving.certifying import Stop
from .isolation import Abandoned, run_isolated
from .jobs import FAILURES, Outcome, Settings

CONNECT_SECONDS = 10


class Cluster:
    """The workers of a Dask scheduler, as `Machines`. Their answers are checked here, at most `processes` at a time."""

    def __init__(self, client: Any, address: str, processes: int) -> None:
        self._client, self._address = client, address
        self._checking = threading.Semaphore(processes)
        self._threads: int | None = None
        self._next_count = 0.0

    def capacity(self) -> int:
        """Workers come and go. Each has a job in reserve, to work on while its last answer is checked here."""
        if time.monotonic() >= self._next_count:
            try:
                threads = sum(self._client.nthreads().values())
            except Exception:  # what Dask raises depends on how far its client has got with closing
                raise self._lost() from None
            if threads == 0 != self._threads:
                warnings.warn(f"the scheduler at {self._address} has no workers; waiting", InputNote, stacklevel=2)
            self._threads, self._next_count = threads, time.monotonic() + 2
        return 2 * (self._threads or 0) + 1

    def solve(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Have a worker solve the file, and check its certificate on this machine.

        The time, memory and versions in the outcome are the worker's. Raises `Abandoned` if the job is no longer
        wanted.
        """
        claimed = self._solve_there(settings, content, abandoned)
        if claimed.certificate is None and claimed.status in FAILURES:
            return Outcome(claimed.status, claimed.message, **_measurements(claimed))
        with self._checking:
            if abandoned():
                raise Abandoned
            confirmed = run_isolated(settings, content, abandoned, claimed)
        message = confirmed.message if confirmed.certificate else f"in checking a worker's answer: {confirmed.message}"
        return replace(confirmed, message=message, **_measurements(claimed))

    def _solve_there(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Dask gives the job of a lost worker to another. A fault of the cluster is no fault of the file's."""
        try:
            future = self._client.submit(solve_on_worker, (settings, content), pure=False)
            while not future.done() and not abandoned():
                time.sleep(0.05)
            if future.done():
                outcome: Outcome = future.result()
                return outcome
        except distributed.KilledWorker:
            return Outcome("crashed", "each worker that took this job was lost")
        except Exception as error:
            if isinstance(error, CancelledError) or self._client.status != "running":
                raise self._lost() from None
            raise InputError(
                f"the cluster at {self._address} cannot run a job: {error!r}; "
                "the scheduler and every worker need this version of refimpl"
            ) from None
        raise Abandoned

    def _lost(self) -> InputError:
        return InputError(f"lost the scheduler at {self._address}; the same command takes up the batch again")


@contextmanager
def connected(address: str, processes: int) -> Iterator[Cluster]:
    """The cluster of the Dask scheduler at this address, or an `InputError` if none answers there."""
    try:
        get_address_host_port(address)
    except (TypeError, ValueError):
        raise InputError(f"expected the scheduler's address, such as tcp://host:8786, not {address!r}") from None
    try:
        with ThreadPoolExecutor(1) as thread:  # the caller's may run an event loop already, as in a notebook
            thread.submit(asyncio.run, _greet(address)).result()
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        cause = str(error) or f"no answer in {CONNECT_SECONDS} s"
        raise InputError(f"no Dask scheduler can be reached at {address}: {cause}") from None
    with client:
        yield Cluster(client, address, processes)


async def _greet(address: str) -> None:
    """Dask's client would wait for ever if something else listens there."""
    dask: Any = distributed  # which has few annotations
    security = dask.Security().get_connection_args("client")
    async with asyncio.timeout(CONNECT_SECONDS), dask.rpc(address, connection_args=security) as scheduler:
        if (found := (await scheduler.identity())["type"]) != "Scheduler":
            raise ValueError(f"that is a {found}")


def solve_on_worker(request: tuple[Settings, bytes]) -> Outcome:
    """Dask does not interrupt a task that nobody waits for, so this one looks out for that itself."""
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    try:
        return run_isolated(*request, lambda: task.state == "cancelled" or worker.status.name in ("closing", "closed"))
    except Abandoned:
        raise distributed.Reschedule from None


def _measurements(outcome: Outcome) -> dict[str, Any]:
    return {"seconds": outcome.seconds, "peak_memory": outcome.peak_memory, "versions": outcome.versions}
