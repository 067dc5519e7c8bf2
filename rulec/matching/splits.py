"""The full method's splits. Unlike the published ones, each part must carry its share of the word's reading."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from rulec.lexicon import Morpheme, Pos
from rulec.table.index import Index
from rulec.table.records import Part, Resolution, Target
from rulec.text.cuts import MAX_WORD, best_cut
from rulec.text.kana import all_kana, has_kanji, is_kanji, is_katakana, reading_key

_SPLITTABLE = {Pos.NOUN, Pos.ADJECTIVAL, Pos.SUFFIX, Pos.VERB, Pos.ADJECTIVE}
_PART_COST = 4.0  # in log probability: of two cuts, the one with fewer parts is nearly always meant
_SHORTEST_KANA = 3  # イン, ラン and ター are words too, but rarely the parts of one
_LISTED = {"same-kanji", "same-spelling", "loanword", "okurigana", "okurigana-dropped"}
_DOUBTFUL = {"other-reading", "clashing-pos", "irregular", "affix-for-word"}


def split(word: Morpheme, index: Index, targets: Callable[[Morpheme], tuple[Target, ...]]) -> Resolution:
    base = word.base
    if word.pos not in _SPLITTABLE or not 3 <= len(base) <= MAX_WORD or not (has_kanji(base) or is_katakana(base[0])):
        return ()
    reading = reading_key(word.reading)
    sounds = _sound_offsets(index, base, reading)

    @cache
    def part(start: int, end: int) -> tuple[Target, ...]:
        text = base[start:end]
        if not _may_be_part(text) or (sounds and (start not in sounds or end not in sounds)):
            return ()
        last = end == len(base)
        if len(text) == 1 and (word.pos is Pos.VERB or (start and not last)):
            return ()
        pos = word.pos if last and word.conjugation else Pos.NOUN
        if len(text) == 1:
            pos = Pos.SUFFIX if last else Pos.PREFIX
        piece = Morpheme(text, text, reading[sounds[start] : sounds[end]] if sounds else "", pos)
        found = targets(piece._replace(conjugation=word.conjugation) if last else piece)
        sound = (t for t in found if not _LISTED.isdisjoint(t.reasons) and _DOUBTFUL.isdisjoint(t.reasons))
        # A loanword has many chance parts, so only those in everyday use count.
        return tuple(t for t in sound if not all_kana(text) or "common" in t.reasons)

    def score(start: int, end: int) -> float | None:
        return index.bigrams.log_probability(base[start:end]) - _PART_COST if part(start, end) else None

    trust = 0.95 if sounds and has_kanji(base) else 0.8
    return tuple(
        Part(
            start,
            end,
            tuple(
                t._replace(via="split", confidence=round(t.confidence * trust, 2), reasons=("split", *t.reasons))
                for t in part(start, end)
            ),
        )
        for start, end in best_cut(base, score) or ()
    )


def _may_be_part(text: str) -> bool:
    if is_kanji(text[0]):
        return text[0] != "々"
    return is_katakana(text[0]) and len(text) >= _SHORTEST_KANA


def _sound_offsets(index: Index, base: str, reading: str) -> dict[int, int]:
    """Where the reading may be cut, for each place where the spelling may. Empty if the reading is of no help."""
    rubies = index.furigana.align(base, reading) if reading else None
    offsets, at = {}, 0
    for ruby in rubies or ():
        offsets[at] = ruby.start
        at += len(ruby.text)
        offsets[at] = ruby.end
    return offsets
