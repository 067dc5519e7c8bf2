"""The words inside a word, whose spelling it should share: 分かる in 分かりやすい, ユーザ in ユーザデータ."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rulec.japanese.kana import KANJI, has_kanji, is_hiragana, is_kanji, reading_key, swap_ending
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.matching.derivations import derived
from rulec.matching.variation import is_loanword, loanword_key
from rulec.memo import Memo
from rulec.reports.unifying.spellings import CACHED, EntryInRole, SpelledWord, Speller, WrittenForm, is_familiar
from rulec.table.index import Index
from rulec.table.records import Listing, Spelling

_SHORTEST = 3  # kana; shorter words turn up inside others by chance
_LONG = 6  # kana
_LONGEST_COMPOUND = 40  # kana
_KNOWN_ZIPF = 2.5  # for a word that neither the thesaurus nor the text has alone
_NO_ROOTS = GRAMMAR | {Pos.NAME, Pos.SUFFIX}
_TWO_KANJI = re.compile(f"[{KANJI}]{{2}}")
_LATIN = re.compile("[A-Za-zＡ-Ｚａ-ｚ]{2,}")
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
        if _LATIN.search(spelled.spelling.text):
            return self._of_letters(spelled.spelling.text)
        if not spelled.morphemes and not is_hiragana(spelled.spelling.text[-1]):
            return []
        if roots := list(self._of_derived(spelled)):
            return roots
        roots = list(self._of_merge(spelled))
        return [] if roots and self._is_whole(spelled) else roots

    def _is_whole(self, spelled: SpelledWord) -> bool:
        """If the analyzer has some spelling as one word, that one cannot vote, and so the others must not."""
        same = (each for each in self._index.read(spelled.spelling.sound) if "analyzer-word" in each.profile.marks)
        return any(self._index.entry_id(each.listing) == spelled.word.id for each in same)

    def _of_letters(self, text: str) -> list[Root]:
        """ノートPC has the width of PC."""
        runs = (run for run in _LATIN.finditer(text) if not text.isascii() and not _LATIN.fullmatch(text))
        return [
            Root(*run.span(), self._likeliest(listed, run[0]) if listed else self._speller.unlinked(run[0]))
            for run in runs
            for listed in [self._speller.listed(run[0])]
        ]

    def _of_loanword(self, spelled: SpelledWord) -> list[Root]:
        text = spelled.spelling.text
        if not spelled.word.id and len(text) >= _LONG and (whole := self._loanwords[text]) and whole.word.id:
            return [Root(0, len(text), whole)]  # The analyzer only cut it up: ハード + ウエア.
        if not 2 * _SHORTEST <= len(text) <= _LONGEST_COMPOUND or (spelled.word.id and not self._is_compound(text)):
            return []
        parts = self._cuts[text]
        ends = accumulate(len(part.spelling.text) for part in parts)
        return [Root(end - len(part.spelling.text), end, part) for part, end in zip(parts, ends, strict=True)]

    def _is_compound(self, text: str) -> bool:
        """A listed word may only seem to be one, as フィルタリング does. A dictionary also lists a real one with ・."""
        listed = [each.text for each in self._index.borrowed(loanword_key(text)) if "ordinary" in each.profile.marks]
        return any("・" in each for each in listed) or (len(listed) > 1 and self._varies_as_first_part(text, listed))

    def _varies_as_first_part(self, text: str, listed: Sequence[str]) -> bool:
        """Both サーバサイド and サーバーサイド are listed, as both サーバ and サーバー are."""
        first = next((part.spelling.text for part in self._cuts[text]), "")
        stem, rest = first.rstrip("ー"), text[len(first) :]
        common = (any(each.commonness for each in self._speller.listed(form)) for form in (stem, stem + "ー"))
        return bool(first) and {stem + rest, f"{stem}ー{rest}"} <= set(listed) and all(common)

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
        """The word that a part of a compound is. A short spelling must be known: アニメー is no way to write アニメ."""
        if listed := [each for each in self._speller.listed(text) if each.text == text]:
            return self._likeliest(listed, text)
        unlinked = self._speller.unlinked(text)
        is_known = unlinked.word in self._in_text or self._index.loanword_zipf(text) >= _KNOWN_ZIPF
        variants = self._index.borrowed(loanword_key(text)) if len(text) > (_SHORTEST if is_known else _LONG) else []
        if variants:
            return self._likeliest(variants, text)
        return unlinked if is_known else None

    def _likeliest(self, listed: Sequence[Spelling], text: str) -> SpelledWord:
        index = self._index
        best = max(
            listed, key=lambda each: (EntryInRole(index.entry_id(each.listing)) in self._in_text, each.commonness)
        )
        return _spelled(index.listing(best.listing), WrittenForm(text, reading_key(text) if is_loanword(text) else ""))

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
        text, end = spelled.spelling.text, 0
        for place, word in enumerate(spelled.morphemes, 1):
            is_last = place == len(spelled.morphemes)
            start, end = end, len(text) if is_last else end + len(word.surface)
            # かもしれない has little to do with 知れる, but ことができる ends in できる.
            if (is_last or spelled.word.role != "grammar") and (root := self._root(word, spelled.headword)):
                piece, sound = text[start:end], root.spelling.sound
                is_there = (
                    piece in (word.surface, word.base)
                    and swap_ending(sound, word.base, piece) in spelled.spelling.sound
                )
                if is_there and not _has_own_okurigana(text, start, end, root):
                    yield Root(start, end, root)

    def _root(self, word: Morpheme, whole: WrittenForm) -> SpelledWord | None:
        """It is identified by its sound, and a noun also by the whole headword, so that kana and kanji count alike."""
        sound = reading_key(word.reading)
        if len(sound) < _SHORTEST or word.pos in _NO_ROOTS or Trait.BOUND in word.traits:
            return None
        listings = self._sounding[sound, word.pos in INFLECTING]
        if len(listings) > 1 and word.pos not in INFLECTING:
            listings = [each for each in listings if has_kanji(each.headword) and each.headword in whole.text]
        root = _spelled(listings[0], WrittenForm(word.base, sound)) if len(listings) == 1 else None
        if not root or (whole.kanji and not (root.spelling.kanji or root.headword.kanji <= whole.kanji)):
            return None  # 若かりし頃 has no 借りる in it.
        return root if root.spelling.kanji <= root.headword.kanji else None

    def _listings_that_sound(self, key: tuple[str, bool]) -> list[Listing]:
        """The familiar entries with a sound, which inflect or do not."""
        sound, inflects = key
        spellings = (each for each in self._index.read(sound) if is_familiar(each))
        numbers = {each.listing for each in spellings if inflects != INFLECTING.isdisjoint(each.profile.pos)}
        return [self._index.listing(number) for number in sorted(numbers)]


def _has_own_okurigana(text: str, start: int, end: int, root: SpelledWord) -> bool:
    """Compounds of kanji drop it: 売り上げ but 売上高, and 読み取る but 読取機."""
    if root.word.inflects:
        return bool(_TWO_KANJI.fullmatch(text, end - 1, end + 1))
    return not all(map(is_kanji, root.headword.text)) and has_kanji(
        text[max(0, start - 1) : start] + text[end : end + 1]
    )


def _follows_its_verb(noun: SpelledWord, verb: Listing) -> bool:
    """A noun may have a convention of its own: つまり beside 詰まる, and 取扱い beside 取り扱う."""
    has_own_script = has_kanji(verb.usual or verb.headword) and not has_kanji(noun.usual)
    return not has_own_script and all(pair in verb.headword for pair in _TWO_KANJI.findall(noun.spelling.text))


def _spelled(listing: Listing, spelling: WrittenForm) -> SpelledWord:
    word = EntryInRole(listing.id, inflects=listing.pos in INFLECTING)
    headword = WrittenForm(listing.headword, reading_key(listing.reading))
    return SpelledWord(word, spelling, headword, listing.usual or listing.headword, listing.pos)
