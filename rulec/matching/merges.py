"""Whether a run of the analyzer's words is one entry, by the published rules or by the full method."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple, Protocol

from rulec.lexicon import Conjugation, Morpheme, Pos
from rulec.matching.guards import Ends, inner_reasons, kind_of, outer_reasons, written
from rulec.matching.paper import family
from rulec.matching.weights import Proposal, Weights, judge
from rulec.matching.words import derived
from rulec.table.file import Table
from rulec.table.index import Index
from rulec.table.records import SEPARATOR, Target

InContext = Callable[[str, str], tuple[Target, ...]]
"""From the roles of the words before and after a run to what it merges into."""


class Keys(NamedTuple):
    """What a word adds to the key of a run, by which the trie is walked."""

    inner: str
    last: tuple[str, ...]  # the last word may be inflected (腹が立っ) or taken as it stands (取り + 組み)


class Merger(Protocol):
    @property
    def following(self) -> Callable[[str], Container[str]]:
        """The characters that can come after this start of a merge's key. It is false if there are none."""

    @property
    def ends(self) -> Callable[[str], bool]:
        """Whether this is the key of a merge, in some context."""

    def keys(self, word: Morpheme) -> Keys: ...

    def prepare(self, words: Sequence[Morpheme]) -> InContext: ...


def last_forms(word: Morpheme) -> tuple[str, ...]:
    """The forms in which a word may end an entry: 通せ of 目を通せない is 通せる, 通せ or 通す."""
    forms = [word.base, written(word)]
    if word.conjugation is Conjugation.ICHIDAN and len(word.base) > 2:
        forms += [form.base for form, derivation in derived(word) if derivation == "potential"][:1]
    return tuple(dict.fromkeys(forms))


class PaperMerger:
    """Applies the compiled rules: the words must be just those of a rule."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.following, self.ends = table.merge_keys.following, table.merge_keys.has

    def keys(self, word: Morpheme) -> Keys:
        return Keys(word.surface + SEPARATOR, (word.base,))

    def prepare(self, words: Sequence[Morpheme]) -> InContext:
        alike = len({family(word.pos) for word in words}) == 1
        targets = self._table.merge([*(word.surface for word in words[:-1]), words[-1].base]) if alike else ()
        return lambda _before, _after: targets


class FullMerger:
    """Takes any words that spell an entry, however the analyzer cut them, and lets the guards decide."""

    def __init__(self, index: Index, weights: Weights) -> None:
        self._index, self._weights, self._key = index, weights, index.folder.key
        self.following, self.ends = index.following, index.has_spelling

    def keys(self, word: Morpheme) -> Keys:
        own = self._key(written(word))
        # Keys have no dots, so a dot may stand inside a run: パリ + ・ + コレ.
        last = (
            (own,) if not word.conjugation and word.base == written(word) else tuple(map(self._key, last_forms(word)))
        )
        return Keys(own * (own != "・"), last)

    def prepare(self, words: Sequence[Morpheme]) -> InContext:
        candidates = list(self._candidates(words))
        return _Prepared(self._weights, Ends.of(words), candidates) if candidates else _nothing

    def candidates(self, words: Sequence[Morpheme], before: str, after: str) -> list[Proposal]:
        return [
            _with(each, outer_reasons(Ends.of(words), kind_of(each.spelling.profile), before, after))
            for each in self._candidates(words)
        ]

    def _candidates(self, words: Sequence[Morpheme]) -> Iterator[Proposal]:
        if words[0].pos is Pos.SYMBOL or words[-1].surface == "・" or all(word.pos is Pos.NUMBER for word in words):
            return
        front = "".join(map(written, words[:-1]))
        for ending in last_forms(words[-1]):
            key = self._key(front + ending)
            for spelling, derivation in self._index.spelled(key):
                if reasons := inner_reasons(words, key, ending, spelling, derivation):
                    yield Proposal(spelling, "merge", reasons)


class _Prepared:
    """A run's candidates, weighed but for what its neighbours say. A linker keeps tens of thousands."""

    __slots__ = ("_ends", "_judged", "_kinds", "_weighed", "_weights")

    def __init__(self, weights: Weights, ends: Ends, candidates: Sequence[Proposal]) -> None:
        self._weights, self._ends = weights, ends
        self._weighed = tuple(map(weights.weighed, candidates))
        self._kinds = tuple([kind_of(each.spelling.profile) for each in candidates])
        self._judged: dict[tuple[tuple[str, ...], ...], tuple[Target, ...]] = {}

    def __call__(self, before: str, after: str) -> tuple[Target, ...]:
        outer = tuple([outer_reasons(self._ends, kind, before, after) for kind in self._kinds])
        if outer not in self._judged:
            self._judged[outer] = judge(map(self._weights.adding, self._weighed, outer))
        return self._judged[outer]


def _nothing(_before: str, _after: str) -> tuple[Target, ...]:
    return ()


def _with(candidate: Proposal, reasons: Sequence[str]) -> Proposal:
    return candidate._replace(reasons=candidate.reasons | dict.fromkeys(reasons, 1)) if reasons else candidate
