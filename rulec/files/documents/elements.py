"""What each element of a document does to the text inside it. HTML, Markdown and subtitles all speak in HTML's tags."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate

from rulec.files.documents.marked import (
    ASIDE,
    BREAK,
    PROSE,
    STRUCK,
    UNLINKED,
    UNSEEN,
    LineBlock,
    LineBuilder,
    Manner,
    is_historical,
)

Attributes = Mapping[str, str | None]

# Elements that HTML lacks. No tag can have these names.
HIDE = "#hide"
SHOW = "#show"  # shown, but not linked
SET_ASIDE = "#aside"  # the same, and no part of its sentence
PART = "#part"  # prose that no word runs into or out of


def _tags(names: str) -> frozenset[str]:
    return frozenset(names.split())


VOID = _tags("area base br col embed hr img input link meta source track wbr")
BLOCKS = _tags(
    "address article aside blockquote caption center dd details dialog div dl dt fieldset figcaption figure footer form"
    " h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table tbody td tfoot th thead"
    " tr ul xmp"
)
_BREAKING = BLOCKS | _tags("br option")
# A word may span the edge of these. Any other element parts words, without breaking the line.
_JOINING = _tags(
    "a abbr b bdi bdo big cite data dfn em font i ins mark nobr rb rbc rp rt rtc ruby small span strong time u wbr"
)
_HIDDEN = _tags(
    f"{HIDE} annotation annotation-xml iframe noembed noframes noscript rp rt rtc script style svg template title"
)
_MANNERS = {
    **dict.fromkeys(_tags("code kbd pre samp textarea tt var xmp"), Manner(False, ("code",))),
    **dict.fromkeys(_tags("b h1 h2 h3 h4 h5 h6 strong"), Manner(True, ("strong",))),
    **dict.fromkeys(_tags("em i"), Manner(True, ("em",))),
    **dict.fromkeys(_tags("del s strike"), Manner(True, (STRUCK,))),
    **{tag: Manner(False, (tag,)) for tag in ("sub", "sup")},
    "u": Manner(True, ("u",)),
    "math": UNLINKED,
    SHOW: UNLINKED,
    SET_ASIDE: Manner(False, (ASIDE,)),
}
_LISTS = _tags("menu ol ul")
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_MAX_CONTAINERS = 12  # lists and quotations inside one another; deeper ones are shown at this depth
_PLAIN = LineBlock(0)
# End tags that may be left out: the start tags that imply them, and the elements whose inside is out of their reach.
_IMPLIED_ENDS = [
    (_tags(ended), starts, _tags(f"{barriers} template"))
    for ended, starts, barriers in (
        ("rb rp rt", _tags("rb rp rt rtc"), "ruby"),
        ("rtc", _tags("rb rtc"), "ruby"),
        ("ruby rp rt", BLOCKS, ""),
        ("p", BLOCKS, "button iframe noscript object svg table"),
        ("li", _tags("li"), "menu ol table ul"),
        ("dd dt", _tags("dd dt"), "dl table"),
        ("option", _tags("optgroup option"), "datalist select"),
        ("caption td th", _tags("tbody td tfoot th thead tr"), "table"),
        ("tr", _tags("tbody tfoot thead tr"), "table"),
        ("tbody tfoot thead", _tags("tbody tfoot thead"), "table"),
    )
]
END_OPTIONAL = frozenset().union(*(ended for ended, _, _ in _IMPLIED_ENDS)) - {"ruby"}


def holds_no_prose(tag: str) -> bool:
    return tag in _HIDDEN or not _MANNERS.get(tag, PROSE).linked


@dataclass
class _Element:
    tag: str
    manner: Manner | None  # None if it is hidden
    gap: str  # what its edges put between words, if anything
    number: int = 1  # of the next item, in a list
    heading: int = 0  # this and the next are as in `LineBlock`
    containers: tuple[str, ...] = ()


class Document:
    """Takes a document's tags and text in order, and gives its lines."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = lines
        self._builders = list(map(LineBuilder, lines))
        self._open = [_Element("", PROSE, "")]
        self._depths: dict[str, list[int]] = defaultdict(list)  # so that no tag searches the open elements
        self._gap = self._marker = ""  # Both wait for the next text.
        self._is_new_heading = False  # until its first text
        self._ruby = _RubyElement(self._builders)

    def open(self, tag: str, attributes: Attributes | None = None, *, like: str | None = None) -> None:
        """With `like`, the element treats its text as that other one does."""
        attributes = attributes or {}
        if "mermaid" in (attributes.get("class") or "").split():  # the source of a diagram
            like = "pre"
        for ended, starts, barriers in _IMPLIED_ENDS:
            while tag in starts and (depth := self._innermost(ended)) > self._innermost(barriers):
                self._close_to(depth)
        outer, own = self._open[-1].manner, _MANNERS.get(like or tag, PROSE)
        # A browser's search opens what is hidden "until-found", so that is there to be read.
        hidden = (like or tag) in _HIDDEN or attributes.get("hidden", "until-found") != "until-found"
        gap = BREAK if tag in _BREAKING else "" if tag in _JOINING and like != PART else UNSEEN
        element = _Element(tag, None, gap if outer else "", _number(attributes.get("start"), 1))
        if outer and not hidden:
            element.manner = Manner(outer.linked and own.linked, tuple(dict.fromkeys(outer.styles + own.styles)))
            self._nest(element, attributes)
        self._part(element.gap)
        if self.is_open("ruby"):
            self._ruby.open(tag)
        if tag not in VOID:
            self._depths[tag].append(len(self._open))
            self._open.append(element)

    def close(self, tag: str) -> None:
        if self._depths[tag]:
            self._close_to(self._depths[tag][-1])
        elif tag not in _JOINING and self._open[-1].manner:
            self._part(BREAK if tag in _BREAKING else UNSEEN)

    def is_open(self, tag: str) -> bool:
        return bool(self._depths[tag])

    def separate(self) -> None:
        """No word spans this place."""
        self._part(UNSEEN)

    @contextmanager
    def inside(self, tag: str) -> Iterator[None]:
        self.open(tag)
        yield
        self.close(tag)

    def add(self, number: int, start: int, end: int, text: str | None = None) -> None:
        """A span of a line as text. If `text` is given, the span is a way to write that."""
        written = self.lines[number][start:end] if text is None else text
        if (manner := self._open[-1].manner) is None:
            if self.is_open("rt") and self.is_open("ruby"):
                self._ruby.read(written)
            return
        if not written or (written.isspace() and self.is_open("ruby")):
            return
        builder = self._builders[number]
        if self._gap:
            builder.separate(self._gap)
            self._gap = ""
        if not written.isspace():
            self._start_block(builder)
            if self._marker:
                builder.put(self._marker, start, start, _MANNERS[SET_ASIDE])
                self._marker = ""
        before = len(builder)
        if text is None:
            builder.keep(start, end, manner)
        else:
            builder.put(text, start, end, manner)
        if self.is_open("ruby"):
            self._ruby.cover(number, before, len(builder))

    def finished(self) -> list[str]:
        self._close_to(1)
        historical = is_historical(self.lines)
        return [builder.finished(historical=historical) for builder in self._builders]

    def _nest(self, element: _Element, attributes: Attributes) -> None:
        parent = self._open[-1]
        element.heading, element.containers = parent.heading, parent.containers
        if element.tag in _HEADINGS and parent.manner and parent.manner.linked:
            element.heading, self._is_new_heading = _HEADINGS[element.tag], True
        elif element.tag in ("li", "blockquote"):
            kind = element.tag
            if kind == "li":
                self._marker = self._list_marker(attributes)
                kind = "ol" if self._marker[0].isdecimal() else "ul"
            element.heading, element.containers = 0, (*parent.containers[: _MAX_CONTAINERS - 1], kind)

    def _start_block(self, builder: LineBuilder) -> None:
        """Unless the text that comes goes on with the line's last block."""
        element, last = self._open[-1], builder.blocks[-1] if builder.blocks else _PLAIN
        is_same = element.heading == last.heading and element.containers == last.containers
        if self._marker or self._is_new_heading or not is_same:
            is_continued = bool(element.heading) and not self._is_new_heading
            builder.blocks.append(
                LineBlock(len(builder), element.heading, element.containers, self._marker, is_continued)
            )
            self._is_new_heading = False

    def _innermost(self, tags: Iterable[str]) -> int:
        return max([0, *(depths[-1] for tag in tags if (depths := self._depths[tag]))])

    def _close_to(self, depth: int) -> None:
        while len(self._open) > depth:
            element = self._open.pop()
            self._depths[element.tag].pop()
            self._part(element.gap)
            if element.tag == "ruby":
                self._ruby.settle()
            elif element.tag == "li":
                self._marker = ""

    def _part(self, gap: str) -> None:
        if gap and self._gap != BREAK:
            self._gap = gap

    def _list_marker(self, attributes: Attributes) -> str:
        owner = self._open[self._innermost(_LISTS)]
        if owner.tag != "ol":
            return "• "
        number = _number(attributes.get("value"), owner.number)
        owner.number = number + 1
        return f"{number}. "


