"""Rows that are added one at a time, and read as an array for each column."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray


class Columns:
    """The keywords name the columns and give their types. An array may be longer than `size`."""

    def __init__(self, **kinds: type) -> None:
        self._arrays: dict[str, NDArray[Any]] = {name: np.zeros(0, kind) for name, kind in kinds.items()}
        self._new: list[tuple[Any, ...]] = []
        self.size = 0

    def add(self, *row: Any) -> int:
        """Returns the row's number."""
        self._new.append(row)
        self.size += 1
        return self.size - 1

    def __getitem__(self, name: str) -> NDArray[Any]:
        if self._new:
            if self.size > len(self._arrays[name]):
                self._arrays = {key: np.resize(array, self.size * 5 // 4) for key, array in self._arrays.items()}
            for array, values in zip(self._arrays.values(), zip(*self._new, strict=True), strict=True):
                array[self.size - len(values) : self.size] = np.fromiter(values, array.dtype, len(values))
            self._new.clear()
        return self._arrays[name]
