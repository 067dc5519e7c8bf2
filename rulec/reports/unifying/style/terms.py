"""What a style matches as text: the wrong spellings that it gives, Latin terms, and phrases."""

from __future__ import annotations

import re
import string
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple
from unicodedata import normalize

from rulec.files.documents.marked import MarkedLine, linked_text
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, has_kanji, is_hiragana
from rulec.link.linker import Linker
from rulec.link.records import Finding
from rulec.matching.variation import is_loanword
from rulec.reports.linked import linked_lines
from rulec.reports.unifying import surroundings
from rulec.reports.unifying.certainty import Doubt
from rulec.reports.unifying.spellings import Speller

_LETTERS = string.ascii_lowercase * 2 + string.digits
_NARROW = string.ascii_letters + string.digits
_WIDE = "".join(chr(ord(letter) + ord("ａ") - ord("a")) for letter in _NARROW)
_FOLDS = str.maketrans(_NARROW + _WIDE, _LETTERS * 2)
_NOUNS = frozenset({"noun", "name", "adjectival", "prefix", "suffix"})
_SHORT = 2  # letters: Go and IT are also go and it
_SHORTEST_PART = 3  # kana; shorter words turn up inside others by chance
_BESIDE = 6  # characters
_OKURIGANA = re.compile(f"(?<=[{KANJI}])[{HIRAGANA}]+")
_WORD_BEFORE, _WORD_AFTER = re.compile("[A-Za-z] ").match, re.compile(" [A-Za-z]").match
_JOINED = re.compile(f"[a-z0-9]{{2}}|[{KATAKANA}][ーァィゥェォャュョ]|.[\u3099\u309a]").fullmatch


class StyleTerm(NamedTuple):
    preferred: str  # empty to leave what matches
    pattern: re.Pattern[str]  # for folded text
    exact: frozenset[str] = frozenset()  # if any, only these of its matches count
    id: str = ""  # the entry, if the dictionary has both spellings for one word
    is_spare: bool = False  # it only catches what the choice for that word passes over


class TermUse(NamedTuple):
    line: int  # counted from 0
    start: int
    end: int
    id: str
    preferred: str  # the text itself, if it stays
    doubt: str
    is_spare: bool


def folded(text: str) -> str:
    """With letters and digits in one case and width, and every character in its place."""
    return text.translate(_FOLDS)


def term_uses(terms: Sequence[StyleTerm], lines: Sequence[str], linker: Linker, speller: Speller) -> Iterator[TermUse]:
    """On word boundaries and in prose. Of matches that overlap, the first wins, and then the longest."""
    matches = _matches(terms, lines) if terms else {}
    numbers = sorted(matches)
    linked = linked_lines(linker, [lines[number] for number in numbers])
    for number, (line, findings) in zip(numbers, linked, strict=True):
        done = 0
        for first, stop, term in sorted(matches[number], key=lambda each: (each[0], -each[1])):
            site = _TermSite(line, first, stop, findings, speller)
            if first >= done and site.is_whole() and (not term.is_spare or site.is_word(term.id)):
                done = stop
                stays = term.preferred in ("", site.surface)
                change = (line[site.start : site.end], "") if stays else (term.preferred, site.doubt(term))
                yield TermUse(number, site.start, site.end, term.id, *change, term.is_spare)


def _matches(terms: Sequence[StyleTerm], lines: Sequence[str]) -> dict[int, list[tuple[int, int, StyleTerm]]]:
    """By line, in the offsets of its linked text."""
    texts = [linked_text(line) for line in lines]
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    whole = "\n".join(texts)
    searched = folded(whole)
    matches = defaultdict(list)
    for term in terms:
        for found in term.pattern.finditer(searched):
            is_joined = any(_JOINED(searched[max(0, at - 1) : at + 1]) for at in found.span())
            if not is_joined and (not term.exact or whole[found.start() : found.end()] in term.exact):
                number = bisect_right(starts, found.start()) - 1
                matches[number].append((found.start() - starts[number], found.end() - starts[number], term))
    return matches


