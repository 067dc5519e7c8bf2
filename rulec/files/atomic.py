"""Replacing a file in one step, so that a crash or a full disk leaves the earlier one whole."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rulec.errors import InputError, StorageError
from rulec.files.text import StrPath


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` when the block ends without an error."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe must be written to, never renamed over. A folder fails here.
            with target.open("wb") as stream:
                yield stream
            return
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:60]}.{os.urandom(4).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(path, error.strerror or str(error)) from error


def write_text(path: StrPath, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode(errors="replace"))


def check_writable(path: StrPath, inputs: Iterable[object] = ()) -> None:
    """Fail before a long job, not after it, if its result could not be saved or would replace one of `inputs`."""
    target = Path(path).absolute()
    for source in inputs if target.is_file() else ():
        if isinstance(source, str | os.PathLike) and Path(source).is_file() and target.samefile(source):
            raise InputError("the output would replace one of its own inputs", "Choose another path", path)
    if target.is_dir():
        raise _unwritable(path, "it is a folder")
    if target.exists() and not target.is_file():
        return
    folder = next(parent for parent in target.parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise _unwritable(path, f"{folder} is not a writable folder")


def _unwritable(path: StrPath, reason: str) -> StorageError:
    return StorageError(f"cannot write the file: {reason}", "Free some space or choose another path", path)
