"""The words inside a word, whose spelling it should share: 分かる in 分かりやすい, コンパイラ in コンパイラオプション."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from rulec.japanese.kana import KANJI, has_kanji, reading_key, swap_ending
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.matching.derivations import derived
from rulec.matching.variation import is_loanword, loanword_key
from rulec.memo import Memo
from rulec.reports.unifying.spellings import CACHED, EntryInRole, SpelledWord, Speller, WrittenForm, is_familiar
from rulec.table.index import Index
from rulec.table.records import Listing

_SHORTEST = 3  # kana; shorter words turn up inside others by chance
_LONGEST_COMPOUND = 40  # kana
_TWO_KANJI = re.compile(f"[{KANJI}]{{2}}")
_CANNOT_START = frozenset("ァィゥェォャュョッンー")


class Root(NamedTuple):
    """A word of its own, of which `text[start:end]` of a longer or derived word is a form."""

    start: int
    end: int
    spelled: SpelledWord


class Families:
    """`in_text` holds the words that the text has on their own."""

    def __init__(self, index: Index, speller: Speller, in_text: Container[EntryInRole]) -> None:
        self._index, self._speller, self._in_text = index, speller, in_text
        self._sounding = Memo(self._listings_that_sound, CACHED)
        self._loanwords = Memo(self._loanword, CACHED)
        self._cuts = Memo(self._cut, CACHED)

    def roots(self, spelled: SpelledWord) -> list[Root]:
        if spelled.word.role == "name":
            return []
        if is_loanword(spelled.spelling.text):
            return self._of_loanword(spelled)
        return list(self._of_derived(spelled)) or list(self._of_merge(spelled))

    def _of_loanword(self, spelled: SpelledWord) -> list[Root]:
        text = spelled.spelling.text
        if not spelled.word.id and (whole := self._loanwords[text]) and whole.word.id:
            return [Root(0, len(text), whole)]
        roots, at = [], 0
        for part in self._cuts[text] if len(text) <= _LONGEST_COMPOUND else ():
            roots.append(Root(at, at := at + len(part.spelling.text), part))
        # A listed word may only seem to be a compound, as インターネット does.
        return [root for root in roots if not spelled.word.id or root.spelled.word in self._in_text]

    def _cut(self, text: str) -> tuple[SpelledWord, ...]:
        """Into the fewest words, but at least two. Empty if that cannot be done."""
        cuts = []
        for at in range(len(text) - _SHORTEST, _SHORTEST - 1, -1):
            if text[at] not in _CANNOT_START and (first := self._loanwords[text[:at]]):
                if last := self._loanwords[text[at:]]:
                    return first, last
                if rest := self._cuts[text[at:]]:
                    cuts.append((first, *rest))
        return min(cuts, key=len, default=())

    def _loanword(self, text: str) -> SpelledWord | None:
        """The word that a part of a compound is, by the key that the linker uses for loanwords."""
        index = self._index
        found = index.borrowed(loanword_key(text))
        found = [each for each in found if each.text == text] or found
        if not found:
            unlinked = self._speller.unlinked(text)
            return unlinked if unlinked.word in self._in_text or index.loanword_zipf(text) else None
        best = max(
            found, key=lambda each: (EntryInRole(index.entry_id(each.listing)) in self._in_text, each.commonness)
        )
        return _spelled(index.listing(best.listing), WrittenForm(text, reading_key(text)))

    def _of_derived(self, spelled: SpelledWord) -> Iterator[Root]:
        """行える and 分かり are forms of their verbs."""
        (text, sound), headword = spelled.spelling, spelled.headword
        if spelled.is_potential or (spelled.word.inflects and spelled.pos == "verb" and sound != headword.sound):
            word, wanted = Morpheme(text, text, sound, Pos.VERB, conjugation=Conjugation.ICHIDAN), "potential"
        elif spelled.pos == "noun" and not spelled.word.role and len(sound) >= _SHORTEST:
            word, wanted = Morpheme(text, text, sound, Pos.NOUN), "verbal-noun"
        else:
            return
        for verb, reason in derived(word):
            for listing in self._sounding[verb.reading, True] if reason == wanted else ():
                is_same = WrittenForm(listing.headword, "").kanji == headword.kanji and headword.kanji
                if is_same and (wanted == "potential" or _follows_its_verb(spelled, listing)):
                    yield Root(0, len(text), _spelled(listing, WrittenForm(verb.base, verb.reading)))
                    return

    def _of_merge(self, spelled: SpelledWord) -> Iterator[Root]:
        """Only a word that its sound alone identifies is counted, so that its kana and its kanji count alike."""
        text, at = spelled.spelling.text, 0
        for place, word in enumerate(spelled.morphemes, 1):
            is_last = place == len(spelled.morphemes)
            start, at = at, len(text) if is_last else at + len(word.surface)
            sound = reading_key(word.reading)
            if len(sound) < _SHORTEST or word.pos in GRAMMAR or word.pos is Pos.NAME or Trait.BOUND in word.traits:
                continue
            piece = text[start:at]
            is_there = (
                piece in (word.surface, word.base) and swap_ending(sound, word.base, piece) in spelled.spelling.sound
            )
            listings = self._sounding[sound, word.pos in INFLECTING] if is_there else ()
            if len(listings) == 1 and word.pos is not Pos.SUFFIX:
                root = _spelled(listings[0], WrittenForm(word.base, sound))
                if root.spelling.kanji <= root.headword.kanji:
                    yield Root(start, at, root)

    def _listings_that_sound(self, key: tuple[str, bool]) -> list[Listing]:
        """The familiar entries with a sound, which inflect or do not."""
        sound, inflects = key
        spellings = (each for each in self._index.read(sound) if is_familiar(each))
        numbers = {each.listing for each in spellings if inflects != INFLECTING.isdisjoint(each.profile.pos)}
        return [self._index.listing(number) for number in sorted(numbers)]


def _follows_its_verb(noun: SpelledWord, verb: Listing) -> bool:
    """A noun may have a convention of its own: つまり beside 詰まる, and 取扱い beside 取り扱う."""
    has_own_script = has_kanji(verb.usual or verb.headword) and not has_kanji(noun.usual)
    return not has_own_script and all(pair in verb.headword for pair in _TWO_KANJI.findall(noun.spelling.text))


def _spelled(listing: Listing, spelling: WrittenForm) -> SpelledWord:
    word = EntryInRole(listing.id, inflects=listing.pos in INFLECTING)
    headword = WrittenForm(listing.headword, reading_key(listing.reading))
    return SpelledWord(word, spelling, headword, listing.usual or listing.headword, listing.pos)
