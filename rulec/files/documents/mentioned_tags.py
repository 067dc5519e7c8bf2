"""Telling the tags that Markdown uses from those that it only mentions, as in 引数に<var>を渡す.

A mentioned tag has no end tag. Taken for markup, it would vanish, and some would hide the rest of the file.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from rulec.files.documents.elements import BLOCKS, END_OPTIONAL, VOID, Attributes, SourcePassage, holds_no_prose
from rulec.files.documents.html_parser import Parser

_Place = tuple[int, int]  # line and column

_FENCE = re.compile(r"[\s>]*(?:```|~~~)").match
CODE_SPAN = r"`(?<!``)(?P<ticks>`*+)(?:[^`\n]|(?!`(?P=ticks)(?!`))`++){1,999}+`(?P=ticks)"
_CODE_OR_END = re.compile(rf"</([A-Za-z][^\s<>/]*)|(-->|\?>|\]\]>)|{CODE_SPAN}")
_OPENING = re.compile(r"<(?:(?P<tag>[A-Za-z][^\s<>/]*)(?P<attributes>[^<>]*)|!--|\?|!\[CDATA\[)")
_IN_A_SENTENCE = re.compile(r"<(?:script|style)> ?[ぁ-ヿ一-鿿][^<]*。$").match
_ENDS = {"<!--": "-->", "<?": "?>", "<![CDATA[": "]]>"}


class MentionedTags:
    def __init__(self, lines: Sequence[str]) -> None:
        self._lines = lines
        self._fences = [*(number for number, line in enumerate(lines) if _FENCE(line)), len(lines)]
        self._ends: dict[str, list[_Place]] = defaultdict(list)
        for number, line in enumerate(lines):
            for found in _CODE_OR_END.finditer(line):
                if name := found[1] or found[2]:
                    self._ends[name.lower()].append((number, found.start()))

    def block_limit(self, line: int, column: int) -> int:
        """The line before which a block of HTML that starts here must end. It is `line` itself if none starts."""
        stop = len(self._lines)
        if not (found := _OPENING.match(self._lines[line], column)):
            return self._next_fence(line)
        if not found["tag"]:
            return stop if self._is_ended(_ENDS[found[0]], (line, column), stop) else line
        if self.is_mentioned(found["tag"].lower(), bool(found["attributes"]), (line, column), stop):
            return line
        # CommonMark wants an empty line between </summary> and a fence, but people leave it out.
        return self._next_fence(line)

    def is_mentioned(self, tag: str, has_attributes: bool, place: _Place, stop: int) -> bool:
        """Whether the start tag at this place lacks an end tag before the line `stop`."""
        if tag in VOID or tag in END_OPTIONAL:
            return False
        if _IN_A_SENTENCE(self._lines[place[0]], place[1]):
            return True
        if holds_no_prose(tag):  # An end tag after the next fence is likely to be in the code.
            return not self._is_ended(tag, place, min(stop, self._next_fence(place[0])))
        return not has_attributes and not self._is_ended(tag, place, stop)

    def _is_ended(self, name: str, place: _Place, stop: int) -> bool:
        ends = self._ends[name]
        return bisect_left(ends, place) < bisect_left(ends, (stop, 0))

    def _next_fence(self, line: int) -> int:
        return self._fences[bisect_right(self._fences, line)]


class MarkdownParser(Parser):
    """Shows a mentioned tag as code. An `inline` tag must end in its own paragraph, unless it starts a block."""

    def __init__(self, passage: SourcePassage, mentions: MentionedTags, *, inline: bool) -> None:
        super().__init__(passage)
        self._mentions, self._inline, self._was_mentioned = mentions, inline, False

    def add_tag(self, tag: str, attributes: Attributes, start: int, end: int) -> None:
        passage = self.passage
        stop = (
            passage.place(len(passage.text))[0] + 1 if self._inline and tag not in BLOCKS else len(self.document.lines)
        )
        is_empty = passage.text.endswith("/>", start, end)
        is_stray = tag in ("rp", "rt") and not self.document.is_open("ruby")
        is_unended = self._mentions.is_mentioned(tag, bool(attributes), passage.place(start), stop)
        self._was_mentioned = not is_empty and (is_stray or is_unended)
        if self._was_mentioned:
            passage.keep_in("code", start, end)
        else:
            super().add_tag(tag, attributes, start, end)

    def set_cdata_mode(self, *arguments: Any, **options: Any) -> None:
        """The parser would take all that follows a mentioned <script> for the script."""
        if not self._was_mentioned:
            super().set_cdata_mode(*arguments, **options)
