"""From the reading of a word to the readings of its runs of kanji."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence

from rulec.japanese.furigana import FuriganaAligner, continuative
from rulec.japanese.kana import KANJI, has_kanji, is_kanji, reading_key, to_hiragana, unvoiced
from rulec.lexicon import Conjugation, Morpheme

Run = tuple[int, int, str]
"""`text[start:end]` and its reading in hiragana."""

_GOOD = ("良い", "善い", "好い")
_DOUBLED = frozenset(pair for kana in "つちくきう" for pair in (kana + "っ", "っ" + kana))
kanji_runs = re.compile(f"[{KANJI}]+").finditer
_one_run = re.compile(f"([ぁ-ゖ]*)([{KANJI}]+)([ぁ-ゖ]*)").fullmatch
_before_ku = re.compile("る|れば|りゃ|んな|んの").match
_before_ko = re.compile("な(?!がら|さ)|[いずぬねんよられ]|さ[せし]|ざる|まい").match


def runs_of(spelling: str, reading: str, start: int, aligner: FuriganaAligner) -> list[Run] | None:
    """The runs of a word that is at `start`. None if its kana contradict the reading."""
    if simple := _one_run(spelling):
        before, _, after = simple.groups()
        if reading.startswith(before) and reading.endswith(after) and len(reading) > len(before + after):
            return [(start + simple.start(2), start + simple.end(2), reading[len(before) : len(reading) - len(after)])]
    key = reading_key(reading)
    rubies = aligner.align(spelling, key)
    if rubies is None:
        return None
    runs: list[Run] = []
    for ruby in rubies:
        end, sound = start + len(ruby.text), key[ruby.start : ruby.end]
        if has_kanji(ruby.text) or (ruby.text in "ヶケヵ" and sound != "け"):  # 霞ヶ関 is one run
            if runs and runs[-1][1] == start:
                start, _, earlier = runs.pop()
                sound = earlier + sound
            runs.append((start, end, sound))
        start = end
    return runs


def inflected(runs: list[Run], word: Morpheme, text: str) -> list[Run]:
    """The runs of a base form, mended where the kanji change their sound as the word inflects: 来ない, 振廻す."""
    start, end, reading = runs[-1]
    if _may_be_kuru(word) and reading.endswith("く") and text[end - 1] in "来來":
        sound = "く" if _before_ku(text, end) else "こ" if _before_ko(text, end) else "き"
    elif word.base.endswith(_GOOD) and reading.endswith("い") and not text.startswith("い", end):
        sound = "よ"
    elif _lacks_okurigana(word) and has_kanji(text[end : end + 1]):
        sound = continuative(f"{reading[-1]}.{word.base[-1]}") or reading[-1]
    else:
        return runs
    return [*runs[:-1], (start, end, reading[:-1] + sound)]


def changes_sound(word: Morpheme) -> bool:
    return _may_be_kuru(word) or word.base.endswith(_GOOD) or _lacks_okurigana(word)


def _lacks_okurigana(word: Morpheme) -> bool:
    return word.conjugation is Conjugation.GODAN and word.surface == word.base[:-1] and is_kanji(word.surface[-1])


def _may_be_kuru(word: Morpheme) -> bool:
    """The analyzer may have taken it for きたる."""
    return word.conjugation is Conjugation.KURU or word.base == "来る"


def is_read_alike(one: str, other: str) -> bool:
    """Whether two readings differ only as a word's does where it meets another: ほん ぼん, がく がっ, ちゅう じゅう."""
    if one == other:
        return True
    one, other = _unchanged(one), _unchanged(other)
    return len(one) == len(other) and all(a == b or a + b in _DOUBLED for a, b in zip(one, other, strict=True))


def is_voiced(reading: str, plain: str) -> bool:
    """Whether it is `plain` with its first sound voiced, as in a compound. ちゅう and じゅう are two words."""
    return reading[1:] == plain[1:] and reading != plain and unvoiced(reading[:1]) == plain[:1]


def _unchanged(reading: str) -> str:
    """The voiced ちゅ and つ are mostly written じゅ and ず."""
    return unvoiced(reading.replace("じっ", "じゅっ").replace("じゅ", "ちゅ").replace("ず", "つ"))


def filled(text: str, runs: Sequence[Run], start: int, end: int, aligner: FuriganaAligner) -> list[Run]:
    """The runs of `text[start:end]`, with a guess for the kanji that they leave out."""
    found: list[Run] = []
    for run in (*runs, (end, end, "")):
        spans = [gap.span() for gap in kanji_runs(text, start, run[0])] if start < run[0] else []
        if found and spans[:1] == [(start, start + 1)] and text[start] == "々" and found[-1][0] == start - 1:
            found.append((*spans.pop(0), found[-1][2]))
        found += *((*span, guess(text, *span, aligner)) for span in spans), run
        start = run[1]
    return [run for run in found if run[2]]


def overlaid(text: str, runs: Sequence[Run], given: Sequence[Run], aligner: FuriganaAligner) -> list[Run]:
    """The given runs, and what they leave of the others. Both are in order."""
    found, at = [(start, end, to_hiragana(reading)) for start, end, reading in given], 0
    for run in runs:
        start, end, _ = run
        while at < len(given) and given[at][1] <= start:
            at += 1
        if at == len(given) or end <= given[at][0]:
            found.append(run)
            continue
        covering = given[at : bisect_left(given, (end,))]
        edges = [start, *(edge for each in covering for edge in each[:2]), end]
        left = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]
        found += [(a, b, part_of(run, a, b, text, aligner)) for a, b in left]
    return sorted([run for run in found if run[2]])


def part_of(run: Run, start: int, end: int, text: str, aligner: FuriganaAligner) -> str:
    """The reading of `text[start:end]`, which is inside `run`."""
    if (start, end) == run[:2]:
        return run[2]
    key = reading_key(run[2])
    cuts, first, stop = aligner.cuts(text[run[0] : run[1]], key), start - run[0], end - run[0]
    return key[cuts[first] : cuts[stop]] if first in cuts and stop in cuts else guess(text, start, end, aligner)


def guess(text: str, start: int, end: int, aligner: FuriganaAligner) -> str:
    """A reading for kanji that no dictionary has as a word, from KANJIDIC. Empty if it lacks one of them."""
    sounds: list[str] = []
    for at in range(start, end):
        char = text[at - 1] if text[at] == "々" and at else text[at]
        listed = aligner.kanji[char].readings
        if not listed:
            return ""
        # The on reading is listed first, and is the likeliest unless okurigana follow.
        sounds.append(before_okurigana(listed, text[at + 1 : at + 2]) or listed[0].partition(".")[0])
    return "".join(sounds)


def before_okurigana(listed: Sequence[str], char: str) -> str:
    """The stem of the first of a kanji's readings whose okurigana may start with `char`."""
    parts = (each.partition(".") for each in listed if "." in each)
    return next((stem for stem, _, ending in parts if _may_start(ending, char)), "")


_INFLECTED = {
    "う": "わいっえお", "く": "かきいけこ", "ぐ": "ぎいげご", "す": "さしせそ", "つ": "たちって",
    "ぶ": "ばびんべぼ", "む": "まみんめ", "る": "らりっれろ", "い": "くかけさ",
}  # fmt: skip


def _may_start(okurigana: str, char: str) -> bool:
    """Whether some form of a word with these okurigana goes on with `char`."""
    return bool(char) and not is_kanji(char) and char in okurigana[0] + _INFLECTED.get(okurigana, "")
