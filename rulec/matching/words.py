"""The full method for one word: every entry that it may be a spelling of, with the reasons."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator

from rulec.lexicon import Conjugation, Morpheme, Pos, Trait
from rulec.matching.paper import same_family
from rulec.matching.splits import split
from rulec.matching.variation import differences, is_loanword, loanword_key
from rulec.matching.weights import Candidate, Reasons, Weights
from rulec.table.index import Index
from rulec.table.records import Resolution, Spelling, Target, whole
from rulec.text.data import data_rows
from rulec.text.kana import all_kana, has_kanji, reading_key, unvoiced

Witness = Callable[[Morpheme, Spelling], Iterable[str]]
"""A third resource's reasons for or against a link."""

_DERIVATIONS = data_rows("derivations.tsv")
_SHORT = 2  # kana, at which a word has homophones of every kind


class WordMatcher:
    def __init__(self, index: Index, weights: Weights, witness: Witness | None = None) -> None:
        self.index, self.weights, self._witness = index, weights, witness

    def resolve(self, word: Morpheme) -> Resolution:
        if targets := self.targets(word):
            return whole(word, targets)
        return split(word, self.index, self.targets) if self.weights.weigh({"split": 1})[0] > 0 else ()

    def targets(self, word: Morpheme) -> tuple[Target, ...]:
        return self.weights.judge(self.candidates(word))

    def candidates(self, word: Morpheme) -> Iterator[Candidate]:
        curated = self.index.folder.key(word.curated)
        for form, derivation in ((word, ""), *_derived(word)):
            for spelling, how in self._spellings(form, curated if not derivation else ""):
                reasons = fit(form, spelling)
                for reason in how:
                    reasons[reason] = reasons.get(reason, 0) + 1
                if derivation:
                    reasons[derivation] = 1
                if curated and self.index.folder.key(spelling.text) == curated:
                    reasons["curated"] = 1
                if self._witness:
                    reasons |= dict.fromkeys(self._witness(form, spelling), 1)
                exact = spelling.text == word.base and "jmdict-spelling" not in reasons
                yield Candidate(spelling, "exact" if exact else "spelling", reasons)

    def _spellings(self, word: Morpheme, curated: str) -> Iterator[tuple[Spelling, list[str]]]:
        index = self.index
        key = index.folder.key(word.base)
        reached = set()
        for spelling, derivation in index.spelled(key):
            reached.add((spelling.listing, spelling.reading))
            yield spelling, [derivation or ("same-kanji" if has_kanji(key) else "same-spelling")]
        if word.pos is Pos.NUMBER or Trait.PERSON in word.traits:
            return
        reading = reading_key(word.reading or (key if all_kana(key) else ""))
        for spelling in index.read(reading) if reading else ():
            if (spelling.listing, reading) not in reached and (
                how := differences(index.furigana, key, index.folder.key(spelling.text), reading)
            ):
                short = all_kana(key) and len(reading) <= _SHORT
                yield spelling, ["same-sound", *how, *["short"] * short]
        if is_loanword(key):
            yield from ((s, ["loanword"]) for s in index.borrowed(loanword_key(key)) if s.text != word.base)
        if curated and curated != key:
            yield from ((s, ["curated-only"]) for s, derivation in index.spelled(curated) if not derivation)


def _derived(word: Morpheme) -> Iterator[tuple[Morpheme, str]]:
    if all_kana(word.base[-1]):
        for row in _DERIVATIONS:
            ending = row["ending"]
            if word.base.endswith(ending) and (row["pos"], row["conjugation"]) == (word.pos, word.conjugation):
                if stem := word.base.removesuffix(ending):
                    base = stem + row["to_ending"]
                    reading = word.reading and word.reading.removesuffix(ending) + row["to_ending"]
                    conjugation = Conjugation(row["to_conjugation"])
                    yield Morpheme(base, base, reading, Pos(row["to_pos"]), conjugation=conjugation), row["reason"]


def standing(spelling: Spelling) -> Reasons:
    """What speaks for an entry whatever the word."""
    return {
        **dict.fromkeys(sorted(spelling.profile.marks), 1),
        "common": spelling.commonness / 100,
        "frequency": spelling.frequency / 50,
        "senses": math.log(spelling.senses),
    }


def fit(word: Morpheme, spelling: Spelling) -> Reasons:
    """How well the reading and grammar of an entry suit a word."""
    profile = spelling.profile
    reasons = standing(spelling)
    in_kana = all_kana(word.base)
    if not in_kana:
        reasons.pop("usually-kana", None)
        reasons[_reading_fit(reading_key(word.reading), spelling)] = 1
    reasons[_pos_fit(word, spelling)] = 1
    if word.conjugation and profile.conjugations and word.conjugation not in profile.conjugations:
        reasons["other-conjugation"] = 1
    if word.traits & profile.traits & {Trait.SURU, Trait.COUNTER}:
        reasons["same-use"] = 1
    if word.pos is Pos.NAME and "proper" not in profile.marks and Pos.NAME not in profile.pos:
        if "ordinary" in profile.marks:
            reasons["person-as-word" if Trait.PERSON in word.traits and not word.unknown else "name-as-word"] = 1
    if word.unknown:
        reasons["unknown-word"] = 1
    return reasons


def _reading_fit(reading: str, spelling: Spelling) -> str:
    if reading == spelling.reading:
        return "same-reading"
    if not reading or not spelling.reading or "inferred-reading" in spelling.profile.marks:
        return "no-reading"
    # 会社 is がいしゃ in a compound.
    return "voiced-reading" if unvoiced(reading) == unvoiced(spelling.reading) else "other-reading"


_INFLECTING = {Pos.VERB, Pos.ADJECTIVE}


def _pos_fit(word: Morpheme, spelling: Spelling) -> str:
    listed = spelling.profile.pos
    if not listed or word.pos is listed[0]:
        return "same-pos"
    if word.pos in listed:
        return "listed-pos"
    if same_family(word, spelling):
        if word.pos in (Pos.PREFIX, Pos.SUFFIX) or not set(listed) <= {Pos.PREFIX, Pos.SUFFIX}:
            return "near-pos"
        return "affix-for-word"
    if word.pos in _INFLECTING:
        bound = Trait.BOUND in word.traits and not {Pos.SUFFIX, Pos.AUXILIARY}.isdisjoint(listed)
        return "near-pos" if bound or Pos.PHRASE in listed else "clashing-pos"
    return "clashing-pos" if set(listed) <= {*_INFLECTING, Pos.PARTICLE, Pos.AUXILIARY} else "other-pos"
