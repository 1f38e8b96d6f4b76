"""The process of a job. Requests are on its standard input, and their outcomes go to its standard output."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from dataclasses import replace

import psutil

from ...formats.reading import Document
from ...messages.errors import CertificationError, InputError, InputNote, TooLarge
from ...messages.notes import notify
from ...messages.phrases import listed
from ...resources.borrowing import long_numbers
from ...resources.memory import is_lack_of_memory
from ..solve.certifying import Run, Stop
from ..solve.solve import solved
from .checkpoints import Checkpoints
from .jobs import Outcome, Request

PR_SET_PDEATHSIG = 1
SHARE_OF_MEMORY = 0.85


def main() -> None:
    """Do the requests that are pickled on standard input. Each outcome is pickled with whether it is the final one.

    The one argument is the id of the parent process, which this one does not outlive.
    """
    _end_with(int(sys.argv[1]))
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # so that nothing a library prints gets into the outcome

        def hand_on(outcome: Outcome, is_final: bool = False) -> None:
            pickle.dump((outcome, is_final), output)
            output.flush()

        with open(0, "rb", closefd=False) as requests:
            while requests.peek(1):  # one at a time, so that none is charged with the memory of later ones
                hand_on(_outcome(pickle.load(requests), hand_on), is_final=True)


def _end_with(parent: int) -> None:
    """Linux does this even if a solver never returns to Python. Elsewhere a thread has to."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch(process: psutil.Process) -> None:
        process.wait()
        os._exit(1)

    threading.Thread(target=watch, args=[psutil.Process(parent)], daemon=True).start()


@long_numbers
def _outcome(request: Request, hand_on: Callable[[Outcome], None]) -> Outcome:
    """Solve the file, or take the step that is given instead. `hand_on` gets the bounds so far."""
    settings, content, step = request
    deadline = time.monotonic() + settings.timeout
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputNote) as caught:
            given = Document.open(content, settings.reading).hypergraph_to_solve()
            if step:
                outcome = step(given, settings.task)
                return replace(outcome, message=outcome.message or _message(None, caught))

            def with_notes(outcome: Outcome) -> None:
                hand_on(replace(outcome, message=_message(None, caught)))

            run = Run(given.hypergraph, settings.task.kind, deadline, None, _near(settings.memory))
            run.watcher = Checkpoints(settings.task.question, with_notes, run.upper, run.lower)
            found = solved(given, settings.task, run)
    except InputError as error:
        return Outcome("memory" if isinstance(error, TooLarge) else "unreadable", _plain(error))
    except CertificationError as error:
        return Outcome("bug", str(error))
    except Exception as error:
        if is_lack_of_memory(error):
            return Outcome("memory", "the machine ran out of memory")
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
            notify(f"the search ended early, near the limit of {memory} MiB")
            return True
        next_look = time.monotonic() + 0.05
        return False

    return stop


def _plain(remark: Exception | str) -> str:
    """Without the name that nameless content gets, since the row has the real one."""
    return str(remark).removeprefix("the input").lstrip(",: ")


if __name__ == "__main__":
    main()
