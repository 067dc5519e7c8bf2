"""The words or classes of groups of respondents, each group against the others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.counting.items import ClassItems
from rulec.reports.groups.comparison import GroupClass, GroupComparison, GroupCounts, GroupFilters, GroupWord
from rulec.reports.groups.respondents import Respondents
from rulec.reports.linked import Names, check_positive, each_name
from rulec.reports.words.choice import WordChoice
from rulec.reports.words.totals import WordTotals


def words_by_group(
    linker: Linker,
    documents: Iterable[object],
    groups: Iterable[object],
    *,
    only: Sequence[object] = (),
    known: Iterable[StrPath] = (),
    pos: Names = None,
    unlinked: bool = False,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
) -> GroupComparison[GroupWord]:
    """Compare groups of respondents. Each document is one's text or texts, and `groups` has the group of each.

    `only` names the groups to compare, in order. The other keywords choose the words, as in `count_words`.
    """
    check_positive(min_count=min_count, max_rank=max_rank, limit=limit)
    choice, totals = WordChoice(linker, known, max_rank), WordTotals(pos := each_name(pos), unlinked)
    respondents = Respondents(documents, groups, only)
    counts = GroupCounts(linker, respondents, totals.items, totals.read(linker, respondents.texts))
    labels = {totals.items.numbers[key]: totals.summary(key).label for key in choice.chosen(totals.first_uses())}
    filters = GroupFilters(pos, min_count, limit, unlinked=unlinked, has_known=choice.has_known, max_rank=max_rank)
    return GroupComparison(GroupWord, counts, labels, filters)


def classes_by_group(
    linker: Linker,
    documents: Iterable[object],
    groups: Iterable[object],
    *,
    only: Sequence[object] = (),
    depth: int | None = None,
    pos: Names = None,
    min_count: int = 1,
    limit: int | None = None,
) -> GroupComparison[GroupClass]:
    """As `words_by_group`, for the classes of `count_classes`."""
    check_positive(min_count=min_count, limit=limit)
    items, respondents = ClassItems(linker, depth, pos := each_name(pos)), Respondents(documents, groups, only)
    counts = GroupCounts(linker, respondents, items, items.read(linker, respondents.texts))
    return GroupComparison(GroupClass, counts, dict(enumerate(items.keys)), GroupFilters(pos, min_count, limit, depth))
