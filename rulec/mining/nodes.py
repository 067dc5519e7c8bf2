"""The nodes of the graph, and which of them are standard."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from rulec.analyzers.mecab_paths import PathFinder
from rulec.japanese.kana import HIRAGANA, KANJI, all_kana, has_kanji, swap_ending
from rulec.lexicon import Morpheme, Pos
from rulec.mining.sound import Romanizer, fold
from rulec.rewrite.index import Reference, searchable

# Dictionaries list some stretched spellings (ねー, まぁ, あっつい), but katakana words have these marks by right.
_STRETCH = re.compile(
    f"[〜～]+|(?<=[{HIRAGANA}{KANJI}])[ーｰぁぃぅぇぉァィゥェォ]+|(?<=ああ)あ+|(?<=ええ)え+|(?<=おお)お+"
)
_STOP = re.compile("[っッ]+$")
_DRAWL = re.compile("(?:(?<=ね)え+|(?<=[かなわ])あ+|(?<=よ)お+)(?=[ー〜～]*$)")  # ですねえ, いいなあ


class Node(NamedTuple):
    surface: str
    count: int  # type: ignore[assignment]
    words: tuple[str, ...]
    reading: str
    cost: int  # of the analyzer's best path
    standard: bool
    broken: bool  # it holds an unknown word even without its stretches: ごじゃいまーす, but not ございまーす


def is_known(words: Iterable[Morpheme]) -> bool:
    return not any(word.unknown or word.pos is Pos.SYMBOL for word in words)


def is_plain(surface: str, words: list[Morpheme]) -> bool:
    """Whether the dictionary alone finds nothing informal in a string."""
    ends_oddly = len(words) > 1 and (_STOP.search(surface) or _DRAWL.search(surface))
    return is_known(words) and not _STRETCH.search(surface) and not ends_oddly


def spelling_sound(surface: str) -> str:
    """The spelling as a reading in which kanji stand for themselves, and a drawled particle has a plain ー."""
    return fold(_DRAWL.sub("ー", surface))


class NodeMaker:
    def __init__(
        self, paths: PathFinder, romanizer: Romanizer, reference: Reference | None, *, published: bool
    ) -> None:
        self._paths, self._romanizer, self._reference, self._published = paths, romanizer, reference, published

    def __call__(self, surface: str, count: int) -> Node:
        path = self._paths(surface)
        words = path.words
        standard = is_known(words) if self._published else is_plain(surface, words)
        bare = _STOP.sub("", _STRETCH.sub("", surface)) or surface
        broken = not standard and not is_known(self._paths(bare).words)
        if standard and self._reference is not None and len(words) > 1:
            standard = self._reference.attests(searchable(surface))
        reading = _DRAWL.sub("ー", "".join(map(self._reading, words)))
        return Node(surface, count, tuple(word.surface for word in words), reading, path.cost, standard, broken)

    def _reading(self, word: Morpheme) -> str:
        if not has_kanji(word.surface):
            return fold(word.surface)
        reading = swap_ending(word.reading, word.base, word.surface) if word.reading else ""
        return reading if all_kana(reading) else fold(self._romanizer.reading(word.surface))
