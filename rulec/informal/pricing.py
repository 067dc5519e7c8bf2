"""What a repaired word costs: the dictionary's own cost, and a learned one for each of its features."""

from __future__ import annotations

from rulec.informal import mimetics, plausible
from rulec.informal.costs import Costs
from rulec.informal.lattice import DictionaryRow
from rulec.informal.lexicons import Lexicons, ListedRow
from rulec.informal.sounds import SoundChange
from rulec.japanese.kana import has_kanji
from rulec.lexicon import Pos
from rulec.memo import Memo

TO_HIRAGANA, TO_KATAKANA = SoundChange("katakana"), SoundChange("hiragana")
SHREDDED = SoundChange("shredded")
"""No change at all: a word of JMdict that the analyzer cuts up, as ほっこり, which must not become ほこり."""

_MEMO_SIZE = 10_000
_LONG_NOUN_REBATE = 7000  # about what a word costs
_KINDS = {
    Pos.ADJECTIVE: "adjective",
    Pos.ADVERB: "adverb",
    Pos.INTERJECTION: "interjection",
    Pos.VERB: "verb",
    Pos.AUXILIARY: "auxiliary",
    Pos.PARTICLE: "particle",
    Pos.CONJUNCTION: "adverb",
    Pos.ADNOMINAL: "adverb",
}

Offer = tuple[DictionaryRow, float, tuple[str, ...]]
"""A word, its whole cost, and its features."""


class Pricing:
    def __init__(self, lexicons: Lexicons, costs: Costs, method: str | None) -> None:
        self._lexicons, self._costs, self._paper = lexicons, costs, method == "paper"
        self.offers = Memo(self._offers, _MEMO_SIZE)
        self.mimetic_offers = Memo(self._mimetic_offers, _MEMO_SIZE)

    def _offer(self, word: DictionaryRow, features: tuple[str, ...], rebate: float = 0) -> Offer:
        return word, word.cost + sum(self._costs.get(feature, 0) for feature in features) - rebate, features

    def _rebate(self, listing: ListedRow, rules: set[str]) -> float:
        """Four morae seldom spell a frequent noun by chance, so さいてー is 最低 and not 咲いて drawn out."""
        word = listing.word.morpheme
        if rules != {"long-mark"} or word.pos not in (Pos.NOUN, Pos.ADJECTIVAL) or plausible.morae(word.surface) < 4:
            return 0
        is_frequent = self._lexicons.vocabulary.zipf_in_kanji(word.surface) > 3
        is_a_cry = Pos.INTERJECTION in self._lexicons.pos_of(word.surface[:-1])  # あいよー is not 愛用.
        # 持っていこー is not 抵抗.
        may_be_ending = word.surface[0] in "てで" and Pos.VERB in self._lexicons.pos_of(word.surface[1:-1])
        return _LONG_NOUN_REBATE if is_frequent and not is_a_cry and not may_be_ending else 0

    def _offers(self, key: tuple[str, tuple[SoundChange, ...], frozenset[str]]) -> list[Offer]:
        """The words with this spelling that can undergo these changes in this setting."""
        spelling, changes, setting = key
        rules = {change.rule for change in changes}
        listings = [
            listing
            for listing in self._lexicons.listings[spelling] or ()
            if all(listing.word.morpheme.pos in change.pos for change in changes if change.pos)
        ]
        if not rules:
            return [self._offer(listing.word, _origin(listing)) for listing in listings]
        if rules == {SHREDDED.rule}:
            return [
                self._offer(it.word, _shredded_features(it, setting))
                for it in listings
                if plausible.is_shredded_word(self._lexicons, it, setting)
            ]
        if self._paper:  # it puts no penalty on a shortened final vowel
            return [self._offer(listing.word, tuple(rules - {"short-final"})) for listing in listings]
        return [
            self._offer(listing.word, self._features(listing, sorted(rules), setting), self._rebate(listing, rules))
            for listing in listings
            if plausible.is_plausible(self._lexicons, listing, rules, setting)
        ]

    def _features(self, listing: ListedRow, rules: list[str], setting: frozenset[str]) -> tuple[str, ...]:
        morpheme = listing.word.morpheme
        kind = _KINDS.get(morpheme.pos, "noun")
        if kind == "verb" and morpheme.surface != morpheme.base:
            kind = "inflected verb"
        length = min(len(morpheme.surface) + has_kanji(morpheme.surface), 4)
        zipf = min(plausible.zipf_of(self._lexicons, listing), 5)
        group = "trailing" if plausible.TRAILING.issuperset(rules) else "changed"
        features = [*rules, *(f"{rule} {kind}" for rule in rules), f"{group} length {length}", f"{group} zipf {zipf}"]
        if plausible.MID_PHRASE in setting:
            features += plausible.MID_PHRASE, f"{plausible.MID_PHRASE} {kind}"
        if plausible.FINAL in setting:
            features += (f"{rule} {plausible.FINAL}" for rule in rules)
        return *features, *_origin(listing)

    def _mimetic_offers(self, key: tuple[str, bool]) -> list[tuple[DictionaryRow, float, tuple[str, ...], str]]:
        """The patterns of a word that no dictionary lists. `quoted` says that と follows it."""
        written, quoted = key
        spelling = written if self._paper else mimetics.without_emphasis(written)
        patterns = mimetics.patterns_of(spelling)
        if not self._paper:
            patterns = [name for name in patterns if name in mimetics.REPEATED or quoted]
        if not patterns or (not self._paper and not plausible.is_new_mimetic(self._lexicons, spelling)):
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


def _shredded_features(listing: ListedRow, setting: frozenset[str]) -> tuple[str, ...]:
    """A common word that explains unknown kana pays only for being missing from the analyzer."""
    explains = plausible.IN_UNKNOWN in setting and listing.origin == "common"
    return _origin(listing) if explains else (SHREDDED.rule,)


def _origin(listing: ListedRow) -> tuple[str, ...]:
    return () if listing.origin == "analyzer" else (f"jmdict {listing.origin}",)
