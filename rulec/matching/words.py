"""The full method for one word: every entry that it may be a spelling of, with the reasons."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator

from rulec.data import data_rows
from rulec.japanese.kana import all_kana, has_kanji, reading_key, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.matching.paper import same_family
from rulec.matching.splits import split
from rulec.matching.variation import differences, is_loanword, loanword_key, relatives
from rulec.matching.weights import Proposal, Reasons, Weights, judge
from rulec.table.index import Index
from rulec.table.records import Resolution, Spelling, Target, whole

Witness = Callable[[Morpheme, Spelling], Iterable[str]]
"""A third resource's reasons for or against a link."""

_DERIVATIONS: dict[tuple[str, str, str], list[dict[str, str]]] = {}
for _row in data_rows("derivations.tsv"):
    _DERIVATIONS.setdefault((_row["pos"], _row["conjugation"], _row["ending"][-1]), []).append(_row)
_OF_MERGES = frozenset(["analyzer-word", "selected"])  # marks that only the guards weigh
_IS_LETTER = re.compile("[A-Za-zＡ-Ｚａ-ｚ]").fullmatch  # alone, it is an initial or a shred of a foreign word
_SPELLED_OUT = (Pos.NAME, Pos.NUMBER)
_SHORT = 2  # kana, at which a word has homophones of every kind


class WordMatcher:
    def __init__(self, index: Index, weights: Weights, witness: Witness | None = None) -> None:
        self.index, self.weights, self._witness = index, weights, witness

    def resolve(self, word: Morpheme) -> Resolution:
        # Grammar is not linked, but for the particles that are made of words: について, に関して.
        if word.pos in GRAMMAR and not (word.pos is Pos.PARTICLE and len(word.base) > 2 and word.base[0] in "にとを"):
            return ()
        if self.is_hopeless(word) or (_IS_LETTER(word.base) and word.curated in ("", word.base)):
            return ()
        if targets := self.targets(word):
            return whole(word, targets)
        return split(word, self.index, self.targets)

    def is_hopeless(self, word: Morpheme) -> bool:
        """A quick test for the names, numbers and letters that only their own spelling could link."""
        as_spelled = word.pos in _SPELLED_OUT and not all_kana(word.base) and not (word.unknown and word.reading)
        if not (as_spelled or (word.base.isascii() and not word.reading)) or word.curated not in ("", word.base):
            return False
        return not self.index.has_spelling(self.index.folder.key(word.base))

    def targets(self, word: Morpheme) -> tuple[Target, ...]:
        return judge(map(self.weights.weighed, self.candidates(word)))

    def candidates(self, word: Morpheme) -> Iterator[Proposal]:
        curated = self.index.folder.key(word.curated)
        listed = False
        for form, derivation in ((word, ""), *derived(word)):
            for spelling, how in self._spellings(form, curated if not derivation else ""):
                reasons = fit(form, spelling)
                for reason in how:
                    reasons[reason] = reasons.get(reason, 0) + 1
                if derivation:
                    reasons[derivation] = 1
                    reasons["listed-itself"] = listed and derivation == "potential"
                elif spelling.text == word.base and "mere-potential" not in reasons:
                    listed |= word.conjugation in spelling.profile.conjugations
                if curated and self.index.folder.key(spelling.text) == curated:
                    reasons["curated"] = 1
                if self._witness and word.pos is not Pos.NAME:  # 龍 is 竜 in JMdict, but not as a name
                    reasons |= dict.fromkeys(self._witness(form, spelling), 1)
                exact = spelling.text == word.base and "jmdict-spelling" not in reasons
                yield Proposal(spelling, "exact" if exact else "spelling", reasons)

    def _spellings(self, word: Morpheme, curated: str) -> Iterator[tuple[Spelling, list[str]]]:
        index = self.index
        key = index.folder.key(word.base)
        in_kana, with_kanji = all_kana(key), has_kanji(key)
        reading = reading_key(word.reading or (key if in_kana else ""))
        reached, settled = set(), False
        for spelling, derivation in index.spelled(key):
            if not derivation or (not in_kana and reading in ("", spelling.reading)):
                reached.add((spelling.listing, spelling.reading))
                settled |= with_kanji and spelling.reading == reading and same_family(word, spelling)
                yield spelling, [derivation or ("same-kanji" if with_kanji else "same-spelling")]
        if word.pos is Pos.NUMBER or (word.pos is Pos.NAME and not word.unknown and not is_loanword(key)):
            return  # a name is its spelling
        may_vary = relatives(index.furigana, key)
        for spelling in index.read(reading) if reading and not settled else ():
            if may_vary(spelling.text) and (spelling.listing, reading) not in reached:
                how = differences(index.furigana, key, index.folder.key(spelling.text), reading)
                if how:
                    yield spelling, ["same-sound", *how, *["short"] * (in_kana and len(reading) <= _SHORT)]
        if is_loanword(key):
            yield from ((s, ["loanword"]) for s in index.borrowed(loanword_key(key)) if s.text != word.base)
        if curated and curated != key:
            yield from ((s, ["curated-only"]) for s, derivation in index.spelled(curated) if not derivation)


