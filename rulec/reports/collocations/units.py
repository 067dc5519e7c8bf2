"""What "together" means: in a window, a sentence, a line or a row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.errors import InputError
from rulec.reports.counting.columns import Ints, LinkedWords

UNITS = ("window", "sentence", "line", "row")
WINDOW, WIDEST_WINDOW = 5, 100  # words on either side
AT_ONCE = 500_000
"""How many meetings of two items are listed at a time. A unit of n items has n² of them."""


@dataclass(frozen=True)
class Unit:
    """Each word gets a place, so that two words are together if their places differ by at most `reach`."""

    name: str
    reach: int

    @classmethod
    def named(cls, name: str | None, window: int | None) -> Unit:
        name = name or ("sentence" if window is None else "window")
        if name not in UNITS:
            raise InputError(f"there is no unit {name!r}", f"Use {', '.join(UNITS)}")
        if window is not None and name != "window":
            raise InputError(f"a {name} has no width to set", "Leave out either the window or the unit")
        if window is not None and not 1 <= window <= WIDEST_WINDOW:
            raise InputError(f"the window is {window}", f"Give 1 to {WIDEST_WINDOW} words")
        return cls(name, (window or WINDOW) if name == "window" else 0)

    def places(self, words: LinkedWords) -> Ints:
        """They never fall. Only a row keeps its place from one batch to the next."""
        if self.name == "window":  # The gap keeps a window inside its sentence.
            return np.arange(len(words.use)) + self.reach * words.sentences.of_word
        if self.name == "sentence":
            return words.sentences.of_word
        return words.line if self.name == "line" else words.document


class Placed(NamedTuple):
    """Occurrences of items, in the order of the text."""

    item: Ints
    place: Ints

    def only(self, chosen: NDArray[np.bool_] | Ints) -> Placed:
        return Placed(self.item[chosen], self.place[chosen])

    def once_a_place(self) -> Placed:
        _, first = np.unique(self.place * (self.item.max(initial=0) + 1) + self.item, return_index=True)
        return self.only(np.sort(first))

    def around(self, places: Ints, reach: int) -> tuple[Ints, Ints]:
        """For each of `places`, the first occurrence within reach, and how many there are."""
        first = np.searchsorted(self.place, places - reach)
        return first, np.searchsorted(self.place, places + reach, side="right") - first

    def meetings(self, chosen: Ints, reach: int) -> Iterator[tuple[Ints, Ints]]:
        """Each chosen occurrence with every one within its reach, itself too, a bounded number at a time."""
        first, sizes = self.around(self.place[chosen], reach)
        for part in shares(sizes, AT_ONCE):
            own = sizes[part]
            shifts = first[part] - (np.cumsum(own) - own)
            yield np.repeat(chosen[part], own), np.arange(own.sum()) + np.repeat(shifts, own)


def shares(sizes: Ints, most: int) -> list[Ints]:
    """The indices of `sizes` in runs. Without its last, a run's sizes add up to less than `most`."""
    share = (np.cumsum(sizes) - sizes) // most
    return np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(share)) + 1)
