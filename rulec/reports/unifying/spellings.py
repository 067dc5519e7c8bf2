"""How a linked word is spelled, and when two spellings of an entry are the same word."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from rulec.japanese.kana import KANJI, all_kana, has_kanji, is_kanji, reading_key, unvoiced
from rulec.lexicon import INFLECTING, Conjugation, Morpheme, Pos
from rulec.link.records import Finding
from rulec.matching.variation import is_loanword, loanword_key, loose_key
from rulec.memo import Memo
from rulec.table.index import Index
from rulec.table.records import Listing

_CACHED = 100_000
_JOINERS = re.compile(r"[・･\s]")
_STRAY_JOINER = re.compile(rf"^[・･\s]|[・･\s]$|[{KANJI}][・･\s]+[{KANJI}]")
_KANJI = re.compile(f"(?!々)[{KANJI}]")
_AFFIXES = frozenset({Pos.PREFIX, Pos.SUFFIX})
_LONG_LOANWORD = 4  # characters; in shorter words, length tells ビール from ビル
_FAMILIAR = 30  # ten times the Zipf value of a word that occurs once in a million


class WrittenForm(NamedTuple):
    text: str  # in the dictionary form
    sound: str  # its reading key, or empty if that is not certain

    @property
    def kanji(self) -> frozenset[str]:
        return frozenset(_KANJI.findall(self.text))


class Speller:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._aligns = Memo(self._alignment, _CACHED)
        self.loose = Memo[str, str](lambda text: loose_key(_JOINERS.sub("", index.folder.key(text))), _CACHED)
        self.has_one_reading = Memo(self._has_one_reading, _CACHED)
        self.has_homophone = Memo(self._has_homophone, _CACHED)

    def spelling(self, found: Finding) -> WrittenForm | None:
        """None if the match is more than a way to spell its entry, as a repaired or historical spelling is."""
        entry, word = found.entries[0], found.word
        if found.via in ("informal", "split") or found.repair or _STRAY_JOINER.search(found.surface):
            return None
        last = found.words[-1].word
        if last.pos not in INFLECTING:
            seen = "".join(each.word.surface for each in found.words)
            if _bare(found.surface) != _bare(seen):
                return None
            forms = [found.surface]
        elif found.surface == word.surface and self._inflects_plainly(last):
            forms = [word.base, word.surface]  # The entry may be an inflected form itself, as ください is.
        else:
            return None
        own = "".join(each.word.reading for each in found.words)
        for text in forms:
            if all_kana(text):
                if len(forms) == 1 or reading_key(text) == reading_key(entry.reading):
                    return WrittenForm(text, reading_key(text))
            elif self._is_read(text, entry.reading, own, whole=text == word.base and not found.inner):
                return WrittenForm(text, reading_key(entry.reading))
        if "potential" in entry.reasons:
            return WrittenForm(word.base, reading_key(word.reading))
        return WrittenForm(found.surface, "") if len(forms) == 1 else None

    def listed_loanword(self, text: str) -> Listing | None:
        """The only entry that writes this long loanword in another way: ユーザ for ユーザー."""
        if len(text) < _LONG_LOANWORD or not is_loanword(text):
            return None
        listings = {each.listing for each in self._index.borrowed(loanword_key(text))}
        return self._index.listing(listings.pop()) if len(listings) == 1 else None

    def differ_only_in_marks(self, one: WrittenForm, other: WrittenForm) -> bool:
        """In width, case, spaces, or the way that katakana writes a foreign sound: ブラウザ and ブラウザー."""
        return self.loose[one.text] == self.loose[other.text]

    def are_one_word(self, one: WrittenForm, other: WrittenForm) -> bool:
        """Different kanji carry different shades of meaning (会う, 遭う), so they are never the same word here."""
        if self.differ_only_in_marks(one, other):
            return True
        return bool(one.sound) and one.sound == other.sound and (one.kanji <= other.kanji or other.kanji <= one.kanji)

    def is_listed(self, text: str) -> bool:
        return self._index.has_spelling(self._index.folder.key(text))

    def _inflects_plainly(self, word: Morpheme) -> bool:
        """The kanji of 来る and 為る change their sound, and the analyzer's verb 刺殺す is mostly 刺殺 with する."""
        stem = word.base[:-1]
        if word.conjugation is Conjugation.KURU or (word.conjugation is Conjugation.SURU and is_kanji(stem[-1:])):
            return False
        return not (word.base.endswith("す") and len(stem) > 1 and all(map(is_kanji, stem)) and self.is_listed(stem))

    def _is_read(self, text: str, reading: str, analyzers: str, *, whole: bool) -> bool:
        """A glossary gives synonyms the reading of their headword, so the letters must bear the reading out.

        The analyzer's reading counts against it only if the analyzer knows the word as a `whole`.
        """
        regular = self._aligns[text, reading]
        agreed = unvoiced(reading_key(analyzers)) == unvoiced(reading_key(reading))
        return has_kanji(text) and regular is not None and (agreed or (regular and not (whole and analyzers)))

    def _alignment(self, pair: tuple[str, str]) -> bool | None:
        """Whether each kanji has one of its own readings. None if the kana contradict the reading."""
        rubies = self._index.furigana.align(pair[0], reading_key(pair[1]))
        return None if rubies is None else all(ruby.regular for ruby in rubies)

    def _has_one_reading(self, spelling: WrittenForm) -> bool:
        """他 may be ほか or た, so neither can safely replace it."""
        index = self._index
        listed = [each for each, derived in index.spelled(index.folder.key(spelling.text)) if not derived]
        words = [each for each in listed if not _AFFIXES.issuperset(each.profile.pos[:1])] or listed
        if self._aligns[spelling]:  # An irregular reading, as おもちゃ is of 玩具, must have no rival at all.
            words = [each for each in words if each.commonness] or words
        return len({each.reading for each in words}) <= 1

    def _has_homophone(self, key: tuple[str, str, bool]) -> bool:
        """Whether an entry shares its sound with another familiar one that inflects, or does not, as it does."""
        entry_id, sound, inflects = key
        return any(
            (each.commonness or each.frequency >= _FAMILIAR)
            and has_kanji(each.text)
            and inflects != INFLECTING.isdisjoint(each.profile.pos)
            and self._index.listing(each.listing).id != entry_id
            for each in self._index.read(sound)
        )


def inflected(surface: str, spelled: str, preferred: str) -> str | None:
    """`preferred` in the form that `surface` is of `spelled`: わかっ, わかる and 分かる give 分かっ."""
    stem = max(length for length in range(len(surface) + 1) if spelled.startswith(surface[:length]))
    ending = spelled[stem:]
    if not preferred.endswith(ending) or any(map(is_kanji, ending)):
        return None
    return preferred.removesuffix(ending) + surface[stem:]


def _bare(text: str) -> str:
    return _JOINERS.sub("", unicodedata.normalize("NFKC", text))
