"""Handing the tags and text of some HTML to a document, each with its place."""

from __future__ import annotations

import re
from collections import deque
from html import unescape
from html.parser import HTMLParser

from rulec.files.documents.elements import HIDE, VOID, Attributes, SourcePassage
from rulec.files.documents.templates import TEMPLATE
from rulec.japanese.edits import applied

_REFERENCE = re.compile(r"&(?:#[0-9]{1,32}|#[xX][0-9A-Fa-f]{1,32}|[A-Za-z][0-9A-Za-z]{1,31});?")
_MASK = "\x01"
_MARKUP_MASKED = str.maketrans(dict.fromkeys("<>\"'", _MASK))
_ENDS_ELEMENT = re.compile(r"</[A-Za-z]|-->").search


class Parser(HTMLParser):
    """A dialect of HTML overrides `add_tag` or `add_text`, whose offsets are those of the passage."""

    CDATA_CONTENT_ELEMENTS = ("iframe", "noembed", "noframes", "script", "style", "textarea", "title", "xmp")  # type: ignore[misc]

    def __init__(self, passage: SourcePassage) -> None:
        super().__init__()
        self.passage, self.document = passage, passage.document
        self._line_starts = [0]
        self._templates = deque[re.Match[str]]()  # those that the parser has not passed

    def add(self, start: int, end: int) -> None:
        self._line_starts = self.passage.line_starts(start, end)
        # In <code>{{</code>, the braces open nothing. PHP, though, may print any tag.
        found = TEMPLATE.finditer(self.passage.text, start, end)
        self._templates = deque(each for each in found if each[0].startswith("<") or not _ENDS_ELEMENT(each[0]))
        masks = [(*each.span(), each[0].translate(_MARKUP_MASKED)) for each in self._templates]
        self.feed(_parsable(applied(self.passage.text, masks, start, end)))
        self.close()

    def add_tag(self, tag: str, attributes: Attributes, start: int, end: int) -> None:
        self.document.open(tag, attributes)

    def add_text(self, start: int, end: int) -> None:
        add_escaped(self.passage, start, end)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        start = self._offset()
        self.add_tag(tag, dict(attrs), start, start + len(self.get_starttag_text() or ""))

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        self.document.close(tag)

    def handle_data(self, data: str) -> None:
        start = self._offset()
        end = start + len(data)
        while self._templates and self._templates[0].start() < end:
            template = self._templates.popleft()
            if template.start() >= start:  # The others were inside a tag.
                self.add_text(start, template.start())
                with self.document.inside(HIDE if template["hidden"] else "code"):
                    add_escaped(self.passage, *template.span())
                start = template.end()
        self.add_text(start, end)

    def _offset(self) -> int:
        line, column = self.getpos()
        return self._line_starts[line - 1] + column


def add_escaped(passage: SourcePassage, start: int, end: int) -> None:
    """Text with character references. As in a browser, numbers and the oldest names need no semicolon: &amp."""
    for found in _REFERENCE.finditer(passage.text, start, end):
        written, meant = found[0], unescape(found[0])
        if meant != written:
            # In &copy2020, the 2020 is text again.
            rest = len(meant) - 1 if meant and written.endswith(meant[1:]) else 0
            passage.keep(start, found.start())
            start = found.end() - rest
            passage.put(meant[: len(meant) - rest], found.start(), start)
    passage.keep(start, end)


def _parsable(source: str) -> str:
    """Mask what the parser would lose its place in or fail on: character references and marked sections."""
    source = source.replace("&", _MASK).replace("<![", "<!_")
    # The parser takes quadratic time over markup that is never closed.
    comments_end = source.rfind("-->") + 1
    source = source[:comments_end] + source[comments_end:].replace("<!--", "<!__")
    end = source.rfind(">") + 1
    return source[:end] + source[end:].replace("<", _MASK)
