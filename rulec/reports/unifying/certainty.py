"""Whether a change is certain, is only worth suggesting, or should not be made at all."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterator
from enum import StrEnum
from typing import NamedTuple

from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, all_kana, is_hiragana
from rulec.matching.variation import is_loanword
from rulec.reports.unifying import surroundings
from rulec.reports.unifying.choice import Chooser, Preference, SpellingUse
from rulec.reports.unifying.occurrences import Naming, WordPlace
from rulec.reports.unifying.rivals import Rivals
from rulec.reports.unifying.spellings import Speller, WrittenForm, shared_length

_LIKELY, _SURE = 50, 90  # the confidence that is needed to change marks or okurigana, and to change the script
_SHORT, _LONG = 2, 5  # kana
_MANY_SENSES = 8
_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー・]")
_INNER_CAPITAL = re.compile("[a-z][A-Z]").search


class Doubt(StrEnum):
    """Why a change is only suggested. These words are shown to the user."""

    GRAVE = "it is more likely wrong than right"  # Such a change is not listed at all.
    NAME = "it may be part of a name"
    QUOTED = "it is in a title or a quotation"
    MENTIONED = "the text may be speaking of this spelling"
    OTHER_WORD = "it may also be {}"
    OTHER_READING = "it may also be read {}"
    MISREAD = "the kanji may be misread as {}"
    OTHER_KANJI = "the other kanji may have another shade of meaning"
    CASE = "the letters may be code or a name"
    IRREGULAR = "the dictionary marks the other spelling as irregular"
    KANA_SENSE = "one of its senses is usually written in kana"
    OTHER_SENSE = "the other spelling does not have all its senses"
    KANJI_SENSE = "its kanji may say which sense is meant"
    DELIBERATE = "the spelling may be deliberate"
    VERB = "it may be the verb and not the noun"
    RELINKED = "respelled, it may be read as another word"
    UNSURE = "it may be another word"
    KATAKANA = "the katakana may mark a special sense"
    REWORDING = "the new wording may not fit the sentence"
    COMPOUND = "it is part of a longer term"
    UNLISTED = "the dictionary lacks one spelling, which may be a name"


class ProposedChange(NamedTuple):
    """A preferred spelling at one place."""

    text: str  # the linked text of the passage
    at: WordPlace
    use: SpellingUse
    preference: Preference
    replacement: str
    line: str  # the linked text of the whole line, as it was given
    line_start: int

    @property
    def spellings(self) -> tuple[WrittenForm, WrittenForm]:
        return self.use.spelled.spelling, self.preference.spelling

    @property
    def is_stem(self) -> bool:
        return self.text[self.at.start : self.at.end] != self.use.spelled.spelling.text

    @property
    def is_in_compound(self) -> bool:
        inflects = self.use.spelled.word.inflects or self.use.spelled.is_adverb
        return surroundings.is_in_compound(self.text, self.at.start, self.at.end, inflects=inflects)

    def grave_unless_styled(self, doubt: str) -> str:
        """A user who asks for a spelling wants to see even the unlikely places."""
        return doubt if self.preference.is_styled else Doubt.GRAVE

    def has_sign(self, kind: str) -> bool:
        return surroundings.has_sign(kind, self.text, self.at.start, self.at.end)


class ChangeJudge:
    """Each method yields the grave doubts before the others, and those that are slow to find last."""

    def __init__(self, speller: Speller, chooser: Chooser, rivals: Rivals, names: Container[str]) -> None:
        self._speller, self._chooser, self._rivals, self._names = speller, chooser, rivals, names

    def is_never_made(self, use: SpellingUse, preference: Preference) -> bool:
        """Whether a change is wrong wherever the word stands, so that its places need not be looked at."""
        word, spelling, headword, *_ = spelled = use.spelled
        preferred, speller = preference.spelling, self._speller
        if speller.differ_only_in_marks(spelling, preferred):
            # あー is how ああ was said. Case tells names, code and abbreviations apart, but JavaScript has one form.
            is_speech = any("ー" in text and is_hiragana(text[0]) for text in (spelling.text, preferred.text))
            is_spaced = spelling.text.isascii() and " " in spelling.text + preferred.text
            is_case = _differ_in_case(spelling, preferred) and not _INNER_CAPITAL(preferred.text)
            return not preference.is_prescribed and (word.role == "name" or is_speech or is_case or is_spaced)
        if word.role == "name" or preference.is_prescribed:
            return word.role == "name" or (preference.is_styled and len(spelling.sound) == 1)
        if _JAPANESE.sub("", spelling.text) != _JAPANESE.sub("", preferred.text):  # β版 and ベータ版
            return True
        if spelling.kanji and spelling.kanji == preferred.kanji:
            is_okurigana = not word.inflects and len(spelling.text) != len(preferred.text)  # and not か月 for ヶ月
            return is_okurigana and (bool(word.role) or self._chooser.is_habit(use, preferred))
        # The senses of a verb such as 分かる are too close for a writer to spell them apart.
        has_close_senses = word.inflects and not speller.has_homophone[word.id, spelling.sound, True]
        if len(spelling.sound) == 1 or (not has_close_senses and self._chooser.is_habit(use, preferred)):
            return True
        barer, fuller = sorted((spelling, preferred), key=lambda each: len(each.kanji))
        if not fuller.kanji:
            return "ー" in spelling.text + preferred.text and spelled.pos == "interjection"
        # Katakana for a kanji marks a technical or ironic use: ヒト is the species.
        if is_loanword(barer.text) or not speller.has_one_reading[fuller]:
            return True
        is_ambiguous = all_kana(barer.text) and speller.has_homophone[word.id, barer.sound, word.inflects]
        if fuller is spelling:  # The kanji tells the reader which word is meant.
            return word.role != "grammar" and is_ambiguous and (word.inflects or len(barer.sound) <= _SHORT)
        # Kana may stand for any of an entry's kanji, so only the general one is put in, and only if no other is used.
        used = (each for each, times in self._chooser.counts[word].items() if times and each.sound == fuller.sound)
        has_other_kanji = not fuller.kanji <= headword.kanji or not all(each.kanji <= fuller.kanji for each in used)
        return has_other_kanji or word.role in ("prefix", "suffix") or (is_ambiguous and len(barer.sound) <= _SHORT)

    def doubt(self, change: ProposedChange) -> str:
        """Empty if the change is certain."""
        spelling, preferred = change.spellings
        is_marks = self._speller.differ_only_in_marks(spelling, preferred)
        if is_marks:
            own = self._of_marks(change)
        elif spelling.kanji and spelling.kanji == preferred.kanji:
            own = self._of_okurigana(change)
        else:
            own = self._of_script(change)
        doubts = [next(self._of_place(change, is_marks=is_marks), "")]
        if Doubt.GRAVE not in doubts:
            doubts += next(own, ""), next(self._of_winner(change, is_marks=is_marks), "")
        return Doubt.GRAVE if Doubt.GRAVE in doubts else next(filter(None, doubts), "")

    def _of_place(self, change: ProposedChange, *, is_marks: bool) -> Iterator[str]:
        text, (_, start, end, *_), is_prescribed = change.text, change.at, change.preference.is_of_glossary
        if change.at.confidence < _LIKELY or (is_hiragana(text[start]) and surroundings.is_in_reading(text, start)):
            yield Doubt.GRAVE
        # Analyzers cut a loanword that they do not know into names, but a style says that it is a word.
        word = change.use.spelled.word
        is_term = change.preference.is_styled and change.preference.word == word and not word.id
        naming = Naming.NONE if is_term and change.at.naming == Naming.IN_NAME else change.at.naming
        if naming == Naming.IN_NAME and not is_prescribed:
            yield Doubt.GRAVE
        is_title = surroundings.is_in_title(change.line, change.line_start)
        is_quoted = is_title or surroundings.is_in_quoted_phrase(change.line, change.line_start)
        if is_quoted and not (is_prescribed and is_marks):
            yield Doubt.GRAVE
        if is_title:
            yield Doubt.QUOTED
        spelled = change.use.spelled
        may_be_name = not (
            is_prescribed or spelled.word.inflects or spelled.is_adverb or spelled.word.role == "grammar"
        )
        if may_be_name and (naming or surroundings.is_marked_as_name(text, start, end)):
            yield Doubt.NAME
        if surroundings.is_mentioned(text, start, end, change.replacement):
            yield Doubt.MENTIONED

    def _of_winner(self, change: ProposedChange, *, is_marks: bool) -> Iterator[str]:
        """A spelling may have won with votes that were another word's: きゅう務 is 厩務, and never 急務."""
        _, is_prescribed, word, loser, winner, *_ = change.preference
        if change.preference.is_of_glossary:
            return
        if change.has_sign("deliberate"):
            yield Doubt.DELIBERATE
        if self._speller.lacks_a_sense(word.id, winner, loser):
            yield Doubt.OTHER_SENSE
        if is_prescribed or is_marks or not winner.kanji:
            return
        if self._speller.is_irregular(winner, loser):
            yield Doubt.IRREGULAR if self._speller.listed(winner.text) else Doubt.GRAVE
        if not loser.kanji and self._speller.has_kana_sense[word.id]:
            yield Doubt.KANA_SENSE

    def _of_marks(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        preference = change.preference
        if preference.is_of_glossary:
            return
        # Full-width letters would break a command or a name in code, which an abbreviation is not.
        if _differ_in_case(spelling, preferred) or (spelling.text.isascii() and not spelling.text.isupper()):
            yield Doubt.CASE
        loser, winner = (unicodedata.normalize("NFKC", each.text) for each in (preference.loser, preference.winner))
        is_vouched = loser == winner or (preference.is_styled and preference.word == change.use.spelled.word)
        if is_loanword(loser) and not is_vouched and not self._is_plain_variant(change, loser, winner):
            yield Doubt.UNLISTED
        if surroundings.follows_a_name(change.text, change.at.start, change.at.end, self._names):
            yield Doubt.NAME
        if rival := self._rivals.of_loanword(loser, winner):
            yield Doubt.OTHER_WORD.format(rival)

    def _is_plain_variant(self, change: ProposedChange, loser: str, winner: str) -> bool:
        """Where the thesaurus does not vouch for a pair, a short word is often a name: マイナポイント, ストウブ."""
        word, preferred = change.use.spelled.word, change.preference.spelling
        listed = [self._speller.listed(each) for each in (loser, winner)]
        is_common = self._speller.is_common(loser)
        if len(loser) <= _SHORT + 1 and "ー" not in loser and not is_common:
            return False
        is_attested = not word.id and change.preference.word.id and self._chooser.counts[word][preferred]
        if is_attested or (word.id and all(listed)):
            return True
        shortest = min(len(loser), len(winner))
        if loser.rstrip("ー") != winner.rstrip("ー"):
            return bool(change.preference.word.id) and shortest >= _LONG
        return is_common or bool(word.id) or shortest >= _LONG - bool(change.preference.word.id)

    def _of_okurigana(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at, text = change.use.spelled.word, change.at, change.text
        if len(spelling.text) == len(preferred.text):  # か月 and ヶ月
            return
        if not word.inflects and (word.role or change.is_in_compound):
            yield Doubt.GRAVE
        # The okurigana may be there already, and have been taken for an ending: 組み立 + て.
        if text[at.end - 1] != change.replacement[-1] == text[at.end : at.end + 1]:
            yield Doubt.GRAVE
        # Without its last kana, 話し can no longer be the verb.
        loses_ending = is_hiragana(spelling.text[-1]) and not is_hiragana(preferred.text[-1])
        if loses_ending and (word.inflects or not change.has_sign("noun")):
            yield Doubt.VERB
        if text.startswith("って", at.start + 1) and self._speller.is_common(text[at.start]):  # 曲って
            yield Doubt.OTHER_WORD.format(f"{text[at.start]} + って")
        if len(spelling.text) < len(preferred.text) or not word.inflects:
            yield from self._of_reading(change)

    def _of_script(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at = change.use.spelled.word, change.at
        is_prescribed = change.preference.is_of_glossary
        if not word.role and change.is_in_compound:
            yield change.grave_unless_styled(Doubt.COMPOUND)
        if change.is_stem and at.form_end == at.end and change.has_sign("shred"):
            yield Doubt.GRAVE
        # Short words in kana have homophones, which a glossary does not list.
        if at.confidence < _SURE and not (is_prescribed and (spelling.kanji or len(spelling.sound) > _SHORT)):
            yield change.grave_unless_styled(Doubt.UNSURE)
        if not (spelling.kanji <= preferred.kanji or preferred.kanji <= spelling.kanji):
            yield Doubt.OTHER_KANJI
        if spelling.kanji - preferred.kanji:
            if word.role == "suffix" and not is_hiragana(spelling.text[-1]) and change.is_in_compound:  # 捜査係
                yield Doubt.COMPOUND if change.preference.is_prescribed else Doubt.GRAVE
            is_special = not spelling.kanji <= change.use.spelled.headword.kanji and not change.preference.is_prescribed
            senses = max((each.senses for each in self._speller.listed(spelling.text)), default=0)
            if is_special and senses >= _MANY_SENSES:  # 揚げる
                yield Doubt.KANJI_SENSE
            if reading := self._speller.rarer_reading(spelling):
                yield Doubt.OTHER_READING.format(reading)
            yield from self._of_reading(change)
        else:
            yield from self._of_kana(change)

    def _of_kana(self, change: ProposedChange) -> Iterator[str]:
        """They would become kanji or the other kana, which is certain only if they can be nothing else."""
        spelling, preferred = change.spellings
        word, at, text = change.use.spelled.word, change.at, change.text
        if at.beside_shred and not change.preference.is_prescribed:
            yield Doubt.GRAVE
        # The form in て is often a word of its own that is written in kana: をもって, について.
        is_frozen = text[at.end : at.end + 1] in ("て", "で") and self._speller.is_listed(text[at.start : at.end + 1])
        if is_frozen and preferred.kanji and not change.preference.is_of_glossary:
            yield Doubt.GRAVE
        if preferred.kanji and change.has_sign("auxiliary"):
            yield Doubt.GRAVE
        start, end = _changed_span(text[at.start : at.end], change.replacement)
        if is_hiragana(text[at.start + start]):
            span = at.start + start, at.start + end
            rival = self._rivals.of_kana(text, at, span, word.id, preferred.kanji - spelling.kanji)
        else:  # Katakana shows where the word ends, and often which word it is: コマ, ムシ.
            rival = self._rivals.of_katakana(spelling, word.id)
        if rival and ((change.is_stem and at.end - at.start <= _SHORT) or change.has_sign("verb")):
            yield change.grave_unless_styled(Doubt.OTHER_WORD.format(rival))
        if rival:
            yield Doubt.OTHER_WORD.format(rival)
        if spelling.text in self._names and not change.preference.is_of_glossary:
            yield Doubt.NAME
        if preferred.kanji - spelling.kanji and not change.preference.is_of_glossary:
            if not is_hiragana(text[at.start + start]):
                yield Doubt.KATAKANA
            # So few kana are as often a name, or a piece of a word that the dictionary lacks.
            if not word.inflects and not word.role and len(spelling.sound) <= _SHORT:
                yield Doubt.UNSURE
            new = change.replacement + text[at.end : at.form_end + 1]
            if reading := self._rivals.of_kanji(new, 0, len(change.replacement) + at.form_end - at.end, preferred):
                yield Doubt.MISREAD.format(reading)

    def _of_reading(self, change: ProposedChange) -> Iterator[str]:
        spelling, _ = change.spellings
        if reading := self._rivals.of_kanji(change.text, change.at.start, change.at.form_end, spelling):
            yield Doubt.OTHER_READING.format(reading)


def _differ_in_case(one: WrittenForm, other: WrittenForm) -> bool:
    first, second = (unicodedata.normalize("NFKC", each.text) for each in (one, other))
    return first != second and first.lower() == second.lower()


def _changed_span(old: str, new: str) -> tuple[int, int]:
    """The part of `old` that `new` does not keep."""
    start = min(shared_length(old, new), len(old) - 1)
    return start, len(old) - shared_length(old[:start:-1], new[::-1])
