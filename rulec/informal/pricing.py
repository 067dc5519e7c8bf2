"""What a repaired word costs: the dictionary's own cost, and a learned one for each of its features."""

from __future__ import annotations

from rulec.informal import mimetics
from rulec.informal.costs import Costs
from rulec.informal.lattice import Word
from rulec.informal.lexicons import Lexicons, Listing
from rulec.informal.sounds import Change
from rulec.lexicon import Pos
from rulec.memo import Memo
from rulec.text.kana import has_kanji

TO_HIRAGANA, TO_KATAKANA = Change("katakana"), Change("hiragana")
SHREDDED = Change("shredded")
"""No change at all: a word of JMdict that the analyzer cuts up, as ほっこり, which must not become ほこり."""
MID_PHRASE = Change("mid-phrase")
"""Marks a change that belongs at the end of a phrase, but has more words after it: たまー + に."""

_MEMO_SIZE = 100_000
_TRAILING = {"drawl", "catch"}
_UNMARKED = {"like-syllables", "short-final"}
_LOANWORD = {TO_KATAKANA.rule, "long-mark", "drawl"}
_KINDS = {
    Pos.ADJECTIVE: "adjective",
    Pos.ADVERB: "adverb",
    Pos.INTERJECTION: "interjection",
    Pos.VERB: "verb",
    Pos.AUXILIARY: "auxiliary",
    Pos.PARTICLE: "particle",
    Pos.PREFIX: "affix",
    Pos.SUFFIX: "affix",
    Pos.CONJUNCTION: "adverb",
    Pos.ADNOMINAL: "adverb",
}

Offer = tuple[Word, float, tuple[str, ...]]
"""A word, its whole cost, and its features."""


class Pricing:
    def __init__(self, lexicons: Lexicons, costs: Costs, method: str | None) -> None:
        self._lexicons, self._costs, self._paper = lexicons, costs, method == "paper"
        self.offers = Memo(self._offers, _MEMO_SIZE)
        self.mimetic_offers = Memo(self._mimetic_offers, _MEMO_SIZE)

    def _offer(self, word: Word, features: tuple[str, ...]) -> Offer:
        return word, word.cost + sum(self._costs.get(feature, 0) for feature in features), features

    def _offers(self, key: tuple[str, tuple[Change, ...]]) -> list[Offer]:
        """The words with this spelling that can undergo these changes."""
        spelling, changes = key
        rules = sorted({change.rule for change in changes} - {MID_PHRASE.rule})
        return [
            self._offer(listing.word, self._features(listing, rules, MID_PHRASE in changes))
            for listing in self._lexicons.listings[spelling] or ()
            if all(listing.word.morpheme.pos in change.pos for change in changes if change.pos)
            and self._is_plausible(listing, rules)
        ]

    def _is_plausible(self, listing: Listing, rules: list[str]) -> bool:
        morpheme = listing.word.morpheme
        spelling = morpheme.surface
        if not rules:
            return True
        if rules == [SHREDDED.rule]:
            return listing.origin != "analyzer" and (len(spelling) > 2 or spelling[1] in "ーぁぃぅぇぉ")
        if self._paper:
            return True
        if morpheme.pos in (Pos.SYMBOL, Pos.NAME, Pos.NUMBER, Pos.OTHER) or spelling[0] in "ぁぃぅぇぉー":
            return False
        if _UNMARKED.intersection(rules):  # nothing in the text points to these, and short words fit by chance
            return len(spelling) > 3 and len(rules) == 1
        if TO_KATAKANA.rule in rules:
            return len(spelling) > 2 and any(char in "ーァィェォ" for char in spelling) and set(rules) < _LOANWORD
        return True

    def _features(self, listing: Listing, rules: list[str], mid_phrase: bool) -> tuple[str, ...]:
        if self._paper:
            return tuple(rule for rule in rules if rule not in ("short-final", SHREDDED.rule))
        morpheme = listing.word.morpheme
        origin = () if listing.origin == "analyzer" else (f"jmdict {listing.origin}",)
        if not rules:
            return origin
        kind = _KINDS.get(morpheme.pos, "noun")
        length = min(len(morpheme.surface) + has_kanji(morpheme.surface), 4)
        zipf = min(self._lexicons.vocabulary.zipf(morpheme.surface), 5)
        group = SHREDDED.rule if rules == [SHREDDED.rule] else "trailing" if _TRAILING.issuperset(rules) else "changed"
        crossed = [f"{rule} {kind}" for rule in rules]
        if mid_phrase:
            crossed += MID_PHRASE.rule, f"{MID_PHRASE.rule} {kind}"
        return *rules, *crossed, f"{group} length {length}", f"{group} zipf {zipf}", *origin

    def _mimetic_offers(self, key: tuple[str, bool]) -> list[tuple[Word, float, tuple[str, ...], str]]:
        """The patterns of a word that no dictionary lists. `quoted` says that と follows it."""
        written, quoted = key
        spelling = written if self._paper else mimetics.without_emphasis(written)
        patterns = mimetics.patterns_of(spelling)
        if not self._paper:
            # Nearly any kana fit some pattern, so a mimetic must be repeated or be used as one.
            patterns = [name for name in patterns if name in mimetics.REPEATED or quoted]
        if not patterns or (not self._paper and self._lexicons.listings[spelling]):
            return []
        word = self._lexicons.invent(spelling, Pos.ADVERB)
        if not word:
            return []
        offers = []
        for pattern in patterns:
            _, cost, features = self._offer(word, ("mimetic", f"mimetic {pattern}"))
            offers.append((word, max(cost, self._floor(pattern, spelling)), features, pattern))
        return offers

    def _floor(self, pattern: str, spelling: str) -> float:
        """The published limits: 1a and 2j cost more than an unknown word, and 2a more than a noun or an adjective."""
        model = self._lexicons.model
        if pattern in ("1a", "2j"):
            rivals = list(model.unknown_words[spelling])
        elif pattern == "2a":
            rivals = [word for word in model.words[spelling] or () if word.morpheme.pos in (Pos.NOUN, Pos.ADJECTIVE)]
        else:
            rivals = []
        return max((word.cost + 1 for word in rivals), default=float("-inf"))
