"""How often each semantic class occurs in text. A match counts for the class that is meant there."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulec.link.linker import Linker
from rulec.link.records import ExtendedTuple
from rulec.reports.counting.columns import Documents, LinkedWords, linked_words
from rulec.reports.counting.items import ClassItems, Hits, ItemKey
from rulec.reports.counting.spool import Spool
from rulec.reports.counting.totals import DocumentCounts, Totals, by_document
from rulec.reports.keyness import keyness
from rulec.reports.linked import Names, check_positive

_Figures = tuple[int, float, float]  # words, weight and share
_ABSENT = 0, 0.0, 0.0


class _ClassFields(NamedTuple):
    id: str
    name: str
    words: int  # that count for this class
    weight: float  # the same, except that a table that chooses no class gives 1/n to each of a word's n classes
    share: float  # the weight, as a percentage of the document's words that have a class


class ClassCount(ExtendedTuple, _ClassFields):
    documents: int = 1  # that have it


class _KeyClassFields(NamedTuple):
    id: str
    name: str
    words: int
    weight: float
    share: float
    against_words: int
    against_weight: float
    against_share: float
    log_likelihood: float
    log_ratio: float  # positive if the class is commoner in the text than in the one that it is compared against


class KeyClass(ExtendedTuple, _KeyClassFields):
    documents: int = 0
    against_documents: int = 0


class ClassTotals:
    """What one corpus has of each class. Two corpora may share their `items`."""

    def __init__(self, items: ClassItems) -> None:
        self.items, self._totals = items, Totals()

    def add(self, batch: LinkedWords) -> Hits:
        hits = self.items.hits(batch)
        self._totals.add(len(self.items.keys), hits.item, batch.document[hits.word], hits.weight)
        return hits

    @property
    def size(self) -> float:
        """Its words that have a class."""
        return float(self._totals.weights.sum())

    def figures(self) -> dict[ItemKey, _Figures]:
        totals, size = zip(self._totals.counts.tolist(), self._totals.weights.tolist(), strict=True), self.size
        return {key: _figures(*own, size) for key, own in zip(self.items.keys, totals, strict=False) if own[0]}

    def documents(self) -> dict[ItemKey, int]:
        return dict(zip(self.items.keys, self._totals.documents.tolist(), strict=False))


def count_classes(
    linker: Linker,
    documents: Documents,
    *,
    depth: int | None = None,
    pos: Names = None,
    min_count: int = 1,
) -> Iterator[list[ClassCount]]:
    """The classes of each document, which is a text or its lines, heaviest first. `depth` 1 is the top level.

    A class is left out if fewer than `min_count` words count for it in all the documents together.
    """
    items = ClassItems(linker, depth, pos)
    check_positive(min_count=min_count)
    counted: Iterable[DocumentCounts] = by_document(items.read(linker, documents))
    rare = set()
    if min_count > 1:  # Only then must the first document wait for the last.
        counted, totals = Spool(counted), Counter[int]()
        for each in counted:
            totals.update(dict(zip(each.items, each.counts, strict=True)))
        rare = {item for item, count in totals.items() if count < min_count}

    def rows(document: DocumentCounts) -> list[ClassCount]:
        size, cells = sum(document.weights), zip(*document, strict=True)
        return _heaviest_first({items.keys[at]: _figures(n, weight, size) for at, n, weight in cells if at not in rare})

    return map(rows, counted)


def compare_classes(
    linker: Linker,
    lines: Documents,
    against: Documents,
    *,
    depth: int | None = None,
    pos: Names = None,
    min_count: int = 1,
) -> list[KeyClass]:
    """The classes that either corpus has `min_count` times. Those whose frequencies differ most surely come first."""
    items = ClassItems(linker, depth, pos)
    check_positive(min_count=min_count)
    ours, theirs = ClassTotals(items), ClassTotals(items)
    for totals, text in (ours, lines), (theirs, against):
        for batch in linked_words(linker, text):
            totals.add(batch)
    return key_classes(ours, theirs, min_count)


def class_counts(totals: ClassTotals, min_count: int = 1) -> list[ClassCount]:
    documents = totals.documents()
    rows = _heaviest_first(totals.figures())
    return [row._replace(documents=documents[row[:2]]) for row in rows if row.words >= min_count]


def key_classes(ours: ClassTotals, theirs: ClassTotals, min_count: int = 1) -> list[KeyClass]:
    figures, their_figures, size, their_size = ours.figures(), theirs.figures(), ours.size, theirs.size
    rows, documents, their_documents = [], ours.documents(), theirs.documents()
    for key in figures | their_figures:
        own, other = figures.get(key, _ABSENT), their_figures.get(key, _ABSENT)
        if max(own[0], other[0]) >= min_count:
            row = KeyClass._make(key + own + other + keyness(own[1], size, other[1], their_size))
            rows.append(row._replace(documents=documents.get(key, 0), against_documents=their_documents.get(key, 0)))
    return sorted(rows, key=lambda row: (-row.log_likelihood, row.id))


def _figures(words: int, weight: float, size: float) -> _Figures:
    return words, round(weight, 3), round(100 * weight / size, 3)


def _heaviest_first(figures: dict[ItemKey, _Figures]) -> list[ClassCount]:
    rows = [ClassCount._make(key + own) for key, own in figures.items()]
    return sorted(rows, key=lambda row: (-row.weight, row.id))
