"""Finding every listed word in a text at once, by hashing all its short substrings."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

LONGEST = 10
"""Characters. A longer word is known to the trigrams, but is no feature of the boundary model."""
GAP = "\n"
SEPARATOR = GAP * 3  # between sentences, so that no window sees two
_CHUNK = 2000  # lines


def multiplier(name: str) -> int:
    """An odd 64-bit number that is the same in every release, as stored hashes need."""
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "little") | 1


_MULTIPLIERS = np.array([multiplier(str(at)) for at in range(LONGEST)], np.uint64)


def encode(text: str) -> Array:
    """Code points, with a margin on both sides that windows can slide into."""
    return np.frombuffer((GAP * LONGEST + text + GAP * LONGEST).encode("utf-32-le"), "<u4")


class Marked(NamedTuple):
    """Segmented lines as one encoded text."""

    codes: Array
    cuts: Array  # whether a word starts or ends at each position

    @classmethod
    def of(cls, lines: Iterable[Sequence[str]]) -> Marked:
        parts = [part for words in lines for part in (*words, SEPARATOR)]
        codes = encode("".join(parts))
        cuts = np.zeros(len(codes), bool)
        cuts[np.cumsum([LONGEST, *map(len, parts)])] = True
        return cls(codes, cuts)


class Finder:
    """Knows words by their hashes, which are sorted and end in one that belongs to no word."""

    def __init__(self, hashes: Array) -> None:
        self.hashes = hashes
        # Most substrings are no word, and a glance at this sieve spares them the binary search.
        bits = len(hashes).bit_length() + 4
        self._shift = np.uint64(64 - bits)
        self._sieve = np.zeros(1 << bits, bool)
        self._sieve[hashes >> self._shift] = True

    @classmethod
    def of(cls, words: Iterable[str]) -> Finder:
        padded = "".join(word.ljust(LONGEST, "\0") for word in words if len(word) <= LONGEST)
        codes = np.frombuffer(padded.encode("utf-32-le"), "<u4").reshape(-1, LONGEST)
        return cls(np.unique(np.append(codes @ _MULTIPLIERS, np.uint64(2**64 - 1))))

    def find(self, codes: Array) -> Array:
        """`found[length − 1, position]` is the index of the word's hash, or else the last index."""
        padded = np.concatenate([codes, np.zeros(LONGEST, np.uint64)])
        wanted = np.array([padded[at : at + len(codes)] for at in range(LONGEST)]) * _MULTIPLIERS[:, None]
        for at in range(1, LONGEST):
            wanted[at] += wanted[at - 1]
        likely = np.flatnonzero(self._sieve.take((wanted >> self._shift).view(np.int64)))
        hashes = wanted.take(likely)
        index = self.hashes.searchsorted(hashes)
        found = np.full(wanted.shape, len(self.hashes) - 1, np.int32)
        found.put(likely, np.where(self.hashes[index] == hashes, index, len(self.hashes) - 1))
        return found


def tally(found: Array, cuts: Array, size: int) -> Array:
    """Two rows: how often each string occurs, and how often as a word."""
    edges = np.flatnonzero(cuts)
    starts, lengths = edges[:-1], np.diff(edges)
    words = found[lengths[lengths <= LONGEST] - 1, starts[lengths <= LONGEST]]
    return np.stack([np.bincount(found.ravel(), minlength=size), np.bincount(words, minlength=size)])


def grade(tallies: Any) -> Array:
    """0 for no word; else from 1 (る, seldom a word where it occurs) to 5 (東京, nearly always)."""
    occurrences, words = tallies
    grades = (words > 0) * (1 + np.digitize(words / (occurrences + 0.5), [0.1, 0.35, 0.6, 0.85]))
    grades[-1] = 0
    return np.asarray(grades, np.uint8)


class WordSet(NamedTuple):
    finder: Finder
    grades: Array

    @classmethod
    def of_list(cls, words: Iterable[str]) -> WordSet:
        finder = Finder.of(words)
        return cls(finder, grade(np.ones((2, len(finder.hashes)))))

    @classmethod
    def of_text(cls, lines: Sequence[Sequence[str]]) -> WordSet:
        finder = Finder.of({word for words in lines for word in words})
        texts = (Marked.of(lines[at : at + _CHUNK]) for at in range(0, len(lines), _CHUNK))
        return cls(finder, grade(sum(tally(finder.find(codes), cuts, len(finder.hashes)) for codes, cuts in texts)))

    def sight(self, codes: Array) -> Array:
        """`sightings[length − 1, position]` is the grade of the string there."""
        return np.asarray(self.grades.take(self.finder.find(codes)))
