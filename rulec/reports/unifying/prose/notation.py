"""The syntax that a computer reads in a text of any format, as it is written: code, templates, tags and labels."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from rulec.files.documents.mentioned_tags import CODE_SPAN
from rulec.files.documents.templates import BRACED, TEMPLATE, between

Span = tuple[int, int]

_SAME_PARAGRAPH = r"(?!\n[ \t>]*\n)"

LABEL = re.compile(rf"\[((?:{_SAME_PARAGRAPH}[^\[\]\\]|\\.){{1,999}}+)\]")
"""Any text in brackets. It may be a reference that another file defines, or become one by being respelled."""
_TAG_START = r"\{(?:%-?|\{[<%])\s*"
_CODE_TAGS = "highlight|codeblock|code|comment|mermaid|math|katex|plantuml|(?:block)?trans(?:late)?|schema|javascript"
_CODE_BLOCKS = [
    # A template's: {% highlight js %}, {{< mermaid >}}.
    re.compile(rf"{_TAG_START}({_CODE_TAGS})\b(?:(?!{_TAG_START}(?:end|/)?\1\b)[\s\S])*+{_TAG_START}(?:end|/)"),
    # LaTeX's, but for those that hold prose.
    re.compile(r"\\begin\{(?!document|abstract|item|enum|desc|quot|center)(?:(?!\\(?:begin|end)\{)[\s\S])*+\\end\{"),
]
_NOTATIONS = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        TEMPLATE.pattern,
        # Placeholders and lists of attributes: {名前}, {.注意}, {: title="題"}.
        rf"(?=\{{(?:{_SAME_PARAGRAPH}[^{{}}]){{,200}}+[{{}}]){BRACED}",
        CODE_SPAN,
        # Tags that no reader took for such: <ブラウザ>, <Tab @click="開く">.
        rf"""<(?:/?[A-Za-z](?:{_SAME_PARAGRAPH}[^<>"']|"[^"]{{,999}}+"|'[^']{{,999}}+')*+|[^\s<>][^<>\n]*+)>""",
        r"<(?i:option)(?![^<>]*value)[^<>]*>[^<]*",  # Its text is the value that a form sends.
        # The target of a link, and the definition of a label.
        r"\]\((?:[^()\n]|\([^()\n]*+\))*+\)",
        rf"\[(?!\^)[^\[\]\n]++\]:[ \t]*+\n?[ \t>]*+\S++(?:\s++(?:{between('(', ')')}|\"[^\"]*+\"|'[^']*+'))?[ \t]*$",
        r"\[\[[^\[\]\n]*+\]\]",
        # Mathematics. The $ of a price has a digit after it.
        r"\$\$[^$]*+\$\$|\$[^\s$][^$\n]*+\$(?!\d)",
        "|".join([between(r"\(", r"\)"), between(r"\[", r"\]")]),
        r":::++ ?\w+",  # the kind of a container
        r"［＃[^［］\n]*+］",
    )
]
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+|;;;)[ \t]*\n[\s\S]*?^(?:\1|\.\.\.)[ \t]*$"
    r"|\{[ \t]*\n[\s\S]*?^\}[ \t]*$"
    r"|(?=(?i:title|date|author|slug|tags|category):)(?:[A-Za-z][\w-]*:.*\n?)+",
    re.MULTILINE,
)
_FENCE = re.compile(r"^(?:[ \t>]|[-*+] |\d+[.)] )*+(`{3,}+(?!.*`)|~{3,}+)(.*)", re.MULTILINE)
_TARGET = re.compile(r"""\(\s*+(<[^<>\n]*+>|(?:[^\s()]|\([^\s()]*+\))*+)(?:\s*+\)|\s++["'(])""").match
_JAPANESE_ANCHOR = re.compile(r"#[!-~]*?(?:%[Ee]|[^\s!-~])").search
_BEFORE_SITE_NAME = re.compile(r" [-–—·] |[|｜：]").search  # in the title of a page: 配列 - JavaScript | MDN
_JSON_PART = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*+:)?|[][{}]')
_QUOTING_NOTE = re.compile("［＃「([^「」\n]+)」")


def code_in_plain_text(source: str) -> list[Span]:
    """What a reader would have found. Markdown that comes through a pipe is plain text, and so is a JSON file."""
    if _is_json(source):  # Only its values may be prose.
        return [part.span() for part in _JSON_PART.finditer(source) if part[2] or not part[1]]
    return [*_fenced_code(source), *(found.span() for found in re.finditer(CODE_SPAN, source))]


def code_blocks(source: str) -> Iterator[Span]:
    return (found.span() for pattern in _CODE_BLOCKS for found in pattern.finditer(source))


def notation_in(source: str) -> Iterator[Span]:
    for pattern in _NOTATIONS:
        yield from (found.span() for found in pattern.finditer(source))
    if found := _FRONT_MATTER.match(source):
        yield found.span()
    for label in LABEL.finditer(source):
        if not _is_link_text(label):
            yield label.span()
    # Aozora Bunko's ［＃「語」に傍点］ finds its word by its spelling.
    for note in _QUOTING_NOTE.finditer(source):
        yield max(0, note.start() - len(note[1])), note.start()


def _fenced_code(source: str) -> Iterator[Span]:
    opening = None
    for fence in _FENCE.finditer(source) if "```" in source or "~~~" in source else ():
        if not opening:
            opening = fence
        elif fence[1].startswith(opening[1]) and not fence[2].strip():
            yield opening.start(), fence.end()
            opening = None
    if opening and opening[1].startswith("`"):  # A line of ~ alone is more likely a rule.
        yield opening.start(), len(source)


def _is_json(source: str) -> bool:
    """Or JSON Lines, which become a list."""
    if not source.lstrip().startswith(("{", "[")):
        return False
    try:
        json.loads("[" + re.sub(r"\}\s+\{", "},{", source) + "]")
    except (ValueError, RecursionError):
        return False
    return True


def _is_link_text(label: re.Match[str]) -> bool:
    """Whether it has its target or its label after it, and is not just the heading or the title of what it leads to."""
    source, end = label.string, label.end()
    if source.endswith(("]", "!"), 0, label.start()):  # It may be the label of the brackets before it, or a picture's.
        return False
    if target := _TARGET(source, end):
        is_title = source.startswith(label[1], target.end()) or ("://" in target[1] and _BEFORE_SITE_NAME(label[1]))
        return not (is_title or _JAPANESE_ANCHOR(target[1]))
    following = LABEL.match(source, end)
    return bool(following and following[1].strip() and following[1][0] != "^")
