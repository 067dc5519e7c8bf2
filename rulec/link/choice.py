"""Choosing among merges that overlap."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from rulec.table.records import Target

T = TypeVar("T")


def worth(targets: Sequence[Target], words: int) -> int:
    """One sure merge of four words is worth a little more than two of two. An override beats them all."""
    sureness = 100_000 if targets[0].via == "override" else round(100 * sum([target.confidence for target in targets]))
    return sureness * (2 * words - 1)


def best_merges(possible: Sequence[tuple[int, int, int, T]]) -> list[tuple[int, int, T]]:
    """Of (first, stop, worth, merge) in order of `first`, those that do not overlap and are worth most together."""
    size = len(possible)
    totals, following = [0] * (size + 1), [0] * size
    for at in reversed(range(size)):
        _, stop, worth, _ = possible[at]
        after = at + 1
        while after < size and possible[after][0] < stop:
            after += 1
        if worth + totals[after] >= totals[at + 1]:
            totals[at], following[at] = worth + totals[after], after
        else:
            totals[at] = totals[at + 1]
    chosen, at = [], 0
    while at < size:
        if following[at]:
            first, stop, _, found = possible[at]
            chosen.append((first, stop, found))
        at = following[at] or at + 1
    return chosen
