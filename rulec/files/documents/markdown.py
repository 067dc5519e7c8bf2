"""CommonMark, with front matter and the usual extensions. Its markup is masked, and the rest is read as HTML."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from markdown_it import MarkdownIt, rules_inline
from markdown_it.helpers import parseLinkLabel
from markdown_it.rules_inline import StateInline
from markdown_it.utils import EnvType

from rulec.errors import InputError
from rulec.files.documents import html
from rulec.files.documents.html import JOINING, SEPARATING

_Rule = Callable[[StateInline, bool], bool]

_FRONT_MATTER = {"---": ("---", "..."), "+++": ("+++",)}
_FRONT_MATTER_KEY = re.compile(r"\s*[\w\"'-]+\s*[:=]|\[").match
# CommonMark does not see emphasis in **「語」**は, but its writer meant some.
_EMPHASIS = re.compile(r"\*+|~~|(?<![0-9A-Za-z_])_++|(?<!_)_++(?![0-9A-Za-z])")
# In order: heading ids, footnote marks, alerts, containers, templates, display mathematics and table cells.
_EXTENSIONS = re.compile(
    r"\{#[^{}\n]*\}|\[\^[^\[\]\s]+\]:?|\[![A-Za-z]+\]|^:{3,} *[A-Za-z-]*|\{\{[^{}\n]*\}\}|\$\$[^$]*\$\$|\|",
    re.MULTILINE,
)
_RULES = {
    "backticks": rules_inline.backtick,
    "link": rules_inline.link,
    "image": rules_inline.image,
    "autolink": rules_inline.autolink,
    "html_inline": rules_inline.html_inline,
    "escape": rules_inline.escape,
}
_MAX_NESTING = 50  # of quotations and brackets; a list and its item count as two


def read(lines: Sequence[str]) -> list[str]:
    front = _front_matter_length(lines)
    source = [""] * front + [line.replace("\0", SEPARATING) for line in lines[front:]]
    masked = [SEPARATING * len(line) for line in lines]
    parser = MarkdownIt("commonmark", {"maxNesting": _MAX_NESTING}).disable("inline")
    for name, rule in _RULES.items():
        parser.inline.ruler.at(name, _recording(name, rule))
    env: EnvType = {}
    for block in parser.parse("\n".join(source), env):
        if block.map and block.level >= _MAX_NESTING - 1:  # the parser would drop what is inside
            remedy = "Flatten them, or read the file as plain text with --input-format text"
            raise InputError("lists and quotations are nested too deeply", remedy, line=block.map[0] + 1)
        if block.map and block.type in ("inline", "html_block"):
            content = _masked_inline(block.content, parser, env) if block.type == "inline" else block.content
            for number, column, text in _located(block.content, content, source, *block.map):
                masked[number] = (SEPARATING * column + text).ljust(len(lines[number]), SEPARATING)
    return html.read(lines, masked)


def _front_matter_length(lines: Sequence[str]) -> int:
    ends = _FRONT_MATTER.get(lines[0].rstrip())
    if not ends or len(lines) < 2 or not _FRONT_MATTER_KEY(lines[1]):
        return 0
    return next((at + 1 for at in range(1, len(lines)) if lines[at].rstrip() in ends), 0)


def _located(content: str, masked: str, source: Sequence[str], first: int, stop: int) -> Iterator[tuple[int, int, str]]:
    """The line, column and masked text of each line of a block, which the parser gives without its markers."""
    number, offset = first, 0
    for line in content.split("\n"):
        if text := line.strip():
            # The parser strips the block, and with it any first line of full-width spaces.
            while number < stop and (column := source[number].rfind(text)) < 0:
                number += 1
            if number == stop:
                return
            start = offset + line.index(text)
            yield number, column, masked[start : start + len(text)]
            number += 1
        offset += len(line) + 1


def _recording(name: str, rule: _Rule) -> _Rule:
    """The parser gives no positions within a block, so its rules are made to note what they consume."""

    def recorded(state: StateInline, silent: bool) -> bool:
        start = state.pos
        if not rule(state, silent):
            return False
        if not silent and state is state.env["state"]:  # the description of an image has a state of its own
            label_end = parseLinkLabel(state, start, True) if name == "link" else 0
            state.env["spans"].append((name, start, label_end, state.pos))
        return True

    return recorded


def _masked_inline(content: str, parser: MarkdownIt, env: EnvType) -> str:
    state = env["state"] = StateInline(content, parser, env, [])
    spans = env["spans"] = []
    parser.inline.tokenize(state)
    chars = list(content.replace("<", SEPARATING))

    def mask(start: int, end: int, char: str) -> None:
        chars[start:end] = char * (end - start)

    for name, start, label_end, end in spans:
        if name == "link":
            mask(start, start + 1, JOINING)
            mask(label_end, end, JOINING)
        elif name == "escape":
            mask(start, start + 1, JOINING)
        else:
            mask(start, end, SEPARATING)
    prose = "".join(chars)
    for pattern, char in ((_EMPHASIS, JOINING), (_EXTENSIONS, SEPARATING)):
        for found in pattern.finditer(prose):
            mask(*found.span(), char)
    for name, start, _, end in spans:
        if name == "html_inline":
            chars[start:end] = content[start:end]
    return "".join(chars)
