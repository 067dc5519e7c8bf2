"""Which words get a row in a table by group or by document, and what the row calls them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from rulec.files.text import StrPath
from rulec.link.known_words import KnownWords
from rulec.link.linker import Linker
from rulec.reports.counting.columns import LinkedWords, WordUse, grown
from rulec.reports.counting.items import Hits, WordItems
from rulec.reports.words.ranks import Ranks

WordLabel = tuple[str, str, str, str]
"""The id, the usual spelling, the reading and the part of speech."""


class WordChoice(WordItems):
    """The arguments are those of `count_words`."""

    def __init__(
        self,
        linker: Linker,
        known: Iterable[StrPath],
        pos: Iterable[str] | str | None,
        unlinked: bool,
        max_rank: int | None,
    ) -> None:
        super().__init__(pos, unlinked=unlinked)
        self._known, self._ranks, self._max_rank = KnownWords(linker, known), Ranks(linker), max_rank
        self._met: list[WordUse] = []
        self._times = np.zeros(0, np.int64)  # of each use

    def hits(self, words: LinkedWords) -> Hits:
        hits, size = super().hits(words), len(words.uses)
        earlier = self._times if words.uses is self._met else self._times[:0]
        self._met, self._times = words.uses, grown(earlier, size) + np.bincount(words.use[hits.word], minlength=size)
        return hits

    def chosen(self) -> dict[int, WordLabel]:
        """By item, once the text is read. A word has the reading and the part of speech that it has most often."""
        kinds: dict[tuple[str, str], Counter[tuple[str, str]]] = defaultdict(Counter)
        uses = {}
        for use, times in zip(self._met, self._times.tolist(), strict=False):
            if times:
                kinds[use.key][use.entry.reading if use.entry else "", use.pos] += times
                uses[use.key] = use
        self._known.warn_of_misfits([use.entry for use in uses.values() if use.entry])
        return {
            item: (*key, *kinds[key].most_common(1)[0][0])
            for item, key in enumerate(self.keys)
            if key in uses and self._is_wanted(uses[key])
        }

    def _is_wanted(self, use: WordUse) -> bool:
        if not use.entry:
            return not self._max_rank and use.key[1] not in self._known.words
        is_common = not self._max_rank or (self._ranks.of(use.entry) or math.inf) <= self._max_rank
        return is_common and use.entry not in self._known
