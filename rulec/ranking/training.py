"""Learning weights from examples: a softmax over each example's options, fitted by AdaGrad with L1 and L2 penalties.

An example may have several right options, and linking nothing, which always scores 0, may be one of them.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.progress import SILENT, Progress
from rulec.ranking.keys import KIND_BITS, LEXICAL, SLOTS, UNCONTESTED, Key
from rulec.ranking.packing import KEY_SHIFT, Features
from rulec.table.layout import MAX_NEARBY, NEARBY

Integers = NDArray[np.int64]

_WIDTH = NEARBY + MAX_NEARBY
_BATCH = 256  # examples
_LEAST_STEPS = 60  # A few examples get more passes, so that they too are learned.


class Schedule(NamedTuple):
    passes: int = 6
    rate: float = 0.25
    l1: float = 0.06
    l1_of_meanings: float = 0.01  # a sense has few examples, so each of its features must count
    l2: float = 0.15
    least_weight: float = 0.1  # smaller ones are dropped
    hide_words: float = 0.25  # how often an example goes without its lexical keys, so that the others learn to cope
    hide_answer: float = 0.3  # how often its right options are taken away, as a smaller thesaurus would lack them


class Alternative(NamedTuple):
    keys: Sequence[int]
    right: bool
    offset: float = 0.0  # the part of its score that is not learned
    is_fallback: bool = False  # it would be right if the right options were missing, as 泳ぐ is for 泳げる


class Examples:
    def __init__(self) -> None:
        self._attributes, self._keys = array("i"), array("i")
        self._sizes, self._key_counts = array("i"), array("i")
        self._offsets, self._weights = array("f"), array("f")
        self._right, self._fallbacks, self._nothing = array("b"), array("b"), array("b")

    def __len__(self) -> int:
        return len(self._sizes)

    def add(
        self, attributes: Sequence[int], options: Iterable[Alternative], nothing: bool | None, weight: float
    ) -> None:
        """`nothing` says whether linking nothing is right. It is None in a choice among senses."""
        self._attributes.extend([*attributes, *[-1] * (_WIDTH - len(attributes))])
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

    def batches(self, random: np.random.Generator) -> Iterable[_Batch]:
        sizes, key_counts = (np.array(each, np.int64) for each in (self._sizes, self._key_counts))
        keys = np.asarray(self._keys)
        right, attributes = np.array(self._right, bool), np.asarray(self._attributes).reshape(-1, _WIDTH)
        slots_of = _slots(keys, np.repeat(right, key_counts))
        first_options, first_keys = np.cumsum(sizes) - sizes, np.cumsum(key_counts) - key_counts
        nothing, weights, offsets = (np.asarray(each) for each in (self._nothing, self._weights, self._offsets))
        fallbacks = np.array(self._fallbacks, bool)
        order = random.permutation(len(sizes))
        for chosen in np.array_split(order, -(-len(order) // _BATCH)):
            options = _ranges(first_options[chosen], sizes[chosen])
            places = _ranges(first_keys[options], key_counts[options])
            example_of = np.repeat(np.arange(len(chosen)), sizes[chosen])
            option_of = np.repeat(np.arange(len(options)), key_counts[options])
            row, slot = np.nonzero(_SLOT_SETS[slots_of[places]])
            values = attributes[chosen[example_of[option_of[row]]], slot]
            row, slot, values = row[values >= 0], slot[values >= 0], values[values >= 0]
            features, firsts, local = np.unique(keys[places].astype(np.int64)[row] << KEY_SHIFT | values, True, True)
            yield _Batch(
                features,
                np.minimum(slot[firsts], NEARBY).astype(np.int8),
                local.astype(np.min_scalar_type(len(features))),
                np.bincount(option_of[row], minlength=len(options)),
                example_of,
                right[options],
                fallbacks[options],
                offsets[options],
                nothing[chosen],
                weights[chosen],
            )


class _Batch(NamedTuple):
    features: NDArray[np.integer]  # the distinct ones, and later their places among all features
    slots: NDArray[np.int8]  # of each of those
    local: NDArray[np.integer]  # for each option in turn, the places of its features among them
    feature_counts: Integers  # of each option
    example_of: Integers  # each option
    right: NDArray[np.bool_]
    fallbacks: NDArray[np.bool_]
    offsets: NDArray[np.float32]
    nothing: NDArray[np.int8]  # for each example: 1 if linking nothing is right, 0 if wrong, -1 if it is no option
    weights: NDArray[np.float32]


def _slot_set(slots: Sequence[int]) -> list[bool]:
    return [min(slot, NEARBY) in slots for slot in range(_WIDTH)]


_SLOT_SETS = np.array([_slot_set(UNCONTESTED), *(_slot_set(SLOTS[kind]) for kind in Key)])


def _slots(keys: Integers, right: NDArray[np.bool_]) -> NDArray[np.int8]:
    """For each use of a key, its row in `_SLOT_SETS`."""
    kinds = (keys & KIND_BITS).astype(np.int8)
    lexical = np.flatnonzero(np.isin(kinds, LEXICAL))
    keys, right = keys[lexical], right[lexical]
    kinds[lexical[~np.isin(keys, np.intersect1d(keys[right], keys[~right]))]] = 0
    return kinds


def _ranges(firsts: Integers, sizes: Integers) -> Integers:
    places: Integers = np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    return places


def fit(examples: Examples, start: Features, schedule: Schedule, progress: Progress = SILENT) -> Features:
    """What must be added to the weights `start`, whose features are in order. The result is always the same."""
    random = np.random.default_rng(0)
    batches = list(progress.track(examples.batches(random), "Numbering features", -(-len(examples) // _BATCH)))
    features = np.zeros(0, np.int64)
    for first in range(0, len(batches), 500):  # a part at a time, to spare memory
        features = np.unique(np.concatenate([features, *(batch.features for batch in batches[first : first + 500])]))
    slots, uses = np.zeros(len(features), np.int8), np.zeros(len(features), np.float32)
    for at, batch in enumerate(batches):
        places = np.searchsorted(features, batch.features).astype(np.int32)
        slots[places] = batch.slots
        uses[places] += 1
        batches[at] = batch._replace(features=places)
    given = np.zeros(len(features), np.float32)
    _, ours, theirs = np.intersect1d(features, start.features, assume_unique=True, return_indices=True)
    given[ours] = start.weights[theirs]
    kinds = (features >> KEY_SHIFT & KIND_BITS).astype(np.int8)
    is_lexical = np.isin(kinds, (Key.WORD, Key.READING))
    l1 = np.where(np.isin(kinds, (Key.SENSE, Key.MEANING)), schedule.l1_of_meanings, schedule.l1).astype(np.float32)

    learned, squares = np.zeros(len(features), np.float32), np.full(len(features), 0.05, np.float32)
    passes = max(schedule.passes, _LEAST_STEPS // len(batches))
    steps = [at for _ in range(passes) for at in random.permutation(len(batches))]
    for step, at in enumerate(progress.track(steps, "Learning", len(steps))):
        places = batches[at].features
        own = learned[places]
        gradient = _gradient(batches[at], own + given[places], is_lexical[places], schedule, random)
        # A feature pays its penalties once in a pass, shared among the batches that have it.
        gradient += schedule.l2 * own / uses[places]
        squares[places] += gradient**2
        rates = schedule.rate * (1 - 0.8 * step / len(steps)) / np.sqrt(squares[places])
        own = own - rates * gradient
        learned[places] = np.sign(own) * np.maximum(np.abs(own) - rates * l1[places] / uses[places], 0)

    kept = np.abs(learned) >= schedule.least_weight
    bits: dict[int, int] = {}
    for key, slot in zip((features[kept] >> KEY_SHIFT).tolist(), slots[kept].tolist(), strict=True):
        bits[key] = bits.get(key, 0) | 1 << slot
    return Features(features[kept], learned[kept].astype(np.float64), bits)


def _gradient(
    batch: _Batch,
    weights: NDArray[np.float32],
    is_lexical: NDArray[np.bool_],
    schedule: Schedule,
    random: np.random.Generator,
) -> NDArray[np.float64]:
    """Of the negative log of the probability of the right options."""
    size, example_of = len(batch.nothing), batch.example_of
    option_of = np.repeat(np.arange(len(example_of)), batch.feature_counts)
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
