"""What confirms a respelling: IPADIC, whose costs the margins in the tables are set for, and the thesaurus."""

from __future__ import annotations

import threading
from collections.abc import Callable

from rulec.analyzers import Tokenizer, open_analyzer
from rulec.analyzers.base import place
from rulec.analyzers.mecab import MecabAnalyzer
from rulec.japanese.kana import reading_key
from rulec.lexicon import Pos, Token
from rulec.table.index import Index


class Dictionary(threading.local):
    """Each thread opens its own MeCab, and only when it has something to confirm."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._mecab: tuple[Tokenizer, Callable[[str], int]] | None = None

    def cost(self, text: str) -> int:
        """The cost of the best path through a text. The likelier the text, the lower it is."""
        return self._opened()[1](text)

    def tokens(self, text: str) -> list[Token]:
        return list(place(self._opened()[0].analyze(text), text))

    def lists(self, spelling: str) -> bool:
        return self._index.has_spelling(self._index.folder.key(spelling))

    def lists_reading(self, spelling: str, reading: str) -> bool:
        listed = self._index.spelled(self._index.folder.key(spelling))
        return any(found.reading == reading_key(reading) for found, _ in listed)

    def has_common_noun(self, reading: str) -> bool:
        nominal = {Pos.NOUN, Pos.ADJECTIVAL}
        return any(
            found.commonness and nominal & {*found.profile.pos} for found in self._index.read(reading_key(reading))
        )

    def _opened(self) -> tuple[Tokenizer, Callable[[str], int]]:
        if not self._mecab:
            analyzer = open_analyzer("ipadic")
            assert isinstance(analyzer, MecabAnalyzer)
            self._mecab = analyzer.tokenizer(), analyzer.path_cost()
        return self._mecab
