"""Weights as two plain arrays, for training and compiling, and back into the form that the loop reads."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.ranking.features import Feature
from rulec.ranking.weights import ZERO, Weights
from rulec.table.hashing import integers, pack_hashed, rolled
from rulec.table.layout import ATTRIBUTE_BITS, PROBES, SCORE_UNIT

KEY_SHIFT = 24


class SparseWeights(NamedTuple):
    pairs: NDArray[np.int64]  # each is `key << KEY_SHIFT | attribute`
    weights: NDArray[np.float64]  # natural logs of odds
    bits: Mapping[int, int]  # for each key, those of the features that it has weights for
    features: frozenset[str]  # the names of all that have any


def sparse(rows: Iterable[tuple[int, Feature, int, float]]) -> SparseWeights:
    """From rows of a key, a feature, one of its attributes and a weight."""
    pairs, weights, bits, names = [], [], dict[int, int](), set()
    for key, feature, attribute, weight in rows:
        pairs.append(key << KEY_SHIFT | attribute)
        weights.append(weight)
        bits[key] = bits.get(key, 0) | 1 << feature.bit
        names.add(feature.name)
    return SparseWeights(np.array(pairs, np.int64), np.array(weights, np.float64), bits, frozenset(names))


def added(*parts: SparseWeights) -> SparseWeights:
    """The sum, with the pairs in order."""
    pairs, places = np.unique(np.concatenate([part.pairs for part in parts]), return_inverse=True)
    bits: dict[int, int] = {}
    for part in parts:
        for key, own in part.bits.items():
            bits[key] = bits.get(key, 0) | own
    weights = np.bincount(places, np.concatenate([part.weights for part in parts]), len(pairs)).astype(np.float64)
    return SparseWeights(pairs, weights, bits, frozenset().union(*(part.features for part in parts)))


def unpacked(weights: Weights) -> SparseWeights:
    regions = np.asarray(weights.regions).astype(np.int64)
    starts = np.array(sorted(filter(None, integers(weights.directory)[1::2])), np.int64)
    sizes = regions[starts] + 1
    places = np.repeat(starts + 2 - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    keys, cells = np.repeat(regions[starts - 1], sizes)[regions[places] > 0], regions[places][regions[places] > 0]
    bits = dict(zip(regions[starts - 1].tolist(), regions[starts + 1].tolist(), strict=True))
    names = frozenset(feature.name for feature in weights.features)
    return added(SparseWeights(keys << KEY_SHIFT | cells >> 8, ((cells & 255) - ZERO) / SCORE_UNIT, bits, names))


def packed(model: SparseWeights) -> Weights:
    """The pairs must be in order. A weight that finds no free cell is dropped, so the largest go in first."""
    units = np.clip(np.rint(model.weights * SCORE_UNIT), 1 - ZERO, ZERO - 1).astype(np.int64)
    pairs, units = model.pairs[units != 0], units[units != 0]
    keys, firsts = np.unique(pairs >> KEY_SHIFT, return_index=True)
    cells = ((pairs & ATTRIBUTE_BITS) << 8 | units + ZERO).tolist()
    regions: list[int] = []
    directory = {}
    for key, first, stop in zip(keys.tolist(), firsts.tolist(), [*firsts[1:].tolist(), len(cells)], strict=False):
        mask = max(PROBES, 1 << ((stop - first) * 3 // 2).bit_length()) - 1
        table = [0] * (mask + 1)
        for cell in sorted(cells[first:stop], key=lambda cell: -abs((cell & 255) - ZERO)):
            for step in range(PROBES):
                if not table[slot := (cell >> 8) + step & mask]:
                    table[slot] = cell
                    break
        directory[rolled([key])] = len(regions) + 1
        regions += key, mask, model.bits[key], *table
    sections = {
        "weights.directory": pack_hashed(directory),
        "weights.regions": np.array(regions or [0], "<u4").tobytes(),
    }
    return Weights(sections | {"weights.features": "\n".join(sorted(model.features)).encode()})
