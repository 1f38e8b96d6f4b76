"""Writes a file whole or not at all."""

import os
import re
import signal
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...messages.errors import InputError
from .source import PathLike

ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]
DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
MOST_LINKS = 40


def require_writable(path: PathLike) -> None:
    """Fail now, rather than after a long search."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected a path to write to, not {path!r}")
    if (descriptor := _descriptor(path)) is not None:
        try:
            os.write(descriptor, b"")
        except OSError:
            raise _refusal(path, "it is not open for writing") from None
        return
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise _refusal(path, "it is a folder")
    if not os.path.isdir(target.parent):
        raise _refusal(path, "its folder does not exist")
    if not _is_stream(path) and not os.access(target.parent, os.W_OK):
        raise _refusal(path, "its folder is not writable")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise _refusal(path, "it is read-only")


def write_atomically(path: PathLike, content: bytes) -> None:
    """A link is followed, and a file that is replaced keeps its permissions.

    A pipe, a device or a path that stands for an open descriptor, such as /dev/stdout, is simply written to.
    """
    require_writable(path)
    try:
        if (descriptor := _descriptor(path)) is not None:
            _write_to(descriptor, content)
        elif _is_stream(path):
            with open(path, "ab") as stream:
                stream.write(content)
        else:
            with _uninterrupted():
                _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _refusal(path, error.strerror) from None


def _is_stream(path: PathLike) -> bool:
    """The descriptor of another process counts too. It cannot be shared, so what it leads to is added to."""
    return os.path.exists(path) and (not os.path.isfile(path) or _as_descriptor(path) is not None)


def _descriptor(path: PathLike) -> int | None:
    """The descriptor of this process that the path stands for, if it does."""
    named = _as_descriptor(path)
    is_own = named and named["process"] in (None, os.path.basename(os.path.realpath("/proc/self")))
    return int(named["number"]) if named and is_own else None


def _as_descriptor(path: PathLike) -> re.Match[str] | None:
    """Links are followed one at a time, since the last leads on from the descriptor to its file."""
    for _ in range(MOST_LINKS):
        folder, name = os.path.split(path)
        path = os.path.join(folder := os.path.realpath(folder), name)
        if (named := DESCRIPTOR.fullmatch(path)) or not os.path.islink(path):
            return named
        path = os.path.join(folder, os.readlink(path))
    return None


def _write_to(descriptor: int, content: bytes) -> None:
    """At its present position, and after all that has been printed."""
    for printed in (sys.stdout, sys.stderr):
        if printed is not None and not printed.closed:
            printed.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(content)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A signal that would end the process, and leave a draft behind, waits. Only the main thread can arrange that."""
    received: list[int] = []
    try:
        with ExitStack() as stack:
            for number in ENDINGS if threading.current_thread() is threading.main_thread() else []:
                if (handler := signal.getsignal(number)) is not None:
                    stack.callback(signal.signal, number, handler)
                    signal.signal(number, lambda which, _: received.append(which))
            yield
    finally:
        for number in received:
            signal.raise_signal(number)


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".refimpl-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _refusal(path: PathLike, cause: str | None) -> InputError:
    return InputError(f"{os.fspath(path)}: cannot be written: {cause}")
