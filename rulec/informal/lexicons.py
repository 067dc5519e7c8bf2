"""The words that a lattice may hold: the analyzer's own, and those of a word list with their frequencies.

tools/fit/repair-words makes the list from JMdict, JMnedict and wordfreq.
"""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import marisa_trie

from rulec.analyzers.mecab import MecabAnalyzer
from rulec.data import FOLDER
from rulec.japanese.kana import to_hiragana
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos
from rulec.memo import Memo

if TYPE_CHECKING:
    from rulec.informal.lattice import DictionaryRow
    from rulec.informal.mecab_model import MecabModel

WORD_LIST = f"{FOLDER}/repair-words.marisa"
WRITTEN, NAME, SKELETON, DISGUISED = "\1\2\3\4"  # These start the keys that are not words. No piece has them.

_MEMO_SIZE = 60_000
_TELLING = 3  # So many characters mostly show that no disguised word starts here, and they come again and again.
_UNSTEADY = re.compile("[っーぁぃぅぇぉ]|(?<=.)[あいうえお]")


class ListedWord(NamedTuple):
    base: str
    pos: Pos
    model: str  # a form of a word of every analyzer, which connects as this one does
    model_base: str
    zipf: int  # the logarithm of its uses in a billion words, in any spelling
    is_usual: bool  # JMdict lists this spelling, and not only the reading


Listing = tuple["DictionaryRow", ListedWord | None]
"""A row, with its word of the list if the analyzer lacks it."""


def skeleton(kana: str) -> str:
    """What no stretch or emphasis changes: すご for スッゴーイ."""
    return _UNSTEADY.sub("", to_hiragana(kana))


class Lexicons:
    """`listings[text]` has the words of both, and `listed[kana]` the list's. Each is None if no word starts so."""

    def __init__(self, analyzer: MecabAnalyzer, *, with_word_list: bool) -> None:
        self._analyzer, self._with_word_list = analyzer, with_word_list
        self._trie = marisa_trie.BytesTrie().mmap(WORD_LIST)
        self.listings, self.listed = Memo(self._listings, _MEMO_SIZE), Memo(self._listed, _MEMO_SIZE)
        self.model_rows = Memo(self._model, _MEMO_SIZE)
        self._disguised_start = Memo(self._disguises_in_start, _MEMO_SIZE)

    @cached_property
    def model(self) -> MecabModel:
        from rulec.informal.mecab_model import MecabModel  # Linking must start quickly.

        return MecabModel(self._analyzer)

    def pos_of(self, spelling: str) -> set[Pos]:
        return {row.morpheme.pos for row, _ in self.listings[spelling] or ()}

    def lists(self, spelling: str) -> bool:
        return any(word.is_usual and word.base == spelling for word in self.listed[spelling] or ())

    def inflects(self, base: str) -> bool:
        return any(word.pos in INFLECTING and word.base == base for word in self.listed[base] or ())

    def is_name(self, katakana: str) -> bool:
        return NAME + katakana in self._trie

    def sounds_native(self, kana: str) -> bool:
        return SKELETON + skeleton(kana) in self._trie

    def disguised(self, text: str) -> list[int]:
        """The length of each start of a text that is a common loanword in hiragana, a noun voiced, or a rare ending."""
        lengths, may_be_longer = self._disguised_start[text[:_TELLING]]
        return self._disguises(text) if may_be_longer else lengths

    def _disguises(self, text: str) -> list[int]:
        return [len(key) - 1 for key in self._trie.prefixes(DISGUISED + text)]

    def _disguises_in_start(self, start: str) -> tuple[list[int], bool]:
        return self._disguises(start), next(self._trie.iterkeys(DISGUISED + start), None) is not None

    def written_zipf(self, spelling: str) -> int:
        """Of just this spelling, or 0 below 2."""
        return int(self._trie.get(WRITTEN + spelling, "0")[0])

    def zipf(self, word: Morpheme) -> int:
        """Of a word in any spelling: からだ is as frequent as 体."""
        kind = word.base, word.pos in INFLECTING
        listed = [it.zipf for it in self.listed[word.base] or () if (it.base, it.pos in INFLECTING) == kind]
        is_open = word.pos in (Pos.NOUN, Pos.VERB, Pos.ADJECTIVAL)  # Their kana are often shreds, or other words.
        return max(listed) if listed and is_open else max([self.written_zipf(word.base), *listed])

    def like(self, model: str, pos: Pos, spelling: str) -> DictionaryRow:
        """A row for a word that the analyzer lacks, which connects as `model` does and costs as much."""
        row = self.model_rows[model, pos]
        own = Morpheme(spelling, spelling, to_hiragana(spelling), pos, row.morpheme.tag, unknown=True)
        return row._replace(morpheme=own)

    def _model(self, key: tuple[str, Pos]) -> DictionaryRow:
        rows = self.model.words[key[0]] or self.model.unknown_words[key[0]]
        return min(rows, key=lambda row: (row.morpheme.pos is not key[1], row.cost))

    def _listed(self, kana: str) -> list[ListedWord] | None:
        """A record has how much of the key is the stem, the base form's ending, and then the other fields."""
        if not "ぁ" <= kana[-1:] <= "ー" or next(self._trie.iterkeys(kana), None) is None:
            return None
        return [
            ListedWord(kana[: int(stem)] + ending, Pos(pos), model, base, int(zipf), usual == "1")
            for stem, ending, pos, model, base, zipf, usual in (
                it.decode().split(" ") for it in self._trie.get(kana, ())
            )
        ]

    def _listings(self, spelling: str) -> list[Listing] | None:
        own, listed = self.model.words[spelling], self.listed[spelling] if self._with_word_list else None
        if not own and not listed:  # Dropping the marks of ッッー leaves nothing, and every word starts with that.
            return None if own is None and listed is None and spelling else []
        # Of the rows that connect alike, only the cheapest can win.
        rows = {row[:2]: row for row in sorted(own or (), key=lambda row: row.cost)[::-1]}.values()
        taken = {_kind(row.morpheme) for row in rows}
        lacking = [word for word in listed or () if len(spelling) > 1 and _kind(word) not in taken]
        return [
            *((row, None) for row in rows),
            *((row, word) for word in lacking for row in self._rows(spelling, word)),
        ]

    def _rows(self, spelling: str, word: ListedWord) -> list[DictionaryRow]:
        if word.pos not in INFLECTING:
            return [self.like(word.model, Pos.INTERJECTION if word.pos is Pos.PHRASE else word.pos, spelling)]
        return [
            row._replace(
                morpheme=Morpheme(spelling, word.base, to_hiragana(word.base), *row.morpheme[3:7], unknown=True)
            )
            for row in self.model.words[word.model] or ()
            if word.model_base in (row.morpheme.base, word.model)
        ]


def _kind(word: Morpheme | ListedWord) -> tuple[Pos, str]:
    return Pos.NOUN if word.pos in (Pos.ADJECTIVAL, Pos.PRONOUN) else word.pos, "" if word.pos in GRAMMAR else word.base
