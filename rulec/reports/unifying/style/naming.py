"""Which of the dictionary's words a spelling in a style stands for."""

from __future__ import annotations

from typing import NamedTuple

from rulec.japanese.kana import all_kana, has_kanji, reading_key
from rulec.lexicon import INFLECTING, Pos
from rulec.matching.variation import is_loanword, loanword_key
from rulec.reports.unifying.spellings import Speller, WrittenForm
from rulec.table.index import Index
from rulec.table.records import Spelling


class NamedWord(NamedTuple):
    id: str  # for a loanword that the dictionary lacks, the key that its spellings share
    form: WrittenForm  # as the style spells it
    spares_grammar: bool = False  # 見る says nothing of the みる in 食べてみる


class WordNamer:
    def __init__(self, index: Index, speller: Speller) -> None:
        self._index, self._speller = index, speller

    def named(self, text: str, hint: str = "") -> list[NamedWord]:
        """Without a hint, こと is 事 and never 琴. A hint is another spelling of the word, or its reading."""
        found = self._candidates(text)
        if hint:
            hinted = self._candidates(hint)
            own = [each for each in found if self._index.entry_id(each.listing) in self._ids(hinted, like=each)]
            found = own if is_loanword(text) else _likeliest(own, hint if all_kana(text) else text)
        else:
            found = _likeliest(found, text)
        if not found and is_loanword(text):
            word, form, *_ = self._speller.unlinked(text)
            return [NamedWord(word.key, form)] * (word == self._speller.unlinked(hint or text).word)
        return list(dict.fromkeys(self._word(text, each) for each in found))

    def other_spellings(self, entry_id: str, form: WrittenForm) -> list[Spelling]:
        """Those that the dictionary lists for the same word, with no other kanji."""
        alike = [*self._index.read(form.sound), *self._index.borrowed(loanword_key(form.text))]
        return [
            each
            for each in alike
            if each.text != form.text
            and self._index.entry_id(each.listing) == entry_id
            and self._speller.are_one_word(form, WrittenForm(each.text, each.reading))
        ]

    def _candidates(self, text: str) -> list[Spelling]:
        found = self._index.own_spellings(text)
        if is_loanword(text):
            # One entry may have ドライバー and another ドライバ. But ボウル says nothing of ボール.
            alike = self._index.borrowed(loanword_key(text))
            return [*found, *(each for each in alike if not found or each.text.rstrip("ー") == text.rstrip("ー"))]
        return [*found, *self._index.read(reading_key(text))] if all_kana(text) else found

    def _ids(self, spellings: list[Spelling], like: Spelling) -> set[str]:
        """The entries of those that sound like this one, so that やはり is no spelling of やっぱり."""
        return {
            self._index.entry_id(each.listing)
            for each in spellings
            if each.reading == like.reading or self._speller.loose[each.text] == self._speller.loose[like.text]
        }

    def _word(self, text: str, spelling: Spelling) -> NamedWord:
        listing = self._index.listing(spelling.listing)
        sound = reading_key(text) if all_kana(text) else spelling.reading
        inflects = bool(listing.pos) and Pos(listing.pos) in INFLECTING
        usual = listing.usual or listing.headword
        return NamedWord(listing.id, WrittenForm(text, sound), inflects and has_kanji(text) and has_kanji(usual))


def _likeliest(found: list[Spelling], text: str) -> list[Spelling]:
    """The common words that are written so. Failing those, the commonest that could be."""
    listed = [each for each in found if each.text == text]
    if is_loanword(text) and not any(has_kanji(each.text) for each in found):
        return found
    if common := [each for each in listed if each.commonness]:
        return common
    if listed and (is_loanword(text) or not all_kana(text)):
        return listed
    return sorted(found, key=lambda each: (bool(each.commonness), each.frequency, each.commonness))[-1:]
