"""The places in a line where a spelling is not the writer's free choice."""

from __future__ import annotations

import re

from rulec.files.documents.marked import MarkedLine
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA
from rulec.reports.context import readable_span

_REACH = 300  # characters on either side that are looked at
# Plain text often has Markdown's code and link targets in it.
_CODE = re.compile(r"`[^`]*`|\]\([^)]*\)|\{#[^}]*\}|</?[A-Za-z][^<>]*>|(?:\w+://|www\.)[!-~]+")
_TITLE = re.compile(r"『[^『』]*』|「[^「」。、]{1,20}」")
_IDENTIFIER = re.compile(r"\w[-_./@:]|[_./@#$<=]", re.ASCII)
_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]")
_RUBY = re.compile(f"《|[（(][{HIRAGANA}]+[)）]")
_MAX_READING = 30  # characters
_READING_START = re.compile(rf"[（(=＝][{HIRAGANA}ー・\s]*\Z")
_READING_END = re.compile(rf"[{HIRAGANA}ー・\s]{{,{_MAX_READING}}}[)）、,]")
_NOUN_LETTER = re.compile(f"[{KANJI}{KATAKANA}ー0-9０-９]")


def is_protected(line: str, start: int, end: int) -> bool:
    """Whether the span has markup or ruby, or is part of code."""
    text, first, stop = readable_span(line, start, end)
    if text[first:stop] != line[start:end] or _RUBY.match(line, end):
        return True
    if isinstance(line, MarkedLine) and any(a < stop and first < b for a, b, _ in line.rubies):
        return True
    if _is_inside(_CODE, text, first):
        return True
    return line[start].isascii() and _is_identifier(text, first, stop)


def is_in_title(line: str, start: int, end: int) -> bool:
    """A title or a short quoted phrase keeps its spelling."""
    text, first, _ = readable_span(line, start, end)
    return _is_inside(_TITLE, text, first)


def is_in_reading(line: str, start: int) -> bool:
    """Hiragana in parentheses is how a name or a hard word is read: 蒼甫(そうすけ)."""
    return bool(_READING_END.match(line, start) and _READING_START.search(line, max(0, start - _MAX_READING), start))


def is_in_compound(line: str, start: int, end: int, *, inflects: bool) -> bool:
    """Compounds have conventions of their own: 取り扱い, but 取扱説明書."""
    text, first, stop = readable_span(line, start, end)
    return bool(_NOUN_LETTER.search(text[max(0, first - 1) : first] + text[stop : stop + (not inflects)]))


def _is_inside(pattern: re.Pattern[str], text: str, at: int) -> bool:
    return any(found.start() <= at < found.end() for found in pattern.finditer(text, max(0, at - _REACH), at + _REACH))


def _is_identifier(text: str, start: int, end: int) -> bool:
    """vue-router, index.html and the words of a line that has no Japanese are names that a computer reads."""
    word, before, after = text[start:end], text[max(0, start - 2) : start], text[end : end + 2]
    return bool(
        _IDENTIFIER.fullmatch(before)
        or _IDENTIFIER.fullmatch(before[-1:])
        or re.match(r"[-_./@:]\w|[(=]", after, re.ASCII)
        or (word.islower() and "-" in word)
        or not _JAPANESE.search(text, max(0, start - _REACH), end + _REACH)
    )
