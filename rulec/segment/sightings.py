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
_LENGTHS = np.arange(LONGEST)
_CHUNK = 1 << 16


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
        parts = [part for words in lines for part in (*words, GAP * 3)]
        codes = encode("".join(parts))
        cuts = np.zeros(len(codes), bool)
        cuts[np.cumsum([LONGEST, *map(len, parts)])] = True
        return cls(codes, cuts)


def hashes_of(words: Iterable[str]) -> Array:
    """Sorted, and ending in one that is above all others and belongs to no word."""
    padded = "".join(word.ljust(LONGEST, "\0") for word in words if len(word) <= LONGEST)
    codes = np.frombuffer(padded.encode("utf-32-le"), "<u4").reshape(-1, LONGEST)
    return np.unique(np.append(codes @ _MULTIPLIERS, np.uint64(2**64 - 1)))


def find(hashes: Array, codes: Array) -> Array:
    """`found[position, length − 1]` is the index in `hashes` of the word there, or else the last index."""
    found = np.full((len(codes), LONGEST), len(hashes) - 1, np.int32)
    for start in range(LONGEST, len(codes) - LONGEST, _CHUNK):
        stop = min(start + _CHUNK, len(codes) - LONGEST)
        wanted = (codes[np.arange(start, stop)[:, None] + _LENGTHS] * _MULTIPLIERS).cumsum(axis=1)
        at = hashes.searchsorted(wanted)
        np.copyto(found[start:stop], at, where=hashes[at] == wanted, casting="unsafe")
    return found


def tally(found: Array, cuts: Array, size: int) -> Array:
    """Two rows: how often each string occurs, and how often as a word."""
    edges = np.flatnonzero(cuts)
    starts, lengths = edges[:-1], np.diff(edges)
    words = found[starts[lengths <= LONGEST], lengths[lengths <= LONGEST] - 1]
    return np.stack([np.bincount(found.ravel(), minlength=size), np.bincount(words, minlength=size)])


def grade(tallies: Array) -> Array:
    """0 for no word; else from 1 (る, seldom a word where it occurs) to 5 (東京, nearly always)."""
    occurrences, words = tallies
    grades = (words > 0) * (1 + np.digitize(words / (occurrences + 0.5), [0.1, 0.35, 0.6, 0.85]))
    grades[-1] = 0
    return np.asarray(grades, np.uint8)


class WordSet(NamedTuple):
    hashes: Array
    grades: Array

    @classmethod
    def of_list(cls, words: Iterable[str]) -> WordSet:
        hashes = hashes_of(words)
        return cls(hashes, grade(np.ones((2, len(hashes)))))

    @classmethod
    def of_text(cls, lines: Sequence[Sequence[str]]) -> WordSet:
        hashes, text = hashes_of({word for words in lines for word in words}), Marked.of(lines)
        return cls(hashes, grade(tally(find(hashes, text.codes), text.cuts, len(hashes))))

    def sight(self, codes: Array) -> Array:
        """`sightings[position, length − 1]` is the grade of the string there."""
        return np.asarray(self.grades[find(self.hashes, codes)])
