"""Replacing a file in one step, so that a crash or a full disk leaves the earlier one whole."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rulec.errors import InputError, StorageError
from rulec.files.text import StrPath


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` when the block ends without an error. It keeps the old mode."""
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
                if target.exists():
                    shutil.copymode(target, draft)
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


def check_writable(path: StrPath, inputs: Iterable[object] = (), *, kind: str | None = None) -> None:
    """The guard for every output. Call it before a long job, so that the job does not fail at its end.

    The file must be possible to write, and must be none of `inputs`, of which only the paths count. If it exists, it
    must be empty or of `kind`, which is one of the names in kinds.py.
    """
    target = Path(path).absolute()
    if target.is_dir() or os.path.basename(path) in ("", ".", ".."):  # noqa: PTH119 (pathlib drops a final slash)
        raise StorageError("cannot write the file: it is a folder", "Give the name of a file in it", path)
    if target.exists() and not target.is_file():
        return
    if any(_is_same_file(target, source) for source in inputs if isinstance(source, str | os.PathLike)):
        raise InputError("the output would replace one of its own inputs", "Choose another path", path)
    folder = next(parent for parent in Path(os.path.realpath(target)).parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise _unwritable(path, f"{folder} is not a writable folder")
    if kind and target.is_file():
        from rulec.files.kinds import check_kind

        check_kind(Path(path), kind)


def _is_same_file(target: Path, source: StrPath) -> bool:
    try:
        return os.path.samestat(target.stat(), os.fstat(0) if source == "-" else Path(source).stat())
    except OSError:  # Neither may exist yet, as when two outputs are given one name.
        return source != "-" and os.path.realpath(source) == os.path.realpath(target)


def _unwritable(path: StrPath, reason: str) -> StorageError:
    return StorageError(f"cannot write the file: {reason}", "Free some space or choose another path", path)
