"""How well a JMdict sense fits the gloss words of the other members of a class."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rulec.compiler.senses.arrays import Floats, Ints, Ragged, joined, numbered, sums, totals

_HALF_COVERED = 0.2  # This much of a term in the other members covers half of it.
_BACKGROUND = 10  # A term has to be this many times likelier in the class than elsewhere to count for much.


class Fit(NamedTuple):
    coverage: Floats  # the share of the sense's terms that other members have too, from 0 to 1
    likelihood: Floats  # the mean log of how much likelier its terms are among them than elsewhere, from 0 up


class Profiles:
    """The terms of each cell, which is one sense of one word as a member of one class."""

    def __init__(self, terms: Sequence[Mapping[str, float]], senses: Ints, words: Ints, weights: Floats) -> None:
        """`senses` gives each cell's index in `terms`, and `weights` how much the cell says about its class."""
        lengths = np.fromiter(map(len, terms), np.int64)
        owners = np.repeat(np.arange(len(terms)), lengths)
        ids = numbered(term for each in terms for term in each)
        values = np.fromiter((value for each in terms for value in each.values()), np.float64)
        values *= np.log1p(len(terms) / np.bincount(ids))[ids]
        values /= totals(owners, values)
        self._cells, places = Ragged(lengths).items(senses)
        self._terms, self._values = ids[places], values[places]
        self._background = totals(ids, values)[places] / len(terms)
        self._words, self._weights = words, weights

    def fit(self, groups: Ints) -> Fit:
        """The fit of each cell to its group. The word itself is left out, or it would fit all its classes."""
        cells, count = self._cells, len(groups)
        keys = joined(groups[cells], self._terms)
        mass = _of_others(keys, self._words[cells], self._values * self._weights[cells])
        size = _of_others(groups, self._words, self._weights)[cells]
        ratio = mass / (size + 1) / self._background
        return Fit(
            sums(cells, self._values * mass / (mass + _HALF_COVERED), count),
            sums(cells, self._values * np.log1p(ratio / _BACKGROUND), count),
        )


def _of_others(groups: Ints, words: Ints, values: Floats) -> Floats:
    return np.maximum(totals(groups, values) - totals(joined(groups, words), values), 0)
