"""Scoring links against a gold file."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath, read_lines
from rulec.link.linker import Linker
from rulec.link.records import Match


class GoldWord(NamedTuple):
    start: int
    end: int
    ids: frozenset[str]
    forbidden: bool  # the ids are those that must not come first
    kind: str


class Mistake(NamedTuple):
    verdict: str  # wrong or missed
    kind: str
    word: str
    match: Match | None
    text: str


class Evaluation(NamedTuple):
    words: int
    precision: float
    recall: float
    f1: float
    mistakes: list[Mistake]


def evaluate(linker: Linker, gold: StrPath, *, encoding: str | None = None) -> Evaluation:
    """Score the first entry of the match that covers each gold word's first character."""
    words, mistakes = 0, []
    for text, gold_words in read_gold(gold, encoding):
        matches = linker.link(text)
        for word in gold_words:
            words += 1
            verdict, match = judge(text, word, matches)
            if verdict != "right":
                mistakes.append(Mistake(verdict, word.kind, text[word.start : word.end], match, text))
    if not words:
        raise InputError("the gold file has no words", _SHAPE, gold)
    right = words - len(mistakes)
    precision = right / max(1, right + sum(mistake.verdict == "wrong" for mistake in mistakes))
    recall = right / words
    return Evaluation(words, precision, recall, 2 * precision * recall / (precision + recall or 1), mistakes)


def judge(text: str, word: GoldWord, matches: Sequence[Match]) -> tuple[str, Match | None]:
    match = next((m for m in matches if m.entries and m.start <= word.start < m.end), None)
    listed = match is not None and match.entries[0].id in word.ids
    if word.forbidden:
        return "wrong" if listed else "right", match
    if match is None:
        return "missed", None
    return "right" if listed and spans_word(text, word, match.start, match.end) else "wrong", match


def spans_word(text: str, word: GoldWord, start: int, end: int) -> bool:
    """A match must start with the word and reach its last kanji; an ending may be cut either way."""
    return start == word.start and not any("一" <= char <= "鿿" for char in text[end : word.end])


_SHAPE = 'Write each line as {"text": "…", "words": [{"start": 0, "end": 2, "ids": ["…"]}]}'


def read_gold(path: StrPath, encoding: str | None = None) -> Iterator[tuple[str, list[GoldWord]]]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            text, words = record["text"], [_gold_word(word) for word in record["words"]]
            if not isinstance(text, str):
                raise TypeError
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise InputError("this is not a gold record", _SHAPE, path, number) from None
        if not all(0 <= word.start < word.end <= len(text) for word in words):
            raise InputError("a word lies outside its text", "Count offsets in code points, from 0", path, number)
        yield text, words


def _gold_word(word: dict[str, object]) -> GoldWord:
    start, end, ids = word["start"], word["end"], word["not"] if "not" in word else word["ids"]
    if not (isinstance(start, int) and isinstance(end, int) and isinstance(ids, list)):
        raise TypeError
    return GoldWord(start, end, frozenset(map(str, ids)), "not" in word, str(word.get("kind", "")))
