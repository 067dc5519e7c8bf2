"""The words of each document: a document-by-word table in the long form that pandas and R take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Documents, linked_words
from rulec.reports.counting.totals import by_document
from rulec.reports.linked import check_positive
from rulec.reports.words.choice import WordChoice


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
    pos: Iterable[str] | str | None = None,
    unlinked: bool = False,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
) -> Iterator[list[DocumentWord]]:
    """The words of each document, which is a text or its lines, commonest first.

    The keywords choose among the words of all the documents together, as in `count_words`.
    """
    check_positive(min_count=min_count, max_rank=max_rank, limit=limit)
    items = WordChoice(linker, known, pos, unlinked, max_rank)
    counted = by_document(linked_words(linker, documents, glosses=True), items)
    # Every document waits until the words are chosen, so each is packed: a row of items, and one of their counts.
    tables = [np.array((each.items, each.counts), np.int32) for each in counted]
    labels, totals = items.chosen(), np.zeros(len(items.keys), np.int64)
    for own_items, counts in tables:
        totals[own_items] += counts
    frequent = [item for item in labels if totals[item] >= min_count]
    kept = set(sorted(frequent, key=lambda item: -totals[item])[:limit])

    def words_of(table: NDArray[np.int32]) -> list[DocumentWord]:
        words = [DocumentWord(*labels[item], count) for item, count in table.T.tolist() if item in kept]
        return sorted(words, key=lambda word: -word.count)

    return map(words_of, tables)
