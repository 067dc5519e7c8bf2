"""Searching a lattice of words under the trigrams: Viterbi for the best path, A* for the N best."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

from rulec.segment.ngrams import EDGE, START

Lattice = Sequence[Sequence[tuple[int, int, float]]]
"""For each node but the last, the words that start there: (end node, token, the word's own score)."""
Step = Callable[[int, int], tuple[float, int]]
Chain = tuple[int, Any] | None  # a list of nodes that shares its tail with others
_State = tuple[int, int]  # (node, history)


def unchain(chain: Chain) -> list[int]:
    items = []
    while chain:
        item, chain = chain
        items.append(item)
    return items


def best_path(lattice: Lattice, step: Step, weight: float) -> list[int]:
    """The nodes at which the words of the best path end. `weight` multiplies the trigrams' log probabilities."""
    columns: list[dict[int, tuple[float, Chain]]] = [{START: (0.0, None)}, *({} for _ in lattice)]
    for words, column in zip(lattice, columns, strict=False):
        for history, (score, path) in column.items():
            for end, token, own in words:
                context, following = step(history, token)
                total = score + own + weight * context
                rival = columns[end].get(following)
                if rival is None or total > rival[0]:
                    columns[end][following] = total, (end, path)
    last = max(columns[-1], key=lambda history: columns[-1][history][0] + weight * step(history, EDGE)[0])
    return unchain(columns[-1][last][1])[::-1]


def ranked_paths(lattice: Lattice, step: Step, weight: float) -> Iterator[tuple[float, list[int]]]:
    """Every path, best first, with the log of its share of all paths' mass.

    A* runs backwards, and the forward pass's best scores are its exact heuristic. So a hypothesis keeps its priority
    along its best arcs, and is followed to the start at once: ties cannot make the search wander.
    """
    arcs, best, mass = _forward(lattice, step, weight)
    goal = (len(lattice) + 1, EDGE)
    ticket = count()
    queue: list[tuple[float, int, _State, Chain]] = [(0.0, next(ticket), goal, None)]
    while queue:
        loss, _, state, path = heapq.heappop(queue)
        while state[0]:
            path = state[0], path
            top, winner = max(arcs[state], key=lambda arc: arc[0])
            for score, source in arcs[state]:
                if source != winner:
                    heapq.heappush(queue, (loss + top - score, next(ticket), source, path))
            state = winner
        yield min(best - loss - mass, 0.0), unchain(path)[:-1]


def _forward(
    lattice: Lattice, step: Step, weight: float
) -> tuple[dict[_State, list[tuple[float, _State]]], float, float]:
    """Each state's incoming arcs, with the best score through each; the best score of all; the log of the sum."""
    arcs: dict[_State, list[tuple[float, _State]]] = {}
    sums: list[dict[int, list[float]]] = [{START: [0.0]}, *({} for _ in range(len(lattice) + 1))]
    goal = len(lattice) + 1
    for node, words in enumerate([*lattice, [(goal, EDGE, 0.0)]]):
        for history, terms in sums[node].items():
            source = node, history
            best, mass = max(arcs[source])[0] if node else 0.0, log_sum(terms)
            for end, token, own in words:
                context, following = step(history, token)
                score, following = own + weight * context, following if end < goal else EDGE
                arcs.setdefault((end, following), []).append((best + score, source))
                sums[end].setdefault(following, []).append(mass + score)
    return arcs, max(arcs[goal, EDGE])[0], log_sum(sums[goal][EDGE])


def log_sum(terms: Sequence[float]) -> float:
    top = max(terms)
    return top + math.log(sum(math.exp(term - top) for term in terms))
