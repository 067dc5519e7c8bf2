"""The unknown-word model: P(spelling | kind) = P(pattern | kind) · P(characters | pattern).

The published model has one kind of unknown word, and draws each character from its class, with key characters.
The full model has a kind for each first and last class (DD numbers, Aa names, KH verbs), which the trigrams predict
like words, and mixes that with a model in which a character depends on the one before.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from rulec.memo import Memo
from rulec.segment import keys
from rulec.segment.characters import CLASS_OF, CLASSES, pattern_of

KINDS = [first + last for first in CLASSES for last in CLASSES]

_COMMON_WORDS = 6000
_KEY_THRESHOLD = 5e-5
_DISCOUNT = 0.8
_LONGEST_KEYED = 32  # a longer pattern would underflow, and is too rare to divide


def fit(counts: Mapping[str, int], *, full: bool, key_characters: bool) -> dict[str, Any]:
    """The parameters of a `SpellingModel`, from the words of a text. Its rare words stand in for unknown ones."""
    ranked = sorted(counts, key=lambda word: (-counts[word], word))
    rare = ranked[min(_COMMON_WORDS, len(ranked) // 3) :]
    groups: dict[str, list[str]] = defaultdict(list)
    characters: dict[str, Counter[str]] = defaultdict(Counter)
    for word in rare:
        pattern = pattern_of(word)
        groups[pattern].append(word)
        for gram in _grams(word, pattern):
            for context in _contexts(gram)[: 3 if full else 1]:
                characters[context][gram[1]] += 1
    patterns = {pattern: float(len(words)) for pattern, words in groups.items()}
    if not full:
        # Keep only the share of a pattern's mass that comes from rare words: H is nearly always a known particle.
        mass: Counter[str] = Counter()
        for word, count in counts.items():
            mass[pattern_of(word)] += count
        patterns = {p: size * sum(counts[word] for word in groups[p]) / mass[p] for p, size in patterns.items()}
    data = {"full": full, "patterns": patterns, "characters": characters, "keys": {}, "bigrams": 0.7 * full}
    if key_characters:
        plain, threshold = SpellingModel(data).in_class.__getitem__, _KEY_THRESHOLD * len(rare) ** 2
        trees = {p: keys.grow(words, threshold, plain) for p, words in groups.items() if len(p) <= _LONGEST_KEYED}
        data["keys"] = {pattern: tree for pattern, tree in trees.items() if len(tree) > 1}
    return data


def _grams(word: str, pattern: str) -> Iterator[str]:
    """Each character, between the one before it and the class after it. A space is the word's edge."""
    return map("".join, zip(" " + word, word, pattern[1:] + " "))  # noqa: B905


def _contexts(gram: str) -> tuple[str, str, str]:
    """What a character is predicted from, the broadest first: its class, the classes around, the character before."""
    before, own = pattern_of(gram[0]) if gram[0] != " " else " ", pattern_of(gram[1])
    return own, before + own + gram[2], gram[0] + own


class SpellingModel:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self._full: bool = data["full"]
        self.patterns: Mapping[str, float] = data["patterns"]
        self._keys: Mapping[str, keys.Tree] = data["keys"]
        self._bigrams: float = data["bigrams"]
        self._characters = {context: (seen, sum(seen.values())) for context, seen in data["characters"].items()}
        self._sizes = {name: CLASS_OF.count(name.encode()) for name in CLASSES}
        self._totals: dict[str, float] = defaultdict(float)
        for pattern, weight in self.patterns.items():
            self._totals[self.kind(pattern)] += weight
        self.in_class = Memo(self._in_class, 1 << 16)
        self._log_in_class: Memo[str, float] = Memo(lambda char: math.log(self.in_class[char]), 1 << 16)
        self._in_context = Memo(self._after, 1 << 18)
        self._of_pattern = Memo(self._log_pattern, 1 << 14)

    def kind(self, pattern: str) -> str:
        return pattern[0] + pattern[-1] if self._full else KINDS[0]

    def log_probability(self, word: str, pattern: str) -> float:
        """Over all the strings of one kind, the probabilities sum to one."""
        keyed = sum(map(self._log_in_class.__getitem__, word))
        if tree := self._keys.get(pattern):
            keyed += math.log(keys.factor(tree, word))
        if not self._bigrams:
            return self._of_pattern[pattern] + keyed
        chained = sum(map(self._in_context.__getitem__, _grams(word, pattern)))
        top = max(keyed, chained)
        mixed = (1 - self._bigrams) * math.exp(keyed - top) + self._bigrams * math.exp(chained - top)
        return self._of_pattern[pattern] + top + math.log(mixed)

    def _log_pattern(self, pattern: str) -> float:
        """Seen patterns share their mass with one more word, of any pattern, so that no string is impossible."""
        # That word stops with even odds after its first character, then at one in five, and tends to keep its class.
        if self._full:
            chain = pattern[:-1]  # the kind gives the first class and the last
            prior = math.log(0.5) if pattern[0] == pattern[-1] else 0.0
        else:
            chain, prior = pattern, math.log(0.5 / len(CLASSES))
        if len(pattern) > 1:
            prior += math.log(0.2) + (len(pattern) - 2) * math.log(0.8)
            prior += sum(math.log(0.6 if a == b else 0.4 / (len(CLASSES) - 1)) for a, b in pairwise(chain))
        seen = self.patterns.get(pattern)
        return (math.log(seen + math.exp(prior)) if seen else prior) - math.log1p(self._totals[self.kind(pattern)])

    def _in_class(self, char: str) -> float:
        own = pattern_of(char)
        return self._smoothed(char, [own], 1 / self._sizes[own])

    def _after(self, gram: str) -> float:
        return math.log(self._smoothed(gram[1], _contexts(gram)[1:], self.in_class[gram[1]]))

    def _smoothed(self, char: str, contexts: Sequence[str], probability: float) -> float:
        for context in contexts:
            if context in self._characters:
                seen, total = self._characters[context]
                probability = (max(seen.get(char, 0) - _DISCOUNT, 0) + _DISCOUNT * len(seen) * probability) / total
        return probability
