"""Whether a change is certain, is only worth suggesting, or should not be made at all."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from enum import StrEnum
from os.path import commonprefix
from typing import NamedTuple

from rulec.japanese.kana import all_kana, is_hiragana
from rulec.matching.variation import is_loanword
from rulec.reports.unifying import surroundings
from rulec.reports.unifying.choice import Chooser, Preference, SpellingUse
from rulec.reports.unifying.occurrences import Naming, Occurrence
from rulec.reports.unifying.rivals import Rivals
from rulec.reports.unifying.spellings import Speller, WrittenForm

_LIKELY, _SURE = 50, 90  # the confidence that is needed to change marks or okurigana, and to change the script
_SHORT = 2  # kana
_INNER_CAPITAL = re.compile("[a-z][A-Z]").search
_AFTER_A_NOUN = re.compile("[がをのだ]|で[すし]|[はもにで](?![しい行来])")


class Doubt(StrEnum):
    """Why a change is only suggested. These words are shown to the user."""

    GRAVE = "it is more likely wrong than right"  # Such a change is not listed at all.
    NAME = "it may be part of a name"
    QUOTED = "it is in a title or a quotation"
    MENTIONED = "the text may be speaking of this spelling"
    OTHER_WORD = "it may also be {}"
    OTHER_READING = "it may also be read {}"
    OTHER_KANJI = "the other kanji may have another shade of meaning"
    CASE = "the letters may be code or a name"
    IRREGULAR = "the dictionary marks the other spelling as irregular"
    VERB = "it may be the verb and not the noun"
    UNLISTED = "the dictionary lacks the word, so these may be two names"


class Change(NamedTuple):
    """A preferred spelling at one place."""

    text: str  # the linked text of the passage
    at: Occurrence
    use: SpellingUse
    preference: Preference
    replacement: str
    line: str  # the linked text of the whole line, as it was given
    line_start: int

    @property
    def spellings(self) -> tuple[WrittenForm, WrittenForm]:
        return self.use.spelled.spelling, self.preference.spelling

    @property
    def is_in_compound(self) -> bool:
        inflects = self.use.spelled.word.inflects
        return surroundings.is_in_compound(self.text, self.at.start, self.at.end, inflects=inflects)


class Judge:
    """Each method yields the grave doubts before the others, and those that are slow to find last."""

    def __init__(self, speller: Speller, chooser: Chooser, rivals: Rivals) -> None:
        self._speller, self._chooser, self._rivals = speller, chooser, rivals

    def is_never_made(self, use: SpellingUse, preference: Preference) -> bool:
        """Whether a change is wrong wherever the word stands, so that its places need not be looked at."""
        word, spelling, headword, *_ = spelled = use.spelled
        preferred, speller = preference.spelling, self._speller
        if speller.differ_only_in_marks(spelling, preferred):
            # あー is how ああ was said. Case tells names, code and abbreviations apart, but JavaScript has one form.
            is_speech = any("ー" in text and is_hiragana(text[0]) for text in (spelling.text, preferred.text))
            is_case = _differ_in_case(spelling, preferred) and not _INNER_CAPITAL(preferred.text)
            return not preference.is_prescribed and (word.role == "name" or is_speech or is_case)
        if word.role == "name" or preference.is_prescribed:
            return word.role == "name"
        if spelling.kanji and spelling.kanji == preferred.kanji:
            is_okurigana = not word.inflects and len(spelling.text) != len(preferred.text)  # and not か月 for ヶ月
            return is_okurigana and (bool(word.role) or self._chooser.is_habit(use, preferred))
        if len(spelling.sound) == 1 or self._chooser.is_habit(use, preferred):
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

    def doubt(self, change: Change) -> str:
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
            doubts.append(next(own, ""))
        return Doubt.GRAVE if Doubt.GRAVE in doubts else next(filter(None, doubts), "")

    def _of_place(self, change: Change, *, is_marks: bool) -> Iterator[str]:
        text, (_, start, end, *_), is_prescribed = change.text, change.at, change.preference.is_prescribed
        if change.at.confidence < _LIKELY or (is_hiragana(text[start]) and surroundings.is_in_reading(text, start)):
            yield Doubt.GRAVE
        if change.at.naming == Naming.IN_NAME and not is_prescribed:
            yield Doubt.GRAVE
        is_title = surroundings.is_in_title(change.line, change.line_start)
        if (is_title or surroundings.is_in_quoted_phrase(change.line, change.line_start)) and not (
            is_prescribed and is_marks
        ):
            yield Doubt.GRAVE
        if is_title:
            yield Doubt.QUOTED
        if not is_prescribed and (change.at.naming or surroundings.is_marked_as_name(text, start, end)):
            yield Doubt.NAME
        if surroundings.is_mentioned(text, start, end, change.replacement):
            yield Doubt.MENTIONED

    def _of_marks(self, change: Change) -> Iterator[str]:
        spelling, preferred = change.spellings
        preference = change.preference
        if preference.is_prescribed:
            return
        # Full-width letters would break a command or a name in code, which an abbreviation is not.
        if _differ_in_case(spelling, preferred) or (spelling.text.isascii() and not spelling.text.isupper()):
            yield Doubt.CASE
        loser, winner = (unicodedata.normalize("NFKC", each.text) for each in (preference.loser, preference.winner))
        if not preference.word.id and loser.rstrip("ー") != winner.rstrip("ー"):
            yield Doubt.UNLISTED
        if rival := self._rivals.of_loanword(loser, winner):
            yield Doubt.OTHER_WORD.format(rival)

    def _of_okurigana(self, change: Change) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at, text = change.use.spelled.word, change.at, change.text
        if len(spelling.text) == len(preferred.text):  # か月 and ヶ月
            return
        if not word.inflects and (word.role or change.is_in_compound):
            yield Doubt.GRAVE
        if not change.preference.is_prescribed and self._speller.is_irregular(preferred, spelling):
            yield Doubt.IRREGULAR
        # Without its last kana, 話し can no longer be the verb.
        loses_ending = is_hiragana(spelling.text[-1]) and not is_hiragana(preferred.text[-1])
        if loses_ending and (word.inflects or not _AFTER_A_NOUN.match(text, at.end)):
            yield Doubt.VERB
        if len(spelling.text) < len(preferred.text) or not word.inflects:
            yield from self._of_reading(change)

    def _of_script(self, change: Change) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at, text = change.use.spelled.word, change.at, change.text
        is_prescribed = change.preference.is_prescribed
        if not word.role and change.is_in_compound:
            yield Doubt.GRAVE
        # Short words in kana have homophones, which a glossary does not list.
        if at.confidence < _SURE and not (is_prescribed and (spelling.kanji or len(spelling.sound) > _SHORT)):
            yield Doubt.GRAVE
        if not (spelling.kanji <= preferred.kanji or preferred.kanji <= spelling.kanji):
            yield Doubt.OTHER_KANJI
        if spelling.kanji - preferred.kanji:
            yield from self._of_reading(change)
            return
        # The form in て is often a word of its own that is written in kana: をもって, について.
        is_frozen = text[at.end : at.end + 1] in ("て", "で") and self._speller.is_listed(text[at.start : at.end + 1])
        if is_frozen and preferred.kanji and not is_prescribed:
            yield Doubt.GRAVE
        start, end = _changed_span(text[at.start : at.end], change.replacement)
        if is_hiragana(text[at.start + start]):
            span = at.start + start, at.start + end
            rival = self._rivals.of_kana(text, span, at.form_end, word.id, preferred.kanji - spelling.kanji)
        else:  # Katakana shows where the word ends, and often which word it is: コマ, ムシ.
            rival = self._rivals.of_katakana(spelling, word.id)
        if rival:
            yield Doubt.OTHER_WORD.format(rival)

    def _of_reading(self, change: Change) -> Iterator[str]:
        spelling, _ = change.spellings
        if reading := self._rivals.of_kanji(change.text, change.at.start, change.at.form_end, spelling):
            yield Doubt.OTHER_READING.format(reading)


def _differ_in_case(one: WrittenForm, other: WrittenForm) -> bool:
    first, second = (unicodedata.normalize("NFKC", each.text) for each in (one, other))
    return first != second and first.lower() == second.lower()


def _changed_span(old: str, new: str) -> tuple[int, int]:
    """The part of `old` that `new` does not keep."""
    start = min(len(commonprefix([old, new])), len(old) - 1)
    kept = len(commonprefix([old[:start:-1], new[::-1]]))
    return start, len(old) - kept
