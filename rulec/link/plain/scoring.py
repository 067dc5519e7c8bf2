"""Scoring a span: each option's weights are summed, and compared with those of the others and with linking nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from itertools import compress, repeat
from operator import add
from typing import NamedTuple

from rulec.link.links import MERGE_SPAN, Pick
from rulec.link.plain.attributes import Attributes, span_facts
from rulec.link.plain.spans import Passage, Span
from rulec.link.records import Selection
from rulec.memo import Memo
from rulec.ranking.features import MAX_COLUMNS, SpanFacts
from rulec.ranking.keys import NO_READING, OTHER_READING, SAME_READING
from rulec.ranking.weights import Weights
from rulec.table import layout
from rulec.table.blocks import Option
from rulec.table.layout import BY_CONTEXT, FIXED, SCORE_UNIT

# The context is not asked if an option leads all others by this much without it, or for what lags so far behind.
DECISIVE_LEAD, HOPELESS_LAG = 5 * SCORE_UNIT, 6 * SCORE_UNIT
NEGLIGIBLE = 400  # a score this far below the best has no share

_HOSTS = layout.CONTENT | layout.NUMERAL | layout.NAME_PART | layout.STEM_WORD
_CACHED = 100_000
_ODDS = [math.exp(-lag / SCORE_UNIT) for lag in range(NEGLIGIBLE)]
_ZEROS = repeat(0)

Situation = tuple[bool, bool]
"""What the neighbours say of which options are eligible: a prefix lacks its host, or a numeral comes before."""


class KeyWeights(NamedTuple):
    """The weights of one key, and which of some columns it has any for."""

    get: Callable[[int, int], int]
    columns: bytes  # 1 or 0 for each, up to the last that it has


class Contender(NamedTuple):
    """An option that is eligible for a span."""

    option: Option
    place: int  # of the option in its choice
    keys: tuple[int, ...]  # the option's, and for a merge the one that says whether their readings agree
    score: int  # without context
    context: Sequence[KeyWeights]


class SensesAlone(NamedTuple):
    scores: list[int]  # without context
    rivals: list[tuple[int, list[KeyWeights]]]  # the place and the context's weights of each that has a chance


@dataclass(slots=True)
class Case:
    """All that follows from a span's own words, which is worked out once."""

    facts: SpanFacts
    attributes: list[int]
    contenders: list[Contender]
    best: int  # of their scores and that of linking nothing, which is 0
    is_open: bool  # the context could change which wins
    width: int  # so many columns of the context have weights
    share_out: Callable[[Sequence[int]], tuple[list[float], float]]
    shares: Sequence[float]  # without context
    linked: float
    senses: dict[int, SensesAlone] = field(default_factory=dict)  # by a contender's place
    picks: dict[Selection, tuple[Pick, ...]] = field(default_factory=dict)  # where no context was asked


@dataclass(slots=True)
class Judgement:
    passage: Passage
    span: Span
    case: Case
    shares: Sequence[float]  # of each contender
    linked: float  # the chance that the span is any of them
    context: list[int]  # those of its attributes that were asked for

    @property
    def winner(self) -> Option:
        return self.case.contenders[self.shares.index(max(self.shares))].option


class Scorer:
    def __init__(self, weights: Weights) -> None:
        self._weights, self._attributes = weights, Attributes(weights.features)
        self.columns = self._attributes.columns
        self._context_width = sum(column.is_context for column in self.columns)
        self.of_key = Memo(self._of_key, _CACHED).__getitem__
        self._cases: dict[object, Case] = {}

    def judge(self, passage: Passage, span: Span, selection: Selection) -> Judgement:
        case = self._case(passage, span, selection)
        judgement = Judgement(passage, span, case, case.shares, case.linked, [])
        # A span that is its whole piece is being looked up, and the weights for that can outweigh any lead.
        asks_all = span.stop - span.first == len(passage.words) - 2
        if case.is_open or asks_all:
            context, scores = self.context(judgement, selection, case.width), []
            for option, _, _, score, weights in case.contenders:
                if asks_all or case.best - score < HOPELESS_LAG or option.flags & BY_CONTEXT:
                    # A listed rule gains what the edges of its text give it, but loses nothing by them.
                    gain = weigh(weights, context)
                    score += gain if selection.in_context else max(0, gain)
                scores.append(score)
            judgement.shares, judgement.linked = case.share_out(scores)
        return judgement

    def context(self, judgement: Judgement, selection: Selection, count: int = MAX_COLUMNS) -> list[int]:
        """The attributes in at least the first `count` columns of the context."""
        if len(judgement.context) < min(count, self._context_width):
            passage, span, facts = judgement.passage, judgement.span, judgement.case.facts
            judgement.context = self._attributes.context(passage, span, facts, selection.in_context, count)
        return judgement.context

    def weights(self, keys: Iterable[int]) -> tuple[list[KeyWeights], list[KeyWeights]]:
        """For the own columns and for the context's, the weights of those keys that have any."""
        both = list(map(self.of_key, keys))
        return [own for own, _ in both if own.columns], [context for _, context in both if context.columns]

    def _of_key(self, key: int) -> tuple[KeyWeights, KeyWeights]:
        bits, weights = self._weights.of_key(key)
        own, context = (
            [bool(bits >> column.feature.bit & 1) for column in self.columns if column.is_context is is_context]
            for is_context in (False, True)
        )
        return KeyWeights(weights.get, bytes(own).rstrip(b"\0")), KeyWeights(weights.get, bytes(context).rstrip(b"\0"))

    def _case(self, passage: Passage, span: Span, selection: Selection) -> Case:
        situation = situation_of(passage, span, selection.in_context)
        key = span.kind, span.place, passage.numbers[span.first : span.stop], situation
        if (case := self._cases.get(key)) is None:
            if len(self._cases) >= _CACHED:
                self._cases.clear()
            case = self._cases[key] = self._new_case(passage, span, situation)
        return case

    def _new_case(self, passage: Passage, span: Span, situation: Situation) -> Case:
        facts = span_facts(passage, span)
        attributes, contenders = self._attributes.own(passage, span, facts), []
        for place, keys in eligible(passage, span, situation):
            option = span.choice.options[place]
            own, context = self.weights(() if option.flags & FIXED else keys)
            contenders.append(Contender(option, place, keys, option.score + weigh(own, attributes), context))
        ranked = [each for each in contenders if not each.option.flags & FIXED]
        best, second, *_ = sorted([0, -math.inf, *(each.score for each in ranked)], reverse=True)
        # If `best` is 0, linking nothing leads, and then every option must be hopeless.
        is_open = best - second < (DECISIVE_LEAD if best else HOPELESS_LAG)
        is_open |= any(each.option.flags & BY_CONTEXT for each in ranked)
        # At least one column is read, so that a judgement shows whether it asked its context.
        width = max([1, *(len(weights.columns) for each in ranked for weights in each.context)])
        share_out = _shares if len(ranked) == len(contenders) else partial(_with_fixed, contenders)
        shares = share_out([each.score for each in contenders])
        return Case(facts, attributes, contenders, int(best), is_open, width, share_out, *shares)


