"""How alike two spellings sound, from their romanised readings."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import to_hiragana
from rulec.memo import Memo

VOWELS = "aiueo"
_MORA = re.compile(
    "[きぎしじちぢにひびぴみりてでふゔ][ゃゅょ]|[ふゔ][ぁぃぇぉ]|[てですず]ぃ|[とど]ぅ|[しじち]ぇ|う[ぃぇぉ]|."
)
_SMALL_VOWELS = dict(zip("ぁぃぅぇぉ", VOWELS, strict=True))
_LENGTHENS = {"a": "a", "i": "ie", "u": "uo", "e": "e", "o": "o"}  # い lengthens き and け
_WAVES = str.maketrans("〜～~", "ーーー")
_NEAR = frozenset(
    pair
    for row in data_rows("variant-consonants.tsv")
    for pair in permutations([consonant.strip("-") for consonant in row["consonants"].split()], 2)
)

# What each difference costs. 1 is a whole mora.
_STRETCHED = 0.02  # すごーい, すっごい, すごぃ
_SHORTENED = 0.3  # ありがと
_NEAR_CONSONANT = 0.4  # ごさいます
_SLIP = 0.6  # another vowel (うれすい), a swap (こんちには), a stutter (こんににちは), an added ん (すんごい)


class Mora(NamedTuple):
    consonant: str  # or a whole character that has no romaji, such as a kanji
    vowel: str
    light: bool  # it only holds the sound before or after it: ー, っ, the う of そう
    mark: bool = False  # and it is not even a full-size kana


def fold(text: str) -> str:
    """Hiragana, with one long mark."""
    return to_hiragana(unicodedata.normalize("NFKC", text)).translate(_WAVES)


class Romanizer:
    def __init__(self) -> None:
        import pykakasi

        self._convert = pykakasi.Kakasi().convert  # type: ignore[no-untyped-call]
        self._syllables = lru_cache(20_000)(self._syllable)
        self.morae = Memo(self._morae, 200_000)

    def reading(self, text: str) -> str:
        """A guess at how a word that the analyzer lacks is read."""
        return "".join(part["hira"] or part["orig"] for part in self._convert(text))

    def _syllable(self, kana: str) -> Mora:
        if kana in "っん" or not "ぁ" <= kana[0] <= "ゖ":
            return Mora(kana, "", kana == "っ", kana == "っ")
        if kana in _SMALL_VOWELS:
            return Mora("", _SMALL_VOWELS[kana], False)
        if len(kana) == 2:  # pykakasi spells some of these as two syllables: てぃ is tei
            glide = "y" if kana[1] in "ゃゅょ" or kana[0] in "しじち" else "w" if kana[0] in "ふう" else ""
            return Mora(self._syllables(kana[0]).consonant + glide, self._syllables(kana[1]).vowel, False)
        romaji = self._convert(kana)[0]["kunrei"]
        return Mora(romaji[:-1], romaji[-1:], False)

    def _morae(self, reading: str) -> tuple[Mora, ...]:
        morae: list[Mora] = []
        held = ""
        for kana in _MORA.findall(reading):
            mora = self._syllables(kana)
            if kana == "ー" or (kana in _SMALL_VOWELS and not held):  # after a kanji, the vowel is unknown: 嫌ぁ
                mora = Mora("", held, True, True)
            elif not mora.consonant and held and held in _LENGTHENS.get(mora.vowel, ""):
                mora = Mora("", held, True, kana in _SMALL_VOWELS)
            morae.append(mora)
            held = mora.vowel
        return tuple(morae)


def core(morae: tuple[Mora, ...]) -> tuple[Mora, ...]:
    """What is left without length: すっごーい and すごい have one core."""
    return tuple(mora for mora in morae if not mora.light)


def skeleton(morae: tuple[Mora, ...]) -> str:
    """The consonants alone: うれすぃ and うれしい are both rs."""
    return "".join(mora.consonant[:1] for mora in morae if mora.consonant not in "っん")


def published_similarity(first: tuple[Mora, ...], second: tuple[Mora, ...]) -> float:
    """One minus the edit distance of the romaji over the steps of its alignment. Vowels change and drop freely."""
    a, b = ("".join(mora.consonant + mora.vowel for mora in morae) for morae in (first, second))
    row = [(0, 0)]
    for letter in b:
        row.append((row[-1][0] + (letter not in VOWELS), len(row)))
    for x in a:
        drop = x not in VOWELS
        above, row = row, [(row[0][0] + drop, row[0][1] + 1)]
        for y, corner, top in zip(b, above, above[1:], strict=False):
            add = y not in VOWELS
            swap = x != y and (drop or add)
            cost, steps = min((corner[0] + swap, corner[1]), (top[0] + drop, top[1]), (row[-1][0] + add, row[-1][1]))
            row.append((cost, steps + 1))
    cost, steps = row[-1]
    return 1 - cost / max(steps, 1)


def distance(variant: tuple[Mora, ...], standard: tuple[Mora, ...]) -> float:
    """A finer measure, in morae. It tells ビールー → ビール from ビールー → ビル, which the published one cannot."""
    missing = [_SHORTENED if mora.light else 1.0 for mora in standard]
    row = [0.0]
    for cost in missing:
        row.append(row[-1] + cost)
    above = row
    for i, x in enumerate(variant):
        slip = x.light or x.consonant == "ん" or (i and x == variant[i - 1])
        extra = _STRETCHED if x.mark else _SLIP if slip else 1.0
        before, above, row = above, row, [row[0] + extra]
        for j, y in enumerate(standard):
            cost = min(above[j] + (0.0 if x == y else _change(x, y)), above[j + 1] + extra, row[j] + missing[j])
            if i and j and x == standard[j - 1] and variant[i - 1] == y:
                cost = min(cost, before[j - 1] + _SLIP)
            row.append(cost)
    return row[-1]


def _change(x: Mora, y: Mora) -> float:
    if x.consonant == y.consonant:
        return _STRETCHED / 2 if x.vowel == y.vowel else _SLIP
    return _NEAR_CONSONANT if x.vowel == y.vowel and (x.consonant, y.consonant) in _NEAR else 1.0
