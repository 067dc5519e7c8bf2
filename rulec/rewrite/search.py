"""Where to search a text, and the rewrites that the reference offers there."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from typing import NamedTuple

from rapidfuzz.distance import Indel

from rulec.informal.repair import Repairer
from rulec.japanese.kana import all_kana, has_kanji, is_hiragana, is_kanji, to_hiragana, wide_digits
from rulec.lexicon import Morpheme, Pos, Token, Trait
from rulec.memo import Memo
from rulec.rewrite.distance import EDITABLE, distance, respellings, word_respellings
from rulec.rewrite.index import EDGE, MAX_FILLER, Reference, searchable
from rulec.rewrite.score import Rewrite

_SHORTLIST = 4  # of the commonest fillers, and of the nearest, are scored
_REACH = 20  # characters on each side that the cost change is measured over
_MEMO = 50_000
_SHORT = 3
_DOMINANT = 0.75
STRETCH = re.compile("[ー〜～っッぁぃぅぇぉ]")
_PARTICLES = ("は", "を", "へ")
_NOMINAL = (Pos.NOUN, Pos.NAME, Pos.NUMBER, Pos.SUFFIX)


class Site(NamedTuple):
    """A span that becomes the wildcard, with the morpheme on each side."""

    start: int
    end: int
    left: str
    informal: str
    right: str
    unknown: bool


class Filler(NamedTuple):
    text: str
    frequency: float
    distance: float


class PaperSearch:
    """The published search: at each run of unknown words, any filler will do."""

    threshold = 100.0

    def __init__(self, reference: Reference | None, judge: Repairer) -> None:
        self._reference, self._judge = reference, judge
        self._fillers = Memo(self._find, _MEMO)
        self._searchable = Memo(searchable, _MEMO)

    def sites(self, piece: str, tokens: Sequence[Token]) -> list[Site]:
        return [self._site(piece, tokens, first, last) for first, last in _unknown_runs(tokens)]

    def rewrites(self, piece: str, site: Site) -> list[Rewrite]:
        start, end = site.start, site.end
        return [
            Rewrite(start, end, site.informal, text, frequency, far, self.cost_change(piece, start, end, text))
            for text, frequency, far in self._fillers[site[2:]]
            if self.allows(piece, site, text)
        ]

    def allows(self, piece: str, site: Site, standard: str) -> bool:
        return True

    def cost_change(self, piece: str, start: int, end: int, standard: str) -> int:
        before, after = piece[max(0, start - _REACH) : start], piece[end : end + _REACH]
        cost = self._judge.path_cost
        return cost(before + wide_digits(standard) + after) - cost(before + wide_digits(piece[start:end]) + after)

    def _site(self, piece: str, tokens: Sequence[Token], first: int, last: int) -> Site:
        start, end = tokens[first].start, tokens[last].end
        left = tokens[first - 1].morpheme.surface if first and tokens[first - 1].end == start else ""
        right = tokens[last + 1].morpheme.surface if last + 1 < len(tokens) and tokens[last + 1].start == end else ""
        unknown = any(token.morpheme.unknown for token in tokens[first : last + 1])
        return Site(
            start, end, self._searchable[left] or EDGE, piece[start:end], self._searchable[right] or EDGE, unknown
        )

    def _find(self, query: tuple[str, str, str, bool]) -> list[Filler]:
        left, informal, right, _ = query
        if self._reference is None or len(informal) > MAX_FILLER:
            return []
        hits = self._reference.fillers(left, right, len(informal) + 2)
        if informal in hits:  # formal text spells it this way too
            return []
        # A mark may be dropped, but a word may not: 筋トレ is no spelling of 筋.
        ranked = [text for text, _ in hits.most_common() if text or not STRETCH.sub("", informal)]
        kana = to_hiragana(informal)
        nearest = nsmallest(_SHORTLIST, ranked, key=lambda text: Indel.distance(kana, to_hiragana(text)))
        return _measured(informal, {*ranked[:_SHORTLIST], *nearest, *(respellings(informal) & hits.keys())}, hits)


class FullSearch(PaperSearch):
    """Searches at every suspect word, known or not.

    Most of those are sound, and any filler that merely scores well would spoil them (プレイする → 関する). So a
    filler must also be reached by habitual edits, and must leave words that the corpus has.
    """

    threshold = 0.0

    def __init__(self, reference: Reference | None, judge: Repairer) -> None:
        super().__init__(reference, judge)
        self._respellings = Memo(_respellings, _MEMO)
        self._attested = Memo(reference.attests if reference else lambda _: False, _MEMO)

    def sites(self, piece: str, tokens: Sequence[Token]) -> list[Site]:
        # A short word with a habit in it is suspect even if it is known: IPADIC takes どし for an auxiliary.
        words = {
            (number, number)
            for number, (start, end, word) in enumerate(tokens)
            if (word.unknown or end - start <= _SHORT) and self._respellings[word.surface, word.unknown]
        }
        return [self._site(piece, tokens, first, last) for first, last in sorted(words.union(_unknown_runs(tokens)))]

    def allows(self, piece: str, site: Site, standard: str) -> bool:
        before = piece[max(0, site.start - _REACH) : site.start]
        start, end = len(before), len(before) + len(standard)
        text = before + standard + piece[site.end : site.end + _REACH]
        tokens = self._judge.plain.tokenize(text)
        words = [token for token in tokens if token.start < end and token.end > start]
        if not words or any(word.morpheme.unknown for word in words if not word.morpheme.surface.isdigit()):
            return False
        first, last = words[0].start, words[-1].end
        following = [token.morpheme for token in tokens if token.start >= last]
        if standard not in self._respellings[site.informal, site.unknown]:
            # No habit explains it, so it must at least make one word with both of its neighbours.
            return len(words) == 1 and (first, last) == (start - len(site.left), end + len(site.right))
        if standard.isdigit():  # ②時, but not the ② that numbers a list
            return bool(following) and Trait.COUNTER in following[0].traits
        if (first, last) != (start, end):
            # It joined its neighbours, as in コ―ヒー. Two kana make some word by chance, as ほぉ makes 頬.
            whole = text[first:last]
            return (len(whole) > 2 or has_kanji(whole)) and self._attested[searchable(whole)]
        if standard in _PARTICLES:
            preceding = [token.morpheme for token in tokens if token.end == first]
            return (
                bool(preceding)
                and _takes_particle(preceding[0])
                and not (site.informal == "お" and _honoured(following))
            )
        return len(standard) > 1 and (site.unknown or (site.left, site.right) != (EDGE, EDGE))

    def _find(self, query: tuple[str, str, str, bool]) -> list[Filler]:
        left, informal, right, unknown = query
        near = {text for text in self._respellings[informal, unknown] if self._fits(left, text, right)}
        disguise = unknown and len(informal) <= _SHORT and EDGE not in left + right and not STRETCH.search(informal)
        if self._reference is None or not (near or disguise) or self._attested[left + informal + right]:
            return []
        if not disguise and not any(self._attested[left + text + right] for text in near):
            return _measured(informal, near, Counter())
        hits = self._reference.fillers(left, right, len(informal) + 2)
        if disguise:  # perhaps a look-alike that the table lacks
            near.update(text for text, count in hits.most_common(1) if text and count > _DOMINANT * hits.total())
        return _measured(informal, near, hits)

    def _fits(self, left: str, filler: str, right: str) -> bool:
        """A small corpus lacks 今日は午前 but has 今日は and は午前. It may have only 少しずつ of 少しずつ涼しく."""
        after_left, before_right = self._attested[left + filler], self._attested[filler + right]
        if filler in _PARTICLES:
            return after_left and before_right
        return (after_left and (before_right or left != EDGE)) or (before_right and right != EDGE)


def _respellings(word: tuple[str, bool]) -> set[str]:
    surface, unknown = word
    if len(surface) > MAX_FILLER:
        return set()
    # Stretched sounds are left to the lattice, which knows where they may stand.
    kinds = ("look-alike", "sound", "small") if unknown else ("look-alike", "sound")
    return respellings(surface, kinds) | word_respellings(surface)


def _takes_particle(word: Morpheme) -> bool:
    """今日 and に do. The 行く of 行くわ does not, nor does a shred of えんがわ."""
    if word.pos is Pos.PRONOUN or word.surface in ("に", "で", "と", "から", "まで", "こと"):
        return True
    return word.pos in _NOMINAL and not is_hiragana(word.surface[0]) and word.surface[0] != "ー"


def _honoured(words: Sequence[Morpheme]) -> bool:
    """Whether an お before these words may be the honorific: 免許お持ちです, but not 本お読む or 本お読んだ."""
    if not words or words[0].pos is not Pos.VERB:
        return True
    return words[0].surface != words[0].base and not (words[1:] and words[1].surface in ("た", "だ", "て", "ます"))


def _measured(informal: str, fillers: set[str], hits: Counter[str]) -> list[Filler]:
    total = hits.total() or 1
    return [Filler(text, 100 * hits[text] / total, distance(informal, text)) for text in sorted(fillers)]


def _spelled(token: Token) -> bool:
    """Whether a token could be a misspelt part of a Japanese word. Latin words, numbers and most symbols cannot."""
    return all(char in EDITABLE or is_kanji(char) or all_kana(char) for char in token.morpheme.surface)


def _unknown_runs(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The first and last index of each run of touching unknown words."""
    first = last = -1
    for number, token in enumerate(tokens):
        if token.morpheme.unknown and _spelled(token):
            if first >= 0 and tokens[last].end != token.start:
                yield first, last
                first = -1
            first, last = number if first < 0 else first, number
    if first >= 0:
        yield first, last
