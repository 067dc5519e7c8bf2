"""Whether a change is certain, is only worth suggesting, or should not be made at all."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterator
from enum import StrEnum
from typing import NamedTuple

from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, all_kana, is_hiragana, is_kanji, voiced
from rulec.matching.variation import is_loanword
from rulec.reports.unifying import surroundings
from rulec.reports.unifying.choice import Chooser, Preference, SpellingUse
from rulec.reports.unifying.occurrences import Naming, WordPlace
from rulec.reports.unifying.rivals import Rivals
from rulec.reports.unifying.spellings import Speller, WrittenForm, shared_length

_LIKELY, SURE = 50, 90  # the confidence that is needed to change marks or okurigana, and to change the script
_SHORT, _LONG = 2, 5  # kana
_MANY_SENSES = 8
_DASHES = tuple("―—─－〜～")  # They are often typed for ー.
_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー・]")
_HAS_MORE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]").match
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
    SHRED = "its kana may belong to the word beside it"
    ONE_VOTE = "the text has the other spelling only once"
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
    def changed_span(self) -> tuple[int, int]:
        """The part of the word that its replacement does not keep."""
        old, new = self.text[self.at.start : self.at.end], self.replacement
        kept = min(shared_length(old, new), len(old) - 1)
        return self.at.start + kept, self.at.end - shared_length(old[:kept:-1], new[::-1])

    @property
    def is_short(self) -> bool:
        return self.at.end - self.at.start <= _SHORT

    @property
    def is_bare_stem(self) -> bool:
        return self.is_stem and self.at.form_end == self.at.end

    @property
    def is_noun(self) -> bool:
        spelled = self.use.spelled
        return spelled.pos == "noun" and not (spelled.word.inflects or spelled.word.role)

    @property
    def is_in_compound(self) -> bool:
        word, spelling, headword, *_ = spelled = self.use.spelled
        if spelled.is_adverb and is_hiragana(headword.text[-1]):
            return False
        # The first kana of a verb is often voiced in a compound, but that of 利用出来る cannot be.
        if word.inflects and spelling.kanji and voiced(spelling.sound[:1]) == spelling.sound[:1]:
            return False
        inflects = word.inflects or spelled.is_adverb
        return surroundings.is_in_compound(self.text, self.at.start, self.at.end, inflects=inflects)

    @property
    def may_be_shred(self) -> bool:
        """Whether the hiragana at either end of a noun or a verb run into others that show no boundary there."""
        spelled, text, (_, start, end, *_) = self.use.spelled, self.text, self.at
        is_exposed = self.changed_span[0] == start and is_hiragana(text[start])
        if is_exposed and (self.is_noun or spelled.pos == "verb") and self.has_sign("stuck"):
            return True
        may_lead = spelled.is_adverb and _HAS_MORE(text, end + 1)  # すべて + おわった
        return self.is_noun and not may_lead and is_hiragana(text[end - 1]) and self.has_sign("trailed")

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
        if spelled.pos == "adnominal" and word.inflects:  # そういう, or そう and 言う?
            return True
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
        is_cut_word = not word.id and change.preference.loser.text == text[start:end] and change.preference.word.id
        if naming == Naming.IN_NAME and not (is_prescribed or is_cut_word):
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
        if not is_prescribed and loser.kanji - winner.kanji and not self._speller.has_one_reading[loser]:
            yield Doubt.UNSURE  # The 何時 of 何時頃 need not be いつ.
        if is_prescribed or is_marks or not winner.kanji:
            return
        if self._speller.is_irregular(winner, loser):
            yield Doubt.IRREGULAR if self._speller.listed(winner.text) else Doubt.GRAVE
        if not loser.kanji and self._speller.has_kana_sense[word.id]:
            yield Doubt.KANA_SENSE

    def _of_marks(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        preference = change.preference
        if change.replacement.endswith("ー") and change.text.startswith(_DASHES, change.at.end):
            yield Doubt.GRAVE
        if preference.is_of_glossary:
            return
        # Full-width letters would break a command or a name in code, which an abbreviation is not.
        if _differ_in_case(spelling, preferred) or (spelling.text.isascii() and not spelling.text.isupper()):
            yield Doubt.CASE
        loser, winner = (unicodedata.normalize("NFKC", each.text) for each in (preference.loser, preference.winner))
        is_vouched = loser == winner or (preference.is_styled and preference.word == change.use.spelled.word)
        if is_loanword(loser) and not is_vouched and not self._is_plain_variant(change, loser, winner):
            yield Doubt.UNLISTED
        is_logo = ("-" in loser) != ("-" in winner) and not preference.is_styled  # セブン-イレブン
        if is_logo or surroundings.follows_a_name(change.text, change.at.start, change.at.end, self._names):
            yield Doubt.NAME
        if rival := self._rivals.of_loanword(loser, winner):
            yield Doubt.OTHER_WORD.format(rival)

    def _is_plain_variant(self, change: ProposedChange, loser: str, winner: str) -> bool:
        """Where the thesaurus does not vouch for a pair, a short word is often another: マイナポイント, サウナー."""
        word, preferred = change.use.spelled.word, change.preference.spelling
        listed = [self._speller.listed(each) for each in (loser, winner)]
        is_common = self._speller.is_common(loser)
        shortest = min(len(loser), len(winner))
        if word.id and all(listed):
            return is_common or shortest > _SHORT
        if shortest <= _SHORT + 1 and not (is_common or (listed[0] and "ー" in loser)):
            return False
        if not word.id and change.preference.word.id and self._chooser.counts[word].get(preferred):
            return True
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
        if len(spelling.text) < len(preferred.text) or not word.inflects:
            yield from self._of_reading(change)

    def _of_script(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at = change.use.spelled.word, change.at
        pair = change.text[max(0, at.start - 1) : at.start + 1]
        is_miscut = len(pair) > 1 and all(map(is_kanji, pair)) and self._speller.is_listed(pair)  # 荷 + 物すごく
        if not word.role and (is_miscut or change.is_in_compound):
            yield change.grave_unless_styled(Doubt.COMPOUND)
        if change.is_bare_stem and (change.has_sign("unfinished") or change.has_sign("trailed")):
            yield Doubt.GRAVE
        # Short words in kana have homophones, which a glossary does not list.
        is_vouched = change.preference.is_of_glossary and (spelling.kanji or len(spelling.sound) > _SHORT)
        if at.confidence < SURE and not is_vouched:
            yield change.grave_unless_styled(Doubt.UNSURE)
        if not (spelling.kanji <= preferred.kanji or preferred.kanji <= spelling.kanji):
            yield Doubt.OTHER_KANJI
        if spelling.kanji - preferred.kanji:
            yield from self._of_lost_kanji(change)
        else:
            yield from self._of_kana(change)
            if preferred.kanji - spelling.kanji and not change.preference.is_of_glossary:
                yield from self._of_new_kanji(change)
        if change.preference.has_one_vote:
            yield Doubt.ONE_VOTE

    def _of_lost_kanji(self, change: ProposedChange) -> Iterator[str]:
        (word, spelling, headword, *_), preference = change.use.spelled, change.preference
        if word.role == "suffix" and not is_hiragana(spelling.text[-1]) and change.is_in_compound:  # 捜査係
            yield Doubt.COMPOUND if preference.is_prescribed else Doubt.GRAVE
        is_special = not spelling.kanji <= headword.kanji and not preference.is_prescribed  # 揚げる
        if is_special and any(each.senses >= _MANY_SENSES for each in self._speller.listed(spelling.text)):
            yield Doubt.KANJI_SENSE
        if not preference.is_of_glossary and change.has_sign("literal"):
            yield Doubt.KANJI_SENSE
        yield from self._of_reading(change)

    def _of_kana(self, change: ProposedChange) -> Iterator[str]:
        """They would become kanji or the other kana, which is certain only if they can be nothing else."""
        spelling, preferred = change.spellings
        spelled, at, text = change.use.spelled, change.at, change.text
        if at.beside_shred and not change.preference.is_prescribed:
            yield Doubt.GRAVE
        # The form in て is often a word of its own that is written in kana: をもって, について.
        is_frozen = text[at.end : at.end + 1] in ("て", "で") and self._speller.is_listed(text[at.start : at.end + 1])
        if is_frozen and preferred.kanji and not change.preference.is_of_glossary:
            yield Doubt.GRAVE
        start, end = change.changed_span
        if is_hiragana(text[start]):
            rival = self._rivals.of_kana(text, at, (start, end), spelled.word.id, preferred.kanji - spelling.kanji)
        else:  # Katakana shows where the word ends, and often which word it is: コマ, ムシ.
            rival = self._rivals.of_katakana(spelling, spelled.word.id)
        doubt = Doubt.OTHER_WORD.format(rival) if rival else Doubt.SHRED * change.may_be_shred
        if (doubt and change.is_stem and change.is_short) or (rival and change.has_sign("verb")):
            yield change.grave_unless_styled(doubt)
        if doubt:
            yield doubt
        if spelling.text in self._names and not change.preference.is_of_glossary:
            yield Doubt.NAME

    def _of_new_kanji(self, change: ProposedChange) -> Iterator[str]:
        spelling, preferred = change.spellings
        word, at, text = change.use.spelled.word, change.at, change.text
        if not is_hiragana(text[change.changed_span[0]]):
            yield Doubt.KATAKANA
        # Few kana, and those of a rare noun, are as often a name or a word that the dictionary lacks.
        if change.is_short and not word.role and (change.is_bare_stem or not word.inflects):
            yield Doubt.UNSURE
        may_be_noun = change.is_noun or (change.is_bare_stem and change.use.spelled.pos == "verb")  # からみ
        if may_be_noun and not (spelling.kanji or change.use.spelled.is_adverb):
            if not self._speller.is_known_by_sound(word.id, spelling):
                yield Doubt.UNSURE
            if self._rivals.is_given_name(spelling.text):
                yield Doubt.NAME
        new = change.replacement + text[at.end : at.form_end + 1]
        if reading := self._rivals.of_kanji(new, 0, len(change.replacement) + at.form_end - at.end, preferred):
            yield Doubt.MISREAD.format(reading)

    def _of_reading(self, change: ProposedChange) -> Iterator[str]:
        """Kanji that are taken away, or given other okurigana, must have been read rightly."""
        spelling, preferred = change.spellings
        word, place = change.use.spelled.word, (change.text, change.at.start, change.at.form_end)
        # Nearly every single kanji is some rare word too.
        is_telling = not word.inflects and (len(spelling.text) > 1 or spelling.kanji == preferred.kanji)
        reading = is_telling and self._speller.other_reading(word.id, spelling)
        if reading := reading or self._rivals.of_kanji(*place, spelling):
            yield Doubt.OTHER_READING.format(reading)
        first = next((each.surface for each in change.use.spelled.morphemes), "")
        end = change.at.start + len(first) + 1 if first and not is_hiragana(first[-1]) else change.at.form_end
        if rival := self._rivals.of_noun(change.text, change.at.start, end, spelling):
            yield Doubt.OTHER_WORD.format(rival)


def _differ_in_case(one: WrittenForm, other: WrittenForm) -> bool:
    first, second = (unicodedata.normalize("NFKC", each.text) for each in (one, other))
    return first != second and first.lower() == second.lower()
