"""Counts for the character bigram model, and word frequencies."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from operator import add

from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA

NOTICE = "Word frequencies are from wordfreq, by Robyn Speer (data under CC BY-SA 4.0)."

_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}ー]+")
_WORDS_PER_UNIT = 10**8  # turns wordfreq's shares into counts


def word_shares() -> Mapping[str, float]:
    import wordfreq

    shares: dict[str, float] = wordfreq.get_frequency_dict("ja")
    return shares


def zipf(shares: Mapping[str, float], word: str) -> float:
    return math.log10(shares[word]) + 9 if word in shares else 0.0


def count_text(lines: Iterable[str]) -> Counter[str]:
    """Counts of Japanese characters and of their pairs, with the total under ""."""
    counts: Counter[str] = Counter()
    for line in lines:
        for run in _JAPANESE.findall(line):
            counts.update(run)
            counts.update(map(add, run, run[1:]))
            counts[""] += len(run)
    return counts


def text_counter() -> Callable[[Iterable[str]], Counter[str]]:
    """The job for worker processes."""
    return count_text


def count_words(shares: Mapping[str, float]) -> Counter[str]:
    """The same counts from a frequency list, which can tell only of pairs inside words."""
    counts: Counter[str] = Counter()
    for word, share in shares.items():
        weight = math.ceil(share * _WORDS_PER_UNIT)
        for run in _JAPANESE.findall(word):
            for key in (*run, *map(add, run, run[1:])):
                counts[key] += weight
            counts[""] += weight * len(run)
    return counts
