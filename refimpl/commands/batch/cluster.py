"""Runs jobs on Dask distributed. Files go out and certificates come back in messages, so no disk is shared."""

import asyncio
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import dask.config
import distributed
from distributed.comm.addressing import get_address_host_port

from ...messages.errors import InputError
from ...messages.notes import notify
from ..solve.certifying import Stop
from .confirming import confirmed
from .isolation import Abandoned, run_isolated
from .jobs import FAILURES, Outcome, Settings, Step

CONNECT_SECONDS = 10
COUNT_SECONDS = 2
CLOSE_SECONDS = 2
SILENT_SECONDS = 30
"""A scheduler that leaves a question open for so long is lost, even if its connection stands."""

Answer = TypeVar("Answer")


class Cluster:
    """The workers of a Dask scheduler, as `Machines`. Their answers are checked here, at most `processes` at a time."""

    def __init__(self, client: Any, address: str, processes: int) -> None:
        self._client, self._address = client, address
        self._checking = threading.Semaphore(processes)
        self._threads: int | None = None
        self._counting: Future[dict[str, int]] | None = None
        self._asked = -math.inf

    def capacity(self) -> int:
        """Workers come and go. Each has a job in reserve, to work on while its last answer is checked here.

        Counting them also shows that the scheduler still answers. This never waits for it.
        """
        waited = time.monotonic() - self._asked
        if self._counting is None:
            if waited >= COUNT_SECONDS:
                self._counting, self._asked = _in_background(self._client.nthreads), time.monotonic()
        elif self._counting.done():
            self._take_count(self._counting)
        elif waited > SILENT_SECONDS:
            raise self._lost(f", which has not answered for {SILENT_SECONDS} s")
        return 2 * (self._threads or 0) + 1

    def solve(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Have a worker solve the file, and check its certificate on this machine.

        The time, memory and versions in the outcome are the worker's. Raises `Abandoned` if the job is no longer
        wanted.
        """
        claimed = self._solve_there(settings, content, abandoned)
        if claimed.certificate is None and claimed.status in FAILURES:
            return Outcome(claimed.status, claimed.message, **_measurements(claimed))
        checked = self.take(settings, content, abandoned, partial(confirmed, claimed))
        message = checked.message if checked.certificate else f"in checking a worker's answer: {checked.message}"
        return replace(checked, message=message, **_measurements(claimed))

    def take(self, settings: Settings, content: bytes, abandoned: Stop, step: Step) -> Outcome:
        """Take the step on this machine, as soon as one of its processes is free."""
        with self._checking:
            if abandoned():
                raise Abandoned
            return run_isolated(settings, content, abandoned, step)

    def _take_count(self, count: Future[dict[str, int]]) -> None:
        if count.exception():  # which one depends on how far Dask's client has got with closing
            raise self._lost()
        if (threads := sum(count.result().values())) == 0 != self._threads:
            notify(f"the scheduler at {self._address} has no workers; waiting")
        self._threads, self._counting = threads, None

    def _solve_there(self, settings: Settings, content: bytes, abandoned: Stop) -> Outcome:
        """Dask gives the job of a lost worker to another. A fault of the cluster is no fault of the file's."""
        try:
            future = self._client.submit(solve_on_worker, (settings, content), pure=False)
            if _await(future, abandoned) and _await(fetching := _in_background(future.result), abandoned):
                outcome: Outcome = fetching.result()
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

    def _lost(self, how: str = "") -> InputError:
        return InputError(f"lost the scheduler at {self._address}{how}; the same command takes up the batch again")


@contextmanager
def connected(address: str, processes: int) -> Iterator[Cluster]:
    """The cluster of the Dask scheduler at this address, or an `InputError` if none answers there."""
    try:
        get_address_host_port(address)
    except (TypeError, ValueError):
        raise InputError(f"expected the scheduler's address, such as tcp://host:8786, not {address!r}") from None
    try:
        client = _in_background(lambda: _client_of(address)).result(2 * CONNECT_SECONDS + 1)
    except Exception as error:
        cause = str(error) or f"no answer in {CONNECT_SECONDS} s"
        raise InputError(f"no Dask scheduler can be reached at {address}: {cause}") from None
    try:
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 PB"}):  # files travel in graphs
            yield Cluster(client, address, processes)
    finally:
        wait([_in_background(client.close)], CLOSE_SECONDS)


def _in_background(call: Callable[[], Answer]) -> Future[Answer]:
    """Dask waits for ever on a frozen scheduler. So it does that in a thread for which not even Python's exit waits."""
    future: Future[Answer] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _await(future: Any, abandoned: Stop) -> bool:
    """Whether the future, Dask's or Python's, is done before the job is abandoned."""
    while not future.done():
        if abandoned():
            return False
        time.sleep(0.05)
    return True


def _client_of(address: str) -> Any:
    asyncio.run(_greet(address))
    return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]


async def _greet(address: str) -> None:
    """Dask's client would wait for ever if something else listens there."""
    untyped: Any = distributed  # which has few annotations
    security = untyped.Security().get_connection_args("client")
    async with asyncio.timeout(CONNECT_SECONDS), untyped.rpc(address, connection_args=security) as scheduler:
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
