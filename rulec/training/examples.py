"""From labelled sentences to the ranker's examples."""

from __future__ import annotations

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property, partial
from operator import mul
from random import Random
from typing import NamedTuple

from rulec.files.gold import GoldLine, GoldWord
from rulec.link.engine import Engine
from rulec.link.links import NAME_SPAN
from rulec.parallel import batched
from rulec.progress import SILENT, Progress
from rulec.ranking.features import ABSENT, FEATURES, columns_of
from rulec.ranking.keys import KIND_BITS, LEXICAL
from rulec.ranking.options import reason_keys
from rulec.ranking.weights import Weights
from rulec.table import layout
from rulec.table.blocks import Option
from rulec.training.fitting import Alternative, Examples
from rulec.training.furigana import ReadSentence
from rulec.training.labels import Label, LabelledSet, SeenOption, SeenSpan, Sentence, labelled_characters
from rulec.training.spans import SpanViewer

CUE_BIAS = FEATURES["bias"].attribute(1)
_OWN_COLUMNS = sum(not column.is_context for column in columns_of(FEATURES.values()))
_BATCH = 50_000  # characters
_ENOUGH_IF_UNCONTESTED, _HEAVIEST = 20, 8
_NAME_WEIGHT = 2  # A wrong link costs more than a missing one, and few of the sentences have names.
_OTHER_FORMS = frozenset(
    {
        "potential",
        "short-causative",
        "twin-verb",
        "twin-adjective",
        "suru-noun",
        "adverb-form",
        "adjective-form",
        "imperative",
        "loanword",
        "curated",
    }
)
_NO_FALLBACKS = frozenset({"other-reading", "same-te-form", "honorific-stem", "clashing-pos"})


class _Pool:
    """A uniform sample of the examples of one choice with one answer. A few words make up most of any text."""

    def __init__(self) -> None:
        self.seen = 0
        self.is_of_name = False
        self.kept: list[tuple[Sequence[int], tuple[Alternative, ...]]] = []


class Collected(NamedTuple):
    examples: Examples
    sense_counts: Counter[int]  # by key
    unfitted: list[tuple[GoldLine, GoldWord]]


