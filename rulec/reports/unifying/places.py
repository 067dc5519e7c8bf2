"""Whether one change is safe where it stands. `prose_only` has already hidden what no change may touch."""

from __future__ import annotations

import re
import unicodedata

from rulec.files.documents.marked import MarkedLine
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA
from rulec.reports.context import readable_span
from rulec.reports.unifying.prose import HeadingLine
from rulec.reports.unifying.prose.anchors import anchor_of

_REACH = 300  # characters on either side that are looked at
_IDENTIFIER = re.compile(r"\w[-_./@:]|[_./@#$<=]", re.ASCII)
_JAPANESE = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]")
# Ruby, a combining mark and a variation selector belong to the letter before them.
_ATTACHED = re.compile(f"《|[（(][{HIRAGANA}]+[)）]|[\u0300-\u036f\u3099\u309a\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_ONLY_JAPANESE = re.compile(r"[^\W\0-\x7f]+").fullmatch
_MARKUP = re.compile(
    r"""[\\`*_~\[\]<>|{}$\r\n]|(?<=<)[A-Za-z/!?]|(?<=\\)[!-/:-@]|(?<=\])[(:]|!(?=\[)|&#?[0-9A-Za-z]+;|://|www\.|@|#$"""
    r"|^(?:[ \t>]|(?:[-+:]|#+|[0-9]+[.)])(?= |$)|[-=]+$)++"
)
_DELIMITERS = re.compile(r"(?<![*_~])[*_~]+")


def is_protected(line: str, start: int, end: int, replacement: str = "") -> bool:
    """Whether the span has markup or ruby, is part of a name in code, or would be read otherwise as `replacement`."""
    text, first, stop = readable_span(line, start, end)
    if text[first:stop] != line[start:end] or _ATTACHED.match(line, end):
        return True
    if isinstance(line, MarkedLine) and any(a < stop and first < b for a, b, _ in line.rubies):
        return True
    if line[start].isascii() and _is_identifier(text, first, stop):
        return True
    if not replacement:
        return False
    if (
        isinstance(line, HeadingLine)
        and anchor_of(line.shown[:first] + replacement + line.shown[stop:]) in line.anchors
    ):
        return True
    if _ONLY_JAPANESE(line, start, end) and _ONLY_JAPANESE(replacement):
        return False
    before, after = line[max(0, start - _REACH) : start], line[end : end + _REACH]
    return _syntax(before + line[start:end] + after) != _syntax(before + replacement + after)


def _syntax(line: str) -> tuple[list[str], list[str]]:
    """The marks that Markdown and HTML act on. Whether * opens or closes emphasis depends on what is beside it."""
    beside = (line[at : at + 1] for found in _DELIMITERS.finditer(line) for at in (found.start() - 1, found.end()))
    return _MARKUP.findall(line), list(map(_kind, beside))


def _kind(character: str) -> str:
    if not character.strip():
        return "space"
    return "punctuation" if unicodedata.category(character)[0] in "PS" else "letter"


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
