"""The occurrences of a word or a class, each with the text around it."""

from __future__ import annotations

import unicodedata
import warnings
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.documents.marked import MarkedLine, linked_text
from rulec.japanese.kana import all_kana
from rulec.link.known_words import NamedWords
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Finding, MatchedEntry
from rulec.memo import Memo
from rulec.reports.context import in_context
from rulec.reports.hierarchy import classes_of, labels
from rulec.reports.linked import Lines, Names, linked_lines, pos_filter, with_pos

_CACHED = 100_000


class Occurrence(NamedTuple):
    line: int
    start: int
    end: int
    before: str
    surface: str
    after: str
    id: str  # empty where the word has no link
    headword: str
    classes: tuple[str, ...]  # in the search for a class, only that one or those below it


ORDERS: dict[str, Callable[[Occurrence], str]] = {
    "left": lambda found: found.before[::-1],
    "right": lambda found: found.after,
}


class _FoundUse(NamedTuple):
    start: int
    end: int
    pos: str
    id: str
    headword: str
    classes: tuple[str, ...] = ()


class Concordance(ABC):
    def __init__(self, linker: Linker, sought: str, context: int, pos: Names) -> None:
        self._linker, self.sought, self._context = linker, sought, context
        self._wanted, self._has_filter = pos_filter(pos), bool(pos)

    def find(self, lines: Lines, sort: str | None) -> Iterator[Occurrence]:
        if sort is not None and sort not in ORDERS:
            raise InputError(f"occurrences cannot be sorted by {sort!r}", f"Use {' or '.join(ORDERS)}")
        found = chain.from_iterable(self.by_line(lines))
        return found if sort is None else iter(sorted(found, key=ORDERS[sort]))

    def by_line(self, lines: Lines) -> Iterator[list[Occurrence]]:
        """It warns at the end if there was none."""
        has_any = False
        linked = linked_lines(self._linker, lines, glosses=self._has_filter)
        for number, (line, findings) in enumerate(linked, 1):
            seen = [each for each in self._uses_in(line, findings) if self._wanted(each.pos)]
            has_any |= bool(seen)
            yield [
                Occurrence(number, start, end, *in_context(line, start, end, self._context), own_id, headword, classes)
                for start, end, _, own_id, headword, classes in seen
            ]
        if not has_any:
            filtered = " in those parts of speech" if self._has_filter else ""
            warnings.warn(f"{self.sought!r} was not found in the text{filtered}.", stacklevel=2)

    @abstractmethod
    def _uses_in(self, line: str, findings: Sequence[Finding]) -> Iterable[_FoundUse]:
        """In the order of the line."""


class ClassConcordance(Concordance):
    def __init__(self, linker: Linker, name: str, context: int, pos: Names) -> None:
        super().__init__(linker, name, context, pos)
        self._hierarchy = classes_of(linker)
        self._hierarchy.check_has(name)
        self._below = Memo(self._classes_below, _CACHED)

    def _uses_in(self, line: str, findings: Sequence[Finding]) -> Iterator[_FoundUse]:
        for found, pos in with_pos(findings):
            for entry in found.entries:
                if classes := self._below[entry, entry.class_]:
                    yield _FoundUse(found.start, found.end, pos, entry.id, entry.headword, classes)

    def _classes_below(self, key: tuple[MatchedEntry, str | None]) -> tuple[str, ...]:
        """The key has the chosen class too, since entries that differ only in that are equal."""
        return tuple(own.id for own in self._hierarchy.of(key[0]) if self.sought in labels(own))


