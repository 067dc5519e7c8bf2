"""The published method's coarse POS, and its order for the entries that a word reaches."""

from __future__ import annotations

from collections.abc import Iterable

from rulec.japanese.kana import reading_key
from rulec.lexicon import Morpheme, Pos
from rulec.table.index import Index
from rulec.table.records import Resolution, Spelling, Target, whole

_NOMINAL = {Pos.PRONOUN, Pos.NAME, Pos.NUMBER, Pos.ADJECTIVAL, Pos.PREFIX, Pos.SUFFIX}


def family(pos: Pos) -> Pos:
    """The coarsest POS, on which all resources agree: 者 is a suffix in one and a noun in the next."""
    return Pos.NOUN if pos in _NOMINAL else pos


def same_family(word: Morpheme, spelling: Spelling) -> bool:
    return not spelling.profile.pos or family(word.pos) in map(family, spelling.profile.pos)


def same_reading(word: Morpheme, spelling: Spelling) -> bool:
    return reading_key(word.reading) == spelling.reading


def listed(index: Index, text: str) -> list[Spelling]:
    """The spellings that are `text` to the letter."""
    return [
        found for found, derivation in index.spelled(index.folder.key(text)) if found.text == text and not derivation
    ]


def ranked(word: Morpheme, spellings: Iterable[Spelling], via: str, reason: str) -> tuple[Target, ...]:
    """The method does not rank, so: reading, POS, the thesaurus's own marks of commonness, its number of senses."""
    order = sorted(
        spellings,
        key=lambda s: (not same_reading(word, s), not same_family(word, s), *_standing(s), s.listing),
    )
    first: dict[int, Spelling] = {}
    for spelling in order:
        first.setdefault(spelling.listing, spelling)
    return tuple(Target(s.listing, s.text, via, round(1 / len(first), 2), (reason,)) for s in first.values())


def _standing(spelling: Spelling) -> tuple[bool, int, int]:
    # The grades of commonness come from newspapers, which rank 要る over 居る.
    return not spelling.commonness, -spelling.senses, -spelling.commonness


def direct(index: Index, word: Morpheme) -> Resolution:
    return whole(word, ranked(word, listed(index, word.base), "exact", "same-spelling"))
