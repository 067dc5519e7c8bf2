"""The words of each document: a document-by-word table in the long form that pandas and R take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Documents, Ints, linked_words
from rulec.reports.counting.totals import Totals
from rulec.reports.word_choice import WordChoice, check_positive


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
    items, totals = WordChoice(linker, known, pos, unlinked, max_rank), Totals()
    cells, size = [np.zeros((0, 3), np.int32)], 0
    for words in linked_words(linker, documents, glosses=True):
        hits = items.hits(words)
        totals.add(len(items.keys), hits.item, words.document[hits.word])
        cells.append(_summed(words.document[hits.word], hits.item).astype(np.int32))
        size = int(words.documents[-1]) + 1
    labels = items.chosen()
    frequent = [item for item in labels if totals.counts[item] >= min_count]
    kept = sorted(frequent, key=lambda item: -totals.counts[item])[:limit]
    table = np.concatenate([batch[np.isin(batch[:, 1], kept)] for batch in cells])
    stops = np.searchsorted(table[:, 0], np.arange(size + 1)).tolist()

    def words_of(start: int, stop: int) -> list[DocumentWord]:
        counts: Counter[int] = Counter()
        for _, item, count in table[start:stop].tolist():  # A long document has a word in several batches.
            counts[item] += count
        return [DocumentWord(*labels[item], count) for item, count in counts.most_common()]

    return map(words_of, stops, stops[1:])


def _summed(documents: Ints, items: Ints) -> Ints:
    """A row for each document and item, with its count."""
    size = int(items.max(initial=0)) + 1
    pairs, counts = np.unique(documents * size + items, return_counts=True)
    return np.column_stack([*np.divmod(pairs, size), counts])
