"""The words of each document: a document-by-word table in the long form that pandas and R take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Documents
from rulec.reports.counting.spool import Spool
from rulec.reports.counting.totals import DocumentCounts, by_document
from rulec.reports.linked import Names, check_positive
from rulec.reports.words.choice import WordChoice
from rulec.reports.words.totals import WordTotals


class DocumentWord(NamedTuple):
    id: str
    word: str
    reading: str
    pos: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.


def words_per_document(
    linker: Linker,
    documents: Documents,
    *,
    known: Iterable[StrPath] = (),
    pos: Names = None,
    unlinked: bool = False,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
) -> Iterator[list[DocumentWord]]:
    """The words of each document, which is a text or its lines, commonest first.

    The keywords choose among the words of all the documents together, as in `count_words`.
    """
    check_positive(min_count=min_count, max_rank=max_rank, limit=limit)
    choice, totals = WordChoice(linker, known, max_rank), WordTotals(pos, unlinked)
    counted = Spool(by_document(totals.read(linker, documents)))  # Every document waits until the words are chosen.
    uses = totals.first_uses()
    keys = [key for key in choice.chosen(uses) if totals.counts[key] >= min_count]
    keys.sort(key=lambda key: (-totals.counts[key], choice.rank(uses[key]) or math.inf))
    labels = {totals.items.numbers[key]: totals.summary(key).label for key in keys[:limit]}

    def words_of(document: DocumentCounts) -> list[DocumentWord]:
        words = [DocumentWord(*labels[at], count) for at, count, _ in zip(*document, strict=True) if at in labels]
        return sorted(words, key=lambda word: -word.count)

    return map(words_of, counted)
