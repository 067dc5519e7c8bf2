"""The names that a document or the user's overrides make known, and marking their words for the ranker."""

from __future__ import annotations

import json
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from rulec.japanese.kana import has_kanji
from rulec.lexicon import GRAMMAR, Morpheme, Pos, Trait
from rulec.link.describing import honorifics
from rulec.table import layout

# The grade of a document's name is a feature, with room for EVIDENCE_BITS. It is 1 to 3 as the evidence is stronger.
SPELLS_COMMON_WORD = 4  # is added to that
FORCED = -1  # is the grade of a name in the overrides, which the ranker is not asked about
_FAMILIAR = "山田"  # a name that every analyzer knows


class KnownName(NamedTuple):
    text: str  # folded, as a piece has it
    reading: str  # or nothing
    grade: int
    reasons: tuple[str, ...]


class NameUse(NamedTuple):
    """A place in a piece that is spelled as a known name. The ranker says whether it is that name."""

    start: int
    end: int
    name: KnownName


class KnownNames:
    """Of two with one spelling, the later holds."""

    def __init__(self, names: Iterable[KnownName]) -> None:
        self.by_text = {name.text: name for name in names}
        lengths = defaultdict(set)
        for text in self.by_text:
            lengths[text[0]].add(len(text))
        self._lengths = {initial: sorted(own, reverse=True) for initial, own in lengths.items()}
        # One pattern for all the names would be slower with each name that a long document adds.
        self._initials = re.compile(f"[{re.escape(''.join(lengths))}]" if lengths else "$^")

    def __reduce__(self) -> tuple[Callable[[bytes], KnownNames], tuple[bytes]]:
        """They go to a worker with every batch of their document, so they are packed and unpacked only once."""
        return _unpacked, (self._packed,)

    @cached_property
    def _packed(self) -> bytes:
        return json.dumps(list(self.by_text.values())).encode()

    def uses(self, text: str) -> Iterator[NameUse]:
        """The longest at each place, in order."""
        done = 0
        for initial in self._initials.finditer(text) if self.by_text else ():
            start = initial.start()
            for length in self._lengths[initial[0]] if start >= done else ():
                if name := self.by_text.get(text[start : start + length]):
                    done = start + len(name.text)
                    yield NameUse(start, done, name)
                    break


@lru_cache(maxsize=4)
def _unpacked(packed: bytes) -> KnownNames:
    return KnownNames(KnownName(text, kana, grade, tuple(why)) for text, kana, grade, why in json.loads(packed))


def is_in_number(before: Morpheme, word: Morpheme, after: Morpheme) -> bool:
    """A name may be spelled as a numeral is, but the 一 of 十一 and 一丁目 is not that name."""
    return word.pos is Pos.NUMBER and (Pos.NUMBER in (before.pos, after.pos) or Trait.COUNTER in after.traits)


Marked = list[tuple[Morpheme, int]]
"""Words, each with the flags to add to it."""


def words_of(use: NameUse, text: str, ends: Sequence[int], origin: int, *, with_honorific: bool) -> range | None:
    """The places of the words that a use and its honorific lie in, if it starts where a word does.

    Its piece starts at `origin` in the text, and `ends` says where each word ends there.
    """
    first, stop = bisect_right(ends, origin + use.start), bisect_left(ends, origin + use.end) + 1
    stop += with_honorific and text[origin + use.end : ends[stop]] in honorifics()
    return range(first, stop) if ends[first - 1] == origin + use.start else None


def marked(name: KnownName, words: Marked, analyze: Callable[[str], Sequence[Morpheme]] | None) -> Marked | None:
    """The words as a known name, or None if it is only the start of another word, as 清 is in 清い.

    The words take in any honorific, which the analyzer cuts and tags rightly only after a name that it knows.
    """
    rest, after = "".join([word.surface for word, _ in words])[len(name.text) :], Marked()
    if rest:
        last = words[-1][0]
        if not (analyze and (len(words) > 1 or rest in honorifics() or (last.unknown and has_kanji(last.surface)))):
            return None
        after = [(word, 0) for word in analyze(_FAMILIAR + rest)[1:]]
        is_apart = rest in honorifics() or all(word.pos in GRAMMAR for word, _ in after)
        if not is_apart or "".join([word.surface for word, _ in after]) != rest:
            return None
    if rest or name.grade == FORCED:
        words = [(Morpheme(name.text, name.text, name.reading, Pos.NAME, traits=frozenset({Trait.PERSON})), 0)]
    flags = [own for _, own in words]
    flags[0] |= layout.FORCED_NAME if name.grade == FORCED else name.grade << layout.EVIDENCE_SHIFT
    flags[-1] |= layout.ENDS_NAME
    return [*zip([word for word, _ in words], flags, strict=True), *after]
