"""The names and the syntax that a computer reads, in a text of any format.

Japanese has no spaces to show where such a name ends. Where that is in doubt, too much is taken rather than too little.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from rulec.files.documents.mentioned_tags import CODE_SPAN
from rulec.files.documents.templates import BRACED, TEMPLATE, between
from rulec.japanese.kana import KATAKANA

Span = tuple[int, int]

_LONGEST = 200  # characters of a name on either side of the mark that gives it away
_WORD = r"[\w・\u3099\u309a-]"
# A name in ASCII ends at a particle: max_sizeをブラウザで.
_NAME = rf"(?:(?!(?<=[0-9A-Za-z])[ぁ-ゖ]|(?<=[ぁ-ゖ])[0-9A-Za-z]){_WORD})"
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
_IN_SOURCE = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        TEMPLATE.pattern,
        # Placeholders and lists of attributes: {名前}, {.注意}, {: title="題"}.
        rf"(?=\{{(?:{_SAME_PARAGRAPH}[^{{}}]){{,{_LONGEST}}}+[{{}}]){BRACED}",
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
_JSON = re.compile(r'[\s\[]*+(?:\{\s*+)?(?<=[\s\[{])"[\s\S]*[]}]\s*').fullmatch
_JSON_PART = re.compile(r'("(?:[^"\\\n]|\\.)*+"(?!\s*:))|"(?:[^"\\\n]|\\.)*+"|[][{}]')
_QUOTING_NOTE = re.compile("［＃「([^「」\n]+)」")

# 、 is part of a URL only after Japanese, as in the title of an article.
_URL_TAIL = r"""(?:[^\s\uffff<>"`()（）「」『』【】、。，]|(?<![!-~])[、，]|[(（][^\s()（）]*+[)）])*+"""
_IN_SHOWN = [
    re.compile(pattern)
    for pattern in (
        rf"(?:://|www\.|mailto:)[0-9A-Za-z_.:@%-]*+(?:(?:(?<=/)|[/?#]){_URL_TAIL})?",
        # Hashtags, mentions and variables. C#で and $5の are neither.
        rf"[#＃](?<![0-9A-Za-z].)(?![0-9]+[ぁ-ゖ]){_WORD}(?:{_WORD}|/)*",
        rf"[@＠](?<![0-9A-Za-z].){_NAME}+|\$(?!\d){_NAME}+|--(?<![\w-]--){_NAME}+",
        rf"%(?<![\d０-９]%){_WORD}++%|:{_WORD}++:",
        r"""\((?<=[A-Za-z_]\()(["'])[^"'\n]*+\1""",  # the argument of t("ブラウザ")
        r"\$(?<![^\n]\$) .*",  # a command after a shell's prompt
    )
]
# Each is found by its mark, and takes in the letters on either side: ブラウザ_設定, name=ブラウザ, ブラウザ().
_IDENTIFIER_MARK = re.compile(r"_(?:(?<=\w_)|(?=\w))|=(?<=[a-z_]=)[\"']?\w|\(\)")
_EXTENSION = r"\.(?:[A-Za-z][0-9A-Za-z]*+|7z)"
_PATH_MARK = re.compile(rf"[/\\¥]|{_EXTENSION}")
_PATH_LETTERS = re.compile(r"(?:[\w・\u3099\u309a.+%@~/\\¥-]|[(（)）]\w{1,20}[(（)）](?=[./\\\w]))*+")
_PATH = re.compile(rf"(?:^|[!-~])[/\\¥](?!\d)|[/\\¥](?:[A-Za-z_]|$)|\\|/.*/|{_EXTENSION}")
_END_OF_NAME = re.compile(rf"{_EXTENSION}(?=[^\0-~])|[0-9A-Za-z](?=[ぁ-ゖ])")
_ASCII_AFTER_PARTICLE = re.compile(r"[^/\\.]*?[ぁ-ゖ](?=(?:[A-Za-z][\w+-]*+|\.{1,2}|~)[/\\.@])", re.ASCII)
# TCP/IP通信, try/catch, ヘッダー/フッター/メニュー
_ALTERNATIVES = re.compile(
    rf"[A-Z]+/[A-Z]+[^!-~]*|[A-Za-z]+/[A-Za-z]+|[^!-~]*[{KATAKANA}ー](?:/[{KATAKANA}][{KATAKANA}ー]*+)++[^!-~]*"
).fullmatch
_QUOTED_FILE = re.compile(rf"""[「『"“][^「」『』"“”\n。、]{{1,{_LONGEST}}}?{_EXTENSION}[」』"”]""")
_LETTERS = re.compile(rf"{_NAME}*+")


def code_in_plain_text(source: str) -> list[Span]:
    """What a reader would have found. Markdown that comes through a pipe is plain text, and so is a JSON file."""
    if _JSON(source):  # Only its values may be prose.
        return [part.span() for part in _JSON_PART.finditer(source) if not part[1]]
    return [*_fenced_code(source), *(found.span() for found in re.finditer(CODE_SPAN, source))]


def code_blocks(source: str) -> Iterator[Span]:
    return (found.span() for pattern in _CODE_BLOCKS for found in pattern.finditer(source))


def in_source(source: str) -> Iterator[Span]:
    """What shows in the text as it is written, markup and all."""
    for pattern in _IN_SOURCE:
        yield from (found.span() for found in pattern.finditer(source))
    if found := _FRONT_MATTER.match(source):
        yield found.span()
    for label in LABEL.finditer(source):
        if not _is_link_text(label):
            yield label.span()
    # Aozora Bunko's ［＃「語」に傍点］ finds its word by its spelling.
    for note in _QUOTING_NOTE.finditer(source):
        yield max(0, note.start() - len(note[1])), note.start()


def in_shown(text: str) -> Iterator[Span]:
    """What shows only once the markup is gone, as the file name of src/**ブラウザ**.js does."""
    for pattern in (*_IN_SHOWN, _QUOTED_FILE):
        yield from (found.span() for found in pattern.finditer(text))
    for mark in _IDENTIFIER_MARK.finditer(text):
        start = mark.start() if mark[0][0] == "=" else _reach_back(_LETTERS, text, mark.start())
        yield start, mark.end() if mark[0] == "()" else _reach_on(_LETTERS, text, mark.end())
    yield from _paths(text)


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


def _paths(text: str) -> Iterator[Span]:
    """One slash between Japanese words means "or". Anything more is mostly a path."""
    end = 0
    while mark := _PATH_MARK.search(text, end):
        start = max(end, _reach_back(_PATH_LETTERS, text, mark.start()))
        end = _reach_on(_PATH_LETTERS, text, mark.start())
        # The sentence goes on around ブラウザでindex.htmlを開く.
        if name := _END_OF_NAME.search(text, mark.start(), end):
            end = name.end()
        if _PATH.search(text[start:end]):
            before = _ASCII_AFTER_PARTICLE.match(text, start, end)
            start = before.end() if before else start
            if not _ALTERNATIVES(text, start, end):
                yield start, end


def _reach_back(letters: re.Pattern[str], text: str, at: int) -> int:
    """The patterns for letters read the same backwards."""
    return at - _reach_on(letters, text[max(0, at - _LONGEST) : at][::-1], 0)


def _reach_on(letters: re.Pattern[str], text: str, at: int) -> int:
    found = letters.match(text, at, at + _LONGEST)
    return found.end() if found else at
