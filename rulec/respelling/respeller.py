"""Every kind of respelling, in the order in which they apply."""

from __future__ import annotations

from collections.abc import Callable

from rulec.respelling import Replacement, sign_characters
from rulec.respelling.dictionary import ConfirmingDictionary
from rulec.respelling.historical import HistoricalKana
from rulec.respelling.katakana import KatakanaSentences
from rulec.respelling.look_alikes import LookAlikes
from rulec.respelling.ruby import RubyReader
from rulec.respelling.stems import Stems
from rulec.table.index import Index


class Respeller:
    def __init__(self, index: Index) -> None:
        dictionary = ConfirmingDictionary(index)
        historical = HistoricalKana(dictionary)
        reader = RubyReader(dictionary, index.furigana, historical.readings)
        self.rubies, self.furigana, self.modernized = reader.rubies, reader.furigana, historical.modernized
        self.stems = Stems(dictionary, historical.readings).edits
        # The script is changed first: old laws have historical kana in katakana, and ハ in 彼ハ is no 八.
        steps: dict[str, Callable[[str], list[Replacement]]] = {
            "katakana": KatakanaSentences(dictionary).edits,
            "look-alike": LookAlikes(dictionary).edits,
            "historical": historical.edits,
        }
        self.steps = [(sign_characters(kind), step) for kind, step in steps.items()]
        """Each with the characters of the signs that call for it."""
