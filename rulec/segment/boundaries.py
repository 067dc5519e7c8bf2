"""The boundary model: the log odds of a cut between two characters, by logistic regression on what is around it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain

import numpy as np

from rulec.data import data_rows
from rulec.segment.characters import CLASS_OF
from rulec.segment.sightings import GAP, LONGEST, SEPARATOR, Array, Finder, WordSet, encode, multiplier

_TEXT_COLUMNS = ["l3", "l2", "l1", "r1", "r2", "r3", "L3", "L2", "L1", "R1", "R2", "R3", "before", "after"]
_SET_COLUMNS = ["end", "start", "over", "ends", "starts", "overs", "end1", "end2", "start1", "start2", "over2"]
_CLASSES = np.frombuffer(CLASS_OF, np.uint8)
_GRADES = 8
_LENGTH_CODES = _GRADES * np.arange(1, LONGEST + 1, dtype=np.uint8)[:, None]
_LONGEST_RUN = 7
_INSIDE_TERM = -3.0  # the most that the log odds can be inside one of the user's terms: 進撃|の|巨人
_SHORTEST_TERM = 3  # shorter ones are seen by chance too often: 京都 in 東京都

_RATE, _PRIOR, _DROPOUT, _BATCH = 0.1, 0.1, 0.3, 256
_SETTLED = 0.005  # an example this close to its label teaches nothing, and most are


def templates(sets: int) -> list[list[str]]:
    """The columns of each feature, for a model with this many sets of words."""
    return [
        [f"{name}/{number}" if name in _SET_COLUMNS else name for name in row["columns"].split()]
        for row in data_rows("boundary-features.tsv")
        for number in range(sets if row["each"] else 1)
    ]


def inner(codes: Array) -> Array:
    """Whether each position between the margins has a character on both sides."""
    return np.asarray((_shifted(codes, -1) != ord(GAP)) & (_shifted(codes, 0) != ord(GAP)))


class BoundaryFeatures:
    """Hashes each feature of each position to one of 2 ** `bits` weights."""

    def __init__(self, templates: list[list[str]], sets: int, bits: int) -> None:
        self.templates, self.bits = templates, bits
        names = _TEXT_COLUMNS + [f"{name}/{number}" for number in range(sets) for name in _SET_COLUMNS]
        self._groups = []  # features of one width are hashed together
        for width in sorted(set(map(len, templates))):
            rows = [row for row, columns in enumerate(templates) if len(columns) == width]
            columns = [[names.index(name) for name in templates[row]] for row in rows]
            factors = [[multiplier(" ".join([*templates[row], name])) for name in templates[row]] for row in rows]
            self._groups.append((np.array(rows), np.array(columns), np.array(factors, np.uint64)))

    def of(self, codes: Array, sightings: Sequence[Array]) -> Array:
        """`numbers[feature, position]`, for each position of an encoded text between its margins."""
        table = np.array([*_text_columns(codes), *chain.from_iterable(map(_set_columns, sightings))], np.uint64)
        hashes = np.empty((len(self.templates), table.shape[1]), np.uint64)
        for rows, columns, multipliers in self._groups:
            hashes[rows] = np.einsum("tcp,tc->tp", table[columns], multipliers)
        hashes >>= np.uint64(64 - self.bits)
        return hashes.view(np.int64)


def _shifted(values: Array, by: int) -> Array:
    """The value `by` places to the right of each position between the margins."""
    return values[LONGEST + by : len(values) - LONGEST + by]


def _text_columns(codes: Array) -> list[Array]:
    classes = _CLASSES.take(codes) * (codes != ord(GAP))
    characters = np.where(classes == ord("D"), ord("0"), codes)
    edges = np.concatenate([[0], np.flatnonzero(classes[1:] != classes[:-1]) + 1, [len(codes)]])
    runs, at = np.diff(edges), np.arange(len(codes))
    before, after = at + 1 - edges[:-1].repeat(runs), edges[1:].repeat(runs) - at
    return [
        *(_shifted(values, by) for values in (characters, classes) for by in range(-3, 3)),
        np.minimum(_shifted(before, -1), _LONGEST_RUN),
        np.minimum(_shifted(after, 0), _LONGEST_RUN),
    ]


def _set_columns(sightings: Array) -> list[Array]:
    coded = (sightings > 0) * _LENGTH_CODES + sightings
    starting = coded[:, LONGEST:-LONGEST]
    ending = np.array([_shifted(row, -length) for length, row in enumerate(coded, 1)])
    longer, over = coded[-1], np.zeros_like(ending[0])
    for back in range(LONGEST - 1, 0, -1):
        longer = np.maximum(longer, coded[back])
        over = np.maximum(over, _shifted(longer, -back))
    longest = np.array([ending.max(axis=0), starting.max(axis=0), over])
    return [*longest, *longest // _GRADES, *ending[:2], *starting[:2], _shifted(coded[1], -1)]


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


def pack(features: BoundaryFeatures, weights: Array, sets: Sequence[WordSet], terms: Iterable[str]) -> dict[str, bytes]:
    """What `Boundaries` is made from."""
    layout = {"templates": features.templates, "sets": len(sets), "bits": features.bits}
    used = weights != 0  # most are never touched
    sections = {
        "boundaries": json.dumps(layout).encode(),
        "boundaries.terms": "\n".join(sorted(terms)).encode(),
        "boundaries.used": np.packbits(used).tobytes(),
        "boundaries.weights": weights[used].astype("<f2").tobytes(),
    }
    for number, words in enumerate(sets):
        sections[f"set{number}.hashes"] = words.finder.hashes.astype("<u8").tobytes()
        sections[f"set{number}.grades"] = words.grades.tobytes()
    return sections


class Boundaries:
    def __init__(self, sections: Mapping[str, bytes]) -> None:
        layout = json.loads(sections["boundaries"])
        self._features = BoundaryFeatures(**layout)
        used = np.unpackbits(np.frombuffer(sections["boundaries.used"], np.uint8)).view(bool)
        self._weights = np.zeros(len(used), np.float32)
        self._weights[np.flatnonzero(used)] = np.frombuffer(sections["boundaries.weights"], "<f2")
        self._terms: dict[str, list[str]] = {}
        for term in sections["boundaries.terms"].decode().split():
            self._terms.setdefault(term[:_SHORTEST_TERM], []).append(term)
        self._sets = []
        for number in range(layout["sets"]):
            finder = Finder(np.frombuffer(sections[f"set{number}.hashes"], "<u8"))
            self._sets.append(WordSet(finder, np.frombuffer(sections[f"set{number}.grades"], np.uint8)))

    def odds(self, texts: Sequence[str]) -> list[list[float]]:
        """For each text, the log odds of a cut at each position from 0 to its length; 0 at both ends."""
        joined = SEPARATOR.join([*texts, ""])
        codes = encode(joined)
        numbers = self._features.of(codes, [words.sight(codes) for words in self._sets])
        odds = (self._weights.take(numbers).sum(axis=0) * inner(codes)).tolist()
        for at in range(len(joined) if self._terms else 0):
            for term in self._terms.get(joined[at : at + _SHORTEST_TERM], ()):
                if joined.startswith(term, at):
                    odds[at + 1 : at + len(term)] = (min(old, _INSIDE_TERM) for old in odds[at + 1 : at + len(term)])
        starts = accumulate((len(text) + len(SEPARATOR) for text in texts), initial=0)
        return [odds[start : start + len(text) + 1] for start, text in zip(starts, texts, strict=False)]
