"""Places for the nodes of a graph, each of which needs a box of its own."""

from __future__ import annotations

import networkx as nx
import numpy as np

from rulec.reports.counting.columns import Ints
from rulec.reports.counting.items import Floats
from rulec.reports.page.network.geometry import bounds, boxes_at, crossings, overlaps, padded, pierces

SEED = 1
WIDTH = 692  # It suits a page of A4. A large network makes the figure wider.
_TRIES, _STEPS = 8, 120
_PIERCING = 2  # A line through a node is as bad as so many crossings of lines.
_SIDESTEPS, _WORTH_A_CROSSING = (8, 18, 32), 40  # pixels
_GAP = 22  # pixels between components
_ACROSS, _DOWN = 8, 34  # pixels between the places that are tried for one, so that small ones stand in rows


def laid_out(pairs: Ints, lengths: Floats, sizes: Floats, drop: float) -> Floats:
    """The place of each node. Its box has its centre `drop` below that, and overlaps no other box.

    Each edge has a length that it would like to have.
    """
    components = nx.connected_components(nx.Graph(pairs.tolist()))
    groups = sorted(map(sorted, components), key=len, reverse=True)
    centres, outlines = np.zeros_like(sizes), []
    for nodes in groups:
        is_own = np.isin(pairs[:, 0], nodes)
        centres[nodes] = _component(np.searchsorted(nodes, pairs[is_own]), lengths[is_own], sizes[nodes], drop)
        outlines.append(np.array(list(map(bounds, boxes_at(centres, sizes)[pairs[is_own]]))))
    for nodes, shift in zip(groups, _packed(outlines), strict=True):
        centres[nodes] += shift
    return centres


def _component(edges: Ints, lengths: Floats, sizes: Floats, drop: float) -> Floats:
    """The clearest of several spring layouts, once each is fitted to the lengths of the edges and to the boxes."""
    graph = nx.empty_graph(len(sizes))
    graph.add_weighted_edges_from(zip(*edges.T.tolist(), lengths, strict=True), weight="length")
    # Long chains curl up instead of leaving the page.
    wanted = WIDTH * np.tanh(nx.floyd_warshall_numpy(graph, weight="length") / WIDTH)
    tries = []
    for seed in range(SEED, SEED + (_TRIES if len(graph) > 3 else 1)):
        start = np.array(list(nx.spring_layout(graph, seed=seed).values())) * wanted.max() / 2
        tries.append(_spread(_relaxed(start, wanted, sizes), sizes))

    def clutter(centres: Floats) -> int:
        segments = centres[edges].reshape(-1, 4)
        pierced = pierces(segments, boxes_at(centres, sizes, drop))
        pierced[np.arange(len(edges))[:, None], edges] = False
        return int(crossings(segments, segments).sum() + _PIERCING * pierced.sum())

    best = _untangled(min(tries, key=clutter), edges, sizes, drop)
    # Most pairs should read from left to right, as in the text.
    return best if np.sign(np.diff(best[edges, 0])).sum() >= 0 else best * np.array([-1, 1])


def _relaxed(centres: Floats, wanted: Floats, sizes: Floats) -> Floats:
    """Stress majorization (Gansner, Koren and North). Halfway, the layout is turned and the boxes start to push."""
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)[..., None]
    for step in range(_STEPS):
        apart = centres[:, None] - centres
        stretch = wanted / np.maximum(np.linalg.norm(apart, axis=2), 1e-6)
        moves = (weights * apart * (stretch - 1)[..., None]).sum(axis=1) / weights.sum(axis=1)
        centres = centres + moves * min(0.8, 2 * (1 - step / _STEPS))
        if step == _STEPS // 2:
            centres = _turned(centres, sizes)
        if step > _STEPS // 2:
            centres = centres + _pushes(centres, sizes)
    return centres