def derived(word: Morpheme) -> Iterator[tuple[Morpheme, str]]:
    """The other forms under which a word may be listed, each with the reason."""
    for row in _DERIVATIONS.get((word.pos, word.conjugation, word.base[-1:]), ()):
        stem = word.base.removesuffix(row["ending"])
        if stem != word.base and (stem or word.pos is Pos.ADJECTIVE):
            base = stem + row["to_ending"]
            reading = word.reading and word.reading.removesuffix(row["ending"]) + row["to_ending"]
            conjugation = Conjugation(row["to_conjugation"])
            yield Morpheme(base, base, reading, Pos(row["to_pos"]), conjugation=conjugation), row["reason"]


def standing(spelling: Spelling) -> Reasons:
    """What speaks for an entry whatever the word."""
    return {
        **dict.fromkeys(sorted(spelling.profile.marks - _OF_MERGES), 1),
        "common": spelling.commonness / 100,
        "frequency": spelling.frequency / 50,
        "senses": math.log(spelling.senses),
    }


def fit(word: Morpheme, spelling: Spelling) -> Reasons:
    """How well the reading and grammar of an entry suit a word."""
    profile = spelling.profile
    reasons = standing(spelling)
    in_kana = all_kana(word.base)
    if in_kana and word.base < "ァ":
        # A kana spelling that the thesaurus lists says little if the word is rare: うそ is 嘘 before it is 鷽.
        reasons["kana-for-common" if "common-entry" in profile.marks else "kana-for-rare"] = 1
    elif not in_kana:
        reasons.pop("usually-kana", None)
        reasons[_reading_fit(reading_key(word.reading), spelling)] = 1
    reasons[_pos_fit(word, spelling)] = 1
    if word.conjugation and profile.conjugations and word.conjugation not in profile.conjugations:
        reasons["other-conjugation"] = 1
    if word.traits & profile.traits & {Trait.SURU, Trait.COUNTER}:
        reasons["same-use"] = 1
    if in_kana and word.pos is Pos.ADJECTIVE and Pos.SUFFIX in profile.pos and Trait.BOUND not in word.traits:
        reasons["suffix-for-adjective"] = 1
    if word.unknown:
        reasons["unknown-word"] = 1  # whether it is a name is only the analyzer's guess
    elif word.pos is Pos.NAME and "ordinary" in profile.marks and Pos.NAME not in profile.pos:
        if Trait.PERSON in word.traits:
            reasons["person-as-word"] = 1
        elif "proper" not in profile.marks:
            reasons["name-as-word"] = 1
    return reasons


def _reading_fit(reading: str, spelling: Spelling) -> str:
    if reading == spelling.reading:
        return "same-reading"
    if not reading or not spelling.reading or "inferred-reading" in spelling.profile.marks:
        return "no-reading"
    # 会社 is がいしゃ in a compound.
    return "voiced-reading" if unvoiced(reading) == unvoiced(spelling.reading) else "other-reading"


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
    if word.pos in INFLECTING:
        bound = Trait.BOUND in word.traits and not {Pos.SUFFIX, Pos.AUXILIARY}.isdisjoint(listed)
        return "near-pos" if bound or Pos.PHRASE in listed else "clashing-pos"
    return "clashing-pos" if set(listed) <= {*INFLECTING, Pos.PARTICLE, Pos.AUXILIARY} else "other-pos"
