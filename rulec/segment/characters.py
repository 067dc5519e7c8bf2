"""Text as the model sees it: without spaces, one folded character for each that a reader sees, each with a class."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.data import data_rows

MAX_SENTENCE = 1000
"""Characters. Longer text is searched a part at a time, which keeps time linear and memory flat."""


def _class_table() -> bytes:
    table = bytearray(0x110000)
    for row in data_rows("character-classes.tsv"):
        for span in row["ranges"].split():
            first, _, last = span.partition("-")
            start, stop = int(first, 16), int(last or first, 16) + 1
            table[start:stop] = row["class"].encode() * (stop - start)
    return bytes(table)


CLASS_OF = _class_table()
CLASSES = "".join(row["class"] for row in data_rows("character-classes.tsv"))

# Accents, voicing marks, variation selectors, skin tones and emoji tags stay with the character before them.
_MARKS = (
    "\u0300-\u036f\u200c\u200d\u20d0-\u20ff\u3099\u309a\ufe00-\ufe0f\uff9e\uff9f"
    "\U0001f3fb-\U0001f3ff\U000e0020-\U000e01ef"
)
_FLAG = "\U0001f1e6-\U0001f1ff"
_CHARACTER = re.compile(f"[{_FLAG}]{{2}}|\\S(?:\u200d[\u2190-\u2bff\U0001f000-\U0001faff]|[{_MARKS}])*")
_IRREGULAR = re.compile(f"[\\s{_MARKS}{_FLAG}]")
_SENTENCE_END = re.compile(r"。(?=[\w\s])")
_FOLDS = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFF01, 0xFFA0)} | dict.fromkeys(
    [*range(0x20), *range(0xD800, 0xE000)], "\ufffd"
)


class FoldedSentence(NamedTuple):
    text: str  # folded
    starts: Sequence[int]  # where each character of `text` starts in the caller's line
    ends: Sequence[int]
    spaces: Sequence[int]  # the positions in `text` where the line has white space


def pattern_of(word: str) -> str:
    """取り出す → KHKH."""
    return word.translate(CLASS_OF)


def fold(word: str) -> str:
    """ＣＤ → CD, ｶﾞｽ → ガス."""
    if _IRREGULAR.search(word):
        word = "".join(unicodedata.normalize("NFC", char.translate(_FOLDS))[0] for char in _CHARACTER.findall(word))
    return word.translate(_FOLDS)


def sentences(line: str) -> Iterator[FoldedSentence]:
    """The parts of a line that are cut independently. No word reaches from one into the next."""
    start = 0
    while start < len(line):
        end = _sentence_end(line, start)
        if not _IRREGULAR.search(line, start, end):
            yield FoldedSentence(line[start:end].translate(_FOLDS), range(start, end), range(start + 1, end + 1), ())
        elif spans := [char.span() for char in _CHARACTER.finditer(line, start, end)]:
            starts, ends = zip(*spans, strict=True)
            spaces = [at for at in range(1, len(spans)) if starts[at] > ends[at - 1]]
            yield FoldedSentence(fold(line[start:end]), starts, ends, spaces)
        start = end


def _sentence_end(line: str, start: int) -> int:
    limit = start + MAX_SENTENCE
    if stop := _SENTENCE_END.search(line, start, limit):
        return stop.end()
    if limit >= len(line):
        return len(line)
    pause = max(line.rfind(mark, start, limit) for mark in "。、，！？ 　")
    if pause > start:
        return pause + 1
    return max((char.start() for char in _CHARACTER.finditer(line, start + 1, limit + 1)), default=limit)
