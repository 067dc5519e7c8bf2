"""What is paired: words or classes, and the word or class that is sought."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from rulec.errors import InputError
from rulec.files.documents.marked import linked_text
from rulec.link.known_words import NamedWords
from rulec.link.linker import Linker
from rulec.reports.concordance import WordConcordance
from rulec.reports.counting.columns import Ints, LinkedWords, WordUse
from rulec.reports.counting.items import ClassItems, ItemKey, Items, WordItems
from rulec.reports.hierarchy import Hierarchy, classes_of, labels, lineage
from rulec.reports.linked import Names, each_name

SOUGHT = 0
"""The number of the sought item. It has no occurrences if nothing is sought."""
_SOUGHT_KEY = "", ""


class PairedItems(Items[ItemKey]):
    """Whatever is sought is one item, and counts whatever the filters say. So a word can be paired with classes."""

    def __init__(
        self,
        linker: Linker,
        *,
        word: str | None,
        class_: str | None,
        depth: int | None,
        pos: Names,
        unlinked: bool,
        without: Names,
    ) -> None:
        super().__init__()
        if word is not None and class_ is not None:
            raise InputError("a word and a class cannot both be sought", "Give one of them")
        if unlinked and depth is not None:
            raise InputError("a word with no entry has no class", "Ask either for a depth or for unlinked words")
        self.numbers[_SOUGHT_KEY] = SOUGHT
        self.keys.append(_SOUGHT_KEY)
        self._word = None if word is None else WordConcordance(linker, word, 0, None)
        self.query = self._word.sought if self._word else class_
        self.pos, self.without = each_name(pos or "content"), each_name(without)
        self.readings: dict[ItemKey, str] = {}
        self._counted = WordItems(self.pos, unlinked=unlinked) if depth is None else ClassItems(linker, depth, self.pos)
        self._left_out = NamedWords(linker, self.without)
        self._class, self._hierarchy = class_, Hierarchy(linker)
        if class_ is not None:
            classes_of(linker).check_has(class_)
        self._found: set[ItemKey] = set()  # the entries or classes that the sought one turned out to be

    def of(self, use: WordUse) -> Sequence[ItemKey]:
        if _is_named(use, self._left_out) or (use.found.via == "split" and use.found.base in self._left_out.words):
            return ()
        if self._is_sought(use):
            return [_SOUGHT_KEY]
        if use.entry:
            self.readings.setdefault(use.key, use.entry.reading)
        keys = self._counted.of(use)
        # Where the table chooses no class, the classes of one word would seem to go together.
        return keys if len(keys) == 1 else ()

    def _is_sought(self, use: WordUse) -> bool:
        if self._class and use.entry:
            classes = self._hierarchy.of(use.entry)
            if is_below := bool(classes) and all(self._class in labels(own) for own in classes):
                self._found.update(key for key in lineage(classes[0]) if self._class in key)
            return is_below
        if is_named := self._word is not None and _is_named(use, self._word.named):
            self._found.add(use.key)
        return is_named

    def shown_keys(self) -> list[ItemKey]:
        """Each item's id and name. A word that is sought by its spelling may have several ids."""
        linked = sorted(key for key in self._found if key[0])
        names = "|".join(dict.fromkeys(name for _, name in linked))
        sought = "|".join(own for own, _ in linked), names or self.query or ""
        return [sought, *((own, name or own) for own, name in self.keys[1:])]

    def occurrences(self, words: LinkedWords) -> tuple[Ints, Ints]:
        """The place of each one's word in the batch, and its item."""
        hits, items = self.hits(words), np.full(len(words.use), -1)
        items[hits.word] = hits.item
        for line, start, end in self._spelled_out(words, items):
            first, stop = np.searchsorted(words.line, [line, line + 1])
            stop = first + np.searchsorted(words.start[first:stop], end)
            first += np.searchsorted(words.end[first:stop], start, side="right")
            if first < stop:  # The first piece stands for the word, and takes its span so that examples mark it all.
                items[first:stop] = -1
                items[first], words.start[first], words.end[first] = SOUGHT, start, end
        counted = np.flatnonzero(items >= 0)
        return counted, items[counted]

    def _spelled_out(self, words: LinkedWords, items: Ints) -> Iterator[tuple[int, int, int]]:
        """The sought word where it was cut into others, as へしこ is. Only a concordance can tell those places."""
        if not (self._word and self.query):
            return
        linked = np.bincount(words.line[items == SOUGHT], minlength=len(words.lines))
        doubtful = [at for at, line in enumerate(words.lines) if linked_text(line).count(self.query) > linked[at]]
        # Stopping at the last line keeps it from warning that these lines lack the word.
        for at, found in zip(doubtful, self._word.by_line(words.lines[at] for at in doubtful), strict=False):
            yield from ((at, each.start, each.end) for each in found if not each.id)


def _is_named(use: WordUse, named: NamedWords) -> bool:
    return use.entry in named if use.entry else use.key[1] in named.words
