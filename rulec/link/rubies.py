"""Giving words the reading that their author wrote over them, so that it settles their entries."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from rulec.analyzers.base import place
from rulec.japanese.kana import all_kana, has_kanji, reading_key, swap_ending, to_hiragana, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Token
from rulec.link.preparing import Piece
from rulec.link.records import Furigana

_AFFIXES = (Pos.PREFIX, Pos.SUFFIX)


def ruby_stretches(text: str, pieces: Sequence[Piece], ends: Sequence[int]) -> Iterator[tuple[int, int, Piece]]:
    """The first and stop word of each stretch that has ruby, and the stretch as a piece of its own.

    `text` is the pieces with a line break around each, and `ends` says where each word and line break ends in it.
    """
    origin = 1
    for piece in pieces:
        stretches: list[tuple[int, int, list[Furigana]]] = []
        for ruby in piece.rubies:
            first, stop = bisect_right(ends, origin + ruby.start), bisect_left(ends, origin + ruby.end) + 1
            if ends[stop - 1] > origin + len(piece.text):  # It is over text that the analyzer skipped.
                continue
            earlier = stretches.pop() if stretches and first < stretches[-1][1] else (first, stop, [])
            stretches.append((earlier[0], stop, [*earlier[2], ruby]))
        for first, stop, rubies in stretches:
            shift = origin - ends[first - 1]
            moved = tuple([Furigana(start + shift, end + shift, reading) for start, end, reading in rubies])
            yield first, stop, Piece(text[ends[first - 1] : ends[stop - 1]], 0, rubies=moved)
        origin += len(piece.text) + 1


def with_rubies(piece: Piece, morphemes: list[Morpheme]) -> list[Morpheme]:
    """The words of a piece, read as its rubies say. Words that are read so already stay as they are."""
    if not piece.rubies:
        return morphemes
    tokens = list(place(morphemes, piece.text))
    words = list(morphemes)
    for first, stop, rubies in reversed(list(_groups(tokens, piece.rubies))):
        start, end = tokens[first].start, tokens[stop - 1].end
        covered = morphemes[first:stop]
        if sum(len(word.surface) for word in covered) != end - start or any(word.repair for word in covered):
            continue
        if reading := _reading(piece.text, tokens[first:stop], rubies):
            words[first:stop] = _read_as(covered, reading)
    return words


def _groups(tokens: Sequence[Token], rubies: Sequence[Furigana]) -> Iterator[tuple[int, int, list[Furigana]]]:
    """Each run of tokens that rubies tie together, with those rubies."""
    first = stop = 0
    group: list[Furigana] = []
    for ruby in rubies:
        if not group or ruby.start >= tokens[stop - 1].end:
            if group:
                yield first, stop, group
            first, group = stop, []
            while first < len(tokens) and tokens[first].end <= ruby.start:
                first += 1
            stop = first
        while stop < len(tokens) and tokens[stop].start < ruby.end:
            stop += 1
        if first < stop:
            group.append(ruby)
    if group:
        yield first, stop, group


def _reading(text: str, tokens: Sequence[Token], rubies: Sequence[Furigana]) -> str:
    """How the tokens are read as written, or nothing if some kanji has no ruby and no reading can be inferred."""
    edges = [tokens[0].start, *(at for ruby in rubies for at in ruby[:2]), tokens[-1].end]
    bare = [to_hiragana(text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    if not all(all_kana(part) for part in bare if part):
        # In 挨《あい》拶 the rest is read as the analyzer reads it. If that contradicts the ruby, nobody knows.
        return ""
    return "".join(part + ruby.reading for part, ruby in zip(bare, rubies, strict=False)) + bare[-1]


def _read_as(words: Sequence[Morpheme], reading: str) -> list[Morpheme]:
    """Words at either end keep their own readings if those fit. The rest are one word, with the rest of the reading."""
    own = [_as_written(word) for word in words]
    if all(own) and _loosely("".join(own)) == _loosely(reading) and (len(words) > 1 or _is_same(own[0], reading)):
        return list(words)
    first, stop = 0, len(words)
    while stop - first > 1 and _stands_alone(words[stop - 1]) and _has_edge(reading[::-1], own[stop - 1][::-1]):
        reading, stop = reading[: -len(own[stop - 1])], stop - 1
    while stop - first > 1 and _stands_alone(words[first]) and _has_edge(reading, own[first]):
        reading, first = reading[len(own[first]) :], first + 1
    return [*words[:first], _fused(words[first:stop], reading), *words[stop:]]


def _as_written(word: Morpheme) -> str:
    if all_kana(word.surface):
        return to_hiragana(word.surface)
    return word.reading and swap_ending(word.reading, word.base, word.surface)


def _loosely(reading: str) -> str:
    """Without the sound changes that joining words brings: いっぽん is いち and ほん."""
    return re.sub("[っちつく]", "っ", unvoiced(reading_key(reading)))


def _is_same(own: str, reading: str) -> bool:
    """A word may be voiced by the one before it: ごん狐《ぎつね》."""
    own, reading = reading_key(own), reading_key(reading)
    return own[1:] == reading[1:] and own[0] in (reading[0], unvoiced(reading[0]))


def _has_edge(reading: str, edge: str) -> bool:
    return 0 < len(edge) < len(reading) and _loosely(reading[: len(edge)]) == _loosely(edge)


def _stands_alone(word: Morpheme) -> bool:
    """One kanji that happens to fit is no word: 十 in the name 兵十《ひょうじゅう》."""
    return len(word.surface) > 1 or word.pos in _AFFIXES or not has_kanji(word.surface)


def _fused(words: Sequence[Morpheme], reading: str) -> Morpheme:
    last = words[-1]
    stem = "".join(word.surface for word in words[:-1])
    surface = stem + last.surface
    if last.pos in INFLECTING and not has_kanji(last.surface[-1]):
        base = stem + last.base
        reading = swap_ending(reading, surface, base)
        return Morpheme(surface, base, reading, last.pos, last.tag, conjugation=last.conjugation)
    if len(words) == 1 and last.conjugation in (Conjugation.ICHIDAN, Conjugation.KURU):
        # 来《こ》ない is still くる, and 射《さ》 is no form of 射る.
        if last.conjugation is Conjugation.KURU and reading[-1] in "きこ":
            return last
        if unvoiced(reading[-1]) in "いきしちにひみりえけせてねへめれ":
            return last._replace(reading=swap_ending(reading, surface, last.base), curated="")
    kept = len(words) == 1 and last.pos not in (Pos.NAME, Pos.NUMBER, *INFLECTING, *GRAMMAR)
    # The name tag, the traits and the curated spelling belonged to the other reading.
    return Morpheme(surface, surface, reading, last.pos if kept else Pos.NOUN, last.tag)
