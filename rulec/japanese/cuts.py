"""Cutting a word into listed parts, chosen by a character bigram model."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

MAX_WORD = 32
"""Characters. Nothing longer is cut."""

_BIGRAM_SHARE = 0.9  # the rest goes to the unigram, so that an unseen pair is unlikely but possible


class BigramModel:
    """P(c1…cl) = P(c1) ∏ P(ci | ci−1). `count` gives that of a character, of a pair, and for "" the total."""

    def __init__(self, count: Callable[[str], float]) -> None:
        self._count = count

    def log_probability(self, word: str) -> float:
        total = math.log(self._unigram(word[0]))
        for before, char in pairwise(word):
            bigram = self._count(before + char) / (self._count(before) or 1)
            total += math.log(_BIGRAM_SHARE * bigram + (1 - _BIGRAM_SHARE) * self._unigram(char))
        return total

    def _unigram(self, char: str) -> float:
        return (self._count(char) + 0.5) / (self._count("") + 1)


def best_cut(word: str, score: Callable[[int, int], float | None]) -> list[tuple[int, int]] | None:
    """The spans of the cut with the greatest sum of `score(start, end)`, which is None for a part that cannot be.

    A cut has two parts or more, and one of them has two characters or more.
    """
    if not 3 <= len(word) <= MAX_WORD:
        return None
    # For each position, the best way there with and without a long part so far.
    best: list[dict[bool, tuple[float, list[tuple[int, int]]]]] = [{False: (0.0, [])}, *({} for _ in word)]
    for start in range(len(word)):
        if not best[start]:
            continue
        for end in range(start + 1, len(word) + (start > 0)):
            if (part := score(start, end)) is None:
                continue
            for had_long, (total, spans) in best[start].items():
                has_long = had_long or end - start > 1
                if has_long not in best[end] or total + part > best[end][has_long][0]:
                    best[end][has_long] = (total + part, [*spans, (start, end)])
    return best[-1][True][1] if True in best[-1] else None
