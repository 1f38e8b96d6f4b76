"""Writes a file whole or not at all."""

import os
import shutil
from pathlib import Path

from ..model.errors import InputError
from .source import PathLike


def require_writable(path: PathLike) -> None:
    """Fail now, rather than after a long search."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path to write to, not {path!r}")
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise _refusal(path, "it is a folder")
    if not os.path.isdir(target.parent):
        raise _refusal(path, "its folder does not exist")
    if not _is_stream(path) and not os.access(target.parent, os.W_OK):
        raise _refusal(path, "its folder is not writable")


def write_atomically(path: PathLike, content: bytes) -> None:
    """A link is followed, and a file that is replaced keeps its permissions. A pipe or device is simply written to."""
    require_writable(path)
    try:
        if _is_stream(path):
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _refusal(path, error.strerror) from None


def _is_stream(path: PathLike) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".refimpl-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _refusal(path: PathLike, cause: str | None) -> InputError:
    return InputError(f"{os.fspath(path)}: cannot be written: {cause}")
