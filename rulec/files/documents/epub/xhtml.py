"""A page of a book, cut into paragraphs. Its elements mean what they do in HTML, but its syntax is that of XML.

The syntax is read with a pattern and not with lxml, since furigana must go back to exact places in the source.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Sequence
from html import unescape
from html.entities import html5
from itertools import accumulate

from rulec.files.documents.aozora_page import AozoraParser
from rulec.files.documents.elements import BLOCKS, HIDE, VOID, Attributes, Document, SourcePassage
from rulec.files.documents.epub.package import BookHeading
from rulec.files.documents.marked import BREAK, UNSEEN, MarkedLine, all_prose, is_historical

TOKEN = re.compile(
    r"(?P<text>[^<\r\n]+)"
    r"""|(?P<tag><(?P<closes>/?)(?:[\w.-]++:)?(?P<name>[\w.-]++)(?P<rest>(?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+)>)"""
    r"|(?P<wrap>[\r\n]+[ \t]*)"
    r"|<!\[CDATA\[(?P<data>.*?)(?:\]\]>|\Z)"
    r"|<!--.*?(?:-->|\Z)|<![^<>\[]*+\[.*?(?:\]\s*>|\Z)|<[!?][^<>]*+>"
    r"|(?P<stray><)",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""(?<![^\s"'])([^\s="']++)\s*=\s*(["'])(.*?)\2""", re.DOTALL)
_ENTITY = re.compile(r"&([^\s&#;]{1,64};)")
SELECTORS = "[\ufe00-\ufe0f\U000e0100-\U000e01ef]*"  # They choose the shape of the kanji before them.
_ONE_CHARACTER = re.compile(rf"\S{SELECTORS}").fullmatch
_TEXT = ("text", "data", "stray")
_BETWEEN_PARAGRAPHS = BLOCKS | {"body", "option"}
_WITHOUT_RUBY = ("ruby", "option", "textarea")  # No ruby may go inside these.
DRAWN_RUBY = "rulec-ruby"  # the class of the spans that stand in for ruby in EPUB 2
_UNKNOWN = "〓"  # the printer's sign for a character that is not at hand

_Token = re.Match[str]


class BookLine(MarkedLine):
    """A paragraph without its markup. Character `i` of `text` is `source[source_starts[i]:source_ends[i]]`."""

    book_heading: BookHeading
    page: str  # the member of the zip that has the source
    source_starts: Sequence[int]
    source_ends: Sequence[int]
    sealed: frozenset[int]  # the places in the source that can take no ruby


def read_page(source: str) -> tuple[list[BookLine], dict[str, int]]:
    """The paragraphs, some of which are empty, and the number of the one in which each id stands."""
    paragraphs = list(_paragraphs(source))
    passage = SourcePassage.whole(Document([source[own[0].start() : own[-1].end()] for own in paragraphs]))
    parser = _PageParser(passage)
    sealed = [parser.add_paragraph(number, tokens) for number, tokens in enumerate(paragraphs)]
    origins = [tokens[0].start() for tokens in paragraphs]
    lines = list(map(_book_line, passage.document.finished(), origins, sealed))
    historical = is_historical(lines)
    for line in lines:
        line.historical = historical
    return lines, parser.anchors


def _paragraphs(source: str) -> Iterator[list[_Token]]:
    """A block or a <br> ends a paragraph. The source's own line breaks do so only in <pre>."""
    own: list[_Token] = []
    has_text = follows_text = is_preformatted = False
    for token in TOKEN.finditer(source, int(source.startswith("\ufeff"))):
        kind = token.lastgroup
        if kind in _TEXT:
            has_text = has_text or _is_text(token)
        elif kind == "tag" or (kind == "wrap" and is_preformatted):
            name = (token["name"] or "").lower()
            is_break = name in ("br", "hr") and not token["closes"]
            if (has_text and (is_break or name in _BETWEEN_PARAGRAPHS or not name)) or (is_break and follows_text):
                yield own
                own, has_text, follows_text = [], False, has_text
            if name == "pre":
                is_preformatted = not (token["closes"] or token["rest"].endswith("/"))
        own.append(token)
    if own:
        yield own


def _is_text(token: _Token) -> bool:
    return token.lastgroup in _TEXT and bool(token[token.lastgroup].strip(" \t\r\n"))


