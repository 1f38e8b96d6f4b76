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
from dataclasses import asdict, replace

import psutil

from ...formats.reading import Document
from ...messages.errors import CertificationError, InputError, InputNote, TooLarge
from ...messages.phrases import listed
from ..solve.certifying import Stop
from ..solve.solve import solve
from .jobs import Outcome, Settings, Step

PR_SET_PDEATHSIG = 1
SHARE_OF_MEMORY = 0.85


def main() -> None:
    """Do the job that is pickled on standard input, and pickle its outcome to standard output.

    The one argument is the id of the parent process, which this one does not outlive.
    """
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


def _outcome(settings: Settings, content: bytes, step: Step | None) -> Outcome:
    """Solve the file, or take the step that is given instead."""
    deadline = time.monotonic() + settings.timeout
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputNote) as caught:
            given = Document.open(content, settings.reading).hypergraph_to_solve()
            if step:
                outcome = step(given, settings.task)
                return replace(outcome, message=outcome.message or _message(None, caught))
            time_left = max(0, deadline - time.monotonic())
            found = solve(given, **asdict(settings.task), timeout=time_left, stop=_near(settings.memory))
    except InputError as error:
        return Outcome("memory" if isinstance(error, TooLarge) else "unreadable", _plain(error))
    except MemoryError:
        return Outcome("memory", "the machine ran out of memory")
    except CertificationError as error:
        return Outcome("bug", str(error))
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return Outcome("bug", f"{error!r} in {os.path.basename(place.filename)}, line {place.lineno}")
    message = _message(found.guarantee, caught)
    return Outcome(found.status, message, found.lower, found.upper, found.certified, found.certificate)


def _message(guarantee: str | None, caught: list[warnings.WarningMessage] | None) -> str:
    notes = [_plain(note.message) for note in caught or () if issubclass(note.category, InputNote)]
    return listed(list(dict.fromkeys(filter(None, [guarantee, *notes]))), 6)


def _near(memory: float) -> Stop:
    """Ends the search with its bounds so far, before the process would be killed for its memory."""
    process, next_look = psutil.Process(), 0.0

    def stop() -> bool:
        nonlocal next_look
        if time.monotonic() < next_look:
            return False
        if process.memory_info().rss > SHARE_OF_MEMORY * memory * 2**20:
            warnings.warn(f"the search ended early, near the limit of {memory} MiB", InputNote, stacklevel=1)
            return True
        next_look = time.monotonic() + 0.05
        return False

    return stop


def _plain(remark: Exception | str) -> str:
    """Without the name that nameless content gets, since the row has the real one."""
    return str(remark).removeprefix("the input").lstrip(",: ")


if __name__ == "__main__":
    main()
