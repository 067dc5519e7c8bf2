"""A span's attributes: the value of each feature, hashed."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import or_
from typing import Any

from rulec.link.plain.spans import Passage, Span
from rulec.memo import Memo
from rulec.ranking import features
from rulec.ranking.features import ABSENT, MAX_NEARBY, NEARBY_REACH, Feature, FeatureColumn, SettingFacts, SpanFacts
from rulec.table import layout
from rulec.table.hashing import mix
from rulec.table.words import Word

_Place = Sequence[object]  # the fields that terms read; they are None where a place is empty

_EMPTY = (None,) * max(len(Word._fields), len(SettingFacts._fields))
_NEARBY = features.PLACES.index("nearby")
_CACHED = 30_000


class Attributes:
    def __init__(self, used: Iterable[Feature]) -> None:
        self.columns = features.columns_of(used)
        self._own = [_reader(column) for column in self.columns if not column.is_context]
        self._context = [_reader(column) for column in self.columns if column.is_context]
        places = [max(column.terms)[0] for column in self.columns if column.is_context]
        self._first_nearby = [*places, _NEARBY].index(_NEARBY)

    def own(self, passage: Passage, span: Span, facts: SpanFacts) -> list[int]:
        """The first columns, which depend on the span's words alone."""
        places = facts, passage.words[span.first], passage.words[span.stop - 1]
        return [read(places) for read in self._own]

    def context(self, passage: Passage, span: Span, facts: SpanFacts, has_setting: bool, count: int) -> list[int]:
        """The first `count` of the other columns."""
        words, first, stop = passage.words, span.first, span.stop
        places: list[_Place] = [
            facts,
            words[first],
            words[stop - 1],
            setting_facts(passage, span) if has_setting else _EMPTY,
            words[first - 1],
            words[stop],
            words[first - 2 if first > 1 else 0],
            words[stop + 1 if stop + 1 < len(words) else stop],
        ]
        if count > self._first_nearby:
            places += [words[at] for at in nearby_places(passage, first, stop)] + [_EMPTY] * MAX_NEARBY
        return [read(places) for read in self._context[:count]]


def span_facts(passage: Passage, span: Span) -> SpanFacts:
    words = passage.words[span.first : span.stop]
    scripts = reduce(or_, [word.shape for word in words]) & layout.SCRIPT_BITS
    shortest = min([word.length for word in words])
    familiarity = min([word.shape >> layout.FAMILIARITY_SHIFT & 3 for word in words])
    length = passage.starts[span.stop] - passage.starts[span.first]
    return SpanFacts(
        bases=reduce(mix, [word.base for word in words], 0),
        pos=words[-1].word_class & layout.POS_BITS,
        classes=reduce(mix, [word.word_class for word in (words[0], *words[1:][-3:])], 0),
        script=scripts << 8 | min(length, 8) << 4 | min(len(words), 4),
        pieces=scripts << 8 | min(shortest, 4) << 4 | familiarity,
        size=min(len(words), 3),
        detail=span.detail,
        is_listed=span.is_listed,
        evidence=span.evidence,
    )


def setting_facts(passage: Passage, span: Span) -> SettingFacts:
    beside = passage.words[span.first - 1], passage.words[span.stop]
    before, after = (word.shape & layout.SCRIPT_BITS | (word.length == 1) << 7 for word in beside)
    return SettingFacts(
        edges=features.EDGE_KINDS * _edge(passage, span.first - 1) + _edge(passage, span.stop),
        scripts=before << 8 | after,
    )


def nearby_places(passage: Passage, first: int, stop: int) -> list[int]:
    """Those of the nearest content words in the same sentence, first before the span and then after it."""
    flags, marks, most, places = passage.flags, passage.marks, MAX_NEARBY // 2, []
    before, after = bisect_left(marks, first), bisect_left(marks, stop)
    for side in reversed(marks[max(0, before - most) : before]), marks[after : after + most]:
        for at in side:
            if flags[at] & layout.FULL_STOP or not first - NEARBY_REACH <= at < stop + NEARBY_REACH:
                break
            places.append(at)
    return places


def _edge(passage: Passage, at: int) -> int:
    if at in (0, len(passage.flags) - 1):
        return features.AT_EDGE
    flags = passage.flags[at]
    if flags & layout.FULL_STOP:
        return features.AT_FULL_STOP
    if flags & layout.HONORIFIC:
        return features.AT_HONORIFIC
    return features.AT_NUMERAL if flags & layout.NUMERAL else features.AT_WORD


def _reader(column: FeatureColumn) -> Callable[[Sequence[_Place]], int]:
    """From the places around a span to the column's attribute."""
    known = Memo[Any, int](lambda values: ABSENT if None in values else column.feature.attribute(*values), _CACHED)
    match column.terms:  # The usual sizes are written out, which is three times quicker.
        case [(place, field)]:
            return lambda places: known[places[place][field],]
        case [(place, field), (other, other_field)]:
            return lambda places: known[places[place][field], places[other][other_field]]
    return lambda places: known[tuple([places[place][field] for place, field in column.terms])]