class _PageParser(AozoraParser):
    def __init__(self, passage: SourcePassage) -> None:
        super().__init__(passage)
        self.anchors: dict[str, int] = {}
        self._start = 0  # of the next paragraph in the passage
        self._drawn_depth = 0  # of the open spans, from one that draws a ruby inward

    def add_paragraph(self, number: int, tokens: Sequence[_Token]) -> frozenset[int]:
        """Gives the places that can take no ruby."""
        shift = self._start - tokens[0].start()
        self._start = tokens[-1].end() + shift + 1
        written = [at for at, token in enumerate(tokens) if _is_text(token) or "gaiji" in (token["rest"] or "")]
        first, last = (written[0], written[-1]) if written else (0, -1)
        sealed, previous = set[int](), ""
        for at, token in enumerate(tokens):
            kind = token.lastgroup
            if kind == "tag":
                self._add_token(token, number, shift)
            elif kind == "wrap" and self.document.is_open("pre"):
                self.passage.keep(token.end() - len(token[0].lstrip("\r\n")) + shift, token.end() + shift)
            elif kind == "wrap":
                # Japanese has no spaces, so a line of the source may end inside a word.
                if first < at < last and " " < previous < "\u2010":
                    self.passage.put(previous := " ", token.start() + shift, token.end() + shift)
            elif kind and first <= at <= last:
                (start, end), text = token.span(kind), token[kind]
                if not self.document.is_open("pre"):
                    start += len(text) - len(text.lstrip(" \t")) if at == first else 0
                    end -= len(text) - len(text.rstrip(" \t")) if at == last else 0
                (self.passage.keep if kind == "data" else self.add_text)(start + shift, end + shift)
                if kind == "data" or self._takes_no_ruby():
                    sealed.update(range(start, end))
                previous = text[-1:]
            if kind == "tag" and "gaiji" in token["rest"] and self._takes_no_ruby():
                sealed.add(token.start())
        return frozenset(sealed)

    def add_tag(self, tag: str, attributes: Attributes, start: int, end: int) -> None:
        alt = attributes.get("alt") or ""
        if tag == "img" and "gaiji" in (attributes.get("class") or "") and not alt.startswith("※("):
            # A picture stands for a rare character. Its alt has the character, or else a description.
            self.passage.put(alt if _ONE_CHARACTER(alt) else _UNKNOWN, start, end)
        elif tag in ("head", "case") or (tag == "nav" and "epub:type" in attributes):
            # A reading system shows the table of contents in its own way, in which ruby would run into the titles.
            self.document.open(tag, like=HIDE)
        else:
            super().add_tag(tag, attributes, start, end)

    def add_text(self, start: int, end: int) -> None:
        """An entity that the page declares for itself is a rare character too."""
        for found in _ENTITY.finditer(self.passage.text, start, end):
            if found[1] not in html5:
                super().add_text(start, found.start())
                self.passage.put(_UNKNOWN, *found.span())
                start = found.end()
        super().add_text(start, end)

    def _takes_no_ruby(self) -> bool:
        return self._drawn_depth > 0 or any(map(self.document.is_open, _WITHOUT_RUBY))

    def _add_token(self, token: _Token, number: int, shift: int) -> None:
        tag, rest = token["name"].lower(), token["rest"]
        if tag == "span" and not rest.endswith("/") and (self._drawn_depth or DRAWN_RUBY in rest):
            self._drawn_depth += -1 if token["closes"] else 1
        if not token["closes"]:
            attributes = {name: unescape(value) for name, _, value in _ATTRIBUTE.findall(rest)} if rest else {}
            for key in attributes.keys() & (("id", "name") if tag == "a" else ("id",)):
                self.anchors.setdefault(attributes[key], number)
            self.add_tag(tag, attributes, token.start() + shift, token.end() + shift)
        if tag not in VOID and (token["closes"] or rest.endswith("/")):
            self.document.close(tag)


def _book_line(written: str, origin: int, sealed: frozenset[int]) -> BookLine:
    """`written` is the paragraph's source, which starts at `origin`."""
    marked = written if isinstance(written, MarkedLine) else all_prose(written)
    line = BookLine(marked.shown.replace(UNSEEN, "").replace(BREAK, ""))
    vars(line).update(vars(marked))
    line.source_starts, line.source_ends = (
        array("I", map(origin.__add__, own)) for own in (marked.starts, marked.ends)
    )
    edges = array("I", accumulate([character not in (UNSEEN, BREAK) for character in marked.shown], initial=0))
    line.starts, line.ends, line.sealed = edges[:-1], edges[1:], sealed
    return line