def _turned(centres: Floats, sizes: Floats) -> Floats:
    """To the angle at which it is lowest and still fits the width."""
    points = centres @ [1, 1j] * np.exp(1j * np.linspace(0, np.pi, 360, endpoint=False))[:, None]
    excess = np.maximum(np.ptp(points.real, axis=1) + sizes[:, 0].max() - WIDTH, 0)
    best = points[np.argmin(np.ptp(points.imag, axis=1) + 10 * excess)]
    return np.column_stack([best.real, best.imag])


def _pushes(centres: Floats, sizes: Floats) -> Floats:
    """Boxes that overlap, or nearly do, part along the axis where that takes less."""
    apart = centres[:, None] - centres
    depths = np.maximum((sizes[:, None] + sizes) / 2 + 4 - abs(apart), 0)
    is_shorter = np.arange(2) == depths.argmin(axis=2)[..., None]
    pushes: Floats = (np.sign(apart) * depths * is_shorter).sum(axis=1) / 2
    return pushes


def _spread(centres: Floats, sizes: Floats) -> Floats:
    """Pushing alone may jam in a crowd, so the whole grows until every box is free."""
    while overlaps(boxes := boxes_at(centres, sizes), boxes).sum() > len(boxes):
        # The nudge parts two nodes that lie on one point.
        centres = 1.004 * centres + _pushes(centres, sizes) + 1e-3 * np.arange(len(centres))[:, None]
    return centres


def _untangled(centres: Floats, edges: Ints, sizes: Floats, drop: float) -> Floats:
    """Each node steps aside if that clears some lines, since a line through a word seems to end there."""
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    steps = np.vstack([[0, 0], *(length * np.column_stack([np.cos(turns), np.sin(turns)]) for length in _SIDESTEPS)])
    centres = centres.copy()
    for node in [*range(len(centres))] * 2:
        is_own = (edges == node).any(axis=1)
        neighbours, places = edges[is_own].sum(axis=1) - node, centres[node] + steps
        moved, boxes = boxes_at(places, sizes[node], drop), boxes_at(centres, sizes, drop)
        others = centres[edges[~is_own]].reshape(-1, 4)
        costs = _PIERCING * pierces(others, moved).sum(axis=0) + np.linalg.norm(steps, axis=1) / _WORTH_A_CROSSING
        for neighbour in neighbours:
            lines = np.hstack([places, np.broadcast_to(centres[neighbour], places.shape)])
            costs += crossings(lines, others).sum(axis=1)
            costs += _PIERCING * pierces(lines, np.delete(boxes, [node, neighbour], axis=0)).sum(axis=1)
        is_free = ~overlaps(moved, np.delete(boxes, node, axis=0)).any(axis=1)
        centres[node] = places[np.where(is_free, costs, np.inf).argmin()]
    return centres


def _packed(outlines: list[Floats]) -> list[Floats]:
    """The shift of each component, which is some boxes. Each takes the highest place that the earlier ones leave."""
    wholes = np.array(list(map(bounds, outlines)))
    sizes = wholes[:, 2:] - wholes[:, :2]
    width = max(WIDTH, sizes[:, 0].max(), np.sqrt(0.8 * (sizes + _GAP).prod(axis=1).sum()))
    taken, shifts = np.zeros((0, 4)), []
    for outline, whole, size in zip(outlines, wholes, sizes, strict=True):
        lefts = np.arange(0, width - size[0] + 1, _ACROSS)
        tops = np.arange(-size[1] / 2 % _DOWN, taken[:, 3].max(initial=0) + _DOWN + 1, _DOWN)
        corners = np.stack(np.meshgrid(lefts, tops), axis=2).reshape(-1, 2)
        is_free = ~overlaps(np.hstack([corners, corners + size]), taken).any(axis=1)
        shifts.append(corners[is_free.argmax()] - whole[:2])
        taken = np.vstack([taken, padded(outline + np.tile(shifts[-1], 2), _GAP)])
    return shifts
