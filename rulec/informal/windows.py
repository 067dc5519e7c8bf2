"""The short stretches of text around suspects, on which a lattice is built."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rulec.informal.candidates import Candidate
from rulec.informal.lattice import DictionaryRow
from rulec.informal.words import WordRun, is_japanese
from rulec.japanese.kana import has_kanji
from rulec.lexicon import Morpheme, Pos

LOOSE, FIRM = "-", "#"
"""The grades of tokens that are not suspects. A firm one is never cut, and nothing inside it is changed."""

_STOPS = "。！？!?「（("
_PARTICLE_FIRST = re.compile("[はがもをにで][ぁ-ん]{2}").fullmatch
_LONGEST = 120  # characters; a window that is any longer is noise, and is left as it is


class Window(NamedTuple):
    """All that a verdict depends on, so that verdicts can be remembered. Offsets are into `text`."""

    text: str
    morphemes: tuple[Morpheme, ...]
    grades: str  # one for each morpheme
    opens: bool  # it starts a phrase
    closes: bool  # it ends one
    before: tuple[DictionaryRow, ...]
    after: tuple[DictionaryRow, ...]
    candidates: tuple[Candidate, ...] = ()


def is_firm(morpheme: Morpheme) -> bool:
    """Whether a token is too long to be a chance shred of another word."""
    length = len(morpheme.surface)
    if morpheme.unknown or length < 2:
        return False
    return length > 2 or has_kanji(morpheme.surface) or morpheme.surface in ("です", "ます")


def cut_windows(
    words: WordRun,
    morphemes: Sequence[Morpheme],
    grades: Mapping[int, str],
    candidates: Sequence[Candidate],
    context: Callable[[Morpheme | None], tuple[DictionaryRow, ...]],
) -> Iterator[tuple[int, int, Window]]:
    """Yield (index of its first token, offset, window), in order, for words with no spaces between them."""
    text, count = words.text, len(morphemes)
    sites = [(at, at + 1 + (at + 1 in grades)) for at in grades]
    for start, end, *_ in candidates:
        first, stop = words.covering(start, end)
        sites.append((max(0, first - 1), min(count, stop + 1)))
    for first, stop in words.surroundings(sites):
        start, end = words.ends[first - 1] if first else 0, words.ends[stop - 1]
        if end - start <= _LONGEST:
            opens = not first or text[start - 1] in _STOPS
            window = Window(
                text[start:end],
                tuple(morphemes[first:stop]),
                "".join([grades.get(at) or _firmness(morphemes, at) for at in range(first, stop)]),
                opens,
                not is_japanese(text[end : end + 1]) or text[end] == "笑",
                context(None if opens else morphemes[first - 1]),
                context(morphemes[stop] if stop < count else None),
                tuple(sorted({c.moved(-start) for c in candidates if start <= c.start < c.end <= end})),
            )
            yield first, start, window


def _firmness(morphemes: Sequence[Morpheme], index: int) -> str:
    """A long word is loose after all where it may have swallowed a particle: 風 + はさみ + ー, です + ごー + い."""
    word = morphemes[index]
    if not is_firm(word):
        return LOOSE
    if word.surface == "です" and index + 1 < len(morphemes) and morphemes[index + 1].pos in (Pos.NOUN, Pos.PREFIX):
        return LOOSE
    after_noun = index and morphemes[index - 1].pos in (Pos.NOUN, Pos.PRONOUN, Pos.SUFFIX)
    return LOOSE if after_noun and word.pos is Pos.NOUN and _PARTICLE_FIRST(word.surface) else FIRM
