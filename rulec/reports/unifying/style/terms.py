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
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA, is_hiragana
from rulec.link.linker import Linker
from rulec.link.records import Finding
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
_OKURIGANA = re.compile(f"(?<=[{KANJI}])[{HIRAGANA}]+")
_WORD_BEFORE, _WORD_AFTER = re.compile("[A-Za-z] ").match, re.compile(" [A-Za-z]").match
_JOINED = re.compile(f"[a-z0-9]{{2}}|[{KATAKANA}][ーァィゥェォャュョ]|.[\u3099\u309a]").fullmatch


class Term(NamedTuple):
    preferred: str  # empty to leave what matches
    pattern: re.Pattern[str]  # for folded text
    exact: frozenset[str] = frozenset()  # if any, only these of its matches count
    id: str = ""


class TermUse(NamedTuple):
    line: int  # counted from 0
    start: int
    end: int
    id: str
    preferred: str  # the text itself, if it stays
    doubt: str


def folded(text: str) -> str:
    """With letters and digits in one case and width, and every character in its place."""
    return text.translate(_FOLDS)


def term_uses(terms: Sequence[Term], lines: Sequence[str], linker: Linker, speller: Speller) -> Iterator[TermUse]:
    """On word boundaries and in prose. Of matches that overlap, the first wins, and then the longest."""
    matches = _matches(terms, lines) if terms else {}
    numbers = sorted(matches)
    linked = linked_lines(linker, [lines[number] for number in numbers], unlinked=True)
    for number, (line, findings) in zip(numbers, linked, strict=True):
        done = 0
        for first, stop, term in sorted(matches[number], key=lambda each: (each[0], -each[1])):
            site = _Site(line, first, stop, findings)
            if first >= done and site.is_whole():
                done = stop
                stays = term.preferred in ("", site.surface)
                preferred = line[site.start : site.end] if stays else term.preferred
                yield TermUse(
                    number, site.start, site.end, term.id, preferred, "" if stays else site.doubt(term, speller)
                )


def _matches(terms: Sequence[Term], lines: Sequence[str]) -> dict[int, list[tuple[int, int, Term]]]:
    """By line, in the offsets of its linked text."""
    texts = [linked_text(line) for line in lines]
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    whole = "\n".join(texts)
    searched = folded(whole)
    matches = defaultdict(list)
    for term in terms:
        for found in term.pattern.finditer(searched):
            if not term.exact or whole[found.start() : found.end()] in term.exact:
                number = bisect_right(starts, found.start()) - 1
                matches[number].append((found.start() - starts[number], found.end() - starts[number], term))
    return matches


class _Site:
    """A match in its line. `first` and `stop` are offsets in the linked text, and `start` and `end` in the line."""

    def __init__(self, line: str, first: int, stop: int, findings: Sequence[Finding]) -> None:
        self._text, self._first, self._stop = linked_text(line), first, stop
        self.surface, self.start, self.end = self._text[first:stop], first, stop
        if isinstance(line, MarkedLine):
            self.start, self.end = line.starts[first], line.ends[stop - 1]
        low = bisect_right(findings, self.start, key=attrgetter("end"))
        self._words = findings[low : bisect_left(findings, self.end, key=attrgetter("start"))]

    def is_whole(self) -> bool:
        if any(_JOINED(folded(self._text[max(0, at - 1) : at + 1])) for at in (self._first, self._stop)):
            return False
        # Analyzers join a Latin word to the signs beside it, so only its letters show where it ends.
        words = [found for found in self._words if not found.surface.isascii()]
        return not words or (words[0].start >= self.start and words[-1].end <= self.end)

    def doubt(self, term: Term, speller: Speller) -> str:
        """Empty if the change is certain."""
        text, first, stop = self._text, self._first, self._stop
        if surroundings.is_in_title(text, first) or surroundings.is_in_quoted_phrase(text, first):
            return Doubt.QUOTED
        if surroundings.is_mentioned(text, first, stop, term.preferred):
            return Doubt.MENTIONED
        if speller.loose[self.surface] == speller.loose[term.preferred]:
            return Doubt.CASE if self._may_be_english(term.preferred) else ""
        if not term.exact:
            return "" if _without_okurigana(self.surface) == _without_okurigana(term.preferred) else Doubt.UNSURE
        if not self._is_noun():
            return Doubt.REWORDING
        return Doubt.COMPOUND if not term.id and surroundings.is_in_compound(text, first, stop, inflects=False) else ""

    def _may_be_english(self, preferred: str) -> bool:
        """The react of "how to react" is not React. Only a name is written as JavaScript is."""
        if not (preferred.isascii() and preferred.isalpha()) or normalize("NFKC", self.surface) == preferred:
            return False
        is_plain = preferred.islower() or preferred.istitle() or preferred.isupper()
        beside = self._text[max(0, self._first - 2) : self._first], self._text[self._stop : self._stop + 2]
        return len(preferred) <= _SHORT or (is_plain and bool(_WORD_BEFORE(beside[0]) or _WORD_AFTER(beside[1])))

    def _is_noun(self) -> bool:
        """Only a noun can give way to another word with no change to the grammar around it."""
        words = [found for found in self._words if not found.surface.isascii() or found.label == "number"]
        is_nouns = all(found.pos in _NOUNS and found.label != "number" for found in words)
        return is_nouns and len(self.surface) > 1 and not is_hiragana(self.surface[0])


def _without_okurigana(text: str) -> str:
    return _OKURIGANA.sub("", folded(text)).replace("ー", "")
