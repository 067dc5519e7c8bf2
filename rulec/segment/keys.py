"""Key characters, which divide a pattern: KH into K + る, K + い, … and K + any other hiragana."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

Tree = list[Any]
"""[[position, key, tree], …, factor]. A word goes down the first branch whose key it has, else takes the factor."""

_FEWEST = 3  # words on each side of a division; with fewer, the threshold alone would divide tiny corpora to bits


def grow(words: Sequence[str], threshold: float, probability: Callable[[str], float]) -> Tree:
    """Divide the words of one pattern while (words with the key) × (words without) passes `threshold`.

    A part's factor is its share of the words over its share of the mass under `probability`, which is
    P(character | class). Multiplying by it fixes the keys and renormalises the classes that exclude them.
    """

    def divide(part: Sequence[str], masses: Mapping[int, float]) -> Tree:
        tree: Tree = []
        masses = dict(masses)
        counts = Counter(key for word in part for key in enumerate(word))
        while True:
            size = len(part)
            (at, char), count = max(counts.items(), key=lambda item: item[1] * (size - item[1]))
            if count * (size - count) <= threshold or min(count, size - count) < _FEWEST:
                return [*tree, size / len(words) / math.prod(masses.values())]
            keyed = [word for word in part if word[at] == char]
            tree.append([at, char, divide(keyed, masses | {at: probability(char)})])
            masses[at] = masses.get(at, 1.0) - probability(char)
            counts.subtract(key for word in keyed for key in enumerate(word))
            part = [word for word in part if word[at] != char]

    return divide(words, {})


def factor(tree: Tree, word: str) -> float:
    for at, char, branch in tree[:-1]:
        if word[at] == char:
            return factor(branch, word)
    return float(tree[-1])


def leaves(tree: Tree) -> int:
    return 1 + sum(leaves(branch) for _, _, branch in tree[:-1])
