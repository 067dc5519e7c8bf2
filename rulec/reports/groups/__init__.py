"""The words or classes of groups of respondents, each group against the others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rulec.files.text import StrPath, each_path
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Ints, LinkedWords, linked_words
from rulec.reports.counting.items import ClassItems, Hits, ItemKey, Items
from rulec.reports.counting.totals import Totals
from rulec.reports.groups.independence import RowTest, false_discovery_rates, independence_tests
from rulec.reports.groups.respondents import Respondents
from rulec.reports.keyness import keyness
from rulec.reports.linked import check_positive
from rulec.reports.words.choice import WordChoice

SIGNIFICANT = 0.05  # for the adjusted p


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


class GroupCounts:
    """`counts`, `weights` and `documents` have a row for each item and a column for each group."""

    def __init__(self, linker: Linker, respondents: Respondents, items: Items[ItemKey]) -> None:
        self.linker, self.respondents, self.items = linker, respondents, items
        totals = [Totals() for _ in respondents.groups]
        for words, hits, groups in self.hits():
            documents = words.document[hits.word]
            for group, own in enumerate(totals):
                mine = groups == group
                own.add(len(items.keys), hits.item[mine], documents[mine], hits.weight[mine])
        self.counts = np.column_stack([own.counts for own in totals])
        self.weights = np.column_stack([own.weights for own in totals])
        self.documents = np.column_stack([own.documents for own in totals])

    def hits(self) -> Iterator[tuple[LinkedWords, Hits, Ints]]:
        """Links the texts, and gives the group of each hit too."""
        for words in linked_words(self.linker, self.respondents.texts, glosses=isinstance(self.items, WordChoice)):
            hits = self.items.hits(words)
            yield words, hits, self.respondents.group_of[words.document[hits.word]]

    def tested(self, items: Iterable[int], min_count: int) -> list[TestedItem]:
        """Those that differ come first, surest first. The order of the rest by p would be chance, so it is by use."""
        frequent = [item for item in items if self.counts[item].sum() >= min_count]
        tests = independence_tests(self.documents[frequent], self.respondents.sizes)
        tested = map(TestedItem, frequent, tests, false_discovery_rates([each.p for each in tests]))

        def order(each: TestedItem) -> tuple[object, ...]:
            sureness = (each.test.p, -each.test.chi_square) if each.p_adjusted < SIGNIFICANT else (1, 0)
            return (
                *sureness,
                -self.documents[each.item].sum(),
                -self.counts[each.item].sum(),
                self.items.keys[each.item],
            )

        return sorted(tested, key=order)

    def cells(self, tested: TestedItem) -> Iterator[tuple[object, ...]]:
        """For each group, the fields from `group` on."""
        item, test, adjusted = tested
        whole = round(test.chi_square, 3), _rounded(test.p), _rounded(adjusted), test.test
        weights, all_weight, all_words = self.weights[item].tolist(), self.weights[item].sum(), sum(self._words)
        for at, group in enumerate(self.respondents.groups):
            documents, size, words = int(self.documents[item, at]), int(self.respondents.sizes[at]), self._words[at]
            others = max(0.0, round(float(all_weight) - weights[at], 6))
            key = keyness(weights[at], words, others, all_words - words) if 0 < words < all_words else (0.0, 0.0)
            yield group, int(self.counts[item, at]), documents, size, round(100 * documents / size, 3), *key, *whole

    @cached_property
    def _words(self) -> list[int]:
        """The size of each group's corpus. The weights of a word add up to 1."""
        return [round(total) for total in self.weights.sum(axis=0).tolist()]


class GroupFilters(NamedTuple):
    """What chose the items, for a caption."""

    pos: tuple[str, ...]
    min_count: int
    limit: int | None
    depth: int | None = None
    unlinked: bool = False
    has_known: bool = False
    max_rank: int | None = None


@dataclass(repr=False)
class GroupComparison(Generic[_GroupRow]):
    """`rows` has one for each item and group. The rest is for `heat_map_page`."""

    rows: list[_GroupRow]
    counts: GroupCounts
    tested: list[TestedItem]  # in the order of the rows, with those past the limit too
    filters: GroupFilters


def words_by_group(
    linker: Linker,
    documents: Iterable[object],
    groups: Iterable[object],
    *,
    only: Sequence[object] = (),
    known: Iterable[StrPath] = (),
    pos: Iterable[str] | str | None = None,
    unlinked: bool = False,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
) -> GroupComparison[GroupWord]:
    """Compare groups of respondents. Each document is one's text or texts, and `groups` has the group of each.

    `only` names the groups to compare, in order. The other keywords choose the words, as in `count_words`.
    """
    check_positive(min_count=min_count, max_rank=max_rank, limit=limit)
    pos, known = _each(pos), each_path(known)
    items = WordChoice(linker, known, pos, unlinked, max_rank)
    counts = GroupCounts(linker, Respondents(documents, groups, only), items)
    labels = items.chosen()
    tested = counts.tested(labels, min_count)
    rows = [GroupWord._make(labels[each.item] + cell) for each in tested[:limit] for cell in counts.cells(each)]
    filters = GroupFilters(pos, min_count, limit, unlinked=unlinked, has_known=bool(known), max_rank=max_rank)
    return GroupComparison(rows, counts, tested, filters)


def classes_by_group(
    linker: Linker,
    documents: Iterable[object],
    groups: Iterable[object],
    *,
    only: Sequence[object] = (),
    depth: int | None = None,
    pos: Iterable[str] | str | None = None,
    min_count: int = 1,
    limit: int | None = None,
) -> GroupComparison[GroupClass]:
    """As `words_by_group`, for the classes of `count_classes`."""
    check_positive(min_count=min_count, limit=limit)
    items = ClassItems(linker, depth, pos := _each(pos))
    counts = GroupCounts(linker, Respondents(documents, groups, only), items)
    tested = counts.tested(range(len(items.keys)), min_count)
    rows = [
        GroupClass._make((*items.keys[each.item], cell[1], round(weight, 3), *cell))
        for each in tested[:limit]
        for cell, weight in zip(counts.cells(each), counts.weights[each.item].tolist(), strict=True)
    ]
    return GroupComparison(rows, counts, tested, GroupFilters(pos, min_count, limit, depth))


def _each(pos: Iterable[str] | str | None) -> tuple[str, ...]:
    return (pos,) if isinstance(pos, str) else tuple(pos or ())


def _rounded(p: float) -> float:
    return float(f"{p:.6g}")
