"""Furigana for linked words. A piece is read in units, which are remembered, since most of them come again.

A unit is a link, a number with its counter, or kanji that have no link. `compiled/furigana.pxi` has a twin of `units`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rulec.analyzers.base import place
from rulec.japanese.kana import has_kanji, reading_key
from rulec.link.links import Link
from rulec.link.matches import is_name
from rulec.link.preparing import Piece
from rulec.link.records import Furigana
from rulec.link.vocabulary import BOUNDARY, Vocabulary
from rulec.memo import Memo
from rulec.readings.line import LinkedSpelling, WordReader, as_listed, reach
from rulec.readings.numbers import is_numeral
from rulec.readings.runs import Run, filled, overlaid, runs_of

HAS_KANJI, IS_NUMERAL, IS_POINT, REPEATS = 1, 2, 4, 8  # the roles of a word

Chosen = tuple[int, int, int, int]
"""A link's start and end in its unit, and the numbers of the listing and the spelling that were picked."""
Unit = tuple[tuple[int, ...], tuple[Chosen, ...], tuple[int, ...], tuple[int, ...]]
"""The numbers of its words, what was chosen, and the words before and after it once it has asked for them."""

MAX_UNITS = 100_000  # that are remembered


class UnitReading(NamedTuple):
    runs: Sequence[Run]  # from the unit's start
    before: int = 0  # If it needs so many words before or after it, it has no runs yet.
    after: int = 0


class FuriganaReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._rulebook, table = vocabulary, vocabulary.rulebook, vocabulary.rulebook.table
        self.aligner = table.index.furigana
        # Another thesaurus may lack a compound and link its parts, which are read otherwise: 三日 + 月.
        self.lacks_compounds = not self._rulebook.has_every_word
        self.role, self.read = Memo(self._role, MAX_UNITS).__getitem__, Memo(self._read, MAX_UNITS).__getitem__
        self._lengths = Memo[int, int](lambda number: len(vocabulary.morpheme(number).surface), MAX_UNITS)

    def furigana(self, piece: Piece, numbers: Sequence[int], links: Sequence[Link]) -> list[Furigana]:
        """The links are those of EVERY_WORD. The author's ruby wins, and then the reading of a known name."""
        runs, words = list[Run](), tuple(numbers)
        starts = list(accumulate(map(self._lengths.__getitem__, words), initial=-1))
        for first, stop, chosen in self.units(words, starts, links):
            own, before, after = self.read((words[first:stop], chosen, (), ()))
            if before or after:
                around = words[max(first - before, 0) : first], words[stop : stop + after]
                own = self.read((words[first:stop], chosen, *around)).runs
            runs += [(starts[first] + start, starts[first] + end, reading) for start, end, reading in own]
        for given in list(self._names(piece, links)) if piece.names else (), piece.rubies:
            runs = overlaid(piece.text, runs, given, self.aligner) if given else runs
        return [Furigana(*piece.in_line(start, end), reading) for start, end, reading in runs]

    def units(
        self, words: Sequence[int], starts: Sequence[int], links: Sequence[Link]
    ) -> Iterator[tuple[int, int, tuple[Chosen, ...]]]:
        """The first and stop word of each unit that has kanji, and what was chosen in it."""
        roles, linked = list(map(self.role, words)), [link for link in links if link.picks]
        first, done, last = 1, 0, len(words) - 1
        while first < last:
            stop, own, has_any, is_joined = first, done, 0, True
            while is_joined:
                at, stop, earlier = stop, stop + 1, done
                while done < len(linked) and linked[done].first == at:
                    stop, done = at + len(linked[done].words), done + 1
                has_any |= roles[at] if stop == at + 1 else max([role & HAS_KANJI for role in roles[at:stop]])
                is_linked = done > earlier or (done < len(linked) and linked[done].first == stop)
                is_joined = stop < last and self._joins(roles[stop - 1], roles[stop], is_linked)
            if has_any & HAS_KANJI:
                origin = starts[first]
                picked = [(link.start - origin, link.end - origin, link.picks[0]) for link in linked[own:done]]
                yield first, stop, tuple([(start, end, pick.listing, pick.spelling) for start, end, pick in picked])
            first = stop

    def _joins(self, left: int, right: int, is_linked: bool) -> bool:
        if right & REPEATS:
            return True
        if left & IS_NUMERAL:
            return bool(right or left & HAS_KANJI)
        if left & IS_POINT:
            return bool(right & IS_NUMERAL)
        return bool(left & right & HAS_KANJI) and (self.lacks_compounds or not is_linked)

    def _role(self, number: int) -> int:
        word = self._vocabulary.morpheme(number)
        marks = IS_POINT * (word.surface in ",.，．") | REPEATS * (word.surface == "々")
        return HAS_KANJI * has_kanji(word.surface) | IS_NUMERAL * is_numeral(word) | marks

    def _read(self, unit: Unit) -> UnitReading:
        morpheme, (own, chosen, earlier, later) = self._vocabulary.morpheme, unit
        words, links = list(map(morpheme, own)), [link for each in chosen if (link := self.spelled(*each)).reading]
        if not (earlier or later):
            whole = links[0] if links and links[0][:2] == (0, sum([len(word.surface) for word in words])) else None
            if any(wanted := reach(words, whole)):
                return UnitReading((), *wanted)
            if len(words) == 1 and (whole or not links) and (runs := as_listed(words[0], whole, self.aligner)):
                return UnitReading(runs)
        before, after = ([morpheme(each) for each in side if each != BOUNDARY] for side in (earlier, later))
        around = [*before, *words, *after]
        text, places = "".join([word.surface for word in around]), range(len(before), len(before) + len(words))
        tokens = list(place(around, text))
        start, end = tokens[places.start].start, tokens[places.stop - 1].end
        links = [LinkedSpelling(start + link.start, start + link.end, *link[2:]) for link in links]
        reader = WordReader(text, tokens, places, links, self.aligner, is_judged=not self.lacks_compounds)
        runs = filled(text, reader.runs(), start, end, self.aligner)
        return UnitReading([(a - start, b - start, reading) for a, b, reading in runs])

    def spelled(self, start: int, end: int, listing: int, spelling: int) -> LinkedSpelling:
        """It has no reading if the thesaurus gave none."""
        if spelling < 0:
            _, text, reading, *_ = self._rulebook.overrides.listing(listing)
        else:
            _, text, reading, profile, *_ = self._rulebook.table.index.spelling(spelling)
            reading = "" if "inferred-reading" in profile.marks else reading
        return LinkedSpelling(start, end, text, reading_key(reading))

    def _names(self, piece: Piece, links: Sequence[Link]) -> Iterator[Run]:
        """The readings of the known names that were taken for names."""
        named = {at for link in links if is_name(link, self._vocabulary) for at in range(link.start, link.end)}
        for start, end, name in piece.names:
            if name.reading and has_kanji(name.text) and {start, end - 1} <= named:
                yield from runs_of(name.text, name.reading, start, self.aligner) or [(start, end, name.reading)]
