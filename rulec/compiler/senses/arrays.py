"""Ragged tables as flat arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def numbered(keys: Iterable[Hashable]) -> Ints:
    """A number for each key, counted from 0 in order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return np.fromiter((numbers.setdefault(key, len(numbers)) for key in keys), np.int64)


def joined(first: Ints, second: Ints) -> Ints:
    """A small number for each distinct pair."""
    return np.unique(first * (second.max(initial=0) + 1) + second, return_inverse=True)[1]


class Ragged:
    """Rows of the given lengths, laid end to end."""

    def __init__(self, lengths: Ints) -> None:
        self._lengths, self._ends = lengths, np.cumsum(lengths)

    def items(self, rows: Ints) -> tuple[Ints, Ints]:
        """For each item of these rows: its row's place in `rows`, and its own place in the table."""
        counts = self._lengths[rows]
        owners = np.repeat(np.arange(len(rows)), counts)
        shifts = self._ends[rows] - np.cumsum(counts)
        return owners, np.arange(len(owners)) + shifts[owners]


def sums(groups: Ints, values: Floats, size: int = 0) -> Floats:
    return np.bincount(groups, values, size).astype(np.float64, copy=False)


def totals(groups: Ints, values: Floats) -> Floats:
    """For each value, the sum of its group."""
    return sums(groups, values)[groups]
