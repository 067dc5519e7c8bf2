"""Turning an analyzer's cuts into training text, by the odds that people cut where it does and where it does not."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from rulec.analyzers import Tokenizer, open_analyzer
from rulec.files.text import StrPath
from rulec.method import is_full
from rulec.progress import SILENT, Progress
from rulec.segment.characters import pattern_of
from rulec.segment.corpus import Paths, read_segmented

_Contexts = tuple[tuple[object, ...], ...]  # from the broadest to the narrowest
_BROADER = 1.0  # how many observations a broader context's estimate is worth
_BY_POS = 2  # the contexts of the published method


def bootstrap(
    sample: Paths,
    lines: Iterable[str],
    *,
    analyzer: StrPath = "ipadic",
    method: str = "full",
    encoding: str | None = None,
    progress: Progress = SILENT,
) -> Iterator[list[str]]:
    """Yield the words of each raw line, cut as in the segmented files `sample`.

    The published method goes by POS alone and draws each cut at random, here with a fixed seed.
    The full method also looks at the words themselves, and takes the likelier choice.
    """
    full = is_full(method)
    depth = None if full else _BY_POS
    tokenizer = open_analyzer(analyzer).tokenizer()
    seen: Counter[object] = Counter()
    cut: Counter[object] = Counter()
    for words in progress.track(read_segmented(sample, encoding, progress), "Comparing cuts"):
        wanted = set(accumulate(map(len, words)))
        for at, _, contexts in _places("".join(words), tokenizer):
            seen.update(contexts[:depth])
            cut.update(contexts[:depth] if at in wanted else ())

    chance = random.Random(0)
    for line in lines:
        cuts = [0]
        for at, between, contexts in _places(line, tokenizer):
            probability = float(between)
            for context in contexts[:depth]:
                if count := seen.get(context):
                    probability = (cut.get(context, 0) + _BROADER * probability) / (count + _BROADER)
            if probability > (0.5 if full else chance.random()):
                cuts.append(at)
        yield [word for start, end in pairwise([*cuts, len(line)]) for word in line[start:end].split()]


def _places(line: str, tokenizer: Tokenizer) -> Iterator[tuple[int, bool, _Contexts]]:
    """Each place inside or between tokens, in order: its position, whether the analyzer cuts there, its contexts."""
    left, previous = None, 0
    for start, end, word in tokenizer.tokenize(line):
        if start > previous:  # skipped text stands apart
            yield from ((previous, True, ()), (start, True, ()))
        elif left:
            tags = (left.tag, word.tag)
            after = ((*tags, "", word.surface), (*tags, left.surface, word.surface))  # 遊ん|だ
            yield start, True, ((left.pos, word.pos, "|"), tags, (*tags, left.surface, ""), *after)
        pattern = pattern_of(word.surface)
        for at in range(1, end - start):
            around = (word.tag, pattern[at - 1 : at + 1], "inside")
            rest = (word.tag, word.surface[at:], "end")  # 大阪|大学
            yield start + at, False, ((word.pos,), around, (word.tag, pattern, at), rest, (word.surface, at))
        left, previous = word, end
    if previous < len(line):
        yield previous, True, ()
