"""Whether a run of the analyzer's words is one entry, by the published rules or by the full method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

from rulec.lexicon import GRAMMAR, Morpheme, Pos, Trait
from rulec.matching.paper import family
from rulec.matching.weights import Candidate, Weights
from rulec.matching.words import standing
from rulec.table.file import Table
from rulec.table.index import Index
from rulec.table.records import Spelling, Target
from rulec.text.kana import all_kana, has_kanji, reading_key, swap_ending, unvoiced

EDGE = "edge"
"""The role of punctuation, and of the nothing before and after a text."""


class Merger(Protocol):
    def continues(self, words: Sequence[Morpheme]) -> bool:
        """Whether some merge may start with these words and go on."""

    def may_end(self, words: Sequence[Morpheme]) -> bool:
        """Whether these words are a merge in some context."""

    def targets(self, words: Sequence[Morpheme], before: str, after: str) -> tuple[Target, ...]:
        """What they merge into between neighbours of these roles."""


def written(word: Morpheme) -> str:
    return word.standard or word.surface


def role(word: Morpheme) -> str:
    """What a word is to a merge beside it."""
    if word.pos is Pos.SYMBOL:
        return EDGE
    inflects = word.pos in (Pos.VERB, Pos.ADJECTIVE, Pos.AUXILIARY)
    if word.pos is Pos.ADNOMINAL or (word.pos in GRAMMAR and word.surface in ("の", "な")):
        return "modifier"
    if inflects:
        return "plain" if written(word) == word.base else "stem"
    return word.pos if word.pos in (Pos.PREFIX, Pos.SUFFIX, Pos.NUMBER, Pos.NAME, Pos.PARTICLE) else family(word.pos)


class PaperMerger:
    """Applies the compiled rules: the words must be just those of a rule."""

    def __init__(self, table: Table) -> None:
        self._table = table

    def continues(self, words: Sequence[Morpheme]) -> bool:
        return self._table.merge_continues(word.surface for word in words)

    def may_end(self, words: Sequence[Morpheme]) -> bool:
        return bool(self.targets(words, EDGE, EDGE))

    def targets(self, words: Sequence[Morpheme], before: str, after: str) -> tuple[Target, ...]:
        if len({family(word.pos) for word in words}) > 1:
            return ()
        return self._table.merge([*(word.surface for word in words[:-1]), words[-1].base])


class FullMerger:
    """Takes any words that spell an entry, however the analyzer cut them, and lets the guards decide."""

    def __init__(self, index: Index, weights: Weights) -> None:
        self._index, self._weights = index, weights

    def continues(self, words: Sequence[Morpheme]) -> bool:
        return self._index.continues(self._index.folder.key("".join(map(written, words))))

    def may_end(self, words: Sequence[Morpheme]) -> bool:
        return any(self._index.has_spelling(key) for key, _ in self._keys(words))

    def targets(self, words: Sequence[Morpheme], before: str, after: str) -> tuple[Target, ...]:
        return self._weights.judge(self.candidates(words, before, after))

    def candidates(self, words: Sequence[Morpheme], before: str, after: str) -> Iterator[Candidate]:
        if words[0].pos is Pos.SYMBOL or all(word.pos is Pos.NUMBER for word in words):
            return
        for key, ending in self._keys(words):
            reading = _reading(words, ending)
            for spelling, derivation in self._index.spelled(key):
                reasons = {"merge": 1.0, **{f"merge-{name}": amount for name, amount in standing(spelling).items()}}
                names = [*_inside(words, key, ending, spelling), *_outside(words, spelling, before, after)]
                if has_kanji(key):
                    reasons.pop("merge-usually-kana", None)
                    names.append(_reading_fit(reading, spelling))
                reasons |= {f"merge-{name}": 1 for name in (*names, derivation) if name}
                yield Candidate(spelling, "merge", reasons)

    def _keys(self, words: Sequence[Morpheme]) -> list[tuple[str, str]]:
        """The last word may be inflected (腹が立っ) or taken as it stands (取り + 組み)."""
        front, last = "".join(map(written, words[:-1])), words[-1]
        endings = (last.base,) if written(last) == last.base else (last.base, written(last))
        return [(self._index.folder.key(front + ending), ending) for ending in endings]


def _reading(words: Sequence[Morpheme], ending: str) -> str:
    if not all(word.reading for word in words):
        return ""
    forms = [*map(written, words[:-1]), ending]
    return reading_key("".join(swap_ending(w.reading, w.base, form) for w, form in zip(words, forms, strict=True)))


def _reading_fit(reading: str, spelling: Spelling) -> str:
    if not reading or not spelling.reading:
        return "no-reading"
    ours, theirs = unvoiced(reading), unvoiced(spelling.reading)
    # 一 + 回 is いっかい.
    agree = len(ours) == len(theirs) and all(a == b or b == "っ" for a, b in zip(ours, theirs, strict=True))
    return "same-reading" if agree else "other-reading"


def _kind(spelling: Spelling) -> Pos:
    pos = spelling.profile.pos
    inflecting = next((each for each in pos if each in (Pos.VERB, Pos.ADJECTIVE)), None)
    if inflecting and spelling.profile.conjugations:
        return inflecting
    return next((each for each in pos if each is not Pos.PHRASE), pos[0] if pos else Pos.NOUN)


def _inside(words: Sequence[Morpheme], key: str, ending: str, spelling: Spelling) -> Iterator[str]:
    first, last, kind = words[0], words[-1], _kind(spelling)
    grammar = [word.pos in GRAMMAR for word in words]
    if not any(grammar):
        yield "compound"
    if not has_kanji(key) and all_kana(key) and min(key) < "ァ":
        yield "hiragana"
        if len(key) <= 3:
            yield "short"
    if len(words) > 2:
        yield "long"
    if any(word.unknown for word in words):
        yield "unknown-part"
    if grammar[0]:
        yield "starts-with-grammar"
    elif first.pos is Pos.SUFFIX or Trait.BOUND in first.traits:
        yield "starts-bound"
    elif first.pos is Pos.ADNOMINAL:
        yield "starts-with-adnominal"
    elif first.pos is Pos.NUMBER:
        yield "starts-with-number"
    if all(grammar):
        yield "all-grammar"
    if any(Trait.PERSON in word.traits for word in words) and "ordinary" in spelling.profile.marks:
        yield "person"
    if last.pos is Pos.PARTICLE:
        yield "ends-with-particle"
    elif last.pos is Pos.AUXILIARY:
        yield "ends-with-auxiliary"
    if Pos.PHRASE in spelling.profile.pos:
        yield "phrase"
    if kind in (Pos.PARTICLE, Pos.AUXILIARY, Pos.CONJUNCTION, Pos.INTERJECTION, Pos.ADVERB, Pos.VERB, Pos.ADJECTIVE):
        yield f"to-{kind}"
    inflects = kind in (Pos.VERB, Pos.ADJECTIVE, Pos.PHRASE, Pos.AUXILIARY)
    if written(last) != ending and not inflects and last.pos is not Pos.ADJECTIVAL:
        yield "wrong-inflection"
    elif written(last) == ending != last.base:
        yield "frozen"
    if family(kind) is Pos.NOUN and any(grammar) and (grammar[0] or grammar[-1]):
        yield "grammar-as-noun"


def _outside(words: Sequence[Morpheme], spelling: Spelling, before: str, after: str) -> Iterator[str]:
    first, last, kind = words[0], words[-1], _kind(spelling)
    if kind in (Pos.CONJUNCTION, Pos.INTERJECTION) and before != EDGE:
        yield "opener-mid-sentence"
    if kind is Pos.INTERJECTION and after != EDGE:
        yield "greeting-mid-sentence"
    if family(first.pos) is Pos.NOUN and family(kind) is not Pos.NOUN:
        if before in ("modifier", "plain"):
            yield "noun-is-modified"
        elif before in (Pos.NOUN, Pos.NAME, Pos.PREFIX, Pos.SUFFIX):
            yield "noun-ends-compound"
    if before == Pos.NUMBER and first.pos in (Pos.NUMBER, Pos.SUFFIX):
        yield "cuts-number"
    if after == Pos.NUMBER and last.pos in (Pos.NUMBER, Pos.PREFIX):
        yield "cuts-number"
    if first.pos is Pos.SUFFIX and before != EDGE:
        yield "takes-suffix"
    if last.pos is Pos.PREFIX and after != EDGE:
        yield "takes-prefix"
    if family(kind) is Pos.NOUN and last.pos is Pos.VERB and after in ("plain", "stem"):
        yield "verb-goes-on"
