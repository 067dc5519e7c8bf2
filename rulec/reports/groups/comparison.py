"""The counts of each group, and the rows that they give."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rulec.link.linker import Linker
from rulec.parallel import batched
from rulec.reports.counting.items import Batches, ItemKey, Items
from rulec.reports.counting.totals import Totals
from rulec.reports.groups.independence import RowTest, false_discovery_rates, independence_tests
from rulec.reports.groups.respondents import Respondents
from rulec.reports.keyness import keyness

SIGNIFICANT = 0.05  # for the adjusted p
_AT_ONCE = 300_000  # occurrences. Adding to the totals takes time for every item and group, so it is seldom done.


class GroupWord(NamedTuple):
    id: str
    word: str
    reading: str
    pos: str
    group: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.
    documents: int  # the group's respondents who use it
    respondents: int  # the group's rows that have text
    respondent_share: float  # the one as a percentage of the other
    log_likelihood: float  # of its count, against the other groups together
    log_ratio: float
    # The rest are of the whole word, and are the same for each group.
    chi_square: float
    p: float
    p_adjusted: float
    test: str


class GroupClass(NamedTuple):
    """As `GroupWord`. `words` and `weight` are as in `ClassCount`, and keyness is that of the weight."""

    id: str
    name: str
    words: int
    weight: float
    group: str
    count: int  # type: ignore[assignment]
    documents: int
    respondents: int
    respondent_share: float
    log_likelihood: float
    log_ratio: float
    chi_square: float
    p: float
    p_adjusted: float
    test: str


_GroupRow = TypeVar("_GroupRow", GroupWord, GroupClass)


class TestedItem(NamedTuple):
    item: int
    test: RowTest
    p_adjusted: float


class GroupFilters(NamedTuple):
    """What chooses the items. A caption says it all."""

    pos: tuple[str, ...]
    min_count: int
    limit: int | None
    depth: int | None = None
    unlinked: bool = False
    has_known: bool = False
    max_rank: int | None = None


class GroupCounts:
    """`counts`, `weights` and `documents` have a row for each item and a column for each group."""

    def __init__(self, linker: Linker, respondents: Respondents, items: Items[ItemKey], batches: Batches) -> None:
        self.linker, self.respondents, self.items = linker, respondents, items
        totals, groups = Totals(), len(respondents.groups)
        occurrences = ((hits.item, words.document[hits.word], hits.weight) for words, hits in batches)
        for chunk in batched(occurrences, lambda columns: len(columns[0]), _AT_ONCE):
            item, document, weight = map(np.concatenate, zip(*chunk, strict=True))
            totals.add(len(items.keys) * groups, item * groups + respondents.group_of[document], document, weight)
        self.counts, self.weights = totals.counts.reshape(-1, groups), totals.weights.reshape(-1, groups)
        self.documents = totals.documents.reshape(-1, groups)


class GroupComparison(Generic[_GroupRow]):
    """It iterates over a row for each item and group. Its attributes are internal.

    Only the items that have `labels`, the first fields of their rows, are tested.
    """

    def __init__(
        self,
        row_type: type[_GroupRow],
        counts: GroupCounts,
        labels: Mapping[int, tuple[str, ...]],
        filters: GroupFilters,
    ) -> None:
        self.row_type: type[_GroupRow] = row_type
        self.counts, self.labels, self.filters = counts, labels, filters
        frequent = [item for item in labels if counts.counts[item].sum() >= filters.min_count]
        tests = independence_tests(counts.documents[frequent], counts.respondents.sizes)
        tested = map(TestedItem, frequent, tests, false_discovery_rates([each.p for each in tests]))
        self.tested = sorted(tested, key=self._order)  # with those past the limit too
        # The size of each group's corpus. The weights of a word add up to 1.
        self._words = [round(total) for total in counts.weights.sum(axis=0).tolist()]

    def __iter__(self) -> Iterator[_GroupRow]:
        for each in self.tested[: self.filters.limit]:
            yield from self._rows(each)

    def _order(self, each: TestedItem) -> tuple[object, ...]:
        """Those that differ come first, surest first. The order of the rest by p would be chance, so it is by use."""
        sureness = (each.test.p, -each.test.chi_square) if each.p_adjusted < SIGNIFICANT else (1, 0)
        documents, count = self.counts.documents[each.item].sum(), self.counts.counts[each.item].sum()
        return sureness, -documents, -count, self.labels[each.item]

    def _rows(self, tested: TestedItem) -> Iterator[_GroupRow]:
        (item, test, adjusted), respondents = tested, self.counts.respondents
        whole = round(test.chi_square, 3), _rounded(test.p), _rounded(adjusted), test.test
        columns = self.counts.counts[item], self.counts.weights[item], self.counts.documents[item], respondents.sizes
        cells = zip(respondents.groups, self._words, *(column.tolist() for column in columns), strict=True)
        all_weight, all_words = float(self.counts.weights[item].sum()), sum(self._words)
        for group, words, count, weight, documents, size in cells:
            of_class = (count, round(weight, 3)) if self.row_type is GroupClass else ()
            used = group, count, documents, size, round(100 * documents / size, 3)
            key = _keyness(weight, words, max(0.0, round(all_weight - weight, 6)), all_words - words)
            yield self.row_type._make(self.labels[item] + of_class + used + key + whole)


def _keyness(weight: float, words: int, others: float, other_words: int) -> tuple[float, float]:
    if not (words and other_words):
        return 0.0, 0.0
    likelihood, ratio = keyness(weight, words, others, other_words)
    # The ratio takes none for half an occurrence, which in a small group is more than the others' rate.
    return likelihood, min(ratio, -1.0) if not weight else max(ratio, 1.0) if not others else ratio


def _rounded(p: float) -> float:
    return float(f"{p:.6g}")
