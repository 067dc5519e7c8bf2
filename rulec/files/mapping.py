"""Memory maps that all the readers of a file share, so that many linkers take no more address space than one."""

from __future__ import annotations

import mmap
import os
from weakref import WeakValueDictionary

from rulec.files.text import StrPath

_MAPPED: WeakValueDictionary[tuple[int, ...], mmap.mmap] = WeakValueDictionary()


def shared_map(path: StrPath) -> mmap.mmap:
    """Raises OSError, or ValueError for an empty file."""
    with open(path, "rb") as file:
        status = os.fstat(file.fileno())
        key = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
        if (data := _MAPPED.get(key)) is None:
            data = _MAPPED[key] = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return data
