"""Naming the features of the context that decided a link, such as `after:が` or `near:汗`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import compress

from rulec.lexicon import Morpheme
from rulec.link.links import MERGE_SPAN, Link
from rulec.link.plain.attributes import nearby_places, setting_facts
from rulec.link.plain.scoring import Judgement, Scorer
from rulec.link.plain.spans import SpanFinder
from rulec.link.records import Selection
from rulec.link.vocabulary import Vocabulary
from rulec.ranking.features import PLACES
from rulec.table import layout
from rulec.table.words import Word

_NAMED = 4  # features for a choice
_LEAST = layout.SCORE_UNIT // 3  # a smaller margin decides nothing
_IN_CONTEXT = Selection()
_NEARBY = PLACES.index("nearby")


class _Shown:
    """A word in a feature's `shown`, with the fields of its `Morpheme`, and then those of its `Word`."""

    def __init__(self, word: Morpheme, described: Word) -> None:
        self._word, self._described = word, described

    def __format__(self, _: str) -> str:
        return self._word.base or "(edge)"

    def __getattr__(self, name: str) -> object:
        return getattr(self._word if name in Morpheme._fields else self._described, name)


class Explainer:
    """Whichever loop made a link, the plain one judges its span again, since only that keeps the attributes."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, weights = vocabulary, vocabulary.rulebook.weights
        self._spans, self._scorer = SpanFinder(vocabulary), Scorer(weights)
        self._own_width = sum(not column.is_context for column in self._scorer.columns)
        self._passage = self._spans.passage(())
        self._numbers: Sequence[int] = ()

    def features(self, numbers: Sequence[int], link: Link) -> list[str]:
        """Those that most favour the first entry over its strongest rival, then its meaning over the next best.

        `numbers` are those of the link's piece.
        """
        pick = link.picks[0]
        if pick.flags & layout.FIXED:
            return []
        judgement = self._judged(numbers, link)
        attributes = judgement.case.attributes + self._scorer.context(judgement, _IN_CONTEXT)

        def favouring(keys: Sequence[int], rivals: Iterable[tuple[int, Sequence[int]]]) -> list[str]:
            weighed = [(score, self._by_column(own, attributes)) for score, own in rivals]
            _, rival = max(weighed, key=lambda each: each[0] + sum(each[1]))
            margins: dict[str, int] = {}
            for name, ours, theirs in zip(names, self._by_column(keys, attributes), rival, strict=True):
                margins[name] = margins.get(name, 0) + ours - theirs
            return sorted((name for name in margins if margins[name] >= _LEAST), key=lambda n: -margins[n])[:_NAMED]

        names, contenders = self._names(judgement), judgement.case.contenders
        chosen = next(each for each in contenders if each.place == pick.option)
        others = [(each.option.score, each.keys) for each in contenders if each is not chosen]
        features = favouring(chosen.keys, [(0, ()), *others])  # The first rival is linking nothing.
        if pick.flags & layout.OWN_SENSES:
            meanings, place = chosen.option.sense_keys, pick.meaning
        else:
            meanings = [(output.key, output.class_key) for output in chosen.option.outputs]
            place = [(out.listing, out.meaning) for out in chosen.option.outputs].index((pick.listing, pick.meaning))
        if len(meanings) > 1:
            others = [(0, keys) for at, keys in enumerate(meanings) if at != place]
            features += [f"sense-{name}" for name in favouring(meanings[place], others)]
        return features

    def _judged(self, numbers: Sequence[int], link: Link) -> Judgement:
        if numbers is not self._numbers:
            self._numbers, self._passage = numbers, self._spans.passage(numbers)
        spans = (self._spans.merges if link.kind == MERGE_SPAN else self._spans.parts)(self._passage, link.first)
        span = next(each for each in spans if (each.stop, each.place) == (link.first + len(link.words), link.place))
        return self._scorer.judge(self._passage, span, _IN_CONTEXT)

    def _by_column(self, keys: Iterable[int], attributes: Sequence[int]) -> list[int]:
        """What some keys weigh for each attribute."""
        sums = [0] * len(attributes)
        for own, context in map(self._scorer.of_key, keys):
            for weights, first in (own, 0), (context, self._own_width):
                for at in compress(range(first, len(attributes)), weights.columns):
                    sums[at] += weights.get(attributes[at], 0)
        return sums

    def _names(self, judgement: Judgement) -> list[str]:
        def word(at: int) -> _Shown:
            number = self._numbers[min(max(at, 0), len(self._numbers) - 1)]
            return _Shown(self._vocabulary.morpheme(number), self._spans.word(number))

        first, stop = judgement.span.first, judgement.span.stop
        words: dict[str, object] = {
            "span": judgement.case.facts,
            "setting": setting_facts(judgement.passage, judgement.span),
            "first": word(first),
            "last": word(stop - 1),
            "before": word(first - 1),
            "after": word(stop),
            "second_before": word(first - 2),
            "second_after": word(stop + 1),
        }
        nearby = dict(enumerate(nearby_places(judgement.passage, first, stop), _NEARBY))
        names = []
        for feature, terms, _ in self._scorer.columns:
            if (place := max(terms, default=(0, 0))[0]) in nearby:
                words["nearby"] = word(nearby[place])
            names.append(feature.shown.format_map(words) if place < _NEARBY or place in nearby else "")
        return names
