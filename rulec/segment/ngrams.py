"""The interpolated trigram model, over numbered tokens.

Each order mixes its own counts with the order below:  P(w | h) = weight · (n − discount) / N + rest(h) · P(w | h′).
Linear interpolation has no discounts and tunes the weights. Kneser-Ney has weights of one, tunes the discounts,
and counts a lower order by the different tokens seen before it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

EDGE = 1
"""The token before and after every sentence. 0 is no token: it stands for history that is forgotten."""
_BITS = 21
BASE = 1 << _BITS
"""An n-gram is its tokens as the digits of one number in this base."""
_LAST = BASE - 1
START = EDGE * BASE + EDGE

_FLOOR = 0.1  # the count that every token has before training
_FEWEST_HELD_OUT = 200  # words; with fewer, the starting values are the better guess
_MOST_HELD_OUT = 15_000  # more would only take longer
_GRID = np.linspace(0.02, 0.98, 49)


class Smoothing(NamedTuple):
    weight: float = 1.0
    once: float = 0.0  # discounts, for an n-gram seen once, twice and more often
    twice: float = 0.0
    often: float = 0.0


def trigrams_of(tokens: Ints) -> Ints:
    """The trigram that ends at each word and sentence end, from sentences with two EDGEs around each."""
    first, second, third = tokens[:-2], tokens[1:-1], tokens[2:]
    return np.asarray(((first * BASE + second) * BASE + third)[(second != EDGE) | (third != EDGE)])


class _Order:
    def __init__(self, grams: Ints) -> None:
        self.grams, self.counts = np.unique(grams, return_counts=True)
        self.histories, history = np.unique(self.grams // BASE, return_inverse=True)
        self._totals = np.bincount(history, self.counts)
        self._tallies = np.stack([np.bincount(history, self.counts.clip(max=3) == n) for n in (1, 2, 3)], axis=1)

    def evidence(self, grams: Ints) -> tuple[Ints, Floats, Floats]:
        """The count of each n-gram; the count of its history; how many tokens followed that once, twice or more."""
        at = np.searchsorted(self.grams, grams).clip(max=len(self.grams) - 1)
        history = np.searchsorted(self.histories, grams // BASE).clip(max=len(self.histories) - 1)
        totals = self._totals[history] * (self.histories[history] == grams // BASE)
        return self.counts[at] * (self.grams[at] == grams), totals, self._tallies[history]


def _shares(evidence: tuple[Ints, Floats, Floats], smoothing: Smoothing) -> tuple[Floats, Floats]:
    """An order's own term, and what it leaves to the order below."""
    counts, totals, tallies = evidence
    discounts = np.array([0, *smoothing[1:]])
    scale = smoothing.weight * (totals > 0) / totals.clip(min=1)
    return scale * (counts - discounts[counts.clip(max=3)]), 1 - scale * (totals - (tallies * discounts[1:]).sum(1))


class Counts:
    def __init__(self, trigrams: Ints, tokens: int, *, kneser_ney: bool) -> None:
        self._kneser_ney = kneser_ney
        self._third = _Order(trigrams)
        self._second = _Order((self._third.grams if kneser_ney else trigrams) % BASE**2)
        unigrams = np.bincount((self._second.grams if kneser_ney else trigrams) % BASE, minlength=tokens) + _FLOOR
        self._first = unigrams / unigrams[EDGE:].sum()

    def tune(self, held_out: Ints) -> list[Smoothing]:
        """The smoothing of bigrams and of trigrams under which `held_out` is likeliest, by coordinate ascent."""
        best = [Smoothing(1, 0.8, 1.2, 1.5) if self._kneser_ney else Smoothing(0.5)] * 2
        held_out = held_out[:: len(held_out) // _MOST_HELD_OUT + 1]
        evidence = self._second.evidence(held_out % BASE**2), self._third.evidence(held_out)

        def likelihood(smoothings: list[Smoothing]) -> float:
            probability = self._first[held_out % BASE]
            for seen, smoothing in zip(evidence, smoothings, strict=True):
                own, rest = _shares(seen, smoothing)
                probability = own + rest * probability
            return float(np.log(probability).sum())

        limits = {"once": 1, "twice": 2, "often": 3} if self._kneser_ney else {"weight": 1}
        for order in (0, 1) * 3 if len(held_out) >= _FEWEST_HELD_OUT else ():
            for name, limit in limits.items():
                trials = (best[order]._replace(**{name: round(float(value), 2)}) for value in _GRID * limit)
                best = max(([*best[:order], trial, *best[order + 1 :]] for trial in trials), key=likelihood)
        return best

    def tables(self, smoothings: list[Smoothing]) -> dict[str, bytes]:
        """What `Trigrams` is made from: the log probability of each n-gram seen, and the rest of each history."""
        below = self._first[self._second.grams % BASE]
        own2, rest2 = _shares(self._second.evidence(self._second.grams), smoothings[0])
        bigrams = own2 + rest2 * below
        own3, rest3 = _shares(self._third.evidence(self._third.grams), smoothings[1])
        trigrams = own3 + rest3 * bigrams[np.searchsorted(self._second.grams, self._third.grams % BASE**2)]
        grams = np.concatenate([np.arange(len(self._first)), self._second.grams, self._third.grams])
        histories, first = np.unique(grams[len(self._first) :] // BASE, return_index=True)
        return {
            "ngrams": grams.astype("<i8").tobytes(),
            "ngrams.log": np.log(np.concatenate([self._first, bigrams, trigrams])).astype("<f4").tobytes(),
            "histories": histories.astype("<i8").tobytes(),
            "histories.log": np.log(np.concatenate([rest2, rest3])[first]).astype("<f4").tobytes(),
        }


class Trigrams:
    def __init__(self, tables: Mapping[str, bytes]) -> None:
        def table(name: str) -> dict[int, float]:
            keys, values = np.frombuffer(tables[name], "<i8"), np.frombuffer(tables[f"{name}.log"], "<f4")
            return dict(zip(keys.tolist(), values.tolist(), strict=True))

        self._grams, self._rests = table("ngrams"), table("histories")

    def step(self, history: int, token: int) -> tuple[float, int]:
        """log P(token | history), and the next history, shortened if it was never seen so that paths can merge."""
        grams, rests = self._grams, self._rests
        last = history & _LAST
        pair = last << _BITS | token
        bigram = grams.get(pair)
        if history == last:
            return (rests.get(last, 0.0) + grams[token], token) if bigram is None else (bigram, pair)
        if bigram is None:
            return rests.get(history, 0.0) + rests.get(last, 0.0) + grams[token], token
        trigram = grams.get(history << _BITS | token)
        return rests.get(history, 0.0) + bigram if trigram is None else trigram, pair
