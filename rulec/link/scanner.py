"""The hot loop: from morphemes to spans.

Everything about a word, or a run of words, is worked out when it is first met. After that a token costs a few
dict lookups, made by `map` and comprehensions. A scanner belongs to one thread.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from itertools import accumulate, compress, count
from operator import attrgetter, contains

from rulec.lexicon import Morpheme, Pos
from rulec.link.choice import best_merges, worth
from rulec.link.context import Context
from rulec.link.findings import Finder, Span
from rulec.matching.guards import role
from rulec.matching.merges import InContext, Keys, Merger
from rulec.memo import Memo

# The caches are dropped when their load passes this. A load of 1 is a dict entry, about 50 bytes.
MAX_LOAD = 2_350_000
_WORD_LOAD, _BRANCHES_LOAD, _RUN_LOAD, _MERGE_LOAD = 26, 4, 6, 40

_SKIPPED = "skipped"  # the tag of text that the analyzer left out, such as white space
_NO_KEYS = Keys("\t\t", ("\t\t",))  # no spelling has a tab in it
_LENGTH, _SPANS, _UNSETTLED = map(attrgetter, ("length", "spans", "unsettled"))
_INITIAL, _FOLLOWING = map(attrgetter, ("initial", "following"))


class WordNode:
    """A word, and the node of the trie of merges that it starts."""

    __slots__ = ("following", "initial", "keys", "length", "morpheme", "next", "role", "spans", "unsettled")

    def __init__(
        self, morpheme: Morpheme, keys: Keys, following: Container[str], spans: tuple[Span, ...], unsettled: bool
    ) -> None:
        self.morpheme, self.length, self.role = morpheme, len(morpheme.surface), role(morpheme)
        self.keys, self.following, self.spans = keys, following, spans
        self.unsettled = unsettled  # its context may change it
        self.next: dict[WordNode, Run | None] | None = None
        self.initial = initial = keys.inner[:1]  # of all its keys; or "", which is in any `following`
        for key in keys.last:
            if key[:1] != initial:
                self.initial = ""


Outcome = tuple[int, tuple[Span, ...]] | None  # what a merge is worth, and its spans


class Run:
    """Words that are a merge in some context, or the start of one."""

    __slots__ = ("following", "in_context", "key", "next", "outcomes")

    def __init__(self, key: str, following: Container[str], ends: bool) -> None:
        self.key, self.following = key, following
        self.next: dict[WordNode, Run | None] | None = None
        self.in_context: InContext | None = None
        self.outcomes: dict[object, Outcome] | None = {} if ends else None
        """By the roles of its neighbours, and by the targets that those lead to."""


class Scanner:
    def __init__(self, finder: Finder, merger: Merger, context: Context) -> None:
        self._finder, self._merger, self.context = finder, merger, context
        self._words = Memo(self._new_word, MAX_LOAD)
        self.word = self._words.__getitem__
        self.load = 0
        self.age = 0  # how often it has forgotten everything

    def scan(self, text: str, morphemes: Sequence[Morpheme], offset: int = 0) -> list[Span]:
        """The spans of `text`, which starts at `offset` and was cut into `morphemes`."""
        self.forget_if_full()
        words = list(map(self.word, morphemes))
        starts = list(accumulate(map(_LENGTH, words), initial=offset))
        if starts[-1] != offset + len(text):
            morphemes = self.with_skipped(text, morphemes)
            words = list(map(self.word, morphemes))
            starts = list(accumulate(map(_LENGTH, words), initial=offset))
        for at in compress(count(), map(_UNSETTLED, words)):
            if (settled := self.context.settle(morphemes, at)) is not morphemes[at]:
                words[at] = self.word(settled)
        spans = list(map(_SPANS, words))
        for first, stop, merged in self._merges(words):
            spans[first:stop] = [merged] + [()] * (stop - first - 1)
        return [
            (at + start, at + end, found)
            for at, own in zip(compress(starts, spans), filter(None, spans), strict=True)
            for start, end, found in own
        ]

    def _merges(self, words: list[WordNode]) -> Iterable[tuple[int, int, tuple[Span, ...]]]:
        possible = []
        words = [*words, self.word(END)]  # so that every word has one after it, and before it at -1
        for first in compress(count(), map(contains, map(_FOLLOWING, words), map(_INITIAL, words[1:]))):
            node: WordNode | Run = words[first]
            stop = first + 1
            word = words[stop]
            while True:
                if node.next is None:
                    node.next = {}
                    self.load += _BRANCHES_LOAD
                if word not in node.next:
                    node.next[word] = self.grow(node, word)
                if (run := node.next[word]) is None:
                    break
                stop += 1
                word = words[stop]
                if (outcomes := run.outcomes) is not None:
                    roles = words[first - 1].role, word.role
                    if roles not in outcomes:
                        outcomes[roles] = self.outcome(run, words[first:stop], roles)
                    if outcome := outcomes[roles]:
                        possible.append((first, stop, *outcome))
                if word.initial not in run.following:
                    break
                node = run
        return best_merges(possible)

    def grow(self, node: WordNode | Run, word: WordNode) -> Run | None:
        """The run that is `node` and then `word`, if a merge may come of it."""
        key = node.key if isinstance(node, Run) else node.keys.inner
        inner, last = word.keys
        run = None
        if key and node.following and word.keys is not _NO_KEYS:
            following = self._merger.following(key + inner)
            ends = any(map(self._merger.ends, map(key.__add__, last)))
            if following or ends:
                run = Run(key + inner, following, ends)
                self.load += _RUN_LOAD
        self.load += 1
        return run

    def outcome(self, run: Run, words: Sequence[WordNode], roles: tuple[str, str]) -> Outcome:
        """What a run comes to between words with these roles."""
        known = run.outcomes
        assert known is not None
        self.load += 2
        run.in_context = run.in_context or self._merger.prepare([word.morpheme for word in words])
        if not (targets := run.in_context(*roles)):
            return None
        if targets not in known:
            self.load += _MERGE_LOAD
            morphemes = [word.morpheme for word in words]
            starts = zip(accumulate(map(_LENGTH, words), initial=0), words, strict=False)
            inner = [(at + start, at + end, found) for at, word in starts for start, end, found in word.spans]
            merged = self._finder.merge(morphemes, targets, inner)
            known[targets] = (worth(targets, len(words)), merged) if merged is not None else None
        return known[targets]

    def _new_word(self, morpheme: Morpheme) -> WordNode:
        self.load += _WORD_LOAD + len(morpheme.surface) // 10
        if morpheme.tag == _SKIPPED:
            return WordNode(morpheme, _NO_KEYS, "", (), False)
        keys = self._merger.keys(morpheme)
        following = keys.inner and self._merger.following(keys.inner)
        return WordNode(morpheme, keys, following, self._finder.word(morpheme), self.context.matters(morpheme))

    @staticmethod
    def with_skipped(text: str, morphemes: Sequence[Morpheme]) -> list[Morpheme]:
        filled, end = [], 0
        for morpheme in morphemes:
            start = text.index(morpheme.surface, end)
            if start > end:
                filled.append(skipped(text[end:start]))
            filled.append(morpheme)
            end = start + len(morpheme.surface)
        return filled

    def forget_if_full(self) -> None:
        if self.load <= MAX_LOAD:
            return
        # Words refer to each other, so without this only the cycle collector could free them.
        for word in self._words.values():
            word.next = None
        self._words.clear()
        self.load, self.age = 0, self.age + 1


def skipped(text: str) -> Morpheme:
    """Stands for text that is no token. Nothing merges across it."""
    return Morpheme(text, text, pos=Pos.SYMBOL, tag=_SKIPPED)


END = skipped("")
