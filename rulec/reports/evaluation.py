"""Scoring links, or readings, against a gold file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.gold import SHAPE, GoldLine, GoldWord, read_gold
from rulec.files.text import StrPath
from rulec.japanese.kana import VOWEL_OF, to_hiragana
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Furigana, Match, MatchedEntry
from rulec.readings.runs import part_of

_AS_SPOKEN = str.maketrans("はへをづぢ", "わえおずじ")


class _MistakeFields(NamedTuple):
    verdict: str  # wrong or missed
    kind: str
    word: str  # for a sentence that is judged by its reading, how it was read
    match: Match | None
    text: str


class Mistake(_MistakeFields):
    sense: int | None = None  # the match's, if the word has `senses`


class _LinkScores(NamedTuple):
    words: int  # or sentences, where their readings are judged
    precision: float
    recall: float
    f1: float
    mistakes: list[Mistake]


class LinkEvaluation(_LinkScores):
    longer: int = 0  # the words that were right as part of a longer entry


def evaluate(linker: Linker, gold: StrPath, *, entries: bool = False, encoding: str | None = None) -> LinkEvaluation:
    """Score the first entry of the match that covers each gold word's first character.

    With `entries`, any sense of a right entry is right. Classes are still judged.
    """
    verdicts, mistakes = Counter[str](), []
    lines = list(read_gold(gold, encoding))
    for line, matches in zip(lines, linker.link_many(line.text for line in lines), strict=True):
        furigana = linker.furigana(line.text) if line.kana is not None or line.furigana else []
        if line.kana is not None:
            read = _read_aloud(linker, line, furigana, 0, len(line.text))
            verdicts[verdict := "right" if _sound(read) == _sound(line.kana) else "wrong"] += 1
            mistakes += [Mistake(verdict, "reading", read, None, line.text)] * (verdict == "wrong")
        for start, end, reading in line.furigana:
            read = _read_aloud(linker, line, furigana, start, end)
            verdicts[verdict := "right" if _sound(read) == _sound(reading) else "wrong"] += 1
            mistakes += [Mistake(verdict, "reading", f"{line.text[start:end]}({read})", None, line.text)] * (
                verdict == "wrong"
            )
        for word in line.words:
            verdict, match = judge(line.text, word, matches, entries=entries)
            verdicts[verdict] += 1
            if verdict in ("wrong", "missed"):
                mistakes.append(Mistake(verdict, word.kind, line.text[word.start : word.end], match, line.text))
                mistakes[-1].sense = match.entries[0].sense if match and word.senses else None
    optional = sum(word.optional for line in lines for word in line.words)
    if not verdicts:
        raise InputError("the gold file has no words", SHAPE, gold)
    right, words = verdicts["right"] + verdicts["longer"], verdicts.total() - optional
    precision, recall = right / max(1, right + verdicts["wrong"]), right / max(1, words)
    result = LinkEvaluation(words, precision, recall, 2 * precision * recall / (precision + recall or 1), mistakes)
    result.longer = verdicts["longer"]
    return result


def judge(text: str, word: GoldWord, matches: Sequence[Match], *, entries: bool = False) -> tuple[str, Match | None]:
    """The verdict is right, longer, wrong, missed, or skipped for a grammar word that was left alone."""
    linked = [match for match in matches if match.entries]
    if word.name:
        inside = (match for match in linked if match.start < word.end and word.start < match.end)
        match = next((match for match in inside if match.entries[0].pos != "name"), None)
        return "wrong" if match else "right", match
    match = next((match for match in linked if match.start <= word.start < match.end), None)
    first = match.entries[0].id if match else None
    if word.forbidden:
        return "wrong" if first in word.ids else "right", match
    if word.optional:
        is_stray = match and match.start == word.start and first not in word.ids | word.longer
        return "wrong" if is_stray else "skipped", match
    if match is None:
        return "missed", None
    if first in word.longer:
        return "longer", match
    fits = first in word.ids and word.is_spanned(text, match.start, match.end)
    return "right" if fits and _means(match.entries[0], word, entries) else "wrong", match


def _means(entry: MatchedEntry, word: GoldWord, any_sense: bool) -> bool:
    if word.classes:
        return word.has_class(entry.class_ or "".join(entry.classes[:1]))
    senses = word.senses_of(entry.id)
    return any_sense or not senses or (entry.sense or 1) in senses


def _read_aloud(linker: Linker, line: GoldLine, furigana: Sequence[Furigana], start: int, end: int) -> str:
    parts: list[str] = []
    for run in furigana:
        if start < run[1] and run[0] < end:
            cut = max(start, run[0]), min(end, run[1])
            parts += line.text[start : cut[0]], part_of(run, *cut, line.text, engine_of(linker).table.index.furigana)
            start = cut[1]
    return "".join(parts) + line.text[start:end]


def _sound(kana: str) -> str:
    """Spelling and pronunciation fall together: こう and こー, は and わ."""
    said = ""
    for char in to_hiragana(re.sub(r"[\W_]", "", kana)).replace("いう", "ゆう").translate(_AS_SPOKEN):
        vowel = VOWEL_OF.get(said[-1:], "")
        said += vowel if char == "ー" or vowel + char in ("おう", "えい") else char
    return said.replace("にっぽん", "にほん")
