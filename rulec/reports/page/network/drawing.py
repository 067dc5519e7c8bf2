"""The network as shapes: its communities, circles, labels and lines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple

import networkx as nx
import numpy as np

from rulec.reports.counting.items import Floats
from rulec.reports.page.figures import fitted, text_width
from rulec.reports.page.network.geometry import bounds, boxes_at, overlaps, padded, pierces
from rulec.reports.page.network.layout import SEED, WIDTH, laid_out

FONT_SIZE = 13
_LABEL_HEIGHT, _WIDEST_LABEL = 1.5 * FONT_SIZE, 14 * FONT_SIZE
_MARGIN, _CLEARANCE = 14, 2  # pixels around the drawing, and between a circle and its label
_INNER_EDGE, _OUTER_EDGE = 34, 72  # pixels between the circles, inside a community and between two
_FAN = 3  # pixels more for each edge of the busier end, whose neighbours need room
_SMALLEST_COMMUNITY = 3
_LETTERS = [first + second for first, second in product(["", *ascii_uppercase], ascii_uppercase)]
# Paul Tol's "light" scheme, which colour-blind readers can tell apart. The letters do so in grey print.
_COLOURS = ("#77aadd", "#ee8866", "#44bb99", "#eedd88", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00")
# Where a label may stand from its circle. The layout has kept the first free.
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


class Community(NamedTuple):
    letter: str
    colour: str
    nodes: list[int]


class DrawnNode(NamedTuple):
    x: float
    y: float
    radius: float
    label: str
    box: list[float]  # of the label: its left, top, right and bottom
    is_crossed: bool  # whether a line runs under the label
    community: Community | None


class DrawnEdge(NamedTuple):
    one: DrawnNode
    other: DrawnNode
    width: float
    community: Community | None  # if both ends are in it
    is_between: bool  # whether its ends are in two communities


class NetworkDrawing:
    """Nodes are numbered from 0. The `hub` is joined to all the others, so it belongs to no community."""

    def __init__(
        self,
        names: Sequence[str],
        frequencies: Sequence[int],
        pairs: Sequence[tuple[int, int]],
        strengths: Sequence[float],
        hub: int | None = None,
    ) -> None:
        self.frequency_range = min(frequencies), max(frequencies)
        self.strength_range = min(strengths), max(strengths)
        self.communities = _communities([pair for pair in pairs if hub not in pair], frequencies)
        homes = {node: community for community in self.communities for node in community.nodes}
        labels = [fitted(name, _WIDEST_LABEL, FONT_SIZE) for name in names]
        radii = np.array(list(map(self.radius, frequencies)))
        label_sizes = np.array([(text_width(label, FONT_SIZE) + 4, _LABEL_HEIGHT) for label in labels])

        ends = np.array(pairs)
        lengths = np.array([_INNER_EDGE if homes.get(one) is homes.get(other) else _OUTER_EDGE for one, other in pairs])
        lengths = lengths + radii[ends].sum(axis=1) + _FAN * np.bincount(ends.ravel())[ends].max(axis=1)
        sizes = np.column_stack([np.maximum(label_sizes[:, 0], 2 * radii), 2 * radii + _LABEL_HEIGHT])
        centres = laid_out(ends, lengths, sizes + 2 * _CLEARANCE + 2, _LABEL_HEIGHT / 2)
        circles = boxes_at(centres, 2 * radii[:, None])
        segments = centres[ends].reshape(-1, 4)
        boxes = _label_boxes(circles, label_sizes, segments)
        crossed = pierces(segments, padded(boxes, -2)).sum(axis=0).astype(bool).tolist()

        left, top, right, bottom = padded(bounds(np.vstack([circles, boxes])), _MARGIN)
        self.width, self.height = max(WIDTH + 2 * _MARGIN, round(right - left)), round(bottom - top)
        shift = np.array([(self.width - left - right) / 2, -top])
        centres, boxes = np.round(centres + shift, 1), np.round(boxes + np.tile(shift, 2), 1)
        self.nodes = [
            DrawnNode(float(x), float(y), float(radii[at]), labels[at], boxes[at].tolist(), crossed[at], homes.get(at))
            for at, (x, y) in enumerate(centres)
        ]
        self.edges = [self._edge(*pair, strength) for pair, strength in zip(pairs, strengths, strict=True)]

    def radius(self, frequency: int) -> float:
        """The smallest circle must hold a letter, so areas are not in proportion. The key shows the scale."""
        return round(6.5 + 11 * _on_scale(frequency, *self.frequency_range), 1)

    def line_width(self, strength: float) -> float:
        return round(1.1 + 3.2 * _on_scale(strength, *self.strength_range), 1)

    def _edge(self, first: int, second: int, strength: float) -> DrawnEdge:
        one, other = self.nodes[first], self.nodes[second]
        shared = one.community if one.community is other.community else None
        is_between = bool(one.community and other.community and not shared)
        return DrawnEdge(one, other, self.line_width(strength), shared, is_between)


def _on_scale(value: float, least: float, most: float) -> float:
    """From 0 to 1. It rises fast at first, since a few values are far above the rest."""
    return math.pow((value - least) / (most - least), 0.6) if most > least else 0.25


def _communities(pairs: Sequence[tuple[int, int]], frequencies: Sequence[int]) -> list[Community]:
    """By the Louvain method, largest first. Each has its commonest node first."""
    found = nx.community.louvain_communities(nx.Graph(pairs), seed=SEED)
    groups = [sorted(nodes, key=lambda node: (-frequencies[node], node)) for nodes in found]
    groups = sorted((nodes for nodes in groups if len(nodes) >= _SMALLEST_COMMUNITY), key=lambda own: (-len(own), own))
    return [Community(_LETTERS[at], _COLOURS[at % len(_COLOURS)], nodes) for at, nodes in enumerate(groups)]


def _label_boxes(circles: Floats, sizes: Floats, segments: Floats) -> Floats:
    """Each label moves to the side of its circle that the fewest lines cross, but never onto a label or a circle."""
    centres, radii = (circles[:, :2] + circles[:, 2:]) / 2, (circles[:, 2] - circles[:, 0]) / 2
    reaches = _SIDES / np.linalg.norm(_SIDES, axis=1)[:, None] ** 1.3
    choices = [
        boxes_at(centre + (radius + _CLEARANCE) * reaches + _SIDES * size / 2, size)
        for centre, radius, size in zip(centres, radii, sizes, strict=True)
    ]
    boxes = np.array([own[0] for own in choices])
    for node in [*range(len(boxes))] * 2:  # A label that has moved may have made room for an earlier one.
        others = np.delete(np.stack([boxes, circles], axis=1), node, axis=0).reshape(-1, 4)
        is_taken, is_near = (overlaps(padded(choices[node], gap), others).any(axis=1) for gap in (1, 7))
        costs = pierces(segments, padded(choices[node], -2)).sum(axis=0) + 0.6 * is_near
        if not is_taken.all():
            boxes[node] = choices[node][np.where(is_taken, np.inf, costs).argmin()]
    return boxes
