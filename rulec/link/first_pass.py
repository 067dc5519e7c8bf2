"""The first pass over a document, which finds its names and their readings in its ruby, honorifics and labels."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from rulec.files.documents.marked import MarkedLine
from rulec.files.documents.speakers import speakers
from rulec.japanese.kana import KANJI, has_kanji, to_hiragana
from rulec.lexicon import INFLECTING, Trait
from rulec.link.describing import GIVEN_NAME, PLACE, SURNAME, honorifics
from rulec.link.known_names import SPELLS_COMMON_WORD, KnownName
from rulec.link.links import NAME_SPAN
from rulec.link.records import EVERY_WORD, Selection
from rulec.link.worker import Batch, Worker
from rulec.readings.runs import is_read_alike
from rulec.table.file import Table
from rulec.table.hashing import find, key_hash
from rulec.thesauri.embedded import is_common_word, name_readings, spellings_read, word_readings

_WORTH = {"honorific": 1, "ruby": 2, "speaker": 4}  # of one sighting
_GRADES = (1, 2, 4)  # the least worth for each
_WINDOW, _AFTER = 12, 3  # words before an honorific, and from it on
_LONGEST = 24  # characters of a name
_ALL_KANJI = re.compile(f"[{KANJI}ヶ]+").fullmatch
_JOINER = re.compile("[ 　・=＝]")
_HAS_RUBY = re.compile("[《(（][ぁ-ヺ]").search


class Sighting(NamedTuple):
    kind: str
    text: str
    reading: str  # the author's, or nothing
    source: str  # what the document says, for `--why`


Sight = Callable[[Sequence[str]], Iterable[list[Sighting]]]
"""Renders lines with `sightings`."""


def sightings(worker: Worker, batch: Batch, _: Selection) -> list[list[Sighting]]:
    """For each line, what the ranker takes for a name before an honorific, and each ruby over a word in kanji."""
    lines: list[list[Sighting]] = [[] for _ in batch.lines]
    for line, piece, numbers in batch.by_piece():
        text, words = piece.text, list(map(worker.vocabulary.morpheme, numbers))
        starts = list(accumulate([len(word.surface) for word in words], initial=-1))
        read = {(start, end): reading for start, end, reading in piece.rubies}
        for at in [at for at, word in enumerate(words) if word.surface in honorifics()]:
            if (first := _name_before(worker, numbers, at)) < at:
                name, reading = text[starts[first] : starts[at]].strip(), read.get((starts[first], starts[at]), "")
                lines[line].append(Sighting("honorific", name, reading, name + words[at].surface))
        ends = {end for word, end in zip(words, starts[1:], strict=True) if word.pos not in INFLECTING} if read else ()
        lines[line] += [
            Sighting("ruby", text[start:end], reading, f"{text[start:end]}《{reading}》")
            for (start, end), reading in read.items()
            if end in ends and _ALL_KANJI(text, start, end)
        ]
    return lines


def _name_before(worker: Worker, numbers: array[int], honorific: int) -> int:
    """The first word of the name that ends there, if there is one. Only the words around it are linked."""
    origin, edge = max(0, honorific - _WINDOW), numbers[:1]
    window = edge + numbers[origin + 1 : min(honorific + _AFTER, len(numbers) - 1)] + edge
    first = honorific
    for link in reversed(worker.loop.link(window, EVERY_WORD)):
        is_person = Trait.PERSON in worker.vocabulary.morpheme(link.words[-1]).traits and not link.picks
        if origin + link.first + len(link.words) == first and (link.kind == NAME_SPAN or is_person):
            first = origin + link.first
    return first


def names_in(lines: Sequence[str], table: Table, sight: Sight) -> list[KnownName]:
    """Only the lines that may show a name are linked."""
    telling = [
        line for line in lines if _cue()(line) or _HAS_RUBY(line) or (isinstance(line, MarkedLine) and line.rubies)
    ]
    seen = Counter(each for own in sight(telling) for each in own)
    finder = _NameFinder(table)
    labels = Counter(label for line in lines for label in speakers(line))
    # A label is a name if the ranker would take it for one before さん, unlike 店員.
    for ((text, reading), count), found in zip(
        labels.items(), sight([f"{text}さんが来た" for text, _ in labels]), strict=True
    ):
        if found and len(found[0].text) >= len(text) and finder.may_be_person(found[0].text):
            seen[Sighting("speaker", found[0].text, to_hiragana(_JOINER.sub("", reading)), text)] += count
    return finder.names(seen)


@cache
def _cue() -> Callable[[str], object]:
    return re.compile("|".join(sorted(honorifics()))).search


class _NameFinder:
    def __init__(self, table: Table) -> None:
        self._listed, self._index = table.integers("names"), table.index

    def may_be_person(self, text: str) -> bool:
        return bool(self._kinds(text) & ~PLACE or not word_readings(text))

    def names(self, seen: Counter[Sighting]) -> list[KnownName]:
        worths, readings = Counter[str](), defaultdict[str, Counter[str]](Counter)
        reasons = defaultdict[str, dict[str, str]](dict)

        def note(sighting: Sighting, text: str, reading: str) -> None:
            # A book's ruby is repeated as it is read, so their number says nothing.
            worths[text] += _WORTH[sighting.kind] * (1 if sighting.kind == "ruby" else seen[sighting])
            readings[text].update({reading: seen[sighting]} if reading else {})
            reasons[text].setdefault(sighting.kind, f"{sighting.kind}:{sighting.source}")

        for each in seen:
            if len(each.text) <= _LONGEST:
                shown = self._under_ruby if each.kind == "ruby" else self._with_parts
                for name in shown(each.text, each.reading):
                    note(each, *name)
        # A name that no dictionary lists still has the reading that a ruby gives it, alone or in the full name.
        unread = {text for text in worths if not readings[text]}
        for each in seen:
            for text, reading in self._ends(each.text, each.reading, unread) if each.reading else ():
                note(each, text, reading)
        return [
            KnownName(
                text,
                max(readings[text], key=readings[text].__getitem__, default=""),
                bisect_right(_GRADES, worth) + SPELLS_COMMON_WORD * is_common_word(text),
                tuple(reasons[text].values()),
            )
            for text, worth in worths.items()
        ]

    def _kinds(self, text: str) -> int:
        return find(self._listed, key_hash(self._index.folder.key(text)))

    def _with_parts(self, text: str, reading: str) -> list[tuple[str, str]]:
        """A name, and its parts if it is a full name. One that is listed whole is more likely a surname: 佐々木."""
        parts = [part for part in _JOINER.split(text) if len(part) > 1 or has_kanji(part)]
        if len(parts) == 1 and len(text) > 2 and _ALL_KANJI(text) and not self._kinds(text) & (SURNAME | GIVEN_NAME):
            cuts = ([text[:at], text[at:]] for at in (2, 1, 3))
            parts = next(
                (cut for cut in cuts if self._kinds(cut[0]) & SURNAME and self._kinds(cut[1]) & GIVEN_NAME), []
            )
        return [name for name in (dict.fromkeys(parts, "") | {text: reading}).items() if self.may_be_person(name[0])]

    def _under_ruby(self, text: str, reading: str) -> list[tuple[str, str]]:
        """The names in what a ruby covers: all of it, the parts of a full name, or a name before a title."""
        is_name = self._is_name(text, reading)
        # Books leave out okurigana and use other kanji: 幸《さいわい》, 鄭寧《ていねい》.
        if (is_name or len(text) > 2) and any(not set(text).isdisjoint(other) for other in spellings_read(reading)):
            return []
        for at in range(1, len(text)) if len(text) > 2 + is_name else ():
            for sound in name_readings(text[:at]) if self._kinds(text[:at]) & SURNAME else ():
                family, rest = (text[:at], sound), (text[at:], reading[len(sound) :])
                if not reading.startswith(sound):
                    continue
                if self._is_word(*rest):
                    if at > 1 and not self._is_word(*family):
                        return [family]
                elif rest[1] in name_readings(rest[0]) and (len(rest[0]) > 1 or self._kinds(rest[0]) & GIVEN_NAME):
                    return [(text, reading), family, rest]
        return [(text, reading)] * is_name

    def _ends(self, text: str, reading: str, wanted: set[str]) -> Iterator[tuple[str, str]]:
        """Those of the wanted names that start or end a ruby, with their share of it."""
        spans = {span for at in range(1, len(text) + 1) for span in ((0, at), (len(text) - at, len(text)))}
        for start, end in sorted(spans):
            if text[start:end] in wanted and end - start == len(text):
                yield from [(text, reading)] * (len(text) > 1 or self._is_name(text, reading))
            elif text[start:end] in wanted and end - start > 1:
                cuts = self._index.furigana.cuts(text, reading)
                if start in cuts and end in cuts:
                    yield text[start:end], reading[cuts[start] : cuts[end]]

    def _is_name(self, text: str, reading: str) -> bool:
        return bool(self._kinds(text) & ~PLACE) and reading in name_readings(text)

    @staticmethod
    def _is_word(text: str, reading: str) -> bool:
        return any(is_read_alike(reading, listed) for listed in word_readings(text))
