"""The full method for one word: every entry that it may be a spelling of, with the reasons."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from rulec.japanese.kana import all_kana, has_kanji, is_hiragana, reading_key, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos, Trait
from rulec.matching.derivations import SAME_TE_FORM, derived
from rulec.matching.merges import MISCUT_FORM
from rulec.matching.paper import same_family
from rulec.matching.reasons import Proposal, standing, trust
from rulec.matching.splits import Proposed, is_organisation, split
from rulec.matching.variation import UNITS, case_reasons, differences, is_loanword, loanword_key, relatives
from rulec.memo import Memo
from rulec.table.index import Index
from rulec.table.records import Spelling

Witness = Callable[[Morpheme, Spelling], Iterable[str]]
"""A third resource's reasons for or against a link."""

_IS_LETTER = re.compile("[A-Za-zＡ-Ｚａ-ｚ]").fullmatch  # alone, it is an initial or a shred of a foreign word
_SPELLED_OUT = (Pos.NAME, Pos.NUMBER)
_AS_WRITTEN = frozenset({"same-kanji", "same-spelling", "curated"})
_CACHED_PARTS = 2_000
_SHORT = 2  # A word of this many kana has homophones of every kind.


class WordMatcher:
    def __init__(self, index: Index, witness: Witness | None = None) -> None:
        self.index, self._witness = index, witness
        self._parts = Memo[Morpheme, list[Proposal]](lambda part: _sound(self._candidates(part)), _CACHED_PARTS)

    def propose(self, word: Morpheme) -> list[Proposed]:
        """The proposals for the whole word, or else for each of its parts."""
        if len(word.base) <= 2 and (unit := UNITS.get(unicodedata.normalize("NFKC", word.base))):
            return self._as_unit(word, unit)
        if self._is_hopeless(word):
            return []
        found = self._candidates(word)
        sound = _sound(found)
        as_spelled_only = word.pos in GRAMMAR or (word.unknown and word.pos is Pos.OTHER)
        if as_spelled_only and not is_made_of_words(word):
            sound = [each for each in sound if not _AS_WRITTEN.isdisjoint(each.reasons)]
        elif not sound and (parts := split(word, self.index, self._parts.__getitem__)):
            return parts
        # The thesaurus's own spelling is always proposed, since the analyzer's reading and POS may be wrong.
        proposals = [each for each in found if each in sound or each.via == "exact"]
        return [Proposed(0, len(word.base), proposals)] if proposals else []

    def _as_unit(self, word: Morpheme, unit: str) -> list[Proposed]:
        named = _sound(self._candidates(Morpheme(unit, unit, pos=Pos.NOUN)))
        proposals = [Proposal(each.spelling, "spelling", ("unit-symbol", *each.reasons)) for each in named]
        proposals += [each for each in self._candidates(word) if each.via == "exact" and "own-term" in each.reasons]
        return [Proposed(0, len(word.base), proposals)] if proposals else []

    def _is_hopeless(self, word: Morpheme) -> bool:
        """A quick test for the names, numbers, letters and particles that only their own spelling could link."""
        if len(word.base) == 1 and (word.pos in (Pos.PARTICLE, Pos.AUXILIARY) or word.base == "々"):
            return True
        if word.curated not in ("", word.base):
            return False
        if _IS_LETTER(word.base):
            spellings = self.index.spelled(self.index.folder.key(word.base))
            return not any("own-term" in spelling.profile.marks for spelling, _ in spellings)
        as_spelled = (
            word.pos in _SPELLED_OUT
            and not is_organisation(word)
            and not all_kana(word.base)
            and not (word.unknown and word.reading)
        )
        if not (as_spelled or word.pos is Pos.SYMBOL or (word.base.isascii() and not word.reading)):
            return False
        spellings = self.index.spelled(self.index.folder.key(word.base))
        return not any(word.pos is not Pos.SYMBOL or "own-term" in each.profile.marks for each, _ in spellings)

    def _candidates(self, word: Morpheme) -> list[Proposal]:
        """The most trusted way to each listing, best first."""
        if len(found := list(self._all_ways(word))) < 2:
            return found
        found.sort(key=lambda each: (each.via != "exact", -trust(each.reasons)))
        best: dict[tuple[int, str], Proposal] = {}
        for each in found:
            best.setdefault((each.spelling.listing, each.spelling.pivot), each)
        return list(best.values())

    def _all_ways(self, word: Morpheme) -> Iterator[Proposal]:
        key = self.index.folder.key
        curated = key(word.curated) if word.curated else ""
        listed = False
        for form, derivation in ((word, ""), *derived(word)):
            for spelling, how in self._spellings(form, curated if not derivation else ""):
                if derivation == SAME_TE_FORM and "common-entry" not in spelling.profile.marks:
                    continue
                reasons = [*how, *fit(form, spelling)]
                if derivation:
                    is_rival = listed and derivation not in ("twin-verb", SAME_TE_FORM)
                    reasons += [derivation, *["listed-itself"] * is_rival]
                elif spelling.text == word.base and "mere-potential" not in reasons:
                    listed |= not word.conjugation or word.conjugation in spelling.profile.conjugations
                if curated and key(spelling.text) == curated:
                    reasons.append("curated")
                if self._witness and word.pos is not Pos.NAME:  # 龍 is 竜 in JMdict, but not as a name
                    reasons += self._witness(form, spelling)
                exact = spelling.text == word.base and not derivation and "jmdict-spelling" not in reasons
                yield Proposal(spelling, "exact" if exact else "spelling", tuple(reasons))

    def _spellings(self, word: Morpheme, curated: str) -> Iterator[tuple[Spelling, list[str]]]:
        index = self.index
        key = index.folder.key(word.base)
        in_kana, with_kanji = all_kana(key), has_kanji(key)
        reading = reading_key(word.reading or (key if in_kana else ""))
        reached, settled = set(), False
        for spelling, derivation in index.spelled(key):
            # Short okurigana hides the reading, so the analyzer may have another: it reads 明い as あかい.
            is_short = derivation == "okurigana-dropped" and is_hiragana(key[-1])
            may_be_read = is_short or reading in ("", spelling.reading)
            if not derivation or (not in_kana and may_be_read and derivation != MISCUT_FORM):
                reached.add((spelling.listing, spelling.reading))
                settled |= with_kanji and spelling.reading == reading and same_family(word, spelling)
                how = derivation or ("same-kanji" if with_kanji else "same-spelling")
                yield spelling, [how, *case_reasons(word.base, spelling.text)]
        is_listed = bool(reached)
        if word.pos is Pos.NUMBER or (word.pos is Pos.NAME and not word.unknown and not is_loanword(key)):
            return  # a name is its spelling
        if reading and not settled and (homophones := index.read(reading)):
            may_vary = relatives(index.furigana, key)
            for spelling in homophones:
                if may_vary(spelling.text) and (spelling.listing, reading) not in reached:
                    how_spelled = differences(index.furigana, key, index.folder.key(spelling.text), reading)
                    if how_spelled:
                        yield spelling, ["same-sound", *how_spelled, *["short"] * (in_kana and len(reading) <= _SHORT)]
        if is_loanword(key) and not is_listed:
            yield from ((s, ["loanword"]) for s in index.borrowed(loanword_key(key)) if s.text != word.base)
        if curated and curated != key:
            yield from ((s, ["curated-only"]) for s, derivation in index.spelled(curated) if not derivation)


