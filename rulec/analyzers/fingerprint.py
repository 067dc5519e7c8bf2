"""Checksums that tell dictionaries apart without reading all of them."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable

from rulec.errors import SetupError

_WHOLE = 1 << 20  # a user dictionary may differ from another in one letter
_SAMPLE, _SAMPLES = 4096, 16


def checksum(paths: Iterable[str | os.PathLike[str]]) -> str:
    """Of small files whole, and of samples from all over large ones."""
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


def unreadable(path: str | os.PathLike[str], error: OSError) -> SetupError:
    return SetupError(f"cannot read the dictionary: {error.strerror}", "Check the path", path)
