"""How two spellings of one reading differ."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from rulec.data import data_rows
from rulec.japanese.furigana import FuriganaAligner, Ruby
from rulec.japanese.kana import KATAKANA, all_kana, has_kanji, is_kanji

UNITS = {row["symbol"]: row["spelling"] for row in data_rows("units.tsv")}
"""How each unit's symbol is spelled out."""

_HAS_KATAKANA = re.compile(f"[{KATAKANA}]").search
_LOANWORD = re.compile(f"[{KATAKANA}][{KATAKANA}ー]{{2}}").search
_ASSERTIONS = re.compile(r"\(\?.*?\)|\$")
_compiled = cache(re.compile)


def is_loanword(text: str) -> bool:
    return all_kana(text) and min(text) >= "ァ"


def has_loanword(text: str) -> bool:
    return _LOANWORD(text) is not None


def loose_key(text: str) -> str:
    """A key that drops every long vowel of a loanword, so that the keys of two words joined are that of the whole."""
    return loanword_key(text).replace("ー", "")


def case_reasons(word: str, listed: str) -> list[str]:
    """Case matters little in a term, but `it` is not IT."""
    if not word[0].isascii() or (plain := unicodedata.normalize("NFKC", listed)) == word:
        return []
    return ["short-letters" if len(word) <= 2 else "other-case"] * (plain.lower() == word.lower())


def loanword_key(text: str) -> str:
    """The same for コンピューター and コンピュータ, or ヴァイオリン and バイオリン, but not for ビール and ビル."""
    for kana, pattern, replacement in _loanword_folds():
        if kana in text:
            text = _compiled(pattern).sub(replacement, text)
    return text


@cache
def _loanword_folds() -> list[tuple[str, str, str]]:
    """Each fold starts with the kana that it replaces, since a word without those need not be searched."""
    rows = data_rows("loanwords.tsv")
    return [(_ASSERTIONS.sub("", row["pattern"]), row["pattern"], row["replacement"]) for row in rows]


def differences(furigana: FuriganaAligner, word: str, listed: str, reading: str) -> list[str] | None:
    """The reasons that lead from `word` to `listed`, or None if they cannot both spell `reading` as one word."""
    script = _script_change(word, listed)
    if all_kana(word):
        return [*script, "kana-word"] if not all_kana(listed) else script or None
    if all_kana(listed):
        return [*script, "kana-entry"] if has_kanji(word) else None
    ours, theirs = furigana.align(word, reading), furigana.align(listed, reading)
    if ours is None or theirs is None:
        return None
    ours, theirs = ([ruby for ruby in side if not all_kana(ruby.text)] for side in (ours, theirs))
    found = list(script)
    paired = set()
    for ruby in ours:
        others = [other for other in theirs if other.start < ruby.end and ruby.start < other.end]
        paired.update(others)
        reason = _pair(furigana, ruby, others)
        if reason is None:
            return None
        found += [reason] if reason else []
    for ruby in theirs:
        if ruby not in paired:
            if not has_kanji(ruby.text):
                return None
            found.append("kana-for-kanji")
    if not any(is_kanji(char) and char in word for char in listed) and "variant-kanji" not in found:
        found.append("no-kanji-shared")
    return found or ["okurigana"]


def _script_change(word: str, listed: str) -> list[str]:
    ours, theirs = bool(_HAS_KATAKANA(word)), bool(_HAS_KATAKANA(listed))
    if ours == theirs:
        return ["mixed-kana"] if all_kana(word) and all_kana(listed) else []
    return ["katakana-word" if ours else "katakana-entry"] if all_kana(word if ours else listed) else ["mixed-kana"]


def relatives(furigana: FuriganaAligner, word: str) -> Callable[[str], bool]:
    """A quick test that spares aligning a compound with the many homophones that have none of its kanji."""
    if not all(map(is_kanji, word)):
        return bool
    unrelated = set(word).union(*(furigana.kanji[char].variants for char in word)).isdisjoint
    return lambda listed: not unrelated(listed) or all_kana(listed)


def _pair(furigana: FuriganaAligner, ruby: Ruby, others: list[Ruby]) -> str | None:
    """How one of the word's kanji relates to those of the entry that carry the same sounds."""
    if not others:
        return "kanji-for-kana" if has_kanji(ruby.text) else None
    other = others[0]
    if len(others) > 1 or ruby.start != other.start or len(ruby.text) != len(other.text):
        return None
    changed = [(a, b) for a, b in zip(ruby.text, other.text, strict=True) if a != b]
    if not changed:
        return "" if ruby.end == other.end else "okurigana"
    if all(b in furigana.kanji[a].variants for a, b in changed):
        return "variant-kanji"
    if not (ruby.regular and other.regular and is_kanji(ruby.text) and is_kanji(other.text)):
        return None
    shared_meaning = set(furigana.kanji[ruby.text].meanings) & set(furigana.kanji[other.text].meanings)
    return "kindred-kanji" if shared_meaning else "other-kanji"
