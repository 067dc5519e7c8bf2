"""Which nodes are neighbours, and which pairs pass the last filter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from rapidfuzz.distance import Levenshtein

from rulec.japanese.kana import is_kanji
from rulec.mining.nodes import Node
from rulec.mining.sound import Romanizer, published_similarity


class Criteria(Protocol):
    demotes: bool
    """Whether a standard node that has a neighbour is thereby shown to be a variant."""

    def neighbours(self, node: Node, near: Sequence[tuple[Node, float]]) -> dict[str, float]:
        """W for the neighbours among `near`, which gives nodes with the cosine of their vectors."""

    def accepts(self, variant: Node, standard: Node) -> bool: ...


class Published:
    """The published tests. Their thresholds are not published; these suit a corpus of half a million lines."""

    demotes = False
    _WEIGHT, _CLOSE_MEANING, _SOUND = 0.6, 0.9, 0.85

    def __init__(self, romanizer: Romanizer) -> None:
        self._morae = romanizer.morae

    def neighbours(self, node: Node, near: Sequence[tuple[Node, float]]) -> dict[str, float]:
        weights = {
            other.surface: meaning * self._sound(node, other)
            for other, meaning in near
            if meaning >= self._WEIGHT
            and (not node.standard or (meaning >= self._CLOSE_MEANING and other.count > node.count))
        }
        return {other: weight for other, weight in weights.items() if weight >= self._WEIGHT}

    def accepts(self, variant: Node, standard: Node) -> bool:
        return self._sound(variant, standard) >= self._SOUND and overlaps(variant, standard)

    def _sound(self, node: Node, other: Node) -> float:
        return published_similarity(self._morae[node.reading], self._morae[other.reading])


def overlaps(variant: Node, standard: Node) -> bool:
    """The readings start alike or are mostly the same, and the variant brings no kanji of its own."""
    alike = (
        variant.reading[0] == standard.reading[0]
        or variant.surface[0] == standard.surface[0]
        or Levenshtein.normalized_similarity(variant.reading.replace("ー", ""), standard.reading) >= 0.5
    )
    return alike and set(kanji_of(variant)) <= set(standard.surface)


def kanji_of(node: Node) -> str:
    return "".join(filter(is_kanji, node.surface))
