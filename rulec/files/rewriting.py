"""Saving changes to users' own files. Each stays the same file in all but its content, and all change or none does."""

from __future__ import annotations

import os
import shutil
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from rulec.errors import InputError, StorageError
from rulec.files.text import StrPath


class FileChange(NamedTuple):
    path: StrPath
    old: bytes
    new: bytes


def rewrite_files(changes: Sequence[FileChange]) -> None:
    """Whatever takes room on the disk is written before any file is touched.

    A file is replaced in one step by a twin, if one can be made. A file with hard links cannot have one, and nor can
    another user's. It is overwritten, and a backup lasts until that is done.
    """
    with ExitStack() as temporary, ExitStack() as undoing:
        twins = []
        for each in changes:
            with _reporting(each.path):
                _check(each)
                twins.append(_twin(each, temporary) or temporary.enter_context(_backed_up(each)))
        for each, twin in zip(changes, twins, strict=True):
            with _reporting(each.path):
                _check(each)
                undoing.callback(_restore, each)
                if twin:
                    twin.replace(Path(each.path).resolve())
                else:
                    _overwrite(each.path, each.new)
        undoing.pop_all()


def changed_meanwhile(path: StrPath) -> InputError:
    return InputError("the file changed while it was being checked", "Run it again, with --encoding if need be", path)


def _check(change: FileChange) -> None:
    path = Path(change.path)
    if path.read_bytes() != change.old:
        raise changed_meanwhile(change.path)
    if not os.access(path, os.W_OK):
        raise StorageError("the file is read-only, so no file was changed", "Make it writable, or leave it out", path)


def _twin(change: FileChange, temporary: ExitStack) -> Path | None:
    """A file beside it that differs only in having the new content."""
    target = Path(change.path).resolve()
    if not hasattr(os, "listxattr"):  # Only on Linux can Python see that a twin lacks nothing.
        return None
    with suppress(PermissionError):
        twin = _new_file(target, target.parent, ".tmp")
        temporary.callback(twin.unlink, missing_ok=True)
        _overwrite(twin, change.new)
        with suppress(OSError):  # The comparison shows what could not be copied.
            os.chown(twin, target.stat().st_uid, target.stat().st_gid)
            shutil.copystat(target, twin)
            os.utime(twin)
        if _identity(twin) == _identity(target):
            return twin
    return None


def _identity(path: Path) -> tuple[object, ...]:
    status, attributes = path.stat(), {}
    with suppress(OSError):  # Some file systems have none.
        attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_dev, status.st_nlink, status.st_uid, status.st_gid, status.st_mode, attributes


@contextmanager
def _backed_up(change: FileChange) -> Iterator[None]:
    target = Path(change.path).resolve()
    backup = _new_file(target, target.parent if os.access(target.parent, os.W_OK) else None, ".backup")
    try:
        _overwrite(backup, change.old)
        yield
    finally:
        if target.exists() and target.read_bytes() in (change.old, change.new):
            backup.unlink()
        else:
            warnings.warn(f"{change.path}: its earlier text is kept in {backup}.", stacklevel=1)


def _new_file(target: Path, folder: Path | None, suffix: str) -> Path:
    descriptor, name = tempfile.mkstemp(suffix, f".{target.name[:50]}.", folder)
    os.close(descriptor)
    return Path(name)


def _overwrite(path: StrPath, data: bytes) -> None:
    """It is not emptied first, so the earlier text can always be put back in the room that it had."""
    with Path(path).open("r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())


def _restore(change: FileChange) -> None:
    with _reporting(change.path):
        if Path(change.path).read_bytes() != change.old:
            _overwrite(change.path, change.old)


@contextmanager
def _reporting(path: StrPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Check the free space and the permissions, then run it again"
        raise StorageError(f"cannot save the file: {error.strerror or error}", remedy, path) from error
