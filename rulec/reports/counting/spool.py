"""A list on disk, for what is read several times and grows with the text."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")

_IN_MEMORY = 4 << 20  # bytes


class Spool(Generic[T]):
    """Append everything first, and then read it as often as needed, one reader at a time."""

    def __init__(self, values: Iterable[T] = ()) -> None:
        self._file, self._size = tempfile.SpooledTemporaryFile(_IN_MEMORY), 0  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        for value in values:
            self.append(value)

    def append(self, value: T) -> None:
        pickle.dump(value, self._file, pickle.HIGHEST_PROTOCOL)
        self._size += 1

    def __iter__(self) -> Iterator[T]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._size))
