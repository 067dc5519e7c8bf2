"""MDX: Markdown with JavaScript's imports, components and expressions, and with no indented code."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce

from markdown_it.rules_block import StateBlock

from rulec.files.documents.markdown import INTERRUPTS, Reader

_MAX_BRACES = 8  # inside one another
_BRACED = reduce(lambda inner, _: rf"\{{(?:[^{{}}]|{inner})*+\}}", range(_MAX_BRACES - 1), r"\{[^{}]*+\}")
_ATTRIBUTES = rf"""(?:[\w\s=:./-]|"[^"]*+"|'[^']*+'|{_BRACED})*+"""
_TAG = rf"</?(?:[A-Za-z]{_ATTRIBUTES})?>"
# The tags of plain HTML are left to the parser, so that ruby and code work.
_COMPONENT = rf"(?=</?[A-Z>]|<[^<>{{]*+\{{){_TAG}"
_INLINE = re.compile(rf"(?P<hidden>{_COMPONENT}|(?=\{{/\*){_BRACED})|(?P<code>{_BRACED})", re.ASCII)
_FLOW = re.compile(rf"(?:(?:{_TAG}|{_BRACED}|<!--(?:[^<-]|-(?!->)|<(?!!--))*+-->)[ \t]*)++$", re.ASCII | re.MULTILINE)
_MODULE = re.compile(rf"(?:import|export)[ {{*](?:{_BRACED}|[^\n]|\n(?![ \t]*$))*+", re.MULTILINE)


def read(lines: Sequence[str]) -> list[str]:
    reader = Reader(lines, _INLINE)
    reader.parser.disable(["code", "html_block"])  # Markdown goes on inside a component, however it is indented.
    reader.parser.block.ruler.before("table", "javascript", _javascript, {"alt": INTERRUPTS})
    return reader.read()


def _javascript(state: StateBlock, line: int, stop: int, silent: bool) -> bool:
    """Pass over lines that hold only tags and expressions, and over imports and exports."""
    start, end = state.bMarks[line] + state.tShift[line], state.eMarks[stop - 1]
    may_be_module = not (silent or state.level or state.tShift[line])
    found = _FLOW.match(state.src, start, end) or (may_be_module and _MODULE.match(state.src, start, end))
    if found and not silent:
        state.line = line + found[0].count("\n") + 1
    return bool(found)
