"""The words of one text: how often each occurs, and how it is most often read, meant and spelled."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from rulec.japanese.kana import to_hiragana
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Documents, WordUse
from rulec.reports.counting.items import Batches, WordItems
from rulec.reports.counting.totals import Totals
from rulec.reports.linked import Names, WordKey

T = TypeVar("T")

WordLabel = tuple[str, str, str, str]
"""The id, the usual spelling, the reading and the part of speech."""


class WordSummary(NamedTuple):
    label: WordLabel
    use: WordUse  # one in its commonest meaning
    written: tuple[str, ...]
    confidence: float | None


class WordTotals:
    """Go through `read` before asking for the rest. Words are in the order in which they first occur."""

    def __init__(self, pos: Names, unlinked: bool) -> None:
        self.items = WordItems(pos, unlinked=unlinked)
        self._of_words, self._of_uses = Totals(), Totals()
        self._uses: list[WordUse] = []

    def read(self, linker: Linker, documents: Documents) -> Batches:
        for batch, hits in self.items.read(linker, documents):
            self._of_words.add(len(self.items.keys), hits.item, batch.document[hits.word])
            self._of_uses.add(len(batch.uses), batch.use[hits.word], weights=batch.confidence[hits.word])
            self._uses = batch.uses
            yield batch, hits

    @cached_property
    def size(self) -> int:
        return int(self._of_words.counts.sum())

    @cached_property
    def counts(self) -> dict[WordKey, int]:
        return dict(zip(self.items.keys, self._of_words.counts.tolist(), strict=True))

    @cached_property
    def documents(self) -> dict[WordKey, int]:
        return dict(zip(self.items.keys, self._of_words.documents.tolist(), strict=True))

    def first_uses(self) -> dict[WordKey, WordUse]:
        return {key: own[0][0] for key, own in self._by_word.items()}

    def summary(self, key: WordKey) -> WordSummary:
        uses, counts, confidences = zip(*self._by_word[key], strict=True)
        meanings = list(map(meaning_of, uses))
        meaning = _commonest(meanings, counts)[0]
        meant = [at for at, own in enumerate(meanings) if own == meaning]
        use, pos = uses[meant[0]], _commonest([uses[at].pos for at in meant], [counts[at] for at in meant])[0]
        # The analyzer's reading of a word with no entry is missing wherever the linker took it for a name.
        reading = use.entry.reading if use.entry else to_hiragana(max(each.found.word.reading for each in uses))
        written = tuple(_commonest([each.written for each in uses], counts))
        confidence = round(sum(confidences) / sum(counts) / 100, 2) if use.entry else None
        return WordSummary((*key, reading, pos), use, written, confidence)

    @cached_property
    def _by_word(self) -> dict[WordKey, list[tuple[WordUse, int, float]]]:
        """Each use has its count, and the sum of its confidences."""
        counted, by_word = np.flatnonzero(self._of_uses.counts), dict[WordKey, list[tuple[WordUse, int, float]]]()
        uses = map(self.items.as_counted, map(self._uses.__getitem__, counted.tolist()))
        counts, confidences = self._of_uses.counts[counted].tolist(), self._of_uses.weights[counted].tolist()
        for each in zip(uses, counts, confidences, strict=True):
            by_word.setdefault(each[0].key, []).append(each)
        return by_word


def meaning_of(use: WordUse) -> Hashable:
    """A word in one reading and sense."""
    entry = use.entry
    return (use.key, entry.reading, entry.sense, entry.class_) if entry else use.key


def _commonest(values: list[T], counts: Sequence[int]) -> list[T]:
    """The different values, by their counts."""
    if len(values) == 1:
        return values
    totals = dict.fromkeys(values, 0)
    for value, count in zip(values, counts, strict=True):
        totals[value] -= count
    return sorted(totals, key=totals.__getitem__)
