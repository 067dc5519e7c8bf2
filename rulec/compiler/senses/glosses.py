"""A definition as weighted terms, so that two definitions can be compared."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from math import sqrt

_FUNCTION_WORD = re.compile(
    "an?|the|to|of|be|is|or|and|in|on|at|for|with|by|as|from|that|one|oneself|someone|something|etc|esp|[egis]"
)
_ENDING = re.compile(
    r"(?<=...)(?:ations?|ing(?:s|ly)?|ions?|ments?|i?ness|ity|ily|ies|ied|ate|ed(?:ly)?|es|ly|al|(?<!s)s|e|y)$"
)
_NOTE = re.compile(r"\([^()]*\)")
_WORD = re.compile(r"[^\W_]+")
_NOTE_WEIGHT = 0.3
_DECAY = 0.5  # Earlier glosses are nearer to the heart of a sense.


def gloss_terms(definition: str) -> dict[str, float]:
    """The stems of "to ride; to get on (a bus)", and each whole gloss as one more term."""
    terms: dict[str, float] = defaultdict(float)
    definition = definition.lower()
    for place, gloss in enumerate(_NOTE.sub("", definition).split(";")):
        weight = 1 / (1 + _DECAY * place)
        stems = _stems(gloss)
        for stem in stems:
            terms[stem] += weight / len(stems)
        if whole := stems or _WORD.findall(gloss):  # "to be" has only function words.
            terms["=" + " ".join(whole)] += weight
    for note in _NOTE.findall(definition):
        for stem in _stems(note):
            terms.setdefault(stem, _NOTE_WEIGHT)
    return terms


def overlap(one: Mapping[str, float], other: Mapping[str, float]) -> float:
    """The Bhattacharyya coefficient: 0 with no term in common, and 1 for the same terms in the same proportions."""
    shared = sum(sqrt(weight * other[term]) for term, weight in one.items() if term in other)
    return shared / sqrt(sum(one.values()) * sum(other.values())) if shared else 0.0


def _stems(text: str) -> list[str]:
    return list(filter(None, map(_stem, _WORD.findall(text))))


@lru_cache(maxsize=1 << 16)
def _stem(word: str) -> str:
    return "" if _FUNCTION_WORD.fullmatch(word) else _ENDING.sub("", word)
