"""The published alignment of two spellings, which knows nothing of how kanji are read."""

from __future__ import annotations

from functools import cache

from rulec.japanese.kana import is_hiragana, is_kanji

Steps = tuple[tuple[str, str], ...]


def align(left: str, right: str) -> Steps | None:
    """The steps that pair the two, or None.

    A character matches itself, and a run of hiragana on either side matches one kanji on the other:
    輪なげ and 輪投げ give 輪=輪, な=投, げ=げ.
    """

    @cache
    def rest(i: int, j: int) -> Steps | None:
        if i == len(left) or j == len(right):
            return () if (i, j) == (len(left), len(right)) else None
        moves = [(i + 1, j + 1)] if left[i] == right[j] else []
        if is_kanji(right[j]):
            moves += [(end, j + 1) for end in _hiragana_ends(left, i)]
        if is_kanji(left[i]):
            moves += [(i + 1, end) for end in _hiragana_ends(right, j)]
        for next_i, next_j in moves:
            if (steps := rest(next_i, next_j)) is not None:
                return ((left[i:next_i], right[j:next_j]), *steps)
        return None

    return rest(0, 0)


def _hiragana_ends(text: str, start: int) -> range:
    end = start
    while end < len(text) and is_hiragana(text[end]):
        end += 1
    return range(start + 1, end + 1)


def different_kanji(left: str, right: str) -> bool:
    """Whether each side has a kanji that the other lacks: あい挽き and 合びき."""
    return any(is_kanji(c) and c not in right for c in left) and any(is_kanji(c) and c not in left for c in right)
