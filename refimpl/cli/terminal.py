"""The two output streams, the progress line and Ctrl-C."""

import io
import os
import shutil
import signal
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import wraps
from typing import NoReturn, ParamSpec, TextIO

import click

from .. import CertificationError, InputError, InputNote, InputWarning, TooLarge
from ..messages.phrases import printable
from ..resources.borrowing import long_numbers
from ..resources.memory import is_lack_of_memory

Arguments = ParamSpec("Arguments")
ROWS_OF_A_PROMPT = 3
REMARKS = "refimpl.remarks"
SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def show(lines: Iterable[str]) -> None:
    """Write lines to standard output, with escapes for what a terminal cannot show or would obey."""
    _write(sys.stdout, lines)


def show_answer(lines: Iterable[str]) -> None:
    """As `show`, where the first line is the answer. If the others push it off the screen, it comes again last."""
    lines = list(lines)
    show(lines)
    if len(lines) > 1 and sys.stdout and sys.stdout.isatty():
        from rich.cells import cell_len

        columns, rows = shutil.get_terminal_size()
        if sum(cell_len(printable(line)) // columns + 1 for line in lines) > rows - ROWS_OF_A_PROMPT:
            show(["", lines[0]])


def show_file(text: str) -> None:
    """Into a file or a pipe it goes as UTF-8, whatever the locale is."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    show(text.splitlines())


def tell(message: str) -> None:
    """Write one line to standard error, escaped as in `show`."""
    _write(sys.stderr, [message])


def _write(stream: TextIO | None, lines: Iterable[str]) -> None:
    """Characters that would control the terminal, or that it cannot show, are escaped. A closed pipe is no fault."""
    if stream is None:
        return
    text = "".join(printable(line) + "\n" for line in lines)
    try:
        stream.write(text.encode(stream.encoding, "backslashreplace").decode(stream.encoding))
        stream.flush()
    except OSError as error:
        _give_up(stream)
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output cannot be written: {error.strerror}") from None


def _give_up(stream: TextIO) -> None:
    """Or else Python would fail on it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def guarded(command: Callable[Arguments, NoReturn]) -> Callable[Arguments, None]:
    """Turn warnings into notes, and exceptions into exit codes. No crash may pass for the answer "no"."""

    @wraps(command)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> None:
        told: dict[str, dict[str, None]] = {"warning": {}, "note": {}}
        click.get_current_context().meta[REMARKS] = told

        def tell_once(message: Warning | str, *_: object, **__: object) -> None:
            sort = "warning" if isinstance(message, InputWarning) else "note"
            if str(message) not in told[sort]:
                told[sort][str(message)] = None
                tell(f"{sort}: {message}")

        with warnings.catch_warnings():
            warnings.simplefilter("always", InputNote)
            warnings.showwarning = tell_once
            try:
                with long_numbers:
                    command(*arguments, **options)
            except click.ClickException:
                raise
            except TooLarge as error:
                _leave(3, f"refused: {error}")
            except InputError as error:
                _leave(2, f"error: {error}", *getattr(error, "__notes__", ()))
            except KeyboardInterrupt:
                _leave(3, "undecided: interrupted")
            except Exception as error:
                if is_lack_of_memory(error):
                    _leave(3, "undecided: out of memory")
                if not isinstance(error, CertificationError):
                    traceback.print_exc()
                _leave(4, f"bug: {error}. This is a fault in refimpl; please report it with the input and the command.")

    return run


@contextmanager
def before_the_command() -> Iterator[None]:
    """For the parsing of arguments and the help, where click would give exit code 1 or a traceback."""
    try:
        yield
    except KeyboardInterrupt:
        _leave(3, "undecided: interrupted")
    except OSError as error:
        if is_lack_of_memory(error):
            _leave(3, "undecided: out of memory")
        _give_up(sys.stdout)
        if isinstance(error, BrokenPipeError):
            _leave(0)
        _leave(2, f"error: standard output cannot be written: {error.strerror}")


def remarks() -> dict[str, list[str]]:
    """The `warnings` and `notes` that this command has given so far, as fields for its JSON."""
    return {f"{sort}s": list(messages) for sort, messages in click.get_current_context().meta[REMARKS].items()}


def _leave(code: int, *lines: str) -> NoReturn:
    _write(sys.stderr, lines)
    sys.exit(code)


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """The `stop` of a long job. A first Ctrl-C, SIGTERM or SIGHUP ends it in good order, and a second one at once."""
    interrupted = False

    def interrupt(received: int, _: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(received, signal.default_int_handler)

    with ExitStack() as stack:
        for number in SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                stack.callback(signal.signal, number, signal.signal(number, interrupt))
        yield lambda: interrupted
    if interrupted:
        tell("note: interrupted; this is the result so far")


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A line that only a terminal shows, and only while the job runs."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stderr=False) as line:
        task = line.add_task("searching", total=None)
        yield lambda text: line.update(task, description=printable(text))


@contextmanager
def progress_bar(tally: Callable[[], str] = str) -> Iterator[Callable[[int, int], None]]:
    """Takes how much is done, and of how much. Only a terminal shows it, from the first call until the job ends.

    The text that `tally` gives stands under the bar.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    from rich.console import Console, Group
    from rich.live import Live
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn
    from rich.text import Text

    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "so far,", TimeRemainingColumn(), "to go"
    bar = Progress(*columns, console=(console := Console(stderr=True)), speed_estimate_period=3600)
    screen = Live(console=console, transient=True, redirect_stderr=False, refresh_per_second=10)

    def update(done: int, total: int) -> None:
        if not bar.task_ids:
            bar.add_task("", completed=done, total=total)
        bar.update(bar.task_ids[0], completed=done)
        screen.update(Group(bar, Text(tally())))
        screen.start(refresh=True)

    try:
        yield update
    finally:
        screen.stop()


@contextmanager
def watching(
    searching: bool = True,
) -> Iterator[tuple[Callable[[Fraction, Fraction], None] | None, Callable[[], bool] | None]]:
    """The `progress` and `stop` of a search."""
    if not searching:
        yield None, None
        return
    with interruptible() as stop, status_line() as update:
        yield (lambda lower, upper: update(f"{lower} <= width <= {upper} (uncertified so far)")), stop