def _sound(proposals: Iterable[Proposal]) -> list[Proposal]:
    return [each for each in proposals if trust(each.reasons) > 0]


def is_made_of_words(word: Morpheme) -> bool:
    """Whether it is a particle such as について or に関して."""
    return word.pos is Pos.PARTICLE and len(word.base) > 2 and word.base[0] in "にとを"


def fit(word: Morpheme, spelling: Spelling) -> list[str]:
    """How well the reading and grammar of an entry suit a word."""
    profile = spelling.profile
    reasons = list(standing(spelling))
    in_kana = all_kana(word.base)
    if in_kana and word.base < "ァ":
        # A kana spelling that the thesaurus lists says little if the word is rare: うそ is 嘘 before it is 鷽.
        reasons.append("kana-for-common" if "common-entry" in profile.marks else "kana-for-rare")
    elif not in_kana:
        reasons.append(_reading_fit(reading_key(word.reading), spelling))
    reasons.append(_pos_fit(word, spelling))
    if word.conjugation and profile.conjugations and word.conjugation not in profile.conjugations:
        reasons.append("other-conjugation")
    if word.traits & profile.traits & {Trait.SURU, Trait.COUNTER}:
        reasons.append("same-use")
    if in_kana and word.pos is Pos.ADJECTIVE and Pos.SUFFIX in profile.pos and Trait.BOUND not in word.traits:
        reasons.append("suffix-for-adjective")
    if word.unknown:
        reasons.append("unknown-word")  # whether it is a name is only the analyzer's guess
    elif word.pos is Pos.NAME and "ordinary" in profile.marks and Pos.NAME not in profile.pos:
        if Trait.PERSON in word.traits:
            reasons.append("person-as-word")
        elif "proper" not in profile.marks:
            reasons.append("name-as-word")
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
