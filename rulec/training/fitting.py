"""Learning weights from examples: a softmax over each example's options, fitted by AdaGrad with L1 and L2 penalties.

An example may have several right options, and linking nothing, which always scores 0, may be one of them.
A pair is a key with an attribute, and has one weight.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.compiler.senses.arrays import Ints, Ragged
from rulec.parallel.processes import forked
from rulec.progress import SILENT, Progress
from rulec.ranking.features import ABSENT, FEATURES, UNCONTESTED, columns_of
from rulec.ranking.keys import KIND_BITS, LEXICAL, Key
from rulec.ranking.packing import KEY_SHIFT, SparseWeights

COLUMNS = [column.feature for column in columns_of(FEATURES.values())]
"""The feature of each of an example's attributes."""

_BITS = np.array([1 << feature.bit for feature in COLUMNS])
_BATCH = 256  # examples
_LEAST_STEPS = 60  # A few examples get more passes, so that they too are learned.


class Schedule(NamedTuple):
    passes: int = 6
    runs: int = 1  # Their weights are averaged, so that less depends on the order of the examples.
    rate: float = 0.25
    l1: float = 0.06
    l1_of_meanings: float = 0.04  # a sense has few examples, so each of its features must count
    l2: float = 0.15
    least_weight: float = 0.1  # smaller ones are dropped
    hide_words: float = 0.25  # how often an example goes without its lexical keys, so that the others learn to cope
    hide_answer: float = 0.3  # how often its right options are taken away, as a smaller thesaurus would lack them
    only_words: bool = False  # the weights that hold for many words stay as they are


class Alternative(NamedTuple):
    keys: Sequence[int]
    right: bool
    offset: float = 0.0  # the part of its score that is not learned
    is_fallback: bool = False  # it would be right if the right options were missing, as 泳ぐ is for 泳げる


