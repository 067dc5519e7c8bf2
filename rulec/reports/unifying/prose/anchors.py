"""Headings and the anchors that point to them.

Each site generator makes an anchor from a heading in its own way, but all keep its Japanese letters. So the two are
compared by those alone, whichever file the link names.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from html import unescape
from urllib.parse import unquote

from rulec.files.documents.marked import MarkedLine
from rulec.reports.unifying.prose.notation import LABEL, Span

LinePart = tuple[int, int, int]  # the line, and the start and end in what it shows

_FRAGMENT = re.compile(r"(?:#|\?id=|\[\[)(?=([^\s#>][^\n>]{,999}+))")  # ?id= is docsify's
_MAY_END = re.compile(r"""[\s)\]"'|、。」）]|\Z""")
_MAX_ENDS = 12
_REPEAT = re.compile(r"[-_]\d+\Z")  # The second heading of one name is 名-1.
_NOT_LETTER = re.compile(r"[\W_]+")
_ASCII = re.compile(r"[\0-\x7f]+")
_PLAIN_HEADING = re.compile(r"^ {,3}#{1,6}[ \t].*|^.+(?=\n {,3}(?:=+|-+)[ \t]*$)", re.MULTILINE)


def anchor_of(title: str) -> str:
    letters = _NOT_LETTER.sub("", unicodedata.normalize("NFKC", title)).casefold()
    return _ASCII.sub("", letters) or letters


def anchors_in(source: str) -> Iterator[str]:
    """A fragment may have spaces and parentheses in it, so each place where it could end gives an anchor."""
    for found in _FRAGMENT.finditer(source):
        for end, _ in zip(_MAY_END.finditer(found[1]), range(_MAX_ENDS), strict=False):
            fragment = unquote(unescape(found[1][: end.start()])).removeprefix("user-content-")
            yield from filter(None, map(anchor_of, {fragment, _REPEAT.sub("", fragment)}))
    # For Pandoc and mkdocstrings, a label that nothing defines is the name of a heading.
    labels = [label for label in LABEL.finditer(source) if not source.startswith("(", label.end())]
    defined = {label[1] for label in labels if source.startswith(":", label.end())}
    yield from filter(None, map(anchor_of, {label[1] for label in labels} - defined))


def plain_headings(source: str) -> Iterator[tuple[str, Span]]:
    """The anchor of each of Markdown's headings in plain text, and where it is."""
    return ((anchor_of(found[0]), found.span()) for found in _PLAIN_HEADING.finditer(source))


def headings(lines: Sequence[str]) -> Iterator[tuple[str, list[LinePart]]]:
    """The same for the headings that a reader has marked."""
    found: list[list[tuple[str, LinePart]]] = []
    for at, line in enumerate(lines):
        for block, end in line.block_spans() if isinstance(line, MarkedLine) else ():
            if block.heading and isinstance(line, MarkedLine):
                if not (block.is_continued and found):
                    found.append([])
                found[-1].append((line.plain(block.start, end, asides=False), (at, block.start, end)))
    for heading in found:
        yield anchor_of("".join(text for text, _ in heading)), [part for _, part in heading]
