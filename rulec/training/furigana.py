"""What a sentence's furigana say of each span: which of its options are read so."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rulec.files.gold import GoldLine, GoldWord
from rulec.japanese.furigana import FuriganaAligner
from rulec.japanese.kana import KANJI, has_kanji, is_kanji, reading_key, unvoiced
from rulec.lexicon import Pos
from rulec.link.links import MERGE_SPAN, NAME_SPAN, WORD_SPAN
from rulec.ranking.keys import OTHER_READING
from rulec.readings.runs import Run, is_read_alike
from rulec.thesauri.kanjidic import chinese_readings
from rulec.training.labels import Label, SeenSpan

_STEM = re.compile(f"[{KANJI}](?:.*[{KANJI}])?", re.DOTALL).search


class ReadSentence:
    def __init__(self, gold: GoldLine, aligner: FuriganaAligner) -> None:
        self._text, self._aligner = gold.text, aligner
        self._runs: list[Run | None] = [None] * len(gold.text)
        for start, end, reading in gold.furigana:
            self._runs[start:end] = [(start, end, reading_key(reading))] * (end - start)

    def labels(self, spans: Sequence[SeenSpan]) -> Iterator[tuple[SeenSpan, Label]]:
        """A reading tells options apart. It seldom says whether a span is a word, since a name may sound alike."""
        for span in spans:
            if span.kind == NAME_SPAN or not (said := self.said(span.start, span.end)):
                continue
            sounds = span.sounds()
            # An option that is read just so beats one that a compound would voice: 頃 ごろ and ころ.
            right = tuple([sound == said for sound in sounds])
            right = right if any(right) else tuple([_may_become(sound, said) for sound in sounds])
            if any(right):
                is_needed = span.kind == MERGE_SPAN and OTHER_READING in span.options[right.index(True)].keys
                yield span, Label(right, False if is_needed or self._is_in_compound(span) else None)
            elif all(sounds) and (span.kind == MERGE_SPAN or self._is_shred(span, said)) and not self._has_digit(span):
                yield span, Label(right, True)

    def unfitted(self, spans: Sequence[SeenSpan], labels: Sequence[tuple[SeenSpan, Label]]) -> Iterator[GoldWord]:
        """The furigana of a word that has entries, none of which is read so."""
        read = {at for span, label in labels if any(label.right) for at in range(span.start, span.end)}
        words = {span.start for span in spans if span.kind == WORD_SPAN and span.words[0].pos is not Pos.NUMBER}
        for start, end, reading in filter(None, dict.fromkeys(self._runs)):
            if start in words and read.isdisjoint(range(start, end)):
                yield GoldWord(start, end, frozenset(), reading=reading)

    def said(self, start: int, end: int) -> str:
        """How the text there is read from its first kanji to its last, or nothing if the furigana do not say."""
        if not (stem := _STEM(self._text, start, end)):
            return ""
        sounds, at = [], stem.start()
        if (run := self._runs[at]) and start <= run[0]:  # It may take in digits: 3日 みっか.
            at = run[0]
        while at < stem.end():
            if run := self._runs[at]:
                stop = min(run[1], stem.end())
                sounds.append(self._part(run, at, stop))
            else:
                stop = at + 1
                sounds.append("" if is_kanji(self._text[at]) else reading_key(self._text[at]))
            at = stop
        return "".join(sounds) if all(sounds) else ""

    def _part(self, run: Run, start: int, end: int) -> str:
        if (start, end) == run[:2]:
            return run[2]
        cuts, first, stop = self._aligner.cuts(self._text[run[0] : run[1]], run[2]), start - run[0], end - run[0]
        return run[2][cuts[first] : cuts[stop]] if first in cuts and stop in cuts else ""

    def _has_digit(self, span: SeenSpan) -> bool:
        """Labels differ on how much of みっか belongs to the 日 of 3日."""
        return any(map(str.isdecimal, self._text[max(0, span.start - 1) : span.end]))

    def _is_shred(self, span: SeenSpan, said: str) -> bool:
        """Whether it is one kanji with a Chinese reading in a compound, which may have no entry: 唇 in 唇弁."""
        listed = chinese_readings().get(self._text[span.start : span.end], ())
        return self._is_in_compound(span) and any(is_read_alike(reading, said) for reading in listed)

    def _is_in_compound(self, span: SeenSpan) -> bool:
        beside = self._text[max(0, span.start - 1) : span.start] + self._text[span.end : span.end + 1]
        return span.end == span.start + 1 and has_kanji(beside) and span.words[0].pos not in (Pos.NUMBER, Pos.NAME)


def _may_become(sound: str, said: str) -> bool:
    return bool(sound) and sound[0] in (said[0], unvoiced(sound)[0]) and is_read_alike(sound, said)
