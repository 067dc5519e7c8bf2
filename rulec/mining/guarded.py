"""The default tests, made for corpora in which most variants occur once or twice.

A vector learned from two occurrences says little, so sound carries more of the burden: the further a spelling strays
from a word, the more other evidence it needs.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from rulec.japanese.kana import KATAKANA
from rulec.mining.criteria import kanji_of, overlaps
from rulec.mining.guard import Guard, difference
from rulec.mining.nodes import Node, spelling_sound
from rulec.mining.sound import Romanizer, core, distance

_KATAKANA = re.compile(f"[{KATAKANA}ｦ-ｯｱ-ﾝ]")
_RELATED, _CLOSE = 0.3, 0.7  # cosines
_WELL_SEEN = 5  # occurrences, from which a vector is trusted
_LENGTH_ONLY = 0.25  # the distance below which only stretches differ
# Of two words that sound as near, the one that is spelt more like the variant wins, unless it is far rarer.
_EDIT, _TENFOLD = 0.03, 0.01

# The share of a word's morae that may differ.
_USUAL, _SUPPORTED, _CHAINED = 0.1, 0.2, 0.34


class _Comparison(NamedTuple):
    apart: float  # in morae
    length: int  # in morae, of what may be misspelt
    respelt: bool  # kana stand for kanji or katakana, so the match may be a mere homophone
    foreign: bool  # katakana change, and unknown katakana words are mostly names


class Guarded:
    demotes = True

    def __init__(self, romanizer: Romanizer, guard: Guard) -> None:
        self._morae = romanizer.morae
        self._guard = guard

    def neighbours(self, node: Node, near: Sequence[tuple[Node, float]]) -> dict[str, float]:
        found: list[tuple[Node, float, float]] = []
        for other, meaning in near:
            if meaning < _RELATED or not overlaps(node, other):
                continue
            if node.standard and not (other.standard and other.count >= 3 * node.count):
                continue
            sound = self._compare(node, other)
            test = self._is_mistaken_for_standard if node.standard else self._may_stand_for
            if test(node, other, meaning, sound) and not self._guard.forbids(node, other):
                apart = sound.apart + _EDIT * Levenshtein.distance(node.surface, other.surface)
                weight = meaning * max(0.1, 1 - apart / (sound.length + 1))
                found.append((other, apart - _TENFOLD * math.log10(other.count), weight))
        # Noisy vectors must not outvote the ear: ビールー is ビール, however near ビル may lie.
        if direct := [apart for other, apart, _ in found if other.standard]:
            found = [item for item in found if item[0].standard and item[1] <= min(direct) + 1e-6]
        return {other.surface: weight for other, _, weight in found}

    def accepts(self, variant: Node, standard: Node) -> bool:
        sound = self._compare(variant, standard)
        share = _SUPPORTED if sound.foreign or sound.length < 4 else _CHAINED
        near = sound.apart < _LENGTH_ONLY or sound.apart <= share * sound.length
        return near and overlaps(variant, standard) and not self._guard.forbids(variant, standard)

    def _may_stand_for(self, node: Node, other: Node, meaning: float, sound: _Comparison) -> bool:
        commoner = other.count > node.count
        if sound.respelt and not (commoner and other.count >= _WELL_SEEN and meaning >= 0.5 and sound.length >= 4):
            return False
        if sound.apart < _LENGTH_ONLY:
            if sound.foreign and sound.apart:  # イタリアーン is イタリアン, but メッシ is not メシ
                prolonged = other.surface.endswith("ー") and node.surface.startswith(other.surface)
                return commoner and meaning >= _CLOSE and (sound.length >= 4 or prolonged)
            # A word seen once may itself be a slip: すごーー is not すごう.
            seen = commoner or (not sound.foreign and (other.count > 1 or node.surface.startswith(other.surface)))
            return seen and len(core(self._morae[other.reading])) > 1 and not (sound.foreign and sound.length < 3)
        if not commoner or meaning < _CLOSE or sound.length < 3 or other.surface.endswith("っ"):
            return False
        if self._guard.same_word(node.surface, other.surface):  # バームクーヘン
            return sound.apart <= _CHAINED * sound.length
        if sound.foreign:
            return not sound.respelt and other.count >= 3 * node.count and sound.apart <= _USUAL * sound.length + 0.02
        if node.count >= _WELL_SEEN:  # つかりたーー
            return sound.apart < 1 and sound.apart <= _SUPPORTED * sound.length
        return node.broken and other.count >= 10 * node.count and self._is_slip(node, other, sound)

    def _is_mistaken_for_standard(self, node: Node, other: Node, meaning: float, sound: _Comparison) -> bool:
        """Whether a string of dictionary words is a listed variant (メロディ) or a word in shreds (こん/いち/は)."""
        if node.reading == other.reading or meaning < _CLOSE or sound.length < 4:
            return False
        if self._guard.same_word(node.surface, other.surface):
            return not sound.respelt and sound.apart <= (_SUPPORTED if sound.foreign else _USUAL) * sound.length
        costlier = node.cost - other.cost >= 4000 + (8000 if sound.respelt else 5000) * sound.apart
        return costlier and other.count >= 10 * node.count and self._is_slip(node, other, sound)

    def _is_slip(self, node: Node, other: Node, sound: _Comparison) -> bool:
        if sound.apart > min(1.1, _SUPPORTED * sound.length) or (sound.apart >= 1 and sound.respelt):
            return False
        # A whole mora at either end is usually another word: てすごいですね, ぱないです.
        ours, theirs = core(self._morae[node.reading]), core(self._morae[other.reading])
        return sound.apart < 1 or (ours[:1] == theirs[:1] and ours[-1:] == theirs[-1:])

    def _compare(self, node: Node, other: Node) -> _Comparison:
        by_ear = kanji_of(node) != kanji_of(other)
        ours, theirs = (self._morae[n.reading if by_ear else spelling_sound(n.surface)] for n in (node, other))
        changed, replacement = difference(node, other)
        foreign = bool(_KATAKANA.search(changed))
        respelt = by_ear or bool(not foreign and _KATAKANA.search(replacement))
        whole = self._morae[other.reading]
        length = len(core(self._morae[spelling_sound(replacement)]) if foreign and not by_ear else whole)
        return _Comparison(distance(ours, theirs), length, respelt, foreign)
