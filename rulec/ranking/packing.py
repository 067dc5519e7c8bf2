"""Weights as two plain arrays, for training and compiling, and back into the form that the loop reads."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.ranking.weights import ZERO, Weights
from rulec.table.hashing import integers, pack_hashed, rolled
from rulec.table.layout import ATTRIBUTE_BITS, PROBES, SCORE_UNIT

KEY_SHIFT = 24


class Features(NamedTuple):
    """Each feature is `key << KEY_SHIFT | attribute`. Their weights are natural logs of odds."""

    features: NDArray[np.int64]
    weights: NDArray[np.float64]
    slots: Mapping[int, int]  # for each key, a bit for each slot that its attributes belong to


def features_of(rows: Iterable[tuple[int, int, int, float]]) -> Features:
    """From rows of a key, a slot, an attribute and a weight."""
    features, weights, slots = [], [], dict[int, int]()
    for key, slot, attribute, weight in rows:
        features.append(key << KEY_SHIFT | attribute)
        weights.append(weight)
        slots[key] = slots.get(key, 0) | 1 << slot
    return Features(np.array(features, np.int64), np.array(weights, np.float64), slots)


def added(*parts: Features) -> Features:
    """The sum, with the features in order."""
    features, places = np.unique(np.concatenate([part.features for part in parts]), return_inverse=True)
    slots: dict[int, int] = {}
    for part in parts:
        for key, bits in part.slots.items():
            slots[key] = slots.get(key, 0) | bits
    weights = np.bincount(places, np.concatenate([part.weights for part in parts]), len(features))
    return Features(features, weights.astype(np.float64), slots)


def unpacked(weights: Weights) -> Features:
    regions = np.asarray(weights.regions).astype(np.int64)
    starts = np.array(sorted(filter(None, integers(weights.directory)[1::2])), np.int64)
    sizes = regions[starts] + 1
    places = np.repeat(starts + 2 - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
    keys, cells = np.repeat(regions[starts - 1], sizes)[regions[places] > 0], regions[places][regions[places] > 0]
    slots = dict(zip(regions[starts - 1].tolist(), regions[starts + 1].tolist(), strict=True))
    return added(Features(keys << KEY_SHIFT | cells >> 8, ((cells & 255) - ZERO) / SCORE_UNIT, slots))


def packed(model: Features) -> Weights:
    """The features must be in order. A weight that finds no free cell is dropped, so the largest go in first."""
    units = np.clip(np.rint(model.weights * SCORE_UNIT), 1 - ZERO, ZERO - 1).astype(np.int64)
    features, units = model.features[units != 0], units[units != 0]
    keys, firsts = np.unique(features >> KEY_SHIFT, return_index=True)
    cells = ((features & ATTRIBUTE_BITS) << 8 | units + ZERO).tolist()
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
        regions += key, mask, model.slots[key], *table
    return Weights(
        {"weights.directory": pack_hashed(directory), "weights.regions": np.array(regions or [0], "<u4").tobytes()}
    )
