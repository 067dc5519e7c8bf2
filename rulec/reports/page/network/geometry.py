"""Boxes and segments, many at a time. Each is a row of x and y, and then x and y again."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rulec.reports.counting.items import Floats

Table = NDArray[np.bool_]
"""A row for each of the first argument, and a column for each of the second."""


def boxes_at(centres: Floats, sizes: Floats, drop: float = 0) -> Floats:
    return np.hstack([centres - sizes / 2, centres + sizes / 2]) + np.array([0, drop, 0, drop], np.float64)


def bounds(boxes: Floats) -> Floats:
    return np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))


def padded(boxes: Floats, margin: float) -> Floats:
    return boxes + np.array([-margin, -margin, margin, margin], np.float64)


def overlaps(boxes: Floats, others: Floats) -> Table:
    left, top, right, bottom = boxes.T[:, :, None]
    table: Table = (left < others[:, 2]) & (others[:, 0] < right) & (top < others[:, 3]) & (others[:, 1] < bottom)
    return table


def crossings(segments: Floats, others: Floats) -> Table:
    """Segments that only share an end do not cross."""
    return _parts(segments, others) & _parts(others, segments).T


def pierces(segments: Floats, boxes: Floats) -> Table:
    return crossings(segments, boxes) | crossings(segments, boxes[:, [0, 3, 2, 1]])  # one of the diagonals


def _parts(segments: Floats, others: Floats) -> Table:
    """Whether the line through each segment has the ends of the other on either side of it."""
    x, y, to_x, to_y = segments.T[:, :, None]
    sides = [(to_x - x) * (end[:, 1] - y) - (to_y - y) * (end[:, 0] - x) for end in (others[:, :2], others[:, 2:])]
    table: Table = sides[0] * sides[1] < -1e-6
    return table