def weigh(weights: Iterable[KeyWeights], attributes: Sequence[int]) -> int:
    total = 0
    for get, columns in weights:
        total += sum(map(get, compress(attributes, columns), _ZEROS))
    return total


def odds_of(scores: Sequence[int]) -> list[float]:
    """Against the best of them."""
    best = max(scores)
    return [_ODDS[best - score] if best - score < NEGLIGIBLE else 0.0 for score in scores]


def _shares(scores: Sequence[int]) -> tuple[list[float], float]:
    """The softmax of the scores and of linking nothing, and the sum of the scores' shares."""
    nothing, *odds = odds_of([0, *scores])
    total = reduce(add, odds, nothing)  # `sum` rounds otherwise than C does
    return [each / total for each in odds], 1.0 - nothing / total


def _with_fixed(contenders: Sequence[Contender], scores: Sequence[int]) -> tuple[list[float], float]:
    """A fixed option has a share of its own, and its span is always linked."""
    pairs = [(each.option.flags & FIXED, score) for each, score in zip(contenders, scores, strict=True)]
    ranked = iter(_shares([score for is_fixed, score in pairs if not is_fixed])[0])
    return [score / 100 if is_fixed else next(ranked) for is_fixed, score in pairs], 1.0


def situation_of(passage: Passage, span: Span, in_context: bool) -> Situation:
    flags, first, stop = passage.flags, span.first, span.stop
    lacks_host = flags[first] & layout.NEEDS_HOST and stop < len(flags) - 1 and not flags[stop] & _HOSTS
    return bool(lacks_host and in_context), bool(flags[first - 1] & layout.NUMERAL)


def eligible(passage: Passage, span: Span, situation: Situation) -> Iterable[tuple[int, tuple[int, ...]]]:
    """The place and keys of each option that a span may be."""
    if span.kind == MERGE_SPAN:
        return _for_merge(passage, span)
    return _for_word(passage.flags[span.first], span, *situation)


def _for_word(flags: int, span: Span, lacks_host: bool, follows_numeral: bool) -> Iterable[tuple[int, tuple[int, ...]]]:
    for place, option in enumerate(span.choice.options):
        if lacks_host:
            is_eligible = bool(option.flags & FIXED)
        elif option.flags & layout.FOR_NUMBERS:
            is_eligible = follows_numeral
        else:
            is_eligible = bool(flags & layout.TE_STEM or not option.flags & layout.FOR_TE_STEM)
        if is_eligible:
            yield place, option.keys


def _for_merge(passage: Passage, span: Span) -> Iterable[tuple[int, tuple[int, ...]]]:
    flags, run = passage.flags, range(span.first, span.stop)
    joiners = [at for at in run if flags[at] & layout.JOINER]
    # A joiner between native words parts them, as in 男・女, unless the entry has one too.
    is_list = any(not (flags[at - 1] & layout.FOREIGN_END or flags[at + 1] & layout.FOREIGN_START) for at in joiners)
    has_ruby = any(flags[at] & layout.RUBY for at in run if at not in joiners)
    sounds = [passage.words[at].forms[0].sound for at in run if at not in joiners]
    last_sound = passage.words[span.stop - 1].forms[span.place].sound
    sound = sum(sounds[:-1]) + last_sound & layout.SOUND_BITS if all(sounds) else 0
    for place, option in enumerate(span.choice.options):
        agreement = NO_READING if not (sound and option.sound) else (OTHER_READING, SAME_READING)[sound == option.sound]
        if option.flags & FIXED:
            is_eligible = len(run) > 1
        else:
            is_eligible = (
                not (has_ruby and agreement == OTHER_READING)
                and not (is_list and not option.flags & layout.JOINED)
                and not (span.detail >= layout.INFLECTED and not option.flags & layout.CONJUGATES)
            )
        if is_eligible:
            yield place, (*option.keys, agreement)
