"""Counting which words occur near which, in bounded memory."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rulec.compiler.senses.arrays import Floats, Ints, sums
from rulec.data import FOLDER

SHIPPED = f"{FOLDER}/jmdict-neighbours.npz"
"""How often JMdict's entries occur near one another in the Tanaka corpus. tools/fit/neighbours writes it."""

WINDOW = 5  # content words on each side
MAX_WORDS = 500_000
MAX_PAIRS = 6_000_000
_BATCH = 200_000  # words
_GAP = [-1] * WINDOW


class Cooccurrence(NamedTuple):
    """A ragged table with a row for each word, of the other words near it."""

    words: dict[str, int]
    frequencies: Floats
    lengths: Ints  # 0 for a word that is no target
    neighbours: Ints
    counts: Floats


def write_neighbours(table: Cooccurrence, path: str) -> None:
    """Differences between neighbours compress better than their numbers."""
    np.savez_compressed(
        path,
        words=np.array(list(table.words), "S"),
        frequencies=table.frequencies.astype(np.int32),
        lengths=table.lengths.astype(np.int32),
        steps=np.diff(table.neighbours, prepend=0).astype(np.int32),
        counts=table.counts.astype(np.int32),
    )


def read_neighbours(path: str = SHIPPED) -> Cooccurrence:
    with np.load(path) as stored:
        return Cooccurrence(
            {word.decode(): number for number, word in enumerate(stored["words"].tolist())},
            stored["frequencies"].astype(np.float64),
            stored["lengths"].astype(np.int64),
            np.cumsum(stored["steps"], dtype=np.int64),
            stored["counts"].astype(np.float64),
        )


def count_neighbours(sentences: Iterable[Sequence[str]], targets: Container[str]) -> Cooccurrence:
    """Past `MAX_WORDS`, new words are counted only if they are targets. Past `MAX_PAIRS`, the rarest pairs go."""
    counter = _Counter(targets)
    batch: list[int] = []
    for sentence in sentences:
        batch += map(counter.number, sentence)
        batch += _GAP
        if len(batch) >= _BATCH:
            counter.add(batch)
            batch = []
    counter.add(batch)
    rows, neighbours = np.divmod(counter.pairs, 1 << 32)
    lengths = np.bincount(rows, minlength=len(counter.words))
    return Cooccurrence(counter.words, counter.frequencies, lengths, neighbours, counter.counts)


class _Counter:
    def __init__(self, targets: Container[str]) -> None:
        self._targets = targets
        self._is_target: list[bool] = []
        self.words: dict[str, int] = {}
        self.frequencies: Floats = np.zeros(0)
        self.pairs: Ints = np.zeros(0, np.int64)
        self.counts: Floats = np.zeros(0)

    def number(self, word: str) -> int:
        if word not in self.words and (len(self.words) < MAX_WORDS or word in self._targets):
            self.words[word] = len(self.words)
            self._is_target.append(word in self._targets)
        return self.words.get(word, -1)

    def add(self, batch: list[int]) -> None:
        text, is_target = np.array(batch, np.int64), np.array([*self._is_target, False])
        known = np.pad(self.frequencies, (0, len(self.words) - len(self.frequencies)))
        self.frequencies = known + np.bincount(text[text >= 0], minlength=len(self.words))
        found = []
        for distance in range(1, WINDOW + 1):
            before, after = text[:-distance], text[distance:]
            for word, near in (before, after), (after, before):
                counted = is_target[word] & (near >= 0) & (near != word)
                found.append(word[counted] << 32 | near[counted])
        pairs, counts = np.unique(np.concatenate(found), return_counts=True)
        self.pairs, places = np.unique(np.concatenate([self.pairs, pairs]), return_inverse=True)
        self.counts = sums(places, np.concatenate([self.counts, counts]))
        if len(self.pairs) > MAX_PAIRS:
            kept = np.sort(np.argsort(-self.counts, kind="stable")[: MAX_PAIRS // 2])
            self.pairs, self.counts = self.pairs[kept], self.counts[kept]
