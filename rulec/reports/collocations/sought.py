"""The items of a search for collocations: words or classes, and among them the one that was asked for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rulec.errors import InputError
from rulec.link.known_words import NamedWords
from rulec.link.linker import Linker
from rulec.reports.counting.columns import WordUse
from rulec.reports.counting.items import ClassItems, ItemKey, Items, WordItems


class PairedItems(Items):
    """The sought word counts as itself, whatever the filters say, and even among classes."""

    def __init__(
        self,
        linker: Linker,
        *,
        word: str | None,
        class_: str | None,
        depth: int | None,
        pos: Iterable[str] | str | None,
        unlinked: bool,
    ) -> None:
        super().__init__()
        if class_ is not None and (depth is None or word is not None):
            raise InputError("a class is sought among classes, and alone", "Give a depth, and no word")
        if unlinked and depth is not None:
            raise InputError("a word with no entry has no class", "Ask either for a depth or for unlinked words")
        self.pos = pos = [pos] if isinstance(pos, str) else list(pos or ["content"])
        self._counted = WordItems(pos, unlinked=unlinked) if depth is None else ClassItems(linker, depth, pos)
        self._word, self._class = None if word is None else NamedWords(linker, word), class_
        self.query = class_ if word is None else word
        self.sought: set[ItemKey] = set()
        self.readings: dict[ItemKey, str] = {}

    def of(self, use: WordUse) -> Sequence[ItemKey]:
        if use.entry:
            self.readings.setdefault(use.key, use.entry.reading)
        if self._word and (use.entry in self._word if use.entry else use.key[1] in self._word.words):
            self.sought.add(use.key)
            return [use.key]
        keys = self._counted.of(use)
        if len(keys) > 1:  # The table chooses no class, and the classes of one word would seem to go together.
            return ()
        self.sought.update(key for key in keys if self._class and self._class in key)
        return keys
