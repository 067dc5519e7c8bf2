"""Which of a text's words get a row."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from rulec.files.text import StrPath, each_path
from rulec.link.known_words import KnownWords
from rulec.link.linker import Linker
from rulec.reports.counting.columns import WordUse
from rulec.reports.linked import WordKey
from rulec.reports.words.ranks import Ranks

_EVERYDAY = 2000  # With no list of known words, examples are chosen for a reader who knows those up to this rank.


class WordChoice:
    """The arguments are those of `count_words`."""

    def __init__(self, linker: Linker, known: Iterable[StrPath], max_rank: int | None) -> None:
        lists = each_path(known)
        self._known, self.has_known = KnownWords(linker, lists), bool(lists)
        self._ranks, self._max_rank = Ranks(linker), max_rank

    def chosen(self, uses: Mapping[WordKey, WordUse]) -> list[WordKey]:
        """Of all the words of the text, each with one of its uses."""
        entries = [use.entry for use in uses.values() if use.entry]
        self._known.warn_of_misfits(entries, [word for entry_id, word in uses if not entry_id])
        unknown = [key for key, use in uses.items() if not self._knows(use)]
        return [key for key in unknown if not self._max_rank or (self.rank(uses[key]) or math.inf) <= self._max_rank]

    def rank(self, use: WordUse) -> int | None:
        return self._ranks.of(use.entry) if use.entry else None

    def stumbles_on(self, use: WordUse) -> bool:
        """Whether the word would make an example harder for the reader."""
        return not self._knows(use) if self.has_known else (self.rank(use) or math.inf) > _EVERYDAY

    def _knows(self, use: WordUse) -> bool:
        return self.has_known and (use.entry in self._known if use.entry else use.written in self._known.words)
