"""Checksums that tell dictionaries apart without reading all of them."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable

from rulec.errors import SetupError

_WHOLE = 1 << 20  # Files up to this size are read whole, since user dictionaries may differ in one letter.
_SAMPLE, _SAMPLES = 4096, 16


def checksum(paths: Iterable[str | os.PathLike[str]]) -> str:
    """A checksum of all of each small file, and of samples from all over each large one."""
    value = 0
    for path in paths:
        try:
            with open(path, "rb", buffering=0) as file:  # noqa: PTH123
                size = os.fstat(file.fileno()).st_size
                if size <= _WHOLE:
                    value = zlib.crc32(file.readall(), value)
                    continue
                for start in range(0, size, size // _SAMPLES):
                    file.seek(start)
                    value = zlib.crc32(file.read(_SAMPLE), value)
        except OSError as error:
            raise unreadable(path, error) from error
    return f"{value:08x}"


def stamp(path: str) -> tuple[int, ...]:
    """A value that changes when a file is rewritten or replaced, for the caches of this process."""
    try:
        status = os.stat(path)  # noqa: PTH116
    except OSError as error:
        raise unreadable(path, error) from error
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def unreadable(path: str | os.PathLike[str], error: OSError) -> SetupError:
    return SetupError(f"cannot read the dictionary: {error.strerror}", "Check the path", path)
