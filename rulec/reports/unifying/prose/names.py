"""The names that a computer reads: addresses, paths, hashtags and identifiers.

Japanese has no spaces to show where such a name ends. Where that is in doubt, too much is taken rather than too little.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from rulec.japanese.kana import KATAKANA
from rulec.reports.unifying.prose.notation import Span

_LONGEST = 200  # characters of a name on either side of the mark that gives it away
_WORD = r"[\w・\u3099\u309a-]"
# A name in ASCII ends at a particle: max_sizeをブラウザで.
_NAME = rf"(?:(?!(?<=[0-9A-Za-z])[ぁ-ゖ]|(?<=[ぁ-ゖ])[0-9A-Za-z]){_WORD})"
# 、 is part of a URL only after Japanese, as in the title of an article.
_URL_TAIL = r"""(?:[^\s\uffff<>"`()（）「」『』【】、。，]|(?<![!-~])[、，]|[(（][^\s()（）]*+[)）])*+"""
_MARKED_NAMES = [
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
_ALTERNATIVES = re.compile(
    r"[A-Z]+/[A-Z]+[^!-~]*"  # TCP/IP通信
    r"|[A-Za-z]+/[A-Za-z]+(?:構?文[^!-~]*)?"  # try/catch, for/in文
    rf"|[^!-~]*[{KATAKANA}ー](?:/[{KATAKANA}][{KATAKANA}ー]*+)++[^!-~]*"  # ヘッダー/フッター/メニュー
).fullmatch
_QUOTED_FILE = re.compile(rf"""[「『"“][^「」『』"“”\n。、]{{1,{_LONGEST}}}?{_EXTENSION}[」』"”]""")
_LETTERS = re.compile(rf"{_NAME}*+")


def names_in(text: str) -> Iterator[Span]:
    """The text is the one that a reader sees, since markup may cut a name: src/**ブラウザ**.js."""
    for pattern in (*_MARKED_NAMES, _QUOTED_FILE):
        yield from (found.span() for found in pattern.finditer(text))
    for mark in _IDENTIFIER_MARK.finditer(text):
        start = mark.start() if mark[0][0] == "=" else _reach_back(_LETTERS, text, mark.start())
        yield start, mark.end() if mark[0] == "()" else _reach_on(_LETTERS, text, mark.end())
    yield from _paths(text)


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
