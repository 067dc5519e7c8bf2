"""MDX: Markdown with JavaScript's imports, components and expressions, and with no indented code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from rulec.files.documents.markdown import INTERRUPTS, MarkdownReader, line_start
from rulec.files.documents.markdown_inline import add_jsx_tag
from rulec.files.documents.templates import BRACED

_ATTRIBUTES = rf"""(?:[\w\s=:./-]|"[^"]*+"|'[^']*+'|{BRACED})*+"""
_TAG = rf"</?(?:[A-Za-z]{_ATTRIBUTES})?>"
# In a sentence, the tags of plain HTML are left to the parser.
_COMPONENT = rf"(?=</?[A-Z>]|<[^<>{{]*+\{{){_TAG}"
_INLINE = re.compile(rf"(?P<tag>{_COMPONENT})|(?P<hidden>(?=\{{/\*){BRACED})|(?P<code>{BRACED})", re.ASCII)
_COMMENT = r"<!--(?:[^<-]|-(?!->)|<(?!!--))*+-->"
_PART = re.compile(rf"({_TAG})|{BRACED}|{_COMMENT}", re.ASCII)
# No group captures here: inside a possessive repeat, that can crash Python's `re`.
_FLOW = re.compile(rf"(?:(?:{_TAG}|{BRACED}|{_COMMENT})[ \t]*)++$", re.ASCII | re.MULTILINE)
_MODULE = re.compile(rf"(?:import|export)[ {{*](?:{BRACED}|[^\n]|\n(?![ \t]*$))*+", re.MULTILINE)


def read(lines: Sequence[str]) -> list[str]:
    return _MdxReader(lines).read()


class _MdxReader(MarkdownReader):
    def __init__(self, lines: Sequence[str]) -> None:
        super().__init__(lines, _INLINE)
        self.parser.disable(["code", "html_block"])  # Markdown goes on inside a component, however it is indented.
        self.parser.block.ruler.before("table", "javascript", _javascript, {"alt": INTERRUPTS})

    def add(self, block: Token, first: int, stop: int) -> None:
        if block.type != "jsx":
            super().add(block, first, stop)
            return
        for tag in filter(None, _PART.findall(block.content)):
            add_jsx_tag(self.document, tag)


def _javascript(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Lines that hold only tags and expressions, or an import or export."""
    start, end = line_start(state, line), state.eMarks[stop - 1]
    may_be_module = not (silent or state.level or state.tShift[line])
    flow = _FLOW.match(state.src, start, end)
    found = flow or (may_be_module and _MODULE.match(state.src, start, end))
    if found and not silent:
        state.push("jsx", "", 0).content = flow[0] if flow else ""
        state.line = line + found[0].count("\n") + 1
    return bool(found)
