"""The hot loop: from morphemes to spans.

Everything about a word, or a run of words, is worked out when it is first met. After that a token costs a few
dict lookups, made by `map` and comprehensions. A scanner belongs to one thread.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, compress, count
from operator import attrgetter, getitem

from rulec.lexicon import Morpheme, Pos
from rulec.link.context import REACH, Context
from rulec.link.findings import Finder, Finding, Span
from rulec.matching.merges import EDGE, Merger, role
from rulec.memo import Memo

MAX_WORDS = 70_000  # these two bound the memory; three million characters of news stay below both
MAX_RUNS = 700_000

_SKIPPED = "skipped"  # the tag of text that the analyzer left out, such as white space
_LENGTH, _SPANS, _NEXT, _HOMOGRAPH = map(attrgetter, ("length", "spans", "next", "homograph"))


class _Branches(dict["_Word", "_Run | None"]):
    """For each word that has followed these morphemes, the longer run, if a merge may come of it."""

    __slots__ = ("grow", "morphemes")

    def __init__(self, morphemes: tuple[Morpheme, ...], grow: Callable[[_Branches, _Word], _Run | None]) -> None:
        self.morphemes, self.grow = morphemes, grow

    def __missing__(self, word: _Word) -> _Run | None:
        run = self[word] = self.grow(self, word)
        return run


class _Word:
    __slots__ = ("homograph", "length", "morpheme", "next", "role", "spans")

    def __init__(self, morpheme: Morpheme, spans: tuple[Span, ...], branches: _Branches, homograph: bool) -> None:
        self.morpheme, self.spans, self.next, self.homograph = morpheme, spans, branches, homograph
        self.length, self.role = len(morpheme.surface), role(morpheme)


class _Run:
    __slots__ = ("morphemes", "next", "outcomes")

    def __init__(self, morphemes: tuple[Morpheme, ...], branches: _Branches, may_end: bool) -> None:
        self.morphemes, self.next = morphemes, branches
        self.outcomes: dict[tuple[str, str], tuple[float, Finding] | None] | None = {} if may_end else None
        """By the roles of its neighbours: what the merge is worth, and its finding."""


class Scanner:
    def __init__(self, finder: Finder, merger: Merger, context: Context) -> None:
        self._finder, self._merger, self._context = finder, merger, context
        self._words = Memo(self._new_word, 2 * MAX_WORDS)
        self._dead_end = _Branches((), lambda _branches, _word: None)
        self._runs = 0

    def scan(self, text: str, morphemes: Sequence[Morpheme], offset: int = 0) -> list[Span]:
        """The spans of `text`, which starts at `offset` and was cut into `morphemes`."""
        if len(self._words) > MAX_WORDS or self._runs > MAX_RUNS:
            self._forget()
        words = list(map(self._words.__getitem__, morphemes))
        starts = list(accumulate(map(_LENGTH, words), initial=offset))
        if starts[-1] != offset + len(text):
            words = self._with_skipped(text, words)
            starts = list(accumulate(map(_LENGTH, words), initial=offset))
        for at in compress(count(), map(_HOMOGRAPH, words)):
            words[at] = self._settled(words, at)
        spans = list(map(_SPANS, words))
        for first, stop, found in self._merges(words):
            spans[first:stop] = [((0, starts[stop] - starts[first], found),)] + [()] * (stop - first - 1)
        return [
            (at + start, at + end, found) for at, own in zip(starts, spans, strict=False) for start, end, found in own
        ]

    def _merges(self, words: list[_Word]) -> Iterable[tuple[int, int, Finding]]:
        possible = []
        size = len(words)
        pairs: list[_Run | None] = list(map(getitem, map(_NEXT, words), words[1:]))
        for first in compress(count(), pairs):
            run, stop = pairs[first], first + 2
            while run:
                if run.outcomes is not None:
                    context = (words[first - 1].role if first else EDGE, words[stop].role if stop < size else EDGE)
                    if context not in run.outcomes:
                        run.outcomes[context] = self._outcome(run, words[first:stop], context)
                    if outcome := run.outcomes[context]:
                        possible.append((first, stop, *outcome))
                run = run.next[words[stop]] if stop < size else None
                stop += 1
        return best_merges(possible)

    def _outcome(self, run: _Run, words: list[_Word], context: tuple[str, str]) -> tuple[float, Finding] | None:
        self._runs += 1
        targets = self._merger.targets(run.morphemes, *context)
        if not targets:
            return None
        self._runs += 10  # a finding takes about that much more memory than a run
        starts = accumulate(map(_LENGTH, words), initial=0)
        inner = ((at + s, at + e, found) for at, word in zip(starts, words, strict=False) for s, e, found in word.spans)
        found = self._finder.merge(run.morphemes, targets, inner)
        # One sure merge of four words is worth a little more than two of two. An override beats them all.
        worth = 1000 if targets[0].via == "override" else sum(target.confidence for target in targets)
        return (worth * (2 * len(words) - 1), found) if found else None

    def _new_word(self, morpheme: Morpheme) -> _Word:
        if morpheme.tag == _SKIPPED:
            return _Word(morpheme, (), self._dead_end, False)
        return _Word(
            morpheme, self._finder.word(morpheme), self._branches((morpheme,)), self._context.matters(morpheme)
        )

    def _branches(self, morphemes: tuple[Morpheme, ...]) -> _Branches:
        return _Branches(morphemes, self._grow) if self._merger.continues(morphemes) else self._dead_end

    def _grow(self, branches: _Branches, word: _Word) -> _Run | None:
        self._runs += 1
        if word.morpheme.tag == _SKIPPED:
            return None
        morphemes = (*branches.morphemes, word.morpheme)
        further, may_end = self._branches(morphemes), self._merger.may_end(morphemes)
        return _Run(morphemes, further, may_end) if may_end or further is not self._dead_end else None

    def _settled(self, words: list[_Word], at: int) -> _Word:
        before = [word.morpheme for word in reversed(words[max(0, at - REACH) : at])]
        after = [word.morpheme for word in words[at + 1 : at + 1 + REACH]]
        return self._words[self._context.settle(words[at].morpheme, before, after)]

    def _with_skipped(self, text: str, words: list[_Word]) -> list[_Word]:
        filled, end = [], 0
        for word in words:
            start = text.index(word.morpheme.surface, end)
            if start > end:
                filled.append(self._words[skipped(text[end:start])])
            filled.append(word)
            end = start + word.length
        return filled

    def _forget(self) -> None:
        # Words refer to each other, so without this only the cycle collector could free them.
        for word in self._words.values():
            word.next.clear()
        self._dead_end.clear()
        self._words.clear()
        self._runs = 0


def skipped(text: str) -> Morpheme:
    """Stands for text that is no token. Nothing merges across it."""
    return Morpheme(text, text, pos=Pos.SYMBOL, tag=_SKIPPED)


def best_merges(possible: Sequence[tuple[int, int, float, Finding]]) -> list[tuple[int, int, Finding]]:
    """Of (first, stop, worth, finding) in order of `first`, those that do not overlap and are worth most together."""
    size = len(possible)
    totals, following = [0.0] * (size + 1), [0] * size
    for at in reversed(range(size)):
        _, stop, worth, _ = possible[at]
        after = at + 1
        while after < size and possible[after][0] < stop:
            after += 1
        if worth + totals[after] >= totals[at + 1]:
            totals[at], following[at] = worth + totals[after], after
        else:
            totals[at] = totals[at + 1]
    chosen, at = [], 0
    while at < size:
        if following[at]:
            first, stop, _, found = possible[at]
            chosen.append((first, stop, found))
        at = following[at] or at + 1
    return chosen