def _number(value: str | None, default: int) -> int:
    return int(value) if value and value.isdecimal() and len(value) < 10 else default


class _RubyElement:
    """Pairs bases with readings, whether each reading follows its base or all the bases come first."""

    def __init__(self, builders: Sequence[LineBuilder]) -> None:
        self._builders = builders
        self._bases: list[tuple[int, int, int]] = []  # line, start and end
        self._readings: list[list[str]] = []
        self._new_base = True

    def open(self, tag: str) -> None:
        if tag == "rt":
            self._readings.append([])
        elif tag == "rb":
            self._new_base = True
        elif tag == "rtc" and self._readings:  # A second row of annotation is no part of the reading.
            self.settle()

    def read(self, text: str) -> None:
        if self._readings:
            self._readings[-1].append(text)

    def cover(self, line: int, start: int, end: int) -> None:
        if self._readings:
            self.settle()
        if not self._new_base and self._bases[-1][0] == line:
            start = self._bases.pop()[1]
        self._bases.append((line, start, end))
        self._new_base = False

    def settle(self) -> None:
        bases, readings = self._bases, ["".join(parts).strip() for parts in self._readings]
        if len(bases) != len(readings):  # Then all the readings are that of the whole.
            on_one_line = bases and bases[0][0] == bases[-1][0]
            bases, readings = [(*bases[0][:2], bases[-1][2])] if on_one_line else [], ["".join(readings)]
        for (line, start, end), reading in zip(bases, readings, strict=False):
            if reading:
                self._builders[line].rubies.append((start, end, reading))
        self._bases, self._readings, self._new_base = [], [], True


