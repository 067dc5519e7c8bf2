"""What a report counts: words, or semantic classes. Each gets a number when it is first met."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from rulec.errors import InputError
from rulec.link.linker import Linker
from rulec.reports.counting.columns import Documents, Ints, LinkedWords, WordUse, linked_words
from rulec.reports.hierarchy import classes_of
from rulec.reports.linked import CONTENT_POS, Names, each_name, pos_filter

Floats = NDArray[np.float64]
Key = TypeVar("Key", bound=Hashable)
ItemKey = tuple[str, str]
"""An id and what to call it. A word with no entry has an empty id."""


class Hits(NamedTuple):
    """The occurrences of items in a batch, in order."""

    word: Ints  # the place of its word in the batch's columns
    item: Ints  # its place in `Items.keys`
    weight: Floats  # 1, except that a table that chooses no class gives 1/n to each of a word's n classes


Batches = Iterator[tuple[LinkedWords, Hits]]


class Items(ABC, Generic[Key]):
    """One of these serves the batches of one call of `linked_words`, or of several calls in turn."""

    needs_glosses = False

    def __init__(self) -> None:
        self.keys: list[Key] = []
        self.numbers: dict[Key, int] = {}
        self._uses: list[WordUse] = []
        self._items = self._sizes = np.zeros(0, np.int64)  # the items of each use in a row, and how many it has

    @abstractmethod
    def of(self, use: WordUse) -> Sequence[Key]:
        """The items that a word counts for."""

    def read(self, linker: Linker, documents: Documents) -> Batches:
        return ((words, self.hits(words)) for words in linked_words(linker, documents, glosses=self.needs_glosses))

    def hits(self, words: LinkedWords) -> Hits:
        self._learn(words.uses)
        sizes = self._sizes[words.use]
        word = np.repeat(np.arange(len(sizes)), sizes)
        # Each word takes its use's stretch of `_items`.
        shifts = np.cumsum(self._sizes)[words.use] - np.cumsum(sizes)
        return Hits(word, self._items[np.arange(len(word)) + shifts[word]], 1 / sizes[word])

    def _learn(self, uses: list[WordUse]) -> None:
        if uses is not self._uses:
            self._uses, self._items, self._sizes = uses, self._items[:0], self._sizes[:0]
        if len(uses) == len(self._sizes):
            return
        found, numbers = list(map(self.of, uses[len(self._sizes) :])), self.numbers
        items = [numbers.setdefault(key, len(numbers)) for keys in found for key in keys]
        self.keys += islice(numbers, len(self.keys), None)
        self._items = np.append(self._items, np.array(items, np.int64))
        self._sizes = np.append(self._sizes, np.array(list(map(len, found)), np.int64))


class WordItems(Items[ItemKey]):
    """Without `pos`, the entries that are content words. `unlinked` adds the words and names with no entry."""

    needs_glosses = True  # Their senses' parts of speech tell grammar from vocabulary.

    def __init__(self, pos: Names = None, *, unlinked: bool = False) -> None:
        super().__init__()
        self._wanted, self._unlinked = pos_filter(pos := each_name(pos), CONTENT_POS), unlinked
        self._wanted_unlinked = pos_filter(pos, ["content"])

    def of(self, use: WordUse) -> Sequence[ItemKey]:
        if self._unlinked and not (use := self.as_counted(use)).entry:
            # The first part of a name stands for it all.
            return [use.key] if self._wanted_unlinked(use.pos) and not use.found.part else ()
        return [use.key] if use.entry and self._wanted(use.pos) else ()

    def as_counted(self, use: WordUse) -> WordUse:
        """A name that is linked only in parts is a word with no entry: 芦原温泉 is not just 温泉."""
        if self._unlinked and use.pos == "name" and use.found.via == "split":
            return WordUse(("", use.found.base), use.pos, None, use.found.base, use.found)
        return use


class ClassItems(Items[ItemKey]):
    """`depth` 1 is the top level. Without `pos`, every word that has a class counts."""

    def __init__(self, linker: Linker, depth: int | None = None, pos: Names = None) -> None:
        super().__init__()
        if depth is not None and depth < 1:
            raise InputError(f"the depth is {depth}", "Give 1 or more, or None for the classes themselves")
        self.hierarchy, self._depth, self._wanted = classes_of(linker), depth, pos_filter(pos)

    def of(self, use: WordUse) -> Sequence[ItemKey]:
        if not (use.entry and self._wanted(use.pos)):
            return ()
        return list(dict(self.hierarchy.at_depth(own, self._depth) for own in self.hierarchy.of(use.entry)).items())
