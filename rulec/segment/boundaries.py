"""The boundary model: the log odds of a cut between two characters, by logistic regression on what is around it."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence

import numpy as np

from rulec.segment.characters import CLASS_OF
from rulec.segment.sightings import GAP, LONGEST, Array, WordSet, encode, multiplier
from rulec.text.data import data_rows

_TEXT_COLUMNS = ["l3", "l2", "l1", "r1", "r2", "r3", "L3", "L2", "L1", "R1", "R2", "R3", "before", "after"]
_SET_COLUMNS = ["end", "start", "over", "ends", "starts", "overs", "end1", "end2", "start1", "start2", "over2"]
_CLASSES = np.frombuffer(CLASS_OF, np.uint8)
_WINDOW = np.arange(-3, 3)
_BACK = np.arange(LONGEST)
_GRADES = 8
_LENGTH_CODES = (_GRADES * (_BACK + 1)).astype(np.uint8)
_LONGEST_RUN = 7

_RATE, _PRIOR, _DROPOUT, _BATCH = 0.1, 0.1, 0.3, 256
_SETTLED = 0.005  # an example this close to its label teaches nothing, and most are


def templates(sets: int) -> list[list[str]]:
    """The columns of each feature, for a model with this many sets of words."""
    return [
        [f"{name}/{number}" if name in _SET_COLUMNS else name for name in row["columns"].split()]
        for row in data_rows("boundary-features.tsv")
        for number in range(sets if row["each"] else 1)
    ]


def inner_positions(codes: Array) -> Array:
    """The positions that have a character on both sides."""
    text = codes != ord(GAP)
    return np.asarray(np.flatnonzero(text[1:] & text[:-1]) + 1)


class Features:
    """Hashes each feature of each position to one of 2 ** `bits` weights."""

    def __init__(self, templates: list[list[str]], sets: int, bits: int) -> None:
        self.templates, self.bits = templates, bits
        names = _TEXT_COLUMNS + [f"{name}/{number}" for number in range(sets) for name in _SET_COLUMNS]
        widest = max(map(len, templates))
        self._columns = np.zeros((widest, len(templates)), np.intp)
        self._multipliers = np.zeros((widest, len(templates)), np.uint64)
        for number, columns in enumerate(templates):
            self._columns[: len(columns), number] = [names.index(name) for name in columns]
            self._multipliers[: len(columns), number] = [multiplier(" ".join([*columns, name])) for name in columns]

    def of(self, codes: Array, at: Array, sightings: Sequence[Array]) -> Array:
        """A row of weight numbers for each position in `at`."""
        table = np.concatenate([*_text_columns(codes, at), *(_set_columns(seen, at) for seen in sightings)], axis=1)
        hashes = np.einsum("pct,ct->pt", table.astype(np.uint64)[:, self._columns], self._multipliers)
        return np.asarray(hashes >> np.uint64(64 - self.bits), np.int32)


def _text_columns(codes: Array, at: Array) -> list[Array]:
    classes = _CLASSES[codes] * (codes != ord(GAP))
    window = at[:, None] + _WINDOW
    changes = np.flatnonzero(classes[1:] != classes[:-1]) + 1
    runs = [at - changes[changes.searchsorted(at) - 1], changes[changes.searchsorted(at, "right")] - at]
    characters = np.where(classes == ord("D"), ord("0"), codes)
    return [characters[window], classes[window], np.minimum(np.array(runs).T, _LONGEST_RUN)]


def _set_columns(sightings: Array, at: Array) -> Array:
    coded = (sightings > 0) * _LENGTH_CODES + sightings
    ending, starting = coded[at[:, None] - _BACK - 1, _BACK], coded[at]
    at_least = np.maximum.accumulate(coded[:, ::-1], axis=1)[:, ::-1]
    over = at_least[at[:, None] - _BACK[1:], _BACK[1:]].max(axis=1)
    longest = np.array([ending.max(axis=1), starting.max(axis=1), over]).T
    return np.concatenate([longest, longest // _GRADES, ending[:, :2], starting[:, :2], coded[at - 1, 1:2]], axis=1)


def learn(rows: Array, labels: Array, bits: int, epochs: int) -> Array:
    """Weights by AdaGrad. Dropping features at random keeps the odds from being too sure of rare evidence."""
    weights, squares = np.zeros(1 << bits, np.float32), np.full(1 << bits, _PRIOR, np.float32)
    random = np.random.default_rng(0)
    masks = (random.random((4 * _BATCH, rows.shape[1])) > _DROPOUT).astype(np.float32)
    size = min(_BATCH, len(labels) // 32 + 1)
    for _ in range(epochs):
        order = random.permutation(len(labels))
        for start in range(0, len(order), size):
            batch = order[start : start + size]
            features, kept = rows[batch], masks[random.integers(3 * _BATCH) :][: len(batch)]
            odds = (weights.take(features) * kept).sum(axis=1) / (1 - _DROPOUT)
            errors = (np.tanh(odds / 2) + 1) / 2 - labels[batch]
            wrong = np.abs(errors) > _SETTLED
            touched, gradient = features[wrong].ravel(), (errors[wrong, None] * kept[wrong]).ravel()
            np.add.at(squares, touched, gradient * gradient)
            np.add.at(weights, touched, -_RATE * gradient / np.sqrt(squares[touched]))
    return weights


def pack(features: Features, weights: Array, sets: Sequence[WordSet]) -> dict[str, bytes]:
    """What `Boundaries` is made from."""
    layout = {"templates": features.templates, "sets": len(sets), "bits": features.bits}
    sections = {"boundaries": json.dumps(layout).encode(), "boundaries.weights": weights.astype("<f2").tobytes()}
    for number, words in enumerate(sets):
        sections[f"set{number}.hashes"] = words.hashes.astype("<u8").tobytes()
        sections[f"set{number}.grades"] = words.grades.tobytes()
    return sections


class Boundaries:
    def __init__(self, sections: Mapping[str, bytes]) -> None:
        layout = json.loads(sections["boundaries"])
        self._features = Features(**layout)
        self._weights = np.frombuffer(sections["boundaries.weights"], "<f2").astype(np.float32)
        self._sets = [
            WordSet(np.frombuffer(sections[f"set{n}.hashes"], "<u8"), np.frombuffer(sections[f"set{n}.grades"], "u1"))
            for n in range(layout["sets"])
        ]

    def odds(self, text: str) -> list[float]:
        """The log odds of a cut at each position from 0 to len(text); 0 at both ends, where there is no choice."""
        codes = encode(text)
        at = np.arange(LONGEST + 1, LONGEST + len(text))
        rows = self._features.of(codes, at, [words.sight(codes) for words in self._sets])
        return [0.0, *self._weights.take(rows).sum(axis=1).tolist(), 0.0]
