"""The process of one job. A request is on its standard input, and the outcome goes to its standard output."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from dataclasses import asdict

import psutil

from ..arguments import PRACTICAL_METHODS
from ..formats import read_hypergraph
from ..model.errors import CertificationError, InputError, InputNote, TooLarge
from ..model.hypergraph import Edges
from ..model.phrases import listed
from ..model.task import Task
from ..solving import solve
from .jobs import Outcome, Settings

PR_SET_PDEATHSIG = 1


def main() -> None:
    _end_with(int(sys.argv[1]))
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # so that nothing a library prints gets into the outcome
        pickle.dump(_outcome(*pickle.load(sys.stdin.buffer)), output)


def _end_with(parent: int) -> None:
    """Linux does this even if a solver never returns to Python. Elsewhere a thread has to."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch(process: psutil.Process) -> None:
        process.wait()
        os._exit(1)

    threading.Thread(target=watch, args=[psutil.Process(parent)], daemon=True).start()


def _outcome(settings: Settings, content: bytes, claimed: Outcome | None) -> Outcome:
    """Solve the file or, if another machine claims to have done so, confirm that."""
    deadline = time.monotonic() + settings.timeout
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputNote) as caught:
            edges = read_hypergraph(
                content,
                format=settings.format,
                encoding=settings.encoding,
                strict=settings.strict,
                schema=settings.schema,
            )
            if claimed:
                return _confirmed(claimed, edges, settings.task)
            found = solve(edges, **asdict(settings.task), timeout=max(0, deadline - time.monotonic()))
    except InputError as error:
        return Outcome("memory" if isinstance(error, TooLarge) else "unreadable", _plain(error))
    except MemoryError:
        return Outcome("memory", "the machine ran out of memory")
    except CertificationError as error:
        return Outcome("bug", str(error))
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return Outcome("bug", f"{error!r} in {os.path.basename(place.filename)}, line {place.lineno}")
    notes = [_plain(note.message) for note in caught or () if issubclass(note.category, InputNote)]
    message = listed(list(dict.fromkeys(filter(None, [found.guarantee, *notes]))), 6)
    return Outcome(found.status, message, found.lower, found.upper, found.certified, found.certificate)


def _confirmed(claimed: Outcome, edges: Edges, task: Task) -> Outcome:
    from ..checking import check

    try:
        report = check(claimed.certificate or b"", edges)
    except InputError as error:
        raise CertificationError(f"the checker cannot read the worker's certificate: {_plain(error)}") from None
    if not report.valid:
        raise CertificationError(f"the checker refused the worker's certificate: {report.violations[0]}")
    lower, upper = report.lower, report.upper
    if lower is None or upper is None or (report.kind, lower, upper) != (task.kind, claimed.lower, claimed.upper):
        raise CertificationError("the worker's certificate proves something other than it was meant to")
    most = task.width if task.max_width is None else task.max_width
    follows = {
        "optimal": lower == upper,
        "yes": most is not None and upper <= most,
        "no": most is not None and lower > most,
        "bounds": True,
        "approximate": True,
        "unknown": True,
    }
    if (claimed.certified or task.method in PRACTICAL_METHODS) and not follows.get(claimed.status):
        raise CertificationError(f"the worker's status {claimed.status!r} does not follow from its certificate")
    return claimed


def _plain(remark: Exception | str) -> str:
    """Without the name that nameless content gets, since the row has the real one."""
    return str(remark).removeprefix("the input").lstrip(",: ")


if __name__ == "__main__":
    main()
