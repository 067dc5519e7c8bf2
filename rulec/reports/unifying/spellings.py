"""How a linked word is spelled, and when two spellings of an entry are the same word."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.informal.features import SHREDDED
from rulec.japanese.kana import (
    HIRAGANA,
    KANJI,
    KATAKANA,
    all_kana,
    has_kanji,
    is_hiragana,
    is_kanji,
    reading_key,
    swap_ending,
    unvoiced,
)
from rulec.lexicon import INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.link.records import Finding
from rulec.matching.derivations import derived
from rulec.matching.variation import is_loanword, loanword_key, loose_key
from rulec.memo import Memo
from rulec.reports.counting.columns import WordUse
from rulec.table.index import Index
from rulec.table.records import Spelling

CACHED = 100_000
_JOINERS = re.compile(r"[・･\s]")
_STRAY_JOINER = re.compile(rf"^[・･\s]|[・･\s]$|[{KANJI}][・･\s]+[{KANJI}]")
_KANJI = re.compile(f"(?!々)[{KANJI}]")
_AFFIXES = frozenset({Pos.PREFIX, Pos.SUFFIX})
_IN_KANA = "usually kana"
_MAIN_SENSES = 3
_ROLES = ("grammar", "prefix", "suffix", "name")
_BOTH_KANA = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*[{HIRAGANA}]+|[{HIRAGANA}]+[{KATAKANA}][{KATAKANA}ー]*").fullmatch
_NUMERALS = "".join(row["numeral"] for row in data_rows("numerals.tsv") if row["numeral"] not in "何数幾")
_COUNTERS = "|".join(row["counter"] for row in data_rows("counters.tsv"))
# 2月, 第2, 二月, もう一つ
_IS_NUMBER = re.compile(rf"(?<![\dA-Za-zＡ-Ｚａ-ｚ])\d|^[{_NUMERALS}]+(?:{_COUNTERS})?$|[{_NUMERALS}][つ人]").search
_FAMILIAR = 30  # ten times the Zipf value of a word that occurs once in a million
_EVERYDAY = 45  # about thirty times in a million


class WrittenForm(NamedTuple):
    text: str  # in the dictionary form
    sound: str  # its reading key, or empty if that is not certain

    @property
    def kanji(self) -> frozenset[str]:
        return _kanji_in(self.text)


class EntryInRole(NamedTuple):
    """An entry in one role. The みる of 食べてみる is spelled apart from 見る, and a noun apart from its verb."""

    id: str  # empty if the thesaurus lacks the word
    role: str = ""  # grammar, prefix, suffix, name, or empty
    inflects: bool = False
    key: str = ""  # what the spellings of a word with no entry share


class SpelledWord(NamedTuple):
    word: EntryInRole
    spelling: WrittenForm
    headword: WrittenForm
    usual: str  # the spelling that wins a tie
    pos: str = ""  # the entry's
    morphemes: tuple[Morpheme, ...] = ()  # the analyzer's words, if it is a merge
    is_potential: bool = False
    is_adverb: bool = False  # or a conjunction, so it forms no compound


class Speller:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._aligns = Memo(self._alignment, CACHED)
        self.loose = Memo[str, str](lambda text: loose_key(_JOINERS.sub("", index.folder.key(text))), CACHED)
        self._listed = Memo(index.own_spellings, CACHED)
        self.has_one_reading = Memo(self._has_one_reading, CACHED)
        self.has_kana_sense = Memo(self._has_kana_sense, CACHED)
        self.has_homophone = Memo(self._has_homophone, CACHED)

    def linked(self, use: WordUse) -> SpelledWord | None:
        """None for a word with no entry, a number, and a word that is not simply spelled."""
        found, entry = use.found, use.entry
        if not entry or use.pos in ("number", "symbol") or any(map(_IS_NUMBER, {found.surface, entry.headword})):
            return None
        morphemes = found.morphemes
        if any(each.pos is Pos.NUMBER for each in morphemes) or not (spelling := self.spelling(found)):
            return None
        # The analyzer takes some spellings of a noun for a form of its verb: 問い合せ.
        inflects = morphemes[-1].pos in INFLECTING and (entry.pos != "noun" or spelling.text == found.word.base)
        word = EntryInRole(entry.id, use.pos if use.pos in _ROLES else "", inflects)
        headword = WrittenForm(entry.headword, reading_key(entry.reading))
        is_potential = "potential" in entry.reasons or "mere-potential" in entry.reasons
        merged = morphemes if len(morphemes) > 1 else ()
        is_adverb = found.word.pos in (Pos.ADVERB, Pos.CONJUNCTION) or (
            Trait.ADVERBIAL in found.word.traits and is_hiragana(spelling.text[-1]) and is_hiragana(entry.headword[-1])
        )
        usual = entry.usual or entry.headword
        return SpelledWord(word, spelling, headword, usual, entry.pos, merged, is_potential, is_adverb)

    def unlinked(self, text: str) -> SpelledWord:
        """A loanword, or a word in Latin letters. The rules by which the linker finds an entry say what it is."""
        key = self._index.folder.key(text)
        spelling = WrittenForm(text, reading_key(key) if is_loanword(key) else "")
        return SpelledWord(EntryInRole("", key=loanword_key(key)), spelling, WrittenForm("", ""), key, "noun")

    def spelling(self, found: Finding) -> WrittenForm | None:
        """None if the match is more than a way to spell its entry, as a repaired or historical spelling is."""
        entry, word = found.entries[0], found.word
        # The linker repairs ハンドラー, but a long a or i at the end is only a spelling. ポジティブー is a drawl.
        if found.repair and is_loanword(found.surface) and self.loose[found.surface] == self.loose[entry.headword]:
            sound = reading_key(found.surface)
            if len(found.surface) <= len(entry.headword) or (found.surface[-1] == "ー" and sound[-1] in "あい"):
                return WrittenForm(found.surface, sound)
        is_respelled = found.repair not in ("", SHREDDED)  # A word that the analyzer only cut up keeps its letters.
        if found.via in ("informal", "split") or is_respelled or _STRAY_JOINER.search(found.surface):
            return None
        last = found.morphemes[-1]
        if last.pos not in INFLECTING:
            seen = "".join(each.surface for each in found.morphemes)
            if found.surface != seen and _bare(found.surface) != _bare(seen):
                return None
            forms = [found.surface]
        elif found.surface == word.surface and self._inflects_plainly(last):
            forms = [word.base, word.surface]  # The entry may be an inflected form itself, as ください is.
        else:
            return None
        for text in forms:
            ending = _sound_as_written(last) if text == found.surface else last.reading
            own = "".join([*map(_sound_as_written, found.morphemes[:-1]), ending])
            if text == entry.headword and own == entry.reading:  # Most words need no alignment.
                return WrittenForm(text, reading_key(own))
            if all_kana(text):
                if _BOTH_KANA(text) and len(forms) == 1 and entry.pos == "noun":
                    return WrittenForm(text, "")  # The change of script shows two words: ワンちゃん is not ワンチャン.
                if len(forms) == 1 or reading_key(text) == reading_key(entry.reading):
                    return WrittenForm(text, reading_key(text))
            elif self._is_read(text, entry.reading, own, whole=text == word.base and len(found.morphemes) == 1):
                return WrittenForm(text, reading_key(entry.reading))
        if "potential" in entry.reasons:
            return WrittenForm(word.base, reading_key(word.reading))
        if len(forms) == 1:
            return WrittenForm(found.surface, "")
        # The analyzer may have cut a potential form to pieces: 行 + なえる.
        for verb, reason in derived(word._replace(conjugation=last.conjugation)):
            if reason == "potential" and has_kanji(verb.base) and self._aligns[verb.base, entry.reading]:
                return WrittenForm(word.base, swap_ending(reading_key(entry.reading), verb.base, word.base))
        return None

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

    def is_irregular(self, one: WrittenForm, other: WrittenForm) -> bool:
        """Whether the thesaurus lacks one spelling, or marks it as wrong, rare or old while the other is sound."""
        first, second = (
            {"irregular" in each.profile.marks for each in self.listed(form.text)} for form in (one, other)
        )
        return not first or (first == {True} and False in second)

    def other_reading(self, entry_id: str, spelling: WrittenForm) -> str:
        """That of another entry, however rare, which is spelled so: 甘味 is also かんみ, and 和物 わもの. Or ""."""
        others = (each for each in self.listed(spelling.text) if self._index.entry_id(each.listing) != entry_id)
        return next((each.reading for each in others if unvoiced(each.reading) != unvoiced(spelling.sound)), "")

    def is_known_by_sound(self, entry_id: str, spelling: WrittenForm) -> bool:
        """Whether it is an everyday word, and no other entry sounds so, however rare."""
        same = self._index.read(spelling.sound)
        is_alone = all(self._index.entry_id(each.listing) == entry_id for each in same)
        return is_alone and any(each.frequency >= _EVERYDAY for each in same)

    def is_common(self, text: str) -> bool:
        return any(each.commonness for each in self.listed(text))

    def lacks_a_sense(self, entry_id: str, one: WrittenForm, other: WrittenForm) -> bool:
        """Whether an entry has a sense for the other spelling only: ボーリング may be drilling, and ボウリング not."""
        first, second = (
            [each.barred for each in self.listed(form.text) if self._index.entry_id(each.listing) == entry_id]
            for form in (one, other)
        )
        return bool(first and first[0] & ~(second or [0])[0])

    def _has_kana_sense(self, entry_id: str) -> bool:
        """Whether a main sense of an entry is usually in kana, though its first is not: ゆうべ for last night."""
        senses = [
            sense
            for at in self._index.listings_of(entry_id)[:1]
            for sense in self._index.senses(self._index.listing(at))
        ]
        in_kana = [_IN_KANA in sense.tags for sense in senses[:_MAIN_SENSES]]
        return any(in_kana) and not in_kana[0]

    def listed(self, text: str) -> list[Spelling]:
        """The thesaurus's own spellings that are this one."""
        return self._listed[text]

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
        if not has_kanji(text) or (analyzers and unvoiced(reading_key(analyzers)) == unvoiced(reading_key(reading))):
            return has_kanji(text)
        return not (whole and analyzers) and bool(self._aligns[text, reading])

    def _alignment(self, pair: tuple[str, str]) -> bool | None:
        """Whether each kanji has one of its own readings. None if the kana contradict the reading."""
        rubies = self._index.furigana.align(pair[0], reading_key(pair[1]))
        return None if rubies is None else all(ruby.regular for ruby in rubies)

    def _has_one_reading(self, spelling: WrittenForm) -> bool:
        """他 may be ほか or た, so neither can safely replace it."""
        listed = self.listed(spelling.text)
        words = [each for each in listed if not _AFFIXES.issuperset(each.profile.pos[:1])] or listed
        if self._aligns[spelling]:  # An irregular reading, as おもちゃ is of 玩具, must have no rival at all.
            words = [each for each in words if each.commonness] or words
        return len({each.reading for each in words}) <= 1

    def _has_homophone(self, key: tuple[str, str, bool]) -> bool:
        """Whether an entry shares its sound with another familiar one that inflects, or does not, as it does."""
        entry_id, sound, inflects = key
        return any(
            is_familiar(each)
            and has_kanji(each.text)
            and inflects != INFLECTING.isdisjoint(each.profile.pos)
            and self._index.entry_id(each.listing) != entry_id
            for each in self._index.read(sound)
        )


def is_familiar(spelling: Spelling) -> bool:
    return bool(spelling.commonness) or spelling.frequency >= _FAMILIAR


def inflected(surface: str, spelled: str, preferred: str) -> str | None:
    """`preferred` in the form that `surface` is of `spelled`: わかっ, わかる and 分かる give 分かっ."""
    stem = shared_length(surface, spelled)
    ending = spelled[stem:]
    if not preferred.endswith(ending) or any(map(is_kanji, ending)):
        return None
    return preferred.removesuffix(ending) + surface[stem:]


def shared_length(one: str, other: str) -> int:
    """Of the start that they have in common."""
    return max(length for length in range(len(one) + 1) if other.startswith(one[:length]))


@lru_cache(CACHED)
def _kanji_in(text: str) -> frozenset[str]:
    return frozenset(_KANJI.findall(text))


def _sound_as_written(word: Morpheme) -> str:
    return word.reading if word.surface == word.base else swap_ending(word.reading, word.base, word.surface)


def _bare(text: str) -> str:
    return _JOINERS.sub("", unicodedata.normalize("NFKC", text))