class Examples:
    def __init__(self, parts: Iterable[Examples] = ()) -> None:
        self._attributes, self._keys = array("i"), array("i")
        self._sizes, self._key_counts = array("i"), array("i")
        self._offsets, self._weights = array("f"), array("f")
        self._right, self._fallbacks, self._nothing = array("b"), array("b"), array("b")
        for part in parts:
            for name, own in vars(self).items():
                own.extend(getattr(part, name))

    def __len__(self) -> int:
        return len(self._sizes)

    def add(
        self, attributes: Sequence[int], options: Iterable[Alternative], nothing: bool | None, weight: float
    ) -> None:
        """`nothing` says whether linking nothing is right. It is None in a choice among senses."""
        self._attributes.extend(attributes)
        before = len(self._right)
        for keys, right, offset, is_fallback in options:
            own = list(filter(None, keys))
            self._keys.extend(own)
            self._key_counts.append(len(own))
            self._right.append(right)
            self._fallbacks.append(is_fallback and not right)
            self._offsets.append(offset)
        self._sizes.append(len(self._right) - before)
        self._nothing.append(-1 if nothing is None else nothing)
        self._weights.append(weight)

    def batches(self, random: np.random.Generator) -> Iterable[_MiniBatch]:
        sizes, key_counts = (np.array(each, np.int64) for each in (self._sizes, self._key_counts))
        keys = np.asarray(self._keys)
        right, attributes = np.array(self._right, bool), np.asarray(self._attributes).reshape(-1, len(COLUMNS))
        kinds = _kinds(keys, np.repeat(right, key_counts))
        options_by_example, keys_by_option = Ragged(sizes), Ragged(key_counts)
        nothing, weights, offsets = (np.asarray(each) for each in (self._nothing, self._weights, self._offsets))
        fallbacks = np.array(self._fallbacks, bool)
        order = random.permutation(len(sizes))
        for chosen in np.array_split(order, -(-len(order) // _BATCH)):
            example_of, options = options_by_example.items(chosen)
            option_of, places = keys_by_option.items(options)
            row, column = np.nonzero(_LEARNED[kinds[places]])
            values = attributes[chosen[example_of[option_of[row]]], column]
            row, column, values = row[values != ABSENT], column[values != ABSENT], values[values != ABSENT]
            pairs, firsts, local = np.unique(keys[places].astype(np.int64)[row] << KEY_SHIFT | values, True, True)
            yield _MiniBatch(
                pairs,
                column[firsts].astype(np.int8),
                local.astype(np.min_scalar_type(len(pairs))),
                np.bincount(option_of[row], minlength=len(options)),
                example_of,
                right[options],
                fallbacks[options],
                offsets[options],
                nothing[chosen],
                weights[chosen],
            )


class _MiniBatch(NamedTuple):
    pairs: NDArray[np.integer]  # the distinct ones, and later their places among all pairs
    columns: NDArray[np.int8]  # of each of those
    local: NDArray[np.integer]  # for each option in turn, the places of its pairs among them
    pair_counts: Ints  # of each option
    example_of: Ints  # each option
    right: NDArray[np.bool_]
    fallbacks: NDArray[np.bool_]
    offsets: NDArray[np.float32]
    nothing: NDArray[np.int8]  # for each example: 1 if linking nothing is right, 0 if wrong, -1 if it is no option
    weights: NDArray[np.float32]


_LEARNED = np.array(
    [[each.name in UNCONTESTED for each in COLUMNS], *([kind in each.keys for each in COLUMNS] for kind in Key)]
)
"""The columns that a key learns weights for: first if it is uncontested, then by its kind."""


def _kinds(keys: Ints, right: NDArray[np.bool_]) -> NDArray[np.int8]:
    """For each use of a key, its row in `_LEARNED`."""
    kinds = (keys & KIND_BITS).astype(np.int8)
    lexical = np.flatnonzero(np.isin(kinds, LEXICAL))
    keys, right = keys[lexical], right[lexical]
    kinds[lexical[~np.isin(keys, np.intersect1d(_distinct(keys[right]), _distinct(keys[~right]), True))]] = 0
    return kinds


def _distinct(values: Ints) -> Ints:
    """In order. `np.unique` hashes since NumPy 2.3, which takes ten times as long on so many distinct integers."""
    values = np.sort(values)
    return np.delete(values, np.flatnonzero(values[1:] == values[:-1]))


def fit(examples: Examples, start: SparseWeights, schedule: Schedule, progress: Progress = SILENT) -> SparseWeights:
    """What must be added to the weights `start`, whose pairs are in order. The result is always the same."""
    numbered = examples.batches(np.random.default_rng(0))
    batches = list(progress.track(numbered, "Numbering features", -(-len(examples) // _BATCH)))
    pairs = np.zeros(0, np.int64)
    for first in range(0, len(batches), 500):  # a part at a time, to spare memory
        pairs = _distinct(np.concatenate([pairs, *(batch.pairs for batch in batches[first : first + 500])]))
    columns, uses = np.zeros(len(pairs), np.int8), np.zeros(len(pairs), np.float32)
    for at, batch in enumerate(batches):
        places = np.searchsorted(pairs, batch.pairs).astype(np.int32)
        columns[places] = batch.columns
        uses[places] += 1
        batches[at] = batch._replace(pairs=places)
    given = np.zeros(len(pairs), np.float32)
    _, ours, theirs = np.intersect1d(pairs, start.pairs, assume_unique=True, return_indices=True)
    given[ours] = start.weights[theirs]
    kinds = (pairs >> KEY_SHIFT & KIND_BITS).astype(np.int8)
    is_lexical = np.isin(kinds, (Key.WORD, Key.READING))
    is_free = np.isin(kinds, LEXICAL) | (not schedule.only_words)
    l1 = np.where(np.isin(kinds, (Key.SENSE, Key.MEANING)), schedule.l1_of_meanings, schedule.l1).astype(np.float32)

    def descend(seed: int) -> NDArray[np.float32]:
        random = np.random.default_rng(seed)
        learned, squares = np.zeros(len(pairs), np.float32), np.full(len(pairs), 0.05, np.float32)
        passes = max(schedule.passes, _LEAST_STEPS // len(batches))
        steps = [at for _ in range(passes) for at in random.permutation(len(batches))]
        for step, at in enumerate(progress.track(steps, "Learning", len(steps)) if schedule.runs == 1 else steps):
            places = batches[at].pairs
            own, own_uses = learned[places], uses[places]
            gradient = _gradient(batches[at], own + given[places], is_lexical[places], schedule, random)
            gradient *= is_free[places]
            # A weight pays its penalties once in a pass, shared among the batches that have it.
            gradient += schedule.l2 * own / own_uses
            squares[places] += gradient**2
            rates = schedule.rate * (1 - 0.8 * step / len(steps)) / np.sqrt(squares[places])
            own = own - rates * gradient
            learned[places] = np.sign(own) * np.maximum(np.abs(own) - rates * l1[places] / own_uses, 0)
        return learned

    with forked([partial(descend, seed) for seed in range(schedule.runs)], min(schedule.runs, 2)) as results:
        learned = np.mean(list(results), axis=0)

    kept = np.abs(learned) >= schedule.least_weight
    bits: dict[int, int] = {}
    for key, bit in zip((pairs[kept] >> KEY_SHIFT).tolist(), _BITS[columns[kept]].tolist(), strict=True):
        bits[key] = bits.get(key, 0) | bit
    names = frozenset(COLUMNS[at].name for at in np.unique(columns[kept]))
    return SparseWeights(pairs[kept], learned[kept].astype(np.float64), bits, names)


def _gradient(
    batch: _MiniBatch,
    weights: NDArray[np.float32],
    is_lexical: NDArray[np.bool_],
    schedule: Schedule,
    random: np.random.Generator,
) -> NDArray[np.float64]:
    """Of the negative log of the probability of the right options."""
    size, example_of = len(batch.nothing), batch.example_of
    option_of = np.repeat(np.arange(len(example_of)), batch.pair_counts)
    present = ~(is_lexical[batch.local] & (random.random(size) < schedule.hide_words)[example_of][option_of])
    scores = np.bincount(option_of, weights[batch.local] * present, len(example_of)) + batch.offsets
    odds = np.exp(np.clip(scores, -40, 40))

    has_wrong = np.bincount(example_of, ~batch.right, size) > 0
    hidden = (batch.nothing == 0) & has_wrong & (random.random(size) < schedule.hide_answer)
    odds[hidden[example_of] & batch.right] = 0
    is_right = np.where(hidden[example_of], batch.fallbacks, batch.right)
    nothing_is_right = (batch.nothing == 1) | (hidden & (np.bincount(example_of, batch.fallbacks, size) == 0))
    total = np.bincount(example_of, odds, size) + (batch.nothing >= 0)
    right = np.bincount(example_of, odds * is_right, size) + nothing_is_right
    errors = (odds / total[example_of] - odds * is_right / right[example_of]) * batch.weights[example_of]
    return np.bincount(batch.local, errors[option_of] * present, len(weights)).astype(np.float64)
