"""The folder in which a run keeps its finished stages, so that it can be resumed."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import xxhash

from rulec.errors import InputError, StorageError
from rulec.files.atomic import check_writable, replacing
from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.text import StrPath, is_regular_file, read_lines
from rulec.version import __version__

_STAGE = FileKind("mining stage", 1, "rulec mine")
_OURS = re.compile(r"\.?mine-[\w-]+\.(stage|txt|gz|dic|lock)(\.\w+\.tmp)?")

Stage = Mapping[str, bytes]


class Workspace:
    """A cache, not a format: a stage that is damaged, or comes from other inputs or another release, is redone."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._key: list[object] = [__version__]

    def path(self, name: str) -> Path:
        return self._folder / f"mine-{name}"

    def depend_on(self, *facts: object) -> None:
        """Every stage from here on is valid only for these facts."""
        self._key += facts

    def rereadable(self, path: StrPath, encoding: str | None, name: str) -> tuple[StrPath, str | None]:
        """A file with the text of `path`, and its encoding. A pipe is copied, as it cannot be read twice."""
        if is_regular_file(path):
            self.depend_on(identity(path, encoding))
            return path, encoding
        copy = self.path(f"{name}.txt")
        with replacing(copy) as file:
            file.writelines(f"{line}\n".encode(errors="replace") for line in read_lines(path, encoding))
        self.depend_on(_checksum(copy))
        return copy, "utf-8"

    def stage(self, name: str, compute: Callable[[], Stage], files: Iterable[Path] = ()) -> Stage:
        """What `compute` returns, now or in an earlier run. It also writes `files`."""
        record = self.path(f"{name}.stage")
        with suppress(StorageError, OSError):
            saved = SectionFile(record, _STAGE)
            if saved.meta["key"] == self._key and saved.meta["files"] == list(map(_checksum, files)):
                return {section: bytes(saved[section]) for section in saved.meta["names"]}
        sections = compute()
        meta = {"key": self._key, "files": list(map(_checksum, files)), "names": list(sections)}
        write_sections(record, _STAGE, meta, sections)
        return sections


@contextmanager
def workspace(folder: StrPath, *, keep: bool) -> Iterator[Workspace]:
    """Unless `keep` is set, the stages are removed when the run ends well, or when it is the input that is at fault."""
    from filelock import FileLock, Timeout

    folder = Path(folder).absolute()
    check_writable(folder / "mine-run.lock")
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / "mine-run.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError("another run is using this folder", "Wait for it, or give another --work", folder) from None
    spent = False
    try:
        yield Workspace(folder)
        spent = True
    except InputError:
        spent = not (folder / "mine-vectors.stage").exists()
        raise
    finally:
        lock.release()
        if spent and not keep:
            _remove(folder)


def identity(path: StrPath, encoding: str | None) -> list[object]:
    """What changes when a file does, without reading it. A pipe is never the same twice."""
    if not is_regular_file(path):
        return [os.urandom(8).hex()]
    status = Path(path).stat()
    return [str(Path(path).resolve()), status.st_size, status.st_mtime_ns, encoding]


def _remove(folder: Path) -> None:
    with suppress(OSError):  # it may hold files that are not ours
        for path in folder.iterdir():
            if _OURS.fullmatch(path.name):
                path.unlink()
        folder.rmdir()


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, xxhash.xxh3_64).hexdigest()


def pack(**values: Any) -> dict[str, bytes]:
    return {name: json.dumps(value, ensure_ascii=False).encode() for name, value in values.items()}


def unpack(stage: Stage, name: str) -> Any:
    return json.loads(stage[name])
