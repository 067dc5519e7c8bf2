"""Reading text that has spaces between its words."""

from __future__ import annotations

import re
from collections.abc import Iterable

from rulec.errors import InputError
from rulec.files.folders import text_files
from rulec.files.text import StrPath, read_lines
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA
from rulec.progress import SILENT, Progress

Paths = StrPath | Iterable[StrPath]

_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]")
# A word of real text has about two Japanese characters. Raw text has a few spaces too, around Latin words.
_MOST_PER_WORD = 6
_LONGEST_UNBROKEN = 30
_REMEDY = "Put a space between words (輪なげ で 遊んだ 。), or cut raw text with `rulec segmenter bootstrap`"


def read_segmented(paths: Paths, encoding: str | None = None, progress: Progress = SILENT) -> list[list[str]]:
    """The words of each line that has any. Every kind and amount of white space is one break."""
    lines = [words for path in text_files(paths) for words in _read(path, encoding, progress)]
    if not lines:
        raise InputError("no file of segmented text was given", "Name at least one")
    return lines


def _read(path: StrPath, encoding: str | None, progress: Progress) -> list[list[str]]:
    lines: list[list[str]] = []
    unbroken: list[int] = []
    shared: dict[str, str] = {}
    japanese = japanese_words = 0
    for number, line in enumerate(read_lines(path, encoding), 1):
        words = [shared.setdefault(word, word) for word in line.split()]
        count = len(_JAPANESE.findall(line))
        if len(words) == 1 and count > (_MOST_PER_WORD if "。" in line else _LONGEST_UNBROKEN):
            unbroken.append(number)
        elif words:
            lines.append(words)
            japanese += count
            japanese_words += len(words) - sum(map(str.isascii, words))
    if not lines and not unbroken:
        raise InputError("the file has no text", "Give sentences with a space between their words", path)
    if all(len(words) == 1 for words in lines):
        raise InputError("the text has no word breaks", _REMEDY, path)
    if japanese > _MOST_PER_WORD * japanese_words or len(unbroken) > len(lines):
        raise InputError("the text has almost no word breaks", _REMEDY, path)
    if unbroken:
        progress.warn(f"{path}:{unbroken[0]}: skipped a line with no word breaks ({len(unbroken):,} in all)")
    return lines
