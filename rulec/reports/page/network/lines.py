"""The lines behind a network. What is drawn is known only at the end, and standard input cannot be read twice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rulec.reports.collocations.pairs import PairColumns
from rulec.reports.collocations.units import Placed
from rulec.reports.counting.columns import Ints, LinkedWords
from rulec.reports.counting.spool import Spool
from rulec.reports.page.example_lines import ExampleLine, ExampleLines

_LINES = 30  # for each word and each pair

LinesOfEach = list[Sequence[ExampleLine]]


class NetworkLines:
    def __init__(self, reach: int) -> None:
        self._reach, self._batches = reach, Spool[tuple[LinkedWords, Placed, Ints]]()

    def keep(self, words: LinkedWords, found: Placed, word: Ints) -> None:
        self._batches.append((replace(words, uses=[]), found, word))

    def gathered(self, items: Ints, pairs: PairColumns) -> tuple[LinesOfEach, LinesOfEach]:
        of_items, of_pairs = ExampleLines(_LINES), ExampleLines(_LINES)
        for words, found, word in self._batches:
            is_shown = np.isin(found.item, items)
            found, word = found.only(is_shown), word[is_shown]
            of_items.add(words, found.item, word)
            meetings = [self._nearest(found, word, *pair) for pair in zip(pairs.word, pairs.other, strict=True)]
            numbers = np.repeat(np.arange(len(meetings)), [len(each) for each in meetings])
            of_pairs.add(words, numbers, *np.concatenate(meetings).T)
        return list(map(of_items.of, items.tolist())), list(map(of_pairs.of, range(len(pairs.times))))

    def _nearest(self, found: Placed, word: Ints, one: int, other: int) -> Ints:
        """The places in the batch of the two words, where they are together. Of a unit's, the closest come first."""
        both = np.flatnonzero((found.item == one) | (found.item == other))
        before, after = both[:-1], both[1:]
        together = (found.item[before] != found.item[after]) & (np.diff(found.place[both]) <= self._reach)
        before, after = before[together], after[together]
        order = np.lexsort((word[after] - word[before], found.place[before]))
        return np.column_stack([word[before], word[after]])[order]
