"""The published measures of a set of rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from rulec.japanese.align import different_kanji
from rulec.japanese.kana import reading_key
from rulec.lexicon import Morpheme
from rulec.matching.paper import family
from rulec.table.index import Index
from rulec.table.records import Merge


def count_words(lexicon: Iterable[Morpheme]) -> int:
    return len({(word.base, word.reading, family(word.pos)) for word in lexicon})


class Measures:
    """Counts rules by kind. A left side is a surface, a reading and a coarse POS."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._counts = Counter({"spelling": 0, "different_kanji": 0, "split": 0})
        self._narrowing: list[float] = []
        self._seen: set[tuple[str, ...]] = set()

    def add(self, word: Morpheme, parts: int, varied: Sequence[tuple[int, str]]) -> None:
        """`varied` has the listing and the spelling of each of the word's spelling rules."""
        if (not varied and parts < 2) or (left := (word.base, word.reading, family(word.pos))) in self._seen:
            return
        self._seen.add(left)
        self._counts["split"] += parts > 1
        self._counts["spelling"] += len(varied)
        self._counts["different_kanji"] += sum(different_kanji(word.base, spelling) for _, spelling in varied)
        homophones = {spelling.listing for spelling in self._index.read(reading_key(word.reading))} if varied else set()
        if among := homophones.intersection(listing for listing, _ in varied):
            self._narrowing.append(len(among) / len(homophones))

    def of(self, merges: Iterable[Merge]) -> dict[str, float]:
        """The counts, and narrowing as a percentage."""
        narrowing = round(100 * fmean(self._narrowing or [0]), 1)
        return {**self._counts, "merge": sum(len(merge.targets) for merge in merges), "narrowing": narrowing}
