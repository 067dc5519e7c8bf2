"""Mimetic words, known by their shape: the patterns of data/mimetics.tsv."""

from __future__ import annotations

import re
from functools import cache

from rulec.data import data_rows
from rulec.japanese.kana import VOWEL_OF, to_hiragana

LONGEST = 12  # characters: きょろんきょろん with a few sounds added

_SOUNDS = {
    "CV": "(?:[きぎしじちぢにひびぴみり][ゃゅょ]|[あいうえおか-ぢつ-もやゆよ-ろわ])",
    "V": "ー",
    "Q": "っ",
    "N": "ん",
}
_HELD_VOWEL = re.compile("(?<=(.))[ぁ-お]|[〜～]")
_ONE_SCRIPT = re.compile("[ぁ-んー〜～]+|[ァ-ンー〜～]+[っとり]?")
_EMPHATIC = "({CV})[っー]*({CV})[っー]*\\1[っー]*\\2[っー]*".format_map(_SOUNDS)


def _expression(shape: str) -> str:
    unit = re.sub("CV|[VQN]", lambda sound: _SOUNDS[sound[0]], shape.removeprefix("p q of ").removesuffix("×2"))
    if shape.startswith("p q"):
        return f"({unit})(?!\\1){unit}"
    return f"({unit})\\1" if shape.endswith("×2") else unit


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    return {row["pattern"]: re.compile(_expression(row["shape"])) for row in data_rows("mimetics.tsv")}


REPEATED = frozenset(row["pattern"] for row in data_rows("mimetics.tsv") if row["shape"].endswith("×2"))


def patterns_of(word: str) -> list[str]:
    """The patterns that a word fits. があ is 1e if its vowel is held, and 2a if it is a sound of its own."""
    if not _ONE_SCRIPT.fullmatch(word):
        return []
    sounds = to_hiragana(word)
    held = _HELD_VOWEL.sub(lambda m: "ー" if not m[1] or VOWEL_OF.get(m[1]) == VOWEL_OF[m[0]] else m[0], sounds)
    return [name for name, pattern in _patterns().items() if pattern.fullmatch(held) or pattern.fullmatch(sounds)]


def is_repeated(word: str) -> bool:
    half = len(word) // 2
    return word[:half] == word[half:] and not REPEATED.isdisjoint(patterns_of(word))


def without_emphasis(word: str) -> str:
    """ぐっちょぐちょ → ぐちょぐちょ. Any other kind of word comes back as it is."""
    return re.sub("[っッー]", "", word) if re.fullmatch(_EMPHATIC, to_hiragana(word)) else word