class _TermSite:
    """A match in its line. `first` and `stop` are offsets in the linked text, and `start` and `end` in the line."""

    def __init__(self, line: str, first: int, stop: int, findings: Sequence[Finding], speller: Speller) -> None:
        self._text, self._first, self._stop, self._speller = linked_text(line), first, stop, speller
        self.surface, self.start, self.end = self._text[first:stop], first, stop
        if isinstance(line, MarkedLine):
            self.start, self.end = line.starts[first], line.ends[stop - 1]
        low = bisect_right(findings, self.start, key=attrgetter("end"))
        high = bisect_left(findings, self.end, key=attrgetter("start"))
        # Analyzers join a Latin word to the signs beside it, so only its letters show where it ends.
        self._words = [found for found in findings[low:high] if not found.surface.isascii() or found.label == "number"]
        self._is_inside = any(found.start < self.start or self.end < found.end for found in self._words)

    def is_whole(self) -> bool:
        return all(self._is_cut(found, at - found.start) for found in self._words for at in (self.start, self.end))

    def is_word(self, entry_id: str) -> bool:
        """A short text may be another word: the はいる of ここにはいる is not 入る."""
        if is_loanword(self.surface) or len(self.surface) > (1 if has_kanji(self.surface) else _SHORTEST_PART):
            return True
        return any(entry.id == entry_id for found in self._words for entry in found.entries)

    def doubt(self, term: StyleTerm) -> str:
        """Empty if the change is certain."""
        text, first, stop, preferred = self._text, self._first, self._stop, term.preferred
        if surroundings.is_in_title(text, first) or surroundings.is_in_quoted_phrase(text, first):
            return Doubt.QUOTED
        if surroundings.is_mentioned(text, first, stop, preferred):
            return Doubt.MENTIONED
        if not self.surface.isascii() and surroundings.is_marked_as_name(text, first, stop):
            return Doubt.NAME
        if self._speller.loose[self.surface] == self._speller.loose[preferred]:
            if term.is_spare and (self._is_inside or any(found.label == "name" for found in self._words)):
                return Doubt.NAME
            return Doubt.CASE if self._may_be_english(preferred) else ""
        if term.is_spare or not term.exact:
            is_okurigana = not term.is_spare and _without_okurigana(self.surface) == _without_okurigana(preferred)
            return "" if is_okurigana else Doubt.UNSURE
        return self._doubt_of_rewording(term)

    def _doubt_of_rewording(self, term: StyleTerm) -> str:
        text, first, stop = self._text, self._first, self._stop
        # Only a noun can give way to another word with no change to the grammar around it.
        is_nouns = all(found.pos in _NOUNS and found.label != "number" for found in self._words)
        if not is_nouns or len(self.surface) == 1 or is_hiragana(self.surface[0]):
            return Doubt.REWORDING
        is_same_word = any(entry.id == term.id for found in self._words for entry in found.entries)
        if self._is_inside or (not is_same_word and surroundings.is_in_compound(text, first, stop, inflects=False)):
            return Doubt.COMPOUND
        # A text that explains a term names both: 無名関数（または匿名関数）.
        reach = len(term.preferred) + _BESIDE
        beside = text[max(0, first - reach) : first], text[stop : stop + reach]
        return Doubt.MENTIONED if any(term.preferred in each for each in beside) else ""

    def _is_cut(self, found: Finding, at: int) -> bool:
        """Whether a word ends at this offset into a match. The analyzer leaves a run of loanwords uncut."""
        if not 0 < at < len(found.surface) or at in accumulate(len(word.surface) for word in found.morphemes):
            return True
        rest = found.surface[:at] if found.start + at == self.start else found.surface[at:]
        is_long = len(rest) >= _SHORTEST_PART and len(self.surface) > _SHORTEST_PART
        return is_long and is_loanword(found.surface) and self._speller.is_listed(rest)

    def _may_be_english(self, preferred: str) -> bool:
        """The react of "how to react" is not React. Only a name is written as JavaScript is."""
        if not (preferred.isascii() and preferred.isalpha()) or normalize("NFKC", self.surface) == preferred:
            return False
        is_plain = preferred.islower() or preferred.istitle() or preferred.isupper()
        beside = self._text[max(0, self._first - 2) : self._first], self._text[self._stop : self._stop + 2]
        return len(preferred) <= _SHORT or (is_plain and bool(_WORD_BEFORE(beside[0]) or _WORD_AFTER(beside[1])))


def _without_okurigana(text: str) -> str:
    return _OKURIGANA.sub("", folded(text)).replace("ー", "")
