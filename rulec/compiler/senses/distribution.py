"""The contexts of a class, pooled from those of its members."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rulec.compiler.senses.arrays import Floats, Ints, Ragged, sums
from rulec.compiler.senses.cooccurrence import Cooccurrence

FEWEST_MEMBERS = 6  # A smaller class would get next to no weight.

_DAMPING = 0.6  # A member's counts are divided by this power of its frequency, so that none drowns the rest.
_SMOOTHING = 80.0  # Each class starts with so many neighbours drawn from the whole corpus.
_HALF_TRUSTED = 10  # occurrences of a word
_HALF_BROAD = 15  # members of a class that occur in the corpus


class Distribution(NamedTuple):
    typicality: dict[int, float]  # by member: how much its contexts are like those of the others
    cues: Ints  # the words near the class
    lifts: Floats  # for each cue, the log of how much likelier it is here than elsewhere
    support: Floats  # for each cue, its damped count


class Distributions:
    def __init__(self, table: Cooccurrence) -> None:
        self._table, self._rows = table, Ragged(table.lengths)
        self._damping = np.maximum(table.frequencies, 1) ** -_DAMPING
        background = sums(table.neighbours, table.counts * np.repeat(self._damping, table.lengths))
        self._background = background / (background.sum() or 1)

    def of(self, priors: Mapping[int, float]) -> Distribution:
        """`priors` has, for the number of each member, the probability that it is used in this class."""
        table, words = self._table, np.fromiter(priors, np.int64)
        owners, places = self._rows.items(words)
        counts = table.counts[places]
        own = counts * (np.fromiter(priors.values(), np.float64) * self._damping[words])[owners]
        cues, columns = np.unique(table.neighbours[places], return_inverse=True)
        mass, sizes = sums(columns, own), sums(owners, own, len(words))
        background = self._background[cues]
        # The contexts of a handful of words are those words' habits, not those of a subject.
        breadth = 1 / (1 + (_HALF_BROAD / len(words)) ** 4)

        fit = _lift(mass[columns] - own, (sizes.sum() - sizes)[owners], background[columns])
        mean = sums(owners, fit * counts, len(words)) / np.maximum(sums(owners, counts, len(words)), 1)
        seen = table.frequencies[words]
        typicality = breadth * mean * seen / (seen + _HALF_TRUSTED)

        # Without its strongest witness, a cue cannot be the echo of the word that is being classed.
        strongest = np.zeros(len(cues))
        np.maximum.at(strongest, columns, own)
        support = mass - strongest
        lifts = breadth * _lift(support, sizes.sum(keepdims=True), background)
        return Distribution(dict(zip(priors, typicality.tolist(), strict=True)), cues, lifts, support)


def _lift(count: Floats, total: Floats, background: Floats) -> Floats:
    """Smoothed positive pointwise mutual information. That a word was not seen near a class means little."""
    return np.log(np.maximum((count / background + _SMOOTHING) / (total + _SMOOTHING), 1))
