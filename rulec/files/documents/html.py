"""HTML, and the HTML that Markdown and subtitles may hold."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import unescape
from html.parser import HTMLParser

from rulec.files.documents.marked import LineBuilder, is_historical

# The other readers mask their own markup with these, one for each character, and leave the rest to this reader.
JOINING = "\x01"  # a word may span it
SEPARATING = "\x02"

_INLINE = frozenset(
    {"a", "abbr", "b", "bdi", "bdo", "big", "c", "cite", "data", "del", "dfn", "em", "font", "i", "ins", "lang", "mark"}
    | {"nobr", "rb", "rp", "rt", "rtc", "ruby", "s", "small", "span", "strike", "strong", "time", "u", "wbr"}
)
_UNREADABLE = frozenset(
    {"code", "iframe", "kbd", "math", "noscript", "pre", "samp", "script", "style", "svg", "template", "textarea"}
    | {"title", "tt", "var"}
)
_VOID = frozenset(
    {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
)
_END_OPTIONAL = frozenset({"dd", "dt", "li", "option", "p", "td", "th", "tr"})
# Aozora Bunko's XHTML files mark their header, notes and colophon with these classes.
_AOZORA_CLASSES = frozenset({"bibliographical_information", "notation_notes"})
_AOZORA_ELEMENTS = frozenset({("div", "metadata"), ("span", "notes")})
_SPECIAL = re.compile(f"{JOINING}+|{SEPARATING}+|&#?[0-9A-Za-z]{{1,32}};")
_AMPERSAND = "\x03"


def read(lines: Sequence[str], masked: Sequence[str] | None = None) -> list[str]:
    """`masked` is the same lines, of the same lengths, with another format's markup masked."""
    reader = _Reader(lines, masked or lines)
    reader.feed(_parsable("\n".join(masked or lines)))
    reader.close()
    historical = is_historical(lines)
    return [builder.finished(historical=historical) for builder in reader.builders]


def _parsable(source: str) -> str:
    """Hide what the parser would lose its place in or fail on: character references and marked sections."""
    source = source.replace("&", _AMPERSAND).replace("<![", "<!_")
    # The parser takes quadratic time over markup that is never closed.
    comments_end = source.rfind("-->") + 1
    source = source[:comments_end] + source[comments_end:].replace("<!--", "<!__")
    end = source.rfind(">") + 1
    return source[:end] + source[end:].replace("<", SEPARATING)


class _Reader(HTMLParser):
    def __init__(self, lines: Sequence[str], masked: Sequence[str]) -> None:
        super().__init__()
        self._masked = masked
        self.builders = list(map(LineBuilder, lines))
        self._hidden_by, self._hidden_depth = "", 0
        self._annotation = ""  # rt or rp, while inside one
        self._in_ruby = False
        self._base: dict[int, list[int]] = {}  # by line, the span of readable text that the next ruby covers
        self._reading = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._hidden_depth:
            self._hidden_depth += tag == self._hidden_by
            return
        self._edge(tag)
        if tag in ("rt", "rp"):
            self._annotation = tag
        elif tag == "ruby":
            self._in_ruby, self._base = True, {}
        elif _is_unreadable(tag, dict(attrs)):
            self._hidden_by, self._hidden_depth = tag, 1

    def handle_endtag(self, tag: str) -> None:
        if self._hidden_depth:
            self._hidden_depth -= tag == self._hidden_by
            return
        self._edge(tag)
        if tag == "ruby":
            self._in_ruby = False

    def _edge(self, tag: str) -> None:
        """The end tags of rt and rp are optional, so any other part of a ruby ends them too."""
        inline = tag.partition(".")[0] in _INLINE  # WebVTT writes classes as <c.yellow>
        if self._annotation and (not inline or tag in ("ruby", "rb", "rt", "rp")):
            if self._annotation == "rt":
                self._add_ruby()
            self._annotation = ""
        if not inline:
            self.builders[self.getpos()[0] - 1].separate()

    def _add_ruby(self) -> None:
        if len(self._base) == 1:
            ((number, (start, end)),) = self._base.items()
            self.builders[number].rubies.append((start, end, self._reading.strip()))
        self._base, self._reading = {}, ""

    def handle_data(self, data: str) -> None:
        if self._annotation == "rt":
            self._reading += unescape(data.replace(_AMPERSAND, "&"))
        if self._hidden_depth or self._annotation:
            return
        line, column = self.getpos()
        for number, part in enumerate(data.split("\n"), line - 1):
            if self._in_ruby and not part.strip():
                column = 0
                continue
            builder = self.builders[number]
            before = len(builder)
            _add_text(builder, self._masked[number], column, column + len(part))
            if self._in_ruby and len(builder) > before:
                self._base.setdefault(number, [before, 0])[1] = len(builder)
            column = 0


def _is_unreadable(tag: str, attributes: dict[str, str | None]) -> bool:
    if tag in _VOID or tag in _END_OPTIONAL:  # nothing would show where it ends
        return False
    name = attributes.get("class")
    return tag in _UNREADABLE or "hidden" in attributes or name in _AOZORA_CLASSES or (tag, name) in _AOZORA_ELEMENTS


def _add_text(builder: LineBuilder, masked: str, start: int, end: int) -> None:
    for found in _SPECIAL.finditer(masked, start, end):
        builder.keep(start, found.start())
        start = found.end()
        if found[0][0] == "&" and len(char := unescape(found[0])) == 1:
            builder.put(char, *found.span())
        elif found[0][0] != JOINING:
            builder.separate()
    builder.keep(start, end)