class WordConcordance(Concordance):
    """Finds a word by its links, by the analyzer's words that have none, and by its letters where it was miscut."""

    def __init__(self, linker: Linker, word: str, context: int, pos: Names) -> None:
        if not (word := unicodedata.normalize("NFC", word.strip())):
            raise InputError("the word to find is empty", "Give a word or an id")
        super().__init__(linker, word, context, pos)
        self.named, self._folded = NamedWords(linker, word), _folded(word)
        self._is_id = bool(engine_of(linker).table.index.listings_of(word))
        self._has_entry = word not in self.named.without_entry
        ((_, alone),) = linked_lines(linker, word)
        words = [each for found in alone if not found.part for each in found.morphemes]
        # An analyzer that lists the word has weighed it, so its cut is trusted: 中止となり has no となり.
        self._is_listed = len(words) == 1 and not words[0].unknown

    def _uses_in(self, line: str, findings: Sequence[Finding]) -> list[_FoundUse]:
        seen, pos_of = [], {id(found): pos for found, pos in with_pos(findings)}
        for found in findings:
            pos = pos_of.get(id(found), found.pos)  # Endings and foreign words have only the analyzer's.
            if found.entries and (entry := found.entries[0]) in self.named:
                seen.append(_FoundUse(found.start, found.end, pos, entry.id, entry.headword, entry.classes))
            elif not (found.entries or self._is_id) and self._folded in (_folded(found.base), _folded(found.surface)):
                seen.append(_FoundUse(found.start, found.end, pos, "", found.base))
        if self._is_id or (self._has_entry and self._is_listed) or not findings:
            return seen
        taken = {at for each in seen for at in range(each.start, each.end)}
        for start, end in _spans_of(self.sought, line):
            first, last = (findings[max(0, bisect_right(findings, at, key=_start) - 1)] for at in (start, end - 1))
            if taken.isdisjoint(range(start, end)) and self._is_word_at(start, end, first, last):
                seen.append(_FoundUse(start, end, "name" if first.label == "name" else "noun", "", self.sought))
        return sorted(seen)

    def _is_word_at(self, start: int, end: int, first: Finding, last: Finding) -> bool:
        """Whether these letters, which lie in the matches from `first` to `last`, are the word."""
        # No match has the part of a split that is not linked: 芦原 of 芦原温泉.
        if not first.start <= start < first.end:
            return not self._has_entry
        if first is last:
            return not first.entries if self._has_entry else self._is_part_of(first, start)
        if self._has_entry:  # へ + し + この is へしこ, but 駐車 + 場所 is no 駐車場.
            return all_kana(self.sought) or (first.start, last.end) == (start, end)
        return first.start == start or not self._is_listed

    def _is_part_of(self, found: Finding, start: int) -> bool:
        """It may be some words of a merge, or a part of a name or of an unknown word, but not 京都 of 東京都."""
        cuts = set(accumulate((len(each.surface) for each in found.morphemes), initial=0))
        offset, length = start - found.start, len(self.sought)
        if {offset, offset + length} <= cuts:
            return True
        return length > 1 and (found.word.unknown or (found.label == "name" and offset != 1))


def find_word(
    linker: Linker,
    lines: Lines,
    word: str,
    *,
    context: int = 20,
    pos: Names = None,
    sort: str | None = None,
) -> Iterator[Occurrence]:
    """Every use of this word or id, however it is spelled or inflected, with `context` characters on either side.

    The word need not have an entry. `sort` is "left" or "right", to order them by the text on that side.
    """
    return WordConcordance(linker, word, context, pos).find(lines, sort)


def find_class(
    linker: Linker,
    lines: Lines,
    name: str,
    *,
    context: int = 20,
    pos: Names = None,
    sort: str | None = None,
) -> Iterator[Occurrence]:
    """Every match in or below the class that has this id or name. The keywords are those of `find_word`."""
    return ClassConcordance(linker, name, context, pos).find(lines, sort)


def _spans_of(letters: str, line: str) -> Iterator[tuple[int, int]]:
    """In a document they are looked for in the prose, and may have markup between them."""
    text, end = linked_text(line), 0
    while (start := text.find(letters, end)) >= 0:
        end = start + len(letters)
        yield (line.starts[start], line.ends[end - 1]) if isinstance(line, MarkedLine) else (start, end)


def _start(found: Finding) -> int:
    return found.start


@lru_cache(_CACHED)
def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
