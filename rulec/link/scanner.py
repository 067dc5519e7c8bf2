"""The hot loop: from morphemes to spans.

Everything about a word, or a run of words, is worked out when it is first met. After that a token costs a few
dict lookups, made by `map` and comprehensions. A scanner belongs to one thread.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, compress, count
from operator import attrgetter, getitem

from rulec.lexicon import Morpheme, Pos
from rulec.link.context import REACH, Context
from rulec.link.findings import Finder, Finding, Span
from rulec.matching.guards import EDGE, role
from rulec.matching.merges import InContext, Keys, Merger
from rulec.memo import Memo
from rulec.table.records import Target

# The caches are dropped when their load passes this. A load of 1 is a dict entry, about 50 bytes.
MAX_LOAD = 2_600_000
_WORD_LOAD, _RUN_LOAD, _MERGE_LOAD = 26, 6, 40

_SKIPPED = "skipped"  # the tag of text that the analyzer left out, such as white space
_NO_KEYS = Keys("\t\t", ("\t\t",))  # no spelling has a tab in it
_LENGTH, _SPANS, _NEXT, _UNSETTLED, _MORPHEME = map(attrgetter, ("length", "spans", "next", "unsettled", "morpheme"))


class _Word:
    __slots__ = ("by_next", "keys", "length", "morpheme", "next", "role", "spans", "unsettled")
    keys: Keys
    next: _Branches
    spans: tuple[Span, ...]
    unsettled: bool  # its context may change it
    by_next: dict[_Word, _Word] | None  # what it becomes before each word, if nothing else counts

    def __init__(self, morpheme: Morpheme) -> None:
        self.morpheme, self.length, self.role = morpheme, len(morpheme.surface), role(morpheme)


class _Branches(dict[_Word, "_Run | None"]):
    """A node of the trie. For each word that has come after `key`: the longer run, if a merge may come of it."""

    __slots__ = ("key", "scanner")

    def __init__(self, key: str, scanner: Scanner) -> None:
        self.key, self.scanner = key, scanner

    def __missing__(self, word: _Word) -> _Run | None:
        scanner = self.scanner
        scanner.load += 1
        run = None
        if self.key:
            inner, last = word.keys
            continues = scanner.merger.continues(self.key + inner)
            ends = (continues or last != (inner,)) and any(scanner.merger.ends(self.key + key) for key in last)
            if continues or ends:
                run = _Run(_Branches(self.key + inner, scanner) if continues else scanner.dead_end, ends)
                scanner.load += _RUN_LOAD
        self[word] = run
        return run


_Outcome = tuple[float, Finding] | None  # what a merge is worth, and its finding


class _Run:
    __slots__ = ("in_context", "next", "outcomes")

    def __init__(self, branches: _Branches, ends: bool) -> None:
        self.next = branches
        self.in_context: InContext | None = None
        self.outcomes: dict[object, _Outcome] | None = {} if ends else None
        """By the roles of its neighbours, and by the targets that those lead to."""


class Scanner:
    def __init__(self, finder: Finder, merger: Merger, context: Context) -> None:
        self._finder, self.merger, self._context = finder, merger, context
        self._words = Memo(self._new_word, MAX_LOAD)
        self.dead_end = _Branches("", self)
        self.load = 0

    def scan(self, text: str, morphemes: Sequence[Morpheme], offset: int = 0) -> list[Span]:
        """The spans of `text`, which starts at `offset` and was cut into `morphemes`."""
        if self.load > MAX_LOAD:
            self._forget()
        words = list(map(self._words.__getitem__, morphemes))
        starts = list(accumulate(map(_LENGTH, words), initial=offset))
        if starts[-1] != offset + len(text):
            words = self._with_skipped(text, words)
            starts = list(accumulate(map(_LENGTH, words), initial=offset))
        for at in compress(count(), map(_UNSETTLED, words)):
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
                        run.outcomes[context] = self._outcome(run, run.outcomes, words[first:stop], context)
                    if outcome := run.outcomes[context]:
                        possible.append((first, stop, *outcome))
                run = run.next[words[stop]] if stop < size else None
                stop += 1
        return best_merges(possible)

    def _outcome(
        self, run: _Run, known: dict[object, _Outcome], words: list[_Word], roles: tuple[str, str]
    ) -> _Outcome:
        self.load += 2
        morphemes = [word.morpheme for word in words]
        run.in_context = run.in_context or self.merger.prepare(morphemes)
        targets = run.in_context(*roles)
        if targets not in known:
            self.load += _MERGE_LOAD
            starts = zip(accumulate(map(_LENGTH, words), initial=0), words, strict=False)
            inner = [(at + start, at + end, found) for at, word in starts for start, end, found in word.spans]
            merged = self._finder.merge(morphemes, targets, inner) if targets else None
            known[targets] = (worth(targets, len(words)), merged) if merged else None
        return known[targets]

    def _new_word(self, morpheme: Morpheme) -> _Word:
        self.load += _WORD_LOAD + len(morpheme.surface) // 10
        word = _Word(morpheme)
        if morpheme.tag == _SKIPPED:
            word.keys, word.spans, word.next, word.unsettled = _NO_KEYS, (), self.dead_end, False
        else:
            word.keys, word.spans = self.merger.keys(morpheme), self._finder.word(morpheme)
            word.next = _Branches(word.keys.inner, self) if self.merger.continues(word.keys.inner) else self.dead_end
            word.unsettled = self._context.matters(morpheme)
            word.by_next = {} if word.unsettled and not self._context.has_cues(morpheme) else None
        return word

    def _settled(self, words: list[_Word], at: int) -> _Word:
        word = words[at]
        if word.by_next is None:
            before = list(map(_MORPHEME, reversed(words[max(0, at - REACH) : at])))
            after = list(map(_MORPHEME, words[at + 1 : at + 1 + REACH]))
            return self._words[self._context.settle(word.morpheme, before, after)]
        following = words[at + 1] if at + 1 < len(words) else word
        if following not in word.by_next:
            self.load += 1
            word.by_next[following] = self._words[self._context.settle(word.morpheme, (), (following.morpheme,))]
        return word.by_next[following]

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
            word.by_next = None
        self.dead_end.clear()
        self._words.clear()
        self.load = 0


def skipped(text: str) -> Morpheme:
    """Stands for text that is no token. Nothing merges across it."""
    return Morpheme(text, text, pos=Pos.SYMBOL, tag=_SKIPPED)


def worth(targets: Sequence[Target], words: int) -> float:
    """One sure merge of four words is worth a little more than two of two. An override beats them all."""
    sureness = 1000 if targets[0].via == "override" else sum([target.confidence for target in targets])
    return sureness * (2 * words - 1)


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
