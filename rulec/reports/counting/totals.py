"""Running totals for numbered items, whose number grows as the text is read."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.reports.counting.columns import Ints, grown
from rulec.reports.counting.items import Batches


class Totals:
    """For each item: its occurrences, their weight, and the documents that have it."""

    def __init__(self) -> None:
        self.counts, self.documents, self._latest = (np.zeros(0, np.int64) for _ in range(3))
        self.weights = np.zeros(0)

    def add(self, size: int, items: Ints, documents: Ints | None = None, weights: NDArray[Any] | None = None) -> None:
        """Occurrences, with the document of each, which must come in order. There are `size` items by now."""
        self.counts = grown(self.counts, size) + np.bincount(items, minlength=size)
        self.weights = grown(self.weights, size) + np.bincount(items, weights, size)
        if documents is None:
            return
        self._latest = grown(self._latest, size, -1)
        document, item = np.divmod(np.unique(documents * size + items), max(size, 1))
        self.documents = grown(self.documents, size) + np.bincount(item[document > self._latest[item]], minlength=size)
        np.maximum.at(self._latest, item, document)


def tallied(numbers: Ints) -> Iterator[tuple[int, int]]:
    """Each different number, with how often it occurs."""
    different, counts = np.unique(numbers, return_counts=True)
    return zip(different.tolist(), counts.tolist(), strict=True)


class DocumentCounts(NamedTuple):
    """Of the items that one document has, by rising number."""

    items: list[int]
    counts: list[int]
    weights: list[float]


def by_document(batches: Batches) -> Iterator[DocumentCounts]:
    """Every document has its turn, as soon as it has ended."""
    done, last = 0, -1
    held: list[NDArray[Any]] = [np.zeros(0, np.int64)] * 4  # the columns of the document that has not yet ended
    for batch, hits in batches:
        last = int(batch.documents[-1])
        new = batch.document[hits.word], hits.item, np.ones(len(hits.item)), hits.weight
        document, item, counts, weights = map(np.append, held, new)
        size = item.max(initial=0) + 1
        pairs, cell = np.unique(document * size + item, return_inverse=True)
        held = [*np.divmod(pairs, size), np.bincount(cell, counts).astype(np.int64), np.bincount(cell, weights)]
        starts, columns = np.searchsorted(held[0], np.arange(done, last + 1)).tolist(), [c.tolist() for c in held[1:]]
        yield from (DocumentCounts(*[column[a:b] for column in columns]) for a, b in pairwise(starts))
        held, done = [column[starts[-1] :] for column in held], last
    if last >= 0:
        yield DocumentCounts(*[column.tolist() for column in held[1:]])
