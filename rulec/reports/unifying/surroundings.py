"""What the text around a word says of it: that it is quoted, spoken of, or part of a name or a compound."""

from __future__ import annotations

import re
from collections.abc import Container

from rulec.data import data_rows
from rulec.japanese.kana import HIRAGANA, KANJI, KATAKANA

_REACH = 100  # characters on either side in which brackets are sought
_NEAR = 30  # the same for a reading, or a remark on spelling
_TITLE = re.compile(r"『[^『』]*』")
_QUOTED_PHRASE = re.compile(r"「[^「」。、]{1,20}」|[“〝][^“”〝〟。、]{1,20}[”〟]")
_READING_START = re.compile(rf"[（(=＝][{HIRAGANA}ー・\s]*\Z")
_READING_END = re.compile(rf"[{HIRAGANA}ー・\s]{{,{_NEAR}}}[)）、,。]")
_KATAKANA_END = re.compile(rf"[{KATAKANA}ー]+\Z")
_SHORTEST_NAME = 3  # kana
_NOUN_LETTER = re.compile(f"[{KANJI}{KATAKANA}ー0-9０-９]")
_ROWS = data_rows("kept-spellings.tsv")
_SIGNS = {
    kind: re.compile("|".join(row["pattern"] for row in _ROWS if row["sign"] == kind))
    for kind in {row["sign"] for row in _ROWS}
}
_HONORIFICS = tuple(row["word"] for row in data_rows("honorifics.tsv"))
_CONTRAST = r"\s*(?:[（(、/／→←⇒⇔=＝]|で(?:は|も)?なく、?|じゃなくて?、?|または|あるいは)\s*"


def is_in_title(text: str, start: int) -> bool:
    return _is_inside(_TITLE, text, start)


def is_in_quoted_phrase(text: str, start: int) -> bool:
    """A short quotation is mostly a name, a title or a label."""
    return _is_inside(_QUOTED_PHRASE, text, start)


def is_in_reading(text: str, start: int) -> bool:
    """Hiragana in parentheses is how a name or a hard word is read: 蒼甫(そうすけ)."""
    return bool(_READING_END.match(text, start) and _READING_START.search(text, max(0, start - _NEAR), start))


def is_in_compound(text: str, start: int, end: int, *, inflects: bool) -> bool:
    """Compounds have conventions of their own: 取り扱い, but 取扱説明書."""
    return bool(_NOUN_LETTER.search(text[max(0, start - 1) : start] + text[end : end + (not inflects)]))


def is_marked_as_name(text: str, start: int, end: int) -> bool:
    return bool(
        text.startswith(_HONORIFICS, end)
        or _SIGNS["name-after"].match(text, end)
        or _SIGNS["name-before"].search(text, max(0, start - _NEAR), start)
    )


def follows_a_name(text: str, start: int, end: int, names: Container[str]) -> bool:
    """Whether the run of katakana that ends with this word starts with a name: アップルストア."""
    run = _KATAKANA_END.search(text, max(0, start - _NEAR), end)
    return run is not None and any(
        text[run.start() : at] in names for at in range(run.start() + _SHORTEST_NAME, end - 2)
    )


def is_mentioned(text: str, start: int, end: int, replacement: str) -> bool:
    """Whether the text may speak of the spelling itself: サーバではなくサーバーと書く."""
    before, after = text[max(0, start - _NEAR) : start], text[end : end + _NEAR]
    if before.endswith(("「", "“", '"')) and after.startswith(("」", "”", '"')):
        return True
    if has_sign("mention", text, start, end):
        return True
    if replacement not in before and replacement not in after:
        return False
    other = re.escape(replacement)
    return bool(re.match(_CONTRAST + other, after) or re.search(rf"{other}{_CONTRAST}\Z", before))


def has_sign(kind: str, text: str, start: int, end: int) -> bool:
    """Whether the sentence around a word matches a pattern of kept-spellings.tsv."""
    before, after = text[max(0, start - _NEAR) : start].rpartition("。")[2], text[end : end + _NEAR].partition("。")
    return bool(_SIGNS[kind].search(f"{before}【{text[start:end]}】{after[0]}{after[1]}"))


def _is_inside(pattern: re.Pattern[str], text: str, at: int) -> bool:
    return any(found.start() <= at < found.end() for found in pattern.finditer(text, max(0, at - _REACH), at + _REACH))
