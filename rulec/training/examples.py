"""From labelled sentences to the ranker's examples."""

from __future__ import annotations

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import cached_property, lru_cache, partial
from operator import mul
from random import Random
from typing import NamedTuple

from rulec.files.gold import GoldLine, GoldWord
from rulec.lexicon import INFLECTING, Pos, Trait
from rulec.link.engine import Engine
from rulec.link.links import NAME_SPAN, WORD_SPAN
from rulec.parallel import batched
from rulec.progress import SILENT, Progress
from rulec.ranking.keys import KIND_BITS, Key
from rulec.ranking.options import reason_keys
from rulec.ranking.weights import Weights
from rulec.table import layout
from rulec.table.blocks import Option
from rulec.training.fitting import Alternative, Examples
from rulec.training.labels import Label, SeenOption, SeenSpan, Sentence, Source, labelled_characters
from rulec.training.spans import SpanViewer

_BATCH = 50_000  # characters
_SELDOM = 2  # times fewer than it is left unmarked
_ENOUGH_IF_UNCONTESTED, _HEAVIEST = 20, 8
_PERSON_WEIGHT = 2  # A wrong link costs more than a missing one, and few of the sentences have names.
_ENOUGH_BY_POS = 30  # examples of a sense that only the word's POS points to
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
        self.is_by_pos = self.is_of_person = False
        self.kept: list[tuple[Sequence[int], tuple[Alternative, ...]]] = []


class Collected(NamedTuple):
    examples: Examples
    sense_counts: Counter[int]  # by key
    unfitted: list[tuple[GoldLine, GoldWord]]


class Collector:
    """With `learns_reasons`, the weights of reasons are learned too. Otherwise those in the table's blocks stand."""

    def __init__(self, engine: Engine, source: Source, *, learns_reasons: bool) -> None:
        self._engine, self._source, self._learns_reasons, self._random = engine, source, learns_reasons, Random(0)
        self._pools: dict[Hashable, dict[tuple[tuple[bool, ...], bool | None], _Pool]] = defaultdict(dict)
        self._alternatives: dict[Hashable, tuple[Alternative, ...]] = {}
        self._sense_counts: Counter[int] = Counter()
        # An entry that is seldom marked with its first sense is marked to say that it has another. Without this, 見る
        # would nearly always mean "to try".
        marks = Counter((word.ids, min(word.sense, 2)) for line in source.lines for word in line.words)
        self._first_unless_marked = {
            ids for ids, sense in marks if sense == 2 and _SELDOM * marks[ids, 1] < marks[ids, 0]
        }

    def collect(self, progress: Progress = SILENT) -> Collected:
        gold, viewer, unfitted = self._source.lines, SpanViewer(), []
        for lines in batched(progress.track(gold, "Reading labels", len(gold)), lambda line: len(line.text), _BATCH):
            seen = partial(viewer.seen, labelled_characters(lines, self._source))
            spans = self._engine.rendered([line.text for line in lines], seen, list.__add__)
            for line, own in zip(lines, spans, strict=True):
                sentence = Sentence(line, own, self._source)
                unfitted += [(line, word) for word in sentence.unfitted()]
                for span, label in sentence.labels():
                    self._add_choice(span, label)
                    if label.word:
                        self._add_meaning(span, span.options[label.right.index(True)], label.word)
                for span in sentence.auxiliaries():
                    self._add_auxiliary(span)
        return Collected(self._examples(), self._sense_counts, unfitted)

    def _examples(self) -> Examples:
        examples = Examples()
        for pools in self._pools.values():
            for (_, nothing), pool in pools.items():
                kept, weight = pool.kept, min(pool.seen / len(pool.kept), _HEAVIEST)
                if len(pools) == 1 and nothing is not None:
                    kept, weight = self._random.sample(kept, min(len(kept), _ENOUGH_IF_UNCONTESTED)), 1
                if pool.is_by_pos:
                    kept, weight = self._random.sample(kept, min(len(kept), _ENOUGH_BY_POS)), 1
                if pool.is_of_person:
                    weight *= _PERSON_WEIGHT
                for attributes, options in kept:
                    examples.add(attributes, options, nothing, weight * self._source.weight)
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
        if label.nothing and all(label.right):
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
            self._add(choice, span, options, label.nothing).is_of_person = span.kind == NAME_SPAN and label.right[0]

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
            fitting = _senses_of_pos(self._engine, option.outputs[0].listing, _pos_of(span)) if option.senses else ()
            is_first = word.ids in self._first_unless_marked and (fitting[:1] != (False,) or not any(fitting))
            if senses := word.senses_of(proposed.ids[0]) or (1,) * is_first:
                self._add_senses(span, option, [place + 1 in senses for place in range(len(fitting))])
            else:
                self._add_senses(span, option, fitting, by_pos=True)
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

    def _add_auxiliary(self, span: SeenSpan) -> None:
        for proposed in span.options:
            if proposed.option.flags & layout.OWN_SENSES and "common-entry" in proposed.reasons:
                senses = _senses_of_pos(self._engine, proposed.option.outputs[0].listing, (Pos.AUXILIARY,))
                if any(senses):
                    self._add_senses(span, proposed.option, senses)
                    right = tuple([each is proposed for each in span.options])
                    self._add_choice(span, Label(right, False))
                    return

    def _add_senses(self, span: SeenSpan, option: Option, right: Sequence[bool], *, by_pos: bool = False) -> None:
        if (senses := self._alternatives.get(same := (option.senses, option.barred, tuple(right)))) is None:
            senses = self._alternatives[same] = tuple(
                Alternative((*keys, keys[0] & ~KIND_BITS | Key.HABIT) if self._source.has_habits else keys, is_right)
                for place, (keys, is_right) in enumerate(zip(option.sense_keys, right, strict=False))
                if not option.barred >> place & 1
            )
        if 0 < sum([each.right for each in senses]) < len(senses):
            self._add((option.senses, by_pos), span, senses, None).is_by_pos = by_pos
            self._sense_counts[next(each.keys[0] for each in senses if each.right)] += 1


def _is_fallback(reasons: frozenset[str]) -> bool:
    """Whether an option is the same word in another form, or under another part of speech."""
    is_spelled_so = not reasons.isdisjoint(("same-kanji", "curated")) or {"same-spelling", "common-entry"} <= reasons
    if "same-kanji" in reasons and reasons.isdisjoint(_NO_FALLBACKS):
        return True
    return (is_spelled_so or not reasons.isdisjoint(("twin-adjective", "loanword"))) and not reasons.isdisjoint(
        _OTHER_FORMS
    )


def _pos_of(span: SeenSpan) -> tuple[Pos, ...]:
    """The parts of speech of the senses that a word may have here. The analyzer's tag says nothing of a merge."""
    word = span.words[0]
    if span.kind != WORD_SPAN:
        return ()
    if word.base == "する" and Trait.SURU in span.before.traits:
        return (Pos.SUFFIX,)
    leans_on_verb = span.before.surface in ("て", "で") or span.before.pos in INFLECTING
    if word.pos in INFLECTING and Trait.BOUND in word.traits and leans_on_verb:
        return Pos.AUXILIARY, Pos.SUFFIX
    return (Pos.NOUN, Pos.ADVERB) if Trait.ADVERBIAL in word.traits and word.pos is Pos.NOUN else (word.pos,)


@lru_cache(maxsize=50_000)
def _senses_of_pos(engine: Engine, listing: int, pos: tuple[Pos, ...]) -> tuple[bool, ...]:
    index = engine.table.index
    return tuple([not set(pos).isdisjoint(sense.pos) for sense in index.senses(index.listing(listing))])
