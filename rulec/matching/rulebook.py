"""Everything that a table says about words and runs of words, compiled or not, with overrides applied."""

from __future__ import annotations

from collections.abc import Iterable

from rulec.lexicon import GRAMMAR, Morpheme, Pos
from rulec.matching.merges import FullMerger, Merger, PaperMerger
from rulec.matching.paper import direct, family
from rulec.matching.weights import Weights
from rulec.matching.words import WordMatcher
from rulec.table.file import Table
from rulec.table.override_file import Override
from rulec.table.overrides import OverriddenMerger, Overrides
from rulec.table.records import Resolution


class Rulebook:
    def __init__(self, table: Table, overrides: Iterable[Override] = ()) -> None:
        self.table, index = table, table.index
        self.full: bool = table.meta["options"]["method"] == "full"
        weights = Weights(table.meta["weights"])
        self._matcher = WordMatcher(index, weights)
        self.overrides = Overrides(index, [*(Override(*row) for row in table.meta["overrides"]), *overrides])
        self.merger: Merger = FullMerger(index, weights) if self.full else PaperMerger(table)
        if self.overrides.rulings:
            self.merger = OverriddenMerger(self.merger, self.overrides, index)

    def resolve(self, word: Morpheme) -> Resolution:
        return self.overrides.on_word(word, self._unruled(word))

    def _unruled(self, word: Morpheme) -> Resolution:
        if word.pos in GRAMMAR and not self.full:
            return ()
        if not word.unknown and word.pos not in GRAMMAR:
            compiled = self.table.resolution(word)
            if compiled is None and word.pos is not Pos.NAME:
                compiled = self._nearest_compiled(word)
            if compiled is not None:
                return compiled
        return self._matcher.resolve(word) if self.full else direct(self.table.index, word)

    def _nearest_compiled(self, word: Morpheme) -> Resolution | None:
        """Tokens from elsewhere describe a word less fully than the table's own analyzer does."""
        fitting = [
            (known, parts)
            for known, parts in self.table.words(word.base)
            if family(known.pos) is family(word.pos) and word.reading in ("", known.reading)
        ]
        if len({known.reading for known, _ in fitting}) != 1:
            return None
        return max(fitting, key=lambda found: found[0].pos is word.pos)[1]
