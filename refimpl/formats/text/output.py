"""Writes a file whole or not at all."""

import os
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...messages.errors import InputError
from .source import PathLike

ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]


def require_writable(path: PathLike) -> None:
    """Fail now, rather than after a long search."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected a path to write to, not {path!r}")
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
    """A link is followed, and a file that is replaced keeps its permissions. A pipe or device is simply written to."""
    require_writable(path)
    try:
        if _is_stream(path):
            Path(path).write_bytes(content)
        else:
            with _uninterrupted():
                _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _refusal(path, error.strerror) from None


def _is_stream(path: PathLike) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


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
