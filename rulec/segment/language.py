"""The language model: trigrams over the words of the training text, and over kinds of word that it lacks.

    P(word | history) = P(kind | history) · P(word | kind)      for a word outside the training text
    P(word | kind)    = share · [listed] / (listed words of that kind) + (1 − share) · P(spelling | kind) / room

`room` is the spelling model's mass outside the training text, so that all words together have probability one.
"""

from __future__ import annotations

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain

import numpy as np

from rulec.errors import InputError
from rulec.segment import spelling
from rulec.segment.characters import pattern_of
from rulec.segment.ngrams import BASE, EDGE, START, Counts, Ints, Smoothing, Trigrams, trigrams_of
from rulec.segment.spelling import KINDS, SpellingModel

Lines = Sequence[Sequence[str]]

_KIND_TOKENS = {kind: token for token, kind in enumerate(KINDS, EDGE + 1)}
_FIRST_WORD = EDGE + 1 + len(KINDS)


class LanguageModel:
    def __init__(self, sections: Mapping[str, bytes]) -> None:
        self.tokens = {word: token for token, word in enumerate(sections["words"].decode().split(), _FIRST_WORD)}
        self.listed = frozenset(sections["listed"].decode().split())
        self.spelling = SpellingModel(json.loads(sections["spelling"]))
        self.step = Trigrams(sections).step
        self._kinds: dict[str, list[float]] = json.loads(sections["kinds"])

    def __contains__(self, word: object) -> bool:
        return word in self.tokens or word in self.listed

    def kind_token(self, word: str) -> int:
        return _KIND_TOKENS[self.spelling.kind(pattern_of(word))]

    def emit(self, word: str) -> tuple[int, float]:
        """The token that stands for a word in the trigrams, and log P(word | token)."""
        if token := self.tokens.get(word):
            return token, 0.0
        pattern = pattern_of(word)
        kind = self.spelling.kind(pattern)
        listed, scale = self._kinds[kind]
        spelled = self.spelling.log_probability(word, pattern) + scale
        return _KIND_TOKENS[kind], math.log(listed + math.exp(spelled)) if word in self.listed else spelled

    def log_probability(self, words: Iterable[str]) -> tuple[float, float]:
        """Of a sentence and its end, in two terms: that of the trigrams, and that of spelling unknown words."""
        history, context, spelled = START, 0.0, 0.0
        for token, emission in [*map(self.emit, words), (EDGE, 0.0)]:
            step, history = self.step(history, token)
            context, spelled = context + step, spelled + emission
        return context, spelled


class Estimator:
    """Counts a text that is given as folds. A word found in one fold alone shows where unknown words occur."""

    def __init__(self, folds: Sequence[Lines], listed: Set[str], *, full: bool, key_characters: bool) -> None:
        by_fold = [Counter(chain.from_iterable(fold)) for fold in folds]
        counts: Counter[str] = Counter()
        for fold in by_fold:
            counts.update(fold)
        if len(counts) + _FIRST_WORD > BASE:
            raise InputError(f"the text has over {BASE - _FIRST_WORD:,} different words", "Train on a part of it")
        self._words = sorted(counts)
        self._tokens = {word: token for token, word in enumerate(self._words, _FIRST_WORD)}
        self._listed = sorted(listed - counts.keys())
        self._data = spelling.fit(counts, full=full, key_characters=key_characters)
        self._spelling = SpellingModel(self._data)
        local = [word for fold in by_fold for word, count in fold.items() if count == counts[word]]
        self._kinds = self._weigh_kinds(local, listed)

        # The trigrams of such a word are counted twice: as they are, and with its kind in its place.
        tokens = self._encode(list(chain.from_iterable(folds)))
        stand_ins = np.arange(_FIRST_WORD + len(counts))
        stand_ins[[self._tokens[word] for word in local]] = [_KIND_TOKENS[self._kind(word)] for word in local]
        plain, masked = trigrams_of(tokens), trigrams_of(stand_ins[tokens])
        self._counts = Counts(np.concatenate([plain, masked[masked != plain]]), len(stand_ins), kneser_ney=full)

    def tune(self, held_out: Lines) -> list[Smoothing]:
        return self._counts.tune(trigrams_of(self._encode(held_out)))

    def sections(self, smoothings: list[Smoothing]) -> dict[str, bytes]:
        """What a `LanguageModel` is made from."""
        return self._counts.tables(smoothings) | {
            "words": "\n".join(self._words).encode(),
            "listed": "\n".join(self._listed).encode(),
            "spelling": json.dumps(self._data, ensure_ascii=False, sort_keys=True).encode(),
            "kinds": json.dumps(self._kinds).encode(),
        }

    def _kind(self, word: str) -> str:
        return self._spelling.kind(pattern_of(word))

    def _encode(self, lines: Lines) -> Ints:
        tokens = [EDGE, EDGE]
        for words in lines:
            tokens += [self._tokens.get(word) or _KIND_TOKENS[self._kind(word)] for word in words]
            tokens += (EDGE, EDGE)
        return np.array(tokens, np.int64)

    def _weigh_kinds(self, local: Sequence[str], listed: Set[str]) -> dict[str, tuple[float, float]]:
        """For each kind: the probability of one listed word, and the log of what multiplies a spelling's."""
        taken: dict[str, float] = defaultdict(float)
        for word in self._words:
            taken[self._kind(word)] += math.exp(self._spelling.log_probability(word, pattern_of(word)))
        sizes, trials = Counter(map(self._kind, self._listed)), Counter(map(self._kind, local))
        hits = Counter(self._kind(word) for word in local if word in listed)
        kinds = {}
        for kind in KINDS:
            share = (hits[kind] + 1) / (trials[kind] + 2) if sizes[kind] else 0.0
            kinds[kind] = share / max(sizes[kind], 1), math.log((1 - share) / (1 - taken[kind]))
        return kinds