class Collector:
    """With `learns_reasons`, the weights of reasons are learned too. Otherwise those in the table's blocks stand."""

    def __init__(self, engine: Engine, source: LabelledSet, *, learns_reasons: bool) -> None:
        self._engine, self._source, self._learns_reasons, self._random = engine, source, learns_reasons, Random(0)
        self._pools: dict[Hashable, dict[tuple[tuple[bool, ...], bool | None], _Pool]] = defaultdict(dict)
        self._alternatives: dict[Hashable, tuple[Alternative, ...]] = {}
        self._sense_counts: Counter[int] = Counter()

    def collect(self, progress: Progress = SILENT) -> Collected:
        gold, viewer, unfitted = self._source.lines, SpanViewer(), []
        for lines in batched(progress.track(gold, "Reading labels", len(gold)), lambda line: len(line.text), _BATCH):
            seen = partial(viewer.seen, labelled_characters(lines, self._source))
            spans = self._engine.rendered([line.text for line in lines], seen, list.__add__)
            for line, own in zip(lines, spans, strict=True):
                own = [span for span in own if span.is_known or not self._source.is_of_known_names]
                sentence = Sentence(line, own, self._source)
                unfitted += [(line, word) for word in sentence.unfitted()]
                for span, label in sentence.labels():
                    (self._add_cue if self._source.is_cues else self._add_choice)(span, label)
                    if label.word:
                        self._add_meaning(span, span.options[label.right.index(True)], label.word)
                if line.furigana:
                    read = ReadSentence(line, self._engine.table.index.furigana)
                    labels = list(read.labels(own))
                    unfitted += [(line, word) for word in read.unfitted(own, labels)]
                    for span, label in labels:
                        self._add_choice(span, label)
        return Collected(self._examples(), self._sense_counts, unfitted)

    def _examples(self) -> Examples:
        examples = Examples()
        for pools in self._pools.values():
            for (_, nothing), pool in pools.items():
                kept, weight = pool.kept, min(pool.seen / len(pool.kept), _HEAVIEST)
                if len(pools) == 1 and nothing is not None:
                    kept, weight = self._random.sample(kept, min(len(kept), _ENOUGH_IF_UNCONTESTED)), 1
                if pool.is_of_name:
                    weight *= _NAME_WEIGHT
                for attributes, options in kept:
                    examples.add(
                        _as_cue(attributes) if self._source.is_cues else attributes,
                        options,
                        nothing,
                        weight * self._source.weight,
                    )
        return examples

    def _add(self, choice: Hashable, span: SeenSpan, options: tuple[Alternative, ...], nothing: bool | None) -> _Pool:
        answer = tuple([option.right for option in options]), nothing
        pool = self._pools[choice].get(answer) or self._pools[choice].setdefault(answer, _Pool())
        pool.seen += 1
        if len(pool.kept) < self._source.enough:
            pool.kept.append((span.attributes(), options))
        elif (place := self._random.randrange(pool.seen)) < self._source.enough:
            pool.kept[place] = span.attributes(), options
        return pool

    def _add_choice(self, span: SeenSpan, label: Label) -> None:
        if label.nothing is not False and all(label.right):
            return
        words = tuple([word.base for word in span.words])
        choice = words, span.words[-1].pos, tuple([each.option.keys for each in span.options])
        same = choice, label.right, tuple([(each.keys, each.ground) for each in span.options])
        if (options := self._alternatives.get(same)) is None:
            # お + a stem is nearly always wrong in these sentences, so it is left to the priors.
            options = self._alternatives[same] = tuple(
                self._alternative(proposed, right)
                for proposed, right in zip(span.options, label.right, strict=True)
                if not proposed.option.flags & layout.AFTER_PREFIX
            )
        if options and (label.nothing or any(each.right for each in options)):
            self._add(choice, span, options, label.nothing).is_of_name = span.kind == NAME_SPAN and label.right[0]

    def _add_cue(self, span: SeenSpan, label: Label) -> None:
        """A cue says which word and reading are meant, but not whether it is a word at all."""
        if label.word and not all(label.right):
            keys = tuple([tuple([key for key in each.keys if key & KIND_BITS in LEXICAL]) for each in span.options])
            self._add(keys, span, tuple(map(Alternative, keys, label.right)), None)

    def _alternative(self, proposed: SeenOption, right: bool) -> Alternative:
        keys = list(proposed.keys)
        if self._learns_reasons and proposed.ground:
            return Alternative(
                array("i", keys + reason_keys(proposed.ground)), right, 0, _is_fallback(proposed.reasons)
            )
        return Alternative(keys, right, proposed.option.score / layout.SCORE_UNIT)

    def _add_meaning(self, span: SeenSpan, proposed: SeenOption, word: GoldWord) -> None:
        option, index = proposed.option, self._engine.table.index
        if option.flags & layout.OWN_SENSES:
            self._add_senses(span, option, word.senses_of(proposed.ids[0]))
            return
        right = []
        for output, entry_id in zip(option.outputs, proposed.ids, strict=True):
            classes, senses = index.listing(output.listing).classes, word.senses_of(entry_id)
            fits = not word.classes or bool(classes and word.has_class(index.classes[classes[output.meaning]].id))
            right.append(entry_id in word.ids and fits and (not senses or output.meaning + 1 in senses))
        if any(right) and not all(right):
            keys = [(output.key, output.class_key) for output in option.outputs]
            self._add(tuple(keys), span, tuple(map(Alternative, keys, right, self._votes(span, option))), None)

    def _votes(self, span: SeenSpan, option: Option) -> list[float]:
        """The log of what the pivot's senses, as the table weighs them here, give each output."""
        attributes, get = span.attributes(), self._weights.get
        scores = [sum([get(key, each) for key in keys for each in attributes]) for keys in option.sense_keys] or [0]
        odds = [math.exp(score / layout.SCORE_UNIT) * (not option.barred >> at & 1) for at, score in enumerate(scores)]
        votes = [1e-3 + sum(map(mul, odds, output.affinities)) / (sum(odds) or 1) for output in option.outputs]
        return [math.log(vote / max(votes)) for vote in votes]

    @cached_property
    def _weights(self) -> Weights:
        return Weights(self._engine.table.file)

    def _add_senses(self, span: SeenSpan, option: Option, right: tuple[int, ...]) -> None:
        if (senses := self._alternatives.get(same := (option.senses, option.barred, right))) is None:
            senses = self._alternatives[same] = tuple(
                Alternative(keys[:1] if self._source.is_cues else keys, place + 1 in right)
                for place, keys in enumerate(option.sense_keys)
                if not option.barred >> place & 1
            )
        if 0 < sum([each.right for each in senses]) < len(senses):
            self._add(option.senses, span, senses, None)
            self._sense_counts[next(each.keys[0] for each in senses if each.right)] += not self._source.is_cues


def _as_cue(attributes: Sequence[int]) -> Sequence[int]:
    """Only the context is learned. How often the phrases have each meaning goes into a bias that is thrown away."""
    return [CUE_BIAS, *[ABSENT] * (_OWN_COLUMNS - 1), *attributes[_OWN_COLUMNS:]]


def _is_fallback(reasons: frozenset[str]) -> bool:
    """Whether an option is the same word in another form, or under another part of speech."""
    is_spelled_so = not reasons.isdisjoint(("same-kanji", "curated")) or {"same-spelling", "common-entry"} <= reasons
    if "same-kanji" in reasons and reasons.isdisjoint(_NO_FALLBACKS):
        return True
    return (is_spelled_so or not reasons.isdisjoint(("twin-adjective", "loanword"))) and not reasons.isdisjoint(
        _OTHER_FORMS
    )
