"""Analyzed text as surfaces alone, and how far a shredded word can reach in it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rulec.japanese.kana import has_kanji, is_kanji, is_katakana

_REACH = 3  # characters on each side of a suspect


class WordRun(NamedTuple):
    """The words `first` to `stop` of a text, with no spaces between them. A line break counts as a word.

    `letters` and `ends` have an item for every word of the text, so that a batch needs no Morpheme objects.
    """

    text: str
    letters: str
    ends: Sequence[int]
    first: int
    stop: int

    def joined(self, first: int, stop: int) -> str:
        """The text of some words."""
        return self.text[self.ends[first - 1] if first else 0 : self.ends[stop - 1]].lstrip(" ")

    def surface(self, index: int) -> str:
        """The text of one word, which is empty beyond either end."""
        text, _, ends, first, stop = self
        return text[ends[index - 1] if index else 0 : ends[index]].lstrip(" ") if first <= index < stop else ""

    def covering(self, start: int, end: int) -> tuple[int, int]:
        """The first and the stop of the words that hold `text[start:end]`."""
        return bisect_right(self.ends, start), bisect_left(self.ends, end) + 1

    def surroundings(self, sites: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        """Widen each range by the words that could be shreds of the same word, and join the ranges that overlap."""
        return united([(self._leftmost(first), self._rightmost(stop - 1) + 1) for first, stop in sites])

    def _leftmost(self, index: int) -> int:
        reach, surface = _REACH, self.surface(index)
        while reach > 0 and not is_katakana(surface[0]):
            surface = self.surface(index - 1)
            if not is_japanese(surface[-1:]):
                break
            index -= 1
            reach -= _REACH if surface in ("です", "ます") or has_kanji(surface) else len(surface)
        return index

    def _rightmost(self, index: int) -> int:
        """A word goes on in kanji only after a small kana (全っ然), and in katakana only after a wave (ラ〜メン)."""
        reach, surface = _REACH, self.surface(index)
        while reach > 0:
            last = surface[-1]
            in_loanword = last in "〜～" and is_katakana(self.surface(index - 1)[-1:])
            surface = self.surface(index + 1)
            if not (is_japanese if last in "っぉ" or in_loanword else _is_hiragana_or_mark)(surface[:1]):
                break
            index += 1
            is_whole = surface in ("です", "ます", "って") or (len(surface) > 1 and has_kanji(surface))
            reach -= _REACH if is_whole else len(surface)
        return index


def is_japanese(char: str) -> bool:
    """Whether a character is a kana, a kanji or a long mark. The empty text is not."""
    return _is_hiragana_or_mark(char) or "ぁ" <= char <= "ヶ" or is_kanji(char)


def _is_hiragana_or_mark(char: str) -> bool:
    return "ぁ" <= char <= "ん" or char in ("ー", "〜", "～", "~")


def united(ranges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The ranges in order, with those that overlap joined."""
    result: list[tuple[int, int]] = []
    for first, stop in sorted(ranges):
        if result and first < result[-1][1]:
            result[-1] = result[-1][0], max(stop, result[-1][1])
        else:
            result.append((first, stop))
    return result
