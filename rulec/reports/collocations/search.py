"""Reading a text once, and ranking its pairs."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rulec.errors import InputError
from rulec.reports.collocations.items import SOUGHT, PairedItems
from rulec.reports.collocations.measures import measures
from rulec.reports.collocations.pairs import Mask, PairColumns, PairCounter
from rulec.reports.collocations.units import Placed, Unit
from rulec.reports.context import readable_span
from rulec.reports.counting.columns import Ints, LinkedWords
from rulec.reports.counting.items import Floats
from rulec.reports.linked import check_positive

SORTS = ("log_likelihood", "log_dice", "jaccard", "count")
_LIMIT = 100_000  # unless the caller gives one
# Unless the caller gives one, the first that leaves enough pairs. So a short text or a rare word has a result too.
_MIN_COUNTS, _ENOUGH_PAIRS = (3, 2, 1), 10
_LARGEST_UNIT = 5000  # different items, which make 12 million pairs


class Collocation(NamedTuple):
    word: str  # the one sought, or else the one that the text more often has first
    other: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.
    jaccard: float
    log_dice: float
    log_likelihood: float  # negative if the two meet less often than by chance
    word_id: str
    other_id: str
    word_count: int
    other_count: int
    total: int


class PairRanking(NamedTuple):
    pairs: PairColumns  # the best, in order
    found: int  # how many there were before the limit
    min_count: int


class PairSearch:
    """Give it every batch with `add`, and then call `ranked` once."""

    def __init__(self, items: PairedItems, unit: Unit, sort: str, min_count: int | None, limit: int | None) -> None:
        if sort not in SORTS:
            raise InputError(f"the pairs cannot be sorted by {sort!r}", f"Use {', '.join(SORTS)}")
        check_positive(min_count=min_count, limit=limit)
        self.items, self.counter, self.sort = items, PairCounter(unit), sort
        self._min_count, self._limit = min_count, limit

    def add(self, words: LinkedWords) -> tuple[Placed, Ints]:
        """It returns the occurrences of the items, and the place of each one's word in `words`."""
        places, (word, item) = self.counter.unit.places(words), self.items.occurrences(words)
        found = Placed(item, places[word])
        counted = self.counter.add(found, places, len(self.items.keys))
        crowded = counted.place[counted.around(counted.place, 0)[1] > _LARGEST_UNIT]
        if len(crowded) and self.items.query is None:
            raise self._too_large(words, int(np.searchsorted(places, crowded[0])))
        return found, word

    def _too_large(self, words: LinkedWords, first: int) -> InputError:
        text, start, _ = readable_span(words.lines[words.line[first]], int(words.start[first]), int(words.end[first]))
        unit = f"the {self.counter.unit.name} with {text[start : start + 12]!r}"
        problem = f"{unit} has more than {_LARGEST_UNIT:,} different words, which make too many pairs"
        return InputError(problem, "Count in a window, or for one word", line=int(words.document[first]) + 1)

    def ranked(self) -> PairRanking:
        self.counter.finish(len(self.items.keys))
        everything = np.ones(len(self.items.keys), bool)
        words = everything if self.items.query is None else np.arange(len(everything)) == SOUGHT
        for min_count in [self._min_count] if self._min_count else _MIN_COUNTS:
            ranking = self.best(words, everything, min_count, self._limit or _LIMIT)
            if ranking.found >= _ENOUGH_PAIRS:
                break
        if problem := self._problem(ranking):
            warnings.warn(problem, stacklevel=3)
        return ranking

    def _problem(self, ranking: PairRanking) -> str:
        if self.items.query is not None and not self.counter.frequencies[SOUGHT]:
            return f"{self.items.query!r} was not found in the text."
        if not ranking.found:
            often = f" {ranking.min_count:,} times" * (ranking.min_count > 1)
            return f"no pair occurs together{often}. Try a lower minimum count, a larger unit or more parts of speech."
        if self._limit is None and ranking.found > _LIMIT:
            return f"these are the first {_LIMIT:,} of {ranking.found:,} pairs. Give a higher limit for more."
        return ""

    def best(self, words: Mask, others: Mask, min_count: int, limit: int) -> PairRanking:
        """Of the pairs that `PairCounter.pairs` gives. No more than twice the limit are held between its passes."""
        keys = self.items.keys
        alphabetical = np.argsort(sorted(range(len(keys)), key=lambda at: keys[at][::-1]))
        held, found = [PairColumns(*np.zeros((4, 0), np.int64))], 0
        for pairs in self.counter.pairs(words, others, min_count):
            found += len(pairs.times)
            held.append(_in_text_order(pairs, words, alphabetical))
            if sum(len(each.times) for each in held) > 2 * limit:
                held = [self._first(held, limit, alphabetical)]
        return PairRanking(self._first(held, limit, alphabetical), found, min_count)

    def _first(self, parts: Iterable[PairColumns], limit: int, alphabetical: Ints) -> PairColumns:
        pairs = PairColumns.joined(parts)
        scores = self.scores(pairs) | {"count": pairs.times}
        repels, by_name = scores["log_likelihood"] < 0, alphabetical[pairs.word] * len(alphabetical)
        order = np.lexsort((by_name + alphabetical[pairs.other], -pairs.times, -scores[self.sort], repels))
        return pairs.only(order[:limit])

    def scores(self, pairs: PairColumns) -> dict[str, Floats]:
        margins = self.counter.margins
        return measures(pairs.times, margins[pairs.word], margins[pairs.other], self.counter.total)

    def rows(self, pairs: PairColumns) -> list[Collocation]:
        ids, names = np.array(self.items.shown_keys(), object).T
        word, other, margins, total = pairs.word, pairs.other, self.counter.margins, self.counter.total
        columns = names[word], names[other], pairs.times, *self.scores(pairs).values(), ids[word], ids[other]
        columns += margins[word], margins[other], np.full(len(word), total)
        return list(map(Collocation._make, zip(*(column.tolist() for column in columns), strict=True)))


def _in_text_order(pairs: PairColumns, words: Mask, alphabetical: Ints) -> PairColumns:
    """Where either item could be `word`, it is the one that more often comes first: 恐竜 and then 博物館."""
    word, other, times, word_first = pairs
    lead = 2 * word_first - times
    turned = words[other] & np.where(lead == 0, alphabetical[other] < alphabetical[word], lead < 0)
    return PairColumns(*np.where(turned, [other, word, times, times - word_first], pairs))
