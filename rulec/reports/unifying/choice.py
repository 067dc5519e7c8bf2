"""Which spelling of each word is preferred, and which occurrences are sure enough to be changed to it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.japanese.kana import all_kana, reading_key
from rulec.lexicon import INFLECTING, Pos
from rulec.link.records import Finding
from rulec.matching.variation import is_loanword
from rulec.reports.linked import with_pos
from rulec.reports.unifying.places import is_in_compound, is_in_reading, is_in_title, is_protected
from rulec.reports.unifying.spellings import Speller, WrittenForm, inflected

_LIKELY, _SURE = 0.5, 0.9  # the confidence that is needed to change marks or okurigana, and to change the script
_SHORT = 2  # kana


class EntryInRole(NamedTuple):
    """An entry in one role. The みる of 食べてみる is spelled apart from 見る, and a noun apart from its verb."""

    id: str
    role: str  # grammar, prefix, suffix, name, or empty
    inflects: bool


class SpellingUse(NamedTuple):
    start: int
    end: int
    word: EntryInRole
    spelling: WrittenForm
    meaning: int | str | None  # the sense or class
    confidence: float
    beside_name: bool


class Chooser:
    """With `by_headword` the thesaurus's spelling is preferred, and otherwise the commonest in the text."""

    def __init__(self, speller: Speller, overruled: Container[str], *, by_headword: bool) -> None:
        self._speller, self._overruled, self._by_headword = speller, overruled, by_headword
        self._words: dict[EntryInRole, EntryInRole] = {}
        self._spellings: dict[tuple[object, ...], WrittenForm | None] = {}
        self._listed: dict[tuple[str, WrittenForm], tuple[WrittenForm, str]] = {}  # the headword and the usual spelling
        self._meanings: Counter[tuple[EntryInRole, WrittenForm, object]] = Counter()
        self.counts: dict[EntryInRole, Counter[WrittenForm]] = {}
        self._preferred: dict[tuple[EntryInRole, WrittenForm], WrittenForm] = {}

    def uses(self, line: str, findings: Sequence[Finding]) -> Iterator[SpellingUse]:
        """The words of a line. `findings` include those that have no entry."""
        if self._by_headword:
            yield from self._unlinked_loanwords(findings)
        names = {at for found in findings if _is_name(found) for at in (found.start, found.end)}
        for found, pos in with_pos(found for found in findings if found.entries):
            entry, words = found.entries[0], [each.word for each in found.words]
            if pos in ("number", "symbol") or any(each.pos is Pos.NUMBER for each in words):
                continue
            key = found.surface, found.word, entry.id, entry.reading, found.via
            if key not in self._spellings:
                self._spellings[key] = self._speller.spelling(found)
            spelling = self._spellings[key]
            if spelling and not (spelling.text == spelling.sound and is_in_reading(line, found.start)):
                if (entry.id, spelling) not in self._listed:
                    headword = WrittenForm(entry.headword, reading_key(entry.reading))
                    self._listed[entry.id, spelling] = headword, entry.usual or entry.headword
                role = pos if pos in ("grammar", "prefix", "suffix", "name") else ""
                word = EntryInRole(entry.id, role, words[-1].pos in INFLECTING)
                word = self._words.setdefault(word, word)
                beside_name = found.start in names or found.end in names
                yield SpellingUse(
                    *found[:2], word, spelling, entry.sense or entry.class_, entry.confidence, beside_name
                )

    def count(self, uses: Iterable[SpellingUse]) -> None:
        """Choose the preferred spellings from all the uses in the documents."""
        self._meanings = Counter((use.word, use.spelling, use.meaning) for use in uses)
        self.counts = defaultdict(Counter)
        for (word, spelling, _), times in self._meanings.items():
            self.counts[word][spelling] += times
        self._preferred = {
            (word, spelling): preferred for word in self.counts for spelling, preferred in self._choices(word)
        }

    def respelled(self, line: str, use: SpellingUse) -> tuple[WrittenForm, str] | None:
        """The preferred spelling and the text to put in, unless the use has it already or is in doubt."""
        preferred = self._preferred.get((use.word, use.spelling))
        if not preferred or is_protected(line, use.start, use.end) or not self._is_safe(line, use, preferred):
            return None
        text = inflected(line[use.start : use.end], use.spelling.text, preferred.text)
        return (preferred, text) if text else None

    def _unlinked_loanwords(self, findings: Sequence[Finding]) -> Iterator[SpellingUse]:
        """The ranker may doubt a spelling that a glossary lacks, but a long vowel more or less is the same term."""
        for found in findings:
            text = found.surface
            if not found.entries and text not in self._overruled and (listing := self._speller.listed_loanword(text)):
                spelling = WrittenForm(text, reading_key(text))
                headword = WrittenForm(listing.headword, reading_key(listing.reading))
                self._listed[listing.id, spelling] = headword, listing.headword
                yield SpellingUse(*found[:2], EntryInRole(listing.id, "", False), spelling, None, _LIKELY, False)

    def _choices(self, word: EntryInRole) -> Iterator[tuple[WrittenForm, WrittenForm]]:
        counts = self.counts[word]
        listed = {spelling: self._listed[word.id, spelling] for spelling in counts}
        leaders = [headword for headword, _ in listed.values()] * self._by_headword
        for spelling in sorted(counts, key=lambda each: (-counts[each], each.text != listed[each][1])):
            leader = next((each for each in leaders if self._speller.are_one_word(spelling, each)), None)
            if leader is None:
                leaders.append(spelling)
            elif leader.text != spelling.text:
                yield spelling, leader

    def _is_safe(self, line: str, use: SpellingUse, preferred: WrittenForm) -> bool:
        spelling, word = use.spelling, use.word
        headword, _ = self._listed[word.id, spelling]
        prescribed = self._by_headword and preferred == headword
        if use.confidence < _LIKELY:
            return False
        if not prescribed and (word.role == "name" or use.beside_name or is_in_title(line, use.start, use.end)):
            return False
        if self._speller.differ_only_in_marks(spelling, preferred):
            # In a dictionary, case and width tell names and abbreviations apart.
            return prescribed or not self._speller.loose[spelling.text].isascii()
        if word.role == "name" or is_in_title(line, use.start, use.end):
            return False
        if spelling.kanji and spelling.kanji == preferred.kanji:
            return self._okurigana_may_change(line, use, preferred, prescribed)
        if not word.role and is_in_compound(line, use.start, use.end, inflects=word.inflects):
            return False
        if prescribed:
            # Short words in kana have homophones, which a glossary does not list.
            return use.confidence >= _SURE or bool(spelling.kanji) or len(spelling.sound) > _SHORT
        return use.confidence >= _SURE and self._script_may_change(line, use, preferred, headword)

    def _okurigana_may_change(self, line: str, use: SpellingUse, preferred: WrittenForm, prescribed: bool) -> bool:
        if use.word.inflects or len(use.spelling.text) == len(preferred.text):  # 行なう and 行う, or か月 and ヶ月
            return True
        if use.word.role or is_in_compound(line, use.start, use.end, inflects=False):
            return False
        return prescribed or self._leads_in_sense(use, preferred)

    def _script_may_change(self, line: str, use: SpellingUse, preferred: WrittenForm, headword: WrittenForm) -> bool:
        spelling, word, speller = use.spelling, use.word, self._speller
        if len(spelling.sound) == 1 or not self._leads_in_sense(use, preferred):
            return False
        barer, fuller = sorted((spelling, preferred), key=lambda each: len(each.kanji))
        if not fuller.kanji:
            return True
        # Katakana for a kanji marks a technical or ironic use: ヒト is the species.
        if is_loanword(barer.text) or not speller.has_one_reading[fuller]:
            return False
        ambiguous = all_kana(barer.text) and speller.has_homophone[word.id, barer.sound, word.inflects]
        if fuller is spelling:
            return word.role == "grammar" or not (ambiguous and (word.inflects or len(barer.sound) <= _SHORT))
        # The form in て is often a word of its own that is written in kana: をもって, について.
        frozen = line[use.end : use.end + 1] in ("て", "で") and speller.is_listed(line[use.start : use.end + 1])
        if ambiguous or frozen or word.role in ("prefix", "suffix"):
            return False
        # Kana may stand for any of an entry's kanji, so only the general one is put in, and only if no other is used.
        rivals = (each for each in self.counts[word] if each.sound == fuller.sound and not each.kanji <= fuller.kanji)
        return fuller.kanji <= headword.kanji and not any(rivals)

    def _leads_in_sense(self, use: SpellingUse, preferred: WrittenForm) -> bool:
        """Writers often keep one spelling for one sense and another for the next: 手当て is care, and 手当 is pay."""
        own, others = (self._meanings[use.word, each, use.meaning] for each in (use.spelling, preferred))
        # A verb's senses are many and close, so one use in another sense shows no such habit.
        return others + use.word.inflects >= own


def _is_name(found: Finding) -> bool:
    """Analyzers guess that any unknown word in Latin letters is a name."""
    return found.label == "name" and not found.surface.isascii() and not (found.word.unknown and found.entries)
