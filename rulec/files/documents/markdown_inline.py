"""The markup inside a paragraph of Markdown. The parser gives no positions, so its rules are made to note them."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import unescape
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.helpers import parseLinkLabel
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.state_inline import Scanned
from markdown_it.token import Token
from markdown_it.utils import EnvType

from rulec.files.documents.elements import HIDE, SET_ASIDE, SHOW, Document, SourcePassage
from rulec.files.documents.mentioned_tags import MarkdownParser, MentionedTags
from rulec.files.documents.templates import TEMPLATE

_Rule = Callable[[StateInline, bool], bool]

# Heading ids, the marks of containers and a wiki's ![[embeds]] are hidden. Alerts and check boxes are asides.
_EXTENSIONS = re.compile(
    r"(?P<hidden>\{#[^{}\n]*\}|(?<![^\n]):{3,} *[A-Za-z-]*|!\[\[[^\[\]\n]*\]\](?![(\[]))"
    r"|(?P<aside>\[![A-Za-z]+\]|\A\[[ xX]\] )|(?P<code>\$\$[^$]*\$\$)"
)
_ELEMENTS = {"hidden": HIDE, "aside": SET_ASIDE, "code": "code", "image": HIDE, "bar": SHOW}
_PROSE_RULES = ("text", "newline")  # They consume no markup.


class _Mark(NamedTuple):
    start: int
    end: int
    kind: str  # the name of a rule or a pattern's group, "pair" for an end of emphasis, or nothing for mere syntax
    token: Token | None = None


class _State(StateInline):
    marks: list[_Mark]

    def scanDelims(self, start: int, canSplitWord: bool) -> Scanned:
        """CommonMark does not see emphasis in **「語」**は, but its writer meant some."""
        scanned = super().scanDelims(start, canSplitWord)
        end = start + scanned.length
        before, after = self.src[start - 1 : start].strip(), self.src[end : end + 1].strip()
        if canSplitWord and not (before + after).isascii():
            return scanned._replace(can_open=bool(after), can_close=bool(before))
        return scanned


class InlineReader:
    def __init__(
        self, parser: MarkdownIt, env: EnvType, extensions: Sequence[re.Pattern[str]], mentions: MentionedTags
    ) -> None:
        self._parser, self._env, self._mentions = parser, env, mentions
        self._extensions = [_EXTENSIONS, TEMPLATE, *extensions]
        self._is_row = False
        self.footnotes: set[str] = set()  # the labels that the document defines
        ruler = parser.inline.ruler
        for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
            if name not in _PROSE_RULES:
                ruler.at(name, partial(_noting, name, rule))
        ruler.before("escape", "extension", self._extension)
        parser.inline.add_terminator_char("|")
        parser.inline.ruler2.disable("fragments_join")

    def add(self, passage: SourcePassage, *, is_row: bool = False) -> None:
        self._is_row = is_row
        state = _State(passage.text, self._parser, self._env, [])
        state.marks = []
        self._parser.inline.tokenize(state)
        for pair_up in self._parser.inline.ruler2.getRules(""):
            pair_up(state)
        done = 0
        for mark in sorted(state.marks, key=lambda mark: mark[:2]):
            passage.keep(done, mark.start)
            self._add_mark(passage, *mark)
            done = mark.end
        passage.keep(done, len(passage.text))

    def _add_mark(self, passage: SourcePassage, start: int, end: int, kind: str, token: Token | None) -> None:
        written = passage.text[start:end]
        if kind in _ELEMENTS:
            passage.keep_in(_ELEMENTS[kind], start, end)
        elif token and token.content:  # It found no partner, as the * of 2 * 3 does not.
            passage.keep(start, end)
        elif token and token.nesting:
            (passage.document.open if token.nesting > 0 else passage.document.close)(token.tag)
        elif kind == "backticks" and (ticks := len(written) - len(written.lstrip("`"))) < len(written):
            padded = written[ticks] == written[-ticks - 1] == " " and bool(written.strip("` "))
            passage.keep_in("code", start + ticks + padded, end - ticks - padded)
        elif kind == "backticks":
            passage.keep(start, end)
        elif kind == "autolink":
            passage.keep_in(SHOW, start + 1, end - 1)
        elif kind == "footnote_ref":
            # Where no note has this label, it may be a pattern: [^a-z].
            is_defined = written[2:-1] in self.footnotes
            with passage.document.inside(SET_ASIDE):
                passage.put(written.replace("^", "", is_defined), start, end)
        elif kind == "tag":
            add_jsx_tag(passage.document, written)
        elif kind == "entity":
            passage.put(unescape(written), start, end)
        elif kind == "html_inline":
            MarkdownParser(passage, self._mentions, inline=True).add(start, end)

    def _extension(self, state: StateInline, silent: bool) -> bool:
        start = state.pos
        matches = (each.match(state.src, start, state.posMax) for each in self._extensions)
        if self._is_row and state.src[start] == "|":
            kind, state.pos = "bar", start + 1
        elif found := next(filter(None, matches), None):
            kind, state.pos = found.lastgroup or "", found.end()
        else:
            return False
        if not silent and isinstance(state, _State):
            state.marks.append(_Mark(start, state.pos, kind))
        return True


def add_jsx_tag(document: Document, written: str) -> None:
    """A component's name keeps its capital, so <Title> is not HTML's <title>."""
    name = re.split(r"[\s/>]", written.lstrip("</"), maxsplit=1)[0]
    if not written.startswith("</"):
        document.open(name, like="pre" if name in ("Code", "CodeBlock") else None)
    if written.startswith("</") or written.endswith("/>"):
        document.close(name)


def _noting(name: str, rule: _Rule, state: StateInline, silent: bool) -> bool:
    start = state.pos
    if not rule(state, silent):
        return False
    if not silent and isinstance(state, _State):  # The description of an image has a plain state of its own.
        state.marks += _marks(name, state, start, state.pos)
    return True


def _marks(name: str, state: StateInline, start: int, end: int) -> Iterator[_Mark]:
    if name == "link":
        yield from (_Mark(start, start + 1, ""), _Mark(parseLinkLabel(state, start, True), end, ""))
    elif name == "escape":
        if state.src[start + 1] in string.punctuation + "\n":
            yield _Mark(start, start + 1, "")
    elif name in ("emphasis", "strikethrough"):
        for token in reversed(state.tokens):  # The rule added one for each mark that may find a partner.
            if end == start:
                break
            yield _Mark(end - len(token.content), end, "pair", token)
            end -= len(token.content)
    else:
        yield _Mark(start, end, name)