class SourcePassage:
    """Parts of a document's lines as one text, with a line break between them. Each part is (line, start, end)."""

    def __init__(self, document: Document, parts: Iterable[tuple[int, int, int]]) -> None:
        self.document, self._parts = document, list(parts)
        self.text = "\n".join([document.lines[line][start:end] for line, start, end in self._parts])
        self._line_starts = list(accumulate((end - start + 1 for _, start, end in self._parts), initial=0))

    @classmethod
    def whole(cls, document: Document) -> SourcePassage:
        return cls(document, ((number, 0, len(line)) for number, line in enumerate(document.lines)))

    def place(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset in `text`."""
        at = bisect_right(self._line_starts, offset) - 1
        line, start, _ = self._parts[at]
        return line, start + offset - self._line_starts[at]

    def line_starts(self, start: int, end: int) -> list[int]:
        """Where each line of `text[start:end]` starts."""
        starts = self._line_starts
        return [start, *starts[bisect_right(starts, start) : bisect_right(starts, end)]]

    def keep(self, start: int, end: int) -> None:
        while start < end:
            stop = self.text.find("\n", start, end)
            stop = end if stop < 0 else stop
            line, column = self.place(start)
            self.document.add(line, column, column + stop - start)
            start = stop + 1

    def keep_in(self, tag: str, start: int, end: int) -> None:
        with self.document.inside(tag):
            self.keep(start, end)

    def put(self, text: str, start: int, end: int) -> None:
        """The span is a way to write `text`, which goes in the line where it starts."""
        line, column = self.place(start)
        self.document.add(line, column, min(column + end - start, len(self.document.lines[line])), text)
