"""Reading a text once, and ranking its pairs."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rulec.errors import InputError
from rulec.reports.collocations.measures import Floats, measures
from rulec.reports.collocations.pairs import Mask, PairColumns, PairCounter
from rulec.reports.collocations.sought import PairedItems
from rulec.reports.collocations.units import Placed, Unit
from rulec.reports.context import readable_span
from rulec.reports.counting.columns import Ints, LinkedWords

SORTS = ("log_likelihood", "log_dice", "jaccard", "count")
MIN_COUNT, LIMIT = 3, 100_000  # unless the caller gives them
_FEW_PAIRS = 20  # With fewer, the default keeps every pair, so that a short text or a rare word has a result.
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
        for name, value in ("min_count", min_count), ("limit", limit):
            if value is not None and value < 1:
                raise InputError(f"{name} is {value}", "Give 1 or more, or leave it out")
        self.items, self.counter, self.sort = items, PairCounter(unit), sort
        self._min_count, self._limit = min_count, limit

    def add(self, words: LinkedWords) -> tuple[Placed, Ints]:
        """It returns the occurrences of the items, and the place of each one's word in `words`."""
        hits, places = self.items.hits(words), self.counter.unit.places(words)
        found = Placed(hits.item, places[hits.word])
        counted = self.counter.add(found, places, len(self.items.keys))
        crowded = counted.place[counted.around(counted.place, 0)[1] > _LARGEST_UNIT]
        if len(crowded) and self.items.query is None:
            raise self._too_large(words, int(np.searchsorted(places, crowded[0])))
        return found, hits.word

    def _too_large(self, words: LinkedWords, first: int) -> InputError:
        text, start, _ = readable_span(words.lines[words.line[first]], int(words.start[first]), int(words.end[first]))
        unit = f"the {self.counter.unit.name} with {text[start : start + 12]!r}"
        problem = f"{unit} has more than {_LARGEST_UNIT:,} different words, which make too many pairs"
        return InputError(problem, "Count in a window, or for one word", line=int(words.document[first]) + 1)

    def ranked(self) -> PairRanking:
        self.counter.finish()
        everything = np.ones(len(self.items.keys), bool)
        words = everything if self.items.query is None else self.sought_items()
        ranking = self.best(words, everything, self._min_count or MIN_COUNT, self._limit or LIMIT)
        if self._min_count is None and ranking.found < _FEW_PAIRS:
            ranking = self.best(words, everything, 1, self._limit or LIMIT)
        if problem := self._problem(ranking):
            warnings.warn(problem, stacklevel=3)
        return ranking

    def _problem(self, ranking: PairRanking) -> str:
        if self.items.query is not None and not self.items.sought:
            return f"{self.items.query!r} was not found in the text. Give one word or class, or its id."
        if not ranking.found:
            often = f" {ranking.min_count:,} times" * (ranking.min_count > 1)
            return f"no pair occurs together{often}. Try a lower minimum count, a larger unit or more parts of speech."
        if self._limit is None and ranking.found > LIMIT:
            return f"these are the first {LIMIT:,} of {ranking.found:,} pairs. Give a higher limit for more."
        return ""

    def sought_items(self) -> Mask:
        return np.array([key in self.items.sought for key in self.items.keys], bool)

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
        pairs = PairColumns(*map(np.concatenate, zip(*parts, strict=True)))
        scores = self.scores(pairs) | {"count": pairs.times}
        repels, by_name = scores["log_likelihood"] < 0, alphabetical[pairs.word] * len(alphabetical)
        order = np.lexsort((by_name + alphabetical[pairs.other], -pairs.times, -scores[self.sort], repels))
        return pairs.only(order[:limit])

    def scores(self, pairs: PairColumns) -> dict[str, Floats]:
        margins = self.counter.margins
        return measures(pairs.times, margins[pairs.word], margins[pairs.other], self.counter.total)

    def rows(self, pairs: PairColumns) -> list[Collocation]:
        ids = np.array([own for own, _ in self.items.keys], object)
        names = np.array([name or own for own, name in self.items.keys], object)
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
