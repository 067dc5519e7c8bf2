"""The inside of a paragraph as XHTML, with a span for each word and ruby for its furigana."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from html import escape
from operator import itemgetter
from typing import NamedTuple

from rulec.files.cells import fit_for_xml, visible
from rulec.files.documents.marked import BREAK, UNSEEN, MarkedLine
from rulec.formats.offsets import overlapping, without_markup
from rulec.formats.page.cards import Cards
from rulec.formats.style import Linked
from rulec.formats.written_ruby import with_written_ruby_unseen
from rulec.japanese.kana import to_hiragana
from rulec.link.records import Furigana, Match

_LONG_PARAGRAPH = 3000  # characters, after which a line goes on in a new paragraph
_SENTENCE_END = re.compile(r"[。！？!?][」』）)]*")
# In vertical writing, two digits or marks share a square, and a few more digits stand upright. 3.14 and A4 lie down.
_UPRIGHT = re.compile(
    r"(?<![0-9A-Za-z])(?<![0-9A-Za-z][-.,:/ ])"
    r"(?:(?P<combined>[0-9]{1,2}|(?<![!?])[!?]{1,2}(?![!?]))|(?P<upright>[0-9]{3,4}))"
    r"(?![-.,:/ ]?[0-9A-Za-z])"
)


class _CardSpan(NamedTuple):
    start: int
    end: int
    card: int


class _Upright(NamedTuple):
    start: int
    end: int
    kind: str


class LineMarkup:
    """Ruby goes inside a word. Where one ruby covers several words, they go inside it."""

    def __init__(self, linked: Linked, cards: Cards | None) -> None:
        line, matches, furigana = without_markup(linked)[:3]
        self._written = line.text
        self.text = text = with_written_ruby_unseen(line.text, furigana)
        self._marked = marked = linked.line.text if isinstance(linked.line.text, MarkedLine) else None
        self._words = words = list(_words(matches, cards)) if cards else []
        self._for_page = cards is not None
        self._uprights = list(_uprights(text, marked)) if cards else []
        self._is_plain = not (self._uprights or (marked and marked.styles)) and _html(text) == text
        self._inner: list[Furigana] = []
        self._outer: list[Furigana] = []
        for run in _with_other_rubies(marked, furigana) if marked else furigana:
            touched = overlapping(words, run.start, run.end)
            crosses = any(word.start > run.start or word.end < run.end for word in touched)
            (self._outer if crosses else self._inner).append(run)

    def cuts(self, start: int, end: int) -> Iterator[int]:
        """Where paragraphs start and end. A very long line is cut after a sentence, or else after a word."""
        uncut: list[Sequence[_CardSpan | Furigana]] = [self._words, self._inner, self._outer]
        at = start
        yield at
        while end - at > 2 * _LONG_PARAGRAPH:
            found = _SENTENCE_END.search(self.text, at + _LONG_PARAGRAPH, at + 2 * _LONG_PARAGRAPH)
            at = found.end() if found else at + _LONG_PARAGRAPH
            for spans in uncut:
                at = max([at, *(span.end for span in overlapping(spans, at, at))])
            yield min(at, end)
        if at < end:
            yield end

    def html(self, start: int, end: int) -> str:
        return self._with_ruby(self._outer, self._with_words, start, end)

    def _with_words(self, start: int, end: int) -> str:
        parts = []
        for word in overlapping(self._words, start, end) if start < end else ():
            first, last = max(start, word.start), min(end, word.end)
            parts.append(self._with_ruby(self._inner, self._escaped, start, first))
            parts.append(
                f'<span data-w="{word.card}">{self._with_ruby(self._inner, self._escaped, first, last)}</span>'
            )
            start = last
        return "".join(parts) + self._with_ruby(self._inner, self._escaped, start, end)

    def _with_ruby(self, furigana: Sequence[Furigana], inside: Callable[[int, int], str], start: int, end: int) -> str:
        parts: list[str] = []
        for run in overlapping(furigana, start, end) if start < end else ():
            if start <= run.start and run.end <= end:  # Broken markup may put a heading's edge inside a ruby.
                base = inside(run.start, run.end)
                tag = '<rt class="own">' if self._for_page and self._is_authors(run) else "<rt>"
                parts += inside(start, run.start), f"<ruby>{base}{tag}{_html(run.reading)}</rt></ruby>"
                start = run.end
        return "".join(parts) + inside(start, end)

    def _is_authors(self, run: Furigana) -> bool:
        rubies, repeated = (self._marked.rubies, self._marked.repeated) if self._marked else ((), frozenset())
        at = bisect_right(rubies, run.start, key=itemgetter(1))
        is_in_brackets = self.text[run.end : run.end + 1] != self._written[run.end : run.end + 1]
        return is_in_brackets or (at < len(rubies) and rubies[at][0] < run.end and rubies[at][0] not in repeated)

    def _escaped(self, start: int, end: int) -> str:
        if self._is_plain:
            return self.text[start:end]
        parts = []
        for left, right, styles in self._marked.runs(start, end) if self._marked else [(start, end, ())]:
            html = self._with_uprights(left, right)
            parts.append(reduce(lambda inner, tag: f"<{tag}>{inner}</{tag}>", styles, html))
        return "".join(parts)

    def _with_uprights(self, start: int, end: int) -> str:
        parts = []
        for run in overlapping(self._uprights, start, end) if start < end else ():
            first, last = max(start, run.start), min(end, run.end)
            parts.append(f'{_html(self.text[start:first])}<span class="{run.kind}">{self.text[first:last]}</span>')
            start = last
        return "".join(parts) + _html(self.text[start:end])


def _uprights(text: str, marked: MarkedLine | None) -> Iterator[_Upright]:
    for found in _UPRIGHT.finditer(text):
        if not (marked and any("code" in styles for *_, styles in marked.runs(*found.span()))):
            yield _Upright(*found.span(), found.lastgroup or "")


def _html(text: str) -> str:
    lines = text.replace(UNSEEN, "").replace("\t", " ").replace("\r", "").split(BREAK)
    return fit_for_xml("<br/>".join([escape(visible(line), quote=False) for line in lines]))


def _with_other_rubies(line: MarkedLine, furigana: Sequence[Furigana]) -> list[Furigana]:
    """The author's ruby keeps its katakana, and is shown even where it reads no word: étude《エチュード》."""
    written = {(start, end, to_hiragana(reading)): reading for start, end, reading in line.rubies}
    own = (run._replace(reading=written.get(run, run.reading)) for run in furigana)
    unread = (ruby for ruby in line.rubies if ruby[0] not in line.repeated and not overlapping(furigana, *ruby[:2]))
    return sorted([*own, *map(Furigana._make, unread)])


def _words(matches: Sequence[Match], cards: Cards) -> Iterator[_CardSpan]:
    """A word takes in its ending, and any words inside that: 読んでいた is one."""
    linked = [match for match in matches if match.entries]
    at = 0
    while at < len(linked):
        match, first = linked[at], at + 1
        end, at = match.inflection.end if match.inflection else match.end, first
        while at < len(linked) and linked[at].end <= end:
            at += 1
        end = min(end, linked[at].start) if at < len(linked) else end
        yield _CardSpan(match.start, end, cards.number(match, linked[first:at]))
