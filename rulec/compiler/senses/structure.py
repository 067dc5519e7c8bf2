"""What the arrangement of a thesaurus says: which classes are akin, and which synsets are general."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from math import log, log1p

from rulec.lexicon import SemanticClass

_SYNSET = re.compile(r"(?:^|-)(\d{8})-([nvars])$")
_NEAR, _FAR = 8, 100  # Without a hierarchy, so many classes with consecutive ids are taken to be akin.
_SHORT_RECORD, _USUAL_RECORD, _LONG_RECORD = 100, 200, 4000  # bytes
_HYPONYM_REACH = 30  # synsets
_RECORD_WEIGHT = _HYPONYM_WEIGHT = 0.55


def subject(own: SemanticClass) -> Hashable:
    """A key shared by classes that differ only at the top, as 体-関係-作用-開始 and 用-関係-作用-開始 do."""
    return own.path[1:] if len(own.path) > 2 else own.id


class Structure:
    def __init__(self, classes: Iterable[SemanticClass]) -> None:
        by_id = {own.id: own for own in classes}
        offsets = {id_: _offset(id_) for id_ in by_id}
        order = sorted(by_id, key=lambda id_: (offsets[id_], len(id_), id_))
        self._ranks = {id_: rank for rank, id_ in enumerate(order)}
        synsets = [id_ for id_ in order if offsets[id_]]
        self._records = dict.fromkeys(synsets, _USUAL_RECORD)
        for id_, following in pairwise(synsets):
            self._records[id_] = min(max(offsets[following] - offsets[id_], _SHORT_RECORD), _LONG_RECORD)

    def kin(self, own: SemanticClass) -> tuple[Hashable, Hashable]:
        """Keys for a narrow and a wide circle of classes around this one."""
        if len(own.path) > 1 and own.id not in self._records:
            return subject(own), own.path[1:-1] or own.path[:-1]
        rank = self._ranks[own.id]
        return rank // _NEAR, rank // _FAR

    def generality(self, ids: Sequence[str]) -> list[float]:
        """Log odds for each of one word's classes being its usual one; zero but for WordNet's synsets.

        A synset's id is its byte offset in Princeton's files. The distance to the next id therefore grows with the
        number of its relations, and its hyponyms come soon after it. Words are mostly used in their general senses.
        """
        ranks = sorted(self._ranks[id_] for id_ in ids if id_ in self._records)

        def odds(id_: str) -> float:
            rank = self._ranks[id_]
            hyponyms = bisect_right(ranks, rank + _HYPONYM_REACH) - bisect_right(ranks, rank)
            return _RECORD_WEIGHT * log(self._records[id_] / _USUAL_RECORD) + _HYPONYM_WEIGHT * log1p(hyponyms)

        return [odds(id_) if id_ in self._records else 0.0 for id_ in ids]


def _offset(class_id: str) -> int:
    """A synset's place as if the four files were one, or 0 for any other id."""
    found = _SYNSET.search(class_id)
    return int(found[1]) + 10**8 * (1 + "nvar".index(found[2].replace("s", "a"))) if found else 0
