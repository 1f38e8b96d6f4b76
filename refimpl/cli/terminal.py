"""The two output streams, the progress line and Ctrl-C."""

import os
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

from .. import CertificationError, InputError, InputNote, TooLarge

Arguments = ParamSpec("Arguments")


def show(lines: Iterable[str]) -> None:
    _write(sys.stdout, lines)


def tell(message: str) -> None:
    _write(sys.stderr, [message])


def _write(stream: TextIO | None, lines: Iterable[str]) -> None:
    """Characters that would control the terminal, or that it cannot show, are escaped. A closed pipe is no fault."""
    if stream is None:
        return
    text = "".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) + "\n" for line in lines)
    try:
        stream.write(text.encode(stream.encoding, "backslashreplace").decode(stream.encoding))
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python would fail again as it exits
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output cannot be written: {error.strerror}") from None


def guarded(command: Callable[Arguments, NoReturn]) -> Callable[Arguments, None]:
    """Turn warnings into notes, and exceptions into exit codes. No crash may pass for the answer "no"."""

    @wraps(command)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputNote)
            warnings.showwarning = lambda message, *_, **__: tell(f"note: {message}")
            try:
                command(*arguments, **options)
            except click.ClickException:
                raise
            except TooLarge as error:
                _leave(3, f"refused: {error}")
            except InputError as error:
                _leave(2, f"error: {error}")
            except KeyboardInterrupt:
                _leave(3, "undecided: interrupted")
            except MemoryError:
                _leave(3, "undecided: out of memory")
            except Exception as error:
                if not isinstance(error, CertificationError):
                    traceback.print_exc()
                _leave(4, f"bug: {error}. This is a fault in refimpl; please report it with the input and the command.")

    return run


def _leave(code: int, message: str) -> NoReturn:
    tell(message)
    sys.exit(code)


@contextmanager
def watching(
    searching: bool = True,
) -> Iterator[tuple[Callable[[Fraction, Fraction], None] | None, Callable[[], bool]]]:
    """The `progress` and `stop` of a search. A first Ctrl-C ends it in good order, and a second one at once."""
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    with ExitStack() as stack:
        if searching:
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        progress = stack.enter_context(_progress_line()) if searching and sys.stderr and sys.stderr.isatty() else None
        yield progress, lambda: interrupted
    if interrupted:
        tell("note: interrupted; these are the best bounds so far")


@contextmanager
def _progress_line() -> Iterator[Callable[[Fraction, Fraction], None]]:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TimeElapsedColumn(), "{task.description}"
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stderr=False) as line:
        task = line.add_task("searching", total=None)
        yield lambda lower, upper: line.update(task, description=f"{lower} <= width <= {upper} (uncertified so far)")
