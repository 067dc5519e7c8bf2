"""Finding the words of a raw text that a table lacks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import tee
from typing import NamedTuple

from rulec.analyzers import Tokenizer
from rulec.japanese.kana import all_kana, is_hiragana, to_hiragana
from rulec.lexicon import GRAMMAR, Morpheme, Pos, Token
from rulec.link.linker import Linker, engine_of
from rulec.progress import SILENT, Progress
from rulec.segment.characters import fold, pattern_of
from rulec.segment.given import describe
from rulec.segment.model import SegmentedWord, Segmenter

# Two to thirty letters, perhaps with digits after the first (AKB48), and more than a number (三十) or a sound (ああ).
_CANDIDATE = re.compile(r"(?![ND]+$|HH$)[^SD][^S]{1,29}")
_CONTEXT = 8  # words on each side of an example
_CHECKS = 3  # how many occurrences the linker is asked about


class WordInContext(NamedTuple):
    before: str
    word: str
    after: str


Example = WordInContext  # its public name


class NewWord(NamedTuple):
    word: str  # its base form
    reading: str  # a guess, or empty
    pos: str  # a guess
    count: int  # type: ignore[assignment]
    score: float
    examples: list[WordInContext]


@dataclass(slots=True)
class _WordContexts:
    count: int = 0
    before: set[str] = field(default_factory=set)
    after: set[str] = field(default_factory=set)
    contexts: list[tuple[str, list[tuple[int, int]], int]] = field(default_factory=list)  # text, words, which one


def discover(
    segmenter: Segmenter,
    linker: Linker,
    lines: Iterable[str],
    *,
    min_count: int = 2,
    examples: int = 3,
    progress: Progress = SILENT,
) -> list[NewWord]:
    """The words that the segmenter finds in `lines` and the linker has no entry for, best first.

    The score is the geometric mean of how many different words come before and after. A real word keeps varied
    company, while a fragment, or a phrase that is copied from page to page, does not.
    """
    tokenizer = engine_of(linker).analyzer.tokenizer()
    uses = _gather(segmenter, progress.track(lines, "Cutting"), max(examples, _CHECKS))
    groups: dict[str, list[tuple[Morpheme, _WordContexts]]] = {}
    for surface, use in progress.track(uses.items(), "Looking words up", len(uses)):
        # Inflected forms are counted together, so each may be rare.
        if (use.count >= min_count or is_hiragana(surface[-1])) and (word := _lacking(use, linker, tokenizer)):
            groups.setdefault(fold(word.base), []).append((word, use))
    found = (_summary(group, examples) for group in groups.values())
    return sorted((new for new in found if new.count >= min_count), key=lambda new: (-new.score, -new.count, new.word))


def _gather(segmenter: Segmenter, lines: Iterable[str], examples: int) -> dict[str, _WordContexts]:
    uses: dict[str, _WordContexts] = {}
    ahead, behind = tee(lines)
    for words, line in zip(segmenter.segment_lines(ahead), behind, strict=True):
        for at, before, surface, after in _with_neighbours(words):
            if len(surface) < 2 or not _CANDIDATE.fullmatch(pattern_of(folded := fold(surface))):
                continue
            use = uses.get(folded) or uses.setdefault(folded, _WordContexts())
            if len(use.contexts) < examples and not (before in use.before and after in use.after):
                near = words[max(at - _CONTEXT, 0) : at + _CONTEXT + 1]
                spans = [(word.start - near[0].start, word.end - near[0].start) for word in near]
                use.contexts.append((line[near[0].start : near[-1].end], spans, min(at, _CONTEXT)))
            use.count += 1
            use.before.add(before)
            use.after.add(after)
    return uses


def _with_neighbours(words: Sequence[SegmentedWord]) -> Iterator[tuple[int, str, str, str]]:
    surfaces = ["", *(word.surface for word in words), ""]
    return zip(range(len(words)), surfaces, surfaces[1:], surfaces[2:], strict=False)


def _lacking(use: _WordContexts, linker: Linker, tokenizer: Tokenizer) -> Morpheme | None:
    """The word, unless in some context it is grammar, or links by itself, or lies inside something that does."""
    words = []
    for text, spans, at in use.contexts[:_CHECKS]:
        start, end, word = describe(text, spans, tokenizer)[at]
        if word.pos in GRAMMAR or word.pos == Pos.NUMBER:
            return None
        alone = linker.link_tokens(word.surface, [Token(0, end - start, word)])
        if any(match.entries and match.surface == word.surface for match in alone):
            return None
        if any(match.entries and match.start <= start and end <= match.end for match in linker.link(text)):
            return None
        words.append(word)
    return words[0]


def _summary(group: Sequence[tuple[Morpheme, _WordContexts]], examples: int) -> NewWord:
    word, uses = max(group, key=lambda pair: pair[1].count)[0], [use for _, use in group]
    before, after = set().union(*(use.before for use in uses)), set().union(*(use.after for use in uses))
    shown = [
        WordInContext(text[: spans[at][0]], text[slice(*spans[at])], text[spans[at][1] :])
        for use in uses
        for text, spans, at in use.contexts
    ]
    reading = to_hiragana(fold(word.base)) if all_kana(fold(word.base)) else word.reading
    score = round(math.sqrt(len(before) * len(after)), 1)
    return NewWord(word.base, reading, word.pos.value, sum(use.count for use in uses), score, shown[:examples])
