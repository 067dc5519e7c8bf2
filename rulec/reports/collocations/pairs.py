"""Exact counts of pairs, in bounded memory.

A corpus has far more different pairs than words. So only the occurrences are kept, on disk, and they are read once for
each share of the items.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.parallel import batched
from rulec.reports.collocations.units import AT_ONCE, Placed, Unit, shares
from rulec.reports.counting.columns import Ints, grown
from rulec.reports.counting.spool import Spool

_IN_A_PASS = 2 * AT_ONCE  # meetings
_NOTHING = np.zeros(0, np.int64)

Mask = NDArray[np.bool_]


class PairColumns(NamedTuple):
    word: Ints
    other: Ints
    times: Ints
    word_first: Ints  # how many of those times the text has `word` before `other`

    @classmethod
    def joined(cls, parts: Iterable[PairColumns]) -> PairColumns:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def only(self, chosen: Mask | Ints | slice) -> PairColumns:
        return PairColumns(*(column[chosen] for column in self))


class PairCounter:
    """Give it every batch with `add`, and then call `finish`."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.units = 0  # that have a word of any kind; for a window, the words
        self.frequencies = _NOTHING  # for each item: the units that have it; for a window, its occurrences
        self._company = _NOTHING  # for each item: the other occurrences that are within reach of its own
        self._spool = Spool[Placed]()
        self._open_row, self._last_place = Placed(_NOTHING, _NOTHING), -1

    @property
    def margins(self) -> Ints:
        """Each item's own count in the table of two by two. The cases of a window are pairs of occurrences."""
        return self._company if self.unit.reach else self.frequencies

    @property
    def total(self) -> int:
        return int(self._company.sum()) if self.unit.reach else self.units

    def add(self, found: Placed, places: Ints, size: int) -> Placed:
        """`places` are those of all the batch's words, and there are `size` items by now. It returns what counted."""
        self.units += int(np.count_nonzero(np.diff(places, prepend=self._last_place)))
        if self.unit.name == "row" and len(places):
            # The last row may go on in the next batch, so it waits for that.
            self._last_place = int(places[-1])
            found = Placed(*map(np.concatenate, zip(self._open_row, found, strict=True))).once_a_place()
            self._open_row = found.only(found.place == self._last_place)
            self._keep(found.only(found.place < self._last_place), size)
        else:
            self._keep(found := found.once_a_place(), size)
        return found

    def finish(self, size: int) -> None:
        self._keep(self._open_row, size)

    def _keep(self, found: Placed, size: int) -> None:
        self.frequencies, self._company = grown(self.frequencies, size), grown(self._company, size)
        self._spool.append(found)
        self.frequencies += np.bincount(found.item, minlength=size)
        np.add.at(self._company, found.item, found.around(found.place, self.unit.reach)[1] - 1)

    def pairs(self, words: Mask, others: Mask, min_count: int) -> Iterator[PairColumns]:
        """Each pair of one of `words` with one of `words` or `others`, once, if they meet `min_count` times."""
        possible = (words | others) & (self.margins >= min_count)
        firsts = np.flatnonzero(words & possible)
        for share in shares(self._company[firsts], _IN_A_PASS):
            chosen = np.zeros_like(words)
            chosen[firsts[share]] = True
            codes, times = _tally(self._codes(chosen, words, possible))
            pair, is_first = np.divmod(codes, 2)
            starts = np.flatnonzero(np.diff(pair, prepend=-1))
            together, word_first = np.add.reduceat(times, starts), np.add.reduceat(times * is_first, starts)
            kept = together >= min_count
            yield PairColumns(*np.divmod(pair[starts[kept]], len(words)), together[kept], word_first[kept])

    def _codes(self, chosen: Mask, words: Mask, possible: Mask) -> Iterator[Ints]:
        """A number for each meeting of a chosen item, which tells the two items and their order in the text."""
        # Two of `words` meet twice, once from each side. The meeting is kept for the one whose turn is earlier.
        turn = np.where(words, np.arange(len(words)), len(words))
        for batch in self._spool:
            found = batch.only(possible[batch.item])
            turns = turn[found.item]
            for one, other in found.meetings(np.flatnonzero(chosen[found.item]), self.unit.reach):
                kept = np.flatnonzero(turns[one] < turns[other])
                one, other = one[kept], other[kept]
                yield 2 * (found.item[one] * len(words) + found.item[other]) + (one < other)


def _tally(parts: Iterable[Ints]) -> tuple[Ints, Ints]:
    """The different numbers in order, and how often each occurs. One very common item may fill several batches."""
    codes = times = _NOTHING
    for batch in batched(parts, len, _IN_A_PASS):
        new, new_times = np.unique(np.concatenate(batch), return_counts=True)
        if len(codes):
            new, at = np.unique(np.append(codes, new), return_inverse=True)
            new_times = np.bincount(at, np.append(times, new_times)).astype(np.int64)
        codes, times = new, new_times
    return codes, times
