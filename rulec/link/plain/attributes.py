"""A span's attributes: the value of each feature, hashed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import accumulate, chain
from operator import itemgetter, or_
from typing import Any

from rulec.link.plain.spans import Passage, Span
from rulec.memo import Memo
from rulec.ranking import features
from rulec.ranking.features import ABSENT, MAX_NEARBY, NEARBY_REACH, Column, Feature, SettingFacts, SpanFacts
from rulec.table import layout
from rulec.table.hashing import mix
from rulec.table.words import Word

_Place = Sequence[object]  # the fields that terms read; they are None where a place is empty

_NO_WORD = (None,) * len(Word._fields)
_NO_SETTING = (None,) * len(SettingFacts._fields)
_CACHED = 30_000


class Attributes:
    def __init__(self, used: Iterable[Feature]) -> None:
        self.columns = features.columns_of(used)
        self._own = [_reader(column) for column in self.columns if not column.is_context]
        self._context = [_reader(column) for column in self.columns if column.is_context]

    def own(self, passage: Passage, span: Span, facts: SpanFacts) -> list[int]:
        """The first columns, which depend on the span's words alone."""
        values = (*facts, *passage.words[span.first], *passage.words[span.stop - 1])
        return [known[read(values)] for read, known in self._own]

    def context(self, passage: Passage, span: Span, facts: SpanFacts, has_setting: bool) -> list[int]:
        """The other columns."""
        words, first, stop = passage.words, span.first, span.stop
        nearby = [words[at] for at in nearby_places(passage.flags, first, stop)]
        places: list[_Place] = [
            facts,
            words[first],
            words[stop - 1],
            setting_facts(passage, span) if has_setting else _NO_SETTING,
            words[first - 1],
            words[stop],
            words[max(first - 2, 0)],
            words[min(stop + 1, len(words) - 1)],
            *nearby,
            _NO_WORD * (MAX_NEARBY - len(nearby)),
        ]
        values = list(chain.from_iterable(places))
        return [known[read(values)] for read, known in self._context]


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
    )


def setting_facts(passage: Passage, span: Span) -> SettingFacts:
    return SettingFacts(edges=features.EDGE_KINDS * _edge(passage, span.first - 1) + _edge(passage, span.stop))


def nearby_places(flags: Sequence[int], first: int, stop: int) -> list[int]:
    """Those of the nearest content words in the same sentence, first before the span and then after it."""
    places: list[int] = []
    for side in range(first - 1, first - 1 - NEARBY_REACH, -1), range(stop, stop + NEARBY_REACH):
        most = len(places) + MAX_NEARBY // 2
        for at in side:
            if flags[at] & layout.FULL_STOP or len(places) == most:
                break
            if flags[at] & layout.CONTENT:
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


def _reader(column: Column) -> tuple[Callable[[Sequence[object]], Any], Memo[Any, int]]:
    """What takes a column's terms from the fields of all places in a row, and the attribute for their values."""
    sizes = {"span": len(SpanFacts._fields), "setting": len(SettingFacts._fields)}
    places = [*features.PLACES, *["nearby"] * MAX_NEARBY]
    offsets = list(accumulate([sizes.get(place, len(Word._fields)) for place in places], initial=0))

    def attribute(values: Any) -> int:
        values = values if isinstance(values, tuple) else (values,)
        return ABSENT if None in values else column.feature.attribute(*values)

    indexes = [offsets[place] + field for place, field in column.terms]
    return itemgetter(*indexes) if indexes else lambda _: (), Memo(attribute, _CACHED)
